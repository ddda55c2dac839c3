"""A pair up to one scalar, and what a given G makes of it."""

from __future__ import annotations

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.polynomial import Rows, renamed_rows
from laxcore.algebra.rational import Rational, RationalFunctions
from laxcore.gauges.search import ByDirection
from laxcore.lattice.paths import monodromy
from laxcore.lattice.records import Cores, Scaling
from laxcore.lattice.sites import PLANE
from laxcore.lattice.system import System


def is_foldable(scaling: Scaling) -> bool:
    """Whether the relative factors can go into the cores: no radical, and the same at all sites."""
    own = scaling.relative()
    return own.rational and len(set(own.faces())) == 1


def folded(algebra: Algebra, cores: Cores, scaling: Scaling) -> ByDirection:
    """The matrices up to one scalar."""
    pair, functions, own = {}, RationalFunctions(algebra), scaling.relative().on_edges
    for direction in PLANE:
        factors = enumerate(cores.by_row(own.on(direction)))
        scales = [{i: Rational(functions, algebra.expand(f))} for i, f in factors]
        rows = functions.matrix(cores.along(direction))
        pair[direction] = functions.plain(matrices.product(scales, rows, functions))
    return pair


def unscaled(cores: Cores) -> ByDirection:
    return {direction: cores.along(direction) for direction in PLANE}


def transformed(system: System, algebra: Algebra, pair: ByDirection, G: Rows) -> ByDirection:
    """G₁ L G⁻¹ and G₂ M G⁻¹. Raises ZeroDivisionError if G is singular."""
    functions, result = RationalFunctions(algebra), {}
    inverse = matrices.inverse(functions.matrix(G), functions)
    for direction, rows in pair.items():
        there = functions.matrix(renamed_rows(G, system.shift(direction)))
        product = monodromy([inverse, functions.matrix(rows), there], functions)
        result[direction] = functions.plain(product)
    return result
