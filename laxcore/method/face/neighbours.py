"""Does a solution on one square belong to a solution on the lattice?

A "no" is shown on one square or cube. It counts only if the equations of the neighbouring
squares do not rule that solution out, and if the fields do live on the vertices.
"""

from __future__ import annotations

from functools import cache
from itertools import product

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.points import salt
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.records import Face, Solution
from laxcore.lattice.sites import C0, C1, C2, C12, OPPOSITE_EDGES, PLANE, SQUARE, Site
from laxcore.lattice.system import System
from laxcore.lattice.variables import Field, Lattice, Renaming, spelt
from laxcore.lattice.walk import Piece, Solved, Walk
from laxcore.method.face.edges import dependence, generic_point, is_one_face_equation


def require_vertex_fields(system: System, mixed: bool) -> None:
    """Refuse names such as x, x₂, y, y₁; with `mixed`, also beside fields that are not so."""
    held = {name for equation in system.equations for name in equation.symbols}
    guesses = [
        Field.seen_at(name, {site for site in SQUARE if spelt(name, site) in held})
        for name in system.fields
    ]
    on = {edge: [field.name for field in guesses if field.edge == edge] for edge in (*PLANE, None)}
    if not system.edges and on["1"] and on["2"] and (mixed or not on[None]):
        raise Undecided(
            Note("fields_may_be_on_edges", first=", ".join(on["1"]), second=", ".join(on["2"]))
        )


def _on_square(system: System, solution: Solution) -> Solution:
    return {
        name: value for name, value in solution.items() if system.lattice.site_of(name) in SQUARE
    }


class Dimensions:
    """How many of the values at some corners are free on a generic solution."""

    def __init__(self, face: Face, solution: Solution) -> None:
        self._system, self._solution = face.system, _on_square(face.system, solution)
        self._point = generic_point(face, self._solution)

    def __call__(self, *corners: Site) -> int:
        inside = set(self._system.at(*corners))
        moving = dependence(self._point, self._solution, inside, self._system)
        return len(inside - self._solution.keys()) + len(moving)


def edges_are_complete(face: Face) -> bool:
    """Whether the edge equations are all that the face asks of any of its edges."""
    if face.system.edges or is_one_face_equation(face):
        return True
    free, allowed = Dimensions(face, face.solution), Dimensions(face, face.edges)
    return all(
        len({count(*corners) for corners in edges for count in (free, allowed)}) == 1
        for edges in OPPOSITE_EDGES.values()
    )


def require_extension(face: Face, algebra: Algebra) -> None:
    """Raise Undecided unless a generic solution of the face extends to its neighbours."""
    require_vertex_fields(face.system, mixed=True)
    system = face.system
    if system.edges or is_one_face_equation(face):
        return
    if not edges_are_complete(face):
        raise Undecided(Note("unsolved_edge_equation"))
    alike = not (system.complete or system.lattice.sequences)
    unshared = system.complete and face.hidden  # The next square knows nothing of these.
    if unshared or not (_evolves(face) or (alike and _extends_by_elimination(face, algebra))):
        raise Undecided(Note("neighbours_may_restrict"))


def _evolves(face: Face) -> bool:
    """Whether any values on a staircase give the next staircase, both ways along some diagonal."""
    free = cache(Dimensions(face, face.solution))
    on_two_edges = free(C0, C1) + free(C0, C2) - free(C0)
    return any(
        all(free(*(c for c in SQUARE if c != far)) == on_two_edges for far in diagonal)
        for diagonal in ((C0, C12), (C1, C2))
    )


def _extends_by_elimination(face: Face, ours: Algebra) -> bool:
    """Put a random solution in the middle of 3 × 3 squares, and solve the other eight."""
    system, solution = face.system, _on_square(face.system, face.solution)
    squares = sorted(product((0, 1, -1), repeat=2), key=lambda s: abs(s[0]) + abs(s[1]))
    renamings = [_far_away(system.lattice, Site(n, m)) for n, m in squares]
    rank: dict[str, int] = {}
    for number, names in enumerate(renamings):
        rank |= {name: number for name in names.values() if name not in rank}
    constants = [name for name in system.symbols if name not in system.variables]
    algebra = Algebra(ours.backend, [*constants, *rank], face.roots)
    tied = {name for root in face.roots for name in root.relation.symbols}
    numbers = [*constants, *(new for old, new in renamings[0].items() if old not in solution)]
    pieces = (Piece(solution, names, face.nonzero, str(n)) for n, names in enumerate(renamings))
    solved = Solved(Walk(pieces, rank), algebra)
    solved.values |= algebra.numbers(set(numbers) - tied, salt(*solution.values()))
    try:
        if any(solved.together()):
            return False
    except Undecided:
        return False
    solved.nonzero.clear()  # Only what the squares themselves divide by is in question.
    return all(algebra.size(value) for _, value in solved.divisors())


def _far_away(lattice: Lattice, square: Site) -> Renaming:
    """To a square in a layer above the cube, where no field has a name that a constant could."""
    base = square.plus(Site(l=2))
    return lattice.moving({corner: base.plus(corner) for corner in SQUARE})
