"""Spreading the candidates over workers in batches, and giving their results in order."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import replace
from itertools import islice
from time import monotonic

from laxcore.base.errors import InputError, Lost
from laxcore.commands.screen.candidate import Candidate, Screened, echo, screened
from laxcore.runtime.context import Context
from laxcore.runtime.deadline import Deadline
from laxcore.runtime.options import Options
from laxcore.runtime.pool import Pool, jobs_or_cores

_BATCH, _QUICK_BATCH = 50, 400
_QUICK = 0.002
"""Seconds for a line. With slower ones, a long batch at the end would leave the others idle."""
_BATCH_FOR_AN_EXECUTOR = 500
"""Each of those batches starts a worker of its own, so they are larger."""
_AHEAD = 2


def _job(send: Callable[[object], None], options: Options, batch: Sequence[Candidate]) -> None:
    for found, is_last in screened(Context.of(options), batch):
        keys = vars(found).items()
        send(({key: own for key, own in keys if own is not None and own != ()}, is_last))


def with_growth(context: Context) -> Context:
    """For `--entropy`. It is refused before any work if no plugin measures the growth."""
    if not context.plugins.implementations("growth"):
        off = "".join(
            f" The plugin {own.name} is disabled." for own in context.plugins.disabled[:1]
        )
        raise InputError(f"there is no command 'entropy' to measure the growth.{off}")
    return context.but(with_growth=True)


def _screened_by(
    workers: Pool, options: Options, batch: Sequence[Candidate], done: list[Screened]
) -> list[Screened]:
    """Fills `done` as it goes, so that finished lines need not wait for a slow one."""
    deadline = Deadline(options.timeout)
    while len(done) < len(batch) and not workers.closed:
        cube: Screened | None = None
        try:
            for found, is_last in workers.results(_job, (options, batch[len(done) :]), deadline):
                cube = None if is_last else Screened(**found)
                if is_last:
                    done.append(Screened(**found))
                    deadline.restart()
        except Lost as loss:
            if workers.closed:
                break
            if cube:
                done.append(replace(cube, growth_reason=loss.reason, unfinished=True))
            elif len(done) < len(batch):
                line, candidate = batch[len(done)]
                done.append(Screened(line, echo(candidate), error=str(loss), unfinished=True))
    return done


def _screen_batch(options: Options, batch: Sequence[Candidate]) -> list[Screened]:
    """A task for another's executor. A worker of our own shields it from crashes and hangs."""
    with closing(Pool(options.memory, bulk=True)) as workers:
        return _screened_by(workers, options, batch, [])


def screen(
    context: Context, candidates: Iterable[Candidate], jobs: int | None, executor: Executor | None
) -> Generator[Screened, None, None]:
    jobs, _ = jobs_or_cores(jobs, context.options.memory), context.backend
    return _stream(context.options, iter(candidates), jobs, executor)


def _up_to_a_fault(candidates: Iterator[Candidate], faults: list[Exception]) -> Iterator[Candidate]:
    """The candidates that were read before a fault of the input still get their results."""
    try:
        yield from candidates
    except (InputError, Lost) as fault:
        faults.append(fault)


def _stream(
    options: Options, candidates: Iterator[Candidate], jobs: int, executor: Executor | None
) -> Generator[Screened, None, None]:
    pending: deque[tuple[Future[list[Screened]], list[Screened]]] = deque()
    faults: list[Exception] = []
    candidates = _up_to_a_fault(candidates, faults)
    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(jobs))
        workers = stack.enter_context(closing(Pool(options.memory, bulk=True)))
        stack.callback(lambda: [future.cancel() for future, _ in pending])
        elsewhere = not isinstance(pool, ThreadPoolExecutor)
        size, largest = 1, _BATCH_FOR_AN_EXECUTOR if elsewhere else _BATCH
        start, count = monotonic(), 0
        while True:
            while len(pending) < _AHEAD * jobs and (batch := list(islice(candidates, size))):
                done: list[Screened] = []
                if elsewhere:
                    pending.append((pool.submit(_screen_batch, options, batch), done))
                else:
                    pending.append((pool.submit(_screened_by, workers, options, batch, done), done))
                # Small batches first, so that a short list still spreads over the workers.
                size = min(largest, size * (4 if elsewhere else 2))
            if not pending:
                break
            yield from _as_they_come(*pending[0])
            count += len(pending.popleft()[1])
            if not elsewhere:
                quick = (monotonic() - start) * jobs < _QUICK * count
                largest = _QUICK_BATCH if quick else _BATCH
    if faults:
        raise faults[0]


def _as_they_come(future: Future[list[Screened]], done: list[Screened]) -> Iterator[Screened]:
    given = 0
    while not future.done():
        try:
            future.exception(timeout=0.1)
        except TimeoutError:
            yield from (ready := done[given:])
            given += len(ready)
    yield from future.result()[given:]
