"""The maps x₃ → x₁₃ and x₃ → x₂₃, which both linearisers start from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.elimination import Elimination
from laxcore.algebra.polynomial import NOUGHT, Quotient, Rows
from laxcore.algebra.protocol import Element
from laxcore.algebra.tidy import Order
from laxcore.base.errors import Undecided
from laxcore.lattice.cube import Placed, SixFaces
from laxcore.lattice.sites import C0, C2, C3, C13, C23, STEP
from laxcore.model.records import Face, Solution
from laxcore.steps.face.edges import as_equation


class Maps(NamedTuple):
    """Components of corner 3 that are free, and whose images depend only on each other."""

    components: tuple[str, ...]
    images: tuple[Solution, ...]
    """For direction 1, and for direction 2 unless that is the same with 1 ↔ 2."""
    dependent: Solution


def maps(cube: SixFaces[Face], algebra: Algebra) -> Maps:
    """The bottom face gives the map along direction 1, and the left face that along 2."""
    system, (_, bottom, left, *_) = cube.front.system, cube
    alike = bottom.face is left.face and bottom.side.second == left.side.second == "3"
    solved = {d: _solved(own, algebra) for d, own in (("1", bottom), ("2", left))[: 2 - alike]}

    images = []
    for direction, solution in solved.items():
        moved = system.lattice.moving({C3: C3.shifted(direction)})
        images.append({old: solution[new] for old, new in moved.items() if new in solution})
    free = {name for name in system.at(C3) if not any(name in s for s in solved.values())}
    unknown = frozenset(system.at(C3, C13, C23))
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
        raise Undecided(
            "no components of corner 3 are mapped among themselves, so none can be linearised"
        )
    components = tuple(name for name in system.at(C3) if name in free)
    edge = frozenset(system.at(C0, C3))
    dependent = {
        name: value
        for name, value in solved["1"].items()
        if name in edge and value.symbols & system.variables <= edge
    }
    return Maps(components, tuple({n: i[n] for n in components} for i in images), dependent)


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
    elimination.solve(as_equation(algebra, name, value) for name, value in solution.items())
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
