"""The cube of a system with a long coefficient S, such as c₁ + … + c₆₀₀ or (p + 1)⁶⁰.

The routes would multiply out the products of S and its copies on the other faces. But if each of
these has a name that stands nowhere else, they are as free as any symbols. The cube with symbols in
their place then closes just if the true one does.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from laxcore.plugin import (
    Algebra,
    Cube,
    CubeProblem,
    Element,
    Expr,
    Face,
    Polynomial,
    Power,
    Product,
    Quotient,
    Sum,
    Unexpanded,
    hookimpl,
)

_LEAST_TERMS = 8
"""Of S. Below that, to expand its powers costs little."""


@hookimpl
def laxcore_check_cube(problem: CubeProblem, algebra: Algebra) -> Cube | None:
    """A yes. A witness would need the coefficients themselves."""
    if problem.system.edges or not (short := abbreviated(problem, algebra)):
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
    """None if the faces hold no such coefficient."""
    system, faces = cube.system, {id(placed.face): placed.face for placed in cube}
    values = (value for face in faces.values() for value in face.solution.values())
    whole = {part for value in values for part in (value.numerator, value.denominator)}
    if all(len(part) < _LEAST_TERMS for part in whole):
        return None
    tied = frozenset(name for root in algebra.roots for name in root.relation.symbols)
    stem = "S" + "_" * max(map(len, system.symbols))
    parts, local = {part: part for part in whole}, dict[str, Polynomial]()
    moving = {old for placed in cube for old, new in placed.names.items() if old != new}
    for S in _candidates(cube, algebra, whole, tied):
        held = {name for own in parts.values() for name in own.symbols}
        own_names = (S.symbols & held).difference(*(other.symbols for other in local.values()))
        if c := min(own_names & moving or own_names, default=None):
            wider = Algebra(algebra.backend, [*algebra.ring.names, *local, f"{stem}{len(local)}"])
            if new := _in_powers(wider, parts, S, c, f"{stem}{len(local)}"):
                parts, local[f"{stem}{len(local)}"] = new, S
    if not local:
        return None
    names, six, outside = dict[Polynomial, str](), list[Face](), set(system.variables | tied)
    for _, face, moved in cube:
        there = {
            name: names.setdefault(S.renamed(moved), f"{stem}{len(names)}")
            for name, S in local.items()
        }
        solution = {
            name: Quotient(parts[value.numerator], parts[value.denominator]).renamed(there)
            for name, value in face.solution.items()
        }
        six.append(replace(face, solution=solution))
        outside |= {moved.get(n, n) for value in solution.values() for n in value.symbols}
    count = Counter(name for S in names for name in S.symbols)
    if not all(any(count[name] == 1 for name in S.symbols - outside) for S in names):
        return None
    return Abbreviated(
        cube.with_faces(six),
        Algebra(algebra.backend, outside, algebra.roots),
        {name: S for S, name in names.items()},
    )


def _candidates(
    cube: CubeProblem, algebra: Algebra, parts: Iterable[Polynomial], tied: frozenset[str]
) -> list[Polynomial]:
    """The long ones among the powers as they were typed and the coefficients, shortest first."""
    system = cube.system
    others = system.variables | tied

    def powers(formula: Expr) -> Iterator[Polynomial]:
        if isinstance(formula, Sum | Product):
            yield from (own for part in formula.parts for own in powers(part))
        elif isinstance(formula, Power) and formula.exponent >= _LEAST_TERMS - 1:
            if set(formula.symbols) <= set(system.symbols) - others:
                yield algebra.plain(algebra.fraction(formula)[0])
        elif isinstance(formula, Power):
            yield from powers(formula.base)

    constant = others.union(system.lattice.coefficients)
    found = {S for equation in system.equations for S in powers(equation)}
    for part in (part for part in parts if len(part) >= _LEAST_TERMS):
        found |= {S for S in part.collected(others).values() if len(S.symbols) == 1}
        if len(system.constants) >= _LEAST_TERMS:
            found |= {
                S for S in part.collected(constant).values() if len(S.symbols) >= _LEAST_TERMS
            }
    long = {S.primitive() for S in found if len(S) >= _LEAST_TERMS}
    return sorted(long, key=lambda own: (len(own), own.terms))


def _in_powers(
    algebra: Algebra, parts: Mapping[Polynomial, Polynomial], S: Polynomial, c: str, name: str
) -> dict[Polynomial, Polynomial] | None:
    """Each as a polynomial in `name` = S, with coefficients that are free of its name c."""
    base, symbol, written = algebra.lift(S), algebra.symbol(name), {}

    def at_zero(a: Element) -> Element:
        return algebra.ring.coefficients(a, c)[0]

    # Where c is 0, S is some S₀. So the lowest coefficient in powers of S − S₀ is found there.
    start = at_zero(base)
    for part, own in parts.items():
        rest, coefficients, total = algebra.lift(own), [], algebra.zero
        while algebra.size(rest):
            coefficients.append(at_zero(rest))
            if (rest := algebra.ring.divide(rest - coefficients[-1], base - start)) is None:
                return None
        for coefficient in reversed(coefficients):
            total = total * (symbol - start) + coefficient
        written[part] = algebra.plain(total)
    return written
