"""A solution in closed form, with abbreviations, and the recheck of what is printed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import combinations, product
from typing import Any

from laxcore.plugin import (
    INDICES,
    Expr,
    ModularPoint,
    Names,
    Polynomial,
    Product,
    Quotient,
    Site,
    Span,
    Symbol,
    System,
    Tidy,
    at_generic_points,
    expression,
)
from laxcore_plugins.analyses.local.duals import Dual, Duals
from laxcore_plugins.analyses.solitons.chart import Chart
from laxcore_plugins.analyses.solitons.report import Solitons
from laxcore_plugins.analyses.solitons.seeds import Seed
from laxcore_plugins.analyses.solitons.superposition import Choice, Superposition, choices, levels
from laxcore_plugins.analyses.solitons.waves import raised

Formulas = dict[str, Expr]
_SHORT = 20
"""A step with more characters gets an abbreviation."""


class Writer:
    def __init__(self, system: System, seed: Seed, chart: Chart) -> None:
        self._system, self._seed, self._chart = system, seed, chart
        self._ring, self._letters = seed.constants.ring(), seed.letters
        self.definitions: Formulas = {}
        self._steps: dict[tuple[int, int, str], Expr] = {}
        """By soliton, end and term."""
        self._terms = {name: self._abbreviated(name, own) for name, own in seed.terms.items()}
        self._field = self._letters("u", "v", "w", "y")

    def tidy(self, formula: Quotient, variables: Iterable[str] = ()) -> Expr:
        system, held = self._system, frozenset(variables)
        self._ring.widen(formula.symbols)
        new = sorted(formula.symbols.difference(system.symbols, held))
        names = Names(
            (
                *system.constants,
                *new,
                *system.symbols[len(system.constants) :],
                *sorted(held - system.variables),
            ),
            held,
            system.constants,
        )
        return Tidy(names, self._ring.algebra.factor)(formula)

    def equation(self, f: Polynomial) -> Expr:
        return Tidy(Names(tuple(sorted(f.symbols)), frozenset(), ())).equation(f)

    def _closed(self, formula: Quotient) -> Expr:
        """With each basic name written out in n and m."""
        seed, ring, values = self._seed, self._ring, {}
        for name in formula.symbols.intersection(seed.origin).difference(INDICES):
            own, start = ring.symbol(name), self.tidy(seed.origin[name])
            moved = [ring(seed.shifts[d][name]) for d in "12"]
            if any(name in (step - own).symbols for step in moved):
                bases = (self.tidy((step / own).plain()) for step in moved)
                values[name] = expression.multiply([start, *map(raised, bases, INDICES)])
            else:
                steps = (self.tidy((step - own).plain()) for step in moved)
                parts = map(expression.multiply, zip(steps, map(Symbol, INDICES), strict=True))
                values[name] = expression.add([*parts, start])
        return self._by_terms(formula, {n: values.get(n, Symbol(n)) for n in seed.origin})

    def _by_terms(self, formula: Quotient, values: Mapping[str, Expr]) -> Expr:
        """As a sum of powers of these names, if it is one, with the values put in."""
        names, parts = frozenset(values), {}
        (below, divisor), *others = formula.denominator.collected(names).items()
        if others:
            return self.tidy(formula, names).replaced(values)
        for monomial, c in formula.numerator.collected(names).items():
            exponents = Counter(dict(monomial))
            exponents.subtract(dict(below))
            powers = [
                expression.power(part, e)
                for name, e in exponents.items()
                for part in (
                    values[name].below if isinstance(values[name], Product) else [values[name]]
                )
                if e
            ]
            key = not powers, -exponents.total(), "n" not in exponents, monomial
            parts[key] = expression.multiply(
                [self.tidy((self._ring(c) / divisor).plain()), *powers]
            )
        return expression.add(parts[key] for key in sorted(parts))

    def _abbreviated(self, name: str, value: Quotient) -> Expr:
        closed = self._closed(value)
        if not closed.below:
            return closed
        self.definitions[name] = closed
        return Symbol(name)

    def _shape(self, field: str, steps: Mapping[str, list[Expr]]) -> Expr:
        seed, terms = self._seed, {}
        for name, own in self._terms.items():
            joined = expression.multiply if name in seed.multiplied else expression.add
            terms[name] = joined([own, *steps.get(name, ())])
        return (
            self._by_terms(seed.shape[field], terms) if terms else self._closed(seed.shape[field])
        )

    def typed(self, fields: Mapping[str, Expr], mark: str = "") -> Formulas:
        """From the fields of the chart. A long one is abbreviated, unless there is no `mark`."""
        found = dict(fields)
        for field, back in self._chart.back.items():
            inner = fields[field]
            if mark and inner.below:
                self.definitions[name := self._name(self._field, field)] = inner
                inner = Symbol(name)
            found[field] = self.tidy(back, [field]).replaced({field: inner})
        return found

    def _name(self, stem: str, field: str, digits: str = "") -> str:
        return stem + (f"_{field}" if self._system.fields[1:] else "") + digits

    def seed(self) -> Formulas:
        return {field: self._shape(field, {}) for field in self._system.fields}

    def solitons(
        self, solitons: Superposition, phase: str, interaction: Quotient | None
    ) -> Formulas:
        """In Hirota's form if there is an `interaction`, and else level by level."""
        for i in solitons.numbers:
            for name, value in solitons.soliton.spectral.items():
                self.definitions[solitons.names[i][name]] = self.tidy(solitons.of(i, value).plain())
        self._note_steps(solitons)
        for i in solitons.numbers:
            bases = (self.tidy(solitons.of(i, own).plain()) for own in solitons.soliton.multipliers)
            parts = [Symbol(f"{phase}{i}"), *map(raised, bases, INDICES)]
            self.definitions[solitons.weight(i)] = expression.multiply(parts)
        if interaction:
            return self._hirota(solitons, interaction)
        return self._one(solitons, 1) if solitons.count == 1 else self._by_levels(solitons)

    def _note_steps(self, solitons: Superposition) -> None:
        ends = solitons.soliton.ends
        for term, side in product(self._terms, (0, 1)):
            is_back = side and self._ring(ends[1][term]) == -self._ring(ends[0][term])
            stem = self._letters("s", "t", "h") * (
                len(str(ends[side][term])) > _SHORT and not is_back
            )
            for i in solitons.numbers:
                step = self.tidy(solitons.of(i, ends[side][term]).plain())
                if is_back:
                    step = expression.negate(self._steps[i, 0, term])
                elif stem:
                    self.definitions[f"{stem}{i}"], step = step, Symbol(f"{stem}{i}")
                self._steps[i, side, term] = step

    def _end(self, solitons: Superposition, choice: Choice, field: str) -> Expr:
        if (value := solitons.end(choice)[field]) != solitons.moved(choice)[field]:
            return self._closed(value.plain())
        return self._shape(
            field, {t: [self._steps[*own, t] for own in choice] for t in self._terms}
        )

    def _one(self, solitons: Superposition, i: int) -> Formulas:
        rho, found = Symbol(solitons.weight(i)), {}
        for field in self._system.fields:
            low, high = (self._end(solitons, ((i, side),), field) for side in (0, 1))
            top = expression.add([low, expression.multiply([high, rho])])
            found[field] = _over(top, expression.add([expression.ONE, rho]))
        return found

    def _hirota(self, solitons: Superposition, interaction: Quotient) -> Formulas:
        stem, F, G = (self._letters(*own) for own in ("AK", "FT", "GU"))
        for i, j in combinations(solitons.numbers, 2):
            own = solitons.ring(interaction.renamed(solitons.as_pair(i, j)))
            self.definitions[f"{stem}{i}{j}"] = self.tidy(own.plain())
        weights = {}
        for choice in choices(solitons.numbers):
            held = [i for i, side in choice if side]
            names = [
                *(f"{stem}{i}{j}" for i, j in combinations(held, 2)),
                *map(solitons.weight, held),
            ]
            weights[choice] = expression.multiply(map(Symbol, names))
        self.definitions[F], found = expression.add(weights.values()), {}
        for field in self._system.fields:
            terms = ((self._end(solitons, choice, field), own) for choice, own in weights.items())
            self.definitions[name := self._name(G, field)] = expression.add(
                map(expression.multiply, terms)
            )
            found[field] = _over(Symbol(name), Symbol(F))
        return found

    def _by_levels(self, solitons: Superposition) -> Formulas:
        system, fields = self._system, self._system.fields

        def named(key: tuple[int, ...], formulas: Formulas) -> Formulas:
            names = {f: self._name(self._field, f, "".join(map(str, key)) or "0") for f in fields}
            self.definitions |= {names[field]: own for field, own in formulas.items()}
            return {field: Symbol(name) for field, name in names.items()}

        solutions = {(): named((), self.seed())}
        solutions |= {(i,): named((i,), self._one(solitons, i)) for i in solitons.numbers}
        rules = [
            self.tidy(
                self._ring(solitons.backlund.permutability[name]).subs(self._seed.values).plain(),
                system.variables,
            )
            for name in system.at("12")
        ]
        for first, i, j in levels(solitons.count):
            square = zip(("", "1", "2"), (first, (*first, i), (*first, j)), strict=True)
            values = {
                n: solutions[key][f]
                for at, key in square
                for f, n in zip(fields, system.at(at), strict=True)
            }
            for k, (primes, own) in product(solitons.backlund.spectral, (("'", i), ("''", j))):
                values[k + primes] = Symbol(solitons.names[own][k])
            new = {field: rule.replaced(values) for field, rule in zip(fields, rules, strict=True)}
            if len(first) + 2 < solitons.count:
                solutions[*first, i, j] = named((*first, i, j), new)
        return new


def _over(top: Expr, bottom: Expr) -> Expr:
    return expression.multiply([top, expression.power(bottom, -1)])


class _WithPowers(Duals):
    def call(self, function: str, arguments: list[Any]) -> Dual:
        base, index = arguments
        return self.power(base, index.value)


def passes_the_recheck(report: Solitons, system: System, roots: Any) -> bool:
    """Whether the printed formulas solve the typed equations at some sites, modulo a prime, and
    their derivatives by the phases are independent there. The second is a proof.
    """
    phases = report.phases

    def attempt(seed: int) -> bool:
        point = ModularPoint(roots, ("the recheck", seed))
        domain, span = _WithPowers(point.prime), Span(point)

        def values_at(site: Site) -> dict[str, Dual]:
            values = {n: domain.integer(steps) for n, steps in zip(INDICES, site, strict=False)}

            def value(name: str) -> Dual:
                if name in values:
                    return values[name]
                return Dual(point.prime, point[name], [int(name == own) for own in phases])

            for name, own in (
                *report.values.items(),
                *report.abbreviations.items(),
                *report.solution.items(),
            ):
                values[name] = own.evaluate(domain, value)
            return {name: value(name) for name in {*system.symbols, *system.fields}}

        for start in (Site(n, 2 * n + n * n % 3) for n in range(len(phases) + 2)):
            square = {corner: values_at(start.plus(corner)) for corner in system.stencil}
            here = dict(next(iter(square.values())))
            for name, (field, corner) in system.lattice.variable.items():
                here |= {name: square[corner][field]} if corner in square else {}
            if any(own.evaluate(domain, here.__getitem__).value for own in system.equations):
                return False
            for own in (values[field] for values in square.values() for field in system.fields):
                span.add({name: own.slope(n) for n, name in enumerate(phases)})
        return len(span) == len(phases)

    return next(at_generic_points(attempt))
