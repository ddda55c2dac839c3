"""Is the pair irreducible: do its loops generate all N × N matrices?

If they do at one point, they do. To prove that they do not takes a subspace W of ψ, which may
depend on the fields at a site, with L W = W₁ and M W = W₂: then every loop keeps W. Triangular
pairs are of this kind. They hold conservation laws, or linearise their equation.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from laxcore._errors import Undecided
from laxcore._records import Cores, lifted_solution
from laxcore.algebra import matrices
from laxcore.algebra.matrices import Ratio, Rows, Sparse, whole
from laxcore.algebra.modular_matrices import generate_everything
from laxcore.algebra.points import Formula, Point, draw
from laxcore.algebra.polynomial import Quotient
from laxcore.algebra.ring import Algebra
from laxcore.steps.loops import Loops
from laxcore.steps.paths import Edge, on_path
from laxcore.steps.spectral import is_essential

# Past these, the search for W could take far longer than the proof of the pair.
_LARGEST_SIZE = 4
_MOST_TERMS = 400


def reducibility(loops: Loops) -> tuple[bool | None, int]:
    """Whether it is irreducible; if not, the size of an irreducible part with an essential k."""
    cores, size = loops.cores, len(loops.cores.L)
    if parts := _coordinate_parts(cores):
        return False, _essential_part(loops, parts)
    if _is_irreducible(loops, range(size)):
        return True, 0
    terms = sum(len(e.numerator) + len(e.denominator) for row in cores.L + cores.M for e in row)
    if loops.exist and size <= _LARGEST_SIZE and terms <= _MOST_TERMS:
        with suppress(Undecided, ZeroDivisionError):
            for subspace in _candidates(loops):
                # A basis of W, then unit vectors: in that frame the loops are block triangular.
                one = whole(loops.algebra, loops.algebra.one)
                units = [{j: one} for j in range(size) if j not in subspace]
                frame, n = matrices.plain([*subspace.values(), *units]), len(subspace)
                if _is_kept(loops, frame[:n]):
                    framed = Loops(loops.face, cores, loops.algebra, frame)
                    return False, _essential_part(framed, [range(n), range(n, size)])
    return None, 0


def _essential_part(loops: Loops, parts: Sequence[Sequence[int]]) -> int:
    sound = (p for p in parts if len(p) > 1 and _is_irreducible(loops, p))
    return next((len(part) for part in sound if is_essential(loops, [part])), 0)


def _is_irreducible(loops: Loops, rows: Sequence[int]) -> bool:
    generators = []
    for _, loop in loops.at_random(copies=2):
        generators.append([[loop[i][j] for j in rows] for i in rows])
        if len(generators) in (2, 4, 10) and generate_everything(generators, loops.point.prime):
            return True
    return bool(generators) and generate_everything(generators, loops.point.prime)


def _coordinate_parts(cores: Cores) -> list[tuple[int, ...]]:
    """The diagonal blocks of the loops, where the zeros of L and M show that there are several."""
    size = range(len(cores.L))
    if len(cores.blocks) > 1:
        return list(cores.blocks)
    if all(sum(map(bool, row)) == 1 for row in cores.L + cores.M):
        return [(i,) for i in size if len(size) > 1]
    reach = [{i} | {j for j in size if cores.L[i][j] or cores.M[i][j]} for i in size]
    for middle in size:
        reach = [own | reach[middle] if middle in own else own for own in reach]
    parts = sorted({tuple(j for j in sorted(reach[i]) if i in reach[j]) for i in size})
    return parts if len(parts) > 1 else []


class _FirstSite(Point):
    """Symbols for the parameters and the fields at the first site, and integers elsewhere."""

    def __init__(self, loops: Loops) -> None:
        self._algebra, self._symbols = loops.algebra, set(loops.system.symbols)
        self._aside = loops.system.moving({"": "123"})

    def __missing__(self, name: str) -> Ratio:
        algebra = self._algebra
        own = (
            algebra.symbol(name) if name in self._symbols else algebra.constant(draw(0, name) % 97)
        )
        self[name] = value = whole(algebra, own)
        return value

    def value(self, formula: Formula, names: Mapping[str, str] | None = None) -> Any:
        assert isinstance(formula, Quotient) and names is not None
        # The values hold corner 0, so the formula's own corner 0 first moves out of their way.
        algebra, aside = self._algebra, self._aside
        values = {aside.get(n, n): self[names[n]].pair for n in formula.symbols & names.keys()}
        return Ratio(algebra, algebra.substitute(algebra.pair(formula.renamed(aside)), values))


def _candidates(loops: Loops) -> Iterator[dict[int, dict[int, Ratio]]]:
    """Bases of subspaces that two loops keep, each grown from the eigenvectors of one of them."""
    algebra, size, point = loops.algebra, len(loops.cores.L), _FirstSite(loops)
    symbolic = []
    for word in ("11", "22"):
        first, second = (loops.product(point, path) for path in loops.two_paths(point, word, 0))
        symbolic.append(matrices.product(matrices.inverse(algebra, second), first))
    for loop in symbolic:
        for eigenspace in _eigenspaces(algebra, loop, loops.system.at("123")[0]):
            basis, before = matrices.echelon(eigenspace), 0
            while before < len(basis) < size:
                before, vectors = len(basis), list(basis.values())
                images = (v for other in symbolic for v in _applied(other, vectors))
                basis = matrices.echelon([*vectors, *images])
            if len(basis) < size:
                yield basis


def _eigenspaces(algebra: Algebra, matrix: Sparse, spare: str) -> Iterator[Sparse]:
    """The kernel of f(matrix), for each irreducible factor f of the characteristic polynomial."""

    def plus(rows: Sparse, scalar: Ratio) -> Sparse:
        rows = [row | {i: row[i] + scalar if i in row else scalar} for i, row in enumerate(rows)]
        return [{j: entry for j, entry in row.items() if entry} for row in rows]

    shifted = plus(matrix, -whole(algebra, algebra.symbol(spare)))
    characteristic = algebra.factor(algebra.plain(matrices.determinant(algebra, shifted).top))
    for factor, _ in characteristic.holding(frozenset([spare])).powers:
        value: Sparse = [{} for _ in matrix]
        for c in reversed(algebra.ring.coefficients(algebra.lift(factor), spare)):
            value = plus(matrices.product(value, matrix), whole(algebra, c))
        yield matrices.kernel(algebra, value, len(matrix))


def _applied(matrix: Sparse, vectors: Sparse) -> Sparse:
    size = range(len(matrix))
    return matrices.product(
        vectors, [{i: matrix[i][j] for i in size if j in matrix[i]} for j in size]
    )


def _is_kept(loops: Loops, rows: Rows) -> bool:
    """Whether L W = W₁ and M W = W₂, given the edge equations."""
    algebra, system = loops.algebra, loops.system
    for direction in "12":
        edge = lifted_solution(
            algebra, on_path(loops.face, algebra, [Edge(direction, "", direction)], ("", direction))
        )
        here, there, step = (
            matrices.given(algebra, own, edge)
            for own in (
                rows,
                matrices.renamed(rows, system.shift(direction)),
                loops.cores.along(direction),
            )
        )
        if len(matrices.echelon(there + _applied(step, here))) > len(rows):
            return False
    return True
