"""The ways to fill the cubes over a lattice with equations. It is consistent if one way closes.

Copies of one system lie on a cube in two orientations. A sign must also be continued into the
third direction, as (−1)ⁿ⁺ᵐ is by (−1)ⁿ⁺ᵐ⁺ˡ for the rhombic equations. Given faces lie as given.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial, reduce
from itertools import product

from laxcore.lattice.cube import ORIENTATIONS, SixFaces
from laxcore.lattice.records import Face
from laxcore.lattice.signs import Classes
from laxcore.lattice.sites import C0, C1, C2, CHECKERBOARD, SQUARE, Site
from laxcore.lattice.system import System

Way = Callable[[Site], SixFaces[Face]]
"""The cube over each corner of the square."""


def ways(
    system: System, fronts: Mapping[Site, Face], solve: Callable[[System, Sequence[str]], Face]
) -> Iterator[Way]:
    """`fronts` has the solved square of each class. `solve` is for the other faces, if given."""
    classes, lattice = system.classes, system.lattice
    # A step in direction 3 acts on the signs as one of these steps in the plane does.
    steps = classes.sites[:: -1 if classes.signs == (CHECKERBOARD,) else 1]
    front = {site: fronts[classes.first(site)] for site in SQUARE}
    if system.faces:
        from laxcore.method.cube.given_faces import GivenFaces

        given = GivenFaces(system, lambda own: solve(own, fronts[C0].eliminated("1")))

        def as_given(step: Site, site: Site) -> SixFaces[Face]:
            return SixFaces(lattice, "ordered", [front[site], *given.at(site, step)], copies=False)

        yield from (cache(partial(as_given, step)) for step in steps)
        return
    usual, both = [(C0, step, C0, step, step) for step in steps], orientations(fronts[C0])
    for choice in dict.fromkeys([*usual, *product(steps, repeat=5)]):
        yield from (cache(partial(_copies, front, orientation, choice)) for orientation in both)


def orientations(face: Face) -> list[str]:
    """The Yang-Baxter relation is about one only, and so is any map from x and y₁."""
    system = face.system
    if system.edges and (system.at(C0, C1)[0] in face.solution) != (
        system.at(C0, C2)[0] in face.solution
    ):
        return ["ordered"]
    return list(ORIENTATIONS)


def _copies(
    front: Mapping[Site, Face], orientation: str, choice: Sequence[Site], site: Site
) -> SixFaces[Face]:
    """Each plane of faces is the lattice itself, moved by a step from the plane before it."""
    of_bottom, to_top, of_left, to_right, to_back = choice
    bottom = of_bottom, *[C1 if orientation == "ordered" else C2] * site.n, *[to_top] * site.m
    left = of_left, *[C1] * site.m, *[to_right] * site.n
    places = (site,), bottom, left, (*left, to_right), (*bottom, to_top), (site, to_back)
    totals = (reduce(Site.plus, steps) for steps in places)
    faces = [front[Site(total.n % 2, total.m % 2)] for total in totals]
    return SixFaces(faces[0].system.lattice, orientation, faces)


def classes_of(way: Way) -> Classes:
    """Those of the system, unless the side faces tell more apart."""
    known = way(C0).front.system.classes
    if not known.signs:
        return known
    return Classes.parting(lambda site: [id(placed.face) for placed in way(site)], known)
