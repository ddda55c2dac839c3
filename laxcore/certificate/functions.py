"""Whether the values that a witness gives to names such as sin_p can be those of the functions.

A witness lists no angles, so they must be free to take any values. By the theorem of Lindemann and
Ax they are, if no rational multiples of them add up to zero.
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from laxcore.algebra.expression import Call, Expr, Power
from laxcore.algebra.modular import Span
from laxcore.certificate.arithmetic import RecheckPoint

_CIRCULAR = ("sin", "cos", "tan")
_Angle = tuple[int | None, tuple[int, ...]]
"""The square of the modulus, for a Jacobi function; and the angle's values at some points."""


class _Formal(RecheckPoint):
    """A root gets a random value, which is the same for equal radicands."""

    def power(self, a: int, exponent: Fraction | int) -> int:
        n, order = exponent.as_integer_ratio()
        return super().power(self[f"root {order} of {a}"] if order > 1 else a, n)


def are_values_of(definitions: Mapping[str, Expr], witness: RecheckPoint) -> bool:
    """`definitions` has the function for which each name stands."""
    given = {name: meaning for name, meaning in definitions.items() if name in witness}
    if not given:
        return True
    free, names = _Formal((), "angles"), {n for own in given.values() for n in own.symbols}
    unit = "I" if "I" in names else "i"
    points = [{name: f"{name} {i}" for name in (*names, unit)} for i in range(len(given))]
    angles: dict[_Angle, dict[str, int]] = {}
    roots: dict[object, int] = {}
    for name, meaning in given.items():
        if isinstance(meaning, Call):
            function, (argument, *modulus) = meaning.function, meaning.arguments
            # sin θ is a function of exp(iθ).
            values = (
                free.value(argument, at) * free[at[unit]] ** (function in _CIRCULAR)
                for at in points
            )
            family = free.power(free.value(modulus[0]), 2) if modulus else None
            angle = family, tuple(value % free.prime for value in values)
            if angles.setdefault(angle, {}).setdefault(function, witness[name]) != witness[name]:
                return False
        elif isinstance(meaning, Power):
            root = meaning.exponent, free.value(meaning.base)
            if roots.setdefault(root, witness[name]) != witness[name]:
                return False
    spans = {family: Span(free) for family, _ in angles}
    return all(
        spans[family].add({str(i): value for i, value in enumerate(values)})
        and _meet_their_identities(functions, witness.prime)
        for (family, values), functions in angles.items()
    )


def _meet_their_identities(values: Mapping[str, int], prime: int) -> bool:
    """Of the functions of one angle. The identity of dn holds the modulus, and is a relation."""
    functions = values.keys() - {"dn"}
    for sine, cosine, sign in (("sin", "cos", 1), ("sinh", "cosh", -1), ("sn", "cn", 1)):
        if functions == {sine, cosine}:
            return (values[cosine] ** 2 + sign * values[sine] ** 2) % prime == 1
    return len(functions) < 2
