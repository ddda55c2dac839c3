"""The new constants of a solution: their names, their equations, and a rational form for them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from itertools import islice, product
from string import ascii_lowercase
from typing import NamedTuple

from laxcore.plugin import (
    Backend,
    DifferenceRing,
    Expr,
    ModularPoint,
    Names,
    Polynomial,
    Quotient,
    Rational,
    Root,
    System,
    Tidy,
    at_generic_points,
    integer_vectors,
)
from laxcore_plugins.cases import Case, Space, solve

_MOST_STEPS, _MOST_TERMS, _MOST_CASES, _MOST_MONOMIALS = 400, 4000, 12, 250
_SPARE = ("alpha", "sigma", "mu", "nu", "tau", "eta", "theta", "chi", "omega", "phi", "psi")


class Letters:
    """Each is handed out once, and may be followed by digits without meeting a name in use."""

    def __init__(self, system: System, taken: Iterable[str] = ()) -> None:
        self._taken = {*map(_stem, (*system.symbols, *system.habits.letters, *taken)), *"eijlmno"}
        self.phase = self("c", "d", "g")

    def __call__(self, *wanted: str) -> str:
        longer = (wanted[0] + own + own for own in ascii_lowercase)
        name = next(own for own in (*wanted, *_SPARE, *longer) if own not in self._taken)
        self._taken.add(name)
        return name

    def copy(self, taken: Iterable[str] = ()) -> Letters:
        other = copy(self)
        other._taken = self._taken | set(map(_stem, taken))
        return other


def _stem(name: str) -> str:
    return name.partition("_")[0].rstrip("0123456789")


class Constants(NamedTuple):
    """The field in which a solution has its coefficients. Any new name is a free constant."""

    backend: Backend
    roots: tuple[Root, ...] = ()

    def ring(self, names: Iterable[str] = ()) -> DifferenceRing:
        (ring := DifferenceRing(self.backend, (), roots=self.roots)).widen(names)
        return ring

    def with_roots(self, *roots: Root) -> Constants:
        return self._replace(roots=(*self.roots, *roots))

    def cases(self, equations: Sequence[Polynomial], unknowns: Sequence[str]) -> list[Case]:
        """Some of the solutions, the most general first, and of those the plainest."""
        held = {name for own in (*equations, *dict(self.roots).values()) for name in own.symbols}
        space = Space(self.backend, unknowns, held.difference(unknowns), self.roots)
        found = solve(space, Case(), equations, _MOST_STEPS, _MOST_TERMS)
        every = sorted(found, key=lambda own: (own.codimension, len(own.relations), len(str(own))))
        return every[:_MOST_CASES]

    def shortened(self, f: Quotient) -> Quotient:
        """The relations can hide common factors. So a form of low degree is fitted, and proved."""
        ring, names = self.ring(f.symbols), sorted(f.symbols)
        for degree in () if f.symbols.isdisjoint(dict(self.roots)) else (1, 2):
            if (degree + 1) ** len(names) > _MOST_MONOMIALS:
                break
            every = sorted(product(range(degree + 1), repeat=len(names)), key=sum)
            terms = [
                Polynomial.of([(tuple(p for p in zip(names, own, strict=True) if p[1]), 1)])
                for own in every
            ]
            fits = islice(self._fits(ring, f, terms), _MOST_CASES)
            forms = [
                (top / bottom).plain() for top, bottom in fits if bottom and top == bottom * ring(f)
            ]
            if forms:
                return min(f, *forms, key=lambda own: len(str(own)))
        return f

    def _fits(
        self, ring: DifferenceRing, f: Quotient, terms: Sequence[Polynomial]
    ) -> Iterator[tuple[Rational, Rational]]:
        """Combinations of the terms whose quotient is f at many points, the shortest first."""
        base = ModularPoint(self.roots, "the fit")
        held = f.symbols.union(*(relation.symbols for _, relation in self.roots))

        def row(seed: int) -> list[int]:
            point = base.varied(held, seed)
            value, values = -point.value(f), map(point.value, terms)
            return [own * factor % base.prime for own in values for factor in (1, value)]

        rows = list(islice(at_generic_points(row), 2 * len(terms) + 4))
        kernel = ring.algebra.modulo(base.prime).kernel(rows, 2 * len(terms))
        for vector in sorted(kernel, key=lambda own: sum(map(bool, own))):
            numbers = [integer_vectors.small(own, base.prime) for own in vector]
            if None not in numbers:
                sides = (zip(numbers[side::2], terms, strict=True) for side in (0, 1))
                top, bottom = (ring.sum(ring(t) * c for c, t in own if c) for own in sides)
                yield top, bottom

    def uniformised(
        self, case: Case, movable: Sequence[str]
    ) -> tuple[Constants, dict[str, Quotient]]:
        """With as few of the case's roots as can be, and values that are put in all at once.

        A relation such as a² = r − p is read as the value of p, if that name is `movable`. One such
        as a² = r − p² has p as its root, since p then drops out of most formulas.
        """
        ring, values = self.ring(), dict(case.values)
        roots, waiting = list(self.roots), list(case.relations)
        while waiting:
            root, *waiting = waiting
            tied = {name for _, own in roots for name in own.symbols}.union(values)
            free = [name for name in movable if name in root.relation.symbols - tied]
            if not (change := next(_parametrisations(ring, root, free), None)):
                even = (name for name in free if _holds_a_square(root.relation, name))
                roots.append(Root(next(even, root.name), root.relation))
                continue
            values = {name: ring(own).subs(change).plain() for name, own in values.items()}
            values |= {name: own.plain() for name, own in change.items()}
            moved = ((name, ring(own).subs(change)) for name, own in waiting)
            waiting = [Root(name, own.plain().numerator) for name, own in moved]
        return self._replace(roots=tuple(roots)), values


def _holds_a_square(f: Polynomial, name: str) -> bool:
    parts = f.collected(frozenset([name]))
    return parts.keys() == {(), ((name, 2),)} and not parts[(name, 2),].symbols


def _parametrisations(
    ring: DifferenceRing, root: Root, names: Sequence[str]
) -> Iterator[dict[str, Rational]]:
    """Of the curve in the root and one other name, by lines through its origin or at infinity."""
    t = ring.symbol(root.name)
    for name in names:
        s = ring.symbol(name)
        for value in (t, t * s, t - s):
            relation = ring(root.relation).subs({root.name: value}).plain().numerator
            for f, _ in ring.algebra.factor(relation).powers:
                if f.degree(name) == 1 and f.degree(root.name):
                    solved = -ring(f).subs({name: 0}) / ring(f).diff(name)
                    own = {root.name: value.subs({name: solved})} if value != t else {}
                    yield {name: solved, **own}


def coefficients(formulas: Iterable[Rational], names: Iterable[str]) -> list[Polynomial]:
    """They all vanish just if the formulas do, whatever values these names have."""
    held = frozenset(names)
    parts = (own.plain().numerator.collected(held).values() for own in formulas if own)
    return list(dict.fromkeys(c for own in parts for c in own))


def as_equation(f: Polynomial) -> Expr:
    return Tidy(Names(tuple(sorted(f.symbols)), frozenset(), ())).equation(f)


def put(
    ring: DifferenceRing, formulas: Mapping[str, Quotient], values: Mapping[str, Quotient]
) -> dict[str, Quotient]:
    return {name: ring(own).subs(values).plain() for name, own in formulas.items()}
