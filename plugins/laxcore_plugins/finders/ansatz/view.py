"""The square in a mirror. A family of pairs prefers some directions, and an equation does not."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

from laxcore.plugin import Mirror, Quotient, Site, System

ACROSS = {"1": "2", "2": "1"}


class View(NamedTuple):
    reversed: str = ""
    """The directions that run backwards."""

    def names(self, system: System) -> Mapping[str, str]:
        """From the system to its image, and so back again."""
        return Mirror(system, Site.of(self.reversed)).names

    def solution(self, system: System, solution: Mapping[str, Quotient]) -> dict[str, Quotient]:
        return Mirror(system, Site.of(self.reversed)).pull_solution(solution)


VIEWS = tuple(View("".join(own)) for own in product(("", "1"), ("", "2")))
