"""A cube with equations of its own on the faces. Those that are not given follow from the rest."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain

from laxcore.base.errors import InputError, Undecided
from laxcore.lattice import square
from laxcore.lattice.cube import SIDES, Side
from laxcore.lattice.records import Face
from laxcore.lattice.signs import TURNED_SIGNS
from laxcore.lattice.sites import C1, C2, C3, CUBE, Site
from laxcore.lattice.square import Ends
from laxcore.lattice.system import Line, System

_Faces = dict[str, list[Line]]


def _renamed(lines: list[Line], names: dict[str, str]) -> list[Line]:
    return [Line(expr.renamed(names), place) for expr, place in lines]


def six_equations(system: System, into_third: Site) -> tuple[_Faces, bool]:
    """In the corners of the cube, and whether the far faces are the shifts of the near ones."""
    lattice, faces = system.lattice, system.face_lines()
    front = faces["front"] = system.lines()[0]
    turn = {
        **lattice.turn,
        **lattice.moving({c: Site(c.m, c.n, c.l) for c in CUBE}),
        **TURNED_SIGNS,
    }
    if "bottom" not in faces and "left" not in faces:
        if system.classes.signs:
            raise InputError("with signs, [faces] needs the bottom or the left face", system.origin)
        faces |= {
            side: _renamed(front, dict(SIDES[side].names(lattice))) for side in ("bottom", "left")
        }
    for side, other in (("left", "bottom"), ("bottom", "left")):
        if side not in faces:
            faces[side] = _renamed(faces[other], turn)
    shifts = {
        "right": square.shifted(system, faces["left"], C1),
        "top": square.shifted(system, faces["bottom"], C2),
        "back": square.shifted(system, front, C3, into_third),
    }
    faces = shifts | faces
    alike = all([e for e, _ in faces[side]] == [e for e, _ in own] for side, own in shifts.items())
    return faces, alike


def _opposite_edges(side: Side) -> Iterator[tuple[Ends, Ends]]:
    for along, across in ((side.first, side.second), (side.second, side.first)):
        near, far = (
            (start, start.shifted(along)) for start in (side.base, side.base.shifted(across))
        )
        yield from ((near, far), (far, near))


def _with_their_edges(system: System, faces: _Faces, into_third: Site) -> _Faces:
    """An edge has the equations that either of its faces gives; failing those, the opposite's.

    The layer above may differ from the lattice, so a copy from below is the last resort.
    """
    known = [
        line for lines in (faces | {"front": square.front(system)[0]}).values() for line in lines
    ]
    edges = {name: list(_opposite_edges(SIDES[name])) for name in faces}
    for vertical in (False, True):
        known += [
            copy
            for own, other in chain(*edges.values())
            if (step := own[0].minus(other[0])).l == vertical
            and not square.on_edge(system, known, own)
            for copy in square.shifted(
                system, square.on_edge(system, known, other), step, into_third if vertical else step
            )
        ]
    return {
        name: lines
        + [line for own, _ in edges[name] for line in square.on_edge(system, known, own)]
        for name, lines in faces.items()
    }


class GivenFaces:
    def __init__(self, system: System, solve: Callable[[System], Face]) -> None:
        self._system, self._solve = system, solve
        self._solved: dict[System, Face] = {}

    def at(self, site: Site, into_third: Site) -> list[Face]:
        """All but the front, each solved in the corners of the front face."""
        system = self._system
        faces, alike = six_equations(system, into_third)
        faces, complete = (
            _with_their_edges(system, faces, into_third),
            not alike or square.front(system)[1],
        )
        return [
            self._face(side, faces[side.name], site, complete) for side in list(SIDES.values())[1:]
        ]

    def _face(self, side: Side, lines: list[Line], site: Site, complete: bool) -> Face:
        corners = side.corners(self._system.lattice)
        to_front = {there: here for here, there in corners.items()}
        own = square.one_face(self._system, _renamed(lines, to_front), site, complete)
        if own not in self._solved:
            try:
                self._solved[own] = self._solve(own)
            except Undecided as obstacle:
                raise side.blamed(obstacle) from None
        return self._solved[own]
