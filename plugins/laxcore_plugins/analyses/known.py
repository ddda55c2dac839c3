"""What `identify` tells other commands: one match, and never a no."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from laxcore.plugin import (
    SQUARE,
    InputError,
    Match,
    Placement,
    Run,
    Symbol,
    System,
    Undecided,
    hookimpl,
)


@hookimpl(trylast=True)
def laxcore_identify(run: Run, system: System, other: System | None) -> Match | None:
    if not other and (match := _word_for_word(run, system)):
        return match
    from laxcore_plugins.analyses.identify.matching import USUAL, Matching, equations_of

    with suppress(InputError, Undecided, ZeroDivisionError):
        matching = Matching(run, system)
        if not other:
            return matching.at_a_glance()
        return matching.as_named(known := equations_of(run, other)) or matching.match(known, USUAL)
    return None


def _word_for_word(run: Run, system: System) -> Match | None:
    """To search for the change would take several times as long as to derive the pair."""
    if system.dimension or system.edges or not system.is_autonomous or system.definitions:
        return None
    same = (own for own in run.catalogue(system) if own.equations == system.equations)
    if not (known := next((own for own in same if replace(own, name=system.name) == system), None)):
        return None
    held = {name for own in system.equations + system.relations for name in own.symbols}
    corners = system.at(*SQUARE)
    constants = (name for name in system.symbols if name in held - system.variables)
    placement = Placement(tuple(SQUARE[1:3]), SQUARE[0], {name: name for name in corners})
    fields, values = ({name: Symbol(name) for name in own} for own in (system.fields, constants))
    return Match(known.name, fields, corners[:: len(fields)], values, (), (), placement, known)
