"""Spreading the candidates over workers in batches, and giving their results in order."""

from __future__ import annotations

import atexit
import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from itertools import islice
from weakref import WeakSet

from laxcore.base.errors import InputError
from laxcore.commands.screen.candidate import Candidate, Screened, echo, screened
from laxcore.engine.options import Options
from laxcore.engine.session import Session
from laxcore.engine.worker import Lost, Worker

_BATCH = 50
_BATCH_FOR_AN_EXECUTOR = 500
"""Each of those batches starts a worker of its own, so they are larger."""
_AHEAD = 2


def _job(send: Callable[[object], None], options: Options, batch: Sequence[Candidate]) -> None:
    session = Session(options)
    _ = session.backend
    for line, candidate in batch:
        send(screened(session, line, candidate))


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
    session: Session, candidates: Iterable[Candidate], jobs: int | None, executor: Executor | None
) -> Generator[Screened, None, None]:
    if jobs is not None and jobs < 1:
        raise InputError("the number of jobs must be at least 1")
    _ = session.backend
    return _stream(session.options, iter(candidates), jobs or _cores(), executor)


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
