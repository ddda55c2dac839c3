"""Points modulo a large prime. What is non-zero at one is non-zero, so that much is proof."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from itertools import count

from laxcore._errors import Undecided
from laxcore.algebra.points import Point, draw
from laxcore.algebra.polynomial import Polynomial, Quotient
from laxcore.algebra.relations import Root

LOGARITHM_MODULUS = 1009
# A prime that is 1 modulo this has the common roots of unity and square roots, and logarithms.
_STRIDE = 8 * 9 * 5 * 7 * 11 * 13 * LOGARITHM_MODULUS
_PRIMES_TO_TRY = 200

Gradient = dict[str, int]


@cache
def _prime(index: int) -> int:
    start = _prime(index - 1) + _STRIDE if index else 2**61 // _STRIDE * _STRIDE + 1
    return next(n for n in count(start, _STRIDE) if _is_prime(n))


def _is_prime(n: int) -> bool:
    """Miller-Rabin, with bases that decide every n below 2**64."""
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    for base in (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37):
        x = pow(base, (n - 1) >> twos, n)
        if x != 1 and all(pow(x, 1 << i, n) != n - 1 for i in range(twos)):
            return False
    return True


@cache
def _logarithms(prime: int) -> dict[int, int]:
    powers = (pow(base, (prime - 1) // LOGARITHM_MODULUS, prime) for base in count(2))
    generator = next(g for g in powers if g != 1)
    table, value = {}, 1
    for exponent in range(LOGARITHM_MODULUS):
        table[value], value = exponent, value * generator % prime
    return table


class ModularPoint(Point):
    """A random point on the relations of `roots`."""

    def __init__(self, roots: Sequence[Root], seed: object) -> None:
        self._roots, self._seed = roots, seed
        for index in range(_PRIMES_TO_TRY):
            self.clear()
            self.prime = _prime(index)
            if self._meet_relations():
                return
        raise Undecided("no point was found on the relations among the parameters")

    def __missing__(self, name: str) -> int:
        self[name] = value = draw(self._seed, name) % self.prime
        return value

    def divide(self, a: int, b: int) -> int:
        if b == 1:
            return a % self.prime
        if not b % self.prime:
            raise ZeroDivisionError
        return a * pow(b, -1, self.prime) % self.prime

    def normal(self, a: int) -> int:
        return a % self.prime

    def varied(self, names: Collection[str], seed: object) -> ModularPoint:
        """This point with new values for `names`, still on the relations."""
        other = ModularPoint((), self._seed)
        other._roots, other.prime = self._roots, self.prime
        other.update({name: value for name, value in self.items() if name not in names})
        other._seed = (self._seed, seed)
        if not other._meet_relations():
            raise ZeroDivisionError
        other.update({n: draw(other._seed, n) % self.prime for n in names if n not in other})
        other._seed = self._seed
        return other

    def _meet_relations(self) -> bool:
        for name, relation in self._roots:
            if name in self:
                continue
            loose = [n for n in relation.symbols if n != name and n not in self]
            parts = relation.collected(frozenset([name]))
            for attempt in range(40 if loose else 1):
                self.update({n: draw((self._seed, attempt), n) % self.prime for n in loose})
                coefficients = [0] * (relation.degree(name) + 1)
                for monomial, part in parts.items():
                    coefficients[monomial[0][1] if monomial else 0] = self.value(part)
                if coefficients[-1] and (root := _root(coefficients, self.prime)) is not None:
                    self[name] = root
                    break
            else:
                return False
        return True

    def logarithm(self, a: int) -> int:
        """A discrete logarithm modulo LOGARITHM_MODULUS: products become sums, signs vanish."""
        self.require_nonzero(a)
        return _logarithms(self.prime)[pow(a, (self.prime - 1) // LOGARITHM_MODULUS, self.prime)]

    def gradient(self, formula: Polynomial | Quotient, wrt: Collection[str]) -> Gradient:
        """The partial derivatives with respect to the names in `wrt`."""
        if isinstance(formula, Quotient):
            scale = self.divide(1, self.value(formula.denominator))
            return self.combine(
                (scale, self.gradient(formula.numerator, wrt)),
                (-scale * self.value(formula), self.gradient(formula.denominator, wrt)),
            )
        sums: Gradient = {}
        for monomial, term in formula.terms:
            if active := [(name, e) for name, e in monomial if name in wrt]:
                for name, exponent in monomial:
                    term = term * self[name] ** exponent % self.prime
                for name, exponent in active:
                    sums[name] = sums.get(name, 0) + exponent * term
        return {name: self.divide(total, self[name]) for name, total in sums.items()}

    def combine(self, *terms: tuple[int, Mapping[str, int]]) -> Gradient:
        """A linear combination of gradients."""
        total: Gradient = {}
        for weight, gradient in terms:
            for name, entry in gradient.items():
                total[name] = (total.get(name, 0) + weight * entry) % self.prime
        return {name: entry for name, entry in total.items() if entry}

    def determinant(self, matrix: Sequence[Mapping[int, int]]) -> int:
        """Of a sparse square matrix whose columns are numbered from 0."""
        rows, result = [dict(row) for row in matrix], 1
        for column in range(len(rows)):
            i = next((i for i, row in enumerate(rows) if row.get(column, 0) % self.prime), None)
            if i is None:
                return 0
            pivot = rows.pop(i)
            result = result * pivot[column] * (-1) ** i % self.prime
            scale = self.divide(1, pivot[column])
            for row in rows:
                if multiple := row.get(column, 0) * scale % self.prime:
                    for j, entry in pivot.items():
                        row[j] = (row.get(j, 0) - multiple * entry) % self.prime
        return result


class Span:
    """The span of some gradients, for ranks of Jacobian matrices."""

    def __init__(self, point: ModularPoint, gradients: Iterable[Gradient] = ()) -> None:
        self._point = point
        self._basis: dict[str, Gradient] = {}
        for gradient in gradients:
            self.add(gradient)

    def __len__(self) -> int:
        return len(self._basis)

    def add(self, gradient: Gradient) -> bool:
        """Whether the rank grew."""
        point = self._point
        row = point.combine((1, gradient))
        while row and (name := min(row)) in self._basis:
            row = point.combine((1, row), (-row[name], self._basis[name]))
        if row:
            self._basis[name] = point.combine((point.divide(1, row[name]), row))
        return bool(row)


def _remainder(a: list[int], b: list[int], prime: int) -> list[int]:
    a, scale = [c % prime for c in a], pow(b[-1], -1, prime)
    while a and (len(a) >= len(b) or not a[-1]):
        if head := a.pop() * scale % prime:
            for i, c in enumerate(b[:-1], len(a) + 1 - len(b)):
                a[i] = (a[i] - head * c) % prime
    return a


def _root(f: list[int], prime: int) -> int | None:
    """A root of f, coefficients lowest first, by the splitting of Cantor and Zassenhaus."""
    for shift in range(12):
        if len(f) == 2:
            break
        power = [1]
        for bit in bin((prime - 1) // 2)[2:]:
            for other in [power, [shift, 1]][: 1 + int(bit)]:
                product = [0] * (len(power) + len(other))
                for i, a in enumerate(power):
                    for j, b in enumerate(other):
                        product[i + j] += a * b
                power = _remainder(product, f, prime)
        # The gcd of f and (x + shift)^((prime - 1)/2) - 1 keeps about half of the roots.
        common, rest = f, _remainder([sum(power[:1]) - 1, *power[1:]], f, prime)
        while rest:
            common, rest = rest, _remainder(common, rest, prime)
        if len(common) > 1:
            f = common
        elif shift >= 3:
            return None
    return -f[0] * pow(f[1], -1, prime) % prime if len(f) == 2 else None
