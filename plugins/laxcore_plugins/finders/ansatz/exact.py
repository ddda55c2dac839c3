"""From a pair modulo a prime to one with symbolic parameters.

Only the few terms that the numeric pair has are kept. Their coefficients are solved for by cases,
and of each split just the side on which the numeric pair lies is followed.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from laxcore.plugin import Algebra, Element, Factor, Point, Polynomial, Quotient, Root
from laxcore_plugins.cases import Branch, Case, Space, fresh, start, step
from laxcore_plugins.finders.ansatz.lax_equation import Ansatz, Cell, components
from laxcore_plugins.finders.ansatz.square import Square
from laxcore_plugins.finders.ansatz.view import ACROSS
from laxcore_plugins.finders.ansatz.worth import Numbers

_PLAIN = (1, -1, 2, -2, 3, 5, 7)
_MOST_STEPS = 400
Exact = dict[Cell, Quotient]


class Lifting:
    def __init__(self, square: Square, ansatz: Ansatz, pair: Numbers) -> None:
        self._square, self._ansatz = square, ansatz
        symbols = square.extension.symbols
        stem = fresh("c", symbols) + "_"
        terms = [(cell, f) for cell, own in pair.items() for f in own]
        self._names = {term: f"{stem}{n}" for n, term in enumerate(terms)}
        self._cells = {cell: list(own) for cell, own in pair.items()}
        self._ratios = [f"{stem}{len(terms) + n}" for n in range(len(ansatz.ratios))]
        values = {name: pair[cell][f] for (cell, f), name in self._names.items()}
        values.update(zip(self._ratios, (ratio.constant for ratio in ansatz.ratios), strict=True))
        point, unknowns = square.sample.point, list(values)
        self._point = Point(point.domain, {n: point[n] for n in symbols} | values)
        backend, roots = square.algebra.backend, square.algebra.roots
        self._algebra = Algebra(backend, [*symbols, *unknowns], roots)
        constants = [name for name in symbols if name not in square.system.variables]
        self._space = Space(backend, unknowns, constants, roots)

    def pair(self) -> tuple[Exact, tuple[Root, ...]] | None:
        """With the relations of coefficients that are not rational."""
        if not (case := self._case()):
            return None
        algebra, values = self._algebra, dict(case.values)
        given = {name: (algebra.constant(n), algebra.one) for name, n in self._free(case).items()}
        solved = algebra.pairs(values)
        cells = {
            cell: algebra.substitute(algebra.substitute(self._fraction(cell), solved), given)
            for cell in self._cells
        }
        roots = (
            Root(name, algebra.plain(algebra.substitute([algebra.lift(relation)], given)[0]))
            for name, relation in case.relations
        )
        exact = {
            c: algebra.quotient(algebra.cancel(f)) for c, f in cells.items() if algebra.size(f[0])
        }
        return exact, tuple(roots)

    def _fraction(self, cell: Cell, names: Mapping[str, str] | None = None) -> list[Element]:
        algebra, functions = self._algebra, self._cells[cell]
        *tops, bottom = algebra.over_one_denominator(
            [algebra.expand(f.renamed(names or {})) for f in functions]
        )
        unknowns = (algebra.symbol(self._names[cell, f]) for f in functions)
        return [sum((c * top for c, top in zip(unknowns, tops, strict=True)), algebra.zero), bottom]

    def _equations(self) -> Iterator[Polynomial]:
        algebra, system = self._algebra, self._square.system
        near = {cell: self._fraction(cell) for cell in self._cells}
        far = {c: self._fraction(c, system.shift(ACROSS[c.direction])) for c in self._cells}
        for component in components(self._cells):
            row = component[0][0].row
            sample = self._square.sample_for(self._ansatz.shape, row)
            top, bottom = algebra.expand(self._ansatz.ratio(row).function)
            if self._ratios:
                top = top * algebra.symbol(self._ratios[self._ansatz.shape.parity(row)])
            sides = {"1": bottom, "2": -top}
            products = [
                (far[a][0] * near[b][0] * sides[a.direction], far[a][1] * near[b][1])
                for a, b in component
            ]
            total = sum(algebra.over_one_denominator(products)[:-1], algebra.zero)
            (total,) = algebra.substitute([total], algebra.pairs(sample.solution))
            yield from map(algebra.plain, algebra.collect(total, system.variables).values())

    def _case(self) -> Case | None:
        space = self._space
        nonzero = tuple(map(Polynomial.symbol, space.unknowns))
        items: list[Branch | Case] = [*start(space, Case(nonzero=nonzero), self._equations())]
        for _ in range(_MOST_STEPS):
            item = next((own for own in items if self._holds_the_point(own)), None)
            if not isinstance(item, Branch):
                return item
            items = list(step(space, item))
        return None

    def _holds_the_point(self, item: Branch | Case) -> bool:
        value = self._point.value
        if isinstance(item, Case):
            return not any(value(relation) for _, relation in item.relations)
        clauses = (not all(map(value, clause)) for clause in item.clauses)
        return all(map(value, item.nonzero)) and all(clauses)

    def _free(self, case: Case) -> dict[str, int]:
        """Plain values, one after another, at which the pair is still worth having."""
        point, values, found = Point(self._point.domain, self._point), dict(case.values), {}
        tied = {name for _, relation in case.relations for name in relation.symbols}
        known = values.keys() | dict(case.relations).keys()
        for name in (name for name in self._space.unknowns if name not in known):
            if name in tied:  # Its root would move, so the numeric pair is no guide.
                found[name] = 1
                continue
            for found[name] in _PLAIN:
                point[name] = found[name]
                if self._is_worthwhile(point, values):
                    break
        return found

    def _is_worthwhile(self, point: Point, values: Mapping[str, Quotient]) -> bool:
        def number(cell: Cell, f: Factor) -> int:
            name = self._names[cell, f]
            return int(point.value(values[name]) if name in values else point[name])

        try:
            pair = {cell: {f: number(cell, f) for f in own} for cell, own in self._cells.items()}
        except ZeroDivisionError:
            return False
        return self._square.is_promising(self._ansatz, pair)
