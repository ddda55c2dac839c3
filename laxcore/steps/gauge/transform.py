"""A pair up to one scalar, and what a given G makes of it."""

from __future__ import annotations

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.functions import RationalFunction, RationalFunctions
from laxcore.algebra.polynomial import Rows, renamed_rows
from laxcore.lattice.paths import monodromy
from laxcore.lattice.sites import PLANE
from laxcore.model.records import Cores, Scaling
from laxcore.model.system import System
from laxcore.steps.gauge.search import ByDirection


def relative(scaling: Scaling) -> Scaling:
    """Each block's factor over the first block's: all that one scalar cannot account for."""
    return Scaling(*(tuple(factor / part[0] for factor in part) for part in scaling))


def is_foldable(scaling: Scaling) -> bool:
    """Whether the relative factors can go into the cores: no radical, and the same at all sites."""
    own = relative(scaling)
    return own.rational and len(set(own.faces())) == 1


def folded(algebra: Algebra, cores: Cores, scaling: Scaling) -> ByDirection:
    """The matrices up to one scalar."""
    pair, functions, own = {}, RationalFunctions(algebra), relative(scaling).on_edges
    for direction in PLANE:
        factors = enumerate(cores.by_row(own.on(direction)))
        scales = [{i: RationalFunction(algebra, algebra.expand(f))} for i, f in factors]
        rows = functions.matrix(cores.along(direction))
        pair[direction] = functions.plain(matrices.product(scales, rows, functions))
    return pair


def unscaled(cores: Cores) -> ByDirection:
    return {direction: cores.along(direction) for direction in PLANE}


def mixes_blocks(G: Rows, cores: Cores, scaling: Scaling) -> bool:
    """Whether G fails to commute with the blocks' own factors."""
    by_row = [cores.by_row(part) for part in relative(scaling) if part]
    filled = [(i, j) for i, row in enumerate(G) for j, entry in enumerate(row) if entry]
    return any(factors[i] != factors[j] for factors in by_row for i, j in filled)


def transformed(system: System, algebra: Algebra, pair: ByDirection, G: Rows) -> ByDirection:
    """G₁ L G⁻¹ and G₂ M G⁻¹. Raises ZeroDivisionError if G is singular."""
    functions, result = RationalFunctions(algebra), {}
    inverse = matrices.inverse(functions.matrix(G), functions)
    for direction, rows in pair.items():
        there = functions.matrix(renamed_rows(G, system.shift(direction)))
        product = monodromy([inverse, functions.matrix(rows), there], functions)
        result[direction] = functions.plain(product)
    return result
