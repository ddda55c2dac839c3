"""Polynomials in one variable over any field, as lists of coefficients, lowest first."""

from __future__ import annotations

from itertools import count, repeat
from operator import mul, sub
from typing import TYPE_CHECKING, Any

from laxcore.algebra.domains import Domain, Residues
from laxcore.algebra.points import draw

if TYPE_CHECKING:
    from laxcore.algebra.prime_field import PrimeField

Univariate = list[Any]
_SPLITTINGS = 64


def product(a: Univariate, b: Univariate, domain: Domain) -> Univariate:
    # Coefficient n is the sum of a[i] b[n − i], so `a` slides along `b` reversed.
    reverse, last = b[::-1], len(b) - 1
    total = [sum(map(mul, a, reverse[last - n :])) for n in range(last)]
    total += [sum(map(mul, a[n:], reverse)) for n in range(len(a))]
    return trimmed(total, domain)


def difference(a: Univariate, b: Univariate, domain: Domain) -> Univariate:
    total = a + [0] * (len(b) - len(a))
    for i, y in enumerate(b):
        total[i] -= y
    return trimmed(total, domain)


def divided(a: Univariate, b: Univariate, domain: Domain) -> tuple[Univariate, Univariate]:
    """The quotient and the remainder."""
    rest, quotient = list(a), []
    scale = domain.divide(1, b[-1]) if len(a) >= len(b) else 0
    while len(rest) >= len(b):
        quotient.append(head := domain.normal(rest.pop() * scale))
        start = len(rest) + 1 - len(b)
        rest[start:] = map(sub, rest[start:], map(mul, b, repeat(head)))
    return quotient[::-1], trimmed(rest, domain)


def gcd(a: Univariate, b: Univariate, domain: Domain) -> Univariate:
    while b:
        a, b = b, divided(a, b, domain)[1]
    return a


def root(f: Univariate, field: PrimeField) -> int | None:
    """A root of f, by the splitting of Cantor and Zassenhaus; None if it has none."""
    domain = Residues(field.prime)
    for attempt in range(_SPLITTINGS):
        f = product(f, [domain.divide(1, f[-1])], domain)
        if len(f) == 2 or not f[0]:
            return int(-f[0] % domain.prime)
        if len(f) == 3:
            half = domain.divide(f[1], 2)
            square_root = _square_root(domain.normal(half * half - f[0]), domain.prime)
            return None if square_root is None else int(domain.normal(square_root - half))
        # Small shifts would not do: the primes in use make all small numbers squares.
        modulus, moved, raised = map(field.polynomial, (f, [draw(attempt, "shift"), 1], [1]))
        for bit in bin((domain.prime - 1) // 2)[2:]:
            for other in [raised, moved][: 1 + int(bit)]:
                raised = field.divide(raised * other, modulus)[1]
        power = field.coefficients(raised)
        # At each root, (x + shift)^((prime − 1)/2) is 1 or −1.
        halves = (gcd(f, difference(power, [sign], domain), domain) for sign in (1, -1))
        if not (parts := [half for half in halves if len(half) > 1]):
            return None
        f = min(parts, key=len)
    return None


def _square_root(a: int, prime: int) -> int | None:
    """By the method of Tonelli and Shanks."""
    if not a or pow(a, prime // 2, prime) != 1:
        return None if a else 0
    twos = ((prime - 1) & (1 - prime)).bit_length() - 1
    odd = (prime - 1) >> twos
    draws = (draw(n, "no square") % prime for n in count())
    unit = pow(next(n for n in draws if pow(n, prime // 2, prime) > 1), odd, prime)
    result, error = pow(a, (odd + 1) // 2, prime), pow(a, odd, prime)
    for step in range(twos - 2, -1, -1):
        if pow(error, 1 << step, prime) != 1:
            result, error = result * unit % prime, error * unit * unit % prime
        unit = unit * unit % prime
    return result


def trimmed(a: Univariate, domain: Domain) -> Univariate:
    a = list(map(domain.normal, a))
    while a and not a[-1]:
        a.pop()
    return a
