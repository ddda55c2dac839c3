"""The proof that, on solutions, a pair is a gauge transform of one without fields.

The values on a staircase are free, and give all others. Suppose that the transport T along it does
not depend on the fields at two neighbouring sites in its middle. By shifts it then depends on none
far from its ends, so T = G(end) C G(start)⁻¹ with C free of fields, and G is the gauge.
"""

from __future__ import annotations

from itertools import pairwise

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.functions import RationalFunction, RationalFunctions
from laxcore.algebra.points import Point
from laxcore.lattice.paths import monodromy
from laxcore.lattice.sites import C0, C12, SQUARE, Site
from laxcore.model.records import Cores, Face, Scaling
from laxcore.steps.verify.transport import placed_at, staircase


def has_free_staircase(face: Face) -> bool:
    system = face.system
    solved = {name for name in face.solution if system.lattice.site_of(name) in SQUARE}
    return not (system.edges or face.edges) and solved == set(system.at(C12))


def is_pure_gauge(face: Face, cores: Cores, scaling: Scaling, algebra: Algebra, reach: int) -> bool:
    """False only means that it is not proved."""
    if not (has_free_staircase(face) and scaling.rational):
        return False
    # A matrix looks `reach` steps to the right and up, and so that far along the staircase.
    path = staircase(2 * reach + 3)
    point = _Symbolic(face, algebra, path[0].m, reach)
    functions = point.domain

    def step(here: Site, there: Site) -> matrices.Sparse:
        start, direction = min(here, there), "1" if here.m == there.m else "2"
        names, factors = placed_at(face.system, start), scaling.on_edges.on(direction, start)
        scales = [{i: point.value(t, names)} for i, t in enumerate(cores.by_row(factors))]
        matrix = matrices.product(scales, point.matrix(cores.along(direction), names), functions)
        return matrix if here < there else matrices.inverse(matrix, functions)

    T = monodromy((step(*edge) for edge in pairwise(path)), functions)
    middle = (placed_at(face.system, site) for site in path[2 * reach + 2 :][:2])
    varied = [names[field] for names in middle for field in face.system.at(C0)]
    slopes = (
        functions.algebra.slope(e.fraction, name) for e in matrices.entries(T) for name in varied
    )
    return all(map(functions.algebra.is_zero, slopes))


class _Symbolic(Point):
    """Symbols on the diagonals n + m = `level` and the next, and their functions further on."""

    domain: RationalFunctions

    def __init__(self, face: Face, ours: Algebra, level: int, reach: int) -> None:
        system, self._face = face.system, face
        columns = range(-reach - 1, level + reach + 2)
        free = (placed_at(system, Site(n, level + up - n)) for n in columns for up in (0, 1))
        symbols = [name for name in system.symbols if name not in system.variables]
        symbols += [names[field] for names in free for field in system.at(C0)]
        super().__init__(RationalFunctions(Algebra(ours.backend, symbols, face.roots)))
        self.update({name: self.domain.of(self.domain.algebra.symbol(name)) for name in symbols})
        squares = (Site(n, level + up - n) for n in columns for up in range(2 * reach + 1))
        self._rules = {
            names[far]: (far, names)
            for names in (placed_at(system, base) for base in squares)
            for far in system.at(C12)
        }

    def __missing__(self, name: str) -> RationalFunction:
        far, names = self._rules[name]
        value: RationalFunction = self.value(self._face.solution[far], names)
        self[name] = value
        return value
