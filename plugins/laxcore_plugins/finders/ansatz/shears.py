"""Shortening a pair of polynomial matrices by what a diagonal gauge cannot do.

The moves are the triangular gauges 1 + fEᵢⱼ, where f is a number or a number times a field, a shift
or the inverse of k, and scalings of k, of its root K and of ψ. The best move is made until none
gains. No move changes the scale factors, but by a factor without fields.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import count, permutations, product
from math import gcd, isqrt, lcm, prod
from operator import mul
from typing import Any, TypeVar

from laxcore.plugin import Algebra, Element, Polynomial, Root, System, Term, integer_vectors

Key = TypeVar("Key", bound=tuple[str, Hashable])
"""It starts with the direction of a matrix."""
_Groups = list[list[Element]]
"""The entries of each matrix row after row, and last the relation of K."""
_PRIMES, _MOST_TERMS, _MOST_MOVES = (2, 3, 5, 7), 1500, 40
_TERM, _POWER = 8, 3
"""What a term and a name in it count for, in bits of a coefficient."""


def sheared(
    system: System,
    algebra: Algebra,
    pair: Mapping[Key, Sequence[Polynomial]],
    curve: tuple[str, Polynomial] = ("", Polynomial(())),
) -> tuple[dict[Key, list[Polynomial]], Polynomial]:
    """The matrices, each up to a factor, and the new relation of `curve`, which is that for K."""
    distinct = list(dict.fromkeys((key[0], tuple(own)) for key, own in pair.items()))
    moves = _Moves(system, algebra, [direction for direction, _ in distinct], Root(*curve))
    groups = [list(map(algebra.lift, own)) for own in (*(own for _, own in distinct), curve[1:])]
    *entries, (relation,) = ([algebra.plain(a) for a in own] for own in moves.shortest(groups))
    return {
        key: entries[distinct.index((key[0], tuple(own)))] for key, own in pair.items()
    }, relation


class _Moves:
    def __init__(self, system: System, algebra: Algebra, directions: list[str], K: Root) -> None:
        self._system, self._algebra, self._directions = system, algebra, directions
        self._k, self._K = system.along("3")[0], K.name

    def shortest(self, groups: _Groups) -> _Groups:
        groups = self._scaled(groups)
        is_short = sum(self._algebra.size(a) for own in groups for a in own) <= _MOST_TERMS
        for _ in range(_MOST_MOVES * is_short):
            best = min(self._neighbours(groups), key=self._length)
            if self._length(best) >= self._length(groups):
                break
            groups = self._scaled(best)
        return self._with_a_small_root(groups)

    def _length(self, groups: _Groups) -> int:
        total = 0
        for own in groups[:-1]:
            terms = [term for a in own for term in self._algebra.ring.terms(a)]
            content = gcd(*(c for _, c in terms))
            total += sum(_TERM + _POWER * len(m) + (c // content).bit_length() for m, c in terms)
        return total

    def _neighbours(self, groups: _Groups) -> Iterator[_Groups]:
        algebra, k = self._algebra, self._algebra.symbol(self._k)
        yield groups
        if not self._K:
            yield [algebra.substitute(own, {self._k: (algebra.one, k)}) for own in groups]
        moves: list[Callable[[int], _Groups]] = [partial(self._shifted, groups)]
        for place in permutations(range(isqrt(len(groups[0]))), 2):
            moves += [partial(self._gauged, groups, place, f) for f in ("", *self._system.fields)]
        for move, step in product(moves, (1, -1)):
            best = move(step)
            while self._length(further := move(step := 2 * step)) < self._length(best):
                best = further
            yield best
        # A number beside k cancels only at one exact shift, to which no descent leads.
        for a in groups[0]:
            rest, slope, *higher = [*algebra.ring.coefficients(a, self._k), algebra.zero]
            numbers = [dict(algebra.ring.terms(own)).get((), 0) for own in (rest, slope)]
            if len(higher) < 2 and all(numbers) and not numbers[0] % numbers[1]:
                yield self._shifted(groups, -numbers[0] // numbers[1])

    def _shifted(self, groups: _Groups, step: int) -> _Groups:
        algebra = self._algebra
        value = algebra.symbol(self._k) + algebra.constant(step), algebra.one
        return [algebra.substitute(own, {self._k: value}) for own in groups]

    def _gauged(self, groups: _Groups, place: tuple[int, ...], field: str, step: int) -> _Groups:
        algebra, (i, j), size, result = self._algebra, place, isqrt(len(groups[0])), []
        for direction, own in zip(self._directions, map(list, groups), strict=False):
            near, far = (
                algebra.constant(step) * (algebra.symbol(name) if field else algebra.one)
                for name in (field, self._system.shift(direction).get(field, ""))
            )
            for n in range(size):
                own[i * size + n] = own[i * size + n] + far * own[j * size + n]
            for n in range(size):
                own[n * size + j] = own[n * size + j] - near * own[n * size + i]
            result.append(own)
        return [*result, groups[-1]]

    def _by_weights(self, groups: _Groups) -> list[list[tuple[int, Any, tuple[int, ...], int]]]:
        """Each term: its entry and monomial, the powers of the three scalings in it, its number."""
        size = isqrt(len(groups[0]))
        return [
            [
                (n, m, (dict(m).get(self._k, 0), dict(m).get(self._K, 0), n // size - n % size), c)
                for n, a in enumerate(own)
                for m, c in self._algebra.ring.terms(a)
            ]
            for own in groups
        ]

    def _times(self, groups: _Groups, scales: Sequence[Fraction]) -> _Groups:
        result = []
        for own, terms in zip(groups, self._by_weights(groups), strict=True):
            values = [
                c * prod(map(pow, scales, weights), start=Fraction(1)) for *_, weights, c in terms
            ]
            common = Fraction(
                gcd(*(c.numerator for c in values)), lcm(*(c.denominator for c in values))
            )
            new: list[list[Term]] = [[] for _ in own]
            for (n, m, *_), c in zip(terms, values, strict=True):
                new[n].append((m, int(c / common)))
            result.append([self._algebra.ring.from_terms(entry) for entry in new])
        return result

    def _scaled(self, groups: _Groups) -> _Groups:
        """So that the fewest small primes are left in the coefficients."""
        scales, each = [Fraction(1)] * 3, self._by_weights(groups)[:-1]
        for prime in _PRIMES:
            orders = [Counter((w, _order(c, prime)) for *_, w, c in terms) for terms in each]
            exponents = integer_vectors.descent((0, 0, 0), _around, partial(_excess, orders))[0]
            scales = [own * Fraction(prime) ** e for own, e in zip(scales, exponents, strict=True)]
        return self._times(groups, scales)

    def _with_a_small_root(self, groups: _Groups) -> _Groups:
        """K is to be near 1 where the other symbols are, for those who put floats into the pair."""
        terms = self._by_weights(groups)[-1]
        rest, lead = (sum(c * c for *_, w, c in terms if w[1] == e) for e in (0, 2))
        bits = max(0, (rest // lead).bit_length() // 4 - 3) if lead else 0
        return self._times(groups, list(map(Fraction, (1, 2**bits, 1))))


def _order(n: int, prime: int) -> int:
    return next(e for e in count() if n % prime ** (e + 1))


def _around(start: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    steps = product((0, 1, -1, 2, -2), (0, 1, -1, 2, -2, 3, -3), (0, 1, -1))
    return (integer_vectors.plus(start, 1, step) for step in steps)


def _excess(orders: Sequence[Counter[tuple[tuple[int, ...], int]]], scales: Sequence[int]) -> int:
    """How often a prime is left in the coefficients, if each matrix is freed of its content."""
    total = 0
    for own in orders:
        scaled = [(e + sum(map(mul, weights, scales)), n) for (weights, e), n in own.items()]
        least = min(scaled)[0]
        total += sum((e - least) * n for e, n in scaled)
    return total
