"""Integrals grow exponentially with the period. Those that no one could print are refused early."""

from __future__ import annotations

from collections.abc import Sequence
from math import log10

from laxcore.plugin import Undecided

_MOST_TERMS = 500_000
"""In an invariant of the monodromy. That many print as some 15 MB, and need over 2 GB."""
_MOST_IN_AN_ENTRY = 4 * _MOST_TERMS
_WORTH_EXPANDING = 40_000
"""In an entry. Past that, formulas that stay nested are shorter and are found sooner."""
_MOST_NAMES, _MOST_STEPS = 3_000_000, 50
"""In such formulas, and in the product that they come from."""
_MOST_PRODUCTS = 10**9
_SETTLED = 10_000
"""With this many terms, the growth so far tells the growth to come."""


class TooLong(Undecided):
    pass


def _too_long(cause: str) -> TooLong:
    return TooLong(f"the integrals are too long to write down: {cause}; take a shorter period")


def require_short_entries(longest: Sequence[int], steps: int, eagerly: bool) -> None:
    """From the terms in the longest entry after each product so far, of `steps` matrices."""
    done = len(longest) + 1
    cause = f"after {done} of its {steps} steps an entry of the monodromy has {longest[-1]:,} terms"
    if longest[-1] > (_WORTH_EXPANDING if eagerly else _MOST_IN_AN_ENTRY):
        raise _too_long(cause)
    if longest[-1] > _SETTLED and len(longest) > 2:
        rate = (longest[-1] / max(longest[-3], 1)) ** 0.5
        digits = log10(longest[-1]) + (steps - done) * log10(rate)
        if rate > 1.5 and digits > log10(2 * _MOST_IN_AN_ENTRY):
            raise _too_long(f"{cause}, and at this rate it ends with some 10^{digits:.0f}")


def require_short_invariant(terms: int, times: int = 1) -> None:
    """`times` is the number of terms that it must still be multiplied by."""
    if terms > _MOST_TERMS:
        raise _too_long(f"an invariant of the monodromy has {terms:,} terms")
    if terms * times > _MOST_PRODUCTS:
        raise _too_long(f"an invariant of the monodromy needs {terms:,} times {times:,} terms")


def require_few_steps(steps: int) -> None:
    if steps > _MOST_STEPS:
        raise _too_long(f"the monodromy is a product of {steps} matrices")


def require_short_formulas(names: int) -> None:
    if names > _MOST_NAMES:
        raise _too_long(f"even as nested sums and products they hold {names:,} symbols")
