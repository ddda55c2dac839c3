"""The square in a mirror. A family of pairs prefers some directions, and an equation does not."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

from laxcore.plugin import Quotient, Site, System

CORNERS = ("", "1", "2", "12")
ACROSS = {"1": "2", "2": "1"}


class View(NamedTuple):
    reversed: str = ""
    """The directions that run backwards."""

    def names(self, system: System) -> Mapping[str, str]:
        """From the system to its image, and so back again."""
        n, m = ("1" in self.reversed, "2" in self.reversed)
        sites = map(Site.of, CORNERS)
        return system.lattice.moving({site: Site(site.n ^ n, site.m ^ m) for site in sites})

    def solution(self, system: System, solution: dict[str, Quotient]) -> dict[str, Quotient]:
        names = self.names(system)
        return {names.get(name, name): value.renamed(names) for name, value in solution.items()}


VIEWS = tuple(View("".join(own)) for own in product(("", "1"), ("", "2")))
