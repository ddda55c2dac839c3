"""The stencil with its directions, and the growth in two pictures.

Polynomial growth is straight in one of those, and exponential growth in the other.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from math import hypot
from typing import Any

from laxcore.plugin import Run, Site, System
from laxcore_plugins.analyses.entropy.report import Direction, Entropy

_DEPTH = (0.45, 0.3)
"""Where a step in the third index goes on the page."""


def draw(run: Run, path: object, report: Entropy) -> None:
    from matplotlib.ticker import MaxNLocator

    assert report.system is not None
    measured = {title: same for title, same in report.alike().items() if same[0].degrees}
    with run.picture(path, (12, 4.5)) as figure:
        stencil, powers, exponentials = figure.subplots(1, 3, width_ratios=(0.8, 1, 1))
        exponentials.sharey(powers)
        for (title, (own, *_)), marker in zip(measured.items(), "os^x", strict=False):
            steps, degrees = range(1, len(own.degrees)), own.degrees[1:]
            label = f"{title}: {own.in_words}"
            powers.loglog(steps, degrees, marker=marker, fillstyle="none", label=label)
            exponentials.semilogy(steps, degrees, marker=marker, fillstyle="none")
        _stencil(stencil, report.system, list(measured.values()))
        powers.set(xlabel="step", ylabel="degree", title="a power is straight here")
        powers.set_xscale("log", base=2)
        powers.xaxis.set_major_formatter("{x:g}")
        exponentials.set(xlabel="step", title="an exponential is straight here")
        exponentials.xaxis.set_major_locator(MaxNLocator(integer=True))
        figure.legend(loc="outside lower center", ncols=2, frameon=False)
        name = report.system.name
        figure.suptitle(f"Degree growth{' of ' * bool(name)}{name}", parse_math=False)


def _on_the_page(site: Sequence[int]) -> tuple[float, float]:
    n, m, third = Site(*site)
    return n + third * _DEPTH[0], m + third * _DEPTH[1]


def _stencil(axes: Any, system: System, groups: Sequence[Sequence[Direction]]) -> None:
    """In the user's own indices, with an arrow out of each site that is solved for."""
    dimension, typed = system.dimension or 2, system.habits.as_typed
    sites = list(map(typed, system.stencil))
    ranges = [range(min(own), max(own) + 1) for own in zip(*sites, strict=True)]
    box = {Site(*own) for own in product(*ranges)}
    for site, direction in product(sorted(box), "123"):
        if (following := site.shifted(direction)) in box:
            axes.plot(*zip(*map(_on_the_page, (site, following)), strict=True), c="0.8", lw=1)
    points = list(map(_on_the_page, sites))
    axes.plot(*zip(*points, strict=True), "ko", markersize=8)
    for site, point in zip(sites, points, strict=True):
        label = ",".join(map(str, site[:dimension]))
        axes.annotate(label, point, (7, -12), textcoords="offset points", size=8, color="0.3")
    middle = [sum(own) / len(points) for own in zip(*points, strict=True)]
    length = 0.12 * (2 + max(map(len, ranges)))
    for number, same in enumerate(groups):
        for own in same:
            top = _solved_for(own, sites) if own.weights else typed(Site.of(own.corner.strip("0")))
            x, y = _on_the_page(top)
            away = _on_the_page(own.weights) if own.weights else (x - middle[0], y - middle[1])
            dx, dy = (length * part / (hypot(*away) or 1) for part in away)
            axes.arrow(x, y, dx, dy, color=f"C{number}", width=length / 14, zorder=1.9)
    letters = system.habits.letters if all(system.habits.letters) else ()
    names = ", ".join((letters or "nml")[:dimension])
    axes.set_title(f"stencil in {names}", parse_math=False)
    axes.set_aspect("equal", "datalim")
    axes.margins(0.1)
    axes.axis("off")


def _solved_for(direction: Direction, sites: Sequence[Site]) -> Site:
    return max(sites, key=lambda site: site.level(direction.weights))
