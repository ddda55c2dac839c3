"""Solving the equations on one face (the paper's section 3.1).

An equation on a single edge also holds on the opposite edge. With those copies added, the
equations are solved corner by corner, lowest first. That finds edge equations, constraints on
corners 0, 1 and 2, and the components of corner 12 that the face leaves free. Where the solution
implies a further edge equation, that is added and the face is solved again.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.elimination import Elimination
from laxcore.algebra.polynomial import Polynomial
from laxcore.algebra.protocol import Element
from laxcore.base.errors import Degenerate, InputError, Undecided
from laxcore.base.notes import Note
from laxcore.lattice.records import Face, Solution
from laxcore.lattice.sites import C0, C2, C12, CUBE, SQUARE
from laxcore.lattice.system import System, fraction_at
from laxcore.lattice.variables import spelt
from laxcore.lattice.walk import Piece, Solved, Walk
from laxcore.method.face.branches import Branches, require_one_branch
from laxcore.method.face.edges import hidden_equations, on_both_edges
from laxcore.method.face.neighbours import require_vertex_fields


class Contradiction(Degenerate):
    """It stays one for special constants, unless they make one of `assumed` vanish."""

    assumed: tuple[Polynomial, ...] = ()


def solve_face(system: System, algebra: Algebra, eliminate: Sequence[str]) -> Face:
    """For H1, (x − x₁₂)(x₁ − x₂) = p − q, this gives x₁₂ = x − (p − q)/(x₁ − x₂), if x₁ ≠ x₂.

    Edge equations are solved for the fields in `eliminate`, as far as they can be.

    >>> import laxcore
    >>> laxcore.check("H1").stages.face.solution
    {'x12': (p - q - x*x1 + x*x2)/(-x1 + x2)}
    """
    face = _solved(system, algebra, eliminate)
    return _with_neighbours(face, algebra) if system.reaches_beyond else face


def _solved(system: System, algebra: Algebra, eliminate: Sequence[str]) -> Face:
    equations, denominators = _polynomials(system, algebra)
    if system.edges:
        from laxcore.method.face.edge_fields import solved_on_edges

        solved = solved_on_edges(system, algebra, equations, denominators)
        return Face(system, solved.solution(), {}, _assumed(solved), algebra.roots)
    require_vertex_fields(system, mixed=False)
    prefer = {spelt(name, corner) for name in eliminate for corner in SQUARE[1:]}
    face = _solve(system, algebra, equations, denominators, prefer)

    # A constraint should fix the fields that corner 12 leaves free. The others then map
    # among themselves, which is what a Lax matrix needs.
    free = {spelt(name, C2) for name in system.fields if spelt(name, C12) not in face.solution}
    constrained = {name for name in system.at(C2) if name in face.solution} - set(face.edges)
    if free and not constrained <= free:
        return _solve(system, algebra, equations, denominators, prefer | free)
    return face


def solve_roughly(system: System, algebra: Algebra) -> Face:
    """Only for a trial at a random point: without hidden equations, and what is assumed."""
    if system.edges:
        return solve_face(system, algebra, ())
    equations, denominators = _polynomials(system, algebra)
    elimination = _elimination(system, algebra, denominators)
    copies = (
        own for equation in equations for own in on_both_edges(system, equation) or [equation]
    )
    _impose(elimination, map(algebra.lift, copies))
    face = Face(system, elimination.solution(), {}, (), algebra.roots)
    return _with_neighbours(face, algebra) if system.reaches_beyond else face


def _polynomials(system: System, algebra: Algebra) -> tuple[list[Polynomial], list[Polynomial]]:
    equations, denominators = [], []
    for line in system.lines()[0]:
        top, bottom = fraction_at(algebra, line)
        if algebra.is_zero(top):
            raise InputError("this equation says 0 = 0", line.place)
        if not algebra.degrees(top).keys() & system.variables:
            raise InputError(
                "this equation holds no field; a condition on parameters goes under relations",
                line.place,
            )
        equations += algebra.without_hidden_content([top], system.variables)
        denominators.append(algebra.plain(bottom))
    for number, equation in enumerate(equations, 1):
        require_one_branch(system, algebra, equation, denominators, number)
    return list(map(algebra.plain, equations)), denominators


def _solve(
    system: System,
    algebra: Algebra,
    equations: list[Polynomial],
    denominators: list[Polynomial],
    prefer: Collection[str],
) -> Face:
    def solved(
        hidden: list[Polynomial], assumed: Sequence[Polynomial] = ()
    ) -> tuple[Face, list[Polynomial]]:
        """The hidden equations follow only where nothing in `assumed` vanishes."""
        on_edges = [
            copy for equation in equations + hidden for copy in on_both_edges(system, equation)
        ]
        elimination = _elimination(system, algebra, denominators, prefer)
        _impose(elimination, map(algebra.lift, on_edges))
        edges = elimination.solution()
        _impose(elimination, (algebra.lift(e) for e in equations if not on_both_edges(system, e)))
        for factor in assumed:
            if algebra.is_zero(elimination.reduce([algebra.lift(factor)])[0]):
                raise Branches(Note("edge_equation_branches", factor=factor))
        elimination.nonzero += assumed
        solution, nonzero = elimination.solution(), _assumed(elimination)
        return Face(system, solution, edges, nonzero, algebra.roots, tuple(hidden)), on_edges

    face, known = solved([])
    while new := hidden_equations(face, algebra, known):
        try:
            face, known = solved([*face.hidden, *new], face.nonzero)
        except Contradiction as contradiction:
            contradiction.assumed += face.nonzero
            raise
        except Branches:
            raise
        except Undecided:
            break  # A yes holds without the new equations too, and a no is not given.
    return face


def _elimination(
    system: System, algebra: Algebra, denominators: list[Polynomial], prefer: Collection[str] = ()
) -> Elimination:
    def on_opposite_edges() -> list[Polynomial]:
        factors = (f for own in denominators for f, _ in algebra.factor(own).powers)
        return [copy for factor in factors for copy in on_both_edges(system, factor)]

    elimination = Elimination(algebra, system.lattice.ranks(SQUARE), prefer)
    elimination.nonzero += denominators
    elimination.nonzero_nearby = on_opposite_edges
    return elimination


def _impose(elimination: Elimination, equations: Iterable[Element]) -> None:
    if (rest := elimination.solve(equations)) is not None:
        raise _contradiction(elimination, rest)


def _contradiction(elimination: Elimination, rest: Element) -> Contradiction:
    algebra, error = elimination.algebra, Contradiction(Note("contradiction"))
    divisors = (elimination.reduce([algebra.lift(f)])[0] for f in elimination.nonzero)
    error.assumed = tuple(map(algebra.plain, (rest, *divisors)))
    return error


def _assumed(elimination: Elimination) -> tuple[Polynomial, ...]:
    """The irreducible factors of all that was divided by, in the free variables."""
    algebra, factors = elimination.algebra, set[Polynomial]()
    for polynomial in dict.fromkeys(elimination.nonzero):
        if polynomial.symbols:
            (reduced,) = elimination.reduce([algebra.lift(polynomial)])
            if algebra.is_zero(reduced):
                raise Undecided(Note("face_divides_by_zero", divisor=polynomial))
            factors.update(base for base, _ in algebra.factor(algebra.plain(reduced)).powers)
    return tuple(sorted((f for f in factors if f.symbols), key=lambda f: (len(f), f.terms)))


def _with_neighbours(face: Face, algebra: Algebra) -> Face:
    """Add the further squares, for a given matrix that leaves its edge."""
    system, lattice = face.system, face.system.lattice
    if system.whole:
        raise Undecided(Note("matrices_leave_unlike_squares"))

    def extended(solution: Solution) -> Solution:
        squares = (C0, *system.neighbours)
        pieces = [Piece(solution, lattice.placing(start), label=str(start)) for start in squares]
        solved = Solved(Walk(pieces, lattice.ranks(SQUARE + lattice.sites[len(CUBE) :])), algebra)
        for condition in solved.together(prefer_as_solved=True):
            raise _contradiction(solved, condition.polynomial)
        return solved.solution()

    return replace(face, solution=extended(face.solution), edges=extended(face.edges))
