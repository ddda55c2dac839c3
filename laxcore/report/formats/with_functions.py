"""What a script defines, with the user's functions in the place of their names."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from laxcore.algebra.expression import Call, Expr, power
from laxcore.lattice.system import System
from laxcore.printing.matrix import Matrix, mapped_matrix
from laxcore.printing.numbers import makes_a_unit, numbers_of
from laxcore.read.reported import Reported
from laxcore.read.system.functions.naming import written_out


class Functions(NamedTuple):
    """How a target writes them."""

    names: Mapping[str, str] = {}
    """Those that differ."""
    squared: bool = False
    """Whether a Jacobi function takes the square of the modulus."""

    def respelt(self, expr: Expr) -> Expr:
        if not isinstance(expr := expr.mapped(self.respelt), Call):
            return expr
        argument, *modulus = expr.arguments
        second = (power(own, 1 + self.squared) for own in modulus)
        return Call(self.names.get(expr.function, expr.function), (argument, *second))


def constants_in(report: Reported, pi: str = "pi") -> dict[str, str]:
    """From its names for π and √−1 to the target's."""
    numbers = numbers_of(report.system) if report.system else {}
    return {name: pi if own == "pi" else own for name, own in numbers.items()}


def contents(report: Reported, functions: Functions) -> tuple[System | None, dict[str, object]]:
    """Its system and its definitions, and none of the relations that only say what √−1 is."""
    system = report.system
    if not system or not (system.definitions or numbers_of(system)):
        return system, dict(report.definitions())
    meanings, numbers = system.definitions, numbers_of(system)

    def one(expr: Expr) -> Expr:
        return functions.respelt(expr.replaced(meanings))

    def each(value: object) -> object:
        if isinstance(value, Matrix):
            return mapped_matrix(value, one)
        if isinstance(value, list | tuple):
            return list(map(each, value))
        return one(value) if isinstance(value, Expr) else value

    plain = written_out(system)
    plain = replace(
        plain,
        equations=tuple(map(one, plain.equations)),
        relations=tuple(
            one(own) for own in plain.relations if not any(makes_a_unit(own, n) for n in numbers)
        ),
        faces=tuple((side, tuple(map(one, own))) for side, own in plain.faces),
    )
    return plain, {key: each(value) for key, value in report.definitions().items()}
