"""The maps x₃ → x₁₃ and x₃ → x₂₃, which both linearisers start from, and their cores.

For fields on edges they are z → z₁ and z → z₂, with z on the edges of direction 3.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.elimination import Elimination
from laxcore.algebra.polynomial import NOUGHT, Polynomial, Quotient, Rows, renamed_rows
from laxcore.algebra.protocol import Element
from laxcore.algebra.rational import RationalFunctions
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.cube import Placed, SixFaces
from laxcore.lattice.records import Cores, Face, Solution
from laxcore.lattice.sites import C0, C2, C3, C13, C23, STEP, Direction
from laxcore.printing.tidy import Order


class Maps(NamedTuple):
    """Components of corner 3 that are free, and whose images depend only on each other."""

    components: tuple[str, ...]
    images: tuple[Solution, ...]
    """Of the bottom face; of the left, unless it is the same with 1 ↔ 2; of top and right."""
    dependent: Solution
    backwards: bool = False
    """Whether they go from z₁ to z, as those of a Yang-Baxter map do."""


def maps(cube: SixFaces[Face], algebra: Algebra) -> Maps:
    """The bottom face gives the map along direction 1, and the left face that along 2."""
    system, (_, bottom, left, right, top, _) = cube.front.system, cube
    sides = [("1", bottom), ("2", left)]
    if top.face is not bottom.face or right.face is not left.face or not cube.copies:
        sides += [("1", _moved_back(cube, top, bottom)), ("2", _moved_back(cube, right, left))]
    elif bottom.face is left.face and bottom.side.second == left.side.second == "3":
        del sides[1]
    third, backwards = system.at(C0, C3) if system.edges else system.at(C3), False
    solved: list[Solution] = [{}]
    if system.edges:
        backwards = third[0] in {bottom.names[name] for name in bottom.face.solution}
        images = [_on_edges(direction, placed, backwards) for direction, placed in sides]
    else:
        solved = [_solved(placed, algebra) for _, placed in sides]
        moves = (system.lattice.moving({C3: C3.shifted(direction)}) for direction, _ in sides)
        images = [
            {old: solution[new] for old, new in moved.items() if new in solution}
            for moved, solution in zip(moves, solved, strict=True)
        ]
    free = {name for name in third if not any(name in solution for solution in solved)}
    unknown = frozenset((*third, *system.at(C13), *system.at(C23)))
    while True:
        closed = {
            name
            for name in free
            if all(
                name in image and set() < image[name].symbols & unknown <= free for image in images
            )
        }
        if closed == free:
            break
        free = closed
    if not free:
        raise Undecided(Note("no_closed_components"))
    components = tuple(name for name in third if name in free)
    edge = frozenset(system.at(C0, C3))
    dependent = {
        name: value
        for name, value in solved[0].items()
        if name in edge and value.symbols & system.variables <= edge
    }
    own = tuple({name: image[name] for name in components} for image in images)
    return Maps(components, own, dependent, backwards)


def _moved_back(cube: SixFaces[Face], far: Placed[Face], near: Placed[Face]) -> Placed[Face]:
    """A far face in the place of the opposite one, so that its matrix is seen before the shift."""
    back = {} if cube.copies else far.face.system.lattice.advancing(C0.minus(far.side.base))
    return Placed(near.side, far.face, {**back, **near.names})


def _on_edges(direction: Direction, placed: Placed[Face], backwards: bool) -> dict[str, Quotient]:
    """z₁ in terms of z and x; or z in terms of z₁, which is then called z."""
    (_, face, names), lattice, step = placed, placed.face.system.lattice, STEP[direction]
    solution = {names[name]: value.renamed(names) for name, value in face.solution.items()}
    here, there = lattice.at(C0, C3), lattice.at(step, step.plus(C3))
    # A face that is solved from the top down holds x₃. The pair is then that of the back face.
    renamed = dict(zip(lattice.at(C3, step.plus(C3)), lattice.at(C0, step), strict=True))
    renamed |= zip(there, here, strict=True)
    return {
        z: solution[z if backwards else z1].renamed(renamed)
        for z, z1 in zip(here, there, strict=True)
    }


def _solved(placed: Placed[Face], algebra: Algebra) -> Solution:
    """A side face on its own, solved for corner 3 rather than for corner 1 or 2."""
    (side, face, names), lattice = placed, placed.face.system.lattice
    solution = {names[name]: value.renamed(names) for name, value in face.solution.items()}
    if side.second == "3":
        return solution
    fixed = {new for old, new in lattice.moving({C2: C3}).items() if old in face.solution}
    beside = STEP[side.second]
    ranks = lattice.ranks((C0, beside, C3, beside.shifted("3")))
    elimination = Elimination(algebra, ranks, fixed | set(solution))
    elimination.solve(algebra.equation(name, value) for name, value in solution.items())
    return elimination.solution()


def core_rows(face: Face, algebra: Algebra, rows: Sequence[dict[int, Element]], size: int) -> Rows:
    """The rows of one block, without a common factor; the last row starts with a plus sign."""
    entries = algebra.cancel([entry for row in rows for entry in row.values()])
    entries = algebra.without_hidden_content(entries, face.system.variables)
    plain = [algebra.plain(entry) for entry in entries]
    if Order(face.system).sign(plain[len(plain) - len(rows[-1])]) < 0:
        plain = [-entry for entry in plain]
    source = iter(plain)
    filled = [{j: Quotient(next(source)) for j in row} for row in rows]
    return tuple(tuple(row.get(j, NOUGHT) for j in range(size)) for row in filled)


def as_cores(
    face: Face,
    algebra: Algebra,
    third: Maps,
    of_images: Sequence[Rows],
    blocks: tuple[tuple[int, ...], ...],
    basis: Sequence[Polynomial],
) -> Cores:
    """From the matrix of each of the maps."""
    if third.backwards:
        of_images = [_inverse(face, algebra, rows, blocks) for rows in of_images]
    L, *others = of_images
    M, *far = others or [renamed_rows(L, face.system.turn)]
    differ = far and far != [L, M]
    return Cores(
        L,
        M,
        blocks,
        tuple(basis),
        third.dependent,
        Cores(far[0], far[1], blocks) if differ else None,
    )


def _inverse(face: Face, algebra: Algebra, core: Rows, blocks: Sequence[Sequence[int]]) -> Rows:
    functions = RationalFunctions(algebra)
    try:
        inverse = matrices.inverse(functions.matrix(core), functions)
    except ZeroDivisionError:
        raise Undecided(Note("edge_map_not_invertible")) from None
    result: Rows = ()
    for rows in blocks:
        block = [{j: own.fraction for j, own in sorted(inverse[i].items()) if own} for i in rows]
        cleared = matrices.refilled(block, algebra.over_one_denominator(matrices.entries(block)))
        result += core_rows(face, algebra, cleared, len(core))
    return result
