"""Edge equations, the typed ones and those that the others imply (the paper's section 3.1).

An equation in the fields of one edge also holds on the opposite edge, which is the same edge of
the next square. It may hide: solved for corner 12, the Boussinesq system shows none, and yet
z₁₂ = x₂x₁₂ − y₂ follows from it. The Jacobian counts such equations, and elimination finds them.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.elimination import Elimination
from laxcore.algebra.modular import ModularPoint, Span
from laxcore.algebra.points import at_generic_points, salt
from laxcore.algebra.polynomial import Polynomial
from laxcore.algebra.protocol import Element
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.paths import Edge
from laxcore.lattice.records import Face, Solution
from laxcore.lattice.sites import C0, OPPOSITE_EDGES, SQUARE, STEP, Site
from laxcore.lattice.system import System


def on_both_edges(system: System, equation: Polynomial) -> list[Polynomial]:
    """An edge equation on both of its edges, the near one first; nothing for any other."""
    lattice = system.lattice
    corners = lattice.sites_in(equation.symbols)
    moves = [{corner: other} for corner in corners for other in SQUARE if len(corners) == 1]
    for edges in OPPOSITE_EDGES.values():
        for own in edges:
            if corners == set(own):
                moves = [dict(zip(own, edge, strict=True)) for edge in edges]
    if system.complete:
        return [equation] * bool(moves)
    steps = (next(there.minus(here) for here, there in move.items()) for move in moves)
    return [
        equation.renamed({**lattice.moving(move), **lattice.advancing(step)})
        for move, step in zip(moves, steps, strict=True)
    ]


def generic_point(face: Face, solution: Solution) -> ModularPoint:
    """A random point of `solution`, fit for deciding ranks."""
    return next(at_generic_points(partial(_point, face, solution, {})))


def _point(face: Face, solution: Solution, given: Mapping[str, int], seed: int) -> ModularPoint:
    point = ModularPoint(face.roots, (salt(*solution.values()), seed))
    point.update(given)
    point.put(solution)
    return point


def dependence(point: ModularPoint, solution: Solution, inside: set[str], system: System) -> Span:
    """The span of the derivatives of the solved variables `inside` by the variables outside."""
    outside = system.variables - inside
    return Span(point, (point.gradient(v, outside) for n, v in solution.items() if n in inside))


def is_one_face_equation(face: Face) -> bool:
    if len(face.solution) > 1 or face.edges:
        return False
    names = (value.symbols | {name} for name, value in face.solution.items())
    return all(len(face.system.lattice.sites_in(held)) > 2 for held in names)


def hidden_equations(face: Face, algebra: Algebra, known: Iterable[Polynomial]) -> list[Polynomial]:
    """Edge equations that hold on the face and do not follow from the `known` ones on that edge."""
    system, found = face.system, []
    if is_one_face_equation(face) and not face.roots:
        return []
    point, known = generic_point(face, face.solution), list(known)
    for edges in OPPOSITE_EDGES.values():
        for corners in edges:
            inside = set(system.at(*corners))
            own = (e for e in known if e.symbols & system.variables <= inside)
            span = Span(point, (point.gradient(e, inside) for e in own))
            count = len(inside & face.solution.keys())
            if len(span) < count - len(dependence(point, face.solution, inside, system)):
                candidates = on_edge(face, algebra, face.solution, corners)
                if new := [e for e in candidates if span.add(point.gradient(e, inside))]:
                    found += [on_both_edges(system, equation)[0] for equation in new]
                    break
    return list(dict.fromkeys(found))


def on_edge(
    face: Face, algebra: Algebra, solution: Solution, corners: Sequence[Site]
) -> list[Polynomial]:
    """Equations in the fields at `corners` alone, each proved to hold on `solution`."""
    system, inside = face.system, set(face.system.at(*corners))
    own = {name: value for name, value in solution.items() if name in inside}
    mixed = {n: v for n, v in own.items() if not v.symbols & system.variables <= inside}
    equations = [algebra.equation(n, v) for n, v in own.items() if n not in mixed]
    if mixed:
        values = algebra.pairs(solution)
        for equation in _eliminated(face, algebra, mixed, inside):
            if algebra.vanishes_at(equation, values):
                equations.append(equation)
    return [algebra.plain(equation) for equation in equations]


def _eliminated(face: Face, algebra: Algebra, mixed: Solution, inside: set[str]) -> list[Element]:
    """What is left of the equations `mixed` when the variables outside are eliminated."""
    system = face.system
    outside = frozenset().union(*(v.symbols for v in mixed.values())) & system.variables - inside
    unknowns = dependence(generic_point(face, mixed), mixed, inside, system).pivots
    if len(unknowns) == len(mixed):
        return []
    # The result holds no variable from outside, so all but those that give the rank may be numbers.
    seed = salt(*mixed.values())
    values = algebra.numbers(sorted(outside.difference(unknowns)), seed)
    numbers = {name: algebra.plain(value).terms[0][1] for name, (value, _) in values.items()}
    point = next(at_generic_points(partial(_point, face, mixed, numbers)))

    def vanishing(polynomials: Iterable[Element]) -> list[Element]:
        """Of each, the factor that is zero on the solution."""
        factors = (algebra.factor(algebra.plain(a)) for a in polynomials if algebra.size(a))
        bases = (f for factor in factors for f, _ in factor.holding(system.variables).powers)
        return [algebra.lift(f) for f in dict.fromkeys(bases) if not point.value(f)]

    pool = vanishing(
        algebra.substitute([algebra.equation(*item)], values)[0] for item in mixed.items()
    )

    def holders(name: str) -> list[Element]:
        own = (a for a in pool if name in algebra.degrees(a))
        return sorted(own, key=lambda a: (algebra.degrees(a)[name], algebra.size(a)))

    while unknowns:
        unknowns.remove(name := min(unknowns, key=lambda n: (len(holders(n)), n)))
        while own := holders(name):
            pivot, *others = own
            pool = [a for a in pool if name not in algebra.degrees(a)] + [pivot] * bool(others)
            pool += vanishing(algebra.remainder(a, pivot, name) for a in others)
    return [algebra.without_hidden_content([a], system.variables)[0] for a in pool]


def on_path(face: Face, algebra: Algebra, path: Sequence[Edge], sites: Sequence[Site]) -> Solution:
    """The edge equations along a path, solved for the last of `sites` first."""
    elimination = Elimination(algebra, face.system.lattice.ranks(sites))
    known = {
        d: on_edge(face, algebra, face.edges, (C0, STEP[d])) for d in {e.direction for e in path}
    }
    equations = [
        algebra.lift(equation.renamed(edge.names(face.system.lattice)))
        for edge in path
        for equation in known[edge.direction]
    ]
    if elimination.solve(equations) is not None:
        raise Undecided(Note("no_closed_solution"))
    return elimination.solution()
