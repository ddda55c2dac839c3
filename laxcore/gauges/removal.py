"""A gauge that removes the spectral parameter: one from the pair to the pair at a fixed k."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice, product

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.polynomial import Rows
from laxcore.algebra.rational import RationalFunctions
from laxcore.base.errors import Undecided
from laxcore.gauges.search import ByDirection, GaugeProblem
from laxcore.gauges.transform import unscaled
from laxcore.lattice.records import Cores, Face

_VALUES = (0, 1, 2, -1, 3, 4)
_MOST_VALUES = 216
_TRIES = 3
"""At a special value the pair may be regular and yet simpler than in general."""
# Past these, the search could take far longer than the proof of the pair.
_LARGEST_SIZE, _MOST_TERMS = 6, 2000


def removal(squares: Sequence[tuple[Face, Cores]], algebra: Algebra) -> Rows | None:
    """G is proved on all the squares. It may hold the fields at one site, but neither n nor m."""
    every = [(face, own) for face, cores in squares for own in (cores, cores.far) if own]
    (face, cores), held = every[0], frozenset().union(*(own.symbols for _, own in every))
    spectral = face.system.spectral_in(held)
    terms = sum(len(entry.numerator) + len(entry.denominator) for entry in cores.entries)
    if not spectral or len(cores.L) > _LARGEST_SIZE or terms > _MOST_TERMS:
        return None

    def regular() -> Iterator[list[tuple[Face, ByDirection, ByDirection]]]:
        for values in _on_the_relations(spectral, algebra):
            with suppress(ZeroDivisionError):
                yield [(f, unscaled(own), _at(unscaled(own), values, algebra)) for f, own in every]

    for pairs in islice(regular(), _TRIES):
        first, *others = (GaugeProblem(face, algebra, a, b) for face, a, b in pairs)
        with suppress(Undecided, ZeroDivisionError):
            found = None if first.difference() else first.find()
            if found and all(own.proved(own.functions.matrix(found[0])) for own in others):
                return found[0]
    return None


def _on_the_relations(
    names: frozenset[str], algebra: Algebra
) -> Iterator[Mapping[str, RawFraction]]:
    relations = [algebra.lift(root.relation) for root in algebra.roots if root.name in names]
    for numbers in islice(product(_VALUES, repeat=len(names)), _MOST_VALUES):
        values = {
            name: (algebra.constant(n), algebra.one)
            for name, n in zip(sorted(names), numbers, strict=True)
        }
        if all(algebra.vanishes_at(relation, values) for relation in relations):
            yield values


def _at(pair: ByDirection, values: Mapping[str, RawFraction], algebra: Algebra) -> ByDirection:
    """Raises ZeroDivisionError where a matrix is singular or undefined."""
    functions = RationalFunctions(algebra)
    there = {direction: functions.matrix(rows, values) for direction, rows in pair.items()}
    if not all(matrices.determinant(matrix, functions) for matrix in there.values()):
        raise ZeroDivisionError
    return {direction: functions.plain(matrix) for direction, matrix in there.items()}
