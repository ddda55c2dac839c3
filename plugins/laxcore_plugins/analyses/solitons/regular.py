"""The proof that no step to the N solitons divides by zero: one point at which none does.

Every face of every cube is seen to hold there as well.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import permutations, product

from laxcore.plugin import ModularPoint, Point, Undecided, at_generic_points
from laxcore_plugins.analyses.solitons.backlund import Rules
from laxcore_plugins.analyses.solitons.seeds import Fields
from laxcore_plugins.analyses.solitons.soliton import on_corners
from laxcore_plugins.analyses.solitons.superposition import CORNERS, Superposition, levels

Held = tuple[int, ...]
"""The solitons that a solution holds."""


def require_regular(solitons: Superposition, front: Rules) -> None:
    every: dict[Held, Fields] = {(): solitons.end(())}
    for i in solitons.numbers:
        every[i,] = solitons.one(i, solitons.ring.symbol(solitons.weight(i)))
    first = {key: {field: x.plain() for field, x in own.items()} for key, own in every.items()}
    try:
        holds = next(at_generic_points(lambda seed: _AtAPoint(solitons, first, seed).holds(front)))
    except Undecided:
        raise Undecided("the formula of permutability divides by zero on these solitons") from None
    if not holds:
        raise Undecided("the solitons do not pass their check at a point")


class _AtAPoint:
    """The solutions of all levels on one square, from the `first`. May raise ZeroDivisionError."""

    def __init__(self, solitons: Superposition, first: Mapping[Held, Rules], seed: int) -> None:
        self._solitons, system = solitons, solitons.system
        self._base = base = ModularPoint(solitons.seed.constants.roots, ("solitons", seed))
        self._shared = {name: base.value(own) for name, own in solitons.seed.values.items()}
        points = {corner: self._moved_to(corner) for corner in CORNERS}
        self._solutions = solutions = {
            key: {at: {f: point.value(x) for f, x in own.items()} for at, point in points.items()}
            for key, own in first.items()
        }
        self._steps: list[tuple[Held, Held, int]] = [((), (i,), i) for i in solitons.numbers]
        names = zip(system.fields, system.at("12"), strict=True)
        rules = {field: solitons.backlund.permutability[name] for field, name in names}
        for held, i, j in levels(solitons.count):
            square, new = [held, (*held, i), (*held, j)], (*held, i, j)
            solutions[new] = {}
            for at in CORNERS:
                values = on_corners(system, CORNERS[:3], [solutions[key][at] for key in square])
                point = self._point(values | self._spectral(i, 1) | self._spectral(j, 2))
                solutions[new][at] = {field: point.value(rule) for field, rule in rules.items()}
            self._steps += [(square[1], new, j), (square[2], new, i)]

    def _point(self, values: Mapping[str, int]) -> Point:
        (point := self._base.varied((), 0)).update({**self._shared, **values})
        return point

    def _spectral(self, i: int, primes: int = 0) -> dict[str, int]:
        return {k: self._base.value(own) for k, own in self._solitons.spectral(i, primes).items()}

    def _moved_to(self, corner: str) -> Point:
        solitons, point = self._solitons, self._point({})
        for d in corner:
            moved = {name: point.value(own) for name, own in solitons.seed.shifts[d].items()}
            for i in solitons.numbers:
                factor = solitons.soliton.multipliers[int(d) - 1].renamed(solitons.names[i])
                rho = solitons.weight(i)
                moved[rho] = point[rho] * point.value(factor) % self._base.prime
            point.update(moved)
        return point

    def _faces(self, front: Rules) -> Iterator[tuple[Rules, Mapping[str, int]]]:
        system, sides = self._solitons.system, self._solitons.backlund.sides
        for own in self._solutions.values():
            yield front, on_corners(system, CORNERS, list(own.values()))
        for (below, above, i), (d, across) in product(self._steps, permutations("12")):
            for ends in (("", d), (across, "12")):
                values = [self._solutions[key][at] for key in (below, above) for at in ends]
                yield (
                    sides[d],
                    on_corners(system, ("", d, "3", d + "3"), values) | self._spectral(i),
                )

    def holds(self, front: Rules) -> bool:
        points = ((rules, self._point(values)) for rules, values in self._faces(front))
        return all(at[name] == at.value(own) for rules, at in points for name, own in rules.items())
