"""The ways in which one system may be another under other names. Each is yet to be proved."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import permutations

from laxcore.algebra.expression import Expr, Symbol
from laxcore.algebra.indexed import SIGNS, term_of
from laxcore.algebra.modular import ModularPoint
from laxcore.lattice.system import Line, System, entries_of, symbols_in
from laxcore.lattice.variables import spelt, unused
from laxcore.read.draft import Draft
from laxcore.read.system.readings import is_given_in_full

_MOST_STEPS = 50_000
_MOST_OFFERED = 200
Names = dict[str, str]


class Renamings:
    """For each field, parameter and constant of `b`, its name in `a`. The likeliest come first.

    `point` is a solution of `a`, on which the renamed equations of `b` must vanish.
    """

    def __init__(self, a: System, b: System, point: ModularPoint) -> None:
        self._a, self._b, self._point, self._steps = a, b, point, 0
        self.complete = True
        """False once there were too many to try."""
        self._kinds = [(_coefficients(b), _coefficients(a)), (list(b.fields), list(a.fields))]
        # The names for functions depend on all that a file holds, so the point cannot judge them.
        formulas = () if a.definitions or b.definitions else b.equations + b.relations
        self._formulas = [(own, _stems(b, [own])) for own in formulas]

    def __iter__(self) -> Iterator[Names]:
        if any(len(old) != len(new) for old, new in self._kinds):
            return
        choices = {
            name: sorted(new, key=lambda own: (own != name, own != new[at]))
            for old, new in self._kinds
            for at, name in enumerate(old)
        }
        shortest_first = sorted((held for _, held in self._formulas), key=len)
        order = [name for held in (*shortest_first, choices) for name in held if name in choices]
        found = self._extended({}, list(dict.fromkeys(order)), choices)
        whole = (own for names in found for own in self._with_the_pairs(names))
        for number, names in enumerate(whole):
            if number == _MOST_OFFERED:
                self.complete = False
                return
            yield names

    def _extended(
        self, names: Names, rest: Sequence[str], choices: Mapping[str, Sequence[str]]
    ) -> Iterator[Names]:
        if not rest:
            yield names
            return
        for new in (own for own in choices[rest[0]] if own not in names.values()):
            self._steps += 1
            if self._steps > _MOST_STEPS:
                self.complete = False
                return
            more = {**names, rest[0]: new}
            due = (f for f, held in self._formulas if rest[0] in held and more.keys() >= set(held))
            if all(self._may_vanish(formula, more) for formula in due):
                yield from self._extended(more, rest[1:], choices)

    def _may_vanish(self, formula: Expr, names: Names) -> bool:
        point = self._point
        try:
            return not formula.evaluate(point.domain, lambda n: point[_renamed(self._b, names, n)])
        except ZeroDivisionError:
            return False

    def _with_the_pairs(self, names: Names) -> Iterator[Names]:
        """The names that only a pair holds, the spectral parameter among them."""
        old, new = _of_the_pair(self._b), _of_the_pair(self._a)
        taken = {*self._a.symbols, *self._b.symbols}
        for name in old[len(new) :]:
            new.append(unused([name + "_b" * n for n in range(len(taken) + 1)], taken))
        likeliest = [n for n in old if n in new] + [n for n in new if n not in old]
        old.sort(key=lambda name: name not in new)
        return (
            names | dict(zip(old, own, strict=True)) for own in permutations(likeliest, len(old))
        )


def _stems(system: System, formulas: Sequence[Expr]) -> list[str]:
    variable = system.lattice.variable
    names = sorted(system.names_in(formulas) - SIGNS.keys())
    return list(dict.fromkeys(variable[n].field if n in variable else n for n in names))


def _coefficients(system: System) -> list[str]:
    """The lattice parameters in their order, and then the constants."""
    held = _stems(system, system.equations + system.own_relations)
    first = [name for own in _pairs_in_use(system) for name in own[:2]]
    # A relation is typed for one direction, and holds for the others too.
    thirds = {own[2] for own in system.parameters}
    return [name for name in dict.fromkeys(first + held) if name not in {*system.fields, *thirds}]


def _pairs_in_use(system: System) -> list[tuple[str, ...]]:
    held = system.names_in(system.equations + system.own_relations)
    return [own for own in system.parameters if held.intersection(own)]


def _of_the_pair(system: System) -> list[str]:
    if "L" not in system.lax:
        return [own[2] for own in _pairs_in_use(system) or system.parameters[:1]]
    known = {*system.fields, *_coefficients(system)}
    held = _stems(system, [line.expr for line in entries_of(system.lax)])
    return [name for name in held if name not in known]


def _renamed(system: System, names: Mapping[str, str], name: str) -> str:
    if variable := system.lattice.variable.get(name):
        return spelt(names.get(variable.field, variable.field), variable.site)
    if term := term_of(name):
        return str(term._replace(stem=names.get(term.stem, term.stem)))
    return names.get(name, name)


def draft_of(system: System, names: Mapping[str, str] = {}) -> Draft:
    """What would be read as this system, with its functions written out and under these names."""

    def line(old: Line) -> Line:
        expr = old.expr.replaced(system.definitions)
        new = {name: Symbol(_renamed(system, names, name)) for name in expr.symbols}
        return Line(expr.replaced(new), old.place)

    def groups(old: Sequence[Sequence[str]]) -> tuple[tuple[str, ...], ...]:
        return tuple(tuple(names.get(name, name) for name in own) for own in old)

    equations, relations = system.lines()
    return Draft(
        equations=tuple(map(line, equations)),
        name=system.name,
        fields=groups([system.fields])[0],
        parameters=groups(system.own_parameters),
        relations=tuple(line(own) for own in relations if own.expr in system.own_relations),
        lax={key: tuple(tuple(map(line, r)) for r in rows) for key, rows in system.lax.items()},
        warnings=system.warnings,
        rounded=system.rounded,
        doubts=system.doubts,
        faces={side: tuple(map(line, own)) for side, own in system.face_lines().items()},
        edges=groups(system.edges),
    )


def aligned(typed: Sequence[Draft], a: System, b: System, names: Names) -> list[Draft] | None:
    """Both under the names of `a`, with the same lattice parameters, unless that changes a pair."""
    # What was remarked on the roles of the old names does not hold for the new ones.
    first, second = typed[0], replace(draft_of(b, names), warnings=typed[1].warnings)
    if set(second.edges) != set(a.edges):
        return None
    own = {frozenset(triple[:2]): triple for triple in _pairs_in_use(a)}
    other = {frozenset(names.get(n, n) for n in t[:2]): t for t in _pairs_in_use(b)}
    # The pair's M, or the whole of it, is made by exchanging the parameters.
    for system, mine, theirs in ((a, own, other), (b, other, own)):
        if mine and theirs and mine.keys() != theirs.keys() and not is_given_in_full(system):
            return None
    if own and (is_given_in_full(b) or not other):
        parameters = list(own.values())
    else:
        parameters = [
            own.get(pair, (names[p], names[q]))[:2] + _third(a, own.get(pair), names.get(k))
            for pair, (p, q, k) in other.items()
        ]
        thirds = ((own[pair][2], names.get(t[2])) for pair, t in other.items() if pair in own)
        if a.own_relations and any(new and new != old for old, new in thirds):
            return None
    named = {name for triple in parameters for name in triple}
    constants = tuple(name for name in first.constants if name not in named)
    held = symbols_in(second.lines)
    return [
        replace(first, parameters=tuple(parameters), constants=constants),
        replace(
            second,
            parameters=tuple(parameters),
            constants=tuple(name for name in constants if name in held),
            edges=a.edges,
        ),
    ]


def _third(a: System, own: tuple[str, ...] | None, of_b: str | None) -> tuple[str, ...]:
    if own and ("L" not in a.lax or not of_b):
        return own[2:]
    return (of_b,) if of_b else ()
