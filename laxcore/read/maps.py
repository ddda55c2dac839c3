"""Maps R(x, y) = (u, v): as they are typed, and placed on the edges of a square.

x and u lie on the bottom and the top edge, y and v on the right and the left one. So x, y, u, v
become x, y₁, x₂, y, and the Lax equation reads L(u) M(v) = M(y) L(x).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from laxcore.algebra.expression import Expr, Symbol, subtract
from laxcore.base.errors import InputError, Place
from laxcore.lattice.sites import C1, C2
from laxcore.lattice.system import FAR_KEYS, Line, entries_of, symbols_in
from laxcore.lattice.variables import spelt
from laxcore.read.corners import as_read
from laxcore.read.draft import Draft
from laxcore.read.heads import split
from laxcore.read.scope import Scope
from laxcore.read.tokens import EQUALS, Token, closing, outermost

_Items = list[list[Token]]


class Typed(NamedTuple):
    """(x, y) → (u, v) = (…, …), or (u, v) = (…, …) alone."""

    tuples: list[_Items]
    is_map: bool


def _items(tokens: Sequence[Token]) -> _Items:
    """Of (a, b), (a, b; c, d) or ((a, b), (c, d)); anything else is one item."""
    if tokens and tokens[0].text == "(" and closing(tokens, 0) == len(tokens) - 1:
        parts = split(tokens[1:-1], ("separator",))
        if len(parts) > 1 and all(parts):
            return [item for part in parts for item in _items(part)]
    return [list(tokens)]


def typed(tokens: list[Token]) -> Typed | None:
    """If the statement is one of these. The name R may stand before the first bracket."""
    if tokens[-1].text != ")":
        return None
    first, *others = split(tokens, ("arrow", *EQUALS))
    if not others or len(_items(others[-1])) < 2:
        return None
    name = (
        max((at for at, _ in outermost(first)), default=0)
        if first[:1] and first[0].kind == "name"
        else 0
    )
    tuples = [_items(own) for own in (first[name:], *others)]
    if any(len(own) < 2 for own in tuples):
        return None
    return Typed(tuples, bool(name) or tokens[len(first)].kind == "arrow")


def equations(
    statement: Typed, value: Callable[[list[Token]], Expr], scope: Scope, place: Place
) -> list[Line]:
    """Those that the statement holds. The names of a map go to `scope`."""
    tuples = [[value(item) for item in own] for own in statement.tuples]
    if len(set(map(len, tuples))) > 1 or len(tuples) > 2 + statement.is_map:
        raise InputError(
            "a map is typed as (x, y) -> (u, v), with as many names on each side", place
        )
    if statement.is_map:
        before = _names(tuples.pop(0))
        if not before or len(before) % 2:
            cause = "before the arrow stand the components of x, and then as many of y"
            raise InputError(cause, place)
        if any(a == Symbol(b) for a, b in zip(tuples[0], before, strict=True) if b in ("p", "q")):
            raise InputError("leave the parameters out of the brackets of a map", place)
        after = _names(tuples[0])
        if not after or set(after) & set(before):
            after = [f"{name} after the map" for name in before]
            tuples.insert(0, list(map(Symbol, after)))
        half = len(before) // 2
        scope.maps += zip(before[:half], before[half:], after[:half], after[half:], strict=True)
    sides = [both for a, b in pairwise(tuples) for both in zip(a, b, strict=True)]
    scope.sides += sides
    return [Line(subtract(*both), place) for both in sides]


def _names(formulas: Sequence[Expr]) -> list[str]:
    names = [formula.name for formula in formulas if isinstance(formula, Symbol)]
    return names if len(names) == len(formulas) else []


def placed(draft: Draft) -> Draft:
    """With the edges of `draft.maps`."""
    origin = Place(draft.equations[0].place.origin)
    occurring = symbols_in(draft.equations)
    maps = list(dict.fromkeys(as_read(own, occurring) for own in draft.maps))
    listed = [name for own in maps for name in own]
    if draft.edges:
        raise InputError(
            "give either edges or yang_baxter: the second places the map itself", origin
        )
    for own in maps:
        if len(own) != 4 or any(listed.count(name) > 1 for name in own):
            cause = "a Yang-Baxter map (x, y) -> (u, v) takes four different names, as x,y,u,v"
            raise InputError(f"{cause}; got {','.join(own)}", origin)
        for name in (name for name in own[2:] if name not in occurring):
            raise InputError(
                f"{name} is to be an image of the map, but occurs in no equation", origin
            )
    names: dict[str, str] = {}
    for x, y, u, v in maps:
        names |= {y: spelt(y, C1), u: spelt(x, C2), v: y}
    everywhere = symbols_in(draft.lines)
    for name in (name for name in names.values() if name in everywhere and name not in listed):
        raise InputError(
            f"{name} is needed for an edge of the square; rename it", draft.places.get(name, origin)
        )
    near = {key: rows for key, rows in draft.lax.items() if key not in FAR_KEYS}
    images = {name for own in maps for name in own[2:]}
    for line in entries_of(near):
        if not images.isdisjoint(line.expr.symbols):
            x, y, u, v = maps[0]
            cause = (
                f"write L in {x} and M in {y}. The Lax equation is L({u}) M({v}) = M({y}) L({x})"
            )
            raise InputError(cause, line.place)
    draft = _written_out(draft, listed).renamed(names)
    edges = tuple(own[:2] for own in maps)
    fields = tuple(name for name in draft.fields if name not in images)
    return replace(
        draft, lax={**draft.lax, **near}, fields=fields, edges=edges, maps=(), yang_baxter=True
    )


def _written_out(draft: Draft, listed: Sequence[str]) -> Draft:
    """In u = yP, v = xP, P = …, the equation that is one too many says what P stands for."""
    for _ in range(len(draft.equations) - len(listed) // 2):
        for name, value in [own for own in draft.definitions() if own[0] not in listed][:1]:
            draft = draft.written_out(name, {name: value})
    return draft
