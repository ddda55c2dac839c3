"""The other ways in which papers write a linear problem.

    ψ₁ = Lψ     L₂M = M₁L     standard, as in the paper
    ψ₁ = ψL     M L₂ = L M₁   transposed: ψ is a row
    ψ = Lψ₁     M L₂ = L M₁   inverse
    ψ₂ = Lψ     L₁M = M₂L     swapped

The second and the third have one Lax equation, so they hold together, and no inverse is taken.
Both at once are the first again.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from laxcore.algebra.expression import multiply
from laxcore.lattice.system import FAR_KEYS, SCALE_OF, Lax, Line, System
from laxcore.read.pair.table import completed

_EXCHANGED = {"L": "M", "t": "s", "L_odd": "M_odd", "t_odd": "s_odd"}
_EXCHANGED |= {b: a for a, b in _EXCHANGED.items()}


LINEAR_PROBLEMS = {
    "standard": "ψ₁ = Lψ and ψ₂ = Mψ",
    "transposed": "ψ₁ = ψL and ψ₂ = ψM, for a row ψ",
    "inverse": "ψ = Lψ₁ and ψ = Mψ₂",
    "swapped": "ψ₂ = Lψ and ψ₁ = Mψ",
    "transposed+swapped": "ψ₂ = ψL and ψ₁ = ψM, for a row ψ",
    "inverse+swapped": "ψ = Lψ₂ and ψ = Mψ₁",
}


def conventions(system: System) -> Iterator[tuple[tuple[str, ...], System]]:
    """The names of some, and the system with the pair rewritten from those to the paper's."""
    lax, stated = completed(system), bool(system.convention)
    # The pair of a page that states ML₂ = LM₁ is transposed already.
    yield (
        ("standard",) if stated else ("transposed", "inverse"),
        replace(system, lax=transposed(lax)),
    )
    if FAR_KEYS.isdisjoint(lax):  # The fields of L2 and M1 leave no doubt which is which.
        swapped = {_EXCHANGED[key]: rows for key, rows in lax.items()}
        as_printed, turned = (swapped, transposed(swapped))[:: -1 if stated else 1]
        yield ("swapped",), replace(system, lax=as_printed)
        yield ("transposed+swapped", "inverse+swapped"), replace(system, lax=turned)


def transposed(lax: Lax) -> dict[str, tuple[tuple[Line, ...], ...]]:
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
