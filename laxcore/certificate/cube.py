"""The verdict on the cube, checked on a cube of its own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from laxcore.algebra.modular import Span
from laxcore.algebra.points import at_generic_points
from laxcore.base.notes import Note, data_of
from laxcore.certificate.arithmetic import RecheckPoint
from laxcore.certificate.points import WitnessPoint, fault, random_point, shows, solves
from laxcore.lattice.cube import Placed, Side
from laxcore.lattice.records import Cube, Face, in_order
from laxcore.lattice.sites import C0, C1, C2, C3, C12, C123, SQUARE
from laxcore.lattice.system import System
from laxcore.lattice.unexpanded import formulas

_DIRECTIONS = {"ordered": ("12", "13", "23"), "cyclic": ("12", "31", "23")}


@cache
def six_faces(orientation: str) -> tuple[Side, ...]:
    xy, xz, yz = _DIRECTIONS[orientation]
    names = ("front", "bottom", "left", "right", "top", "back")
    places = zip(names, (C0, C0, C0, C1, C2, C3), (xy, xz, yz, yz, xz, xy), strict=True)
    return tuple(Side(name, base, *directions) for name, base, directions in places)


def _laid(front: Face, cube: Cube, orientation: str) -> Sequence[Placed[Face]]:
    lattice, faces = front.system.lattice, [front, *(cube.faces[1:] or [front] * 5)]
    return in_order(
        [
            Placed(side, face, side.corners(lattice) if front.system.faces else side.names(lattice))
            for side, face in zip(six_faces(orientation), faces, strict=True)
        ]
    )


def closing_orientation(face: Face, cube: Cube) -> str:
    """The orientation in which a cube that is called consistent closes at a random point."""
    claimed = [cube.orientation] if cube.orientation in _DIRECTIONS else list(_DIRECTIONS)
    for orientation in claimed:

        def closes(seed: int, six: Sequence[Placed[Face]] = _laid(face, cube, orientation)) -> bool:
            point = random_point(face, seed)
            if cube.error_bound is not None:
                return _clash(six, point) is None
            point.put(formulas(cube.solution))
            if face.system.edges:  # Of twelve edges, three are free.
                free = len(cube.solution) == 9 * len(face.system.edges)
            else:
                free = _leaves_the_data_free(face, cube, six[1], point)
            return free and all(_solves(placed, point) for placed in six)

        if next(at_generic_points(closes)):
            return orientation
    raise fault(Note("recheck_of_the_cube"))


def _solves(placed: Placed[Face], point: RecheckPoint) -> bool:
    _, face, names = placed
    for factor in face.nonzero:
        point.require_nonzero(point.value(factor, names))
    return solves(face.system, point, names) and not any(point.value(e, names) for e in face.hidden)


def _leaves_the_data_free(
    face: Face, cube: Cube, bottom: Placed[Face], point: RecheckPoint
) -> bool:
    """The front face, and what the bottom one says of corner 3, are all that may be assumed."""
    system = face.system
    if not cube.solution.keys() <= system.variables:
        return False
    corners = [system.lattice.site_of(name) for name in cube.solution]
    below_12 = [
        system.lattice.site_of(name)
        for name in bottom.face.solution
        if system.lattice.site_of(name) != C12
    ]
    # Of the bottom face's conditions on corners 0, 1 and 3, those on edge 1 are the front's.
    of_corner_3 = below_12.count(C2)
    if bottom.side.first == "3" and below_12:
        front = random_point(face, point.prime)
        front.put(bottom.face.solution)
        slopes = (
            front.gradient(value, system.at(C1))
            for name, value in bottom.face.solution.items()
            if system.lattice.site_of(name) == C2
        )
        of_corner_3 = below_12.count(C1) + len(Span(front, slopes))
    on_square = sum(corner in SQUARE for corner in corners)
    return on_square == len(face.solution) and corners.count(C3) <= of_corner_3


class _Clash(NamedTuple):
    number: int
    """Of the face, in the order walked."""
    values: tuple[int, int]
    again: bool
    """Whether an earlier face gave the first value."""


def _conditions(placed: Placed[Face], point: RecheckPoint) -> Iterator[tuple[str, int]]:
    _, face, names = placed
    for factor in face.nonzero:
        point.require_nonzero(point.value(factor, names))
    for name, value in face.solution.items():
        yield names[name], point.value(value, names)


def _clash(six: Sequence[Placed[Face]], point: RecheckPoint) -> _Clash | None:
    """Fill in what `point` leaves open, up to the first face that contradicts it."""
    solved = set()
    for number, placed in enumerate(six):
        for name, value in _conditions(placed, point):
            if point.setdefault(name, value) != value:
                return _Clash(number, (point[name], value), name in solved)
            solved.add(name)
    return None


def refutes(face: Face, cube: Cube) -> bool:
    """Whether the witness solves the first faces, and the next one gives the other value."""
    if cube.orientation not in _DIRECTIONS or not cube.witness or len(cube.witness.values) != 2:
        return False
    system, six, stated = face.system, _laid(face, cube, cube.orientation), cube.witness.values
    explicit = system.edges or all(own.face.solution.keys() == set(system.at(C12)) for own in six)

    def claim(point: WitnessPoint) -> bool:
        values = [point.value(value) for _, value in stated]
        if (name := (data_of(stated[0][0], "route") or {}).get("name")) in system.at(C123):
            point.setdefault(str(name), values[0])  # It has two values, so the point lists neither.
        clash = _clash(six, point)
        return (
            clash is not None
            and clash.number > 0
            and (clash.again or not explicit)
            and sorted(clash.values) == sorted(values)
            and all(_solves(placed, point) for placed in six[: clash.number])
        )

    return shows(face, cube.witness, claim)


def refutes_one_equation(system: System, cube: Cube) -> bool:
    """The same from the equation alone, where no face was solved and the witness has no x₁₂₃."""
    if (
        system.faces
        or not system.is_autonomous
        or (len(system.equations), len(system.fields)) != (1, 1)
    ):
        return False
    if cube.consistent or cube.orientation not in _DIRECTIONS:
        return False
    (equation,), (far,) = system.equations, system.at(C12)
    five = [side.names(system.lattice) for side in six_faces(cube.orientation)[:5]]

    def claim(point: WitnessPoint) -> bool:
        *near, right, top = (point.function(equation, far, names) for names in five)
        for names, residue in zip(five, near, strict=False):
            if residue(value := point[names[far]]) or not residue(value + 1):
                return False
        value = point.quotient(at_zero := right(0), at_zero - right(1))
        return not right(value) and top(value) not in (0, top(value + 1))

    return shows(Face(system, {}, {}, ()), cube.witness, claim)
