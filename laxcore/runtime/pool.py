"""Workers that are kept from job to job, and can all be stopped at once."""

from __future__ import annotations

import atexit
import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import closing, nullcontext, suppress
from itertools import count, islice
from typing import Any, TypeVar
from weakref import WeakSet

from laxcore.base.errors import InputError, Lost
from laxcore.base.notes import Note
from laxcore.runtime.deadline import Deadline
from laxcore.runtime.memory import MemoryLimit
from laxcore.runtime.worker import Job, Worker

T = TypeVar("T")
R = TypeVar("R")
_MEMORY_OF_A_JOB = 150 * 2**20
_AHEAD, _TICK = 2, 0.05


class Pool:
    def __init__(self, memory: int | None, bulk: bool = False) -> None:
        self._memory, self._bulk = MemoryLimit(memory), bulk
        self._idle: list[Worker] = []
        self._all: set[Worker] = set()
        self._lock, self.closed = threading.Lock(), False
        _ALIVE.add(self)

    def results(self, job: Job, arguments: tuple[object, ...], deadline: Deadline) -> Iterator[Any]:
        """What the job sends. Its time starts when a worker is ready. Any thread may ask."""
        with self._lock:
            if self.closed:
                raise Lost(Note("called_off"))
            while self._idle and self._idle[-1].end:  # It was stopped for its memory.
                self._all.discard(self._idle.pop())
            worker = self._idle.pop() if self._idle else Worker(self._memory, bulk=self._bulk)
            self._all.add(worker)
        try:
            worker.submit(job, arguments, deadline.seconds)
            worker.wait_until_ready()
            deadline.restart()
            yield from worker.results(deadline)
        except Lost:
            worker.close()
            self._all.discard(worker)
            raise
        with self._lock:
            self._idle.append(worker)

    def close(self) -> None:
        with self._lock:
            self.closed = True
        for worker in list(self._all):
            worker.close()


class Crew:
    """Workers at `jobs` tasks at a time. Several streams of tasks may share them."""

    def __init__(self, jobs: int, executor: Executor | None, new_pool: Callable[[], Pool]) -> None:
        self.jobs, self.pool, self._new_pool = jobs, new_pool(), new_pool
        self._executor, self._is_ours = executor or ThreadPoolExecutor(jobs), not executor
        self.is_here = isinstance(self._executor, ThreadPoolExecutor)
        """Whether the tasks run in this process, and so can share the pool."""

    def in_order(
        self,
        work: Callable[[Pool, T, list[R]], object],
        tasks: Iterable[T],
        waiting: Callable[[int], object] = lambda _: None,
    ) -> Generator[R, None, None]:
        """The results of all tasks in their order, while a few later tasks are already being done.

        `work(pool, task, results)` fills the list as it goes, so that one result need not wait for
        the next. `waiting(number)` is called now and then, as long as that task is not finished.
        """
        pending: deque[tuple[Future[list[R]], list[R]]] = deque()
        pool, tasks = self.pool if self.is_here else self._new_pool, iter(tasks)
        try:
            for number in count():
                for task in islice(tasks, _AHEAD * self.jobs - len(pending)):
                    results: list[R] = []
                    future = self._executor.submit(_done, work, pool, task, results)
                    pending.append((future, results))
                if not pending:
                    return
                (future, results), given = pending[0], 0
                while not _is_done(future):
                    waiting(number)
                    yield from (ready := results[given:])
                    given += len(ready)
                yield from pending.popleft()[0].result()[given:]
        finally:
            for future, _ in pending:
                future.cancel()

    def close(self) -> None:
        self.pool.close()
        if self._is_ours:
            self._executor.shutdown(cancel_futures=True)


def _is_done(future: Future[Any]) -> bool:
    with suppress(TimeoutError):
        future.exception(_TICK)
    return future.done()


def _done(
    work: Callable[[Pool, T, list[R]], object],
    pool: Pool | Callable[[], Pool],
    task: T,
    results: list[R],
) -> list[R]:
    """On another's executor, a worker of our own shields that from crashes and hangs."""
    with nullcontext(pool) if isinstance(pool, Pool) else closing(pool()) as workers:
        work(workers, task, results)
    return results


_ALIVE: WeakSet[Pool] = WeakSet()


def _stop_all() -> None:
    for pool in list(_ALIVE):
        pool.close()


# An iterator that was left unfinished has threads that wait for workers. Python joins those
# threads before it runs atexit's functions, so only threading's own list comes early enough.
with suppress(RuntimeError):
    getattr(threading, "_register_atexit", atexit.register)(_stop_all)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_ALIVE.clear)


def jobs_or_cores(jobs: int | None, memory: int | None) -> int:
    """By default one for each core that this process may run on, as far as the memory goes."""
    if jobs is not None and jobs < 1:
        raise InputError("the number of jobs must be at least 1")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    cores = cores or 1
    return jobs or (max(min(cores, memory // _MEMORY_OF_A_JOB), 1) if memory else cores)
