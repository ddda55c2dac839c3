"""Consistency around the cube (the paper's sections 2.1, 3.1 and 4.1).

The solved face is laid on all six faces. The front, bottom and left ones give corners 12, 13
and 23. The right, top and back ones each give corner 123, and the three must agree.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from itertools import islice

from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.elimination import Elimination
from laxcore.algebra.exact import ExactPoint
from laxcore.algebra.modular import ModularPoint, Span
from laxcore.algebra.points import at_generic_points, salt
from laxcore.algebra.polynomial import Quotient
from laxcore.base.errors import Undecided
from laxcore.engine.hookspecs import hookimpl
from laxcore.model.records import Cube, Face, Solution
from laxcore.model.system import CUBE, Side
from laxcore.steps.cube import numeric


@hookimpl(trylast=True)
def laxcore_check_cube(face: Face, algebra: Algebra, quick: bool) -> Cube:
    refuted: list[Cube | str] = []
    obstacles: list[Undecided] = []
    for orientation, sides in numeric.ORIENTATIONS.items():
        try:
            with suppress(numeric.Implicit):
                if numeric.differs(face, sides):
                    refuted.append(orientation)
                    continue
                if quick:
                    require_determined(face)
                    bound = numeric.error_bound(face, sides)
                    return Cube(True, orientation, sides, error_bound=bound)
            cube = _prove(face, algebra, orientation)
            if cube.consistent:
                return cube
            refuted.append(cube)
        except Undecided as obstacle:
            obstacles.append(obstacle)
    if obstacles:
        raise obstacles[0]
    if isinstance(first := refuted[0], Cube):
        return first
    sides = numeric.ORIENTATIONS[first]
    reason, witness = numeric.counterexample(face, sides)
    return Cube(False, first, sides, reason=reason, witness=witness)


def require_determined(face: Face) -> None:
    """With too few equations the free components would absorb any disagreement."""
    system = face.system
    solved = {c: sum(name in face.solution for name in system.at(c)) for c in ("1", "2", "12")}
    count = solved["12"] + max(0, solved["2"] - solved["1"])
    if not solved["12"]:
        raise Undecided(
            "the equations determine no field at corner 12, so there is nothing to compare"
        )
    if count < len(system.fields):
        raise Undecided(
            f"the system is underdetermined: it has {len(system.fields)} fields "
            f"({', '.join(system.fields)}), but its equations determine only {count}"
        )


def _prove(face: Face, algebra: Algebra, orientation: str) -> Cube:
    require_determined(face)
    system, sides = face.system, numeric.ORIENTATIONS[orientation]
    cube = Elimination(algebra, system.ranks(CUBE))
    solved_on: dict[str, str] = {}
    for side in sides:
        lowest = numeric.LOWEST[side.name]
        for target, value, names in numeric.copies(face, side):
            pair: RawFraction = cube.reduce(algebra.pair(value.renamed(names)))
            if algebra.is_zero(pair[1]):
                raise Undecided(f"the {side.name} face degenerates and does not determine {target}")
            known = cube.values.get(target)
            if not known or algebra.holds_root(pair):
                pair = _simplified(face, algebra, target, pair)
            holds_target = any(target in algebra.degrees(a) for a in pair)
            if not known and not holds_target and max(lowest, cube.top(*pair)) <= cube.rank[target]:
                cube.assign(target, pair)
                solved_on[target] = side.name
            elif not known or not algebra.equal(known, pair):
                top, bottom = algebra.cancel(pair)
                if cube.solve([algebra.symbol(target) * bottom - top], lowest) is not None:
                    first = solved_on.get(target, "")
                    return _refutation(face, cube, orientation, (target, value, names), first, side)
    solution = cube.solution()
    return Cube(True, orientation, sides, solution, tetrahedron(face, solution))


def _simplified(face: Face, algebra: Algebra, target: str, pair: RawFraction) -> RawFraction:
    """In lowest terms, as far as that can be seen modulo the relations."""
    system = face.system
    if system.corner_of[target] != "123":
        return algebra.without_hidden_content(algebra.cancel(pair), system.variables)
    # With the tetrahedron property one coefficient in corner 0 gives the value, by a small gcd.
    return algebra.free_of(pair, system.fields) or algebra.cancel(pair)


def _refutation(
    face: Face,
    cube: Elimination,
    orientation: str,
    copy: tuple[str, Quotient, Mapping[str, str]],
    first: str,
    side: Side,
) -> Cube:
    target, value, names = copy
    sides, solution = numeric.ORIENTATIONS[orientation], cube.solution()
    if not cube.forced:
        raise Undecided(
            f"one solution of the other faces fails on the {side.name} face, but there may be more"
        )

    def attempt(seed: int) -> Cube:
        point = ExactPoint(face.roots, seed)
        point.put(solution)
        for earlier in sides[: sides.index(side) + 1]:
            for factor in face.nonzero:
                point.require_nonzero(point.value(factor, face.system.onto(earlier)))
        result = point.value(value, names)
        point.require_nonzero(point[target] - result)
        clash = numeric.Clash(target, ((first, point[target]), (side.name, result)))
        witness = clash.witness(face, point)
        return Cube(False, orientation, sides, reason=clash.reason, witness=witness)

    return next(at_generic_points(attempt))


def tetrahedron(face: Face, solution: Solution) -> bool | None:
    """Whether corner 123 is independent of corner 0; None if that depends on the elimination."""
    system = face.system
    far = [solution[name] for name in system.at("123") if name in solution]
    origin = frozenset(system.fields)
    if all(value.symbols.isdisjoint(origin) for value in far):
        return True

    # Edge equations tie corner 0 to corners 1, 2 and 3, so only a change that keeps those counts.
    def moves(seed: int) -> bool:
        point = ModularPoint(face.roots, (salt(*face.solution.values()), seed))
        tied = [solution[name] for name in system.at("1", "2", "3") if name in solution]
        span = Span(point, (point.gradient(value, origin) for value in tied))
        return len(span) < len(origin) and any(span.add(point.gradient(v, origin)) for v in far)

    return False if all(islice(at_generic_points(moves), 2)) else None
