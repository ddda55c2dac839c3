"""The walk over a patch, which is the one way in which equations on several squares are solved.

The cube, a staircase and the 3 × 3 squares around one are patches. The variables are ranked, and
each equation in turn gives one of its highest. Where that has a value already, the two must agree,
and their difference is a condition on the initial values. The same walk is done with numbers, where
one disagreement is a proof, and with rational functions.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from math import inf
from types import MappingProxyType
from typing import Any, NamedTuple, TypeVar

from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.elimination import Elimination
from laxcore.algebra.points import Point
from laxcore.algebra.polynomial import Polynomial, Quotient
from laxcore.algebra.protocol import Element
from laxcore.base.errors import Degenerate, Undecided
from laxcore.base.notes import Note
from laxcore.lattice.variables import Renaming

T = TypeVar("T")
_LONG = 10**5
"""In terms. Past this, dividing by a likely factor is much quicker than a gcd."""


class Piece(NamedTuple):
    """Solved equations, such as those of one face, and the renaming that lays them in the patch."""

    solution: Mapping[str, Quotient]
    names: Renaming = MappingProxyType({})
    nonzero: Sequence[Polynomial] = ()
    """What solving them divided by."""
    label: str = ""
    lowest: int = 0
    """The lowest rank that they may fix. Below it lie their initial values."""

    @property
    def held(self) -> set[str]:
        """The names that its formulas hold, in the patch."""
        names = set[str]().union(*(f.symbols for f in self.solution.values()))
        return {self.names.get(n, n) for n in names.union(*(f.symbols for f in self.nonzero))}

    def placed(self) -> Iterator[tuple[str, Quotient]]:
        names = self.names
        return ((names.get(n, n), value.renamed(names)) for n, value in self.solution.items())


class Implicit(Exception):
    """Some piece must be solved anew before it gives values, so numbers alone do not do."""


class Clash(NamedTuple):
    """Two values for one variable, each after the label of its piece; none for an initial value."""

    name: str
    routes: tuple[tuple[str, Any], tuple[str, Any]]


class Condition(NamedTuple):
    """A polynomial in the initial values that must vanish, if `piece` is to hold as well."""

    polynomial: Element
    piece: Piece
    name: str = ""
    """The variable for which the piece has another value, before it is renamed."""
    first: str = ""
    """The label of the piece that gave that variable first."""


class Walk:
    """`pieces` are in the order in which they are crossed.

    The ranks below `initial` may be chosen freely. In an `explicit` walk every piece gives its
    variables from those before it, so that none is ever solved anew.
    """

    def __init__(
        self,
        pieces: Iterable[Piece],
        rank: Mapping[str, int],
        initial: float = inf,
        explicit: bool = False,
    ) -> None:
        self.pieces, self.rank, self.initial, self.explicit = list(pieces), rank, initial, explicit

    def at(self, point: Point) -> Clash | None:
        """Fill in the point, up to the first disagreement. Raises Implicit or ZeroDivisionError."""
        rank, solved_on, chosen = self.rank, dict[str, str](), set[str]()
        for piece in self.pieces:
            solution, names, nonzero, label, lowest = piece
            chosen |= piece.held - solved_on.keys()
            if not self.explicit and any(rank.get(n, -1) >= self.initial for n in chosen):
                raise Implicit
            for factor in nonzero:
                point.require_nonzero(point.value(factor, names))
            for name, value in solution.items():
                target, result = names.get(name, name), point.value(value, names)
                if target not in solved_on and target not in chosen and rank[target] >= lowest:
                    point[target], solved_on[target] = result, label
                    continue
                ranks = (rank.get(names.get(n, n), -1) for n in value.symbols)
                if not self.explicit and max(ranks, default=-1) >= lowest and lowest < self.initial:
                    raise Implicit
                if difference := point.domain.normal(point[target] - result):
                    point.require_nonzero(difference)
                    return Clash(
                        target, ((solved_on.get(target, ""), point[target]), (label, result))
                    )
        return None

    def in_turn(self, wanted: Iterable[str]) -> Iterator[tuple[str, Quotient, Renaming]]:
        """The first formula for each wanted variable, after those for all that it holds."""
        rules = {
            names.get(name, name): (value, names)
            for solution, names, *_ in reversed(self.pieces)
            for name, value in solution.items()
        }

        def needs(name: str) -> list[str]:
            value, names = rules[name]
            return [own for n in sorted(value.symbols) if (own := names.get(n, n)) in rules]

        return ((name, *rules[name]) for name in in_turn(filter(rules.get, wanted), needs))


def in_turn(
    wanted: Iterable[T], needs: Callable[[T], Iterable[T]], known: Container[T] = ()
) -> Iterator[T]:
    """The wanted variables and all that they need, each after its own needs, without the `known`.

    There is no recursion, since a site may lie thousands of squares ahead.

    >>> list(in_turn([4], lambda n: [n - 1, n - 2], known=[0, 1]))
    [2, 3, 4]
    """
    waiting, begun, done = list(wanted)[::-1], set[T](), set[T]()
    while waiting:
        if (one := waiting.pop()) in done or one in known:
            continue
        if not (needed := [own for own in needs(one) if own not in done and own not in known]):
            done.add(one)
            yield one
        elif one in begun:
            raise Undecided(Note("squares_in_no_order"))
        else:
            begun.add(one)
            waiting += [one, *needed]


class Solved(Elimination):
    """The exact solution of a walk. It grows as `conditions` is gone through.

    `simplified(name, value)` may find the lowest terms of a value in a quicker way.
    """

    def __init__(
        self,
        walk: Walk,
        algebra: Algebra,
        simplified: Callable[[str, RawFraction], RawFraction | None] = lambda *_: None,
    ) -> None:
        super().__init__(algebra, walk.rank)
        self.walk, self._shortcut = walk, simplified
        self._solved_on: dict[str, str] = {}
        self._earlier: list[dict[str, RawFraction]] = []

    def conditions(self) -> Iterator[Condition]:
        """There are none just if the pieces agree. Each is crossed when its turn comes."""
        for piece in self.walk.pieces:
            formulas = {target: self.algebra.pair(value) for target, value in piece.placed()}
            new = {target: own for target, own in formulas.items() if target not in self.values}
            for name, (target, formula) in zip(piece.solution, formulas.items(), strict=True):
                if (rest := self._compared(target, formula, piece)) is not None:
                    yield Condition(rest, piece, name, self._solved_on.get(target, ""))
            self._earlier.append(new)

    def together(self, prefer_as_solved: bool = False) -> Iterator[Condition]:
        """The same, with the pieces of one label solved at once, for any of their variables."""
        for _, group in groupby(self.walk.pieces, lambda piece: piece.label):
            pieces = list(group)
            rules = [rule for own in pieces for rule in own.placed()]
            self.prefer = {name for name, _ in rules if prefer_as_solved}
            equations = [self.algebra.equation(*rule) for rule in rules]
            if (rest := self.solve(equations, pieces[0].lowest)) is not None:
                yield Condition(rest, pieces[0])

    def divisors(self) -> Iterator[tuple[Polynomial, Element]]:
        """All that the pieces and the solving divided by, each with its value on the solution."""
        placed = (f.renamed(piece.names) for piece in self.walk.pieces for f in piece.nonzero)
        for divisor in dict.fromkeys([*placed, *self.nonzero]):
            yield divisor, self.reduce([self.algebra.lift(divisor)])[0]

    def _compared(self, target: str, formula: RawFraction, piece: Piece) -> Element | None:
        """The first value of a variable is kept. A later one must equal it, or be made to."""
        algebra, earlier, explicit = self.algebra, self.values.get(target), self.walk.explicit
        value = self._composed(formula) if explicit else self.reduce(formula)
        if algebra.is_zero(value[1]):
            raise Degenerate(Note("face_degenerates", side=piece.label, name=target))
        if not explicit and (not earlier or algebra.holds_root(value)):
            value = self._shortcut(target, value) or algebra.without_hidden_content(
                algebra.cancel(value), self.rank
            )
        if earlier and algebra.equal(earlier, value):
            return None
        if earlier and explicit:
            return earlier[0] * value[1] - earlier[1] * value[0]
        is_new = not earlier and not any(target in algebra.names_in(a) for a in value)
        if explicit or (is_new and max(piece.lowest, self.top(*value)) <= self.rank[target]):
            self.assign(target, value)
            self._solved_on[target] = piece.label
            return None
        top, bottom = algebra.cancel(value)
        return self.solve([algebra.symbol(target) * bottom - top], piece.lowest)

    def _composed(self, value: RawFraction) -> RawFraction:
        """Piece by piece back to the initial values, which swells far less than going forward."""
        algebra = self.algebra
        for formulas in reversed(self._earlier):
            top, bottom = algebra.substitute(value, formulas)
            # What cancels is mostly a power of a denominator.
            for _, divisor in formulas.values() if algebra.size(top) > _LONG else ():
                while algebra.degrees(divisor) and algebra.size(bottom):
                    if (under := algebra.ring.divide(bottom, divisor)) is None:
                        break
                    if (over := algebra.ring.divide(top, divisor)) is None:
                        break
                    top, bottom = over, under
            value = algebra.cancel([top, bottom])
        return value
