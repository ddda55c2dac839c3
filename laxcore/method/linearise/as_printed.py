"""Clearing denominators turns sn(p − k) into its numerator. Dividing the core again restores it."""

from __future__ import annotations

from dataclasses import replace

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import Call, Sum
from laxcore.algebra.polynomial import Rows
from laxcore.lattice.records import Cores
from laxcore.lattice.sites import C0, PLANE, Direction
from laxcore.lattice.system import System


def with_sums_restored(system: System, cores: Cores, algebra: Algebra) -> Cores:
    """A factor in p and k alone is the same on opposite edges, so no scale factor notices it."""
    bottoms = [
        bottom
        for call, _, bottom in system.functions.sums
        if isinstance(call, Call) and call.arguments[1:] and isinstance(bottom, Sum)
    ]
    if not bottoms or cores.far or system.edges or system.faces or not system.is_autonomous:
        return cores

    def divided(direction: Direction) -> Rows:
        rows, names = cores.along(direction), system.lattice.placing(C0, direction, "3")
        divisor, _ = algebra.fraction(bottoms[0].renamed(names))
        tops = (algebra.lift(entry.numerator) for row in rows for entry in row if entry)
        parts = (c for top in tops for c in algebra.collect(top, system.variables).values())
        if all(algebra.ring.divide(c, divisor) is None for c in parts):
            return rows
        pairs = (map(algebra.pair, row) for row in rows)
        return tuple(
            tuple(algebra.quotient(algebra.cancel([a, b * divisor])) for a, b in row)
            for row in pairs
        )

    L, M = map(divided, PLANE)
    return replace(cores, L=L, M=M)
