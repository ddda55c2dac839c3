"""How much the transport of ψ along a path knows of the solution between the path's ends.

The transport T is the product of the Lax matrices along the path. Change the solution, but not
near the two ends. A gauge, in the fields of any sites nearby, then has no part in the change of T,
and nor has any use of the equations in the entries. So T shows what the pair really carries.

All is to first order, at a random solution modulo a prime. A change of T that is seen is proved.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from laxcore.algebra import matrices
from laxcore.algebra.matrices import Echelon
from laxcore.algebra.modular import Gradient, ModularPoint, Span
from laxcore.algebra.points import at_generic_points, salt
from laxcore.algebra.polynomial import renamed_rows
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.records import Cores, Face, Scaling
from laxcore.lattice.sites import C0, SQUARE, Site
from laxcore.lattice.system import System
from laxcore.lattice.walk import Piece, Walk

LAYER = Site(l=2)
"""Above the cube, where no field has a name that a constant could."""
_Slopes = list[list[Gradient]]


class Square(NamedTuple):
    face: Face
    cores: Cores
    scaling: Scaling | None = None
    """Without it, T counts only up to a scalar."""


class Seen(NamedTuple):
    changes: int
    """Independent ones, of the fields on the path."""
    by_the_pair: int
    """How many of them change T."""


def placed_at(system: System, base: Site) -> dict[str, str]:
    """Takes the fields from the square at the origin, and around it, to that at `base`."""
    names = system.lattice.translation(base.plus(LAYER))
    return {name: names[name] for name, (_, site) in system.lattice.variable.items() if not site.l}


def reach_of(system: System, cores: Cores, scaling: Scaling) -> int:
    """How many steps from a site a gauge may look, if it is to keep the matrices as they are."""
    held = cores.symbols.union(*(factor.symbols for factor in scaling.factors))
    sites = system.lattice.sites_in(held) if system.reaches_beyond else ()
    return max((max(site) for site in sites), default=0)


def staircase(steps: int) -> list[Site]:
    """From (0, steps) down to (steps, 0), to the right first."""
    return [Site((i + 1) // 2, steps - i // 2) for i in range(2 * steps + 1)]


def along_a_staircase(square: Square, reach: int, window: int) -> Seen:
    """Where only the `window` sites in its middle may change, an odd number."""
    path = staircase((window + 1) // 2 + 4 * reach)
    middle = path[4 * reach + 1 :][:window]
    boxes = [
        end.plus(Site(n, m))
        for end in (path[0], path[-1])
        for n, m in product(range(reach + 1), repeat=2)
    ]
    fixed = [*boxes, *(site for site in path if site not in middle)]
    return _seen(lambda _: square, path, fixed, path[-1].n + reach)


def is_idle_in_some_direction(square_at: Callable[[Site], Square]) -> bool:
    """Whether T knows nothing of the solution along a row, a column or a diagonal.

    Then any matrices would do: for x₁₂ = x, any L(x, x₁) with M = L(x₂, x)⁻¹; and for an
    equation that keeps W(x, x₁) from row to row, any L(W) with M = 1.
    """
    size = 4
    rising = [Site(site.n, size - site.m) for site in staircase(size)]
    row = [Site(n, 0) for n in range(size + 1)]
    paths = (row, [Site(0, site.n) for site in row], rising, staircase(size))
    return any(
        not _seen(square_at, own, (own[0], own[-1]), size, any_change=True).by_the_pair
        for own in paths
    )


def _seen(
    square_at: Callable[[Site], Square],
    path: Sequence[Site],
    fixed: Iterable[Site],
    size: int,
    any_change: bool = False,
) -> Seen:
    """Raises Undecided if the squares cannot be solved one after another."""
    face, cores, _ = square_at(C0)
    start, still = salt(*face.solution.values(), *cores.entries), list(fixed)

    def attempt(seed: int) -> Seen:
        region = _Region(square_at, size, start + seed)
        region.fix(still)
        changes = Span(region.point, map(region.slope, region.on(path)))
        seen, before = Span(region.point), -1
        while before < len(seen) < (1 if any_change else len(changes)):
            before, point = len(seen), region.point.varied(face.system.spectral, len(seen))
            for slope in region.slopes_of_transport(point, path):
                seen.add(slope)
        return Seen(len(changes), len(seen))

    return next(at_generic_points(attempt))


class _Region:
    """A random solution on `size` × `size` squares. A slope is a gradient by its free values."""

    def __init__(self, square_at: Callable[[Site], Square], size: int, seed: int) -> None:
        self._square_at, face = square_at, square_at(C0).face
        self._system, self.point = face.system, ModularPoint(face.roots, seed)
        self._fixed = Echelon(self.point.domain)
        self._fields: set[str] = set()
        self._slopes: dict[str, Gradient] = {}
        pieces, site_of = [], self._system.lattice.site_of
        for base in (Site(*own) for own in sorted(product(range(size), repeat=2), key=sum)):
            solution = square_at(base).face.solution
            own = {name: value for name, value in solution.items() if site_of(name) in SQUARE}
            pieces.append(Piece(own, self._names(base)))
        rules = [rule for piece in pieces for rule in piece.placed()]
        for name, formula, names in Walk(pieces, {}).in_turn(name for name, _ in rules):
            self.point[name] = self.point.value(value := formula.renamed(names))
            self._slopes[name] = self._chained(self.point.gradient(value, self._fields))
        if any(self.point[name] != self.point.value(value) for name, value in rules):
            raise Undecided(Note("squares_in_no_order"))

    def _names(self, base: Site) -> dict[str, str]:
        self._fields.update((names := placed_at(self._system, base)).values())
        return names

    def _chained(self, gradient: Gradient) -> Gradient:
        return self.point.combine(*((c, self.slope(name)) for name, c in gradient.items()))

    def slope(self, name: str) -> Gradient:
        return self._fixed.rest(self._slopes.get(name, {name: 1}))

    def on(self, path: Sequence[Site]) -> list[str]:
        """The fields at its sites, or on its edges."""
        ends = ((a.plus(LAYER), b.plus(LAYER)) for a, b in pairwise(path))
        return [name for own in ends for name in self._system.at(*own)]

    def fix(self, sites: Sequence[Site]) -> None:
        for name in self._system.at(*(site.plus(LAYER) for site in sites)):
            self._fixed.add(self.slope(name))

    def slopes_of_transport(self, point: ModularPoint, path: Sequence[Site]) -> list[Gradient]:
        """Those of the entries of T⁻¹ dT, which is a sum with one term for each step."""
        domain, size = point.domain, range(len(self._square_at(C0).cores.L))
        T, total = matrices.identity(len(size), domain), [[Gradient() for _ in size] for _ in size]
        for here, there in pairwise(path):
            matrix, slopes = self._step(point, min(here, there), "1" if here.m == there.m else "2")
            forwards = here < there
            step = matrix if forwards else matrices.inverse(matrix, domain)
            after = matrices.product(step, T, domain)
            # Through L the term is (LT)⁻¹ dL T. Through L⁻¹ it is −T⁻¹ dL L⁻¹T.
            left, right, sign = (after, T, 1) if forwards else (T, after, -1)
            left, T = matrices.inverse(left, domain), after
            half = [
                [point.combine(*((right[m].get(j, 0), row[m]) for m in size)) for j in size]
                for row in slopes
            ]
            total = [
                [
                    point.combine(
                        (1, total[i][j]), *((sign * c, half[m][j]) for m, c in left[i].items())
                    )
                    for j in size
                ]
                for i in size
            ]
        scalar = {} if self._square_at(C0).scaling else total[0][0]
        return [point.combine((1, total[i][j]), (-(i == j), scalar)) for i in size for j in size]

    def _step(
        self, point: ModularPoint, start: Site, direction: str
    ) -> tuple[matrices.Sparse, _Slopes]:
        """The core on an edge, and the slopes of its entries. A factor t adds dt/t of each."""
        (_, cores, scaling), names = self._square_at(start), self._names(start)
        rows = renamed_rows(cores.along(direction), names)
        matrix, slopes = point.matrix(rows), []
        factors = cores.by_row(scaling.on_edges.on(direction, start)) if scaling else ()
        for i, row in enumerate(rows):
            of_factor = (
                point.logarithmic_gradient(factors[i].renamed(names), self._fields)
                if factors
                else {}
            )
            gradients = (
                point.combine((1, point.gradient(entry, self._fields)), (matrix[i][j], of_factor))
                if entry
                else {}
                for j, entry in enumerate(row)
            )
            slopes.append(list(map(self._chained, gradients)))
        return matrix, slopes
