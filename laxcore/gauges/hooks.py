"""The step that removes a spectral parameter. Most pairs never need it, so it is imported late."""

from __future__ import annotations

from collections.abc import Mapping

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.polynomial import Rows
from laxcore.hooks import hookimpl
from laxcore.lattice.pair import LaxPair
from laxcore.lattice.records import Face
from laxcore.lattice.sites import Site


@hookimpl(trylast=True)
def laxcore_remove_spectral(
    pair: LaxPair, faces: Mapping[Site, Face], algebra: Algebra
) -> Rows | None:
    from laxcore.gauges.removal import removal

    return removal([(faces[site], cores) for site, (cores, _) in pair.squares.items()], algebra)
