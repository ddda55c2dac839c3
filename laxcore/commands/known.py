"""What `derive` and `discover` make of a system that is a known one in other variables."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from laxcore.algebra.indexed import SIGNS
from laxcore.base.errors import InputError, Undecided
from laxcore.commands.run import Run
from laxcore.lattice.match import Match
from laxcore.lattice.system import System
from laxcore.method.derivation import Derivation
from laxcore.read.source import Source

_MOST_FIELDS, _MOST_CONSTANTS, _LONGEST, _HIGHEST = 3, 40, 1500, 24


def is_typed(run: Run, source: Source) -> bool:
    """A catalogue entry needs no line on what it is, unless its constants were given values."""
    return not source.is_from_the_catalogue or bool(run.context.options.set)


def recognised(run: Run, found: Derivation) -> Match | None:
    """Only if the system is small enough for the look to cost little."""
    system, face = found.system, found.stages.face
    if not (system and face) or len(system.fields) > _MOST_FIELDS:
        return None
    parts = [own for f in face.solution.values() for own in (f.numerator, f.denominator)]
    if sum(map(len, parts)) > _LONGEST or len(system.constants) > _MOST_CONSTANTS:
        return None
    if any(e > _HIGHEST for own in parts for monomial, _ in own.terms for _, e in monomial):
        return None
    return run.identify(system)


def from_the_catalogue(
    run: Run, system: System, match: Match, stored: bool
) -> tuple[Derivation | None, list[str]]:
    """The pair of the known system, proved as typed; or else what a lesser one lacks."""
    from laxcore.gauges.carry import carried
    from laxcore.method.finders.search import judged, shortcomings

    context, lesser = run.aside().context, list[str]()
    with suppress(InputError, Undecided, ZeroDivisionError, ValueError):
        for own in _pairs(run, match, stored):
            if own.answer and own.lax_pair:
                table = carried(system, context.algebra(system), match, own.lax_pair)
                if (lacks := shortcomings(found := judged(context, system, table))) == []:
                    return found, []
                lesser = lacks or lesser
    return None, lesser


def _pairs(run: Run, match: Match, stored: bool) -> Iterator[Derivation]:
    from laxcore.method.finders.search import find
    from laxcore.method.pipeline import as_read
    from laxcore.read.known import known_system

    context = run.aside().context
    if stored:
        if (known := known_system(match.name, True)).lax:
            yield as_read(context, "pair", known)
        return
    yield (derived := as_read(context, "derive", match.known))
    # Without a twist, the finders see through the change by themselves.
    if not derived.answer and any(SIGNS.keys() & f.symbols for f in match.map.values()):
        yield find(context, match.known)
