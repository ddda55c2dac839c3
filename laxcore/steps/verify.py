"""Verifying a Lax pair (the paper's section 4.3).

The previous step proved the cores proportional, with ratio r. What is left is the scalar
identity s t₂ / (t s₁) = r. With n-th roots in t and s its n-th power is proved, so the Lax
equation holds up to an n-th root of unity.
"""

from __future__ import annotations

from laxcore._errors import Undecided
from laxcore._hookspecs import hookimpl
from laxcore._records import Cores, Face, Ratios, Scaling, Verdict, lifted_solution
from laxcore.algebra import matrices
from laxcore.algebra.points import at_generic_points
from laxcore.algebra.polynomial import NOUGHT, Factor
from laxcore.algebra.ring import Algebra
from laxcore.steps import strength
from laxcore.steps.failure import failure
from laxcore.steps.paths import at_point
from laxcore.steps.ratio import Products, products, realised, root_order, scale_of_sides
from laxcore.steps.spectral import is_essential


@hookimpl(trylast=True)
def laxcore_verify(
    face: Face, cores: Cores, ratios: Ratios, scaling: Scaling, algebra: Algebra
) -> Verdict:
    system = face.system
    root = root_order(system, cores, scaling)
    if ratios.values is None:
        return failure(face, cores, scaling, "core")
    if not _scalar_identity(face, cores, ratios, scaling, algebra, root):
        return failure(face, cores, scaling, "scale")
    _require_regular(face, cores, scaling)
    sides = products(system, cores, algebra)
    found = strength.judge(face, cores, scaling, sides, algebra, root)
    return Verdict(
        holds=True,
        root=root,
        strength=found.strength,
        local=found.local,
        components=found.components,
        reason=found.reason,
        witness=found.witness,
        essential=not system.reaches_beyond and is_essential(face, cores, algebra),
        cofactor=_cofactor(face, cores, scaling, sides, algebra),
    )


def _scalar_identity(
    face: Face, cores: Cores, ratios: Ratios, scaling: Scaling, algebra: Algebra, root: int
) -> bool:
    assert ratios.values is not None
    solution = lifted_solution(algebra, face.solution)
    for parity in scaling.parities():
        for have, want in zip(realised(face.system, cores, parity), ratios.values, strict=True):
            # Factoring r lets it cancel against t and s. Modulo relations it would not.
            wanted = Factor.of([(want.numerator, 1), (want.denominator, -1)])
            if not algebra.roots:
                wanted = algebra.factor_quotient(want)
            top, bottom = algebra.expand((have / wanted) ** root)
            if algebra.size(algebra.substitute([top - bottom], solution)[0]):
                return False
    return True


def _require_regular(face: Face, cores: Cores, scaling: Scaling) -> None:
    """An identity between matrices that are singular or undefined on solutions proves nothing."""
    system = face.system

    def regular(seed: int) -> bool:
        point = face.point(seed)
        for direction, across, factors in (
            ("1", "2", scaling.t + scaling.t_odd),
            ("2", "1", scaling.s + scaling.s_odd),
        ):
            for names in ({}, system.shift(across)):
                point.require_nonzero(
                    point.determinant(at_point(point, cores.along(direction), names))
                )
                for base, _ in (power for factor in factors for power in factor.powers):
                    point.require_nonzero(point.value(base, names))
        return True

    try:
        next(at_generic_points(regular))
    except Undecided:
        raise Undecided(
            "L or M is singular or undefined on the solutions, so the Lax equation says nothing"
        ) from None


def _cofactor(
    face: Face, cores: Cores, scaling: Scaling, sides: Products, algebra: Algebra
) -> matrices.Rows | None:
    """N in L₂M − M₁L = (equation) N, for one equation and rational factors."""
    system = face.system
    if len(system.equations) > 1 or face.edges or algebra.roots or system.reaches_beyond:
        return None
    if scaling.t_odd or not scaling.rational:
        return None
    top, bottom = algebra.fraction(system.equations[0])
    rows = [[NOUGHT] * len(cores.L) for _ in cores.L]
    for block, cells in enumerate(sides.blocks):
        (a, b), (c, d) = map(
            algebra.expand, scale_of_sides(system, cores, scaling.parities()[0], block)
        )
        for cell in cells:
            if algebra.size(residual := a * d * cell.left - c * b * cell.right):
                quotient = algebra.ring.divide(residual, top)
                pair = (residual, top) if quotient is None else (quotient, algebra.one)
                entry = algebra.cancel([pair[0] * bottom, pair[1] * b * d * sides.denominator])
                rows[cell.row][cell.column] = algebra.quotient(entry)
    return tuple(map(tuple, rows))
