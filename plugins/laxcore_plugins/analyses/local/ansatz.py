"""The functions from which a local formula is sought, the simplest first."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import prod
from operator import add
from typing import NamedTuple

from laxcore.plugin import Polynomial
from laxcore_plugins.analyses.local.poles import coefficients_near
from laxcore_plugins.analyses.local.quad import Place, Quad
from laxcore_plugins.analyses.local.transport import Window

Powers = tuple[tuple[Polynomial, int], ...]
_Weight = tuple[Fraction | int, ...]
MOST_UNKNOWNS = 700


class Term(NamedTuple):
    """A product of powers, perhaps times a logarithm, on the sites of one class."""

    powers: Powers
    part: int
    """The field whose flow it belongs to; in a law, 0 for F and 1 for G."""
    home: Place
    log: Polynomial | None = None


Column = tuple[Term, ...]
"""What one unknown number multiplies."""


class Shape(NamedTuple):
    """The poles that a function may have, and how fast it may grow with each variable."""

    poles: Mapping[Polynomial, int]
    growth: Mapping[str, int]

    def simplest(
        self, quad: Quad, most: int = MOST_UNKNOWNS, like: str | None = ""
    ) -> list[Powers]:
        """The simplest that there are, up to `most`.

        A pole in one variable gives partial fractions, so that 1/(x − a) serves as x does before a
        Möbius map. The other poles make one common denominator. If there are too many, only those
        are taken that the scalings of the fields change like the field `like`, or else not at all.
        With None for `like`, the scalings play no part.
        """
        scalings = quad.scalings if like is not None and self.size(quad) > most else ()

        def weight(powers: Powers) -> _Weight:
            return tuple(sum(e * quad.weight(f, own) for f, e in powers) for own in scalings)

        below = tuple((f, -e) for f, e in self._wide(quad).items())
        found: dict[_Weight, list[tuple[int, Powers]]] = {weight(below): [(0, below)]}
        for options in self._by_variable(quad):
            before, found = found, {}
            weighed = [(h, own, weight(own)) for h, own in options]
            for (h, own, step), (start, known) in product(weighed, before.items()):
                longer = ((height + h, powers + own) for height, powers in known)
                found.setdefault(tuple(map(add, start, step)), []).extend(longer)
            found = {w: sorted(own, key=lambda one: one[0])[:most] for w, own in found.items()}
        wanted = tuple(own.get(like or "", 0) for own in scalings)
        return [powers for _, powers in found.get(wanted, ())]

    def size(self, quad: Quad) -> int:
        return prod(map(len, self._by_variable(quad)))

    def _wide(self, quad: Quad) -> dict[Polynomial, int]:
        return {f: e for f, e in self.poles.items() if e > 0 and len(self._variables(f)) > 1}

    def _variables(self, f: Polynomial) -> set[str]:
        return self.growth.keys() & f.symbols

    def _by_variable(self, quad: Quad) -> list[list[tuple[int, Powers]]]:
        """The factors that a function may have in each, with their heights."""
        wide, options = self._wide(quad), []
        for name, growth in self.growth.items():
            degree = growth + sum(e * f.degree(name) for f, e in wide.items())
            x = [((Polynomial.symbol(name), e),) if e else () for e in range(degree + 1)]
            own: list[tuple[int, Powers]] = list(enumerate(x))
            for f, order in self.poles.items():
                if self._variables(f) == {name}:
                    tops = [
                        ((Polynomial.symbol(name), e),) if e else () for e in range(f.degree(name))
                    ]
                    own += [
                        (e * len(tops), (*top, (f, -e)))
                        for e in range(1, order + 1)
                        for top in tops
                    ]
            options.append(own)
        return options


def with_terms(quad: Quad, functions: Sequence[Powers], window: Window) -> list[Powers]:
    """With sequences, each function may be multiplied by a low power of a term near the window."""
    terms = [name for name in coefficients_near(quad, window) if name not in quad.constants]
    factors = [((Polynomial.symbol(name), e),) for e in (1, -1, 2) for name in terms]
    return [own + factor for own in functions for factor in ((), *factors)]


def columns_of(terms: Iterable[Term]) -> list[Column]:
    return [(own,) for own in dict.fromkeys(terms)]
