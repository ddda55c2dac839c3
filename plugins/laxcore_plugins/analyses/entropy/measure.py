"""One direction: iterate until a fit has predicted large degrees, or a limit is reached."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from typing import NamedTuple

from laxcore.plugin import Backend, System, Undecided
from laxcore_plugins.analyses.entropy.fit import Fit, fit, recurrence
from laxcore_plugins.analyses.entropy.line import OnALine
from laxcore_plugins.analyses.entropy.report import Direction

_FEWEST_TERMS, _PREDICTED = 8, 3
_LARGE = {"exponential": 2000, "polynomial": 150, "quadratic": 150, "linear": 50, "bounded": 0}
"""The degree that a fit must have predicted. Small ones are fitted by several growths at once."""
_BOUNDED_TERMS = 50
_TERMS_IN_SPACE = 24
"""In three dimensions the work grows with the cube of the steps, so these must do."""
_STEADY, _STEADY_DEGREE = 0.9, 4000
_MORE = 6
"""Points, if the first two do not agree."""


class Limits(NamedTuple):
    steps: int = 400
    degree: int = 30_000
    early_degree: int = 500_000
    """That for the first eight terms."""


class Iteration(NamedTuple):
    """One direction of a system."""

    system: System
    backend: Backend
    start: Callable[[object], OnALine]
    """The iterates at the random point of a seed."""
    depth: int = 2
    """The levels that hold initial values."""
    cheaply: Callable[[object], OnALine] | None = None
    """Like `start`, on a special line. It can only confirm a degree."""
    rule: object = None
    """If two directions have the same, they have the same degrees."""


def measured(
    direction: Direction,
    iteration: Iteration,
    limits: Limits,
    watch: Callable[[Sequence[int]], None],
) -> Direction:
    degrees: list[int] = []
    limit, found, fitted = f"{limits.steps} steps (--max-steps)", recurrence([]), None
    # Each further level or coupled field can put the first cancellation off by a step.
    fewest = _FEWEST_TERMS + _coupled(iteration.system) - 1 + 2 * max(iteration.depth - 2, 0)
    try:
        for terms, degree in enumerate(islice(_agreed(iteration), limits.steps + 1), 1):
            if found.predicted >= 0 and found.following(degrees) == degree:
                found = found._replace(predicted=found.predicted + 1)
            else:
                found, fitted = recurrence([*degrees, degree]), None
            degrees.append(degree)
            watch(degrees)
            most = limits.degree if terms >= _FEWEST_TERMS else limits.early_degree
            too_high = degree * degree > most * degrees[-2:][0]
            if found.predicted >= _PREDICTED and (terms >= fewest or too_high):
                fitted = fitted or fit(degrees, found, iteration.backend)
                fitted = fitted and fitted._replace(predicted=found.predicted)
                if fitted and is_believed(fitted, degrees, iteration.system.dimension):
                    return direction._replace(degrees=tuple(degrees), fit=fitted)
            may_be_steady = iteration.system.dimension and (found.predicted <= 0 or too_high)
            if (
                may_be_steady
                and (terms >= fewest or too_high)
                and (factor := steady_factor(degrees))
            ):
                return direction._replace(degrees=tuple(degrees), factor=factor)
            if too_high:
                limit = f"degree {most:,} (--max-degree)"
                break
    except Undecided as obstacle:
        return direction._replace(degrees=tuple(degrees), reason=str(obstacle))
    what = "large enough" if fitted else "further"
    reason = f"no fit predicts {what} degrees within the limit of {limit}"
    reason += (
        f"; the last step multiplied the degree by {degrees[-1] / max(1, degrees[-2:][0]):.3f}"
    )
    return direction._replace(degrees=tuple(degrees), reason=reason)


def _coupled(system: System) -> int:
    """The most fields that the equations tie together."""
    groups = [set(own) for own in system.edges] + [{f} for f in system.fields]
    for equation in system.equations:
        held = {own.field for own in map(system.variable_of, equation.symbols) if own}
        held = held.union(*(own for own in groups if own & held))
        groups = [held, *(own for own in groups if not own & held)]
    return max(map(len, groups))


def is_believed(fitted: Fit, degrees: Sequence[int], dimension: int) -> bool:
    """Slow growth takes long to reach a large degree, so it must predict many terms instead."""
    if degrees[-1] >= _LARGE["exponential"]:
        return True
    if dimension == 3 and 3 * fitted.predicted >= len(degrees) >= _TERMS_IN_SPACE:
        return True
    is_long = 3 * fitted.predicted >= len(degrees) >= _BOUNDED_TERMS * (fitted.growth == "bounded")
    return is_long and degrees[-1] >= _LARGE[fitted.growth]


def steady_factor(degrees: Sequence[int]) -> float | None:
    """By how much a step multiplies large degrees, if that does not fall off as a power's does.

    The logarithm of nᵏ gains only 58% as much in the last third of the steps as in the second.
    """
    third = (len(degrees) - 1) // 3
    if third < 2 or degrees[-1] < _STEADY_DEGREE or not all(degrees):
        return None
    first, second, last = (math.log(degrees[-1 - n * third]) for n in (2, 1, 0))
    return math.exp((last - second) / third) if last - second > _STEADY * (second - first) else None


def _agreed(iteration: Iteration) -> Iterator[int]:
    """Each degree is the highest seen, and is seen at two points, modulo different primes."""
    # The seeds depend on the equations, so that no coefficient can be made to suit its prime.
    salt = ", ".join(map(str, iteration.system.equations))
    starts = [iteration.start, iteration.cheaply or iteration.start, *[iteration.start] * _MORE]
    fresh = (start((salt, number)).degrees() for number, start in enumerate(starts))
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
