"""What the two commands share: the reading of the system, of --order and of --check."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from laxcore.plugin import (
    INDICES,
    Expr,
    InputError,
    Run,
    Site,
    Source,
    System,
    Undecided,
    signs_at,
)
from laxcore_plugins.analyses.entropy.evolution import mirror_images
from laxcore_plugins.analyses.local.quad import Quad
from laxcore_plugins.analyses.local.report import USUAL_ORDER, LocalReport

_HIGHEST_ORDER = 12
_MODULUS = re.compile(r"(log|ln|Log)\s*(?:\\left|\\big)?\|([^|]*?)(?:\\right|\\big)?\|")
"""A logarithm is that of the absolute value anyway."""
_DISPLAY = re.compile(
    r"\$|(?<!\\)\\[][()]|\\(?:begin|end)\{(?:equation|align|gather)\*?\}|\\label\{.*?\}"
)
_LABEL = re.compile(r"([^=]*?)\s*&?\s*:?=\s*&?([^=]*)", re.DOTALL)


R = TypeVar("R", bound=LocalReport)


def answered(run: Run, source: Source, empty: R, work: Callable[[Quad], R]) -> R:
    """A proved formula holds however the input was meant. Anything else needs a sure reading."""

    def on(system: System) -> R:
        try:
            return replace(work(Quad(run, system)), system=system.without_a_cube())
        except (Undecided, ZeroDivisionError) as obstacle:
            return replace(empty, system=system.without_a_cube(), reason=cause_of(obstacle))

    readings = run.readings(source)
    system, words = next(readings)
    if (report := on(system)).denies:
        system.refuse_doubts()
        for other, its_words in readings if {"I", "i"}.intersection(system.constants) else ():
            if other.parameters == system.parameters and other.relations != system.relations:
                report, words = on(other), its_words
                break
    if words:
        run.warn(f"this is read with {words}")
    if system.faces:
        run.warn("only the front face is used; the other faces play no part")
    # A cube of six equations may tile the lattice by reflection. Then a no needs both lattices.
    is_alike = len(system.classes.sites) == 1 and not system.lattice.sequences
    if system.faces and is_alike and not report.answer:
        mirrored = on(mirror_images(system))
        if mirrored.answer or (mirrored.answer, report.answer) == (None, False):
            run.warn("this is for the lattice on which neighbouring squares are mirror images")
            return mirrored
    return report


def cause_of(obstacle: Undecided | ZeroDivisionError) -> str:
    return obstacle.reason if isinstance(obstacle, Undecided) else "the search divided by zero"


def highest_order(order: int | None, check: Sequence[object]) -> int:
    if order is not None and check:
        raise InputError("--order is for a search, and --check makes none")
    if order is not None and not 1 <= order <= _HIGHEST_ORDER:
        raise InputError(f"--order takes a number from 1 to {_HIGHEST_ORDER}")
    return order or USUAL_ORDER


def labelled(item: object) -> tuple[str, object]:
    """What stands before an equals sign, such as x_t or F, and the formula after it."""
    if isinstance(item, tuple) and len(item) == 2:
        return str(item[0]), item[1]
    if isinstance(item, str):
        item = _DISPLAY.sub(" ", item).strip()
        if match := _LABEL.fullmatch(item):
            return match[1], match[2]
    return "", item


def formula_of(quad: Quad, item: object) -> Expr:
    if isinstance(item, str):
        item = _MODULUS.sub(r"\1(\2)", item)
    formula = quad.run.expression(quad.system, item)
    for name in formula.symbols:
        if (own := quad.system.variable_of(name)) and any(own.site[2:]):
            raise InputError(f"{name} is in the third direction, and on no solution")
    return formula


def require_known_names(quad: Quad, formulas: Iterable[Expr]) -> None:
    """Before a no. A stray name counts as a new constant, which is seldom what was meant."""
    known = {*quad.constants, *INDICES, *signs_at(Site())}
    for name in (name for own in formulas for name in own.symbols):
        if name.isidentifier() and name not in known and not quad.place_of(name):
            raise InputError(
                f"the formula fails, but it holds {name}, which the equations do not. Use the "
                "system's own names, or give the constant a value"
            )
