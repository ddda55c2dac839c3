"""Screening many candidates for consistency, in order, in bounded memory."""

from __future__ import annotations

import atexit
import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from dataclasses import asdict, dataclass, replace
from itertools import islice
from typing import Any
from weakref import WeakSet

from laxcore.base.errors import InputError, Undecided
from laxcore.engine.options import Options
from laxcore.engine.pipeline import Run
from laxcore.engine.rereading import reread, still_differs
from laxcore.engine.worker import Lost, Worker, failure
from laxcore.formats.read.source import Source, source_of
from laxcore.model.records import Cube, Face
from laxcore.model.system import System
from laxcore.steps.system.readings import Reading

_BATCH = 50
_BATCH_FOR_AN_EXECUTOR = 500
"""Each of those batches starts a worker of its own, so they are larger."""
_AHEAD = 2
_ECHO = 1000


@dataclass(frozen=True)
class Screened:
    """The verdict on one candidate. `error` is set if it was malformed, timed out or crashed."""

    line: int
    input: str
    name: str = ""
    consistent: bool | None = None
    tetrahedron: bool | None = None
    reason: str | None = None
    witness: Mapping[str, str] | None = None
    error: str | None = None
    error_bound: float | None = None
    warnings: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        data = {key: value for key, value in asdict(self).items() if value not in (None, "", ())}
        own = {} if self.error else {"consistent": self.consistent}
        return {
            "schema": 1,
            **data,
            **own,
            **({"probable": True} if self.error_bound is not None else {}),
        }


Candidate = tuple[int, object]
"""A line number, and what `laxcore.check` takes or the InputError of an unreadable line."""


def whole_text(candidate: object) -> str:
    if isinstance(candidate, Source):
        candidate = candidate.text or candidate.items[0]
    return str(candidate).strip()


def echo(candidate: object) -> str:
    """How a candidate is quoted in its result."""
    return whole_text(candidate)[:_ECHO]


def _cube(run: Run, system: System) -> tuple[Face, Cube]:
    algebra = run.algebra(system)
    face = run._face(system, algebra, run._options.eliminate)
    return face, run._cube(face, algebra, run._options.quick)


def _screened(run: Run, line: int, candidate: object) -> Screened:
    found = Screened(line, echo(candidate))
    try:
        if isinstance(candidate, InputError):
            raise candidate
        draft = run._draft(source_of(candidate), with_pair=False)
        system = run._system_of(draft)
        found = replace(found, name=system.name, warnings=system.warnings)
        face, cube = _cube(run, system)

        def judge(reading: Reading, systems: list[System]) -> tuple[bool | None, Cube | Undecided]:
            try:
                other = (
                    cube if still_differs(face, reading, systems[0]) else _cube(run, systems[0])[1]
                )
            except Undecided as obstacle:
                return None, obstacle
            return other.consistent, other

        if not cube.consistent and (anew := reread(run, [draft], [system], judge)):
            found = replace(found, warnings=anew.systems[0].warnings)
            if isinstance(anew.outcome, Undecided):
                raise anew.outcome
            cube = anew.outcome
    except InputError as error:
        return replace(found, error=f"{error.place}: {error.cause}" if error.place else error.cause)
    except Undecided as obstacle:
        return replace(found, reason=str(obstacle))
    except Exception as error:
        return replace(found, error=failure(error))
    return replace(
        found,
        consistent=cube.consistent,
        tetrahedron=cube.tetrahedron,
        reason=cube.reason or None,
        witness=cube.witness and {name: str(value) for name, value in cube.witness.point.items()},
        error_bound=cube.error_bound,
    )


def _job(send: Callable[[object], None], options: Options, batch: Sequence[Candidate]) -> None:
    run = Run(options)
    _ = run._backend
    for line, candidate in batch:
        send(_screened(run, line, candidate))


class _Workers:
    """Workers that are kept from batch to batch, and can all be stopped at once."""

    def __init__(self) -> None:
        self._idle: list[Worker] = []
        self._all: set[Worker] = set()
        self._lock, self._closed = threading.Lock(), False
        _ALIVE.add(self)

    def screen(
        self, options: Options, batch: Sequence[Candidate], done: list[Screened]
    ) -> list[Screened]:
        """Fills `done` as it goes, so that finished lines need not wait for a slow one."""
        while len(done) < len(batch):
            with self._lock:
                if self._closed:
                    break
                worker = self._idle.pop() if self._idle else Worker()
                self._all.add(worker)
            try:
                worker.submit(_job, (options, batch[len(done) :]), options.timeout)
                for result in worker.results(options.timeout, each=True):
                    done.append(result)
                self._idle.append(worker)
            except Lost as loss:
                worker.close()
                self._all.discard(worker)
                if not self._closed and len(done) < len(batch):
                    line, candidate = batch[len(done)]
                    done.append(Screened(line, echo(candidate), error=str(loss)))
        return done

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for worker in list(self._all):
            worker.close()


_ALIVE: WeakSet[_Workers] = WeakSet()


def _stop_all() -> None:
    for workers in list(_ALIVE):
        workers.close()


# An iterator that was left unfinished has threads that wait for workers. Python joins those
# threads before it runs atexit's functions, so only threading's own list comes early enough.
with suppress(RuntimeError):
    getattr(threading, "_register_atexit", atexit.register)(_stop_all)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_ALIVE.clear)


def _cores() -> int:
    """Those that this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _screen_batch(options: Options, batch: Sequence[Candidate]) -> list[Screened]:
    """A task for another's executor. A worker of our own shields it from crashes and hangs."""
    with closing(_Workers()) as workers:
        return workers.screen(options, batch, [])


def screen(
    options: Options, candidates: Iterable[Candidate], jobs: int | None, executor: Executor | None
) -> Generator[Screened, None, None]:
    if jobs is not None and jobs < 1:
        raise InputError("the number of jobs must be at least 1")
    run = Run(options)
    _ = run._backend
    return _stream(run._options, iter(candidates), jobs or _cores(), executor)


def _stream(
    options: Options, candidates: Iterator[Candidate], jobs: int, executor: Executor | None
) -> Generator[Screened, None, None]:
    pending: deque[tuple[Future[list[Screened]], list[Screened]]] = deque()
    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(jobs))
        workers = stack.enter_context(closing(_Workers()))
        stack.callback(lambda: [future.cancel() for future, _ in pending])
        elsewhere = not isinstance(pool, ThreadPoolExecutor)
        size, largest = 1, _BATCH_FOR_AN_EXECUTOR if elsewhere else _BATCH
        while True:
            while len(pending) < _AHEAD * jobs and (batch := list(islice(candidates, size))):
                done: list[Screened] = []
                if elsewhere:
                    pending.append((pool.submit(_screen_batch, options, batch), done))
                else:
                    pending.append((pool.submit(workers.screen, options, batch, done), done))
                # Small batches first, so that a short list still spreads over the workers.
                size = min(largest, size * (4 if elsewhere else 2))
            if not pending:
                return
            yield from _as_they_come(*pending[0])
            pending.popleft()


def _as_they_come(future: Future[list[Screened]], done: list[Screened]) -> Iterator[Screened]:
    given = 0
    while not future.done():
        try:
            future.exception(timeout=0.1)
        except TimeoutError:
            yield from (ready := done[given:])
            given += len(ready)
    yield from future.result()[given:]
