"""A matrix pair on the quad, written as two equations for one component φ of ψ.

For matrices of size N, the values of φ at N sites in a row are linear in ψ. If they determine ψ,
they also give the next φ in that row, and the φ above the first. Those are the two equations.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from laxcore.algebra import matrices
from laxcore.algebra.expression import Expr, Symbol, add, multiply
from laxcore.algebra.indexed import site_in
from laxcore.algebra.polynomial import NOUGHT, UNIT, Factor, Polynomial, Quotient
from laxcore.algebra.rational import Rational
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.pair import LaxPair
from laxcore.lattice.ring import DifferenceRing
from laxcore.lattice.signs import piecewise
from laxcore.lattice.sites import C0, C2, SQUARE, Site
from laxcore.lattice.system import LINEAR, Line, System
from laxcore.lattice.variables import Variable, unused
from laxcore.method.derivation import Derivation
from laxcore.method.stencil.coefficients import SolutionField
from laxcore.method.stencil.scalar_pair import completed, recheck
from laxcore.printing.tidy import Names, Tidy
from laxcore.runtime.context import Context

_MOST_COMPONENTS = 3
_Equation = dict[Site, tuple[Quotient, Factor]]
"""The coefficient of φ at each site, as a rational function times radicals."""


def with_scalar_form(context: Context, found: Derivation) -> Derivation:
    """Of a proved pair. Raises Undecided if no component carries the whole of it."""
    pair, system = found.lax_pair, found.system
    assert pair is not None and system is not None
    if not pair.covers_the_lattice:
        raise Undecided(Note("no_scalar_form"))
    wave = unused(["phi", "psi", "chi"], {*system.symbols, *system.sequences})
    general = replace(system.on_its_stencil(), wave=wave)
    ring = DifferenceRing.of_system(general, context.algebra(system))
    if not (form := min(islice(_forms(pair, ring), _MOST_COMPONENTS), key=_length, default=None)):
        raise Undecided(Note("no_scalar_form"))
    operators = [_written([own[n] for own in form.values()], general, ring) for n in (0, 1)]
    equations = tuple(
        add(multiply([c, Symbol(Variable(wave, site).indexed(2))]) for site, c in own.items())
        for own in operators
    )
    lax = {LINEAR: tuple((Line(own, system.origin),) for own in equations)}
    if found.rational:
        _require_compatible(context, replace(general, lax=lax), operators, ring)
    elif any(own.face and own.face.edges for own in found.squares.values()):
        raise Undecided(Note("no_scalar_form"))
    return replace(found, system=replace(system, wave=wave), linear=equations)


def _require_compatible(
    context: Context, system: System, operators: list[dict[Site, Expr]], ring: DifferenceRing
) -> None:
    """The form follows from the matrices, unless an edge equation makes it divide by zero."""
    try:
        field = SolutionField(context, system, ring)
        completion, _ = completed(operators, field)
        if not completion.forces_zero and recheck(system, field, completion):
            return
    except ZeroDivisionError:
        pass
    raise Undecided(Note("no_scalar_form"))


def _forms(pair: LaxPair, ring: DifferenceRing) -> Iterator[dict[Site, list[_Equation]]]:
    """For each component that will do, the last first: the equations at the four kinds of site."""
    size = len(pair.on("1").core)
    alike = not (pair.classes.signs or pair.squares[C0][1].t_odd)
    for component in reversed(range(size)):
        with suppress(ZeroDivisionError):
            form = {
                site: _equations(pair, ring, component, site)
                for site in SQUARE[: 1 if alike else 4]
            }
            yield {site: form.get(site, form[C0]) for site in SQUARE}


def _on_edge(
    pair: LaxPair, ring: DifferenceRing, direction: str, origin: Site, step: Site
) -> tuple[matrices.Sparse, Factor]:
    """The matrix that starts at `step` without its radicals, and those."""
    core, factors = pair.on(direction, origin.plus(step))
    names = pair.system.indexed_names

    def moved(formula: Quotient | Polynomial | Expr) -> Rational:
        return ring(formula.renamed(names)).shift(step)

    whole, roots = zip(*(factor.whole_and_roots() for factor in factors), strict=True)
    if len(set(roots)) > 1:
        raise Undecided(Note("no_scalar_form"))
    rows = zip(core, (moved(own.expr()) for own in whole), strict=True)
    matrix = [{j: t * moved(entry) for j, entry in enumerate(row) if entry} for row, t in rows]
    return matrix, Factor.of((moved(base).plain().numerator, e) for base, e in roots[0].powers)


def _equations(
    pair: LaxPair, ring: DifferenceRing, component: int, origin: Site
) -> list[_Equation]:
    """May raise ZeroDivisionError."""
    size = len(pair.on("1").core)
    path, rows, roots = matrices.identity(size, ring), [{component: ring.one}], [Factor()]
    for n in range(size):
        L, t = _on_edge(pair, ring, "1", origin, Site(n))
        path = matrices.product(L, path, ring)
        rows, roots = [*rows, path[component]], [*roots, roots[-1] * t]
    M, s = _on_edge(pair, ring, "2", origin, C0)
    inverse = matrices.inverse(rows[:size], ring)

    def equation(site: Site, row: dict[int, Rational], root: Factor) -> _Equation:
        (weights,) = matrices.product([row], inverse, ring)
        lower = {Site(n): ((-c).plain(), root / roots[n]) for n, c in weights.items() if c}
        return {site: (Quotient(UNIT), Factor())} | lower

    return [equation(Site(size), rows[size], roots[size]), equation(C2, M[component], s)]


def _length(form: dict[Site, list[_Equation]]) -> int:
    coefficients = (c for own in form.values() for equation in own for c, _ in equation.values())
    return sum(len(c.numerator) + len(c.denominator) for c in coefficients)


def _written(by_site: list[_Equation], system: System, ring: DifferenceRing) -> dict[Site, Expr]:
    symbols = system.in_order([*system.symbols, *ring.algebra.ring.names])
    names = Names(symbols, frozenset(filter(site_in, symbols)), system.constants)
    tidy, each = Tidy(names, ring.algebra.factor_cheaply), dict(zip(SQUARE, by_site, strict=True))

    def coefficient(site: Site) -> Expr:
        return piecewise(lambda origin: tidy(*each[origin].get(site, (NOUGHT, Factor()))))

    sites = sorted(
        {site for own in by_site for site in own}, key=lambda site: site[::-1], reverse=True
    )
    return {site: coefficient(site) for site in sites}
