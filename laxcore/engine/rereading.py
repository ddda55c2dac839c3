"""Before a no is given, the question is put again under every other reading of the names."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Generic, NamedTuple, TypeVar

from laxcore.base.errors import InputError, Undecided
from laxcore.engine import pipeline
from laxcore.engine.session import Session
from laxcore.lattice.cube import ORIENTATIONS
from laxcore.model.draft import Draft
from laxcore.model.records import Face
from laxcore.model.system import System
from laxcore.steps.cube import numeric
from laxcore.steps.system.readings import Reading, other_readings
from laxcore.steps.system.relations import Reducible

T = TypeVar("T")


class Reread(NamedTuple, Generic[T]):
    outcome: T
    systems: list[System]
    """As read now; each carries a warning that says so."""


def reread(
    session: Session,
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
                    _read_anew(session, reading, *item, number)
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
    return bool(other.functions.no_cube) and first.unused.isdisjoint(first.parameters[0][:2])


def every_reading(
    session: Session, draft: Draft, unknowns: Sequence[str] = ()
) -> Iterator[tuple[System, str]]:
    """The first, then the others, each with what sets it apart and the options that declare it."""
    session.system = first = pipeline.classify(session, draft)
    for name in (name for name in unknowns if name in first.functions.arguments):
        raise Undecided(f"{name} stands in a function or under a root, so it cannot be solved for")
    refusal: InputError | None = None
    try:
        session.algebra(first)
    except Reducible as error:  # So are the copies of P² = f(p) as long as P is a constant.
        refusal = error
    else:
        yield first, ""
    for own in other_readings([draft], [first]):
        for reading in dict.fromkeys((own, own.turned())):
            try:
                session.algebra(system := pipeline.classify(session, reading.applied(draft, first)))
            except (InputError, Undecided):
                continue
            refusal = None
            yield system, f"{reading.description(first)} ({reading.options(first)})"
    if refusal:
        raise refusal


def _read_anew(
    session: Session, reading: Reading, draft: Draft, first: System, number: int
) -> System:
    system = pipeline.classify(session, reading.applied(draft, first, number))
    remark = (
        f"this is read with {reading.description(first)}, since the answer is no otherwise. "
        f"To make it certain use {reading.options(first)}; to prevent it, use --constants"
    )
    if not set(first.parameters[0][:2]) & set(system.parameters[0]):
        remark = f"no lattice parameter is called {' or '.join(first.parameters[0][:2])}; {remark}"
    return replace(system, warnings=(*system.warnings, remark))


def still_differs(face: Face, reading: Reading, system: System) -> bool:
    """Whether the routes differ at a random point under a reading that only moves parameters."""
    if system.relations or system.definitions or reading.imaginary or not system.is_plain:
        return False
    moved = replace(face, system=system)
    try:
        return all(numeric.differs(moved.copies(orientation)) for orientation in ORIENTATIONS)
    except (numeric.Implicit, Undecided):
        return False
