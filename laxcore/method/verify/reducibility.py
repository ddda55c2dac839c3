"""Is the pair irreducible: do its loops generate all N × N matrices?

If they do at one point, they do. To prove that they do not takes a subspace W of ψ, which may
depend on the fields at a site, with L W = W₁ and M W = W₂: then every loop keeps W. Triangular
pairs are of this kind. They hold conservation laws, or linearise their equation.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from laxcore.algebra import matrices
from laxcore.algebra.domains import Domain
from laxcore.algebra.generation import generate_everything
from laxcore.algebra.matrices import Echelon, Sparse
from laxcore.algebra.points import Point
from laxcore.algebra.polynomial import Rows, renamed_rows
from laxcore.algebra.rational import Rational, RationalFunctions
from laxcore.base.errors import Undecided
from laxcore.lattice.paths import Edge
from laxcore.lattice.records import Cores
from laxcore.lattice.sites import C123, OPPOSITE_EDGES
from laxcore.method.face.edges import on_path
from laxcore.method.verify.loops import Loops
from laxcore.method.verify.spectral import is_essential

# Past these, the search for W could take far longer than the proof of the pair.
_LARGEST_SIZE = 4
_MOST_TERMS = 400


def reducibility(loops: Loops) -> tuple[bool | None, int]:
    """Whether it is irreducible; if not, the size of an irreducible part with an essential k."""
    cores, size = loops.cores, len(loops.cores.L)
    if parts := coordinate_parts([cores]):
        return False, _essential_part(loops, parts)
    if is_irreducible(loops, range(size)):
        return True, 0
    terms = sum(len(e.numerator) + len(e.denominator) for row in cores.L + cores.M for e in row)
    if loops.exist and loops.repeats and size <= _LARGEST_SIZE and terms <= _MOST_TERMS:
        with suppress(Undecided, ZeroDivisionError):
            for subspace in _candidates(loops):
                # A basis of W, then unit vectors: in that frame the loops are block triangular.
                functions = RationalFunctions(loops.algebra)
                units = [{j: functions.one} for j in range(size) if j not in subspace]
                frame, n = functions.plain([*subspace.values(), *units]), len(subspace)
                if _is_kept(loops, frame[:n]):
                    framed = Loops(loops.face, cores, loops.algebra, frame)
                    return False, _essential_part(framed, [range(n), range(n, size)])
    return None, 0


def _essential_part(loops: Loops, parts: Sequence[Sequence[int]]) -> int:
    sound = (p for p in parts if len(p) > 1 and is_irreducible(loops, p))
    return next((len(part) for part in sound if is_essential(loops, [part])), 0)


def is_irreducible(loops: Loops, rows: Sequence[int]) -> bool:
    generators, field = [], loops.algebra.modulo(loops.point.prime)
    for _, loop in loops.at_random(copies=2):
        generators.append(matrices.submatrix(loop, rows))
        if len(generators) in (2, 4) and generate_everything(generators, field):
            return True
    return bool(generators) and generate_everything(generators, field)


def coordinate_parts(squares: Sequence[Cores]) -> list[tuple[int, ...]]:
    """The diagonal blocks of the loops, where the zeros of L and M show that there are several."""
    size, blocks = range(len(squares[0].L)), squares[0].blocks
    every = [
        rows for cores in squares for own in (cores, cores.opposite) for rows in (own.L, own.M)
    ]
    if len(blocks) > 1:
        return list(blocks)
    if all(sum(map(bool, row)) == 1 for rows in every for row in rows):
        return [(i,) for i in size if len(size) > 1]
    reach = [{i} | {j for j in size if any(rows[i][j] for rows in every)} for i in size]
    for middle in size:
        reach = [own | reach[middle] if middle in own else own for own in reach]
    parts = sorted({tuple(j for j in sorted(reach[i]) if i in reach[j]) for i in size})
    return parts if len(parts) > 1 else []


class _FirstSite(Point):
    """Symbols for the parameters and the fields at the first site, and integers elsewhere."""

    domain: RationalFunctions

    def __init__(self, loops: Loops) -> None:
        super().__init__(RationalFunctions(loops.algebra))
        self._symbols = set(loops.system.symbols)

    def __missing__(self, name: str) -> Rational:
        functions = self.domain
        if name in self._symbols:
            value = functions.symbol(name)
        else:
            value = Rational(functions, functions.algebra.numbers([name], 0)[name])
        self[name] = value
        return value


def _candidates(loops: Loops) -> Iterator[dict[int, dict[int, Rational]]]:
    """Bases of subspaces that two loops keep, each grown from the eigenvectors of one of them."""
    size, point = len(loops.cores.L), _FirstSite(loops)
    domain = point.domain
    symbolic = [loops.loop(point, loops.two_paths(point, word, 0)) for word in ("11", "22")]
    for loop in symbolic:
        for eigenspace in _eigenspaces(domain, loop, loops.system.lattice.starting_at(C123)[0]):
            span, before = Echelon(domain, eigenspace), 0
            while before < len(span) < size:
                before, vectors = len(span), list(span.rows.values())
                for image in (v for other in symbolic for v in _applied(other, vectors, domain)):
                    span.add(image)
            if len(span) < size:
                yield span.rows


def _eigenspaces(functions: RationalFunctions, matrix: Sparse, spare: str) -> Iterator[Sparse]:
    """The kernel of f(matrix), for each irreducible factor f of the characteristic polynomial."""
    algebra = functions.algebra
    shifted = matrices.plus_scalar(matrix, -functions.of(algebra.symbol(spare)), functions)
    characteristic = algebra.factor(algebra.plain(matrices.determinant(shifted, functions).top))
    for factor, _ in characteristic.holding(frozenset([spare])).powers:
        value: Sparse = [{} for _ in matrix]
        for c in reversed(algebra.ring.coefficients(algebra.lift(factor), spare)):
            value = matrices.product(value, matrix, functions)
            value = matrices.plus_scalar(value, functions.of(c), functions)
        yield matrices.kernel(value, len(matrix), functions)


def _applied(matrix: Sparse, vectors: Sparse, domain: Domain) -> Sparse:
    return matrices.product(vectors, matrices.transposed(matrix, len(matrix)), domain)


def _is_kept(loops: Loops, rows: Rows) -> bool:
    """Whether L W = W₁ and M W = W₂, given the edge equations."""
    algebra, system, functions = loops.algebra, loops.system, RationalFunctions(loops.algebra)
    for direction, (ends, _) in OPPOSITE_EDGES.items():
        edge = algebra.pairs(on_path(loops.face, algebra, [Edge(direction, *ends)], ends))
        here, there, step = (
            functions.matrix(own, edge)
            for own in (
                rows,
                renamed_rows(rows, system.shift(direction)),
                loops.cores.along(direction),
            )
        )
        if len(Echelon(functions, there + _applied(step, here, functions))) > len(rows):
            return False
    return True
