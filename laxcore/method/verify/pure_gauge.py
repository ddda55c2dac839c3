"""The proof that, on solutions, a pair is a gauge transform of one without fields.

The values on a staircase are free, and give all others. Suppose that the transport T along it does
not depend on the fields at two neighbouring sites in its middle. By shifts it then depends on none
far from its ends, so T = G(end) C G(start)⁻¹ with C free of fields, and G is the gauge.
"""

from __future__ import annotations

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.rational import RationalFunctions
from laxcore.lattice.pair import LaxPair
from laxcore.lattice.records import Cores, Face, Scaling
from laxcore.lattice.sites import C0, C12, SQUARE, Site
from laxcore.lattice.walk import Piece, Walk
from laxcore.method.verify.transport import LAYER, placed_at, staircase


def has_free_staircase(face: Face) -> bool:
    system = face.system
    solved = {name for name in face.solution if system.lattice.site_of(name) in SQUARE}
    return not (system.edges or face.edges) and solved == set(system.at(C12))


def is_pure_gauge(face: Face, cores: Cores, scaling: Scaling, algebra: Algebra, reach: int) -> bool:
    """False only means that it is not proved."""
    if not (has_free_staircase(face) and scaling.rational):
        return False
    # A matrix looks `reach` steps to the right and up, and so that far along the staircase.
    system, path = face.system, staircase(2 * reach + 3)
    level, columns = path[0].m, range(-reach - 1, path[0].m + reach + 2)

    def diagonals(count: int) -> list[dict[str, str]]:
        """The squares that start on n + m = level and on the next diagonals."""
        return [placed_at(system, Site(n, level + up - n)) for n in columns for up in range(count)]

    free = [names[field] for names in diagonals(2) for field in system.at(C0)]
    constants = [name for name in system.symbols if name not in system.variables]
    functions = RationalFunctions(Algebra(algebra.backend, [*constants, *free], face.roots))
    pair, point = LaxPair(system, {C0: (cores, scaling)}), functions.point()
    square = {name: face.solution[name] for name in system.at(C12)}
    walk = Walk((Piece(square, names) for names in diagonals(2 * reach + 1)), {})
    path = [site.plus(LAYER) for site in path]
    for name, value, names in walk.in_turn(sorted(pair.names_along(path))):
        point[name] = point.value(value, names)
    T = pair.along(path, point)
    middle = (system.lattice.translation(site) for site in path[2 * reach + 2 :][:2])
    varied = [names[field] for names in middle for field in system.at(C0)]
    return not any(entry.diff(name) for entry in matrices.entries(T) for name in varied)
