"""Rational coordinates on the quotient by the kernel of a 2-form, and the map in them.

They need not exist, since the leaves of the kernel may be transcendental. Those that are sought
are sums of the variables and their reciprocals, and products of the factors of the integrals.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import combinations, islice
from math import lcm, prod
from typing import NamedTuple

from laxcore.plugin import (
    Algebra,
    Elimination,
    Factor,
    ModularPoint,
    Polynomial,
    Rational,
    RationalFunctions,
    Span,
    Undecided,
    at_generic_points,
    integer_vectors,
    matrices,
)
from laxcore_plugins.analyses.integrals import forms
from laxcore_plugins.analyses.integrals.poisson import Poisson, poles_of
from laxcore_plugins.analyses.integrals.reduction import Reduction

_LONGEST_FACTOR, _LONGEST_INTEGRAL, _MOST_SECTIONS, _HIGHEST = 12, 3000, 12, 20
_LONGEST_PRODUCT = 10_000
"""In terms, once the factors of an integral are multiplied out."""


class Quotiented(NamedTuple):
    """`coordinates` has each new variable in the old ones. The rest is in the new ones."""

    coordinates: Mapping[str, Rational]
    map: Sequence[Rational]
    bracket: matrices.Sparse
    integrals: Sequence[Rational]
    """Empty if they are long."""


def quotient(
    reduction: Reduction, poisson: Poisson, integrals: Sequence[Factor], numbers: Sequence[int]
) -> Quotiented | None:
    """The integrals with these numbers are known to be constant on the kernel."""
    chosen = next(at_generic_points(lambda seed: _coordinates(reduction, poisson, integrals, seed)))
    if len(chosen) < poisson.rank:
        return None
    stems = ("z", "w", "v", *("z" + "_" * n for n in range(1, len(reduction.symbols) + 1)))
    every = ([f"{stem}{i}" for i in range(len(chosen))] for stem in stems)
    names = next(
        own for own in every if {*reduction.symbols, *reduction.system.symbols}.isdisjoint(own)
    )
    algebra = Algebra(reduction.algebra.backend, [*reduction.symbols, *names], reduction.face.roots)
    functions = RationalFunctions(algebra)
    coordinates = dict(zip(names, map(functions, chosen), strict=True))
    slopes = [forms.differential(own, reduction.free) for own in chosen]
    flows = matrices.product(slopes, poisson.bracket, reduction.rationals)
    bracket = matrices.product(
        flows, matrices.transposed(slopes, len(reduction.free)), reduction.rationals
    )
    kept = [integrals[n] for n in numbers]
    short = sum(len(f) for own in kept for f, _ in own.powers) < _LONGEST_INTEGRAL
    short &= all(prod(len(f) for f, e in own.powers if e > 0) < _LONGEST_PRODUCT for own in kept)
    values = [Rational(reduction.rationals, reduction.algebra.expand(own)) for own in kept * short]
    for section in islice(_sections(reduction, functions, coordinates), _MOST_SECTIONS):

        def written(f: Rational, section: Mapping[str, Rational] = section) -> Rational:
            if (new := functions(f).subs(section)).subs(coordinates) != functions(f):
                raise Undecided("this is no function of the coordinates")
            return new

        with suppress(Undecided, ZeroDivisionError):
            return Quotiented(
                coordinates,
                [written(reduction.advanced(own)) for own in chosen],
                matrices.refilled(bracket, map(written, matrices.entries(bracket))),
                list(map(written, values)),
            )
    return None


def _coordinates(
    reduction: Reduction, poisson: Poisson, integrals: Sequence[Factor], seed: int
) -> list[Rational]:
    """Independent functions that are proved constant on the kernel."""
    point, functions = ModularPoint(reduction.face.roots, ("quotient", seed)), reduction.rationals
    fields, span, chosen = poisson.kernel, Span(point), list[Rational]()
    for f in sorted(_invariants(reduction, fields, integrals, point), key=functions.size):
        # Shifts of one function make the reduced map a recurrence.
        size = functions.size(f)
        while functions.size(f) <= size and _is_constant(reduction, fields, f):
            if not span.add(point.gradient(f.plain(), reduction.free)):
                break
            chosen.append(f)
            f = reduction.advanced(f)
    return chosen


def _is_constant(reduction: Reduction, fields: matrices.Sparse, f: Rational) -> bool:
    column = matrices.transposed([forms.differential(f, reduction.free)], len(reduction.free))
    return not any(matrices.entries(matrices.product(fields, column, reduction.rationals)))


def _invariants(
    reduction: Reduction, fields: matrices.Sparse, integrals: Sequence[Factor], base: ModularPoint
) -> Iterator[Rational]:
    functions, names = reduction.rationals, reduction.free

    def combinations_of(differentials: matrices.Sparse) -> Iterator[dict[int, int]]:
        """Those with whole numbers that vanish on the kernel."""
        slopes = matrices.product(fields, matrices.transposed(differentials, len(names)), functions)
        points = (base.varied(names, n) for n in range(len(differentials)))
        rows = ({j: a.at(point) for j, a in row.items()} for point in points for row in slopes)
        for vector in matrices.kernel(rows, len(differentials), base.domain):
            own = {j: integer_vectors.small(a, base.prime) for j, a in vector.items()}
            numbers = {j: a for j, a in own.items() if a and abs(a) * a.denominator**2 < _HIGHEST}
            if len(numbers) == len(own):
                scale = lcm(*(a.denominator for a in numbers.values()))
                yield {j: int(a * scale) for j, a in numbers.items()}

    poles = poles_of(reduction, integrals)
    letters = forms.letters(reduction, poles)
    for own in combinations_of([forms.differential(f, names) for f in letters]):
        yield functions.sum(letters[j] * c for j, c in own.items())
    held = (f for own in integrals for f, _ in own.holding(reduction.variables).powers)
    bases: list[Polynomial] = [
        *dict.fromkeys([*poles, *(f for f in held if len(f) <= _LONGEST_FACTOR)])
    ]
    for own in combinations_of([forms.logarithmic(reduction, f) for f in bases]):
        yield functions.product(functions(bases[j]) ** e for j, e in own.items())


def _sections(
    reduction: Reduction, functions: RationalFunctions, coordinates: Mapping[str, Rational]
) -> Iterator[dict[str, Rational]]:
    """A point on each leaf: numbers for some variables, and the others solved for."""
    algebra, names = functions.algebra, reduction.free
    for fixed in combinations(names, len(names) - len(coordinates)):
        numbers = {name: functions.integer(n) for n, name in enumerate(fixed, 1)}
        solved = Elimination(algebra, {name: 0 for name in names if name not in fixed})
        with suppress(Undecided, ZeroDivisionError):
            equations = [
                algebra.equation(z, f.subs(numbers).plain()) for z, f in coordinates.items()
            ]
            if solved.solve(equations) is None and len(solved.values) == len(coordinates):
                yield numbers | {n: Rational(functions, own) for n, own in solved.values.items()}
