"""Before a no is given, the question is put again under every other reading of the names."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from laxcore.base.errors import InputError, Undecided
from laxcore.base.notes import Note
from laxcore.lattice.system import System
from laxcore.read.ask import classify
from laxcore.read.draft import Draft
from laxcore.read.system.readings import Reading, other_readings
from laxcore.read.system.relations import Reducible

if TYPE_CHECKING:
    from laxcore.runtime.context import Context

T = TypeVar("T")


class Reread(NamedTuple, Generic[T]):
    outcome: T
    systems: list[System]
    """As read now; each carries a warning that says so."""


def reread(
    context: Context,
    drafts: Sequence[Draft],
    systems: Sequence[System],
    judge: Callable[[Reading, list[System]], tuple[bool | None, T]],
) -> Reread[T] | None:
    """The one reading under which `judge` says yes; else one that it cannot decide; else None."""
    found: dict[bool | None, list[tuple[Reading, Reread[T]]]] = {True: [], None: [], False: []}
    for first in other_readings(drafts, systems):
        if any(reading.changes <= first.changes for reading, _ in found[True]):
            continue
        for reading in dict.fromkeys((first, first.turned())):
            try:
                anew = [
                    _read_anew(context, reading, *item, number)
                    for number, item in enumerate(zip(drafts, systems, strict=True))
                ]
                answer, outcome = judge(reading, anew)
            except InputError:
                continue  # The relations, for one, may not allow this reading.
            if answer is None and _ties_needlessly(systems[0], anew[0]):
                continue
            if answer is not False:
                found[answer].append((reading, Reread(outcome, anew)))
            if answer:
                break
    if len(found[True]) > 1:
        system = systems[0]
        choices = "; or ".join(
            f"{reading.description(system)} ({reading.options(system)})"
            for reading, _ in found[True][:6]
        )
        raise InputError(
            f"the answer is no as this is first read, but yes under several other readings: "
            f"{choices}. Choose one, or declare the names with --constants",
            system.origin,
        )
    for system in () if found[True] else systems:
        system.refuse_doubts()
    return next((item for _, item in found[True] + found[None]), None)


def _ties_needlessly(first: System, other: System) -> bool:
    """Beside p and q, the a and b of √((p − a)(p − b)) are constants, as in a relation."""
    return (
        bool(other.functions.no_cube)
        and not first.dimension
        and first.unused.isdisjoint(first.parameters[0][:2])
    )


def every_reading(
    context: Context, draft: Draft, first: System, unknowns: Sequence[str] = ()
) -> Iterator[tuple[System, str]]:
    """The first, then the others, each with what sets it apart and the options that declare it."""
    for name in (name for name in unknowns if name in first.functions.arguments):
        raise Undecided(Note("unknown_in_a_function", name=name))
    refusal: InputError | None = None
    try:
        context.algebra(first)
    except Reducible as error:  # So are the copies of P² = f(p) as long as P is a constant.
        refusal = error
    else:
        yield first, ""
    for own in other_readings([draft], [first]):
        for reading in dict.fromkeys((own, own.turned())):
            try:
                context.algebra(system := classify(context, reading.applied(draft, first)))
            except (InputError, Undecided):
                continue
            refusal = None
            yield system, f"{reading.description(first)} ({reading.options(first)})"
    if refusal:
        raise refusal


def _read_anew(
    context: Context, reading: Reading, draft: Draft, first: System, number: int
) -> System:
    system = classify(context, reading.applied(draft, first, number))
    remark = Note("reread", reading=reading.description(first), options=reading.options(first))
    if reading.pairs and not set(usual := first.parameters[0][:2]) & set(system.parameters[0]):
        remark = Note("reread_without_parameters", usual=" or ".join(usual), remark=remark)
    return replace(system, warnings=(*system.warnings, remark))
