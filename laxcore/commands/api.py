"""The core's commands as functions.

Each spells out the shared options, so that help(), completion and type checkers see them.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, SupportsFloat, SupportsIndex

from laxcore.base import limits
from laxcore.commands.calls import (
    Displays,
    Names,
    Symbols,
    Tables,
    execute,
    options_in,
    warned,
    with_options,
)
from laxcore.commands.result.report import Result, unanswered
from laxcore.commands.run import Run, on_a_run
from laxcore.engine.command import Option
from laxcore.engine.options import Options
from laxcore.engine.report import finished
from laxcore.engine.session import Session
from laxcore.formats.read.source import open_file, source_of

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from laxcore.commands.compare import Comparison
    from laxcore.commands.gauge import Gauge
    from laxcore.commands.result.discovery import Discovery
    from laxcore.commands.screen.candidate import Candidate, Screened


@with_options
def check(
    system: object,
    *,
    backend: str | None = None,
    scaling: Names | None = None,
    eliminate: Names | None = None,
    alternatives: bool = False,
    steps: bool = False,
    quick: bool = False,
    fields: Symbols | None = None,
    corners: Symbols | None = None,
    equation: Displays | None = None,
    parameters: Symbols | None = None,
    constants: Symbols | None = None,
    relations: object = None,
    faces: Mapping[str, object] | None = None,
    edges: Symbols | None = None,
    yang_baxter: Symbols | None = None,
    set: Mapping[Any, object] | None = None,
    plugins: object = (),
    disable: Names | None = None,
    order: Names | None = None,
    finders: Names | None = None,
    plugin_options: Tables | None = None,
    timeout: SupportsFloat | None = None,
    memory: SupportsIndex | str | None = None,
    traceback: bool = False,
) -> Result:
    """Is the system consistent around the cube?

    system: as for `derive`.
    """
    options = options_in(locals())
    return execute(on_a_run, (Run.check, source_of(system)), options, unanswered("check"))


@with_options
def derive(
    system: object,
    *,
    backend: str | None = None,
    scaling: Names | None = None,
    eliminate: Names | None = None,
    alternatives: bool = False,
    steps: bool = False,
    quick: bool = False,
    fields: Symbols | None = None,
    corners: Symbols | None = None,
    equation: Displays | None = None,
    parameters: Symbols | None = None,
    constants: Symbols | None = None,
    relations: object = None,
    faces: Mapping[str, object] | None = None,
    edges: Symbols | None = None,
    yang_baxter: Symbols | None = None,
    set: Mapping[Any, object] | None = None,
    plugins: object = (),
    disable: Names | None = None,
    order: Names | None = None,
    finders: Names | None = None,
    plugin_options: Tables | None = None,
    timeout: SupportsFloat | None = None,
    memory: SupportsIndex | str | None = None,
    traceback: bool = False,
) -> Result:
    """Check the system, derive its Lax pair and verify it.

    system: a catalogue name, a path, an equation or a list of them (text, SymPy or Sage), a
        dictionary with the keys of a system file, or an earlier result.
    """
    options = options_in(locals())
    return execute(on_a_run, (Run.derive, source_of(system)), options, unanswered("derive"))


@with_options
def discover(
    system: object,
    *,
    size: SupportsIndex | None = None,
    degree: SupportsIndex | None = None,
    insist: bool = False,
    jobs: SupportsIndex | None = None,
    executor: Executor | None = None,
    backend: str | None = None,
    scaling: Names | None = None,
    eliminate: Names | None = None,
    alternatives: bool = False,
    steps: bool = False,
    quick: bool = False,
    fields: Symbols | None = None,
    corners: Symbols | None = None,
    equation: Displays | None = None,
    parameters: Symbols | None = None,
    constants: Symbols | None = None,
    relations: object = None,
    faces: Mapping[str, object] | None = None,
    edges: Symbols | None = None,
    yang_baxter: Symbols | None = None,
    set: Mapping[Any, object] | None = None,
    plugins: object = (),
    disable: Names | None = None,
    order: Names | None = None,
    finders: Names | None = None,
    plugin_options: Tables | None = None,
    timeout: SupportsFloat | None = None,
    memory: SupportsIndex | str | None = None,
    traceback: bool = False,
) -> Discovery:
    """Find a Lax pair from the equations alone: by the cube, or else by the finders.

    system: as for `derive`. A pair that it holds is not used.
    size: try matrices up to this size.
    degree: try entries up to this degree in the fields at each end of an edge.
    insist: search even if the degrees of the iterates grow exponentially.
    jobs: the number of workers for a long search; by default one for each core.
    executor: runs the finders' tasks, for instance on a cluster. The limits are then for
        each task.
    """
    options = options_in(locals())
    from laxcore.commands import discover as command
    from laxcore.commands.result.discovery import Discovery

    values = map(Option.value, command.OPTIONS, (size, degree, insist, jobs))
    # An executor cannot be handed to the process that would keep the limits on the whole run.
    each = Options.of(**{key: options.pop(key, None) for key in ("timeout", "memory") if executor})
    arguments = command.discover, source_of(system), *values, executor, each.timeout, each.memory
    return execute(on_a_run, arguments, options, Discovery())


@with_options
def verify(
    system: object,
    L: object = None,
    M: object = None,
    t: object = None,
    s: object = None,
    *,
    up_to_scale: bool = False,
    backend: str | None = None,
    scaling: Names | None = None,
    eliminate: Names | None = None,
    alternatives: bool = False,
    steps: bool = False,
    quick: bool = False,
    fields: Symbols | None = None,
    corners: Symbols | None = None,
    equation: Displays | None = None,
    parameters: Symbols | None = None,
    constants: Symbols | None = None,
    relations: object = None,
    faces: Mapping[str, object] | None = None,
    edges: Symbols | None = None,
    yang_baxter: Symbols | None = None,
    set: Mapping[Any, object] | None = None,
    plugins: object = (),
    disable: Names | None = None,
    order: Names | None = None,
    finders: Names | None = None,
    plugin_options: Tables | None = None,
    timeout: SupportsFloat | None = None,
    memory: SupportsIndex | str | None = None,
    traceback: bool = False,
) -> Result:
    """Judge the pair that the system comes with, or the one given here.

    system: as for `derive`.
    L, M: matrices, or lists of rows. M defaults to L with 1 ↔ 2.
    t, s: their scale factors.
    up_to_scale: take the matrices as cores, and let the strategies supply t and s.
    """
    options, given = options_in(locals()), {"L": L, "M": M, "t": t, "s": s}
    lax = {key: value for key, value in given.items() if value is not None}
    from laxcore.commands import verify as command

    arguments = command.verify, source_of(system), lax, up_to_scale
    return execute(on_a_run, arguments, options, unanswered("verify"))


@with_options
def gauge(
    a: object,
    b: object,
    *,
    backend: str | None = None,
    scaling: Names | None = None,
    eliminate: Names | None = None,
    alternatives: bool = False,
    steps: bool = False,
    quick: bool = False,
    fields: Symbols | None = None,
    corners: Symbols | None = None,
    equation: Displays | None = None,
    parameters: Symbols | None = None,
    constants: Symbols | None = None,
    relations: object = None,
    faces: Mapping[str, object] | None = None,
    edges: Symbols | None = None,
    yang_baxter: Symbols | None = None,
    set: Mapping[Any, object] | None = None,
    plugins: object = (),
    disable: Names | None = None,
    order: Names | None = None,
    finders: Names | None = None,
    plugin_options: Tables | None = None,
    timeout: SupportsFloat | None = None,
    memory: SupportsIndex | str | None = None,
    traceback: bool = False,
) -> Gauge:
    """Are two pairs gauge equivalent, and by which G?

    a, b: systems as for `derive`. One without a pair stands for its derived pair.
    """
    options = options_in(locals())
    from laxcore.commands import gauge as command

    return execute(on_a_run, (command.gauge, source_of(a), source_of(b)), options, command.Gauge())


@with_options
def compare(
    system: object,
    *,
    backends: Names = (),
    backend: str | None = None,
    scaling: Names | None = None,
    eliminate: Names | None = None,
    alternatives: bool = False,
    steps: bool = False,
    quick: bool = False,
    fields: Symbols | None = None,
    corners: Symbols | None = None,
    equation: Displays | None = None,
    parameters: Symbols | None = None,
    constants: Symbols | None = None,
    relations: object = None,
    faces: Mapping[str, object] | None = None,
    edges: Symbols | None = None,
    yang_baxter: Symbols | None = None,
    set: Mapping[Any, object] | None = None,
    plugins: object = (),
    disable: Names | None = None,
    order: Names | None = None,
    finders: Names | None = None,
    plugin_options: Tables | None = None,
    timeout: SupportsFloat | None = None,
    memory: SupportsIndex | str | None = None,
    traceback: bool = False,
) -> Comparison:
    """Do the backends derive the same pair, and how long does each take?

    system: as for `derive`.
    backends: two or more; by default all that are installed. The time limit is for all together.
    """
    session = Session(Options.of(**options_in(locals())))
    from laxcore.commands import compare as command

    return warned(finished(session, command.compare(Run(session), source_of(system), backends)))


@with_options
def screen(
    candidates: Iterable[object] | str | os.PathLike[str],
    *,
    jobs: SupportsIndex | None = None,
    executor: Executor | None = None,
    entropy: bool = False,
    backend: str | None = None,
    scaling: Names | None = None,
    eliminate: Names | None = None,
    alternatives: bool = False,
    steps: bool = False,
    quick: bool = False,
    fields: Symbols | None = None,
    corners: Symbols | None = None,
    equation: Displays | None = None,
    parameters: Symbols | None = None,
    constants: Symbols | None = None,
    relations: object = None,
    faces: Mapping[str, object] | None = None,
    edges: Symbols | None = None,
    yang_baxter: Symbols | None = None,
    set: Mapping[Any, object] | None = None,
    plugins: object = (),
    disable: Names | None = None,
    order: Names | None = None,
    finders: Names | None = None,
    plugin_options: Tables | None = None,
    timeout: SupportsFloat | None = None,
    memory: SupportsIndex | str | None = None,
    traceback: bool = False,
) -> Iterator[Screened]:
    """Which of many systems are consistent? Results come in order.

    candidates: systems as for `derive`, or the path of a file with one on each line.
    jobs: the number of workers; by default one for each core.
    executor: runs the batches, for instance on a cluster.
    entropy: add the growth of the degrees to each result.
    The time limit is for each candidate, and 600 seconds by default.
    """
    session = Session(Options.of(**{"timeout": limits.DEFAULT_TIMEOUT, **options_in(locals())}))
    from laxcore.commands.screen import growth, workers

    if entropy:
        growth.ask_for_growth(session)
    count: Any = Option("jobs", type=int).value(jobs)
    if isinstance(candidates, str | os.PathLike):
        open_file(os.fspath(candidates)).close()
        return workers.screen(session, _lines_of(os.fspath(candidates)), count, executor)
    return workers.screen(session, enumerate(candidates, 1), count, executor)


def _lines_of(path: str) -> Iterator[Candidate]:
    from laxcore.commands.screen import input_file

    with open_file(path) as stream:
        yield from input_file.candidates(stream, path)
