"""Members of System that take corners as strings. Plugins may use them; laxcore uses `lattice`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from laxcore.lattice.cube import Side
from laxcore.lattice.sites import Site
from laxcore.lattice.variables import Lattice


class CornerStrings:
    @property
    def lattice(self) -> Lattice:
        raise NotImplementedError

    @property
    def corner_of(self) -> dict[str, str]:
        return {name: site.label for name, (_, site) in self.lattice.variable.items()}

    def corners_in(self, symbols: Iterable[str]) -> set[str]:
        return {site.label for site in self.lattice.sites_in(symbols)}

    def ranks(self, corners: Iterable[str]) -> dict[str, int]:
        return self.lattice.ranks(list(map(Site.of, corners)))

    def moving(self, corners: Mapping[str, str]) -> dict[str, str]:
        return dict(self.lattice.moving({Site.of(a): Site.of(b) for a, b in corners.items()}))

    def onto(self, side: Side) -> dict[str, str]:
        return dict(side.names(self.lattice))
