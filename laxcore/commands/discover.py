"""The command `discover`: a Lax pair from the equations alone, by the cube or by the finders."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import TYPE_CHECKING

from laxcore.base.errors import InputError, Undecided
from laxcore.base.notes import Note, fact_of
from laxcore.commands import inquiry
from laxcore.commands.discovery import Discovery
from laxcore.commands.growth import Growth, growth, outlook
from laxcore.commands.known import from_the_catalogue, is_typed, recognised
from laxcore.commands.run import Run
from laxcore.hooks import hookimpl
from laxcore.method.derivation import CATALOGUE, Derivation
from laxcore.method.finders.search import Tried, chosen_finders, searches, shortcomings, wanted
from laxcore.method.finders.workers import Effort
from laxcore.read.source import Source
from laxcore.runtime.command import USUAL_OPTIONS, Command, Option

if TYPE_CHECKING:
    from concurrent.futures import Executor

_RANGES = {"size": (2, 12), "degree": (1, 6), "jobs": (1, 1024)}
OPTIONS = (
    Option("size", "N", "Try matrices up to N × N. Default: 3, or fields + 1.", type=int),
    Option("degree", "N", "Try entries up to degree N at each end. Default: 1.", type=int),
    Option("insist", help="Search even if the degrees grow exponentially.", type=bool),
    Option("jobs", "N", "Worker processes for a long search. Default: one a core.", type=int),
)


def discover(
    run: Run,
    source: Source,
    size: int | None = None,
    degree: int | None = None,
    insist: bool = False,
    jobs: int | None = None,
    executor: Executor | None = None,
    timeout: float | None = None,
    memory: int | None = None,
) -> Discovery:
    for (name, (least, most)), value in zip(_RANGES.items(), (size, degree, jobs), strict=True):
        if value is not None and not least <= value <= most:
            raise InputError(f"--{name} takes a number from {least} to {most}")
    context = run.context
    finders = chosen_finders(context)
    by_cube, _ = inquiry.answer(context, "derive", source, goes_on=True)
    tried, cube = [_of_the_cube(by_cube)], by_cube.stages.cube
    run.warnings += by_cube.notes
    known = recognised(run, by_cube) if (typed := is_typed(run, source)) else None

    def report(found: Derivation) -> Discovery:
        run.warnings += found.notes
        return Discovery.of(
            found, tried=tuple(tried), known=known, _consistent=cube.consistent if cube else None
        )

    def undecided(reason: str) -> Discovery:
        return report(Derivation("derive", system, reason=reason))

    if tried[0].outcome == "found" or not (system := by_cube.system):
        return report(by_cube)
    run.is_about(system := system.without_a_cube())
    run.provisional(lambda: undecided(""))
    # A catalogue name gets no line on what it is, but its pair may be carried all the same.
    match = None if context.options.finders else known if typed else recognised(run, by_cube)
    is_free, degrees = not (insist or context.options.finders), Growth()
    # The degrees of several fields take long, and a known system needs none.
    if not (insist or by_cube.consistent or (match and system.fields[1:])):
        degrees, warnings = growth(context, source, hasty=True)
        # Only I² = −1 may have made it grow slowly.
        if degrees.system and set(degrees.system.relations) > set(system.relations):
            run.is_about(system := degrees.system)
            run.warnings += warnings
    # Given faces belong to the cube, which has had its turn.
    front = system.with_equations(system.equations, system.relations) if system.faces else system
    if not degrees.looks_exponential:
        orders, is_darboux = outlook(context, front, is_free and degrees.suggests != "integrable")
        if is_darboux:
            tried += [Tried(own.name, "skipped", Note("is_darboux")) for own in finders]
            return undecided(Note("no_search_for_darboux"))
        if degrees.growth in ("bounded", "linear"):  # In haste that was seen in one direction only.
            degrees, _ = growth(context, source)
    if degrees.looks_exponential:
        system.refuse_doubts()
        tried += [Tried(own.name, "skipped", Note("exponential_growth")) for own in finders]
        return undecided(Note("no_search_after_growth"))
    limits = jobs, executor, timeout, memory or context.options.memory
    is_brief = is_free and degrees.suggests == "linearisable" and not (size or degree)
    effort = Effort(size, degree or 1, *limits, orders, insist or bool(size), is_brief)

    def carried(stored: bool) -> Iterator[tuple[Tried, Derivation | None, list[str]]]:
        if match:
            context.listener.stage(f"the pair of {match.name}")
            found, lacks = from_the_catalogue(run, front, match, stored)
            if lacks:
                detail = f"the pair of {match.name} {' and '.join(lacks)}"
                yield Tried(CATALOGUE, "lesser", detail), None, []
            elif found:
                own = Tried(CATALOGUE, "found", Note("carried_over", name=match.name))
                yield own, replace(found, finder=CATALOGUE), []

    def by_finders() -> Iterator[tuple[Tried, Derivation | None, list[str]]]:
        try:
            yield from searches(context, front, finders, effort)
        except Undecided as obstacle:
            yield from ((Tried(own.name, "skipped", obstacle.reason), None, []) for own in finders)

    # For one autonomous field the first round is quick, and its pairs are the shortest.
    turns = by_finders()
    early = islice(turns, 0 if front.fields[1:] or not front.is_autonomous else len(finders))
    for own, found, warnings in chain(early, carried(False), turns, carried(True)):
        # A later round of one finder takes the place of the earlier.
        tried[:] = {old.method: old for old in (*tried, own)}.values()
        run.warnings += warnings
        if found:
            return report(found)
        run.provisional(lambda: undecided(""))
    system.refuse_doubts()
    if is_brief:
        return undecided(Note("brief_search", wanted=wanted(tried)))
    is_high = max(orders, default=0) > 2 and not effort.insists
    return undecided(Note("no_pair_found", wanted=wanted(tried), orders=orders * is_high))


def _of_the_cube(found: Derivation) -> Tried:
    if (lacks := shortcomings(found)) is None:
        is_fake = found.stages.verdict and found.stages.verdict.strength == "fake"
        detail = Note("cube_gives_a_fake_pair") if is_fake else fact_of(found.reason)
        return Tried("cube", "lesser" if is_fake else "nothing", detail)
    if lacks:
        return Tried("cube", "lesser", f"derive gives a pair that {' and '.join(lacks)}")
    return Tried("cube", "found", "the system is consistent around the cube")


@hookimpl
def laxcore_commands() -> list[Command]:
    summary = "Find a Lax pair, by the cube or otherwise."
    shared = (*USUAL_OPTIONS, "finders")
    return [Command("discover", summary, discover, OPTIONS, shared=shared, unfinished=Discovery())]
