"""An earlier result as input. Its formulas are taken as they are, and never printed and read."""

from __future__ import annotations

from collections.abc import Iterable

from laxcore.algebra.expression import Expr
from laxcore.algebra.indexed import AXES
from laxcore.base.errors import InputError, Place
from laxcore.lattice.system import Line
from laxcore.printing.numbers import known_by_name
from laxcore.read.draft import Draft
from laxcore.read.reported import Reported, lax_table, wave_of


def draft_of(report: Reported, origin: str) -> Draft:
    if (system := report.system) is None:
        raise InputError(f"it holds no system. {report.summary}", Place(origin))

    def lines(formulas: Iterable[Expr]) -> tuple[Line, ...]:
        return tuple(Line(formula, Place(origin)) for formula in formulas)

    numbers = known_by_name(system)
    return Draft(
        lines(system.equations),
        system.name,
        system.fields,
        system.parameters,
        tuple(own for own in system.constants if own not in numbers),
        lines(system.relations),
        {key: tuple(map(lines, rows)) for key, rows in lax_table(report).items()},
        rounded=system.rounded,
        sides=system.sides,
        faces={side: lines(own) for side, own in system.faces},
        edges=system.edges,
        yang_baxter=system.yang_baxter,
        habits=system.habits,
        meanings=system.definitions,
        indices={n: d for d, n in enumerate(AXES[: system.dimension or 2]) if system.indices},
        wave=wave_of(report),
    )
