"""The commands that plugins add, as functions. They are looked up by name."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any, SupportsFloat, SupportsIndex

from laxcore.commands.calls import (
    Displays,
    Names,
    Symbols,
    Tables,
    options_in,
    warned,
    with_options,
)
from laxcore.commands.run import offers_for, perform
from laxcore.engine.command import Command
from laxcore.engine.options import Options
from laxcore.engine.report import Report
from laxcore.engine.session import Session
from laxcore.formats.read.source import source_of


@with_options
def run(
    command: str,
    system: object = None,
    *more: object,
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
    **own: object,
) -> Any:
    """Run any command, such as one that a plugin adds, and give its report.

    command: its name.
    system, more: its inputs, each as for `derive`.
    own: its own options, with _ for - in their names.
    """
    given = options_in(locals()) | {key.replace("-", "_"): value for key, value in own.items()}
    return _run(command, [] if system is None else [system, *more], given)


@with_options
def integrals(
    system: object,
    period: str | Sequence[SupportsIndex],
    *,
    orbit: SupportsIndex | str | None = None,
    values: str | Mapping[Any, object] | None = None,
    initial: str | Sequence[object] | None = None,
    plot: str | os.PathLike[str] | None = None,
    axes: str | Sequence[object] | None = None,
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
) -> Any:
    """The map and the integrals of the reduction x(n+A, m+B) = x(n, m).

    system: as for `derive`.
    period: (A, B).
    orbit: iterate the map this many times, in floating point.
    values, initial: for the orbit, the parameters and constants, and the map's variables.
    plot, axes: a file in which to draw the orbit, and two formulas to draw.
    """
    own = {"orbit": orbit, "values": values, "initial": initial, "plot": plot, "axes": axes}
    return _run("integrals", [system], options_in(locals()) | own | {"period": period})


@with_options
def conditions(
    system: object,
    unknowns: Symbols,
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
) -> Any:
    """For which values of the unknowns is the system consistent around the cube?

    system: as for `derive`.
    unknowns: some of its constants.
    """
    return _run("conditions", [system], options_in(locals()) | {"unknowns": unknowns})


@with_options
def entropy(
    system: object,
    *,
    solve_for: Names | SupportsIndex | None = None,
    max_steps: SupportsIndex | None = None,
    max_degree: SupportsIndex | None = None,
    plot: str | os.PathLike[str] | None = None,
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
) -> Any:
    """How do the degrees of the iterates grow? This is evidence, and no proof.

    system: as for `derive`.
    solve_for: the corners, out of 12, 0, 1 and 2, to iterate towards; by default all.
    max_steps, max_degree: where to give up the search for a fit.
    plot: a file in which to draw the growth.
    """
    own = {"solve_for": solve_for, "max_steps": max_steps, "max_degree": max_degree, "plot": plot}
    return _run("entropy", [system], options_in(locals()) | own)


def _run(name: str, inputs: Sequence[Any], given: dict[str, Any]) -> Any:
    offers = offers_for(name, given)
    command: Command = offers.choose("commands", name).item
    values = command.values(given)
    session = Session(Options.of(**{k: v for k, v in given.items() if k not in values}), offers)
    kinds = zip(command.inputs_for(len(inputs)), inputs, strict=True)
    sources = [item if kind.path else source_of(item) for kind, item in kinds]
    outcome = perform(session, name, sources, values)
    return warned(outcome, 5) if isinstance(outcome, Report) else outcome
