"""Orders at which there is no symmetry, whether rational or not, and the witness of that.

If the conditions of `Transport` have full rank at one point modulo a prime, then a minor of them is
not the zero function. So they have full rank on almost all solutions, and ∂G/∂x vanishes at that
end of the row. This covers any dependence of G on n and m, since each class of sites is tested.
"""

from __future__ import annotations

from contextlib import suppress
from functools import cache
from random import Random

from laxcore.plugin import Witness, expression
from laxcore_plugins.analyses.local import recheck
from laxcore_plugins.analyses.local.duals import evaluator_of
from laxcore_plugins.analyses.local.quad import HERE, Place, on_row
from laxcore_plugins.analyses.local.solutions import Numbers, Sampler, Solution
from laxcore_plugins.analyses.local.transport import Transport, Window
from laxcore_plugins.analyses.symmetries.report import RuledOut
from laxcore_plugins.analyses.symmetries.search import ends

_ATTEMPTS, _SPARE_ROWS = 4, 1


class _Small(Numbers):
    """Numbers that a reader can retype."""

    attempt = 0

    def free_value(self, name: str) -> int:
        return Random(f"{self.attempt}: {name}").randrange(2, 1000)


def seems_ruled_out(sampler: Sampler, direction: int, order: int) -> bool:
    """At a random point, since small numbers may be special."""
    transports = (own for h in sampler.quad.homes for own in ends(sampler, direction, order, h))
    with suppress(ZeroDivisionError):
        return all(own.jet().is_empty for own in transports)
    return False


class Obstructions:
    """The orders that are ruled out so far. One solution is the witness of them all."""

    def __init__(self, sampler: Sampler) -> None:
        self._sampler, self._attempt = sampler, 0
        self._solution, self._sites = cache(self._new_solution), cache(self._confirming)
        self.orders: list[RuledOut] = []

    def add(self, new: RuledOut) -> bool:
        """Whether it is ruled out. Raises Undecided if it seems to be, but that is not proved."""
        for attempt in range(self._attempt, _ATTEMPTS):
            if all(self._sites(attempt, own) for own in (new, *self.orders)):
                self._sampler.quad.system.require_exact_numbers()
                self._attempt, self.orders = attempt, [*self.orders, new]
                return True
            if not seems_ruled_out(self._sampler, *new):
                return False
        raise recheck.fault("that")

    def witness(self) -> Witness | None:
        """The coefficients, then the values on each axis."""
        if not self.orders:
            return None
        numbers, quad = self._solution(self._attempt).numbers, self._sampler.quad
        sites = [site for own in self.orders for site in self._sites(self._attempt, own)]
        ends = [max(abs(own[axis]) for own in sites) for axis in (0, 1)]
        places = [
            (n, m) for n, m in quad.places_in(numbers) if abs(n) <= ends[0] and abs(m) <= ends[1]
        ]
        places.sort(key=lambda own: (abs(own[1]), abs(own[0])))
        names = [*sorted(name for name in numbers if not quad.place_of(name)), *quad.at(places)]
        point = {name: expression.number(numbers[name]) for name in names}
        return Witness(point, (("the prime", expression.number(numbers.prime)),))

    def _new_solution(self, attempt: int) -> Solution:
        (numbers := _Small(self._sampler, self._sampler.field(attempt))).attempt = attempt
        return Solution(numbers, [HERE], named=True)

    def _confirming(self, attempt: int, claim: RuledOut) -> list[Place]:
        """The sites that prove it at both ends of the row; none if they do not.

        If g vanishes on one row it does on the next, so only the class along the row matters.
        """
        quad, (direction, order), sites = self._sampler.quad, claim, list[Place]()
        for offset in range(1 + (quad.home(on_row(direction, 1)) != HERE)):
            centre = (order + offset) * (1 if quad.rule.corner[direction - 1] else -1)
            columns = range(centre - order, centre + order + 1)
            for own in (columns, columns[::-1]):
                if not (rows := self._rows(self._solution(attempt), Window(direction, own))):
                    return []
                sites += rows[-1]
        return sites

    def _rows(self, solution: Solution, window: Window) -> list[list[Place]]:
        """Enough for both tests of one end. Mostly one more than the columns will do."""
        transport = Transport.of_symmetry(self._sampler, window)
        with suppress(ZeroDivisionError):
            for is_first in (True, False):
                depth = len(window.columns) + 1 if is_first else transport.depth
                rows = window.rows(self._sampler.quad.rule.corner, depth + _SPARE_ROWS)
                if transport.jet(solution, depth).is_empty and recheck.leaves_no_derivative(
                    evaluator_of(solution, HERE), rows
                ):
                    return rows
        return []
