"""The variables of a lattice, their names, and the renamings that shift or turn a formula.

Backends know names only, so a shift is a renaming. No other file makes a name from its parts.

>>> lattice = Lattice([Field("x")], [("p", "q", "k")])
>>> lattice.shift("2")["x1"], lattice.turn["p"], lattice.variable["x12"].site
('x12', 'q', Site(1, 1, 0))
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain, product
from string import ascii_lowercase
from typing import NamedTuple

from laxcore.algebra.indexed import AXES, INDICES, Term, term_of
from laxcore.base.lazy import lazy, regex
from laxcore.lattice.sites import (
    BEYOND,
    C0,
    C1,
    C2,
    CUBE,
    OPPOSITE_EDGES,
    PLANE,
    SPACE,
    SQUARE,
    STEP,
    Direction,
    Site,
)
from laxcore.saved import saved

Renaming = Mapping[str, str]
_LABELS = {site: site.label for site in CUBE + BEYOND}
_SITES = {label: site for site, label in _LABELS.items()}
_FAR = regex(r"\[-?\d+(,-?\d+)*\]")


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


@saved
class Variable(NamedTuple):
    """A field at a site. One that lives on edges is named by the site at which its edge starts.

    >>> Variable("x", Site(1, 1)).name, Variable("x", Site(-1, 0)).name
    ('x12', 'x[-1,0]')
    >>> Variable.named("x[1,0,0,1]", ["x"]).site
    Site(1, 0, 0, 1)
    """

    field: str
    site: Site

    @property
    def name(self) -> str:
        return spelt(*self)

    def indexed(self, dimension: int) -> str:
        """Its name off the quad, with that many indices: x[1], x[1,0] or x[1,0,0]."""
        if not dimension:
            return self.name
        return f"{self.field}[{','.join(map(str, (*self.site, 0)[:dimension]))}]"

    def moved(self, step: Site) -> Variable:
        return Variable(self.field, self.site.plus(step))

    @staticmethod
    def named(name: str, fields: Iterable[str]) -> Variable | None:
        """The one with this name, if it belongs to one of the fields."""
        for field in filter(name.startswith, fields):
            if (tail := name[len(field) :]) in _SITES:
                return Variable(field, _SITES[tail])
            if _FAR.fullmatch(tail):
                return Variable(field, Site(*map(int, tail[1:-1].split(","))))
        return None


def spelt(stem: str, site: Site) -> str:
    """x, x1, x12 as in the paper. Further away it is x[i,j], which no user's name can be."""
    if (label := _LABELS.get(site)) is not None:
        return stem + label
    return f"{stem}[{','.join(map(str, site if any(site[2:]) else site[:2]))}]"


class Lattice:
    """`parameters` are triples of names, one name for each direction.

    A parameter stays the same under shifts, unless `terms` has one of its terms, such as p[n+1].
    Offsets count from `first_terms`, so that p[n+1] lies opposite q[m] if the equations say so.
    Fields on edges are listed component by component, for directions 1, 2 and 3.
    """

    def __init__(
        self,
        fields: Sequence[Field],
        parameters: Sequence[Sequence[str]],
        sites: Sequence[Site] = CUBE,
        terms: Iterable[str] = (),
        first_terms: Sequence[int] = (0, 0),
    ) -> None:
        self.fields, self.parameters = tuple(fields), tuple(parameters)
        self.sites, self.on_edges = tuple(sites), any(field.edge for field in fields)
        known = [term for name in terms if (term := term_of(name))]
        self.sequences = frozenset(term.stem for term in known)
        self.first_terms = dict(zip(INDICES, first_terms, strict=True))
        offsets = [0, *(term.offset - self.first_terms[term.letter] for term in known)]
        self.offsets = range(min(offsets) - 1, max(offsets) + 2) if known else range(1)
        """Of the terms on one square and on its neighbours."""
        self.variable = {
            spelt(field.name, site): Variable(field.name, site)
            for site in sites
            for field in fields
        }
        self.variables = frozenset(self.variable)
        self.by_field = tuple(spelt(field.name, site) for field in fields for site in sites)
        self._ranks: dict[object, dict[str, int]] = {}
        self._moved: dict[object, Renaming] = {}
        self._at: dict[object, tuple[str, ...]] = {}
        self._placed: dict[object, Renaming] = {}

    # Fields

    def at(self, *sites: Site | str) -> tuple[str, ...]:
        """The names of the fields at these sites, or on the edges between them."""
        if sites not in self._at:
            own = list(map(Site.of, sites))
            self._at[sites] = tuple(
                spelt(field.name, site)
                for site in own
                for field in self.fields
                if not field.edge or site.shifted(field.edge) in own
            )
        return self._at[sites]

    def starting_at(self, *sites: Site) -> tuple[str, ...]:
        """The same, with every edge that starts at one of them."""
        if not self.on_edges:
            return self.at(*sites)
        return tuple(spelt(field.name, site) for site in sites for field in self.fields)

    def site_of(self, name: str) -> Site:
        return self.variable[name].site

    def sites_in(self, names: Iterable[str]) -> set[Site]:
        """Where the fields among `names` are; for those on edges, both ends."""
        held = [self.variable[name] for name in self.variables.intersection(names)]
        edge = dict(self.fields) if self.on_edges else {}
        ends = {site.shifted(d) for field, site in held if (d := edge.get(field))}
        return {site for _, site in held} | ends

    def ranks(self, sites: Sequence[Site]) -> dict[str, int]:
        """For elimination: the fields at later sites are solved for first."""
        if (key := tuple(sites)) not in self._ranks:
            self._ranks[key] = {n: rank for rank, site in enumerate(key) for n in self.at(site)}
        return dict(self._ranks[key])

    def moving(self, sites: Mapping[Site, Site]) -> Renaming:
        """Takes the fields from some sites to others."""
        if (key := tuple(sites.items())) not in self._moved:
            old, new = self.starting_at(*sites), self.starting_at(*sites.values())
            self._moved[key] = dict(zip(old, new, strict=True))
        return dict(self._moved[key])

    # Parameters

    def along(self, direction: Direction, offset: int = 0) -> tuple[str, ...]:
        """The lattice parameters of a direction; of sequences, the terms at this offset.

        Direction 3 has a single step, so its terms are constants: k, k_next and so on.
        """
        number = SPACE.index(direction)

        def name(triple: Sequence[str]) -> str:
            if direction == "3":
                return _third(triple[2], offset * (not self.sequences.isdisjoint(triple)))
            if triple[number] not in self.sequences:
                return triple[number]
            letter = INDICES[number]
            return str(Term(triple[number], letter, self.first_terms[letter] + offset))

        return tuple(map(name, self.parameters))

    @lazy
    def coefficients(self) -> tuple[str, ...]:
        """Every parameter and every term, triple by triple."""
        columns = [self.along(direction, offset) for direction in SPACE for offset in self.offsets]
        return tuple(dict.fromkeys(name for row in zip(*columns, strict=True) for name in row))

    @lazy
    def terms(self) -> frozenset[str]:
        return frozenset(filter(term_of, self.coefficients))

    def advancing(self, step: Site) -> Renaming:
        """What a step does to the terms of the sequences."""
        return {
            old: new
            for direction in (PLANE if self.sequences else ())
            for offset in self.offsets
            for old, new in zip(
                self.along(direction, offset),
                self.along(direction, offset + step.along(direction)),
                strict=True,
            )
        }

    # Both

    def placing(self, base: Site, first: Direction = "1", second: Direction = "2") -> Renaming:
        """Takes the front face to the square at `base` whose directions play 1 and 2."""
        if (key := (base, first, second)) not in self._placed:
            base = Site.of(base)
            names = self._fields_placed(base, first, second)
            for old, new in zip(PLANE, (first, second), strict=True):
                steps = base.along(new) * (new in PLANE)
                for offset in sorted(self.offsets, key=abs, reverse=True):
                    ours, theirs = self.along(old, offset), self.along(new, offset + steps)
                    names |= zip(ours, theirs, strict=True)
            self._placed[key] = names
        return self._placed[key]

    def _fields_placed(self, base: Site, first: Direction, second: Direction) -> dict[str, str]:
        one, other = base.shifted(first), base.shifted(second)
        if not self.on_edges:
            corners = dict(zip(SQUARE, (base, one, other, one.shifted(second)), strict=True))
            for site in self.sites[len(CUBE) :] if {first, second} == set(PLANE) else ():
                corners[site] = base.plus(site if first == "1" else Site(site.m, site.n))
            return dict(self.moving(corners))
        on = {d: [field.name for field in self.fields if field.edge == d] for d in SPACE}
        edges = ("1", C0, first, base), ("1", C2, first, other)
        return {
            spelt(a, start): spelt(b, there)
            for old, start, new, there in (*edges, ("2", C0, second, base), ("2", C1, second, one))
            for a, b in zip(on[old], on[new], strict=True)
        }

    def translation(self, step: Site) -> Renaming:
        """Moves all that it names by a step, however far. Unlike `placing`, it turns nothing."""
        if step not in self._placed:
            self._placed[step] = translation([*self.variable, *self.terms], step, self.variable.get)
        return self._placed[step]

    def shift(self, direction: Direction) -> Renaming:
        return self.placing(STEP[direction])

    @property
    def turn(self) -> Renaming:
        """1 ↔ 2 and p ↔ q, which makes M from L."""
        return self.placing(C0, "2", "1")


shared_lattice = lru_cache(maxsize=32)(Lattice)
"""It holds names and their renamings only, which systems in the same names have in common."""


def translation(
    names: Iterable[str], step: Site, variable: Callable[[str], Variable | None], dimension: int = 0
) -> dict[str, str]:
    """What a step makes of the variables and the terms among these names, however far it goes."""
    return {
        n: own.moved(step).indexed(dimension) if (own := variable(n)) else advanced(n, step)
        for n in names
    }


def advanced(name: str, step: Site) -> str:
    """A term of a sequence after a step. Any other name stays."""
    if not (term := term_of(name)):
        return name
    return str(term._replace(offset=term.offset + step[AXES.index(term.letter)]))


def _third(name: str, offset: int) -> str:
    count = str(abs(offset)) * (abs(offset) > 1)
    return f"{name}_{'next' if offset > 0 else 'last'}{count}" if offset else name


def third_fields(count: int, taken: Collection[str]) -> list[str]:
    """Names for the components of a field on the edges of direction 3."""
    longer = ("z" + "".join(tail) for n in (1, 2, 3) for tail in product(ascii_lowercase, repeat=n))
    stems = chain("zw" * (count < 3), longer)
    free = (stem for stem in stems if not any(spelt(stem, corner) in taken for corner in CUBE))
    return [next(free) for _ in range(count)]


def unused(wanted: Iterable[str], taken: Collection[str]) -> str:
    """The first wanted name that is free; failing that, the last with letters added."""
    for name in wanted:
        if name not in taken:
            return name
    while name in taken:
        name += name[0]
    return name
