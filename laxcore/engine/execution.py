"""Carrying out a task, in this process or under the limits in another."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from typing import Any, NamedTuple

from laxcore.base.errors import Lost
from laxcore.engine import failures
from laxcore.engine.memory import MemoryLimit
from laxcore.engine.report import Report, finished
from laxcore.engine.session import Listener, Session
from laxcore.model.system import System

Task = Callable[..., Report]
"""Called as task(session, *arguments)."""
Writer = Callable[[Session, Report], object]


class _SoFar(NamedTuple):
    report: Report


class _Final(NamedTuple):
    outcome: object


def carried_out(
    session: Session,
    task: Task,
    arguments: tuple[object, ...],
    unfinished: Report,
    write: Writer | None = None,
) -> Any:
    """The task's report; or `unfinished` with the reason, if time or memory runs out.

    With `write`, what that makes of the task's report, under the same limits.
    """
    options = session.options
    if options.timeout is None and options.memory is None:
        try:
            return _outcome(session, task, arguments, write)
        except MemoryError:
            return finished(
                session, replace(unfinished, reason="the computation ran out of memory")
            )
    from laxcore.engine.worker import start

    stage: tuple[str, float | None] = "start", None
    job = session, task, arguments, write

    def tick() -> None:
        session.listener.stage(*stage)

    with closing(start(_job, job, options.timeout, MemoryLimit(options.memory))) as worker:
        try:
            for message in worker.results(session.deadline, tick):
                if isinstance(message, _Final):
                    return message.outcome
                if isinstance(message, _SoFar):
                    unfinished = message.report
                elif isinstance(message, str):
                    session.listener.note(message)
                else:
                    stage, system, took_part = message
                    session.system = system or session.system
                    session.plugins.took_part |= took_part
        except Lost as loss:
            at_work = session.plugins.third_parties(stage[0].replace(" ", "_"))
            session.plugins.took_part |= dict.fromkeys(plugin.name for plugin in at_work)
            reason = f"{loss}, in the step '{stage[0]}'"
            if stage[0] == "write" and at_work:  # Their writer is not let into this process.
                raise Lost(reason) from None
            if unfinished.answer is False:  # That stands; only the advice is missing.
                return finished(session, replace(unfinished, warnings=(reason,)))
            return finished(session, replace(unfinished, reason=reason))
    raise AssertionError("a job ends with its report")


def _outcome(
    session: Session, task: Task, arguments: tuple[object, ...], write: Writer | None
) -> object:
    report = finished(session, task(session, *arguments))
    return write(session, report) if write else report


class _Relay(Listener):
    """Tells the parent enough to write a report, should this process be stopped."""

    def __init__(self, session: Session, send: Callable[[object], None]) -> None:
        self._session, self._send = session, send
        self._sent: System | None = None

    def stage(self, name: str, fraction: float | None = None) -> None:
        system, took_part = self._session.system, self._session.plugins.took_part
        self._send(((name, fraction), None if system is self._sent else system, took_part))
        self._sent = system

    def note(self, text: str) -> None:
        self._send(text)

    def provisional(self, report: Callable[[], Report]) -> None:
        self._send(_SoFar(finished(self._session, report())))


def _job(send: Callable[[Any], None], session: Session, *work: Any) -> None:
    session.listener = _Relay(session, send)
    try:
        send(_Final(_outcome(session, *work)))
    except Exception as error:
        if session.options.traceback:
            failures.show_traceback(error)
        raise
