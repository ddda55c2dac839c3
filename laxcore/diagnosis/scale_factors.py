"""The scale factors that a strategy supplied, as they would be typed beside the given matrices."""

from __future__ import annotations

from laxcore.algebra.expression import ONE, Expr, divide
from laxcore.lattice.sites import C0
from laxcore.lattice.system import SCALE_OF
from laxcore.method.derivation import Derivation
from laxcore.printing.tidy import Tidy
from laxcore.read.pair.around import GivenPair

_KEYS = tuple(SCALE_OF.values())


def supplied(found: Derivation, given: GivenPair | None, tidy: Tidy) -> dict[str, tuple[Expr, ...]]:
    """By key of a [lax] table: one factor, or one for each row."""
    cores, scaling = found.stages.cores, found.stages.scaling
    assert cores is not None and scaling is not None
    if not found.factors:  # The matrices hold as they are.
        return {"t": (ONE,), "s": (ONE,)}
    each = {key: own for key in _KEYS if (own := getattr(found.factors[0], key))}
    # The strategies worked on the cores, from which the radicals had been taken out.
    inside = given.scalings(given.cores)[C0] if given else None
    if inside and any(own.powers for own in inside.factors):
        if found.classes.signs or cores.far:
            roots = {"t": inside.t, "s": inside.s}
            each |= {k: tuple(map(divide, each[k], map(tidy, own))) for k, own in roots.items()}
        else:
            wanted, present = scaling.faces()[0], inside.faces()[0]
            count = 4 if scaling.t_odd or inside.t_odd else 2
            each = {
                key: tuple(tidy(a / b) for a, b in zip(wanted[n], present[n], strict=True))
                for n, key in enumerate(_KEYS[:count])
            }
    block_of = {row: block for block, rows in enumerate(cores.blocks) for row in rows}
    return {
        key: own[:1] if len(set(own)) == 1 else tuple(own[block_of[i]] for i in sorted(block_of))
        for key, own in each.items()
    }
