"""One soliton. Two steps of the seed in a third direction solve the Bäcklund transformation.

That is a linear problem, so every solution is a mean (y + ρy′)/(1 + ρ) of these two ends. Where a
shift multiplies the weight ρ by a constant, ρ is a plane wave.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from laxcore.plugin import Quotient, Rational, Root, System
from laxcore_plugins.analyses.solitons.backlund import Backlund
from laxcore_plugins.analyses.solitons.constants import Constants, coefficients, put
from laxcore_plugins.analyses.solitons.seeds import Fields, Seed
from laxcore_plugins.cases import Case

T = TypeVar("T")
Steps = Mapping[str, Quotient]
_WEIGHT = "the weight"


class Soliton(NamedTuple):
    names: tuple[str, ...]
    """The constants of which each soliton has its own."""
    roots: tuple[Root, ...]
    """The relations among them."""
    spectral: Mapping[str, Quotient]
    """The parameters of the transformation in these."""
    steps: tuple[Steps, Steps]
    """That of each term, for ρ = 0 and for ρ = ∞."""
    multipliers: tuple[Quotient, ...]
    """Of ρ, in directions 1 and 2."""


def on_corners(
    system: System, corners: Sequence[str], solutions: Sequence[Mapping[str, T]]
) -> dict[str, T]:
    """By the names of the variables, with one solution at each corner."""
    each = zip(corners, solutions, strict=True)
    return {
        n: own[f] for at, own in each for f, n in zip(system.fields, system.at(at), strict=True)
    }


def mean(low: Fields, high: Fields, weight: Rational | int) -> dict[str, Rational]:
    return {field: (own + high[field] * weight) / (1 + weight) for field, own in low.items()}


def weight_of(seed: Seed, fields: Fields, low: Fields, high: Fields) -> Rational | None:
    """That of a mean, as its first field tells it, if it is the same at all sites."""
    field = next((f for f in fields if low[f] != high[f]), None)
    if field is None or fields[field] in (low[field], high[field]):
        return None
    weight = (fields[field] - low[field]) / (high[field] - fields[field])
    constant = weight.algebra.free_of(weight.fraction, seed.origin)
    return Rational(weight.ring, constant) if constant else None


def soliton_on(system: System, seed: Seed, backlund: Backlund) -> Soliton | None:
    """It is proved: the mean satisfies both side faces, whatever the weight is."""
    names = [{term: seed.letters("kappa", "mu", "nu") for term in seed.terms} for _ in "12"]
    new = [*backlund.spectral, *names[0].values(), *names[1].values()]
    for constants, spectral, ends in _ends(system, seed, backlund, *names):
        with suppress(ZeroDivisionError):
            moved = seed._replace(constants=constants, values={**seed.values, **spectral})
            multipliers = _multipliers(system, moved, backlund, ends)
            # A wave that is the same for all solitons would give no second one.
            if any(own.symbols.intersection(new) for own in multipliers):
                roots = (*backlund.roots, *constants.roots[len(seed.constants.roots) :])
                short = tuple(map(constants.shortened, multipliers))
                return Soliton(tuple(new), roots, spectral, ends, short)
    return None


def _conditions(system: System, seed: Seed, backlund: Backlund, steps: Steps) -> list[Rational]:
    ring = seed.constants.ring()
    below, above = seed.at(ring), seed.at(ring, {name: ring(own) for name, own in steps.items()})
    return [
        f
        for own in backlund.sides.values()
        for f in seed.residuals(ring, system, own, below, above)
    ]


def _steps(
    system: System, seed: Seed, backlund: Backlund, names: Mapping[str, str]
) -> Iterator[tuple[Case, Steps]]:
    """An unknown that a case leaves free is not needed, and gets the value of no step."""
    ring = seed.constants.ring()
    unknown = {term: ring.symbol(name).plain() for term, name in names.items()}
    equations = coefficients(_conditions(system, seed, backlund, unknown), seed.origin)
    for case in seed.constants.cases(equations, [*names.values()]):
        tied = dict(case.values).keys() | dict(case.relations).keys()
        idle = {
            name: ring(int(term in seed.multiplied))
            for term, name in names.items()
            if name not in tied
        }
        more = [(ring.symbol(name) - value).plain().numerator for name, value in idle.items()]
        for own in seed.constants.cases([*more, *equations], [*names.values()]) if idle else [case]:
            yield own, unknown


def _ends(
    system: System,
    seed: Seed,
    backlund: Backlund,
    names: Mapping[str, str],
    others: Mapping[str, str],
) -> Iterator[tuple[Constants, Mapping[str, Quotient], tuple[Steps, Steps]]]:
    """The second is mostly the first taken backwards. Otherwise it is solved for anew."""
    for case, unknown in _steps(system, seed, backlund, names):
        with suppress(ZeroDivisionError):
            constants, values = seed.constants.uniformised(case, backlund.spectral)
            ring, spectral = (
                constants.ring(),
                {n: values[n] for n in backlund.spectral if n in values},
            )
            first = put(ring, unknown, values)
            moved = seed._replace(constants=constants, values={**seed.values, **spectral})
            back = {
                t: (1 / ring(own) if t in seed.multiplied else -ring(own)).plain()
                for t, own in first.items()
            }
            if back != first and not any(_conditions(system, moved, backlund, back)):
                yield constants, spectral, (first, back)
            for other, unknown in _steps(system, moved, backlund, others):
                wider, values = constants.uniformised(other, ())
                yield wider, spectral, (first, put(wider.ring(), unknown, values))


def _multipliers(
    system: System, seed: Seed, backlund: Backlund, ends: tuple[Steps, Steps]
) -> list[Quotient]:
    """Both, or none."""
    ring = seed.constants.ring([_WEIGHT, *system.symbols])
    low, high = (seed.at(ring, {term: ring(step) for term, step in own.items()}) for own in ends)
    x, rho, found = seed.at(ring), ring.symbol(_WEIGHT), []
    for d, rules in backlund.sides.items():
        placed = on_corners(system, ("", d, "3"), (x, seed.shifted(x, d), mean(low, high, 1)))
        solved, names = put(ring, rules, seed.values), system.at(d + "3")
        far = {f: ring(solved[n]).subs(placed) for f, n in zip(system.fields, names, strict=True)}
        if not (multiplier := weight_of(seed, far, seed.shifted(low, d), seed.shifted(high, d))):
            return []
        wider = seed._replace(shifts={d: {**seed.shifts[d], _WEIGHT: (rho * multiplier).plain()}})
        if any(wider.residuals(ring, system, rules, x, mean(low, high, rho))):
            return []
        found.append(multiplier.plain())
    return found
