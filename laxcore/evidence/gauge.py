"""The verdict on two pairs: a gauge at a random point, or the monodromies at a witness."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from laxcore.algebra.points import at_generic_points
from laxcore.algebra.polynomial import Rows
from laxcore.evidence.arithmetic import RecheckPoint
from laxcore.evidence.points import WitnessPoint, fault, random_point, shows
from laxcore.lattice.sites import C0, PLANE, STEP, Direction, Site
from laxcore.model.matrix import Matrix
from laxcore.model.records import Face, Witness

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
            flat = [
                {i * len(G) + j: v for i, row in enumerate(side) for j, v in row.items()}
                for side in sides
            ]
            if not point.proportional(*flat):
                return False
        return point.is_regular(here)

    if not next(at_generic_points(holds)):
        raise fault("the gauge passed its proof but fails at a random point")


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
        raise fault("the witness does not show that the pairs differ")
