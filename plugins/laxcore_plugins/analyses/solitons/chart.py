"""Fields in which a seed is a sum of plane waves: a special value of each lies at infinity.

A value is special if it is a double root of the discriminant of a biquadratic, or a root of the
biquadratic whatever its other end is. A Möbius map only moves these.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from laxcore.plugin import SQUARE, Algebra, Face, Moebius, Polynomial, Quotient, biquadratic
from laxcore_plugins.changes.moebius import plainest_fields

_INFINITY = Polynomial.constant(1)
"""What x − z becomes there."""


class Chart:
    """`maps` has each new field in the typed one, under the same name."""

    def __init__(self, face: Face, algebra: Algebra, maps: Mapping[str, Quotient]) -> None:
        self.maps, self._algebra = maps, algebra
        fields = {name: field for name, (field, _) in face.system.lattice.variable.items()}
        self._change = Moebius(algebra, maps, fields)
        self.back = {f: self._change.forward.quotient(Quotient(Polynomial.symbol(f))) for f in maps}
        """Each typed field in the new one."""
        self._face, self._fields = face, fields

    def rules(self, typed: Mapping[str, Quotient]) -> Mapping[str, Quotient]:
        if not self.maps:
            return typed
        old = self._algebra
        names = {*old.ring.names}.union(*(own.symbols for own in typed.values()))
        return Moebius(
            Algebra(old.backend, names, old.roots), self.maps, self._fields
        ).forward.solution(typed)

    def typed(self, rules: Mapping[str, Quotient]) -> list[Polynomial]:
        """As equations."""
        algebra, pulled = self._algebra, self._change.pull_solution(rules)
        return [algebra.plain(algebra.equation(*own)) for own in pulled.items()]


def charts(face: Face, algebra: Algebra) -> Iterator[Chart]:
    """The likeliest first."""
    system = face.system
    if system.fields[1:]:
        plain = replace(
            system, constants=(*system.constants, *system.along("1"), *system.along("2"))
        )
        yield Chart(face, algebra, plainest_fields(plain, algebra))
        return
    (x,), special = system.fields, special_values(face, algebra)
    for pole in special or [_INFINITY]:
        anywhere = Polynomial.symbol(x) if pole == _INFINITY else _INFINITY
        zero = next((own for own in special or () if own != pole), anywhere)
        yield Chart(face, algebra, {} if pole == _INFINITY else {x: Quotient.of(zero, pole)})


def special_values(face: Face, algebra: Algebra) -> list[Polynomial] | None:
    """Each as a polynomial x − z, as far as that needs no root. None if no discriminant."""
    x, x1, x2, x12 = face.system.at(*SQUARE)
    Q = algebra.equation(x12, face.solution[x12])
    if algebra.degrees(Q).get(x2) != 1 or not algebra.size(h := biquadratic(algebra, Q, x2, x12)):
        return None
    c, b, a, *_ = *algebra.ring.coefficients(h, x1), algebra.zero, algebra.zero
    (discriminant,) = algebra.reduce([b * b - algebra.constant(4) * a * c])
    singular = [_INFINITY] * (algebra.degrees(h).get(x, 0) < 2)
    singular += [f for f, _ in algebra.factor(algebra.plain(algebra.gcd([a, b, c]))).powers]
    double: list[Polynomial] = []
    if algebra.size(discriminant):
        double += [_INFINITY] * (algebra.degrees(discriminant).get(x, 0) <= 2)
        double += [f for f, e in algebra.factor(algebra.plain(discriminant)).powers if e > 1]
    every = (f for f in (*singular, *double) if f == _INFINITY or f.degree(x) == 1)
    return list(dict.fromkeys(every)) or ([] if algebra.size(discriminant) else None)
