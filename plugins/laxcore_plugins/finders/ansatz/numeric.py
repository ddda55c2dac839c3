"""From an ansatz to pairs modulo a prime, each with as few terms as it can have."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from random import Random

from laxcore_plugins.finders.ansatz.lax_equation import (
    Ansatz,
    Component,
    components,
    is_linear,
    quadrics,
)
from laxcore_plugins.finders.ansatz.quadrics import (
    Quadric,
    Quadrics,
    Solved,
    linear_solution,
    substituted,
)
from laxcore_plugins.finders.ansatz.square import Square
from laxcore_plugins.finders.ansatz.worth import Numbers


def _with(ansatz: Ansatz, solved: Solved, prime: int) -> Ansatz:
    each = (
        (cell, {f: own for f, form in terms.items() if (own := substituted(form, solved, prime))})
        for cell, terms in ansatz.cells.items()
    )
    return ansatz._replace(cells={cell: terms for cell, terms in each if terms})


def _equations(square: Square, ansatz: Ansatz, each: Iterable[Component]) -> Iterator[Quadric]:
    for own in each:
        yield from quadrics(square.sample_for(ansatz.shape, own[0][0].row), ansatz, own)


def pairs(square: Square, ansatz: Ansatz, steps: int) -> Iterator[Numbers]:
    """The linear orders in k are solved first. The rest is split into at most `steps` cases."""
    sample, prime = square.sample, square.sample.prime
    linear = (own for own in components(ansatz.cells) if is_linear(ansatz, own))
    forms = [{u: c for (_, u), c in f.items()} for f in _equations(square, ansatz, linear)]
    if 0 in (solved := linear_solution(sorted(forms, key=len), sample.point.domain)):
        return
    ansatz = _with(ansatz, solved, prime)
    unknowns = sorted(
        {u for terms in ansatz.cells.values() for form in terms.values() for u in form}
    )
    random = Random(sample.seed)  # Anew for each ansatz, so that no earlier task has a say.
    generic = {u: random.randrange(1, prime) if u else 1 for u in unknowns}

    def member(family: Solved, free: dict[int, int] = generic) -> Numbers:
        values = free | {
            u: sum(c * free.get(v, 1) for v, c in f.items()) for u, f in family.items()
        }
        each = (
            (
                cell,
                {f: sum(c * values[u] for u, c in form.items()) % prime for f, form in own.items()},
            )
            for cell, own in ansatz.cells.items()
        )
        return {
            cell: {f: c for f, c in own.items() if c} for cell, own in each if any(own.values())
        }

    def worthwhile(family: Solved) -> bool:
        return square.is_promising(ansatz, member(family))

    if not worthwhile({}):
        return
    solver = Quadrics(prime, random, worthwhile, steps)
    for family in solver.solve(_equations(square, ansatz, components(ansatz.cells))):
        free = dict(generic)
        for u in reversed([u for u in unknowns if u and u not in family]):
            if square.is_promising(ansatz, member(family, free | {u: 0})):
                free[u] = 0
        yield member(family, free)
