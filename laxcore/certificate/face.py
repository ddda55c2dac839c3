"""The solution of a face must solve the equations, and assume no more than they say."""

from __future__ import annotations

from laxcore.algebra.expression import Expr
from laxcore.algebra.modular import Span
from laxcore.algebra.points import at_generic_points
from laxcore.base.notes import Note
from laxcore.certificate.points import fault, random_point, solves
from laxcore.lattice.records import Face
from laxcore.lattice.sites import C0, C1, C2, C12, SQUARE

_EDGES = (((C0, C1), (C2, C12)), ((C0, C2), (C1, C12)))


def recheck_face(face: Face) -> None:
    system = face.system
    equations: list[Expr] = list(system.equations)
    for equation in (*system.equations, *(hidden.expr() for hidden in face.hidden)):
        corners = system.lattice.sites_in(frozenset(equation.symbols))
        equations += [
            equation.renamed(system.lattice.moving(dict(zip(own, other, strict=True))))
            for edges in _EDGES
            for own in edges
            for other in edges
            # Where the squares differ, each edge has its own equations listed.
            if corners <= set(own) and (other == own or not system.complete)
        ]

    def is_generic(seed: int) -> bool:
        point = random_point(face, seed)
        point.put(face.solution)
        rank = len(Span(point, (point.gradient(e, system.variables) for e in equations)))
        return (
            solves(system, point, {})
            and all(point[name] == point.value(value) for name, value in face.edges.items())
            and rank == sum(system.lattice.site_of(name) in SQUARE for name in face.solution)
        )

    if not face.solution.keys() <= system.variables or not next(at_generic_points(is_generic)):
        raise fault(Note("recheck_of_the_face"))
