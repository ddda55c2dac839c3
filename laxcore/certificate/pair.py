"""The verdict on a pair, checked on the matrices as they are printed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

from laxcore.algebra.points import at_generic_points
from laxcore.base.notes import Note
from laxcore.certificate.points import WitnessPoint, fault, random_point, shows, signs_at, solves
from laxcore.certificate.square import Squares
from laxcore.lattice.records import Face, Verdict
from laxcore.lattice.sites import C0, C12, PLANE, REACH, SQUARE, Site
from laxcore.printing.pair import PrintedPair

_POINTS = 2


def recheck_pair(face: Face, pair: PrintedPair, verdict: Verdict, site: Site = C0) -> None:
    """For a pair that is said to hold: that it does, and is as strong as is said."""
    around = Squares(face, pair, site)

    def holds(seed: int) -> bool:
        point = random_point(face, seed)
        point.put(face.solution)
        squares = around.at(point)
        return (
            solves(face.system.whole or face.system, point, signs_at(point, site))
            and all(solves(face.system, point, names) for names in _neighbours(face))
            and all(square.is_regular() and square.commutes(verdict.root) for square in squares)
            and all(square.has_the_printed_entries() for square in squares)
        )

    points = at_generic_points(holds)
    if not all(next(points) for _ in range(_POINTS)):
        raise fault(Note("recheck_of_the_pair"))
    if not is_by_a_gauge(face, verdict):
        _recheck_strength(around, verdict)
    elif not next(at_generic_points(partial(_forgets_the_middle, face, pair))):
        raise fault(Note("recheck_of_the_pure_gauge"))


def is_by_a_gauge(face: Face, verdict: Verdict) -> bool:
    """Whether the pair is called fake though its Lax equation fails off the solutions."""
    return verdict.strength == "fake" and face.system.reaches_beyond and not verdict.witness


def _forgets_the_middle(face: Face, pair: PrintedPair, seed: int) -> bool:
    """Two solutions that differ in the middle of a long staircase carry ψ along it alike.

    The path here is another: along the top of the region, and down its far side.
    """
    system, steps = face.system, 4 * REACH + 4
    point, sides = random_point(face, ("staircase", seed)), []
    for solution in ("first", "second"):

        def names(n: int, m: int, solution: str = solution) -> dict[str, str]:
            sites = (
                (name, f, n + site.n, m + site.m)
                for name, (f, site) in system.lattice.variable.items()
            )
            # Only the two sites in the middle, and all beyond the staircase, differ.
            return {
                name: f"{f} {a} {b} {solution * (a + b > steps + 1 or a == steps // 2)}"
                for name, f, a, b in sites
            }

        for level in range(steps, 2 * (steps + REACH)):
            for n in range(level - steps - REACH, steps + REACH + 1):
                there = names(n, level - n)
                point.update(
                    {there[far]: point.value(face.solution[far], there) for far in system.at(C12)}
                )
        products = []
        for direction in PLANE:
            total = [{i: 1} for i in range(len(pair.on("1")))]
            for i in range(steps):
                start = Site(i, steps) if direction == "1" else Site(steps, i)
                total = point.product(
                    point.matrix(list(pair.on(direction, start)), names(start.n, start.m)), total
                )
            products.append(total)
        sides.append(products)
    first, second = (point.solved(side, top) for top, side in sides)
    return first == second


def _neighbours(face: Face) -> list[Mapping[str, str]]:
    return [face.system.lattice.placing(start) for start in face.system.neighbours]


def _recheck_strength(around: Squares, verdict: Verdict) -> None:
    face = around.face
    edges = {} if face.only_edges else face.edges

    def commute(moved: Sequence[str] | None) -> list[bool]:
        """On each kind of face, where the variables `moved` leave the solution; None for all."""

        def attempt(seed: int) -> list[bool]:
            point = random_point(face, ("off", seed))
            if moved is not None:
                point.put(face.solution)
                point.update({name: point[f"another {name}"] for name in moved})
                point.put(edges)
            return [square.commutes(verdict.root) for square in around.at(point)]

        return next(at_generic_points(attempt))

    solved = [
        n for n in face.solution if n not in edges and face.system.lattice.site_of(n) in SQUARE
    ]
    if verdict.strength == "strong":
        squares = [{}, *_neighbours(face)]
        wrong = any(
            all(any(commute([names.get(name, name)])) for names in squares) for name in solved
        )
    elif verdict.strength == "weak":
        wrong = all(commute(None))
    else:
        wrong = verdict.strength == "fake" and not all(commute(solved))
    if wrong:
        raise fault(Note("recheck_of_the_strength", strength=verdict.strength))


def refutes(face: Face, pair: PrintedPair, verdict: Verdict, site: Site = C0) -> bool:
    """Whether the witness shows what it should: that the pair fails, or that it is fake."""
    system, stated = face.system, verdict.witness.values if verdict.witness else ()
    around = Squares(face, pair, site)

    def fails(point: WitnessPoint) -> bool:
        return (
            solves(system.whole or system, point, signs_at(point, site))
            and all(point[name] == point.value(value) for name, value in face.solution.items())
            and any(
                not square.commutes(None) and all(square.has(point, *item) for item in stated)
                for square in around.at(point)
            )
        )

    def is_fake(point: WitnessPoint) -> bool:
        sides = [point.value(equation) for equation in system.equations]
        return (
            any(sides)
            and not any(map(point.value, system.relations))
            and all(point.value(value) in sides for _, value in stated)
            and all(square.commutes(verdict.root) for square in around.at(point))
        )

    return shows(face, verdict.witness, is_fake if verdict.holds else fails)
