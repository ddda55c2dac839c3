"""The Lax equation of a pair as it is typed, at one random solution modulo a prime.

It takes a fraction of a millisecond with one entry changed, so thousands of edits can be tried.
Passing proves nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple, cast

from laxcore.algebra import matrices
from laxcore.algebra.expression import Expr
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import at_generic_points
from laxcore.algebra.surds import Surd, Surds
from laxcore.base.errors import Undecided
from laxcore.base.lazy import lazy
from laxcore.lattice.paths import lax_sides
from laxcore.lattice.records import Face
from laxcore.lattice.signs import SIGNS, TURNED_SIGNS
from laxcore.lattice.sites import C0, C1, C2, CHECKERBOARD, Site
from laxcore.lattice.system import PARTNER, Lax, System
from laxcore.lattice.variables import spelt

Cell = tuple[str, int, int]
"""A key of the pair, a row and a column. A scale factor is one row."""
_EDGES = ((0, C0), (1, C0), (0, C2), (1, C1))
"""The bottom, left, top and right edge: 0 for L or 1 for M, and the start."""


def _common(values: Sequence[Surd]) -> Mapping[int, Fraction]:
    """The roots of those that are not zero. Raises ZeroDivisionError if they differ."""
    first, *others = [value.roots for value in values if value.coefficient] or [{}]
    if any(roots != first for roots in others):
        raise ZeroDivisionError
    return first


class _Placed(NamedTuple):
    """The typed key that gives a matrix or a factor on one edge, and its values there."""

    key: str
    value_of: Callable[[str], int]
    values: list[list[Surd | None]]


class Trial:
    def __init__(self, system: System, lax: Lax, faces: Mapping[Site, Face]) -> None:
        self._squares = [_Square(system, lax, face, site) for site, face in faces.items()]

    def passes(self, cell: Cell | None = None, formula: Expr | None = None) -> bool:
        """With `formula` in the place of that cell, if one is given."""
        try:
            return all(
                square.may_commute(cell, formula) and square.commutes(cell, formula)
                for square in self._squares
            )
        except ZeroDivisionError:
            return False

    def suspects(self, cell: Cell) -> bool:
        """False if the Lax equation fails somewhere that this cell has no part in."""
        return all(square.suspects(cell) for square in self._squares)

    def mark(self, cell: Cell, formula: Expr) -> object:
        """The same for two formulas that are equal in that place."""
        return [square.changed(cell, formula) for square in self._squares]


def solution_of(face: Face) -> ModularPoint:
    return next(at_generic_points(lambda seed: face.point(("trial", seed))))


class _Square:
    def __init__(self, system: System, lax: Lax, face: Face, site: Site) -> None:
        self._system, self._lax, self._site, self._point = system, lax, site, solution_of(face)
        self._residues, self._surds = self._point.domain, Surds(self._point.domain)
        self._placed = [
            self._on(letters[n], start) for n, start in _EDGES for letters in ("LM", "ts")
        ]

    def _on(self, letter: str, start: Site) -> _Placed | None:
        """What is not typed is filled in as `read.pair` does it."""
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

    def _value(self, formula: Expr, value_of: Callable[[str], int]) -> Surd | None:
        try:
            terms = self._surds.of(formula, lambda part: part.evaluate(self._residues, value_of))
            if len(terms) == 1:
                return terms[0]
            return Surd(sum(term.coefficient for term in terms), _common(terms))
        except (ZeroDivisionError, Undecided):
            return None

    def changed(self, cell: Cell | None, formula: Expr | None) -> list[list[list[Surd | None]]]:
        """The values of the matrix and of the factor on each edge."""
        found = []
        for placed in self._placed:
            values = placed.values if placed else []
            if placed and cell and formula and placed.key == cell[0]:
                values = [list(row) for row in values]
                values[cell[1]][cell[2]] = self._value(formula, placed.value_of)
            found.append(values)
        return found

    @lazy
    def _cores(self) -> list[matrices.Sparse] | None:
        """As they were typed, if every entry has a value."""
        each = [placed.values if placed else [[None]] for placed in self._placed[::2]]
        if any(value is None for rows in each for row in rows for value in row):
            return None
        return [
            [{j: v.coefficient for j, v in enumerate(row) if v and v.coefficient} for row in rows]
            for rows in each
        ]

    def _rows(self, cores: Sequence[matrices.Sparse], i: int) -> list[dict[int, int]]:
        """Row i of both sides."""
        bottom, left, top, right = cores
        sides = lax_sides([bottom, left, top[i : i + 1], right[i : i + 1]], self._residues)
        return [own[0] for own in sides]

    @lazy
    def _failing(self) -> dict[int, list[dict[int, int]]]:
        """The rows in which the two sides are not even proportional."""
        cores = self._cores or []
        rows = {i: self._rows(cores, i) for i in range(len(cores[0]) if cores else 0)}
        return {i: own for i, own in rows.items() if not self._are_proportional(*own)}

    def _edges_of(self, key: str) -> list[int]:
        return [n for n, placed in enumerate(self._placed[::2]) if placed and placed.key == key]

    def suspects(self, cell: Cell) -> bool:
        """An entry on a far edge has a part in its row, and one on a near edge in its column."""
        key, i, j = cell
        edges = self._edges_of(key)
        for row, sides in self._failing.items():
            if row == i and max(edges, default=0) > 1:
                continue
            rest = ({n: a for n, a in own.items() if n != j} for own in sides)
            reaches = any(i in cast(Any, self._cores)[3 - n][row] for n in edges if n < 2)
            if not (reaches and self._are_proportional(*rest)):
                return False
        return True

    def may_commute(self, cell: Cell | None, formula: Expr | None) -> bool:
        """A short look at the rows that failed, and at that of the cell."""
        if not (cell and formula and self._cores and (edges := self._edges_of(cell[0]))):
            return True
        (_, i, j), cores = cell, list(self._cores)
        for n in edges:
            if not (value := self._value(formula, cast(_Placed, self._placed[2 * n]).value_of)):
                return False
            cores[n] = [*cores[n][:i], cores[n][i] | {j: value.coefficient}, *cores[n][i + 1 :]]
        return all(self._are_proportional(*self._rows(cores, n)) for n in {*self._failing, i})

    def commutes(self, cell: Cell | None, formula: Expr | None) -> bool:
        values = self.changed(cell, formula)
        if any(value is None for rows in values for row in rows for value in row):
            return False
        known = [[[value for value in row if value] for row in rows] for rows in values]
        cores = [
            [{j: v.coefficient for j, v in enumerate(row) if v.coefficient} for row in rows]
            for rows in known[::2]
        ]
        sides = lax_sides(cores, self._residues)
        ratios = [self._ratio(left, right) for left, right in zip(*sides, strict=True)]
        by_column: dict[int, int] = {}
        for ratio, row in zip(ratios, sides[0], strict=True):
            if any(by_column.setdefault(j, ratio) != ratio for j in row if row[j]):
                return False
        regular = matrices.determinant(sides[0], self._residues)
        if not regular or "t" not in self._lax:
            return bool(regular)  # The strategies would supply the factors.

        surds = self._surds

        def factor(edge: int, row: int) -> Surd:
            (scales, *_), entries = known[2 * edge + 1] or [[Surd(1)]], known[2 * edge][row]
            return surds.times(scales[row % len(scales)], Surd(1, _common(entries)))

        for i, ratio in enumerate(ratios):
            left, right = (
                (factor(far, i), factor(near, min(cores[far][i]))) for far, near in ((2, 1), (3, 0))
            )
            order = lcm(*(e.denominator for own in (*left, *right) for e in own.roots.values()))
            quotient = surds.times(
                surds.times(*left), surds.raised(surds.times(*right), Fraction(-1))
            )
            omega = surds.times(Surd(ratio), quotient)
            if surds.raised(omega, Fraction(order)).coefficient != 1:
                return False
        return True

    def _are_proportional(self, left: Mapping[int, int], right: Mapping[int, int]) -> bool:
        a, b = next(((a, right.get(j, 0)) for j, a in left.items() if a), (0, 0))
        prime = self._residues.prime
        return not any((left.get(j, 0) * b - right.get(j, 0) * a) % prime for j in {*left, *right})

    def _ratio(self, left: Mapping[int, int], right: Mapping[int, int]) -> int:
        """Of two rows. Raises ZeroDivisionError unless they are proportional."""
        if not self._are_proportional(left, right):
            raise ZeroDivisionError
        first = next(((a, right.get(j, 0)) for j, a in left.items() if a), (0, 0))
        return self._residues.divide(*first)
