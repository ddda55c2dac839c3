"""The other ways in which papers write a linear problem.

    ψ₁ = Lψ     L₂M = M₁L     as in the paper
    ψ₁ = ψL     M L₂ = L M₁   transposed: ψ is a row
    ψ = Lψ₁     M L₂ = L M₁   inverse
    ψ₂ = Lψ     L₁M = M₂L     swapped

The second and the third have one Lax equation, so they hold together, and no inverse is taken.
Both at once are the first again.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from laxcore.algebra.formula.expression import multiply
from laxcore.model.system import FAR_KEYS, SCALE_OF, Lax, Line, System
from laxcore.steps.system.given import completed

_EXCHANGED = {"L": "M", "t": "s", "L_odd": "M_odd", "t_odd": "s_odd"}
_EXCHANGED |= {b: a for a, b in _EXCHANGED.items()}


def conventions(system: System) -> Iterator[tuple[tuple[str, ...], System]]:
    """The names of some, and the system with the pair rewritten from those to the paper's."""
    lax = completed(system)
    yield ("transposed", "inverse"), replace(system, lax=_transposed(lax))
    if FAR_KEYS.isdisjoint(lax):  # The fields of L2 and M1 leave no doubt which is which.
        swapped = {_EXCHANGED[key]: rows for key, rows in lax.items()}
        yield ("swapped",), replace(system, lax=swapped)
        yield ("transposed+swapped", "inverse+swapped"), replace(system, lax=_transposed(swapped))


def _transposed(lax: Lax) -> Lax:
    """The factor of a row becomes that of a column, so it goes into the entries."""
    turned = dict(lax)
    for key in lax.keys() & SCALE_OF.keys():
        rows, (factors, *_) = lax[key], lax.get(SCALE_OF[key], [()])
        if len(factors) == len(rows) > 1 and "t_odd" not in lax:
            rows = tuple(
                tuple(Line(multiply([factor.expr, expr]), place) for expr, place in row)
                for factor, row in zip(factors, rows, strict=True)
            )
            turned[SCALE_OF[key]] = ((Line(multiply([]), factors[0].place),),)
        turned[key] = tuple(zip(*rows, strict=True))
    return turned
