"""The command `discover`: a Lax pair from the equations alone, by the cube or by the finders."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from laxcore.base.errors import InputError, Undecided
from laxcore.commands.growth import growth, looks_exponential
from laxcore.commands.result.discovery import Discovery
from laxcore.commands.run import Run, session_of
from laxcore.engine import inquiry
from laxcore.engine.command import USUAL_OPTIONS, Command, Option
from laxcore.engine.finding import Tried, chosen_finders, searches, shortcomings, wanted
from laxcore.engine.hookspecs import hookimpl
from laxcore.engine.session import Session
from laxcore.engine.spreading import Effort
from laxcore.formats.read.source import Source
from laxcore.model.derivation import Derivation
from laxcore.model.system import System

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
    session = session_of(run)
    finders = chosen_finders(session)
    by_cube = inquiry.answer(session, "derive", source, only_equations=True)
    tried = [_of_the_cube(by_cube)]

    def report(found: Derivation) -> Discovery:
        return Discovery.of(found, tuple(tried), by_cube.stages.cube)

    def undecided(reason: str) -> Discovery:
        return report(Derivation("derive", system, reason=reason))

    if tried[0].outcome == "found" or not (system := by_cube.system):
        return report(by_cube)
    session.system = system = _for_a_search(system)
    run.provisional(lambda: undecided(""))
    if not (insist or by_cube.consistent):
        system, exponential = _by_its_growth(session, source, system)
        if exponential:
            system.refuse_doubts()
            tried += [
                Tried(own.name, "skipped", "the degrees grow exponentially") for own in finders
            ]
            return undecided(exponential)
    try:
        effort = Effort(
            size, degree or 1, jobs, executor, timeout, memory or session.options.memory
        )
        # Given faces belong to the cube, which has had its turn.
        front = (
            system.with_equations(system.equations, system.relations) if system.faces else system
        )
        for own, found in searches(session, front, finders, effort):
            tried.append(own)
            if found:
                return report(found)
            run.provisional(lambda: undecided(""))
    except Undecided as obstacle:
        tried += [Tried(own.name, "skipped", str(obstacle)) for own in finders]
    system.refuse_doubts()
    return undecided(
        f"no pair was found that is {wanted(tried)}. That does not show that there is none"
    )


def _of_the_cube(found: Derivation) -> Tried:
    if (lacks := shortcomings(found)) is None:
        is_fake = found.stages.verdict and found.stages.verdict.strength == "fake"
        detail = "it gives a fake pair" if is_fake else found.reason
        return Tried("cube", "lesser" if is_fake else "nothing", detail.partition(": the ")[0])
    if lacks:
        return Tried("cube", "lesser", f"derive gives a pair that {' and '.join(lacks)}")
    return Tried("cube", "found", "the system is consistent around the cube")


def _for_a_search(system: System) -> System:
    """Without the cube no parameter moves to another direction, so warnings about them are idle."""
    kept = tuple(warning for warning in system.warnings if "lattice parameter" not in warning)
    return replace(system, warnings=kept)


def _by_its_growth(session: Session, source: Source, system: System) -> tuple[System, str]:
    """The system, with I² = −1 if only that makes it grow slowly; and why to stop, if at all."""
    if "entropy" not in session.offers.of("commands"):
        return system, ""
    found = growth(session, source, looks_exponential)
    if looks_exponential(found):
        return system, (
            "the degrees of the iterates grow exponentially, so a pair is unlikely and none was "
            "sought. That is evidence, not proof; to search all the same, use --insist"
        )
    if found.system and set(found.system.relations) > set(system.relations):
        session.warnings += found.warnings
        session.system = system = found.system
    return system, ""


@hookimpl
def laxcore_commands() -> list[Command]:
    summary = "Find a Lax pair, by the cube or otherwise."
    shared = (*USUAL_OPTIONS, "finders")
    return [Command("discover", summary, discover, OPTIONS, shared=shared, unfinished=Discovery())]
