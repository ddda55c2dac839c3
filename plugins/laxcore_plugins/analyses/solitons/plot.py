"""The solution less its seed, and beside it its slope, which shows each soliton as a line."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from laxcore.plugin import INDICES, Floats, InputError, Place, Point, Root, Run, parse
from laxcore_plugins.analyses.integrals.orbit import named_values
from laxcore_plugins.analyses.solitons.report import Solitons
from laxcore_plugins.analyses.solitons.scene import REACH, Scene, Values, slope


def _numbers(given: object, names: Sequence[str]) -> Values:
    found = {}
    for name, item in named_values(given).items():
        formula, place = parse(item, "--values")
        if name not in names:
            cause = f"{name} is no free constant here; those are {', '.join(names)}"
            raise InputError(cause, Place("--values"))
        if formula.symbols or formula.has_radical:
            raise InputError(f"{formula} will not do: give numbers such as 3, -0.25 or 2/7", place)
        found[name] = float(Point(Floats()).value(formula))
    return found


def drawn(
    run: Run, path: object, report: Solitons, roots: Sequence[Root], given: object
) -> Solitons:
    from matplotlib.colors import PowerNorm

    scene = Scene(report, roots)
    if (view := scene.chosen(_numbers(given, scene.names))) is None:
        run.warn("no real values were found at which the solution is finite, so nothing is drawn")
        return report
    shown = {name: f"{view.values[name]:.10g}" for name in (*scene.names, *dict(roots))}
    system, x = report.system, scene.field
    assert system is not None
    letters = system.habits.letters if any(system.habits.letters) else INDICES
    letters = ("n′", "m′") if system.habits.shear else letters
    odd = "+".join(own for own, sign in zip(letters, view.signs, strict=False) if sign < 0)
    what = f"(−1)^({odd}) ({x} − seed)" if odd else f"{x} − seed"
    with run.picture(path, (11, 5.2)) as figure:
        surface, lines = figure.add_subplot(1, 2, 1, projection="3d"), figure.add_subplot(1, 2, 2)
        mesh = {"rstride": 2, "cstride": 2, "edgecolor": "0.2", "lw": 0.1}
        surface.plot_surface(*scene.grid, view.heights, cmap="viridis", **mesh)
        surface.view_init(35, _azimuth(view.heights))
        box, colours = (-REACH, REACH) * 2, {"cmap": "Blues", "norm": PowerNorm(0.5, 0)}
        image = lines.imshow(slope(view.heights).T, origin="lower", extent=box, **colours)
        figure.colorbar(image, shrink=0.8)
        for axes, title in ((surface, what), (lines, "Its slope from site to site")):
            axes.set_title(title, parse_math=False)
            axes.set_xlabel(letters[0], style="italic", parse_math=False)
            axes.set_ylabel(letters[1], style="italic", parse_math=False)
        name = f" of {system.name}" * bool(system.name)
        figure.suptitle(f"The {report.number}-soliton solution{name}", parse_math=False)
        stated = ",  ".join(f"{name}\u00a0=\u00a0{own}" for name, own in shown.items())
        figure.supxlabel(stated, size="medium", wrap=True, parse_math=False)
    return replace(report, drawn_at=shown)


def _azimuth(heights: Any) -> float:
    """From the lowest corner, so that no step hides another."""
    corners = {(0, 0): -125.0, (-1, 0): -35.0, (-1, -1): 55.0, (0, -1): 145.0}
    return corners[min(corners, key=lambda own: heights[own])]
