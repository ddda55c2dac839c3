"""One direction: iterate until a fit predicts further degrees, or a limit is reached."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from typing import NamedTuple

from laxcore.plugin import Undecided
from laxcore_entropy._evolution import Evolution
from laxcore_entropy._fit import fit, recurrence
from laxcore_entropy._iterates import Iterates
from laxcore_entropy._report import Direction

_FEWEST_TERMS, _PREDICTED = 8, 3
_FURTHER_TERMS, _HIGH_ENOUGH = 6, 1000
"""A cancellation may set in late, so a fit is not believed before one of these is reached."""
_POINTS = 8


class Limits(NamedTuple):
    steps: int = 60
    degree: int = 30_000
    early_degree: int = 500_000
    """That for the first eight terms."""


def measured(
    corner: str, evolution: Evolution, limits: Limits, watch: Callable[[Sequence[int]], None]
) -> Direction:
    degrees: list[int] = []
    limit = f"{limits.steps} steps (--max-steps)"
    # Each further field can put the first cancellation off by a step.
    fewest = _FEWEST_TERMS + len(evolution.system.fields) - 1
    try:
        for terms, degree in enumerate(islice(_agreed(evolution), limits.steps + 1), 1):
            degrees.append(degree)
            watch(degrees)
            most = limits.degree if terms >= _FEWEST_TERMS else limits.early_degree
            too_high = degree * degree > most * degrees[-2:][0]
            far = terms >= fewest + _FURTHER_TERMS or (terms >= fewest and degree >= _HIGH_ENOUGH)
            found, last = recurrence(degrees), too_high or terms > limits.steps
            # At a limit the fit need not be far out, but a few terms can be fitted by anything.
            enough = far or (last and (terms >= _FEWEST_TERMS or degree >= _HIGH_ENOUGH))
            believed = enough and found.predicted >= _PREDICTED
            if believed and (fitted := fit(degrees, found, evolution.algebra.backend)):
                return Direction(corner, tuple(degrees), fitted)
            if too_high:
                limit = f"degree {most:,} (--max-degree)"
                break
    except Undecided as obstacle:
        return Direction(corner, tuple(degrees), reason=str(obstacle))
    reason = f"no fit predicts further degrees within the limit of {limit}"
    reason += (
        f"; the last step multiplied the degree by {degrees[-1] / max(1, degrees[-2:][0]):.3f}"
    )
    return Direction(corner, tuple(degrees), reason=reason)


def _agreed(evolution: Evolution) -> Iterator[int]:
    """Each degree is the highest seen, and is seen at two points, modulo different primes."""
    # The seeds depend on the equations, so that no coefficient can be made to suit its prime.
    salt = ", ".join(map(str, evolution.system.equations))
    fresh = (Iterates(evolution, (salt, number)).degrees() for number in range(_POINTS))
    going: list[Iterator[int]] = []
    for step in count():
        waiting, going, highest = going, [], 0
        while len(going) < 2:
            if waiting:
                own = waiting.pop()
            elif (new := next(fresh, None)) is not None:
                own = islice(new, step, None)
            else:
                raise Undecided("the iteration divides by zero at the points that were tried")
            try:
                degree = next(own)
            except ZeroDivisionError:
                continue
            if degree >= highest:
                going, highest = [*going, own] if degree == highest else [own], degree
        yield highest
