"""The verdict on two pairs: a gauge at a random point, or the monodromies at a witness."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

from laxcore.algebra.points import at_generic_points
from laxcore.algebra.polynomial import Rows
from laxcore.base.notes import Note
from laxcore.certificate.arithmetic import Numbers, RecheckPoint
from laxcore.certificate.points import WitnessPoint, fault, random_point, shows
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.records import Cores, Face, Scaling
from laxcore.lattice.sites import C0, PLANE, STEP, Direction, Site
from laxcore.printing.matrix import Matrix

_Pair = Mapping[str, Rows]


def recheck_gauge(face: Face, G: Matrix, a: _Pair, b: _Pair) -> None:
    """G is regular, and B G is a multiple of (shifted G) A in both directions."""

    def holds(seed: int) -> bool:
        point = random_point(face, seed)
        point.put(face.edges)
        here = point.matrix(G.core, {})
        for direction in PLANE:
            there = point.matrix(G.core, face.system.shift(direction))
            sides = (
                point.product(point.matrix(b[direction], {}), here),
                point.product(there, point.matrix(a[direction], {})),
            )
            if not point.proportional(*map(_flat, sides)):
                return False
        return point.is_regular(here)

    if not next(at_generic_points(holds)):
        raise fault(Note("recheck_of_the_gauge"))


def recheck_difference(
    face: Face, witness: Witness, path: Sequence[tuple[Direction, Site, Site]], a: _Pair, b: _Pair
) -> None:
    """Along the closed `path` of directions, starts and ends, some tr(Tʲ)/(tr T)ʲ differs."""
    system = face.system
    edges = [(d, system.lattice.moving({C0: start, STEP[d]: end})) for d, start, end in path]

    def traces(point: RecheckPoint, pair: _Pair) -> list[int]:
        power, found = [{i: 1} for i in range(len(pair["1"]))], []
        steps = [point.matrix(pair[direction], names) for direction, names in edges]
        for _ in pair["1"]:
            for step in steps:
                power = point.product(step, power)
            found.append(sum(row[i] for i, row in enumerate(power)) % point.prime)
        return found

    def differ(point: WitnessPoint) -> bool:
        on_edges = all(
            point[names[name]] == point.value(value, names)
            for direction, names in edges
            for name, value in face.edges.items()
            if system.lattice.sites_in(value.symbols | {name}) <= {C0, STEP[direction]}
        )
        s, t = traces(point, a), traces(point, b)
        stated = [point.value(value) for _, value in witness.values]
        return on_edges and any(
            stated == [s[0], s[j], t[0], t[j]]
            and (s[j] * t[0] ** (j + 1) - t[j] * s[0] ** (j + 1)) % point.prime
            for j in range(len(s))
        )

    if not shows(face, witness, differ):
        raise fault(Note("recheck_of_the_difference"))


def recheck_removal(
    faces: Mapping[Site, Face], squares: Mapping[Site, tuple[Cores, Scaling]], G: Matrix
) -> None:
    """G holds one site only, and up to a scalar G₁ L G⁻¹ and G₂ M G⁻¹ are the same for two k."""
    system = faces[C0].system
    held = {name for row in G.core for entry in row for name in entry.symbols}
    size = len(squares[C0][0].L)
    spectral = system.spectral_in(frozenset().union(*(own.symbols for own, _ in squares.values())))

    def holds(face: Face, cores: Cores, seed: int) -> bool:
        first = random_point(face, ("removal", seed))
        first.put(face.edges)
        first.update({name: first[name] for name in system.symbols})
        second = first.varied(spectral, "another k")
        for direction in PLANE:
            sides = []
            for values in (first, second):
                point = RecheckPoint((), 0)
                point.prime = first.prime
                point.update(values)
                here, there = (point.matrix(G.core, n) for n in ({}, system.shift(direction)))
                if not point.is_regular(here):
                    return False
                inverse = point.solved(here, [{i: 1} for i in range(size)])
                moved = point.product(there, point.matrix(cores.along(direction), {}))
                sides.append(_flat(point.product(moved, [dict(enumerate(r)) for r in inverse])))
            if not first.proportional(*sides):
                return False
        return True

    in_place = G.shape == (size, size) and system.lattice.sites_in(held) <= {C0}
    if not in_place or not all(
        next(at_generic_points(partial(holds, faces[site], own)))
        for site, (cores, _) in squares.items()
        for own in (cores, cores.opposite)
    ):
        raise fault(Note("recheck_of_the_gauge"))


def _flat(matrix: Numbers) -> dict[int, int]:
    return {i * len(matrix) + j: v for i, row in enumerate(matrix) for j, v in row.items()}
