"""Corners with names of their own, such as x, u, v, y, renamed to x, x1, x2, x12."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from laxcore.base.errors import InputError, Place
from laxcore.lattice.sites import SQUARE
from laxcore.lattice.system import symbols_in
from laxcore.lattice.variables import spelt
from laxcore.read.draft import Draft
from laxcore.read.names import letters_of


def as_read(names: Sequence[str], occurring: Collection[str]) -> tuple[str, ...]:
    """LaTeX reads x_1 as x1."""
    return tuple(n if n in occurring else re.sub(r"_?\{?(\d+)\}?$", r"\1", n) for n in names)


def named(draft: Draft, groups: Sequence[Sequence[str]], origin: Place) -> Draft:
    """Each group is one field, called by the letters of its first name if they are free."""
    occurring = symbols_in(draft.equations)
    groups = [as_read(group, occurring) for group in groups]
    listed = [name for group in groups for name in group]
    renaming: dict[str, str] = {}
    fields = []
    for group in groups:
        if len(group) != 4 or any(listed.count(name) > 1 for name in group):
            cause = "--corners takes four different names, for the corners 0, 1, 2 and 12"
            raise InputError(f"{cause}; got {','.join(group)}", origin)
        absent = [name for name in group if name not in occurring]
        if absent:
            cause = f"the corner {absent[0]} occurs in no equation"
            remedy = f"The names there are {', '.join(list(occurring)[:30])}"
            # In a system, a field may well lack some corners.
            if len(absent) > 2 or len(groups) == 1:
                raise InputError(f"{cause}. {remedy}", origin)
        taken = {*(occurring.keys() - listed), *renaming.values()}
        stems = [letters_of(group[0]), group[0], *"xyzuvw"]
        field = next((s for s in stems if not {spelt(s, c) for c in SQUARE} & taken), group[0])
        renaming |= {name: spelt(field, corner) for name, corner in zip(group, SQUARE, strict=True)}
        fields.append(field)
    return replace(
        draft.renamed(renaming),
        habits=draft.habits.renamed(renaming).calling(renaming),
        fields=tuple(dict.fromkeys(renaming.get(name, name) for name in draft.fields)),
        shifted=(*(name for name in draft.shifted if name not in listed), *fields),
    )


def lettered(draft: Draft) -> Draft:
    """x, x_i, x_j, x_ij, as equations are printed for any two directions."""
    names = symbols_in(draft.equations) if any("_" in name for name in draft.places) else {}
    far = (re.fullmatch(r"([A-Za-z]+)_([a-z])([a-z])", name) for name in names)
    pairs = {
        (match[2], match[3])
        for match in far
        if match and match[2] < match[3] and _has_both(names, match[2], match[3])
    }
    if len(pairs) != 1 or draft.indices:
        return draft
    ((i, j),) = pairs
    labels = {"_" + i: "1", "_" + j: "2", "_" + i + j: "12", "_" + j + i: "12"}
    stems = {letters_of(name) for name in names}
    fields = sorted(stem for stem in stems if stem in names or f"{stem}_{i}{j}" in names)
    renaming = {f + tail: f + label for f in fields for tail, label in labels.items()}
    renaming = {old: new for old, new in renaming.items() if old in names}
    if not names.keys().isdisjoint(renaming.values()):
        return draft
    habits = draft.habits.renamed(renaming).calling(renaming)
    return _with_lettered_parameters(replace(draft.renamed(renaming), habits=habits), i, j)


def _with_lettered_parameters(draft: Draft, i: str, j: str) -> Draft:
    """a_i belongs to direction 1 and a_j to direction 2. As constants they would be misread."""
    declared = {*draft.constants, *draft.values, *(n for own in draft.parameters for n in own)}
    names = sorted(symbols_in(draft.lines).keys() - declared, key=lambda n: (n[0].isupper(), n))
    first, second = ([name for name in names if name.endswith("_" + own)] for own in (i, j))
    if not (indexed := first + second):
        return draft
    if not draft.parameters:
        first, second = ["p"] * ("p" in names) + first, ["q"] * ("q" in names) + second
    if len(first) != len(second) or len(first) > 2:
        raise InputError(
            f"{indexed[0]} carries the index of a direction, and it is not sure which name is its "
            "partner in the other. Pair them with --parameters, or declare it with --constants",
            draft.places.get(indexed[0], draft.equations[0].place),
        )
    return replace(draft, parameters=(*draft.parameters, *zip(first, second, strict=True)))


def commuted(draft: Draft) -> Draft:
    """x21 beside x, x1 and x2 is x12, unless x2 is a field of its own."""
    names = draft.places
    renaming = {}
    for name in (name for name in names if name.endswith("21")):
        stem = name[:-2].removesuffix("_")
        shifts = {other[len(stem) :].lstrip("_") for other in names if other.startswith(stem)}
        if {"", "1", "2"} <= shifts and shifts.isdisjoint(("12", "22", "212")):
            renaming[name] = stem + "12"
    return draft.renamed(renaming) if renaming else draft


def _has_both(names: Collection[str], i: str, j: str) -> bool:
    return any(name.endswith("_" + i) and name[:-1] + j in names for name in names)
