"""Exact rational functions from their values modulo primes.

The names are taken on one after another, as in Zippel's sparse interpolation, so the work grows
with the number of terms and not with that of all monomials. Names that relations tie together come
last, all at once. The coefficients are then found by rational reconstruction, with as many primes
as they need. What comes out is a proposal.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations_with_replacement
from math import comb, isqrt, lcm, prod
from typing import NamedTuple

from laxcore.plugin import Polynomial, Quotient, Rational, Root, Undecided, integer_vectors
from laxcore_plugins.analyses.local.solutions import Numbers, Sampler

Monomial = tuple[tuple[str, int], ...]
BlackBox = Callable[[Numbers], Sequence[int]]
_DEGREES = (0, 1, 2, 3, 4, 6, 8, 11, 15, 20, 30, 45, 70, 130)
_MOST_TERMS, _MOST_PRIMES = 500, 40
_FOR_CONJUGATES = 24
"""A number such as √−1 has few values, so it takes more points to meet them all."""
_MARGIN = 2**8
_FEW_MONOMIALS = 75
"""With no more than these, the names are best taken all at once."""
_ALONG = "the_place_on_a_line"
TOO_LARGE = "a formula was too large to be restored from its values"


class Unknown(NamedTuple):
    """The coefficient of a monomial in the numerator or the denominator."""

    monomial: Monomial
    is_below: bool


Fit = dict[Unknown, int]
ONE_OVER_ONE = (Unknown((), False), Unknown((), True))


class Samples:
    """The values of a black box as the names `varied` take random values."""

    def __init__(
        self,
        sampler: Sampler,
        box: BlackBox,
        varied: Sequence[str],
        fixed: Mapping[str, int],
        prime: int = 0,
    ) -> None:
        self._draw, self._box, self._varied = partial(sampler.numbers, fixed, prime), box, varied
        self._field, self._quad = sampler.field(prime), sampler.quad
        self._points: list[tuple[Numbers, Sequence[int]]] = []
        self._known: dict[tuple[int, ...], Sequence[int]] = {}
        self._powers: dict[Monomial, list[int]] = {}
        self._roots = {own.name: own for name in varied for own in self._quad.relations(name)}
        self._spare = _FOR_CONJUGATES * any(name in self._roots for name in varied)

    def _first(self, count: int) -> list[tuple[Numbers, Sequence[int]]]:
        while len(self._points) < count:
            point = self._draw()
            if (key := tuple(point[name] for name in self._varied)) not in self._known:
                self._known[key] = self._box(point)
            self._points.append((point, self._known[key]))
        return self._points[:count]

    def fit(self, component: int, unknowns: Sequence[Unknown]) -> Fit | None:
        """The one that needs only the earliest unknowns."""
        count, prime, columns = len(unknowns) + self._spare, self._field.prime, []
        values = [-own[component] for _, own in self._first(count)]
        for monomial, is_below in unknowns:
            powers = self._powers.setdefault(monomial, [])
            for point, _ in self._points[len(powers) : count]:
                powers.append(prod(pow(point[name], e, prime) for name, e in monomial) % prime)
            columns.append(
                [a * b % prime for a, b in zip(values, powers, strict=False)]
                if is_below
                else powers[:count]
            )
        rows = list(zip(*columns, strict=True))
        kernel = self._field.kernel(rows, len(unknowns))
        return {u: c for u, c in zip(unknowns, kernel[0], strict=True) if c} if kernel else None

    def widened(self, component: int, known: Iterable[Unknown], names: Sequence[str]) -> Fit:
        """Each known term may have any polynomial in `names` as its coefficient."""
        unknowns, done = list[Unknown](), -1
        for degree in _DEGREES:
            for new in (m for d in range(done + 1, degree + 1) for m in self._monomials(names, d)):
                unknowns += [own._replace(monomial=(*own.monomial, *new)) for own in known]
            if len(unknowns) > _MOST_TERMS:
                break
            if fit := self.fit(component, unknowns):
                return fit
            done = degree
        raise Undecided(TOO_LARGE)

    def _monomials(self, names: Sequence[str], degree: int) -> list[Monomial]:
        bounds = {n: self._roots[n].relation.degree(n) for n in names if n in self._roots}
        return [
            tuple((name, own.count(name)) for name in dict.fromkeys(own))
            for own in combinations_with_replacement(names, degree)
            if all(own.count(name) < bound for name, bound in bounds.items())
        ]


def interpolated(sampler: Sampler, box: BlackBox, names: Sequence[str]) -> list[Rational]:
    """The box may depend on `names`, and on no others. May raise Undecided."""
    base = sampler.numbers()
    values = box(base)
    groups = _groups(sampler, box, names, base, values)
    prime, varied = base.prime, [name for group in groups for name in group]
    fits = [dict(zip(ONE_OVER_ONE, (value, 1), strict=True)) for value in values]
    for count, group in enumerate(groups, 1):
        later = {name: base[name] for own in groups[count:] for name in own}
        samples = Samples(sampler, box, varied[: len(varied) - len(later)], later)
        fits = [samples.widened(i, list(own), group) for i, own in enumerate(fits)]
    modulus = prime
    for number in range(1, _MOST_PRIMES):
        if all(exact := [_reconstructed(fit, modulus) for fit in fits]):
            return [sampler.quad.ring(own) for (own,) in exact]
        samples, prime = Samples(sampler, box, varied, {}, number), sampler.field(number).prime
        step = modulus * pow(modulus, -1, prime)
        for i, fit in enumerate(fits):
            other = samples.fit(i, list(fit)) or {}
            fit.update(
                {u: (c + (other.get(u, 0) - c) * step) % (modulus * prime) for u, c in fit.items()}
            )
        modulus *= prime
    raise Undecided(TOO_LARGE)


def _groups(
    sampler: Sampler, box: BlackBox, names: Sequence[str], base: Numbers, values: Sequence[int]
) -> list[list[str]]:
    """The names on which the box does depend: each free one alone, and then all that are tied."""
    roots: dict[str, Root] = {r.name: r for name in names for r in sampler.quad.relations(name)}
    below: dict[str, set[str]] = {}
    for name, relation in roots.values():
        below[name] = set().union(*(below.get(n, {n}) for n in relation.symbols - {name}))
    every = list(dict.fromkeys([*names, *sorted(set().union(*below.values())), *roots]))

    def matters(name: str) -> bool:
        same = {n: base[n] for n in every if name not in below.get(n, {n})}
        return box(sampler.numbers(same)) != values

    free = [name for name in every if name not in roots and matters(name)]
    needed = [name for name, own in below.items() if own <= {*free}]
    tied = [name for name in free if any(name in below[root] for root in needed)]
    loose = [name for name in free if name not in tied]
    at_once = (
        len(loose) > 3
        and comb(len(loose) + _degree(sampler, box, loose, base), len(loose)) <= _FEW_MONOMIALS
    )
    return ([loose] if at_once else [[name] for name in loose]) + [[*tied, *needed]] * bool(needed)


def _degree(sampler: Sampler, box: BlackBox, names: Sequence[str], base: Numbers) -> int:
    """The total degree in these names, as it shows on a random line."""
    fixed, slopes = dict(base), {name: base.draw() for name in names}

    def on_the_line(numbers: Numbers) -> list[int]:
        moved = {
            name: (base[name] + own * numbers[_ALONG]) % base.prime for name, own in slopes.items()
        }
        values = box(sampler.numbers(fixed | moved))
        return [sum(value * weight for weight, value in enumerate(values, 2))]

    fit = Samples(sampler, on_the_line, [_ALONG], {}).widened(0, ONE_OVER_ONE, [_ALONG])
    return max(sum(e for _, e in own.monomial) for own in fit)


def _reconstructed(fit: Fit, modulus: int) -> list[Quotient]:
    """Empty if some coefficient is no short fraction."""
    numbers = {unknown: fraction(value, modulus) for unknown, value in fit.items()}
    exact = {unknown: own for unknown, own in numbers.items() if own is not None}
    common = lcm(*(own.denominator for own in exact.values()))
    top, bottom = (
        Polynomial.of(
            (tuple(sorted(monomial)), int(c * common))
            for (monomial, is_below), c in exact.items()
            if is_below == side
        )
        for side in (False, True)
    )
    return [Quotient(top, bottom)] * (len(exact) == len(fit))


def fraction(value: int, modulus: int) -> Fraction | None:
    """The one that is `value`, if it is much shorter than chance would make it."""
    bound = isqrt(modulus) // _MARGIN
    found = integer_vectors.fraction(value % modulus, modulus, bound)
    return found if found.denominator <= bound else None
