"""Is the system consistent around the cube? A no needs a failure in every way of filling it.

Numbers come first, since one point at which two routes differ rules a way out. The cubes of a way
that survives are put to the provers.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.records import Cube, located
from laxcore.lattice.signs import Classes
from laxcore.lattice.sites import C0, Site
from laxcore.method.cube.numeric import Clashes
from laxcore.method.cube.problem import CubeProblem
from laxcore.method.cube.ways import Way, classes_of

_MOST_PROOFS = 64
"""Of ways that numbers alone do not refute."""


class Cubes(NamedTuple):
    """A cube over each class of square. Of a no, only one that fails."""

    classes: Classes
    over: dict[Site, Cube]

    @property
    def verdict(self) -> Cube:
        """The first of them, with what holds for all."""
        (site, first), *others = self.over.items()
        if not others:
            return located(first, site, self.classes)
        tetrahedra = {cube.tetrahedron for cube in self.over.values()}
        bounds = [cube.error_bound for cube in self.over.values() if cube.error_bound is not None]
        return replace(
            first,
            tetrahedron=False if False in tetrahedra else None if None in tetrahedra else True,
            error_bound=sum(bounds) if bounds else None,
        )


def check_ways(tried: Iterable[Way], decide: Callable[[CubeProblem], Cube], quick: bool) -> Cubes:
    """The first way in which all cubes close; failing that, how the first way fails.

    >>> import laxcore
    >>> laxcore.check("perturbed-H1").stages.cube.reason
    'the right and top faces give different values of x123'
    """
    numbers, proofs = Clashes(), 0
    first: tuple[Classes, Site, Cube | CubeProblem] | None = None
    obstacles: list[Undecided] = []
    for way in tried:
        try:
            if first and numbers.differs(way(C0)):
                continue
            classes = classes_of(way)
            if failing := next((s for s in classes.sites if numbers.differs(way(s))), None):
                first = first or (classes, failing, CubeProblem(way(failing), True, quick))
                continue
            if (proofs := proofs + 1) > _MOST_PROOFS:
                raise Undecided(Note("too_many_ways"))
            over = {}
            for site in classes.sites:
                (problem := CubeProblem(way(site), quick=quick)).require_determined()
                over[site] = decide(problem)
                if not over[site].consistent:
                    first = first or (classes, site, over[site])
                    break
            else:
                return Cubes(classes, over)
        except Undecided as obstacle:
            obstacles.append(obstacle)
    if obstacles or not first:
        raise obstacles[0]
    classes, site, cube = first
    return Cubes(classes, {site: cube if isinstance(cube, Cube) else decide(cube)})
