"""The cores of L and M from fractional-linear maps (the paper's sections 2.2, 3.2 and 4.2).

Put x₃ = f/F, y₃ = g/G, ... . Components share a denominator only where they must: where one
image depends on both, or their images depend on the same ones. If every image is then a ratio of
linear forms in one block, its numerator and denominator are rows of the core.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.polynomial import UNIT, Monomial, Polynomial, Rows
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.hooks import hookimpl
from laxcore.lattice.records import Cores, Face, Solution
from laxcore.method.linearise.maps import Maps, as_cores, core_rows

Components = tuple[str, ...]
"""Those of one block, which share a denominator."""


@hookimpl
def laxcore_linearise(face: Face, maps: Callable[[], Maps], algebra: Algebra) -> Cores | None:
    return linearise(face, maps(), algebra)


def linearise(face: Face, third: Maps, algebra: Algebra) -> Cores | None:
    """x₁₃ = (a x₃ + b)/(c x₃ + d) gives the core [[a, b], [c, d]]. None for any other map.

    >>> import laxcore
    >>> laxcore.derive("H1").stages.cores.L
    ((x, -k + p - x*x1), (1, -x1))
    """
    blocks = _blocks(third)
    basis: list[Polynomial] = []
    rows_of = []
    for block in blocks:
        rows_of.append(tuple(range(len(basis), len(basis) + len(block) + 1)))
        basis += [*map(Polynomial.symbol, block), UNIT]
    cores = []
    for images in third.images:
        core = _core(face, algebra, images, blocks, rows_of)
        if core is None:
            return None
        cores.append(core)
    return as_cores(face, algebra, third, cores, tuple(rows_of), basis)


def _blocks(third: Maps) -> list[Components]:
    """Start with a denominator for each component, and merge."""
    components = frozenset(third.components)
    blocks = [frozenset([name]) for name in third.components]
    count = 0
    while count != len(blocks):
        count = len(blocks)
        for images in third.images:
            needs = {name: image.symbols & components for name, image in images.items()}
            for block in list(blocks):
                sources = frozenset().union(*(needs[name] for name in block))
                users = frozenset(name for name in needs if needs[name] & block)
                for together in (sources, users):
                    touched = [b for b in blocks if b & together]
                    if len(touched) > 1:
                        blocks = [b for b in blocks if not b & together]
                        blocks.append(frozenset().union(*touched))
    ordered = [tuple(name for name in third.components if name in block) for block in blocks]
    return sorted(ordered, key=lambda block: third.components.index(block[0]))


def _core(
    face: Face,
    algebra: Algebra,
    images: Solution,
    blocks: Sequence[Components],
    rows_of: Sequence[tuple[int, ...]],
) -> Rows | None:
    core: Rows = ()
    for block in blocks:
        source = next(b for b, names in enumerate(blocks) if images[block[0]].symbols & set(names))
        if len(blocks[source]) != len(block):
            raise Undecided(Note("map_not_invertible"))
        monomials: list[Monomial] = [*(((name, 1),) for name in blocks[source]), ()]
        column = dict(zip(monomials, rows_of[source], strict=True))
        rows = []
        for form in algebra.over_one_denominator([algebra.pair(images[name]) for name in block]):
            coefficients = algebra.collect(form, blocks[source])
            if not coefficients.keys() <= column.keys():
                return None
            rows.append({column[m]: coefficients[m] for m in monomials if m in coefficients})
        core += core_rows(face, algebra, rows, rows_of[-1][-1] + 1)
    return core
