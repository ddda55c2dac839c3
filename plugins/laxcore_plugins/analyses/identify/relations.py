"""The equation that some variables of a system satisfy, however the system was written.

Variables whose gradients are independent at one solution satisfy none. If they lack one of being
independent, all that they satisfy is a multiple of one irreducible polynomial.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from laxcore.plugin import Face, ModularPoint, Polynomial, Span, Undecided, at_generic_points
from laxcore_plugins.analyses.identify.shape import Shape
from laxcore_plugins.analyses.identify.unknowns import TOO_LARGE

_MOST_TERMS = 3000


class Relations:
    def __init__(self, shape: Shape, face: Face) -> None:
        self._algebra, self._variables, self._face = shape.algebra, frozenset(shape.variables), face
        self._point, self._gradients = next(at_generic_points(self._linearised))
        algebra, system = self._algebra, shape.system
        self._solved = {n: algebra.plain(algebra.equation(n, v)) for n, v in face.solution.items()}
        typed = shape.equations[min(shape.equations)]
        copies = [f.renamed(system.shift(d)) for f in typed for d in "12" if not system.edges]
        pool = [*typed, *(f for f in copies if self._is_on_the_square(f, shape))]
        self._pool = [*(g for f in pool if (g := self._vanishing(f))), *self._solved.values()]
        self.count, self.among = cache(self._count), cache(self._among)

    def _linearised(self, seed: int) -> tuple[ModularPoint, dict[str, dict[str, int]]]:
        point, solution = self._face.point(seed), self._face.solution
        free = self._variables.difference(solution)
        solved = {name: point.gradient(value, free) for name, value in solution.items()}
        return point, {name: {name: 1} for name in free} | solved

    def _is_on_the_square(self, f: Polynomial, shape: Shape) -> bool:
        return f.symbols <= {*self._variables, *shape.constants}

    def _count(self, names: frozenset[str]) -> int:
        """At most so many independent equations hold among them."""
        return len(names) - len(Span(self._point, map(self._gradients.__getitem__, names)))

    def _vanishing(self, f: Polynomial) -> Polynomial | None:
        """An irreducible factor that is zero on the solutions."""
        algebra = self._algebra
        if len(f) > _MOST_TERMS:
            raise Undecided(TOO_LARGE)
        for base, _ in algebra.factor(f).holding(self._variables).powers if f else ():
            if not self._point.value(base) and algebra.vanishes_at(
                algebra.lift(base), algebra.pairs(self._face.solution)
            ):
                return base
        return None

    def _among(self, names: frozenset[str]) -> Polynomial | None:
        """One that holds no others: if there are several, one that holds most of these."""
        known = [f for f in self._pool if f.symbols & self._variables <= names]
        if not known:
            known = [f for name, f in self._solved.items() if name in names]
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
