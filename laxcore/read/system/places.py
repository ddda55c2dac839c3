"""Where the fields live, and which of them each given face of the cube may hold."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from laxcore.algebra.indexed import holds_site
from laxcore.base.errors import Doubt, InputError, Place, Undecided
from laxcore.base.notes import Note
from laxcore.lattice.cube import SIDES
from laxcore.lattice.habits import Habits
from laxcore.lattice.sites import BEYOND, C0, C1, C2, C3, CUBE, NEAR, PLANE, REACH, SQUARE, Site
from laxcore.lattice.system import Lax, entries_of, renamed_lax, symbols_in
from laxcore.lattice.variables import spelt
from laxcore.read.draft import Draft

_STARTS = ({C0, C2}, {C0, C1})
"""Of the square's edges in directions 1 and 2."""


def declared_edge_fields(draft: Draft) -> list[str]:
    origin = Place(draft.equations[0].place.origin)
    listed = [name for own in draft.edges for name in own]
    for own in draft.edges:
        if len(own) != 2 or any(listed.count(name) > 1 for name in own):
            cause = "edges come as two different names, for directions 1 and 2, such as x,y"
            raise InputError(f"{cause}; got {','.join(own)}", origin)
    return listed


def with_edges(draft: Draft, fields: Sequence[str], standard_of: Mapping[str, str]) -> Draft:
    """Names that occur only as x, x₂ and y, y₁ are taken to live on the edges."""
    written = {standard_of[n]: n for n in symbols_in(draft.equations) if n in standard_of}
    seen = {field: {c for c in SQUARE if spelt(field, c) in written} for field in fields}
    place = draft.equations[0].place
    if not draft.edges:
        first, second = ([f for f in fields if seen[f] == starts] for starts in _STARTS)
        if not len(first) == len(second) == len(fields) / 2 or draft.faces:
            return draft
        edges = tuple(zip(first, second, strict=True))
        listed = "; ".join(map(",".join, edges))
        cause = f"the fields are read as living on edges, with the components {listed}"
        doubt = Doubt(cause, "Say which belong together with --edges X,Y", place, firm=False)
        return replace(draft, edges=edges, doubts=(*draft.doubts, *[doubt] * (len(edges) > 1)))
    for own in draft.edges:
        for direction, (field, starts) in enumerate(zip(own, _STARTS, strict=True), 1):
            for name in (written[spelt(field, corner)] for corner in sorted(seen[field] - starts)):
                near, far = (spelt(field, start) for start in sorted(starts))
                raise InputError(
                    f"{field} lives on the edges of direction {direction}, so a square holds "
                    f"{near} and {far}, but not {name}",
                    draft.places.get(name, place),
                )
    if others := set(fields).difference(*draft.edges):
        raise Undecided(Note("vertices_and_edges", vertex=min(others), edge=draft.edges[0][0]))
    if draft.faces:
        raise Undecided(Note("faces_with_edge_fields"))
    return draft


def refuse_off_their_faces(
    draft: Draft, fields: Sequence[str], standard_of: Mapping[str, str]
) -> None:
    corner_of = {spelt(field, corner): corner for field in fields for corner in CUBE + BEYOND}

    def corners(names: Collection[str]) -> dict[str, Site]:
        return {name: corner_of[standard_of[name]] for name in names if name in standard_of}

    for line in replace(draft, faces={}).lines:
        for name in (n for n, corner in corners(line.expr.symbols).items() if corner.l):
            raise InputError(
                f"{name} is in the third direction, so it belongs under [faces]", line.place
            )
    for side, lines in draft.faces.items():
        _, base, first, second = SIDES[side]
        own = [base.plus(Site.of(step)) for step in ("", first, second, first + second)]
        has = f"the {side} face has the corners {', '.join(spelt(fields[0], c) for c in own)}"
        for line in lines:
            for name in (
                n for n, corner in corners(line.expr.symbols).items() if corner not in own
            ):
                raise InputError(f"{has}, and {name} is not on it", line.place)
        if set(corners(symbols_in(lines)).values()) <= set(SQUARE):
            cause = f"{has}, but its equation holds none in the third direction"
            raise InputError(
                f"{cause}. Write the transformed field as {spelt(fields[0], C3)}", lines[0].place
            )


def beyond_the_square(
    draft: Draft, fields: Sequence[str], in_equations: Collection[str]
) -> dict[str, str]:
    """The spellings of x₁₁ and the like, which only a pair may hold."""
    spellings = {
        field + gap + site.label: spelt(field, site)
        for field in fields
        for site in NEAR
        if site in BEYOND
        for gap in ("", "_")
    }
    taken = {*in_equations, *draft.constants, *symbols_in(draft.relations)}
    return {old: new for old, new in spellings.items() if old not in taken}


def with_pair_in_reach(draft: Draft, fields: Sequence[str], warnings: list[str]) -> Draft:
    """A pair that holds u[n-1,m] is moved on by a step. So is its Lax equation, at no loss."""
    site_of = {spelt(field, site): site for field in fields for site in NEAR}
    lines = entries_of(draft.lax)
    names = symbols_in(lines)
    held = {site_of[name] for name in names if name in site_of}
    if all(min(site) >= 0 for site in held):
        return draft
    both = held if "M" in draft.lax else held | {Site(site.m, site.n) for site in held}
    step = Site(*(-min(0, *(site.along(d) for site in both)) for d in PLANE))
    if any(site.plus(step) not in NEAR for site in held):
        cause = f"the fields of a pair may lie at most {REACH} steps apart in each direction"
        raise InputError(cause, lines[0].place)
    if any(map(holds_site, names)) or draft.lax.keys() - set("LMts"):
        raise Undecided(Note("matrices_leave_unlike_squares"))
    warnings.append(Note("pair_is_shifted", n=step.n, m=step.m))
    moved = {spelt(f, site): spelt(f, site.plus(step)) for f in fields for site in held}
    return replace(draft, lax=renamed_lax(draft.lax, moved))


def in_order(draft: Draft, fields: Sequence[str], standard_of: Mapping[str, str]) -> Draft:
    """Of two matrices under other names, L is the one that holds x₁ rather than x₂."""
    step = {spelt(f, site): n for f in fields for site, n in ((C1, 1), (C2, -1))}
    if draft.edges:
        step = {name: n for own in draft.edges for name, n in zip(own, (1, -1), strict=True)}
    along = sum(
        step.get(standard_of.get(name, ""), 0) * (1 if key in "Lt" else -1)
        for key, rows in draft.lax.items()
        for line in entries_of({key: rows})
        for name in line.expr.symbols
    )
    if along >= 0:
        return draft
    lax, habits = exchanged(draft.lax, draft.habits)
    return replace(draft, lax=lax, habits=habits)


def exchanged(lax: Lax, habits: Habits) -> tuple[Lax, Habits]:
    """With L and M the other way round, under the names that they had."""
    other = dict(zip("LMts", "MLst", strict=True))
    names = {other.get(key, key) if key in "LM" else key: own for key, own in habits.names.items()}
    return {other[key]: rows for key, rows in lax.items()}, habits._replace(names=names)
