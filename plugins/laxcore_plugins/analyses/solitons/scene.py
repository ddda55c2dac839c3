"""Real values of the constants at which the solitons can be seen. This proves nothing.

Most values give poles, lines that are all but parallel, or a seed that grows too fast for anything
else to show. So a short search lowers a measure of these faults, in floating point.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import combinations, product
from random import Random
from typing import Any, NamedTuple

import numpy as np

from laxcore.plugin import INDICES, Domain, Point, Root
from laxcore_plugins.analyses.solitons.report import Solitons

REACH = 50
"""The picture has the sites from −REACH to REACH."""
_STARTS, _CHANGES, _FAR = 9, 260, 900.0
Values = Mapping[str, float]


class _Arrays(Domain):
    def integer(self, n: int) -> float:
        return float(n)

    def divide(self, a: Any, b: Any) -> Any:
        return a / b

    def call(self, function: str, arguments: list[Any]) -> Any:
        base, index = arguments
        return np.float64(base) ** index


class View(NamedTuple):
    values: Values
    """Of the free constants, and then of the roots."""
    heights: Any
    """The solution less its seed, times the powers of two `signs` to n and m."""
    signs: tuple[int, ...]


def slope(heights: Any) -> Any:
    return np.hypot(np.diff(heights, axis=0)[:, :-1], np.diff(heights, axis=1)[:-1])


class Scene:
    def __init__(self, report: Solitons, roots: Sequence[Root]) -> None:
        self._report, self._roots = report, roots
        self._formulas = {**report.values, **report.abbreviations}
        formulas = (*self._formulas.values(), *report.solution.values())
        held = {name for own in formulas for name in own.symbols}
        held = held.union(*(relation.symbols for _, relation in roots))
        self.names = sorted(held.difference(self._formulas, dict(roots), INDICES))
        self.field = next(iter(report.solution))
        steps = np.arange(-REACH, REACH + 1.0)
        self.grid = np.meshgrid(steps, steps, indexing="ij")

    def _with_roots(self, values: Values, branch: int) -> Values:
        """The digits of `branch` choose among their real values."""
        point = Point(_Arrays(), values)
        for name, relation in self._roots:
            parts = point.terms(relation, frozenset([name]))
            powers = range(relation.degree(name), -1, -1)
            every = np.roots([parts.get(((name, e),) * bool(e), 0) for e in powers])
            real = sorted(float(own.real) for own in every if not own.imag)
            branch, choice = divmod(branch, len(real))
            point[name] = real[choice]
        return point

    def _point(self, constants: Values, n: Any, m: Any) -> Point:
        point = Point(_Arrays(), {**constants, "n": n, "m": m})
        for name, own in self._formulas.items():
            point[name] = point.value(own)
        return point

    def _heights(self, constants: Values, n: Any, m: Any) -> Any:
        point, report = self._point(constants, n, m), self._report
        seed = point.value(report.seed[self.field])
        heights = point.value(report.solution[self.field]) - seed
        if np.abs(heights).max() < 1e-9 * np.abs(seed).max():
            raise ArithmeticError("rounding would show")
        return heights

    def fault(self, values: Values, branch: int, to_beat: float = math.inf) -> float:
        """As a few sites show it."""
        with suppress(ArithmeticError, ValueError), np.errstate(all="raise", under="ignore"):
            constants = self._with_roots(values, branch)
            near = self._point(constants, np.array([0.0, 1, 0]), np.array([0.0, 0, 1]))
            ratios = [(own := near[name] * np.ones(3))[1:] / own[0] for name in self._report.waves]
            vectors = [np.log(np.abs(own)) for own in ratios]
            fault = _blur(vectors) + 10.0 * sum(int((own < 0).sum()) for own in ratios)
            if fault >= to_beat:
                return fault
            # Both sides of each line, near its two ends; and the corners. Even sites have one sign.
            sites = [*_beside(vectors), *product((-REACH, 0, REACH), repeat=2)]
            heights = self._heights(constants, *(2 * np.round(np.array(sites).T / 2)))
            jumps = np.abs(np.diff(heights[: 4 * len(vectors)])[::2])
            return fault + math.log(np.ptp(heights) / jumps.min())
        return math.inf

    def view(self, values: Values, branch: int) -> tuple[float, View | None]:
        """With the fault that only the whole picture shows: spikes, where a pole is near."""
        with suppress(ArithmeticError, ValueError), np.errstate(all="raise", under="ignore"):
            constants, (n, m) = self._with_roots(values, branch), self.grid
            heights = self._heights(constants, n, m)
            each = {own: heights * own[0] ** n * own[1] ** m for own in product((1, -1), repeat=2)}
            signs = min(each, key=lambda own: slope(each[own]).sum())
            # Without spikes a line of the picture climbs little more than its range.
            travel = max(np.abs(np.diff(each[signs], axis=d)).sum(axis=d).max() for d in (0, 1))
            usual = np.ptp(np.quantile(each[signs], (0.05, 0.95)))
            fault = self.fault(values, branch) + 2 * math.log1p(travel / usual)
            return fault, View(constants, each[signs], signs)
        return math.inf, None

    def chosen(self, fixed: Values) -> View | None:
        random, phases = Random(0), self._report.phases
        free = [name for name in self.names if name not in fixed and name not in phases]
        found: list[tuple[float, View | None]] = []
        for start in range(_STARTS):
            # A plane wave in the seed grows slowly only if its steps are near 1 or −1.
            spread, middle = ((2, 0), (0.02, 1), (0.02, -1))[start % 3]
            first = {name: round(middle + spread * random.uniform(-1, 1), 4) for name in free}
            first |= {**dict.fromkeys(phases, 1.0), **fixed}
            values, branch = self._lowered(first, free, random)
            best = self.view(values, branch)
            # A pole may need the other sign of a phase, or the seed far from its own pole.
            for name in (name for name in self.names if name not in fixed):
                other = {**values, name: -1.0 if name in phases else _FAR}
                if (
                    self.fault(other, branch) < best[0]
                    and (own := self.view(other, branch))[0] < best[0] - 0.2
                ):
                    best, values = own, other
            found.append(best)
        return min(found, key=lambda own: own[0])[1]

    def _lowered(self, values: Values, free: list[str], random: Random) -> tuple[Values, int]:
        """One value is changed at a time while the picture gains by it. Then each is rounded."""
        fault = self.fault(values, branch := random.getrandbits(32))
        for name in random.choices(free, k=_CHANGES) if free else ():
            anchor = random.choice(
                [0, 0, math.copysign(1, values[name]), values[random.choice(free)]]
            )
            stretch = math.exp(random.gauss(0, random.choice((0.1, 0.5, 1.5))))
            stretch *= random.choice((1, 1, 1, 1, -1))
            other = {**values, name: round(anchor + (values[name] - anchor) * stretch, 4)}
            way = branch if random.random() < 0.8 else random.getrandbits(32)
            if abs(other[name]) < 1000 and (lower := self.fault(other, way, fault)) < fault - 0.003:
                fault, values, branch = lower, other, way
        for name in free:
            shorter = ({**values, name: round(values[name], digits)} for digits in range(4))
            each = ((self.fault(own, branch), own) for own in shorter if own[name])
            fault, values = next((own for own in each if own[0] < fault + 0.03), (fault, values))
        return values, branch


def _width(vector: Any) -> float:
    return 1 + 2 / math.hypot(*vector)


def _blur(vectors: Sequence[Any]) -> float:
    """A soliton is to be a few sites wide, and any two are to have parted at the picture's edge."""
    fault = sum(max(math.log(_width(own) / 5), math.log(1.6 / _width(own)), 0) for own in vectors)
    for a, b in combinations(vectors, 2):
        gap = REACH * abs(math.sin(math.atan2(*a) - math.atan2(*b)))
        fault += max(math.log(2.5 * (_width(a) + _width(b)) / gap), 0) / (len(vectors) - 1)
    return 3 * fault


def _beside(vectors: Sequence[Any]) -> Iterator[tuple[float, float]]:
    for own, end, side in product(vectors, (1, -1), (1, -1)):
        (a, b), along, across = own / math.hypot(*own), 0.9 * REACH * end, _width(own) * side
        yield a * across - b * along, b * across + a * along
