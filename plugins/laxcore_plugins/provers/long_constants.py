"""The cube of a system with a long constant S, such as c₁ + … + c₆₀₀.

The routes would multiply out the powers of S. But if its names stand nowhere else, S is
as free as any symbol, and the cube with a symbol in its place closes just if the true one does.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from laxcore.plugin import (
    Algebra,
    Cube,
    CubeProblem,
    Element,
    Polynomial,
    Quotient,
    Unexpanded,
    hookimpl,
)

_LEAST_NAMES = 8
"""In S. Below that, to expand its powers costs little."""


@hookimpl
def laxcore_check_cube(problem: CubeProblem, algebra: Algebra) -> Cube | None:
    """A yes. A witness would need the constants themselves."""
    if problem.system.edges or len(problem.system.constants) < _LEAST_NAMES:
        return None
    if not (short := abbreviated(problem, algebra)):
        return None
    routes = short.cube.routes(short.algebra)
    if any(routes.conditions()):
        return None
    solution = routes.solution()
    return replace(problem.closes(solution), solution=short.restored(solution, algebra))


class Abbreviated(NamedTuple):
    cube: CubeProblem
    algebra: Algebra
    constants: dict[str, Polynomial]
    """What each new symbol stands for."""

    def restored(
        self, solution: Mapping[str, Quotient], algebra: Algebra
    ) -> Mapping[str, Quotient]:
        """A value that holds powers or products of the symbols waits until somebody asks."""
        long = {name: Quotient(S) for name, S in self.constants.items()}
        for name, value in solution.items():
            terms = value.numerator.terms + value.denominator.terms
            if any(sum(e for n, e in monomial if n in self.constants) > 1 for monomial, _ in terms):
                long[name] = value
        wider = Algebra(algebra.backend, [*algebra.ring.names, *self.constants], algebra.roots)
        values = {name: wider.pair(long[name]) for name in self.constants}
        short = {
            name: wider.quotient(wider.substitute(wider.pair(value), values))
            for name, value in solution.items()
            if name not in long
        }
        return Unexpanded(list(solution), short, long, wider)


def abbreviated(cube: CubeProblem, algebra: Algebra) -> Abbreviated | None:
    """None if the faces hold no such constant."""
    system = cube.system
    moved = {old for placed in cube for old, new in placed.names.items() if old != new}
    tied = {name for root in algebra.roots for name in root.relation.symbols}
    others = frozenset(system.symbols).difference(system.constants) | moved | tied
    faces = {id(placed.face): placed.face for placed in cube}
    parts = {
        part: part
        for face in faces.values()
        for value in face.solution.values()
        for part in (value.numerator, value.denominator)
    }
    coefficients = {c for part in parts for c in part.collected(others).values()}
    long = [c.primitive() for c in coefficients if len(c.symbols) >= _LEAST_NAMES]
    unused, constants = "S" + "_" * max(map(len, system.symbols)), dict[str, Polynomial]()
    for S in sorted(long, key=lambda own: (len(own), own.terms)):
        # With a name in common, two of them might not be free of each other.
        if all(S.symbols.isdisjoint(earlier.symbols) for earlier in constants.values()):
            name = f"{unused}{len(constants)}"
            wider = Algebra(algebra.backend, [*algebra.ring.names, *constants, name])
            new = {part: _in_powers(wider, own, S, name) for part, own in parts.items()}
            if all(own is not None and own.symbols.isdisjoint(S.symbols) for own in new.values()):
                parts = {part: own for part, own in new.items() if own is not None}
                constants[name] = S
    if not constants:
        return None
    for key, face in faces.items():
        solution = {
            name: Quotient(parts[value.numerator], parts[value.denominator])
            for name, value in face.solution.items()
        }
        faces[key] = replace(face, solution=solution)
    six = [faces[id(placed.face)] for placed in cube]
    names = set(algebra.ring.names).difference(*(S.symbols for S in constants.values()))
    return Abbreviated(
        cube.with_faces(six),
        Algebra(algebra.backend, [*names, *constants], algebra.roots),
        constants,
    )


def _in_powers(
    algebra: Algebra, polynomial: Polynomial, S: Polynomial, name: str
) -> Polynomial | None:
    """As a polynomial in `name` = S, with coefficients that are free of one name of S."""
    ring, c = algebra.ring, min(S.symbols)
    rest, base, total = algebra.lift(polynomial), algebra.lift(S), algebra.zero
    while degree := algebra.degrees(rest).get(c):
        exponent, left = divmod(degree, S.degree(c))
        power: Element = base**exponent
        leading = (ring.coefficients(a, c)[-1] for a in (rest, power))
        if left or (coefficient := ring.divide(*leading)) is None:
            return None
        rest = rest - coefficient * power
        total = total + coefficient * algebra.symbol(name) ** exponent
    return algebra.plain(total + rest)
