"""The cores of L and M where x₃ → x₁₃ has higher degree, as for vector and matrix equations.

Take the span of the polynomials in corner 3 that occur in the map, and enlarge it until the
map sends it into itself, up to one common factor. For a vector equation that gives the
components, their squared length and 1; for a matrix equation the entries and the minors.
"""

from __future__ import annotations

from collections.abc import Sequence

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.matrices import Echelon
from laxcore.algebra.polynomial import Monomial
from laxcore.algebra.protocol import Element
from laxcore.algebra.rational import Rational, RationalFunctions
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.records import Cores, Face
from laxcore.lattice.sites import C0, C1, C2, C3, C123
from laxcore.method.linearise.maps import Maps, as_cores, core_rows

_EXTRA_DIMENSIONS = 24
_HIGHEST_DEGREE = 4


def linearise(face: Face, third: Maps, algebra: Algebra) -> Cores:
    """ψ is a basis of that span, and a row of the core holds the coordinates of one image."""
    system = face.system
    # The images go in for corner 123, which they do not hold themselves.
    aside = system.lattice.moving({C0 if system.edges else C3: C123})
    aside = {name: aside[name] for name in third.components}
    values = [
        {aside[name]: pair for name, pair in algebra.pairs(images).items()}
        for images in third.images
    ]
    varying = {
        *system.at(C0, C1, C2),
        *system.along("1"),
        *system.along("2"),
        *system.lattice.terms,
    }
    basis = _span(algebra, [algebra.one, *map(algebra.symbol, third.components)], third.components)
    while True:
        moved = [algebra.lift(algebra.plain(element).renamed(aside)) for element in basis.values()]
        images = [algebra.cancel(algebra.substitute(moved, value)) for value in values]
        parts = [c for image in images for a in image for c in algebra.collect(a, varying).values()]
        larger = _span(algebra, [*basis.values(), *parts], third.components)
        if len(larger) == len(basis):
            break
        basis = larger
    cores = [
        core_rows(face, algebra, _coordinates(algebra, image, basis, third.components), len(basis))
        for image in images
    ]
    psi = tuple(map(algebra.plain, basis.values()))
    return as_cores(face, algebra, third, cores, (tuple(range(len(basis))),), psi)


def _degree(monomial: Monomial) -> int:
    return sum(exponent for _, exponent in monomial)


def _span(
    algebra: Algebra, polynomials: Sequence[Element], components: Sequence[str]
) -> dict[Monomial, Element]:
    """An echelon basis over the constants, by leading monomial; highest degree first, 1 last."""
    distinct = {algebra.plain(a): a for a in polynomials}.values()
    vectors = [algebra.collect(a, components) for a in distinct]
    monomials = sorted({m for vector in vectors for m in vector}, key=lambda m: (-_degree(m), m))
    column = {monomial: j for j, monomial in enumerate(monomials)}
    if _degree(monomials[0]) <= _HIGHEST_DEGREE:
        functions = RationalFunctions(algebra)
        lifted = ({column[m]: functions.of(c) for m, c in vector.items()} for vector in vectors)
        rows = Echelon(functions, lifted).rows
        if len(rows) <= len(components) + _EXTRA_DIMENSIONS:
            return {monomials[j]: _polynomial(algebra, rows[j], monomials) for j in sorted(rows)}
    raise Undecided(Note("no_invariant_space", degree=_HIGHEST_DEGREE))


def _polynomial(
    algebra: Algebra, row: dict[int, Rational], monomials: Sequence[Monomial]
) -> Element:
    *coefficients, _ = algebra.over_one_denominator([entry.fraction for entry in row.values()])
    total = algebra.zero
    for j, coefficient in zip(row, coefficients, strict=True):
        total = total + coefficient * algebra.ring.from_terms([(monomials[j], 1)])
    return total if algebra.plain(total).sign > 0 else -total


def _coordinates(
    algebra: Algebra,
    images: Sequence[Element],
    basis: dict[Monomial, Element],
    components: Sequence[str],
) -> list[dict[int, Element]]:
    """In an echelon basis, a coordinate is read off at the leading monomial."""
    leading = {m: algebra.collect(element, components)[m] for m, element in basis.items()}
    pairs = [
        {j: (vector[m], leading[m]) for j, m in enumerate(basis) if m in vector}
        for vector in (algebra.collect(image, components) for image in images)
    ]
    return matrices.refilled(pairs, algebra.over_one_denominator(matrices.entries(pairs)))
