"""Is a formula a solution? An identity in the plane waves says yes, and one site says no."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import product
from math import lcm
from typing import Any, NamedTuple

from laxcore.plugin import (
    AXES,
    ExactPoint,
    Expr,
    InputError,
    Outcome,
    Polynomial,
    Proved,
    Rational,
    Refuted,
    Site,
    System,
    Undecided,
    Witness,
)
from laxcore_plugins.analyses.solitons.constants import Constants, Letters, coefficients
from laxcore_plugins.analyses.solitons.waves import Waves

_HIGHEST_ORDER = 12
_STEPS = ((0, 0, 0), (0, 1, 2), (1, 3, 5), (2, 5, 8), (4, 7, 3), (-5, 9, -4), (17, -13, 11))
"""To the sites at which a failure is sought."""


class Claim(NamedTuple):
    """A formula in the indices for each field, and values for some names of the system."""

    solution: Mapping[str, Expr]
    values: Mapping[str, Expr]

    @property
    def symbols(self) -> set[str]:
        return {name for own in self for formula in own.values() for name in formula.symbols}


class Substituted:
    """The equations of a system, with a formula put for each field."""

    def __init__(self, system: System, constants: Constants, claim: Claim) -> None:
        self._system, self.indices = system, AXES[: system.dimension or 2]
        self.letters = Letters(system, claim.symbols)
        self.reader = reader = Waves(constants, self.indices, self.letters)
        equations = [own.replaced(claim.values) for own in system.equations]
        formulas = [own.replaced(claim.values) for own in claim.solution.values()]
        try:
            every = reader.rational([*equations, *formulas, *claim.values.values()])
            self.ring = ring = reader.constants.ring(n for own in every for n in own.symbols)
            self._equations, self._formulas = every[: len(equations)], every[len(equations) :]
            values = list(map(ring, self._formulas))
        except ZeroDivisionError:
            raise InputError("the formula divides by zero") from None
        self.solution = dict(zip(claim.solution, values, strict=False))
        self.values = dict(zip(claim.values, values[len(formulas) :], strict=True))
        self.basics = (*self.indices, *reader.waves)
        """The names that a shift changes."""
        sites = {name: system.variable_of(name) for own in equations for name in own.symbols}
        self._variables = {name: own for name, own in sites.items() if own}

    def shift(self, step: Site) -> dict[str, Rational]:
        """What it makes of the indices, the waves and the terms of sequences."""
        ring = self.ring
        terms = ring.translation({n for own in self._formulas for n in own.symbols}, step)
        moved = {old: ring.symbol(new) for old, new in terms.items() if new != old}
        moved |= {n: ring.symbol(n) + steps for n, steps in zip(self.indices, step, strict=False)}
        for name, (base, axis) in self.reader.waves.items():
            moved[name] = ring.symbol(name) * ring(base) ** step[axis]
        return moved

    def _fields(self) -> dict[str, Rational]:
        every = self._variables.items()
        return {n: self.solution[own.field].subs(self.shift(own.site)) for n, own in every}

    def residuals(self) -> list[Rational]:
        """The numerators of the equations, where the waves count as independent."""
        fields, ring = self._fields(), self.ring
        return [ring(ring(own).plain().numerator).subs(fields) for own in self._equations]

    def conditions(self) -> list[Polynomial]:
        """On the constants. Where they vanish, so do the numerators of the equations."""
        residuals = self.residuals()
        onclasses = (own.subs(values) for values in self.classes.values() for own in residuals)
        terms = (name for own in residuals for name in own.symbols if name.endswith("]"))
        return coefficients(onclasses, [*self.basics, *terms])

    @cached_property
    def classes(self) -> dict[tuple[int, ...], dict[str, Rational]]:
        """A wave whose base is a root of unity has one value on each class of sites."""
        periods, bases = [1] * len(self.indices), {}
        for name, (base, axis) in self.reader.waves.items():
            is_algebraic = base.symbols <= dict(self.reader.constants.roots).keys()
            orders = (n for n in range(2, _HIGHEST_ORDER + 1) if self.ring(base) ** n == 1)
            if is_algebraic and (order := next(orders, None)):
                periods[axis], bases[name] = lcm(periods[axis], order), (self.ring(base), axis)
        return {
            site: {name: base ** site[axis] for name, (base, axis) in bases.items()}
            for site in product(*map(range, periods))
        }

    def _at(self, site: Sequence[int], seed: int) -> tuple[ExactPoint, list[Any]]:
        """The equations as typed, with numbers for the constants. May raise ZeroDivisionError."""
        point = ExactPoint(self.reader.constants.roots, seed)

        def move_to(there: Sequence[int]) -> None:
            point.update(zip(self.indices, there, strict=False))
            for name, (base, axis) in self.reader.waves.items():
                point.require_nonzero(value := point.value(base))
                point[name] = point.domain.power(value, there[axis])

        formulas = dict(zip(self.solution, self._formulas, strict=False))
        for name, (field, step) in self._variables.items():
            move_to(Site(*site).plus(step))
            point[name] = point.value(
                formulas[field], self.ring.translation(formulas[field].symbols, step)
            )
        move_to(site)
        return point, [point.value(own) for own in self._equations]

    def outcome(self) -> Outcome:
        periods = [n + 1 for n in max(self.classes)]
        for start in self.classes:
            is_defined = False
            for seed, step in enumerate(_STEPS):
                site = [a + p * n for a, p, n in zip(start, periods, step, strict=False)]
                with suppress(ZeroDivisionError):
                    point, values = self._at(site, seed)
                    is_defined = True
                    if witness := self._witness(point, values):
                        return Refuted("the formula does not satisfy the equations", witness)
            if not is_defined:
                raise InputError("the formula, or an equation with it put in, divides by zero")
        if not self.conditions():
            return Proved()
        if self.reader.radicals:
            return Undecided("it may hold for some choice of its roots, but not for all")
        return Undecided(
            "it holds at the sites that were tried, but that is no identity in its waves"
        )

    def _witness(self, point: ExactPoint, values: Sequence[Any]) -> Witness | None:
        """Raises ZeroDivisionError for a value that is zero for some choice of the roots."""
        for number, value in enumerate(values, 1):
            if value:
                point.require_nonzero(value)
                hidden = {*self.reader.waves, *self.reader.radicals.values()}
                constants = sorted(point.keys() - {*self.indices, *hidden, *self._variables})
                point[label := f"the left side less the right of equation {number}"] = value
                where = point.listing([*self.indices, *constants, *sorted(self._variables)])
                return Witness(where, tuple(point.listing([label]).items()))
        return None
