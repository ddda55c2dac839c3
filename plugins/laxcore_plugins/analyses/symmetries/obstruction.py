"""Orders at which there is no symmetry, whether rational or not, and the witness of that.

If the conditions of `Transport` have full rank at one point modulo a prime, then a minor of them is
not the zero function. So they have full rank on almost all solutions, and ∂G/∂x vanishes at that
end of the row. This covers any dependence of G on n and m, since each class of sites is tested.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from random import Random

from laxcore.plugin import Witness, expression
from laxcore_plugins.analyses.local import recheck
from laxcore_plugins.analyses.local.duals import evaluator_of
from laxcore_plugins.analyses.local.quad import HERE, on_row
from laxcore_plugins.analyses.local.solutions import Numbers, Sampler, Solution
from laxcore_plugins.analyses.local.transport import Transport, Window
from laxcore_plugins.analyses.symmetries.search import ends

_ATTEMPTS, _SPARE_ROWS = 4, 1


class _Small(Numbers):
    """Numbers that a reader can retype."""

    attempt = 0

    def free_value(self, name: str) -> int:
        return Random(f"{self.attempt}: {name}").randrange(2, 1000)


def is_obstructed(sampler: Sampler, direction: int, order: int) -> bool:
    """At a random point. It is `witness` that proves it."""
    transports = (own for h in sampler.quad.homes for own in ends(sampler, direction, order, h))
    with suppress(ZeroDivisionError):
        return all(own.jet().is_empty for own in transports)
    return False


def witness(sampler: Sampler, orders: Sequence[tuple[int, int]]) -> Witness:
    """One solution that rules out each order in its direction. Raises Undecided if none does."""
    for attempt in range(_ATTEMPTS):
        (numbers := _Small(sampler, sampler.field(attempt))).attempt = attempt
        solution = Solution(numbers, [HERE], named=True)
        with suppress(ZeroDivisionError):
            if all(_confirms(solution, *own) for own in orders):
                return _listed(numbers)
    raise recheck.fault("an order that was to be ruled out")


def _listed(numbers: Numbers) -> Witness:
    """The coefficients, then the values on each axis."""
    quad = numbers.sampler.quad
    places = sorted(quad.places(numbers), key=lambda own: (abs(own[1]), abs(own[0])))
    names = [*sorted(name for name in numbers if not quad.place_of(name)), *quad.at(places)]
    point = {name: expression.number(numbers[name]) for name in names}
    return Witness(point, (("the prime", expression.number(numbers.prime)),))


def _confirms(solution: Solution, direction: int, order: int) -> bool:
    """If g vanishes on one row it does on the next, so only the class along the row matters."""
    numbers, quad = solution.numbers, solution.numbers.sampler.quad
    corner = quad.rule.corner
    for offset in range(1 + (quad.home(on_row(direction, 1)) != HERE)):
        centre = (order + offset) * (1 if corner[direction - 1] else -1)
        columns = range(centre - order, centre + order + 1)
        for window in (Window(direction, columns), Window(direction, columns[::-1])):
            transport = Transport.of_symmetry(numbers.sampler, window)
            rows = window.rows(corner, transport.depth + _SPARE_ROWS)
            at = evaluator_of(solution, HERE)
            if not (transport.jet(solution).is_empty and recheck.leaves_no_derivative(at, rows)):
                return False
    return True
