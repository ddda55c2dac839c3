"""Does a solution on one square belong to a solution on the lattice?

A "no" is shown on one square or cube. It counts only if the equations of the neighbouring
squares do not rule that solution out, and if the fields do live on the vertices.
"""

from __future__ import annotations

from functools import cache, partial
from itertools import product

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.elimination import Elimination
from laxcore.algebra.points import draw, salt
from laxcore.base.errors import Undecided
from laxcore.lattice.sites import C0, C1, C2, C12, OPPOSITE_EDGES, PLANE, SQUARE, Site
from laxcore.lattice.variables import Field, Lattice, Renaming, spelt
from laxcore.model.records import Face, Solution
from laxcore.model.system import System
from laxcore.steps.face.edges import as_equation, dependence, generic_point, is_one_face_equation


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
            f"{', '.join(on['1'])} is shifted only in direction 2 and {', '.join(on['2'])} "
            "only in direction 1, so they may live on the edges, as in a Yang-Baxter map. laxcore "
            "judges that if all fields do, in pairs x, x2 and y, y1; see --edges"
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
        raise Undecided(
            "the equations imply an equation on one edge that could not be solved linearly, so a "
            "failure on one square need not be one on the lattice"
        )
    alike = not (system.complete or system.lattice.sequences)
    unshared = system.complete and face.hidden  # The next square knows nothing of these.
    if unshared or not (_evolves(face) or (alike and _extends_by_elimination(face, algebra))):
        raise Undecided(
            "the neighbouring squares may put further conditions on a solution, so a failure on "
            "one square need not be one on the lattice"
        )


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
    patch, random = Elimination(algebra, rank), partial(draw, salt(*solution.values()))
    patch.values |= {
        name: (algebra.constant(2 + random(name) % 9973), algebra.one)
        for name in numbers
        if name not in tied
    }
    try:
        for names in renamings:
            equations = [
                as_equation(algebra, names[n], v.renamed(names)) for n, v in solution.items()
            ]
            if patch.solve(equations) is not None:
                return False
    except Undecided:
        return False
    assumed = (algebra.lift(f.renamed(names)) for names in renamings for f in face.nonzero)
    return all(algebra.size(patch.reduce([a])[0]) for a in assumed)


def _far_away(lattice: Lattice, square: Site) -> Renaming:
    """To a square in a layer above the cube, where no field has a name that a constant could."""
    base = square.plus(Site(l=2))
    return lattice.moving({corner: base.plus(corner) for corner in SQUARE})
