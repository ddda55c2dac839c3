"""The command `entropy`: which lattice is meant, and its growth in each direction."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from functools import partial

from laxcore.plugin import InputError, Run, Site, Source, System, Undecided, require_drawable
from laxcore_plugins.analyses.entropy.evolution import Evolution, mirror_images, reflected
from laxcore_plugins.analyses.entropy.measure import Limits, measured
from laxcore_plugins.analyses.entropy.report import CORNERS, Direction, Entropy


def entropy(
    run: Run,
    source: Source,
    solve_for: object,
    max_steps: int | None,
    max_degree: int | None,
    plot: object,
) -> Entropy:
    measure = partial(_growth, run, _corners(solve_for), _limits(max_steps, max_degree))
    if not isinstance(plot, str | os.PathLike | None):
        raise InputError("--plot takes the name of a file")
    if plot is not None:
        require_drawable(os.fspath(plot), [source.origin])
    readings = run.readings(source)
    system, words = next(readings)
    report = measure(system)
    if not report.is_slow:
        system.refuse_doubts()
        # Which names are parameters does not matter here, but a relation such as I² = −1 does.
        units = (
            (other, its_words)
            for other, its_words in readings
            if other.parameters == system.parameters and other.relations != system.relations
        )
        for other, its_words in units if {"I", "i"}.intersection(system.constants) else ():
            if (anew := measure(other)).is_slow:
                report, words = anew, f"{its_words}, since no polynomial growth is found otherwise"
                break
    if words:
        run.warn(f"this is read with {words}")
    if system.faces:
        alike = len(system.classes.sites) == 1 and not system.lattice.sequences
        if alike and not report.is_slow and (anew := measure(system, mirrored=True)).is_slow:
            report = anew
        run.warn("only the front face is iterated; the other faces play no part")
    if plot is not None and report.degrees:
        from laxcore_plugins.analyses.entropy.plot import draw

        draw(os.fspath(plot), report)
    elif plot is not None:
        run.warn("there are no degrees, so nothing is drawn")
    return report


def _corners(given: object) -> list[str]:
    items = given if isinstance(given, list | tuple) else [given]
    words = re.findall(r"[^\s,]+", " ".join(map(str, items))) if given is not None else CORNERS
    if not words or not set(words) <= set(CORNERS):
        raise InputError(f"--solve-for takes some of the corners {', '.join(CORNERS)}")
    return [corner for corner in CORNERS if corner in words]


def _limits(steps: int | None, degree: int | None) -> Limits:
    for flag, value, most in (("steps", steps, 5000), ("degree", degree, 10**7)):
        if value is not None and not 1 <= value <= most:
            raise InputError(f"--max-{flag} takes a number from 1 to {most:,}")
    usual = Limits()
    return Limits(steps or usual.steps, degree or usual.degree, degree or usual.early_degree)


def _growth(
    run: Run, corners: Sequence[str], limits: Limits, system: System, mirrored: bool = False
) -> Entropy:
    system, done = system.without_a_cube(), list[Direction]()
    lattice = mirror_images(system) if mirrored else system

    def so_far(*going: Direction) -> Entropy:
        return Entropy(system=system, directions=(*done, *going), mirrored=mirrored)

    def watch(corner: str, degrees: Sequence[int]) -> None:
        run.announce(f"towards corner {corner}, degree {degrees[-1]}")
        run.provisional(lambda: so_far(Direction(corner, tuple(degrees), reason="not finished")))

    run.provisional(so_far)
    for corner in corners:
        try:
            evolution = Evolution(run, reflected(lattice, Site.of(corner.strip("0"))))
        except Undecided as obstacle:
            cause = (
                str(obstacle) if corner == "12" else f"with the corner renamed to 12, {obstacle}"
            )
            done.append(Direction(corner, reason=f"solving for the corner fails: {cause}"))
        else:
            done.append(measured(corner, evolution, limits, partial(watch, corner)))
    return so_far().judged()
