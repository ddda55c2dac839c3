"""L₂M − M₁L on the solutions, factored. A factor that all entries share often points at the typo.

With radicals it is t s₁ (r (Lc)₂Mc − (Mc)₁Lc), for r = s t₂/(t s₁). That r is rational on the
solutions if the scale factors are right, and its sign, a matter of branches, is the one that leaves
less.
"""

from __future__ import annotations

from collections.abc import Sequence

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import ZERO, Expr, subtract
from laxcore.algebra.polynomial import NOUGHT, Factor, Quotient
from laxcore.algebra.protocol import Element
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.records import Cores, Face, FaceScales
from laxcore.method.ratio.products import products, scale_of_sides
from laxcore.printing.matrix import Matrix, tidy_matrix
from laxcore.printing.tidy import Tidy

_MOST_TERMS = 20_000
"""Of the two sides before the solution is put in, and of a fraction before it is cancelled."""
_MOST_IN_AN_ENTRY = 600


def residual(face: Face, cores: Cores, scales: FaceScales, algebra: Algebra, tidy: Tidy) -> Matrix:
    """Undecided if it is too long for anyone to read. May raise ZeroDivisionError."""
    sides, solution = products(face.system, cores, algebra), algebra.pairs(face.solution)
    cells = [cell for own in sides.blocks for cell in own]

    def short(polynomials: Sequence[Element], most: int) -> Sequence[Element]:
        if sum(map(algebra.size, polynomials)) > most:
            raise Undecided(Note("residual_too_long"))
        return polynomials

    short([a for cell in cells for a in (cell.left, cell.right)], _MOST_TERMS)

    def reduced(top: Element, bottom: Element) -> Quotient:
        fraction = short(algebra.substitute([top, bottom], solution), _MOST_TERMS)
        if algebra.is_zero(fraction[1]):
            raise ZeroDivisionError
        if algebra.is_zero(fraction[0]):
            return NOUGHT
        return algebra.quotient(short(algebra.cancel(fraction), _MOST_IN_AN_ENTRY))

    def on_solutions(factor: Factor) -> Factor:
        return Factor.of(
            item
            for base, e in factor.powers
            for item in (
                algebra.factor_quotient(reduced(algebra.lift(base), algebra.one)) ** e
            ).powers
        )

    rows = [[NOUGHT] * len(cores.L) for _ in cores.L]
    both = [scale_of_sides(face.system, cores, scales, b) for b in range(len(cores.blocks))]
    ratios = [_rational(on_solutions(left / right), left.root * right.root) for left, right in both]
    if not all(ratios):
        apart: list[list[Expr]] = [[ZERO] * len(rows) for _ in rows]
        for own, factors in zip(sides.blocks, both, strict=True):
            for cell in own:
                each = (reduced(a, sides.denominator) for a in (cell.left, cell.right))
                apart[cell.row][cell.column] = subtract(*map(tidy, each, factors))
        return Matrix.of(apart)
    outside = []
    for own, options, (_, right) in zip(sides.blocks, ratios, both, strict=True):
        found = (
            [reduced(a * cell.left - b * cell.right, b * sides.denominator) for cell in own]
            for a, b in map(algebra.expand, options)
        )
        values = min(found, key=_length)
        if right.root == 1:
            a, b = algebra.expand(right)
            values = [reduced(a * c, b * d) for c, d in map(algebra.pair, values)]
        shared, values = _without_shared(algebra, values)
        outside.append(shared if right.root == 1 else shared * right)
        for cell, value in zip(own, values, strict=True):
            rows[cell.row][cell.column] = value
    return tidy_matrix(tidy, tuple(map(tuple, rows)), cores.by_row(tuple(outside)))


def _without_shared(algebra: Algebra, entries: list[Quotient]) -> tuple[Factor, list[Quotient]]:
    """The factor that all have which are not zero, and what is left of each."""
    pairs = [algebra.pair(entry) for entry in entries if entry]
    if not pairs:
        return Factor(), entries
    top, bottom = (algebra.gcd(pair[n] for pair in pairs) for n in (0, 1))
    left = iter((algebra.ring.divide(a, top), algebra.ring.divide(b, bottom)) for a, b in pairs)
    rest = [algebra.quotient(next(left)) if entry else entry for entry in entries]
    return algebra.factor(algebra.plain(top)) / algebra.factor(algebra.plain(bottom)), rest


def _rational(ratio: Factor, order: int) -> list[Factor]:
    """Its values without radicals, of which roots of even order leave the sign open."""
    minus = Factor.of([(-NOUGHT.denominator, 1)])
    if ratio.root > 1:
        return []
    return [ratio, ratio * minus] if order % 2 == 0 else [ratio]


def _length(entries: Sequence[Quotient]) -> int:
    return sum(len(entry.numerator) for entry in entries)
