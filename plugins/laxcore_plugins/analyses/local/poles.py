"""The factors that may stand in denominators and logarithms, and those of a highest derivative."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache

from laxcore.plugin import Polynomial, Rational, Undecided, matrices
from laxcore_plugins.analyses.local.interpolation import (
    ONE_OVER_ONE,
    Samples,
    fraction,
    interpolated,
)
from laxcore_plugins.analyses.local.quad import (
    CORNERS,
    HERE,
    Place,
    Quad,
    Rule,
    minus,
    plus,
)
from laxcore_plugins.analyses.local.solutions import Numbers, Solution
from laxcore_plugins.analyses.local.transport import Transport, Window

Exponents = dict[Polynomial, Fraction]


class Pool:
    """Irreducible polynomials in the fields of one row, up to shifts within a class of sites.

    It starts with the factors of the biquadratics, at which a square stops tying two corners.
    """

    def __init__(self, quad: Quad) -> None:
        self._quad = quad
        self._known: dict[Place, dict[Polynomial, Place]] = {home: {} for home in quad.homes}
        """For the class of its first site, each with its last site."""
        opposite = quad.solved_for(minus((1, 1), quad.rule.corner))
        for rule in filter(None, (quad.rule, opposite)):
            for home, formula in _singular(quad, rule):
                self.add(formula, home)

    def add(self, formula: Rational, origin: Place) -> None:
        quad = self._quad
        for f in quad.exponents(formula):
            places = quad.places_in(f.symbols)
            first, last = min(places), max(places)
            if any(len({own[axis] for own in places}) == 1 for axis in (0, 1)):
                moved = quad.moved(f, minus(HERE, first))
                self._known[quad.home(plus(origin, first))][moved] = minus(last, first)

    def within(self, window: Window) -> list[Polynomial]:
        """The shortest first."""
        quad, row = self._quad, window.row()
        factors = (
            quad.moved(f, place)
            for place in row
            for f, last in self._known[quad.home(plus(window.origin, place))].items()
            if plus(place, last) in row
        )
        if given := quad.given_by_edges(window.direction, row):
            factors = (g for f in factors for g in quad.exponents(_reduced(quad, f, given)))
            factors = (own for own in dict.fromkeys(factors))
        return sorted(factors, key=lambda f: (len(quad.places_in(f.symbols)), len(f), f.terms))


def _reduced(quad: Quad, f: Polynomial, given: Mapping[str, Polynomial]) -> Rational:
    value: Rational = quad.ring(f)
    for name, equation in given.items():
        value = value.subs({name: quad.solved(equation, name)})
    return value or quad.ring.one


def _singular(quad: Quad, rule: Rule) -> Iterator[tuple[Place, Rational]]:
    """The Jacobians of a rule. For one field, that by a neighbour is an edge's biquadratic."""
    ring = quad.ring
    for home, own in rule.values.items():
        values = list(map(ring, own.values()))
        for corner in (c for c in CORNERS if c != rule.corner):
            names = quad.at([corner])
            rows = [{j: value.diff(name) for j, name in enumerate(names)} for value in values]
            if determinant := matrices.determinant(rows, ring):
                yield home, determinant
        yield from ((home, value) for value in values if value and values[1:])


def exponents(transport: Transport, pool: Pool) -> Exponents:
    """Of the factors of the highest derivative g. New ones join the pool. May raise Undecided."""
    window, names = transport.window, transport.names
    gradient = _Gradient(transport)
    for i in reversed(range(len(names))):
        factors = [f for f in pool.within(window) if names[i] in f.symbols]
        if gradient.explained(factors, [i]) is None:
            pool.add(gradient.rest(i, gradient.residues(i, factors)), window.origin)
    if (found := gradient.explained(pool.within(window), range(len(names)))) is None:
        raise Undecided("its highest derivative is no product of powers")
    return found


class _Gradient:
    """That of log g, which is known at any point modulo a prime."""

    def __init__(self, transport: Transport) -> None:
        self._transport, self._sampler = transport, transport.sampler
        self._sample = cache(lambda _: self._at(self._sampler.numbers()))

    def _at(self, numbers: Numbers) -> tuple[Solution, list[int]]:
        solution = self._transport.solution(numbers)
        return solution, self._transport.jet(solution).slopes

    def _of(self, f: Polynomial, i: int, solution: Solution) -> int:
        local, name = self._sampler.local, self._transport.names[i]
        top, bottom = solution.value(local(f, name)), solution.value(local(f))
        return int(solution.numbers.domain.divide(top, bottom))

    def explained(self, factors: Sequence[Polynomial], entries: Sequence[int]) -> Exponents | None:
        """The exponents with which these factors give those entries, if there are any."""
        names, field = self._transport.names, self._sampler.field(0)
        count = 1 + max(sum(names[i] in f.symbols for f in factors) for i in entries)
        rows = [
            [*(self._of(f, i, solution) for f in factors), -slopes[i]]
            for solution, slopes in map(self._sample, range(count))
            for i in entries
        ]
        for *values, last in field.kernel(rows, len(factors) + 1):
            exact = [fraction(value, field.prime) for value in values]
            if last and None not in exact:
                return {f: e for f, e in zip(factors, exact, strict=True) if e}
        return None

    def residues(self, i: int, factors: Sequence[Polynomial]) -> Exponents:
        """The exponents of some factors, read off along a line on which only variable i moves."""
        sampler, name = self._sampler, self._transport.names[i]
        self._at(base := sampler.numbers())
        fixed = {other: value for other, value in base.items() if other != name}
        line = Samples(sampler, lambda numbers: self._at(numbers)[1], [name], fixed)
        field, fit = base.field, line.widened(i, ONE_OVER_ONE, [name])
        terms = {(sum(e for _, e in monomial), below): c for (monomial, below), c in fit.items()}
        top, bottom = (
            [terms.get((e, below), 0) for e in range(max(terms)[0] + 1)] for below in (False, True)
        )
        slope, found = [e * c for e, c in enumerate(bottom)][1:], Exponents()
        for f in factors:
            divisor = field.polynomial(base.coefficients(f, name))
            A, B, C = (
                field.coefficients(field.divide(field.polynomial(own), divisor)[1])
                for own in (top, bottom, slope)
            )
            if (
                A
                and C
                and not B
                and (e := fraction(A[-1] * pow(C[-1], -1, field.prime), field.prime))
            ):
                found[f] = e
        return found

    def rest(self, i: int, known: Mapping[Polynomial, Fraction]) -> Rational:
        """The denominator of entry i, once the known factors are taken out."""

        def box(numbers: Numbers) -> list[int]:
            (solution, slopes), number = self._at(numbers), numbers.domain.number
            total = sum(number(e) * self._of(f, i, solution) for f, e in known.items())
            return [(slopes[i] - total) % numbers.prime]

        quad, transport = self._sampler.quad, self._transport
        names = [transport.names[i], *transport.names, *coefficients_near(quad, transport.window)]
        (entry,) = interpolated(self._sampler, box, names)
        return quad.ring(entry.plain().denominator)


def coefficients_near(quad: Quad, window: Window) -> list[str]:
    """The constants, and the terms that the squares beside the window hold."""
    held = {
        name for own in quad.equations.values() for equation in own for name in equation.symbols
    }
    terms = [name for name in held if name not in quad.constants and not quad.place_of(name)]
    squares = [minus(place, corner) for place in window.row() for corner in CORNERS]
    return [*quad.constants, *sorted({quad.moved_name(t, own) for t in terms for own in squares})]
