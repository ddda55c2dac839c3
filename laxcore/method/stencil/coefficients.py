"""Functions on the solutions that are kept as the sums and products that made them.

One that is not zero at a random solution is not zero, and is never multiplied out. Only those that
seem to vanish are, and each of them is then proved to. So a pair that fails costs little algebra.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from operator import add, mul, sub
from typing import Any, NamedTuple

from laxcore.algebra.domains import Domain
from laxcore.algebra.expression import Expr
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import salt
from laxcore.algebra.polynomial import Polynomial, Quotient
from laxcore.algebra.rational import Rational
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.ring import DifferenceRing, with_signs_at
from laxcore.lattice.sites import C0, Site
from laxcore.lattice.sweep import Solution, Sweep, TooLow
from laxcore.lattice.system import System
from laxcore.lattice.walk import in_turn
from laxcore.method.ask import proves
from laxcore.runtime.context import Context

Leaf = Quotient | Expr
_OPERATIONS = {"+": add, "-": sub, "*": mul}
_LOWER = 4
"""The levels by which the solution is extended when it does not reach a site."""


class _Node:
    """Compared by identity."""

    def __init__(self, operation: str | Leaf, parts: Sequence[Lazy] = ()) -> None:
        self.operation, self.parts = operation, parts


class Lazy(NamedTuple):
    node: _Node
    step: Site = C0

    @staticmethod
    def of(value: Leaf) -> Lazy:
        return Lazy(_Node(value))

    def shift(self, step: Site) -> Lazy:
        return Lazy(self.node, self.step.plus(step))

    def join(self, operation: str, other: Lazy) -> Lazy:
        """With one of + − * /."""
        return Lazy(_Node(operation, (self, other)))

    @property
    def parts(self) -> list[Lazy]:
        return [own.shift(self.step) for own in self.node.parts]

    def value(
        self, domain: Domain, leaf: Callable[[Leaf, Site], Any], known: dict[Lazy, Any]
    ) -> Any:
        for own in in_turn([self], lambda one: one.parts, known):
            if not isinstance(operation := own.node.operation, str):
                known[own] = leaf(operation, own.step)
            else:
                work = _OPERATIONS.get(operation, domain.divide)
                known[own] = domain.normal(work(*(known[part] for part in own.parts)))
        return known[self]


class SolutionField:
    """Decides which of them vanish. With signs, each is looked at on every class of site."""

    def __init__(self, context: Context, system: System, ring: DifferenceRing) -> None:
        self._vanishes = partial(proves, context, "vanishes")
        sweep = next(Sweep.every(system, ring))
        self.sweep, self.ring, self.classes = sweep, sweep.ring, sweep.system.classes.sites
        seed = salt(*(rule.value for rule in sweep.rules.values())), str(sweep.system.lax)
        self.point = ModularPoint(self.ring.algebra.roots, seed)
        self.solution = Solution(sweep, self.point, -_LOWER)
        self._numbers: dict[Lazy, int] = {}

    def zeros(self, a: Lazy) -> list[bool]:
        """On each class: whether it seems to be zero. False is certain."""
        while True:
            try:
                domain, leaf = self.point.domain, self.solution.value
                return [
                    not a.shift(site).value(domain, leaf, self._numbers) for site in self.classes
                ]
            except TooLow:
                self.solution = Solution(self.sweep, self.point, self.solution.floor - _LOWER)
                self._numbers = {}

    def are_constant(self, functions: Sequence[Lazy]) -> bool:
        """Whether they seem to be the same on all solutions. False is certain."""
        for own in functions:
            self.zeros(own)
        other = self.point.varied(
            [name for name in self.point if self.ring.variable(name)], "other"
        )
        solution, known = Solution(self.sweep, other, self.solution.floor), dict[Lazy, int]()
        here = (own.value(other.domain, self.solution.value, self._numbers) for own in functions)
        return list(here) == [own.value(other.domain, solution.value, known) for own in functions]

    def conditions(self, zeros: Sequence[Lazy]) -> list[tuple[Rational, Site]]:
        """Proves that all of them vanish. It gives those that do so on the solutions only.

        Each is multiplied out without the use of the equations, and on each class by itself.
        """
        found = []
        for origin in self.classes:
            known, leaf = dict[Lazy, Rational](), partial(self._leaf, origin)
            for formula in filter(None, (own.value(self.ring, leaf, known) for own in zeros)):
                there = {"origin": origin, "seems_zero": partial(self._seems_zero, origin)}
                if not self._vanishes(formula=formula, sweep=self.sweep, **there):
                    raise Undecided(Note("zero_is_not_proved"))
                found.append((formula.numerator, origin))
        return found

    def _seems_zero(self, origin: Site, polynomial: Polynomial) -> bool:
        return self.zeros(Lazy.of(Quotient(polynomial)))[self.classes.index(origin)]

    def _leaf(self, origin: Site, value: Leaf, step: Site) -> Rational:
        return with_signs_at(origin.plus(step), self.ring(value)).shift(step)
