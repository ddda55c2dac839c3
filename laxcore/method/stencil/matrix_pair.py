"""The verdict on matrices L and M, for a system on any stencil."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import product
from typing import Any

from laxcore.algebra import matrices
from laxcore.algebra.expression import ONE, multiply
from laxcore.algebra.polynomial import Quotient
from laxcore.base.errors import InputError, Undecided
from laxcore.base.notes import Note
from laxcore.certificate import stencil as certificate
from laxcore.lattice.findings import Compatibility
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.ring import DifferenceRing
from laxcore.lattice.sites import C0, C1, C2, Site
from laxcore.lattice.sweep import Solution
from laxcore.lattice.system import SCALE_OF, Lax, Line, System, entries_of
from laxcore.method.stencil.coefficients import Lazy, SolutionField
from laxcore.method.stencil.evidence import filled, numbers_of, rational_at, strength_of, witnesses

Grid = list[list[Quotient]]


def scaled(lax: Lax, key: str) -> list[list[Line]]:
    """L or M as typed, with its scale factors put in."""
    rows, scale = lax[key], SCALE_OF[key]
    factors = [line.expr for line in lax[scale][0]] if scale in lax else [ONE]
    each = zip(rows, factors * len(rows), strict=False)
    return [[Line(multiply([t, entry]), at) for entry, at in row] for row, t in each]


def matrices_of(system: System, ring: DifferenceRing) -> list[Grid]:
    lax, place = system.lax, entries_of(system.lax)[0].place
    if not {"L", "M"} <= lax.keys() <= {"L", "M", "t", "s"} or ("t" in lax) != ("s" in lax):
        cause = "off the quad a pair is given in full: L and M, with both t and s or with neither"
        raise InputError(cause, place)
    size, found = len(lax["L"]), []
    for key, scale in ("Lt", "Ms"):
        factors = len(lax[scale][0]) if scale in lax else 1
        if {len(lax[key]), *map(len, lax[key])} != {size} or factors not in (1, size):
            raise InputError(f"{key} must be a {size} × {size} matrix", lax[key][0][0].place)
        found.append([[rational_at(ring, own).plain() for own in row] for row in scaled(lax, key)])
    return found


def _residual(L: Grid, M: Grid, steps: Sequence[Site]) -> dict[tuple[int, int], Lazy]:
    """The entries of L₂M − M₁L."""
    size = range(len(L))
    first, second = ([list(map(Lazy.of, row)) for row in own] for own in (L, M))

    def entry(far: list[list[Lazy]], step: Site, near: list[list[Lazy]], i: int, j: int) -> Lazy:
        terms = (far[i][n].shift(step).join("*", near[n][j]) for n in size)
        return reduce(lambda a, b: a.join("+", b), terms)

    return {
        (i, j): entry(first, steps[1], second, i, j).join("-", entry(second, steps[0], first, i, j))
        for i, j in product(size, size)
    }


def judge_matrices(system: System, field: SolutionField) -> Compatibility:
    """For a recurrence the Lax equation is L(n + 1) M = M L."""
    L, M = matrices_of(system, field.ring)
    steps = (C0, C1) if system.dimension == 1 else (C1, C2)
    residual = _residual(L, M, steps)
    placed = [(line, step) for line in entries_of(system.lax) for step in (C0, *steps)]
    failing = ((at, field.zeros(own)) for at, own in residual.items())
    if not (found := next((own for own in failing if not all(own[1])), None)):
        entries = [Lazy.of(entry) for own in (L, M) for row in own for entry in row]
        strength = strength_of(field, field.conditions(list(residual.values())), entries)
        solution = filled(field.sweep, field.point, placed)
        if not all(_is_regular(own, solution) for own in (L, M)[system.dimension == 1 :]):
            raise Undecided(Note("singular_off_the_quad"))
        certificate.recheck_matrices(system, numbers_of(solution), steps)
        return Compatibility(True, strength)
    if system.up_to_scale:
        raise Undecided(Note("no_scale_factors_off_the_quad"))
    (i, j), origin = found[0], field.classes[found[1].index(False)]

    def values(solution: Solution) -> Iterator[tuple[str, Any]]:
        value = residual[i, j].shift(origin).value(solution.point.domain, solution.value, {})
        solution.point.require_nonzero(value)
        site = ", ".join(map(str, origin[: system.dimension]))
        yield Note("entry_off_the_quad", row=i + 1, column=j + 1, site=site), value

    def shown(witness: Witness) -> bool:
        return certificate.entry_differs(
            system, field.ring.algebra.roots, witness, steps, origin, (i, j)
        )

    witness = next(witnesses(field, [(line, s.plus(origin)) for line, s in placed], shown, values))
    conventions = tuple(_conventions(L, M, steps, field))
    return Compatibility(False, witness=witness, entry=(i + 1, j + 1), conventions=conventions)


def _is_regular(grid: Grid, solution: Solution) -> bool:
    numbers = [dict(enumerate(map(solution.value, row))) for row in grid]
    return bool(matrices.determinant(numbers, solution.point.domain))


def _conventions(L: Grid, M: Grid, steps: Sequence[Site], field: SolutionField) -> Iterator[str]:
    turned = [[list(column) for column in zip(*own, strict=True)] for own in (L, M)]
    others = {
        ("transposed", "inverse"): turned,
        ("swapped",): [M, L],
        ("transposed+swapped", "inverse+swapped"): turned[::-1],
    }
    for names, (first, second) in others.items():
        entries = list(_residual(first, second, steps).values())
        with suppress(Undecided):
            if all(all(field.zeros(own)) for own in entries) and field.conditions(entries):
                yield from names
