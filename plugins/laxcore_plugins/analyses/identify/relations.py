"""The equation that some variables of a system satisfy, however the system was written.

Variables whose gradients are independent at one solution satisfy none. If they lack one of being
independent, all that they satisfy is a multiple of one irreducible polynomial.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, cached_property

from laxcore.plugin import (
    SQUARE,
    Face,
    InputError,
    Mirror,
    ModularPoint,
    Polynomial,
    Run,
    Span,
    Undecided,
    at_generic_points,
)
from laxcore_plugins.analyses.identify.shape import Shape
from laxcore_plugins.analyses.identify.unknowns import TOO_LARGE

_MOST_TERMS, _MOST_TO_SOLVE = 3000, 250


def on_the_square(shape: Shape, f: Polynomial) -> list[Polynomial]:
    """An equation; and if it lies on one edge, its copy on the opposite one."""
    system, held = shape.system, f.symbols.intersection(shape.variables)
    for direction in () if system.edges or system.dimension else "12":
        there = system.shift(direction)
        for names in (there, {new: old for old, new in there.items()}):
            if all(names.get(name) in shape.variables for name in held):
                return [f, f.renamed(names)]
    return [f]


class Relations:
    def __init__(self, run: Run, shape: Shape) -> None:
        self._run, self._shape = run, shape
        self._algebra, self._variables = shape.algebra, frozenset(shape.variables)
        self.count, self.among = cache(self._count), cache(self._among)

    @cached_property
    def typed(self) -> dict[frozenset[str], Polynomial]:
        """The equations as they stand, by the variables that they hold."""
        shape = self._shape
        if shape.has_signs or shape.system.dimension:
            raise Undecided("several equations are compared only on a quad, and without signs")
        every = (own for f in shape.equations[SQUARE[0]] for own in on_the_square(shape, f))
        return {f.symbols & self._variables: f for f in every}

    @cached_property
    def _face(self) -> Face:
        """Solved for any corner in whose fields the equations are linear."""
        system, equations = self._shape.system, self.typed.values()
        if sum(map(len, equations)) > _MOST_TO_SOLVE:
            raise Undecided(TOO_LARGE)
        for corner in SQUARE:
            mirror, far = Mirror(system, corner), system.at(SQUARE[3].minus(corner))
            if all(sum(e for n, e in m if n in far) < 2 for f in equations for m, _ in f.terms):
                with suppress(Undecided, InputError):
                    face = self._run.face(mirror.push(system))
                    return replace(face, solution=mirror.pull_solution(face.solution))
        raise Undecided("its equations could not be solved for a corner of the square")

    @property
    def codimension(self) -> int:
        """How many variables the equations of one square tie, at least."""
        return 0 if self._face.hidden else len(self._face.solution)

    @cached_property
    def _linearised(self) -> tuple[ModularPoint, dict[str, dict[str, int]]]:
        """A solution, and the gradient of each variable there."""
        solution = self._face.solution
        free = self._variables.difference(solution)
        point = next(at_generic_points(self._face.point))
        solved = {name: point.gradient(value, free) for name, value in solution.items()}
        return point, {name: {name: 1} for name in free} | solved

    def _count(self, names: frozenset[str]) -> int:
        """At most so many independent equations hold among them."""
        point, gradients = self._linearised
        return len(names) - len(Span(point, map(gradients.__getitem__, names)))

    def _vanishing(self, f: Polynomial) -> Polynomial | None:
        """An irreducible factor that is zero on the solutions."""
        algebra = self._algebra
        if len(f) > _MOST_TERMS:
            raise Undecided(TOO_LARGE)
        for base, _ in algebra.factor(f).holding(self._variables).powers if f else ():
            if not self._linearised[0].value(base) and algebra.vanishes_at(
                algebra.lift(base), algebra.pairs(self._face.solution)
            ):
                return base
        return None

    def _among(self, names: frozenset[str]) -> Polynomial | None:
        """One that holds no others: if there are several, one that holds most of these."""
        if names in self.typed:
            return self.typed[names]
        algebra, solution = self._algebra, self._face.solution
        solved = {
            name: algebra.plain(algebra.equation(name, own)) for name, own in solution.items()
        }
        every = (*self.typed.values(), *solved.values())
        if not (known := [f for f in every if f.symbols & self._variables <= names]):
            known = [f for name, f in solved.items() if name in names]
            for name in sorted(self._variables - names):
                known = self._without(name, known)
        return max(known, key=lambda f: (len(f.symbols & names), -len(f)), default=None)

    def _without(self, name: str, equations: Sequence[Polynomial]) -> list[Polynomial]:
        """By Euclid's algorithm."""
        algebra, kept, holding = self._algebra, list[Polynomial](), list(equations)
        while True:
            kept += [f for f in holding if name not in f.symbols]
            holding = sorted(
                (f for f in holding if name in f.symbols), key=lambda f: (f.degree(name), len(f))
            )
            if len(holding) < 2:
                return kept
            pivot, *others = map(algebra.lift, holding)
            rests = (algebra.plain(algebra.remainder(a, pivot, name)) for a in others)
            holding = [holding[0], *filter(None, map(self._vanishing, rests))]
