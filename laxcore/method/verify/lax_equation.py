"""Does L₂M − M₁L vanish on solutions, and what is the pair then worth?

The previous step proved the cores proportional, with ratio r. What is left is the scalar
identity s t₂ / (t s₁) = r in each block. With radicals in t and s, those products of its powers
are proved that are free of them: see branches.py.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.points import at_generic_points
from laxcore.algebra.polynomial import NOUGHT, Quotient, Rows
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.records import (
    Cores,
    Face,
    FaceScales,
    Ratios,
    Scaling,
    Strength,
    Verdict,
)
from laxcore.lattice.sites import ACROSS
from laxcore.method.ratio import branches
from laxcore.method.ratio.products import Products, realised, scale_of_sides
from laxcore.method.verify import spectral, strength
from laxcore.method.verify.failure import failure, require_scales
from laxcore.method.verify.pair import ProvedPair
from laxcore.method.verify.reducibility import reducibility


def verify(
    face: Face,
    cores: Cores,
    ratios: Ratios,
    scaling: Scaling,
    algebra: Algebra,
    judge_strength: Callable[[ProvedPair], Strength] = strength.judge,
    judge_spectral: Callable[[ProvedPair], bool] = spectral.judge,
) -> Verdict:
    """Four questions: does it hold, is it strong, is k essential, and is it irreducible?

    >>> import laxcore
    >>> verdict = laxcore.derive("linear-pKdV").stages.verdict
    >>> verdict.holds, verdict.strength, verdict.essential, verdict.irreducible
    (True, 'strong', False, False)
    """
    if ratios.values is None:
        return failure(face, cores, scaling, "core")
    if not _scalar_identity(face, cores, ratios.values, scaling, algebra):
        return failure(face, cores, scaling, "scale")
    _require_regular(face, cores, scaling)
    pair = ProvedPair(face, cores, scaling, algebra)
    found = judge_strength(pair)
    irreducible, essential_part = (
        reducibility(pair.loops) if found.strength != "fake" else (None, 0)
    )
    return Verdict(
        holds=True,
        root=branches.root_order(face.system, cores, scaling),
        strength=found.strength,
        local=found.local,
        components=found.components,
        reason=found.reason,
        witness=found.witness,
        essential=judge_spectral(pair),
        cofactor=_cofactor(face, cores, scaling, pair.products, algebra),
        irreducible=irreducible,
        essential_part=essential_part,
    )


def _scalar_identity(
    face: Face, cores: Cores, ratios: Sequence[Quotient], scaling: Scaling, algebra: Algebra
) -> bool:
    system, solution = face.system, algebra.pairs(face.solution)
    wanted = [algebra.factor_quotient(r) for r in ratios]  # So that it cancels against t and s.

    def proved(scales: FaceScales, basis: list[branches.Weights]) -> bool:
        omega = [a / b for a, b in zip(realised(system, cores, scales), wanted, strict=True)]
        for weights in basis:
            top, bottom = algebra.expand(branches.weighted(omega, weights))
            if not algebra.vanishes_at(top - bottom, solution):
                return False
        return True

    faces = scaling.faces()
    if not all(proved(scales, branches.rootless(system, cores, scales)) for scales in faces):
        return False
    factored = branches.factored(scaling, algebra).faces() if len(cores.blocks) > 1 else ()
    if not all(proved(p, branches.between_blocks(system, cores, p)) for p in factored):
        raise Undecided(Note("root_in_two_ways"))
    return True


def _require_regular(face: Face, cores: Cores, scaling: Scaling) -> None:
    """An identity between matrices that are singular or undefined on solutions proves nothing."""
    system = face.system

    def regular(seed: int) -> bool:
        point = face.point(seed)
        require_scales(system, scaling.faces()[0], point)
        for direction, across in ACROSS.items():
            for own, names in ((cores, {}), (cores.opposite, system.shift(across))):
                matrix = point.matrix(own.along(direction), names)
                point.require_nonzero(matrices.determinant(matrix, point.domain))
        return True

    try:
        next(at_generic_points(regular))
    except Undecided:
        raise Undecided(Note("singular_on_solutions")) from None


def _cofactor(
    face: Face, cores: Cores, scaling: Scaling, sides: Products, algebra: Algebra
) -> Rows | None:
    """N in L₂M − M₁L = (equation) N, for one equation and rational factors."""
    system = face.system
    if len(system.equations) > 1 or face.edges or algebra.roots or system.reaches_beyond:
        return None
    if scaling.t_odd or scaling.t2 or not scaling.rational:
        return None
    top, bottom = algebra.fraction(system.equations[0])
    rows = [[NOUGHT] * len(cores.L) for _ in cores.L]
    for block, cells in enumerate(sides.blocks):
        left, right = scale_of_sides(system, cores, scaling.faces()[0], block)
        (a, b), (c, d) = map(algebra.expand, (left, right))
        under = [
            algebra.lift(base) for base, e in left.powers + right.powers for _ in range(-int(e))
        ]
        for cell in cells:
            if algebra.size(residual := a * d * cell.left - c * b * cell.right):
                quotient = algebra.ring.divide(residual, top)
                parts = [residual, top] if quotient is None else [quotient]
                entry = algebra.over_factors(
                    parts[0] * bottom, [*parts[1:], *under, sides.denominator]
                )
                rows[cell.row][cell.column] = algebra.quotient(entry)
    return tuple(map(tuple, rows))
