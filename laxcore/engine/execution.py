"""Carrying out a task, in this process or under a time limit in another."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from typing import Any, NamedTuple

from laxcore.engine import failures
from laxcore.engine.report import Report, finished
from laxcore.engine.session import Listener, Session
from laxcore.model.system import System

Task = Callable[..., Report]
"""Called as task(session, *arguments)."""


class _SoFar(NamedTuple):
    report: Report


def carried_out(
    session: Session, task: Task, arguments: tuple[object, ...], unfinished: Report
) -> Report:
    """The task's report; or `unfinished` with the reason, if time or memory runs out."""
    timeout = session.options.timeout
    if timeout is None:
        try:
            return finished(session, task(session, *arguments))
        except MemoryError:
            return finished(
                session, replace(unfinished, reason="the computation ran out of memory")
            )
    from laxcore.engine.worker import Lost, start

    stage: tuple[str, float | None] = "start", None

    def tick() -> None:
        session.listener.stage(*stage)

    with closing(start(_job, (session, task, arguments), timeout)) as worker:
        try:
            for message in worker.results(timeout, tick=tick):
                if isinstance(message, Report):
                    return message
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
            if unfinished.answer is False:  # That stands; only the advice is missing.
                return finished(session, replace(unfinished, warnings=(reason,)))
            return finished(session, replace(unfinished, reason=reason))
    raise AssertionError("a job ends with its report")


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


def _job(
    send: Callable[[Any], None], session: Session, task: Task, arguments: tuple[object, ...]
) -> None:
    session.listener = _Relay(session, send)
    try:
        send(finished(session, task(session, *arguments)))
    except Exception as error:
        if session.options.traceback:
            failures.show_traceback(error)
        raise
