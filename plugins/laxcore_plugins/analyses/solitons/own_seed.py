"""The user's seed, taken apart into terms that a step adds to or multiplies."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from laxcore.plugin import (
    INDICES,
    DifferenceRing,
    Polynomial,
    Quotient,
    Rational,
    Site,
    System,
    Undecided,
)
from laxcore_plugins.analyses.solitons.chart import Chart
from laxcore_plugins.analyses.solitons.judge import Substituted
from laxcore_plugins.analyses.solitons.seeds import Fields, Seed, movable
from laxcore_plugins.cases import Case

Terms = tuple[dict[str, Quotient], dict[str, Quotient], frozenset[str]]
"""The first three parts of a seed."""


def own_seeds(system: System, own: Substituted, chart: Chart, is_whole: bool) -> Iterator[Seed]:
    """For the values of its new constants at which it is a solution.

    With `is_whole` it has no terms, since no step in a third direction is to be taken.
    """
    ring, basics, constants = own.ring, frozenset(own.basics), own.reader.constants
    fields = {
        f: ring(chart.maps[f]).subs({f: x}) if f in chart.maps else x
        for f, x in own.solution.items()
    }
    shifts = {d: {n: x.plain() for n, x in own.shift(Site.of(d)).items()} for d in "12"}
    origin = {name: ring(int(name not in INDICES)).plain() for name in own.basics}
    values = {name: value.plain() for name, value in own.values.items()}
    conditions = own.conditions()
    held = {name for f in conditions for name in f.symbols}
    new = sorted(held.difference(system.symbols, dict(constants.roots)))
    parts: Terms = ({f: x.plain() for f, x in fields.items()}, {}, frozenset())
    if not is_whole:
        parts = _in_terms(ring, fields, basics, own.letters.copy()("xi", "z"))
    general = Seed(*parts, shifts, origin, constants, own.letters, values, [*own.classes.values()])
    for case in constants.cases(conditions, new) if conditions else [Case()]:
        with suppress(ZeroDivisionError):
            yield general.within(case, [*movable(system), *new], system)


def _in_terms(ring: DifferenceRing, fields: Fields, basics: frozenset[str], stem: str) -> Terms:
    """Each plane wave is a term, and so is a linear part. Of a higher one, n and m are."""
    shape, terms, multiplied = dict[str, Quotient](), dict[str, Quotient](), set[str]()

    def term(value: Rational) -> Rational:
        terms[name := f"{stem}{len(terms) + 1}"] = value.plain()
        multiplied.update([name] * bool(value.symbols & basics - {*INDICES}))
        return ring.symbol(name)

    indices: dict[str, Rational] = {}
    for field, x in fields.items():
        top, bottom = x.plain().numerator, x.plain().denominator
        parts = [
            ring(c * Polynomial.of([(m, 1)])) / ring(bottom)
            for m, c in top.collected(basics - {*INDICES}).items()
        ]
        waves = [own for own in parts if own.symbols & basics - {*INDICES}]
        rest = x - ring.sum(waves)
        if len(bottom.collected(basics)) > 1 or any(
            own.symbols & {*INDICES} for own in (*waves, ring(bottom))
        ):
            raise Undecided(
                "the transformation is solved only for a seed that is a polynomial in n and m plus "
                "plane waves, up to a Möbius map"
            )
        if any(rest.diff(n).symbols & basics for n in INDICES):
            indices = indices or {n: term(ring.symbol(n)) for n in INDICES}
            rest = rest.subs(indices) + term(ring(0))
        elif rest or not waves:
            rest = term(rest)
        shape[field] = (rest + ring.sum(map(term, waves))).plain()
    return shape, terms, frozenset(multiplied)
