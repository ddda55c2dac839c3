"""The verdict on a pair with signs, from those on one square of each class."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from laxcore.model.records import Cores, Strength, Verdict
from laxcore.steps.verify import strength
from laxcore.steps.verify.reducibility import coordinate_parts


def together(verdicts: Mapping[str, Verdict], squares: Sequence[Cores]) -> Verdict:
    """Of a pair that holds on all of them. The keys say in words where each square is."""
    each = list(verdicts.values())
    found = strength.together(
        {
            where: Strength(own.strength, own.local, own.components, own.reason, own.witness)
            for where, own in verdicts.items()
        }
    )
    # A loop on any one square shows what no gauge can do; a triangular form must serve them all.
    irreducible: bool | None = any(own.irreducible for own in each) or None
    if found.strength != "fake" and coordinate_parts(squares):
        irreducible = False
    return replace(
        each[0],
        **found._asdict(),
        essential=any(own.essential for own in each),
        cofactor=None,
        irreducible=irreducible,
        essential_part=max(own.essential_part for own in each) * (irreducible is False),
    )
