"""The field in which an equation of type H is shortest: its singular values lie at ∞ and 0.

After a Möbius map the equation has every term, and solving for its side faces would not end.
"""

from __future__ import annotations

from collections.abc import Sequence

from laxcore.plugin import Element, FinderProblem, Moebius, Polynomial, Quotient
from laxcore_plugins.finders.ansatz import VIEWS, Singularities


class Chart:
    """X = (ax + b)/(cx + d), under the name of x."""

    def __init__(self, problem: FinderProblem, Q: Polynomial) -> None:
        system, face, over = problem.system, problem.face, problem.algebra
        singular, (x,) = Singularities(face, over, VIEWS[0]), system.fields
        self.algebra, self.roots = singular.extension.algebra, singular.extension.added
        algebra, self._corners = self.algebra, system.at("", "1", "2", "12")
        top, bottom = map(algebra.lift, singular.chart(x))
        if len(singular.values[x]) < 2:
            # With no second singular value, 0 goes to the mean of the constant solutions.
            moved = self._in(self._change(top, bottom), Q).renamed(dict.fromkeys(self._corners, x))
            parts = algebra.ring.coefficients(algebra.reduce([algebra.lift(moved)])[0], x)
            if len(parts) > 1:
                lead, second = parts[-1] * algebra.constant(len(parts) - 1), parts[-2]
                top, bottom = lead * top + second * bottom, lead * bottom
        self._map = self._change(top, bottom)
        self.equation = self._in(self._map, Q)

    def back(self, entries: Sequence[Polynomial]) -> list[Quotient]:
        """The same functions, in x."""
        return [self._map.pull(Quotient(entry)) for entry in entries]

    def _change(self, *fraction: Element) -> Moebius:
        algebra, x = self.algebra, self._corners[0]
        chart = algebra.quotient(algebra.cancel(algebra.reduce(fraction)))
        return Moebius(algebra, {x: chart}, dict.fromkeys(self._corners, x))

    def _in(self, change: Moebius, Q: Polynomial) -> Polynomial:
        algebra, (moved,) = self.algebra, change.forward.cleared([self.algebra.lift(Q)])
        content = algebra.gcd(algebra.collect(moved, self._corners).values())
        return algebra.plain(algebra.cancel([moved, content])[0])
