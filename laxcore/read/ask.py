"""From an input to a system, through the hooks `read` and `system`, with the options put in."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from laxcore.base.errors import Doubt, InputError
from laxcore.base.notes import Note
from laxcore.lattice.system import System
from laxcore.read import corners
from laxcore.read.draft import Draft, Takes
from laxcore.read.source import Source
from laxcore.read.stencil import on_its_stencil
from laxcore.read.system_file import SystemFile

if TYPE_CHECKING:
    from laxcore.runtime.context import Context
    from laxcore.runtime.options import Options


def read(
    context: Context,
    source: Source,
    with_pair: bool = True,
    lax: object = None,
    constants: Sequence[str] = (),
    takes: Takes = "quad",
) -> Draft:
    """With the options put in. `lax` is a pair given as arguments; it replaces the input's own.

    `constants` are names that a command needs to be such, though the user did not declare them.
    """
    draft, others = read_both_ways(context, source, with_pair, lax, constants, takes)
    for doubt in others:
        raise doubt.error
    return draft


def read_both_ways(
    context: Context,
    source: Source,
    with_pair: bool = True,
    lax: object = None,
    constants: Sequence[str] = (),
    takes: Takes = "quad",
) -> tuple[Draft, dict[Doubt, Draft]]:
    """The usual reading; and the other of a/bc and its like, where that is a system too.

    The caller must refuse unless they all get one answer.
    """

    def one_way(source: Source) -> Draft:
        draft = _read(context, source, with_pair, lax, constants)
        return on_its_stencil(draft, takes, with_pair, source.turn)

    draft, others = one_way(source), dict[Doubt, Draft]()
    doubts = {own.two_ways: own for own in draft.doubts[::-1] if own.two_ways}
    if not doubts:
        return draft, others

    def settled(own: Draft) -> Draft:
        return replace(own, doubts=tuple(doubt for doubt in own.doubts if not doubt.two_ways))

    for matter, doubt in doubts.items():
        with suppress(InputError):
            other = one_way(source._replace(otherwise=matter))
            classify(context, other := settled(other))
            others[doubt] = other
    # Where no other system was found, the author may still have meant one.
    unmatched = [own._replace(firm=False) for own in doubts.values() if own not in others]
    warnings = [Note("same_either_way", place=own.place, cause=own.cause) for own in others]
    draft = settled(draft)
    return replace(
        draft, doubts=(*draft.doubts, *unmatched), warnings=(*draft.warnings, *warnings)
    ), others


def _read(
    context: Context, source: Source, with_pair: bool, lax: object, constants: Sequence[str]
) -> Draft:
    options = context.options
    draft: Draft = context.ask("read", Draft, source=source, displays=options.equation)
    if not with_pair and (draft.lax or draft.doubts):
        draft = draft.without_pair()
    if options.declared or options.set or lax or constants:
        draft = _with_options(draft, options, lax, constants, source.otherwise)
    if draft.maps:
        from laxcore.read.maps import placed

        return placed(draft)
    return draft if draft.literal or draft.edges else corners.commuted(corners.lettered(draft))


def _with_options(
    draft: Draft, options: Options, lax: object, constants: Sequence[str], otherwise: str
) -> Draft:
    keys = SystemFile(Source("the options", otherwise=otherwise))
    keys.scope.shear = draft.habits.shear
    draft = keys.overridden(draft, options.declared, lax)
    if constants:
        draft = _with_constants(draft, constants)
    if options.set:
        given = options.set.items()
        values = {keys.names(name, "set")[0]: keys.formula(v, "set").expr for name, v in given}
        draft = replace(draft, values=values)
    return keys.with_corners(keys.scope.completed(draft), options.declared.get("corners", ()))


def _with_constants(draft: Draft, names: Sequence[str]) -> Draft:
    parameters = {name for own in draft.parameters or [("p", "q")] for name in own}
    for name in (name for name in names if name in parameters and name not in draft.constants):
        raise InputError(
            f"{name} is a lattice parameter, which changes from face to face. If it is meant to "
            "be the same on all, declare it with --constants"
        )
    return replace(draft, constants=(*draft.constants, *names))


def classify(context: Context, draft: Draft) -> System:
    system: System = context.ask("system", System, draft=draft, values=draft.values)
    return system
