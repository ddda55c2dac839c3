"""The command `compare`: one derivation on several backends, each in its own process."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field, replace
from time import perf_counter
from typing import Any, NamedTuple

from laxcore.base.errors import InputError, Lost
from laxcore.commands.result import Result
from laxcore.commands.run import Run
from laxcore.hooks import hookimpl
from laxcore.lattice.records import Stages
from laxcore.lattice.system import System
from laxcore.method.derivation import Derivation
from laxcore.read.source import Source
from laxcore.report.document import Block, Heading, Paragraph, Table, sentence
from laxcore.report.report import Report
from laxcore.runtime.command import Command, Option
from laxcore.runtime.context import Context, Listener
from laxcore.runtime.deadline import TICK, Deadline
from laxcore.runtime.memory import MemoryLimit
from laxcore.runtime.options import Options, names
from laxcore.runtime.worker import WITHOUT_FLINT_IN_SYMPY, Worker

_STAGES = ("solve face", "check cube", "linearise", "ratio", "scale", "verify")


class _Outcome(NamedTuple):
    result: Result
    seconds: Mapping[str, float]


@dataclass(frozen=True, repr=False, kw_only=True)
class Comparison(Report):
    results: Mapping[str, Result] = field(default_factory=dict)
    seconds: Mapping[str, Mapping[str, float]] = field(default_factory=dict, compare=False)
    first_difference: str | None = None

    @property
    def agree(self) -> bool | None:
        return self.answer

    def to_dict(self) -> dict[str, Any]:
        backends = {
            name: {
                "answer": result.answer,
                "reason": result.reason or None,
                "seconds": dict(self.seconds[name]),
            }
            for name, result in self.results.items()
        }
        own = {
            "agree": self.answer,
            "first_difference": self.first_difference,
            "backends": backends,
        }
        return super().to_dict() | own

    def document(self) -> list[Block]:
        blocks = super().document()
        if self.answer is not None:
            blocks.append(Heading("The backends agree" if self.answer else "The backends differ"))
            shared = f"All say: {next(iter(self.results.values())).summary}"
            blocks.append(Paragraph(shared if self.answer else sentence(self.reason)))
        rows = [["milliseconds", *self.results, "agree"]]
        for stage in (*_STAGES, "total"):
            times = [
                f"{1000 * own[stage]:.1f}" if stage in own else "-" for own in self.seconds.values()
            ]
            if set(times) - {"-"}:
                rows.append([stage, *times, self._agreement(stage)])
        return [*blocks, Table(rows)]

    def _agreement(self, stage: str) -> str:
        if stage == "total" or len(self.results) < 2:
            return ""
        return "yes" if len(_groups(self.results, stage)) == 1 else "no"


def _groups(results: Mapping[str, Result], stage: str) -> list[list[str]]:
    """The backends, grouped by what they have at a stage."""
    records: list[object] = []
    groups: list[list[str]] = []
    for name, result in results.items():
        record = result if stage == "result" else result.stages[_STAGES.index(stage)]
        if record not in records:
            records.append(record)
            groups.append([])
        groups[records.index(record)].append(name)
    return groups


class _Stopwatch(Listener):
    def __init__(self) -> None:
        self.seconds, self.stages = dict[str, float](), Stages()
        self.system: System | None = None

    def reads(self, system: System) -> None:
        self.system = system

    def reached(self, stages: Stages) -> None:
        self.stages = stages

    @contextmanager
    def timing(self, stage: str) -> Iterator[None]:
        start = perf_counter()
        try:
            yield
        finally:
            self.seconds[stage] = self.seconds.get(stage, 0) + perf_counter() - start


def _job(send: Callable[[object], None], options: Options, source: Source) -> None:
    run = Run(context := Context.of(options).heard_by(watch := _Stopwatch()))
    try:
        _ = context.backend
    except InputError as missing:
        send(str(missing))
        return
    start = perf_counter()
    try:
        result = run.derive(source)
    except MemoryError:
        raise
    except Exception as error:
        # What is bad input on one backend only, is a difference.
        cause = context.plugins.describe(error)
        result = run.result(Derivation("derive", watch.system, reason=cause, stages=watch.stages))
        if isinstance(error, InputError):
            send(error)
    send(_Outcome(result, {**watch.seconds, "total": perf_counter() - start}))


def _chosen(context: Context, wanted: object) -> list[str]:
    offered = context.offers.of("backends")
    if not (given := names(wanted, "backends")):
        return sorted(offered)
    chosen = dict.fromkeys(name if name in offered else name.lower() for name in given)
    for name in chosen.keys() - offered.keys():
        context.offers.choose("backends", name)  # Its error lists the choices.
    if len(chosen) < 2:
        raise InputError(
            f"name two or more backends to compare, out of {', '.join(sorted(offered))}"
        )
    return list(chosen)


def _heard(worker: Worker, deadline: Deadline) -> list[object]:
    """What it sends, and last the loss if it does not get to its end."""
    messages: list[object] = []
    with closing(worker):
        try:
            for message in worker.results(deadline):
                messages.append(message)
        except Lost as loss:
            messages.append(loss)
    return messages


def _messages(context: Context, backends: list[str], source: Source) -> dict[str, list[object]]:
    """They take turns, so that their times are fair. One that is past its share of the time limit
    goes on beside the next, so that it keeps no other from its result.
    """
    memory, deadline, heard = MemoryLimit(context.options.memory), context.deadline, {}
    with ThreadPoolExecutor(len(backends)) as threads, ExitStack() as stack:
        for number, name in enumerate(backends):
            worker = stack.enter_context(closing(Worker(memory, env=WITHOUT_FLINT_IN_SYMPY)))
            worker.submit(_job, (replace(context.options, backend=name), source), deadline.seconds)
            heard[name] = threads.submit(_heard, worker, deadline)
            share = Deadline(deadline.left / (len(backends) - number))
            while share.left > 0 and wait([heard[name]], TICK).not_done:
                context.listener.stage(name)
        for name, own in heard.items():
            while wait([own], TICK).not_done:
                context.listener.stage(name)
    return {name: own.result() for name, own in heard.items()}


def compare(
    run: Run, source: Source, backends: object = (), backend: Sequence[str] = ()
) -> Comparison:
    """One name under `backend` chooses nothing here, as a backend in the settings does not."""
    context, several = run.context, names(backend, "backend")
    _ = context.strategies
    outcomes: dict[str, _Outcome] = {}
    refusals: list[InputError] = []
    lost: list[str] = []
    chosen = _chosen(context, backends or (several if len(several) > 1 else ()))
    for name, messages in _messages(context, chosen, source).items():
        for message in messages:
            if isinstance(message, _Outcome):
                outcomes[name] = message
            elif isinstance(message, InputError):
                refusals.append(message)
            elif isinstance(message, Lost):
                lost.append(f"on {name} {message}")
            else:
                run.warn(str(message))
    if refusals and len(refusals) == len(outcomes):
        raise refusals[0]
    results = {name: outcome.result for name, outcome in outcomes.items()}
    report = Comparison(
        results=results,
        seconds={name: outcome.seconds for name, outcome in outcomes.items()},
        system=next((result.system for result in results.values() if result.system), None),
        backend=",".join(results),
        plugins=tuple(name for result in results.values() for name in result.plugins),
    )
    for stage in (*_STAGES, "result"):
        if len(groups := _groups(results, stage)) > 1:
            sides = " against ".join(" and ".join(group) for group in groups)
            stopped = "".join(
                f"; on {n}, {r.reason}" for n, r in results.items() if r.answer is None
            )
            reason = f"the first stage that differs is '{stage}': {sides}{stopped}"
            return replace(report, answer=False, reason=reason, first_difference=stage)
    if lost or len(results) < 2:
        return replace(report, reason="; ".join(lost) or "fewer than two backends could be loaded")
    return replace(report, answer=True)


@hookimpl
def laxcore_commands() -> list[Command]:
    options = [
        Option("backends", "NAME,NAME", "The backends to compare. Default: all.", multiple=True),
        Option("backend", "NAME", "The same, if it is given for two or more.", multiple=True),
    ]
    summary = "Derive on several backends, and compare results and times."
    return [Command("compare", summary, compare, options, supervised=False)]
