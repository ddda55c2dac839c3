"""The catalogue as systems. No option and no plugin has a say in how they are read."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from laxcore.lattice.system import System
from laxcore.read import catalogue, corners, dispatch
from laxcore.read.maps import placed
from laxcore.read.source import source_of
from laxcore.read.stencil import on_its_stencil
from laxcore.read.system.classify import classify


@cache
def known_system(name: str, with_pair: bool = False) -> System:
    draft = dispatch.read(source_of(name))
    draft = draft if with_pair else draft.without_pair()
    draft = placed(draft) if draft.maps else corners.commuted(corners.lettered(draft))
    return classify(on_its_stencil(draft, "any", with_pair, 0), {})


def known_systems(like: System) -> Iterator[System]:
    """Those with one equation, or those with several, as this one has."""
    for entry in catalogue.entries():
        if bool(entry["equations"][1:]) == bool(like.equations[1:]):
            yield known_system(entry["name"])
