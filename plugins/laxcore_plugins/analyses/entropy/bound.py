"""A cheap test for the members of a family: does a degree exceed 5n²/2 at a step n from 4 on?

A generic multi-affine equation has the degrees 1, 3, 7, 17, 41, and so fails at step 4. The initial
values here repeat along the staircase, so a step needs only a few squares. That can lower a degree
but not raise it, so a degree above the bound is certain.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, reduce
from math import prod
from operator import add
from typing import Any

from laxcore.plugin import SQUARE, InputError, ModularPoint, Polynomial, Run, System
from laxcore_plugins.analyses.entropy.line import lowest_terms

EVIDENCE = "a degree above 5n^2/2 at a step n >= 4"
_FIRST_STEP = 4
_TRIALS = ((1, 5), (3, 16))
"""The period of the initial values, and the number of steps. The first settles most members."""


def bound_for(
    run: Run, system: System, unknowns: Sequence[str]
) -> Callable[[Sequence[Fraction]], str | None] | None:
    # A member has its own value of sin(a), or of a root w with w² = a.
    tied = {
        name for own in (*system.relations, *system.definitions.values()) for name in own.symbols
    }
    try:
        system.refuse_doubts()
    except InputError:  # Then no member may be dropped. The full verdict names the doubt.
        return None
    # The full verdict may read these anew.
    is_open = system.faces or {"I", "i"} & set(system.constants) - set(unknowns)
    if is_open or system.fields[1:] or system.equations[1:] or system.edges:
        return None
    if not system.is_autonomous or not tied.isdisjoint(unknowns):
        return None
    algebra = run.algebra(system)
    top, bottom = map(algebra.plain, algebra.fraction(system.equations[0]))
    if any(top.degree(name) > 1 for name in system.at(*SQUARE)):
        return None
    return _Bound(run, system, unknowns, top, bottom)


class _Bound:
    def __init__(
        self, run: Run, system: System, unknowns: Sequence[str], top: Polynomial, bottom: Polynomial
    ) -> None:
        algebra = run.algebra(system)
        point = ModularPoint(algebra.roots, str(top))
        self._prime, self._field = point.prime, algebra.modulo(point.prime)
        self._constant = lru_cache(1024)(lambda c: self._field.polynomial([c]))
        self._initial = [
            (self._field.polynomial([point[f"{n} a"], point[f"{n} b"]]), self._constant(1))
            for n in range(2 * max(_TRIALS)[0])
        ]

        def in_the_unknowns(c: Polynomial) -> list[tuple[int, list[int]]]:
            terms = point.terms(c, frozenset(unknowns)).items()
            return [(c, [unknowns.index(a) for a, e in own for _ in range(e)]) for own, c in terms]

        bit = {name: 1 << n for n, name in enumerate(system.at(*SQUARE))}
        self._top = {
            sum(bit[name] for name, _ in own): in_the_unknowns(c)
            for own, c in top.collected(system.variables).items()
        }
        """Each monomial has a binary digit for x, x1, x2 and x12, from the lowest."""
        self._bottom = list(map(in_the_unknowns, bottom.collected(system.variables).values()))
        # The image of each monomial under the reflections that take each corner to 12.
        self._reflections = [
            [sum(1 << (n ^ flip) for n in range(4) if own >> n & 1) for own in range(16)]
            for flip in range(4)
        ]

    def __call__(self, values: Sequence[Fraction]) -> str | None:
        prime = self._prime
        given = [own.numerator * pow(own.denominator, -1, prime) for own in values]

        def value(terms: list[tuple[int, list[int]]]) -> int:
            return sum([prod([given[n] for n in own], start=c) for c, own in terms]) % prime

        if not any(map(value, self._bottom)):
            return None
        numbers = {own: self._constant(c) for own, t in self._top.items() if (c := value(t))}
        for period, steps in _TRIALS:
            for image in self._reflections:
                degrees = self._degrees(
                    {image[own]: c for own, c in numbers.items()}, period, steps
                )
                with suppress(ZeroDivisionError):
                    if any(2 * degree > 5 * n * n for n, degree in degrees):
                        return EVIDENCE
        return None

    def _degrees(
        self, numbers: dict[int, Any], period: int, steps: int
    ) -> Iterator[tuple[int, int]]:
        """Of a(x, x1, x2) x12 + b(x, x1, x2) = 0, with their steps."""
        field, zero = self._field, self._constant(0)
        # By the powers of x12 and x: the terms, each with its monomial in x1 and x2.
        rows: list[list[tuple[Any, int]]] = [[], [], [], []]
        for own, c in numbers.items():
            rows[own >> 2 & 2 | own & 1].append((c, own >> 1 & 3))

        def solved(x: Sequence[Any], x1: Sequence[Any], x2: Sequence[Any]) -> tuple[Any, Any]:
            products = x1[1] * x2[1], x1[0] * x2[1], x1[1] * x2[0], x1[0] * x2[0]
            b0, b1, a0, a1 = [
                reduce(add, [c * products[n] for c, n in row]) if row else zero for row in rows
            ]
            return -(b0 * x[1] + b1 * x[0]), a0 * x[1] + a1 * x[0]

        low, high = self._initial[:period], self._initial[period : 2 * period]
        for step in range(1, steps + 1):
            low, high = high, [solved(low[n - 1], high[n], high[n - 1]) for n in range(period)]
            if any(field.degree(bottom) < 0 for _, bottom in high):
                raise ZeroDivisionError
            if step >= _FIRST_STEP:
                high = [lowest_terms(field, *own) for own in high]
                yield step, max(map(field.degree, high[0]))
