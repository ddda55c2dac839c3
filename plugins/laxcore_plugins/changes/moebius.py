"""Seeing through a Möbius map on each field, which turns three terms of an equation into fifty.

A sparse equation holds identically where two of its variables are 0 or ∞, as z₁ − x x₁ + y = 0
does for z₁ = y = ∞. A Möbius map only moves such singular values. So they are found first, and
of each field those two go back to 0 and ∞ that leave the fewest terms.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import permutations

from laxcore.plugin import (
    Algebra,
    Element,
    InputError,
    Moebius,
    Polynomial,
    Quotient,
    System,
    hookimpl,
    singular_values,
)

_MOST_VALUES = 4
"""For one field. No equation of the ABS list has more."""


def _is_dense(system: System, algebra: Algebra, equation: Element) -> bool:
    """Whether it has more than two monomials in the fields for each variable that it holds."""
    most = 2 * len(algebra.degrees(equation).keys() & system.variables)
    if algebra.size(equation) <= most:
        return False
    return len(algebra.plain(equation).collected(system.variables)) > most


@hookimpl
def laxcore_normalise(system: System, algebra: Algebra) -> Moebius | None:
    """The change to the fields in which the equations are shortest; None if that is as typed."""
    first = _sharing(system)
    if len(set(first.values())) < 2 or system.reaches_beyond:
        return None
    maps = plainest_fields(system, algebra)
    bare = {name: first[field] for name, (field, _) in system.lattice.variable.items()}
    return Moebius(algebra, maps, bare) if maps else None


def _sharing(system: System) -> dict[str, str]:
    """The fields on the three kinds of edge are copies of one another, so they share a map."""
    names = [field.name for field in system.lattice.fields]
    return {name: names[n - n % 3 if system.edges else n] for n, name in enumerate(names)}


def plainest_fields(system: System, algebra: Algebra) -> dict[str, Quotient]:
    """Each new field in terms of the old one, for those that gain by a change."""
    first = _sharing(system)
    try:
        formulas = {own: None for sides in system.on_squares().values() for own in sides["front"]}
        equations = [algebra.fraction(formula)[0] for formula in formulas]
    except (ZeroDivisionError, InputError):
        return {}  # The next step says what is wrong, and where.
    if not any(_is_dense(system, algebra, equation) for equation in equations):
        return {}
    bare = {name: first[field] for name, (field, _) in system.lattice.variable.items()}
    singular: dict[str, dict[Polynomial, None]] = {field: {} for field in first.values()}
    for equation in equations:
        for name, form in singular_values(system, algebra, equation, system.variables):
            singular[bare[name]][form.renamed(bare)] = None
    maps: dict[str, Quotient] = {}
    for field, forms in singular.items():
        own = {name: field for name in system.at("", "1", "2", "12") if bare[name] == field}
        values = dict.fromkeys(
            [Polynomial.symbol(field), Polynomial.constant(1), *list(forms)[:_MOST_VALUES]]
        )
        best = _length(algebra, equations, own)
        as_typed, degrees = equations, list(map(algebra.degrees, equations))
        for zero, pole in permutations(values, 2):
            new = {field: Quotient(zero, pole)}
            change = Moebius(algebra, new, own).forward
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
    return maps


def _length(
    algebra: Algebra, equations: Sequence[Element], own: Collection[str]
) -> tuple[int, ...]:
    """The monomials in one field, which the maps of the others do not change, count first."""
    monomials = [m for equation in equations for m in algebra.collect(equation, own)]
    degree = sum(e for monomial in monomials for _, e in monomial)
    return len(monomials), sum(map(algebra.size, equations)), degree
