"""A pair that the user gives, as cores and scale factors."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import Expr, Power, Sum
from laxcore.algebra.polynomial import Factor, Rows
from laxcore.algebra.rational import RationalFunctions
from laxcore.algebra.surds import Surd
from laxcore.base.errors import InputError, Undecided
from laxcore.base.notes import Note
from laxcore.lattice.records import Cores, Scaling
from laxcore.lattice.signs import TURNED_SIGNS
from laxcore.lattice.system import FAR_KEYS, PARTNER, SCALE_OF, Lax, Line, System
from laxcore.read.pair.radicals import as_factor, in_terms_of, radical, with_radicals

Blocks = tuple[tuple[int, ...], ...]
Entries = list[list[Surd]]
_NEEDS = PARTNER | {"L_odd": "L", "t_odd": "t", "L2": "L", "M1": "L"}
_MATRICES = frozenset(SCALE_OF)


def completed(system: System) -> Lax:
    """The given keys, with M and s by default L and t with 1 ↔ 2."""
    lax = dict(system.lax)
    if not lax:
        raise InputError(
            "there is no Lax pair in it: give L or t in a [lax] table, or use derive",
            system.origin,
        )
    for key, needed in _NEEDS.items():
        if key in lax and needed not in lax:
            raise InputError(f"{key} is given without {needed}", lax[key][0][0].place)
    if FAR_KEYS & lax.keys() and (odd := [key for key in lax if key.endswith("_odd")]):
        raise InputError(f"give either {odd[0]} or L2 and M1, not both", lax[odd[0]][0][0].place)
    turn = {**system.turn, **TURNED_SIGNS}
    far = {
        own: other for own, other, near in (("M1", "L2", "M"), ("s1", "t2", "s")) if near not in lax
    }
    for key, partner in (PARTNER | far).items():
        if partner in lax and key not in lax:
            lax[key] = tuple(
                tuple(Line(expr.renamed(turn), place) for expr, place in row)
                for row in lax[partner]
            )
    for key in lax.keys() & _MATRICES:
        size, rows = len(lax["L"]), lax[key]
        if len(rows) != size or any(len(row) != size for row in rows):
            lengths = ", ".join(str(len(row)) for row in rows)
            raise InputError(
                f"{key} must be a {size} × {size} matrix, but its rows have {lengths} entries",
                rows[0][0].place,
            )
    return lax


def given_cores(lax: Lax, algebra: Algebra) -> tuple[Cores, Scaling]:
    """The given matrices as rational cores, and the radicals that were taken out of them."""
    entries_of = {
        key: [[with_radicals(algebra, line) for line in row] for row in lax[key]]
        for key in ("L", "M", "L_odd", "M_odd")
        if key in lax
    }
    blocks = blocks_of([entries_of["L"], entries_of["M"]])
    (L, t), (M, s) = (split(algebra, entries_of[key], blocks) for key in "LM")
    if "L_odd" not in entries_of:
        return Cores(L, M, blocks), Scaling(t, s)
    t_odd, s_odd = (
        _multiple(algebra, entries_of[k], c, blocks) for k, c in (("L_odd", L), ("M_odd", M))
    )
    return Cores(L, M, blocks), Scaling(t, s, t_odd, s_odd)


def matches_radicands(lax: Lax, cores: Cores) -> bool:
    """Whether taking the radicals out of a block had to match roots of different radicands."""

    def radicands(term: Expr) -> frozenset[Expr]:
        roots = (n for n in term.nodes() if isinstance(n, Power) and n.exponent.denominator > 1)
        return frozenset(root.base for root in roots if root.base.symbols)

    for key, rows in product(lax.keys() & _MATRICES, cores.blocks):
        entries = [line.expr for i in rows for line in lax[key][i]]
        terms = (t for e in entries for t in (e.parts if isinstance(e, Sum) else (e,)))
        if len(set(filter(None, map(radicands, terms)))) > 1:
            return True
    return False


def given_scaling(lax: Lax, cores: Cores, inside: Scaling | None, algebra: Algebra) -> Scaling:
    """The given t and s, times the factors `inside` the given matrices."""
    ones = (Factor(),) * len(cores.blocks)
    inside = inside or Scaling(ones, ones)
    outside = {key: per_block(algebra, lax[key][0], cores) for key in Scaling._fields if key in lax}
    alternating = bool(inside.t_odd) or "t_odd" in lax
    parts = []
    for key in Scaling._fields[: 4 if alternating else 2]:
        inner = getattr(inside, key) or getattr(inside, key[0])
        outer = outside.get(key) or outside.get(key[0], ones)
        parts.append(tuple(a * b for a, b in zip(inner, outer, strict=True)))
    return Scaling(*parts)


def per_block(algebra: Algebra, lines: Sequence[Line], cores: Cores) -> tuple[Factor, ...]:
    factors = [as_factor(algebra, line) for line in lines]
    if len(factors) == 1:
        factors *= len(cores.L)
    if len(factors) != len(cores.L) or any(len({factors[i] for i in b}) > 1 for b in cores.blocks):
        raise InputError(
            "give one scale factor, or one for each row that is the same within each block",
            lines[0].place,
        )
    return tuple(factors[rows[0]] for rows in cores.blocks)


def blocks_of(pair: Sequence[Entries]) -> Blocks:
    """The finest blocks that both matrices permute. Single rows do not count as blocks."""
    size = len(pair[0])
    label = list(range(size))
    before = None
    while before != label:
        before = list(label)
        for matrix in pair:
            filled = [(i, j) for i in range(size) for j in range(size) if matrix[i][j].coefficient]
            for links in (filled, [(j, i) for i, j in filled]):
                seen: dict[int, int] = {}
                for i, j in links:
                    other = seen.setdefault(label[i], j)
                    if (old := label[j]) != (new := label[other]):
                        label = [new if value == old else value for value in label]
                        seen.clear()
    blocks = sorted({tuple(i for i in range(size) if label[i] == value) for value in label})
    square = all(
        len({j for i in rows for j in range(size) if matrix[i][j].coefficient}) == len(rows) > 1
        for rows in blocks
        for matrix in pair
    )
    return tuple(blocks) if square else (tuple(range(size)),)


def split(algebra: Algebra, matrix: Entries, blocks: Blocks) -> tuple[Rows, tuple[Factor, ...]]:
    common = [
        next((entry.roots for i in rows for entry in matrix[i] if entry.coefficient), {})
        for rows in blocks
    ]
    of_row = {i: roots for rows, roots in zip(blocks, common, strict=True) for i in rows}
    core = tuple(
        tuple(in_terms_of(algebra, entry, of_row[i]).plain() for entry in row)
        for i, row in enumerate(matrix)
    )
    return core, tuple(map(radical, common))


def _multiple(algebra: Algebra, matrix: Entries, core: Rows, blocks: Blocks) -> tuple[Factor, ...]:
    """The factors that make `matrix` of `core`."""
    other, radicals = split(algebra, matrix, blocks)
    factors, functions = [], RationalFunctions(algebra)
    for rows, own in zip(blocks, radicals, strict=True):
        pairs = [
            (functions.lift(a), functions.lift(b))
            for i in rows
            for a, b in zip(other[i], core[i], strict=True)
        ]
        multiple = next((a / b for a, b in pairs if a and b), None)
        if multiple is None or any(a - multiple * b for a, b in pairs):
            raise Undecided(Note("odd_matrices_not_multiples"))
        factors.append(algebra.factor_quotient(multiple.plain()) * own)
    return tuple(factors)
