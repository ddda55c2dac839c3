"""The Lax equation of a pair as it is typed, at one random solution modulo a prime.

It takes a fraction of a millisecond with one entry changed, so thousands of edits can be tried.
Passing proves nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from math import floor, lcm
from typing import NamedTuple

from laxcore.algebra import matrices
from laxcore.algebra.domains import Domain, Residues
from laxcore.algebra.expression import Expr
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import at_generic_points
from laxcore.lattice.records import Face
from laxcore.lattice.signs import SIGNS, TURNED_SIGNS
from laxcore.lattice.sites import C0, C1, C2, CHECKERBOARD, Site
from laxcore.lattice.system import PARTNER, Lax, System
from laxcore.lattice.variables import spelt

Cell = tuple[str, int, int]
"""A key of the pair, a row and a column. A scale factor is one row."""
_Roots = frozenset[tuple[int, Fraction]]
_NONE: _Roots = frozenset()
_EDGES = ((0, C2), (1, C0), (1, C1), (0, C0))
"""The top, left, right and bottom edge: 0 for L or 1 for M, and the start."""


class _Value(NamedTuple):
    """A number times roots that are not taken, each with an exponent between 0 and 1."""

    number: int
    roots: _Roots = _NONE


class _WithRoots(Domain):
    """Raises ZeroDivisionError also for a sum of unlike roots."""

    def __init__(self, residues: Residues) -> None:
        self._residues = residues

    def number(self, value: Fraction) -> _Value:
        return _Value(self._residues.number(value))

    def sum(self, terms: Iterable[_Value]) -> _Value:
        own = [term for term in terms if term.number]
        return _Value(self._residues.sum(term.number for term in own), _common(own))

    def product(self, factors: Iterable[_Value]) -> _Value:
        own = list(factors)
        number = self._residues.product(factor.number for factor in own)
        return self._merged(number, (root for factor in own for root in factor.roots))

    def power(self, a: _Value, exponent: Fraction | int) -> _Value:
        return self._merged(1, ((b, e * exponent) for b, e in ((a.number, Fraction(1)), *a.roots)))

    def _merged(self, number: int, powers: Iterable[tuple[int, Fraction]]) -> _Value:
        exponents: dict[int, Fraction] = {}
        for base, exponent in powers:
            exponents[base] = exponents.get(base, Fraction(0)) + exponent
        for base, exponent in exponents.items():
            number = number * self._residues.power(base, floor(exponent)) % self._residues.prime
        return _Value(number, frozenset((b, e % 1) for b, e in exponents.items() if e % 1))


def _common(values: Sequence[_Value]) -> _Roots:
    if len(kinds := {value.roots for value in values if value.number}) > 1:
        raise ZeroDivisionError
    return next(iter(kinds), _NONE)


class _Placed(NamedTuple):
    """The typed key that gives a matrix or a factor on one edge, and its values there."""

    key: str
    value_of: Callable[[str], int]
    values: list[list[_Value | None]]


class Trial:
    def __init__(self, system: System, lax: Lax, faces: Mapping[Site, Face]) -> None:
        self._squares = [_Square(system, lax, face, site) for site, face in faces.items()]

    def passes(self, cell: Cell | None = None, formula: Expr | None = None) -> bool:
        """With `formula` in the place of that cell, if one is given."""
        try:
            return all(square.commutes(cell, formula) for square in self._squares)
        except ZeroDivisionError:
            return False

    def mark(self, cell: Cell, formula: Expr) -> object:
        """The same for two formulas that are equal in that place."""
        return [square.changed(cell, formula) for square in self._squares]


def solution_of(face: Face) -> ModularPoint:
    return next(at_generic_points(lambda seed: face.point(("trial", seed))))


class _Square:
    def __init__(self, system: System, lax: Lax, face: Face, site: Site) -> None:
        self._system, self._lax, self._site, self._point = system, lax, site, solution_of(face)
        self._residues, self._rooted = self._point.domain, _WithRoots(self._point.domain)
        self._placed = [
            self._on(letters[n], start) for n, start in _EDGES for letters in ("LM", "ts")
        ]

    def _on(self, letter: str, start: Site) -> _Placed | None:
        """As given.completed and given_around.py fill in what is not typed."""
        system, lax, site = self._system, self._lax, self._site
        far, partner = spelt(letter, start), PARTNER.get(letter, "")
        options: list[tuple[str, bool, Site]] = [(far, False, C0)] * (start != C0)
        options += [(partner + "2", True, C0)] * (start == C1 and letter not in lax)
        for tail in ("_odd", "")[CHECKERBOARD.at(site.plus(start)) > 0 :]:
            options += [(letter + tail, False, start), (partner + tail, True, start)]
        key, turned, step = next((own for own in options if own[0] in lax), ("", False, C0))
        if not key:
            return None
        turn = {**system.turn, **TURNED_SIGNS} if turned else {}
        shift = system.lattice.placing(step)

        def value_of(name: str) -> int:
            name = turn.get(name, name)
            if name in SIGNS:
                return SIGNS[name].at(site.plus(step)) % self._residues.prime
            return int(self._point[shift.get(name, name)])

        values = [[self._value(line.expr, value_of) for line in row] for row in lax[key]]
        return _Placed(key, value_of, values)

    def _value(self, formula: Expr, value_of: Callable[[str], int]) -> _Value | None:
        try:
            if not formula.has_radical:
                return _Value(formula.evaluate(self._residues, value_of))
            value: _Value = formula.evaluate(self._rooted, lambda name: _Value(value_of(name)))
        except ZeroDivisionError:
            return None
        return value

    def changed(self, cell: Cell | None, formula: Expr | None) -> list[list[list[_Value | None]]]:
        """The values of the matrix and of the factor on each edge."""
        found = []
        for placed in self._placed:
            values = placed.values if placed else []
            if placed and cell and formula and placed.key == cell[0]:
                values = [list(row) for row in values]
                values[cell[1]][cell[2]] = self._value(formula, placed.value_of)
            found.append(values)
        return found

    def commutes(self, cell: Cell | None, formula: Expr | None) -> bool:
        values = self.changed(cell, formula)
        if any(value is None for rows in values for row in rows for value in row):
            return False
        known = [[[value for value in row if value] for row in rows] for rows in values]
        cores = [
            [{j: v.number for j, v in enumerate(row) if v.number} for row in rows]
            for rows in known[::2]
        ]
        sides = [matrices.product(cores[n], cores[n + 1], self._residues) for n in (0, 2)]
        ratios = [self._ratio(left, right) for left, right in zip(*sides, strict=True)]
        by_column: dict[int, int] = {}
        for ratio, row in zip(ratios, sides[0], strict=True):
            if any(by_column.setdefault(j, ratio) != ratio for j in row if row[j]):
                return False
        regular = matrices.determinant(sides[0], self._residues)
        if not regular or "t" not in self._lax:
            return bool(regular)  # The strategies would supply the factors.

        def factor(edge: int, row: int) -> _Value:
            (scales, *_), roots = known[2 * edge + 1] or [[_Value(1)]], known[2 * edge][row]
            return self._rooted.product([scales[row % len(scales)], _Value(1, _common(roots))])

        for i, ratio in enumerate(ratios):
            factors = [
                factor(n, row) for e in (0, 2) for n, row in ((e, i), (e + 1, min(cores[e][i])))
            ]
            order = lcm(*(e.denominator for own in factors for _, e in own.roots))
            left, right = (self._rooted.product(factors[n : n + 2]) for n in (0, 2))
            omega = self._rooted.product([_Value(ratio), left, self._rooted.power(right, -1)])
            if self._rooted.power(omega, order).number != 1:
                return False
        return True

    def _ratio(self, left: Mapping[int, int], right: Mapping[int, int]) -> int:
        """Of two rows. Raises ZeroDivisionError unless they are proportional."""
        a, b = next(((a, right.get(j, 0)) for j, a in left.items() if a), (0, 0))
        prime = self._residues.prime
        if any((left.get(j, 0) * b - right.get(j, 0) * a) % prime for j in left.keys() | right):
            raise ZeroDivisionError
        return self._residues.divide(a, b)
