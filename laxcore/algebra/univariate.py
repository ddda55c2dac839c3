"""Polynomials in one variable modulo a prime, as lists of coefficients, lowest first."""

from __future__ import annotations

from laxcore.algebra.points import draw

Univariate = list[int]
_SPLITTINGS = 64


def product(a: Univariate, b: Univariate, prime: int) -> Univariate:
    total = [0] * (len(a) + len(b))
    for i, x in enumerate(a):
        for j, y in enumerate(b, i):
            total[j] += x * y
    return _trimmed(total, prime)


def difference(a: Univariate, b: Univariate, prime: int) -> Univariate:
    total = a + [0] * (len(b) - len(a))
    for i, y in enumerate(b):
        total[i] -= y
    return _trimmed(total, prime)


def divided(a: Univariate, b: Univariate, prime: int) -> tuple[Univariate, Univariate]:
    """The quotient and the remainder."""
    rest, quotient, scale = list(a), [], pow(b[-1], -1, prime)
    while len(rest) >= len(b):
        quotient.append(head := rest.pop() * scale % prime)
        for i, c in enumerate(b[:-1], len(rest) + 1 - len(b)):
            rest[i] -= head * c
    return quotient[::-1], _trimmed(rest, prime)


def gcd(a: Univariate, b: Univariate, prime: int) -> Univariate:
    while b:
        a, b = b, divided(a, b, prime)[1]
    return a


def root(f: Univariate, prime: int) -> int | None:
    """A root of f, by the splitting of Cantor and Zassenhaus; None if it has none."""
    for attempt in range(_SPLITTINGS):
        f = product(f, [pow(f[-1], -1, prime)], prime)
        if len(f) == 2 or not f[0]:
            return -f[0] % prime
        # Small shifts would not do: the primes in use make all small numbers squares.
        shift, power = draw(attempt, "shift"), [1]
        for bit in bin((prime - 1) // 2)[2:]:
            for other in [power, [shift, 1]][: 1 + int(bit)]:
                power = divided(product(power, other, prime), f, prime)[1]
        # At each root, (x + shift)^((prime − 1)/2) is 1 or −1.
        halves = (gcd(f, difference(power, [sign], prime), prime) for sign in (1, -1))
        if not (parts := [half for half in halves if len(half) > 1]):
            return None
        f = min(parts, key=len)
    return None


def _trimmed(a: Univariate, prime: int) -> Univariate:
    a = [c % prime for c in a]
    while a and not a[-1]:
        a.pop()
    return a
