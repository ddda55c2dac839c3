"""A Lax pair: a matrix for each direction, which may alternate or hold signs."""

from __future__ import annotations

from laxcore.lattice.edges import OnEdges
from laxcore.lattice.sites import C0, C1, CHECKERBOARD
from laxcore.model.matrix import Matrix

LaxPair = OnEdges[Matrix]


def named(pair: LaxPair | None) -> dict[str, Matrix]:
    """L and M; L_odd and M_odd if they alternate; L2 and M1 if those are no shifts."""
    if pair is None:
        return {}
    sites = {"": C0, "_odd": C1} if pair.signs == (CHECKERBOARD,) else {"": C0}
    far = dict(zip(("L2", "M1"), pair.far, strict=False))
    return {
        letter + suffix: pair.on(direction, site)
        for suffix, site in sites.items()
        for letter, direction in (("L", "1"), ("M", "2"))
    } | far
