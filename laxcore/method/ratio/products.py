"""The two sides of the Lax equation for the cores, and their ratio.

With L = t Lc and M = s Mc the Lax equation reads  r (Lc)₂ Mc = (Mc)₁ Lc,  r = s t₂ / (t s₁).
So the two products must be proportional on solutions, block by block, and their ratio is r.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple
from weakref import WeakKeyDictionary

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.matrices import Sparse
from laxcore.algebra.polynomial import UNIT, Factor, Polynomial, Quotient, Rows, renamed_rows
from laxcore.algebra.protocol import Element
from laxcore.algebra.rational import Polynomials
from laxcore.algebra.trager import lowest_terms
from laxcore.lattice.records import Cores, Face, FaceScales, Ratios
from laxcore.lattice.system import System

_SHORT = 30
"""In terms. With a longer ratio it is cheaper to put the solution into the entries first."""


class Cell(NamedTuple):
    """One entry of (Lc)₂ Mc and the same entry of (Mc)₁ Lc."""

    row: int
    column: int
    left: Element
    right: Element


class Products(NamedTuple):
    """Both sides of the Lax equation for the cores, off the solutions, over one denominator."""

    blocks: list[list[Cell]]
    """The cells of each block of rows, smallest first."""
    denominator: Element


_LATEST: WeakKeyDictionary[Algebra, tuple[System, Cores, Products]] = WeakKeyDictionary()
"""The verifier needs them again. They go with the algebra, which serves one derivation."""


def products(system: System, cores: Cores, algebra: Algebra) -> Products:
    latest = _LATEST.get(algebra)
    if not latest or latest[0] is not system or latest[1] is not cores:
        latest = _LATEST[algebra] = system, cores, _multiplied(system, cores, algebra)
    return latest[2]


def _multiplied(system: System, cores: Cores, algebra: Algebra) -> Products:
    # Multiplying first and substituting the face's solution last keeps the polynomials small.
    def side(across: Rows, direction: str, first: Rows) -> tuple[Sparse, Element]:
        shifted, a = _cleared(algebra, renamed_rows(across, system.shift(direction)))
        unshifted, b = _cleared(algebra, first)
        return matrices.product(shifted, unshifted, Polynomials(algebra)), a * b

    left, under_left = side(cores.opposite.L, "2", cores.M)
    right, under_right = side(cores.opposite.M, "1", cores.L)
    for_right, for_left = algebra.cancel([under_left, under_right])
    places = [(i, j) for i in range(len(left)) for j in sorted(left[i].keys() | right[i].keys())]
    *values, denominator = algebra.reduce(
        [left[i].get(j, algebra.zero) * for_left for i, j in places]
        + [right[i].get(j, algebra.zero) * for_right for i, j in places]
        + [under_left * for_left]
    )
    cells = [Cell(*place, values[n], values[len(places) + n]) for n, place in enumerate(places)]
    cells.sort(key=lambda cell: algebra.size(cell.left) + algebra.size(cell.right))
    blocks = [[cell for cell in cells if cell.row in rows] for rows in map(set, cores.blocks)]
    return Products(blocks, denominator)


def _cleared(algebra: Algebra, rows: Rows) -> tuple[Sparse, Element]:
    """A matrix of polynomials, and the denominator that was taken out of it."""
    matrix = [{j: algebra.pair(e) for j, e in enumerate(row) if e} for row in rows]
    *tops, bottom = algebra.over_one_denominator(matrices.entries(matrix))
    return matrices.refilled(matrix, tops), bottom


def ratios(face: Face, cores: Cores, algebra: Algebra) -> Ratios:
    """One entry suggests r, and r (Lc)₂ Mc − (Mc)₁ Lc is then proved to vanish on solutions.

    >>> import laxcore
    >>> laxcore.derive("mKdV").stages.ratios.values
    (x1/x2,)
    """
    solution = algebra.pairs(face.solution)
    found = []
    for cells in products(face.system, cores, algebra).blocks:
        ratio = _ratio(face.system, algebra, cells, solution)
        if ratio is None:
            return Ratios(None)
        found.append(ratio)
    return Ratios(tuple(found))


def _ratio(
    system: System, algebra: Algebra, cells: list[Cell], solution: Mapping[str, RawFraction]
) -> Quotient | None:
    def vanishes(a: Element) -> bool:
        return algebra.vanishes_at(a, solution)

    def size(pair: RawFraction) -> int:
        return sum(map(algebra.size, pair))

    def coefficients() -> Iterator[RawFraction]:
        for cell in cells:
            lefts, rights = (algebra.collect(a, system.spectral) for a in (cell.left, cell.right))
            yield from ((rights[m], lefts[m]) for m in lefts if m in rights)

    def has_the_ratio(cell: Cell, ratio: RawFraction, guess: RawFraction) -> bool:
        top, bottom = shortest = min(ratio, guess, key=size)
        if size(shortest) <= _SHORT:
            return vanishes(top * cell.left - bottom * cell.right)
        return algebra.equal(ratio, algebra.substitute([cell.right, cell.left], solution))

    # The ratio is nearly always free of k, and then one coefficient in k, far smaller, gives it.
    entries = [(cell.right, cell.left) for cell in cells]
    for guesses in (sorted(coefficients(), key=size), entries):
        for guess in guesses:
            reduced = algebra.substitute(guess, solution)
            if all(map(algebra.size, reduced)):
                ratio = lowest_terms(algebra, reduced, system.variables)
                if all(has_the_ratio(cell, ratio, guess) for cell in cells):
                    return algebra.quotient(ratio)
                break
    return Quotient(UNIT) if all(vanishes(a) for entry in entries for a in entry) else None


def scale_bases(
    system: System, scales: FaceScales
) -> Iterator[tuple[Polynomial, Mapping[str, str]]]:
    """The bases of the scale factors, each with the shift to an edge on which it stands."""
    for across, factors in (("2", scales.bottom + scales.top), ("1", scales.left + scales.right)):
        for base in dict.fromkeys(base for factor in factors for base, _ in factor.powers):
            yield base, {}
            yield base, system.shift(across)


def scale_of_sides(
    system: System, cores: Cores, scales: FaceScales, block: int
) -> tuple[Factor, Factor]:
    """s t₂ and t s₁: the factors before (Lc)₂ Mc and (Mc)₁ Lc, in one block of rows."""
    shift, source = system.lattice.shift, cores.opposite.source
    return (
        scales.top[block].renamed(shift("2")) * scales.left[source("1", block)],
        scales.right[block].renamed(shift("1")) * scales.bottom[source("2", block)],
    )


def realised(system: System, cores: Cores, scales: FaceScales) -> list[Factor]:
    """s t₂ / (t s₁) for each block."""
    sides = (scale_of_sides(system, cores, scales, b) for b in range(len(cores.blocks)))
    return [left / right for left, right in sides]
