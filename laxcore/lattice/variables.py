"""The variables of a lattice, their names, and the renamings that shift or turn a formula.

Backends know names only, so a shift is a renaming. No other file makes a name from its parts.

>>> lattice = Lattice([Field("x")], [("p", "q", "k")])
>>> lattice.shift("2")["x1"], lattice.turn["p"], lattice.variable["x12"].site
('x12', 'q', Site(n=1, m=1, l=0))
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from laxcore.lattice.sites import (
    BEYOND,
    C0,
    CUBE,
    OPPOSITE_EDGES,
    PLANE,
    SPACE,
    SQUARE,
    STEP,
    Direction,
    Site,
)

Renaming = Mapping[str, str]
_LABELS = {site: site.label for site in CUBE + BEYOND}


class Field(NamedTuple):
    name: str
    edge: Direction | None = None
    """The direction of the edges that it lives on, each named by its start; None for vertices."""

    @staticmethod
    def seen_at(name: str, sites: set[Site]) -> Field:
        """A field seen only at the starts of two opposite edges may live on those edges."""
        on = (direction for direction in PLANE if _is_across(sites, direction))
        return Field(name, next(on, None))


def _is_across(sites: set[Site], direction: Direction) -> bool:
    near, far = OPPOSITE_EDGES[direction]
    return any(sites == {a, b} for a, b in zip(near, far, strict=True))


class Variable(NamedTuple):
    field: str
    site: Site


def spelt(stem: str, site: Site) -> str:
    """x, x1, x12 as in the paper. Far sites get names that no user's can be, with _ in front."""
    if (label := _LABELS.get(site)) is not None:
        return stem + label
    return "_" + "_".join([*map(str, site), stem]).replace("-", "m")


class Lattice:
    """`parameters` are triples of names, one name for each direction.

    A coefficient stays the same under shifts, unless it is among `sequences`. Such a parameter
    changes along its own direction, as pₙ does, and its next value is spelt like a field's.
    """

    def __init__(
        self,
        fields: Sequence[Field],
        parameters: Sequence[Sequence[str]],
        sites: Sequence[Site] = CUBE,
        sequences: Iterable[str] = (),
    ) -> None:
        self.fields, self.parameters = tuple(fields), tuple(parameters)
        self.sites, self.sequences = tuple(sites), frozenset(sequences)
        self.variable = {
            spelt(field.name, site): Variable(field.name, site)
            for site in sites
            for field in fields
        }
        self.variables = frozenset(self.variable)
        self._at: dict[object, tuple[str, ...]] = {}
        self._placed: dict[object, Renaming] = {}

    def at(self, *sites: Site | str) -> tuple[str, ...]:
        """The names of the fields at these sites."""
        if sites not in self._at:
            self._at[sites] = tuple(spelt(f.name, Site.of(s)) for s in sites for f in self.fields)
        return self._at[sites]

    def along(self, direction: Direction) -> tuple[str, ...]:
        """The lattice parameters of a direction."""
        return tuple(triple[SPACE.index(direction)] for triple in self.parameters)

    def site_of(self, name: str) -> Site:
        return self.variable[name].site

    def sites_in(self, names: Iterable[str]) -> set[Site]:
        return {self.variable[name].site for name in self.variables.intersection(names)}

    def ranks(self, sites: Sequence[Site]) -> dict[str, int]:
        """For elimination: the fields at later sites are solved for first."""
        return {name: rank for rank, site in enumerate(sites) for name in self.at(site)}

    def moving(self, sites: Mapping[Site, Site]) -> Renaming:
        """Takes the fields from some sites to others."""
        return dict(zip(self.at(*sites), self.at(*sites.values()), strict=True))

    def placing(self, base: Site, first: Direction = "1", second: Direction = "2") -> Renaming:
        """Takes the front face to the square at `base` whose directions play 1 and 2."""
        if (key := (base, first, second)) not in self._placed:
            one, other = base.shifted(first), base.shifted(second)
            corners = base, one, other, one.shifted(second)
            names = dict(self.moving(dict(zip(SQUARE, corners, strict=True))))
            for old, new in zip(PLANE, (first, second), strict=True):
                names |= self._parameters(old, new, base.along(new))
            self._placed[key] = names
        return self._placed[key]

    def _parameters(self, old: Direction, new: Direction, steps: int) -> dict[str, str]:
        names: dict[str, str] = {}
        for a, b in zip(self.along(old), self.along(new), strict=True):
            if a in self.sequences:
                names |= {_term(a, old, i): _term(b, new, steps + i) for i in (0, 1)}
            else:
                names[a] = b
        return names

    def shift(self, direction: Direction) -> Renaming:
        return self.placing(STEP[direction])

    @property
    def turn(self) -> Renaming:
        """1 ↔ 2 and p ↔ q, which makes M from L."""
        return self.placing(C0, "2", "1")


def _term(sequence: str, direction: Direction, index: int) -> str:
    return spelt(sequence, Site(*(index * step for step in STEP[direction])))
