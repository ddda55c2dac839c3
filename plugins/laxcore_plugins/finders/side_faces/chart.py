"""The field in which an equation of type H is shortest: its singular values lie at ∞ and 0.

After a Möbius map the equation has every term, and solving for its side faces would not end.
"""

from __future__ import annotations

from collections.abc import Sequence

from laxcore.plugin import Algebra, Element, FinderProblem, Polynomial, Quotient
from laxcore_plugins.finders.ansatz import VIEWS, Singularities, fresh


class Chart:
    """X = (ax + b)/(cx + d), under the name of x."""

    def __init__(self, problem: FinderProblem, Q: Polynomial) -> None:
        system, face, over = problem.system, problem.face, problem.algebra
        singular, (x,) = Singularities(face, over, VIEWS[0]), system.fields
        self.algebra, self.roots = singular.extension.algebra, singular.extension.added
        symbols = singular.extension.symbols
        stem = fresh("u", symbols)
        self._old = {name: f"{stem}_{name}" for name in system.at("", "1", "2", "12")}
        self._both = both = Algebra(
            over.backend, [*symbols, *self._old.values()], self.algebra.roots
        )
        (b, a), (d, c) = (
            [*both.ring.coefficients(both.lift(f), x), both.zero][:2] for f in singular.chart(x)
        )
        if len(singular.values[x]) < 2:
            # With no second singular value, 0 goes to the mean of the constant solutions.
            on_constants = self._in((a, b, c, d), Q).renamed(dict.fromkeys(self._old, x))
            parts = both.ring.coefficients(both.reduce([both.lift(on_constants)])[0], x)
            if len(parts) > 1:
                lead, second = parts[-1] * both.constant(len(parts) - 1), parts[-2]
                a, b, c, d = lead * a + second * c, lead * b + second * d, lead * c, lead * d
        self._map = both.cancel(both.reduce([a, b, c, d]))
        self.equation = self._in(self._map, Q)

    def back(self, entries: Sequence[Polynomial]) -> list[Quotient]:
        """The same functions, in x."""
        both = self._both
        *tops, bottom = self._moved([*entries, Polynomial.constant(1)], self._map)
        return [both.quotient(both.cancel([top, bottom])) for top in tops]

    def _in(self, chart: Sequence[Element], Q: Polynomial) -> Polynomial:
        both, (a, b, c, d) = self._both, chart
        (moved,) = self._moved([Q], (d, -b, -c, a))
        content = both.gcd(both.collect(moved, list(self._old)).values())
        return both.plain(both.cancel([moved, content])[0])

    def _moved(self, polynomials: Sequence[Polynomial], by: Sequence[Element]) -> list[Element]:
        both, (a, b, c, d) = self._both, by
        values = {
            old: (a * both.symbol(name) + b, c * both.symbol(name) + d)
            for name, old in self._old.items()
        }
        return both.substitute([both.lift(f.renamed(self._old)) for f in polynomials], values)
