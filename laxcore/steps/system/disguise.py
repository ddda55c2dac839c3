"""Seeing through a Möbius map on each field, which turns three terms of an equation into fifty.

A sparse equation holds identically where two of its variables are 0 or ∞, as z₁ − x x₁ + y = 0
does for z₁ = y = ∞. A Möbius map only moves such singular values. So they are found first, and
of each field those two go back to 0 and ∞ that leave the fewest terms.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, permutations

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.points import draw
from laxcore.algebra.polynomial import UNIT, Polynomial, Quotient
from laxcore.algebra.protocol import Element
from laxcore.lattice.sites import CUBE, SQUARE
from laxcore.lattice.variables import spelt
from laxcore.model.system import System
from laxcore.steps.system.moebius import Moebius

_MOST_VALUES = 4
"""For one field. No equation of the ABS list has more."""


def is_dense(system: System, algebra: Algebra, equation: Element) -> bool:
    """Whether it has more than two monomials in the fields for each variable that it holds."""
    most = 2 * len(algebra.degrees(equation).keys() & system.variables)
    if algebra.size(equation) <= most:
        return False
    return len(algebra.plain(equation).collected(system.variables)) > most


def plainer_fields(
    system: System, algebra: Algebra, equations: Sequence[Element]
) -> Moebius | None:
    """The change to the fields in which the equations are shortest; None if that is as typed."""
    bare = {spelt(field, site): field for field in system.fields for site in CUBE}
    singular: dict[str, dict[Polynomial, None]] = {field: {} for field in system.fields}
    for equation in equations:
        for name, form in singular_values(system, algebra, equation, system.variables):
            singular[bare[name]][form.renamed(bare)] = None
    maps: dict[str, Quotient] = {}
    for field, forms in singular.items():
        own = {spelt(field, corner): field for corner in SQUARE}
        values = dict.fromkeys([Polynomial.symbol(field), UNIT, *list(forms)[:_MOST_VALUES]])
        best = _length(algebra, equations, own)
        as_typed, degrees = equations, list(map(algebra.degrees, equations))
        for zero, pole in permutations(values, 2):
            new = {field: Quotient(zero, pole)}
            change = Moebius(algebra, new, own).plain
            changed = [change.cleared([equation])[0] for equation in as_typed]
            # A degree drops if the pole is a factor, and a branch of the equation would be lost.
            whole = all(
                algebra.degrees(a).get(name) == before.get(name)
                for a, before in zip(changed, degrees, strict=True)
                for name in own
            )
            if whole and (length := _length(algebra, changed, own)) < best:
                best, equations = length, changed
                maps |= new
    return Moebius(algebra, maps, bare) if maps else None


def _length(
    algebra: Algebra, equations: Sequence[Element], own: Collection[str]
) -> tuple[int, ...]:
    """The monomials in one field, which the maps of the others do not change, count first."""
    monomials = [m for equation in equations for m in algebra.collect(equation, own)]
    degree = sum(e for monomial in monomials for _, e in monomial)
    return len(monomials), sum(map(algebra.size, equations)), degree


def singular_values(
    system: System, algebra: Algebra, equation: Element, among: Collection[str]
) -> Iterator[tuple[str, Polynomial]]:
    """Variables, each with a linear form at whose zero one value of another solves it."""
    degrees = algebra.degrees(equation)
    held = sorted(degrees.keys() & {*system.variables, *among})
    constants = set(system.constants).difference(root.name for root in algebra.roots)
    for pair in combinations((name for name in held if name in among), 2):
        # Numbers for the other variables give three curves in the plane of these two.
        others = [name for name in held if name not in pair]
        curves = [_at_numbers(algebra, equation, others, seed) for seed in range(3)]
        for v, w in (own for own in permutations(pair) if degrees[own[1]] == 1):
            rows = [[*algebra.ring.coefficients(c, w), algebra.zero][:2] for c in curves]
            minors = [a * d - b * c for (a, b), (c, d) in combinations(rows, 2)]
            if any(map(algebra.size, minors)) and v in algebra.degrees(g := algebra.gcd(minors)):
                forms = (form for form, _ in algebra.factor(algebra.plain(g)).powers)
                yield from (
                    (v, f) for f in forms if f.degree(v) == 1 and f.symbols <= {v, *constants}
                )


def _at_numbers(algebra: Algebra, a: Element, names: Sequence[str], seed: int) -> Element:
    numbers = {name: (algebra.constant(2 + draw(seed, name) % 9973), algebra.one) for name in names}
    return algebra.substitute([a], numbers)[0]
