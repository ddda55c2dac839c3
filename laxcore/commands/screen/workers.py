"""Spreading the candidates over workers in batches, and giving their results in order."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import islice
from time import monotonic

from laxcore.base.errors import InputError, Lost
from laxcore.commands.screen.candidate import Candidate, Screened, screened
from laxcore.runtime.context import Context
from laxcore.runtime.deadline import Deadline
from laxcore.runtime.options import Options
from laxcore.runtime.pool import Crew, Pool, jobs_or_cores

_BATCH, _QUICK_BATCH = 50, 400
_QUICK = 0.002
"""Seconds for a line. With slower ones, a long batch at the end would leave the others idle."""
_BATCH_FOR_AN_EXECUTOR = 500
"""Each of those batches starts a worker of its own, so they are larger."""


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
    options: Options, workers: Pool, batch: Sequence[Candidate], done: list[Screened]
) -> None:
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
                done.append(Screened.about(line, candidate, error=str(loss), unfinished=True))


def crew_of(context: Context, jobs: int | None, executor: Executor | None = None) -> Crew:
    memory, _ = context.options.memory, context.backend
    return Crew(jobs_or_cores(jobs, memory), executor, partial(Pool, memory, bulk=True))


def _up_to_a_fault(candidates: Iterable[Candidate], faults: list[Exception]) -> Iterator[Candidate]:
    """The candidates that were read before a fault of the input still get their results."""
    try:
        yield from candidates
    except (InputError, Lost) as fault:
        faults.append(fault)


def screen(
    context: Context,
    candidates: Iterable[Candidate],
    crew: Crew,
    most: int | None = None,
    waiting: Callable[[int], object] = lambda _: None,
) -> Generator[Screened, None, None]:
    """`most` limits the batches of our own workers."""
    faults: list[Exception] = []
    todo, start, count = _up_to_a_fault(candidates, faults), monotonic(), 0

    def batches() -> Iterator[list[Candidate]]:
        """Small ones first, so that a short list still spreads over the workers."""
        size = 1
        while batch := list(islice(todo, size)):
            yield batch
            if crew.is_here:
                quick = (monotonic() - start) * crew.jobs < _QUICK * count
                size = min(2 * size, most or (_QUICK_BATCH if quick else _BATCH))
            else:
                size = min(4 * size, _BATCH_FOR_AN_EXECUTOR)

    work = partial(_screened_by, context.options)
    with closing(crew.in_order(work, batches(), waiting)) as results:
        for found in results:
            count += 1
            yield found
    if faults:
        raise faults[0]
