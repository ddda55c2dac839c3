"""The command `conditions`: its unknowns, and the search under each reading of the input."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from time import monotonic

from laxcore.plugin import InputError, Run, Source, System, require_constants, unknowns_of
from laxcore_plugins.analyses.conditions.family import Family
from laxcore_plugins.analyses.conditions.judge import Kind
from laxcore_plugins.analyses.conditions.outcome import Outcome
from laxcore_plugins.analyses.conditions.report import Conditions, Values
from laxcore_plugins.analyses.conditions.search import Search

_READINGS_AFTER_A_YES = 16
_PAUSE = 0.2


def conditions(run: Run, source: Source, unknowns: Sequence[object]) -> Conditions:
    names = unknowns_of(unknowns)
    readings = run.readings(source, names)
    system, words = next(readings)
    require_constants(system, names)
    search = Search(run, Family(run, system, names, system.constants))
    report = _carried_out(run, search)
    run.provisional(lambda: replace(report, answer=None, complete=False))
    if better := _better_reading(run, search, names, readings):
        search, words = better[0], f"{better[1]}, since the usual reading may miss solutions"
        report = Outcome(search).report()
    if not report.solutions:
        system.refuse_doubts()
    warnings = [f"this is read with {words}"] * bool(words)
    if tied := [name for name in report.unknowns if name not in names]:
        warnings.append(f"relations tie {', '.join(tied)} to the unknowns, so they are unknown too")
    report = replace(report, warnings=tuple(warnings))
    run.provisional(lambda: report)
    run.announce("naming the solutions")
    return replace(report, solutions=tuple(_named(run, report.solutions)))


def _named(run: Run, solutions: Sequence[Values]) -> Iterator[Values]:
    """Only solutions of one name, or of none, can be equivalent."""
    firsts = list[tuple[int, System, str | None]]()
    for number, own in enumerate(solutions, 1):
        system = own.system
        assert system is not None
        match = run.identify(system)
        name = match.name if match else None
        alike = ((n, other) for n, other, its_name in firsts if its_name == name)
        same = (
            n for n, other in alike if run.identify(system, other) and run.identify(other, system)
        )
        if (earlier := next(same, None)) is None:
            firsts.append((number, system, name))
        yield own._replace(known=match, equivalent_to=earlier)


def _carried_out(run: Run, search: Search) -> Conditions:
    outcome, start, last, spent = Outcome(search), monotonic(), 0.0, 0.0
    for before_long_work in search.steps():
        now = monotonic()
        # Reporting may take a tenth of the time. An older report is still true.
        if (before_long_work or now > last + _PAUSE) and spent < _PAUSE + (now - start) / 10:
            run.announce(f"solving, with {len(search.branches) + len(search.cases)} cases waiting")
            run.provisional(outcome.report)
            last = monotonic()
            spent += last - now
    return outcome.report()


def _better_reading(
    run: Run, first: Search, names: Sequence[str], readings: Iterator[tuple[System, str]]
) -> tuple[Search, str] | None:
    """One whose solutions hold those of all others; else one that leaves a no in doubt."""
    constants, more, unsure = first.family.system.constants, [], []
    for system, words in islice(
        readings, _READINGS_AFTER_A_YES if first.of(Kind.SOLUTION) else None
    ):
        search = Search(run, Family(run, system, names, constants))
        for _ in search.steps():
            pass
        if not _covers(first, search):
            more.append((search, words))
        elif search.of(Kind.OPEN) and not (first.of(Kind.SOLUTION) or first.of(Kind.OPEN)):
            unsure.append((search, words))
    every = [first, *(search for search, _ in more)]
    if best := next((own for own in more if all(_covers(own[0], other) for other in every)), None):
        return best
    if more:
        raise InputError(
            "the solutions depend on how the names are read. There are others with "
            f"{'; or with '.join(words for _, words in more[:6])}. Choose one, or declare the "
            "names with --constants"
        )
    return next(iter(unsure), None)


def _covers(search: Search, other: Search) -> bool:
    space = other.family.space
    return all(
        any(space.lies_in(own.case, found.case) for found in search.of(Kind.SOLUTION))
        for own in other.of(Kind.SOLUTION)
    )
