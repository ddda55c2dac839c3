"""Papers leave out the modulus of sn. A yes under a guess at it is proved, and a no is refused."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from laxcore.algebra.expression import Call, Expr, Symbol, calls_in, power
from laxcore.base.errors import Doubt
from laxcore.base.notes import Note
from laxcore.lattice.system import System
from laxcore.lattice.variables import unused
from laxcore.read.system.functions.new_names import NewNames, formulas_of

JACOBI = ("sn", "cn", "dn")
_USUAL = ("k", "kappa", "K", "m")


def moduli(formulas: Iterable[Expr]) -> set[str]:
    """The names that are a modulus, or will be taken for one. These are constants."""
    jacobi = (call for call in calls_in(formulas) if call.function in JACOBI)
    return {
        name
        for call in jacobi
        for name in (call.arguments[1].symbols if call.arguments[1:] else _USUAL)
    }


def with_modulus(system: System) -> System:
    calls = calls_in(formulas_of(system))
    jacobi = [call for call in calls if call.function in JACOBI]
    if all(len(call.arguments) == 2 for call in jacobi):
        return system
    inside = {name for call in calls for name in call.arguments[0].symbols}
    outside = [name for name in system.constants if name not in inside | system.unused]
    name = next(
        iter([*(n for n in _USUAL if n in outside), *outside[: len(outside) == 1]]),
        unused(["kappa", "modulus"], system.symbols),
    )
    # By custom m is the square of the modulus.
    modulus = power(Symbol(name), Fraction(1, 2) if name == "m" else 1)
    modulus = next((call.arguments[1] for call in jacobi if call.arguments[1:]), modulus)

    def completed(expr: Expr) -> Expr:
        if isinstance(expr, Call) and expr.function in JACOBI and len(expr.arguments) == 1:
            return Call(expr.function, (*expr.arguments, modulus))
        return expr.mapped(completed)

    doubt = Doubt(
        f"a Jacobi function has no modulus, so {modulus} is taken for it",
        "Give it as the second argument, as in sn(p, kappa)",
        system.origin,
        firm=False,
    )
    return replace(
        NewNames(system).finished(completed),
        constants=tuple(sorted({*system.constants, *modulus.symbols})),
        warnings=(*system.warnings, Note("doubt", cause=doubt.cause, remedy=doubt.remedy)),
        doubts=(*system.doubts, doubt),
    )
