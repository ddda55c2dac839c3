"""The formulas of a result, factored for print while the backend is still at hand."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

from laxcore.algebra.formula.expression import Expr
from laxcore.algebra.polynomial import UNIT, Factor, Polynomial, Quotient, Rows, renamed_rows
from laxcore.algebra.tidy import Tidy
from laxcore.lattice.edges import OnEdges, SiteClass
from laxcore.lattice.signs import Classes
from laxcore.lattice.sites import ACROSS, C123, PLANE, STEP, Direction, Site
from laxcore.model.derivation import Stages
from laxcore.model.matrix import Matrix, renamed_matrix, tidy_matrix
from laxcore.model.pair import LaxPair
from laxcore.model.records import Cores, Scaling
from laxcore.model.system import System
from laxcore.model.unexpanded import written_out

if TYPE_CHECKING:
    from laxcore.engine.signed import Signed

_LONGEST_X123 = 300
"""In terms. A longer corner 123 is printed only with the steps."""


def printed_pair(system: System, tidy: Tidy, cores: Cores, scaling: Scaling) -> LaxPair:
    turn, scales = system.turn, scaling.on_edges
    symmetric = renamed_rows(cores.L, turn) == cores.M
    matrices: dict[tuple[Direction, SiteClass], Matrix] = {}
    for site in scales.sites():
        t, s, _, _ = scales.around(site)
        L = tidy_matrix(tidy, cores.L, cores.by_row(t))
        if symmetric and s == tuple(factor.renamed(turn) for factor in t):
            M = renamed_matrix(L, turn)
        else:
            M = tidy_matrix(tidy, cores.M, cores.by_row(s))
        matrices |= {("1", scales.class_of(site)): L, ("2", scales.class_of(site)): M}
    return OnEdges(scales.signs, matrices)


def uneven_pair(
    system: System, signed: Signed, classes: Classes, squares: Mapping[Site, tuple[Cores, Scaling]]
) -> LaxPair:
    """L and M with signs; and L₂ and M₁, unless on every square they are the shifts of those."""

    def on(direction: Direction, site: Site, far: bool = False) -> tuple[Rows, list[Factor]]:
        cores, scaling = squares[classes.first(site)]
        factors = scaling.faces()[0][PLANE.index(direction) + 2 * far]
        return (cores.opposite if far else cores).along(direction), cores.by_row(factors)

    pair = OnEdges.uniform([signed.matrix(partial(on, direction)) for direction in PLANE])
    if all(
        on(d, site, True) == on(d, site.plus(STEP[ACROSS[d]])) for d in PLANE for site in squares
    ):
        return pair
    far = (
        renamed_matrix(signed.matrix(partial(on, d, far=True)), system.shift(ACROSS[d]))
        for d in PLANE
    )
    return pair._replace(far=tuple(far))


def shown(tidy: Tidy, stages: Stages, steps: bool, x123: bool) -> dict[object, Expr]:
    face, cube, cores, ratios, _, verdict = stages
    formulas: list[Polynomial | Quotient] = []
    if face:
        formulas += [*face.nonzero, *face.hidden]
        for own in (face, *(cube.faces if cube else ())) if steps else ():
            formulas += own.solution.values()
    if face and cube and (x123 or steps):
        far = written_out(cube.solution, face.system.at(C123)).values()
        if steps or sum(len(v.numerator) + len(v.denominator) for v in far) <= _LONGEST_X123:
            formulas += far
    if cores:
        formulas += [*cores.basis, *cores.dependent.values()]
        formulas += [entry for row in cores.matrix for entry in row]
        for *rows, last in cores.blocks if cores.basis else ():
            if cores.basis[last] != UNIT:
                formulas += [Quotient(cores.basis[i], cores.basis[last]) for i in rows]
    if ratios:
        formulas += ratios.values or ()
    if verdict:
        formulas += verdict.components
    return {formula: tidy(formula) for formula in formulas}
