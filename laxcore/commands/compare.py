"""One derivation on every backend, each in its own process, compared stage by stage."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass, field, replace
from time import monotonic, perf_counter
from typing import Any, NamedTuple

from laxcore.base.errors import InputError
from laxcore.commands.result import Result
from laxcore.engine.derivation import Derivation
from laxcore.engine.options import Options
from laxcore.engine.pipeline import Run
from laxcore.engine.plugins import describe
from laxcore.engine.report import Report
from laxcore.engine.worker import Lost, Worker
from laxcore.formats.read.source import Source
from laxcore.formats.write.document import Block, Heading, Paragraph, Table, sentence

_STAGES = ("solve face", "check cube", "linearise", "ratio", "scale", "verify")
# Left to itself SymPy computes with FLINT's integers, and the comparison would share their faults.
_INDEPENDENT = {"SYMPY_GROUND_TYPES": "python"}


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
                same = (
                    ""
                    if stage == "total"
                    else "yes"
                    if len(_groups(self.results, stage)) == 1
                    else "no"
                )
                rows.append([stage, *times, same])
        return [*blocks, Table(rows)]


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


def _job(send: Callable[[object], None], options: Options, source: Source) -> None:
    run = Run(options)
    try:
        _ = run._backend
    except InputError as missing:
        send(str(missing))
        return
    derivation, start = Derivation(run), perf_counter()
    try:
        result = derivation.result("derive", source)
    except MemoryError:
        raise
    except Exception as error:
        # What is bad input on one backend only, is a difference.
        result = Result(reason=describe(error), stages=derivation.stages, **run._common())
        if isinstance(error, InputError):
            send(error)
    send(_Outcome(result, {**run._timings, "total": perf_counter() - start}))


def compare(run: Run, source: Source, progress: Callable[[str], None] | None = None) -> Comparison:
    options, start = run._options, monotonic()
    _ = run._strategies
    outcomes: dict[str, _Outcome] = {}
    refusals: list[InputError] = []
    lost: list[str] = []
    for name in sorted(run._plugins.offers("backends")):
        left = options.timeout and max(options.timeout - (monotonic() - start), 0.01)
        with closing(Worker(env=_INDEPENDENT)) as worker:
            try:
                worker.submit(_job, (replace(options, backend=name), source), left)
                for message in worker.results(left, tick=progress and (lambda n=name: progress(n))):
                    if isinstance(message, _Outcome):
                        outcomes[name] = message
                    elif isinstance(message, InputError):
                        refusals.append(message)
                    else:
                        run._warnings.append(message)
            except Lost as loss:
                timed_out = options.timeout and monotonic() - start > options.timeout
                lost.append(
                    f"on {name} "
                    + (
                        f"the time limit of {options.timeout:g} s was reached"
                        if timed_out
                        else str(loss)
                    )
                )
    if refusals and len(refusals) == len(outcomes):
        raise refusals[0]
    results = {name: outcome.result for name, outcome in outcomes.items()}
    run._system = next((result.system for result in results.values() if result.system), None)
    report = Comparison(
        results=results,
        seconds={name: outcome.seconds for name, outcome in outcomes.items()},
        **{**run._common(), "backend": ",".join(results)},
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
