"""What a format needs of a report, and the version of the files that laxcore reads and writes."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any, Protocol

from laxcore.algebra.expression import Expr
from laxcore.lattice.system import SCALE_OF, System
from laxcore.printing.matrix import Matrix

SCHEMA = 1


class Reported(Protocol):
    """`laxcore.plugin.Report` is the class that has all this."""

    @property
    def system(self) -> System | None: ...

    @property
    def summary(self) -> str: ...

    @property
    def plugins(self) -> tuple[str, ...]: ...

    @property
    def own_names(self) -> Collection[str]: ...

    def to_dict(self) -> dict[str, Any]: ...

    def document(self) -> Sequence[Any]: ...

    def formulas(self) -> Sequence[Any]: ...

    def definitions(self) -> Mapping[str, Expr | Matrix | Sequence[Expr]]: ...


def lax_table(report: Reported) -> dict[str, Sequence[Sequence[Expr]]]:
    """Its pair as a system file gives one: the cores, and one row for each scale factor."""
    lax: dict[str, Sequence[Sequence[Expr]]] = {}
    for key, matrix in report.definitions().items():
        if key in SCALE_OF and isinstance(matrix, Matrix):
            if not key.endswith("_odd"):
                lax[key] = matrix.core
            lax[SCALE_OF[key]] = [matrix.factors[: 1 if len(set(matrix.factors)) == 1 else None]]
    return lax
