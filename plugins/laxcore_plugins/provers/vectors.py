"""The cube of a vector equation, whose components share one long denominator w.

It stands in their numerators too, as in y₂ = y₁ − y w. With a name for the w of each face, every
corner is a short combination of the initial vectors. Two routes agree if their coefficients do,
and those are the same few scalars for all components. Only they are multiplied out.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from laxcore.plugin import (
    Algebra,
    Cube,
    CubeProblem,
    Element,
    Face,
    Pair,
    Piece,
    Polynomial,
    Quotient,
    Term,
    Unexpanded,
    hookimpl,
)

_LEAST_TERMS = 9
"""In w. Below that, to expand everything costs no more."""


@hookimpl
def laxcore_check_cube(problem: CubeProblem, algebra: Algebra) -> Cube | None:
    """A yes. None says nothing about the cube."""
    shared = [_shared_denominator(face) for _, face, _ in problem]
    if problem.system.edges or None in shared:
        return None
    routes, pieces = _VectorRoutes(problem, algebra), problem.walk.pieces
    closes = all(w and routes.cross(piece, w) for piece, w in zip(pieces, shared, strict=True))
    return problem.closes(routes.solution()) if closes else None


def _shared_denominator(face: Face) -> Polynomial | None:
    if len(face.solution) < 3:
        return None
    counts = Counter(value.denominator for value in face.solution.values())
    return next((w for w, n in counts.most_common() if n > 2 and len(w) >= _LEAST_TERMS), None)


class _VectorRoutes:
    def __init__(self, cube: CubeProblem, algebra: Algebra) -> None:
        self.system = system = cube.system
        unused = "_" * max(map(len, system.symbols))
        self._names = {
            own.name: (f"w{unused}{own.name}", f"n{unused}{own.name}") for own in cube.sides
        }
        """For the w of each face, and for its numerator."""
        added = (name for both in self._names.values() for name in both)
        self.algebra = Algebra(algebra.backend, [*algebra.ring.names, *added], algebra.roots)
        self._rank = cube.walk.rank
        self._values: dict[str, Pair] = {}
        """Of the corners and of each w, in the initial values and the names of the numerators."""
        self._numerators: dict[str, Pair] = {}
        """In the initial values alone."""
        self._formulas: dict[str, Quotient] = {}
        self._used: set[str] = set()
        self._zero: dict[Polynomial, bool] = {}

    def cross(self, piece: Piece, w: Polynomial) -> bool:
        """Whether the face gives new values, and agrees with those that are known."""
        names, own = piece.names, Quotient(w.renamed(piece.names))
        name, numerator = self._names[piece.label]
        self._name_the_numerator(own, name, numerator)
        for target, value in piece.solution.items():
            parts = (_with_a_name(part, w, name) for part in (value.numerator, value.denominator))
            target, formula = names[target], Quotient(*parts).renamed(names)
            fraction = self._at_the_values(formula)
            if self._is_zero(fraction[1]):
                return False
            top, bottom = fraction = self.algebra.cancel(fraction)
            if earlier := self._values.get(target):
                if not self._vanishes(top * earlier[1] - bottom * earlier[0]):
                    return False
                continue
            inputs = (self._rank.get(n, 0) for n in formula.symbols | own.symbols)
            if target in self._used or self._rank[target] < max(piece.lowest, *inputs):
                return False  # The faces must be solved anew for other variables.
            self._values[target], self._formulas[target] = fraction, formula
        return True

    def _name_the_numerator(self, w: Quotient, name: str, numerator: str) -> None:
        algebra = self.algebra
        top, bottom = algebra.cancel(self._at_the_values(w))
        top, scale = algebra.substitute([top, algebra.one], self._numerators)
        for earlier in sorted(self._numerators.keys() & algebra.degrees(bottom).keys()):
            divisor, under = self._numerators[earlier]
            while (
                (lower := algebra.ring.divide(bottom, algebra.symbol(earlier))) is not None
                and algebra.size(top)
                and (smaller := algebra.ring.divide(top, divisor)) is not None
            ):
                top, bottom = smaller * under, lower
        self._numerators[numerator] = top, scale
        self._values[name], self._formulas[name] = (algebra.symbol(numerator), bottom), w

    def _at_the_values(self, formula: Quotient) -> Pair:
        self._used |= formula.symbols
        return self.algebra.substitute(self.algebra.pair(formula), self._values)

    def _vanishes(self, a: Element) -> bool:
        """Coefficient by coefficient, if that is enough."""
        return all(map(self._is_zero, self.algebra.collect(a, self._rank).values())) or (
            self._is_zero(a)
        )

    def _is_zero(self, a: Element) -> bool:
        algebra = self.algebra
        if algebra.is_zero(a):
            return True
        factors = [base for base, _ in algebra.factor(algebra.plain(a)).powers]
        for base in (base for base in factors if base not in self._zero):
            (value,) = algebra.substitute([algebra.lift(base)], self._numerators)
            self._zero[base] = algebra.is_zero(value)
        return any(self._zero[base] for base in factors)

    def solution(self) -> Mapping[str, Quotient]:
        algebra, far = self.algebra, self.system.at("123")
        short = {
            name: algebra.quotient(algebra.cancel(algebra.substitute(value, self._numerators)))
            for name, value in self._values.items()
            if name in far
        }
        long = {name: formula for name, formula in self._formulas.items() if name not in short}
        names = sorted((n for n in self._rank if n in self._values), key=self._rank.__getitem__)
        return Unexpanded(names, short, long, algebra)


def _with_a_name(polynomial: Polynomial, w: Polynomial, name: str) -> Polynomial:
    """The multiples of w that stand in the polynomial term by term become multiples of `name`."""
    rest, named = dict(polynomial.terms), list[Term]()
    leading, unit = w.terms[-1]
    for monomial, coefficient in polynomial.terms:
        powers = dict(monomial)
        if all(powers.get(n, 0) >= e for n, e in leading) and not coefficient % unit:
            powers.update((n, powers[n] - e) for n, e in leading)
            term = Polynomial(((tuple(p for p in powers.items() if p[1]), coefficient // unit),))
            multiple = (term * w).terms
            if all(rest.get(m) == c for m, c in multiple):
                named += (term * Polynomial.symbol(name)).terms
                for m, _ in multiple:
                    del rest[m]
    return Polynomial.of([*rest.items(), *named])
