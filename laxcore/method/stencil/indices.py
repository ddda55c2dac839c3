"""Quad systems whose coefficients hold n and m as numbers.

On the cube n belongs to direction 1 and m to direction 2, as lattice parameters do. But a copy
would put m in the place of n, which suits a n − b m only if a = b. So the side faces are made
otherwise. The bottom has k for m. The left has, for n, the value at which the equation with k for m
is symmetric in 1 ↔ 2, as an ABS equation is at p = q. That only proposes: the cube is then proved.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import Expr
from laxcore.algebra.indexed import INDICES
from laxcore.algebra.polynomial import Monomial, Polynomial
from laxcore.algebra.relations import Root
from laxcore.base.notes import Note
from laxcore.lattice.cube import Side
from laxcore.lattice.sites import C0, C1
from laxcore.lattice.system import System, numerator_at, symbols_in
from laxcore.method.derivation import Derivation
from laxcore.printing.tidy import Tidy


def with_indices(
    question: str, system: System, algebra: Algebra, steps: Callable[[System], Derivation]
) -> Derivation:
    """`steps` take n and m for constants. What they find is kept only where that does no harm."""
    if question == "verify" or system.faces:
        return _guarded(steps(system))
    for faces in _side_faces(system, algebra):
        lines = [line for own in system.lines() for line in own]
        places = (*(line.place for line in lines), *[system.origin] * 2 * len(system.equations))
        if (found := steps(replace(system, faces=faces, places=places))).consistent:
            return _guarded(found)
    return Derivation(question, system, reason=Note("no_side_faces_for_indices"))


def _side_faces(
    system: System, algebra: Algebra
) -> Iterator[tuple[tuple[str, tuple[Expr, ...]], ...]]:
    if system.classes.signs or system.sequences or system.relations or system.edges:
        return
    *usual, k = system.parameters[0]
    first, second = (n if n in system.indices else p for n, p in zip(INDICES, usual, strict=True))
    front = [numerator_at(algebra, line) for line in system.lines()[0]]
    tidy = Tidy(system, algebra.factor_cheaply)

    def placed(equations: list[Polynomial], *directions: str) -> tuple[Expr, ...]:
        names = Side("", C0, *directions).corners(system.lattice)
        return tuple(tidy.equation(own.renamed(names)) for own in equations)

    bottom = placed([own.renamed({second: k}) for own in front], "1", "3")
    for locus in _symmetric_at(system, algebra, front):
        if {first, second} <= locus.symbols:
            there = Algebra(
                algebra.backend, system.symbols, [Root(first, locus.renamed({second: k}))]
            )
            left = [_primitive(there, own, system) for own in front]
            if all(own and first not in own.symbols for own in left):
                yield ("bottom", bottom), ("left", placed(left, "3", "2"))


def _symmetric_at(system: System, algebra: Algebra, front: list[Polynomial]) -> list[Polynomial]:
    """The irreducible conditions under which some equation is a multiple of its mirror image."""
    turn, found = Side("", C0, "2", "1").corners(system.lattice), list[Polynomial]()
    for equation in front:
        mirrored = algebra.collect(algebra.lift(equation.renamed(turn)), system.variables)
        terms = algebra.collect(algebra.lift(equation), system.variables)
        ours, theirs = (
            defaultdict[Monomial, Any](lambda: algebra.zero, own) for own in (terms, mirrored)
        )
        pivot, monomials = min(terms), sorted({*terms, *mirrored})
        minors = (ours[m] * theirs[pivot] - theirs[m] * ours[pivot] for m in monomials)
        if conditions := [own for own in minors if algebra.size(own)]:
            found += (
                base for base, _ in algebra.factor(algebra.plain(algebra.gcd(conditions))).powers
            )
    return sorted(set(found), key=lambda own: (len(own), own.terms))


def _primitive(algebra: Algebra, polynomial: Polynomial, system: System) -> Polynomial:
    """Modulo the relation, and without a factor that is free of the fields."""
    (equation,) = algebra.reduce([algebra.lift(polynomial)])
    if not (coefficients := list(algebra.collect(equation, system.variables).values())):
        return Polynomial(())
    return algebra.plain(algebra.ring.divide(equation, algebra.gcd(coefficients)))


def _guarded(found: Derivation) -> Derivation:
    """A shift in direction 2 changes m, so nothing on an edge or a face along 1 may hold that."""
    system = found.system
    assert system is not None
    n, m = INDICES
    faces = {} if found.question == "verify" else system.face_lines()
    strays = [] if faces.keys() in (set(), {"bottom", "left"}) else [n]
    strays += [
        own for side, own in (("bottom", m), ("left", n)) if own in symbols_in(faces.get(side, ()))
    ]
    for direction, index in zip("12", (m, n), strict=True) if found.pair else ():
        matrices = (own.on(direction, site) for own in [found.pair] if own for site in (C0, C1))
        strays += {index} & {
            name for own in matrices for row in own for e in row for name in e.symbols
        }
    for face in filter(None, (own.face for own in found.squares.values())):
        strays += {n, m} & {name for own in face.edges.values() for name in own.symbols}
        strays += {n, m} & {name for own in face.hidden for name in own.symbols}
    is_unsure = found.answer is False and len(system.fields) > 1
    if strays or is_unsure or (found.pair and found.pair.far):
        return Derivation(found.question, system, reason=Note("indices_do_not_stay"))
    holds_one = found.G and any({n, m} & {*entry.symbols} for row in found.G for entry in row)
    return replace(found, G=None) if holds_one else found
