"""Points modulo a large prime. What is non-zero at one is non-zero, so that much is proof.

The seed chooses the prime as well as the point, so no coefficient is zero at every seed.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, count
from math import gcd, prod

from laxcore.algebra import univariate
from laxcore.algebra.domains import Residues
from laxcore.algebra.expression import Expr, Number, Power, Product, Sum, Symbol
from laxcore.algebra.matrices import Echelon
from laxcore.algebra.points import Point, draw
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient
from laxcore.algebra.prime_field import PrimeField
from laxcore.algebra.relations import Root
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note

LOGARITHM_MODULUS = 1009
# A prime that is 1 modulo this has the common roots of unity and square roots, and logarithms.
_STRIDE = 8 * 9 * 5 * 7 * 11 * 13 * LOGARITHM_MODULUS
_PRIMES_TO_TRY = 200
_BABY_STEPS = 128
_BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
_SMALL_PRIMES = prod(_BASES)

Gradient = dict[str, int]


@lru_cache(maxsize=1024)
def _prime(start: int) -> int:
    """The first prime after `start` that is 1 modulo the stride."""
    return next(n for n in count((start // _STRIDE + 1) * _STRIDE + 1, _STRIDE) if is_prime(n))


def is_prime(n: int) -> bool:
    """Miller-Rabin, with bases that decide every n below 2**64."""
    if n <= _BASES[-1] or gcd(n, _SMALL_PRIMES) > 1:
        return n in _BASES
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    for base in _BASES:
        x = pow(base, (n - 1) >> twos, n)
        if x != 1 and n - 1 not in accumulate(range(twos - 1), lambda y, _: y * y % n, initial=x):
            return False
    return True


@lru_cache(maxsize=128)
def _logarithms(prime: int) -> tuple[dict[int, int], int]:
    """Those of the first few powers of a generator, and the step back over as many."""
    powers = (pow(base, (prime - 1) // LOGARITHM_MODULUS, prime) for base in count(2))
    generator = next(g for g in powers if g != 1)
    table, value = {}, 1
    for exponent in range(_BABY_STEPS):
        table[value], value = exponent, value * generator % prime
    return table, pow(value, -1, prime)


class ModularPoint(Point):
    """A random point on the relations of `roots`."""

    domain: Residues

    def __init__(self, roots: Sequence[Root], seed: object) -> None:
        self.roots, self._seed = roots, str(seed)
        self.prime = 2**61 + draw(self._seed, "the prime") % 2**60
        for _ in range(_PRIMES_TO_TRY):
            self.clear()
            self.prime = _prime(self.prime)
            self.domain = Residues(self.prime)
            if self._meet_relations():
                return
        raise Undecided(Note("no_point_on_the_relations"))

    def __missing__(self, name: str) -> int:
        self[name] = value = draw(self._seed, name) % self.prime
        return value

    def varied(self, names: Collection[str], seed: object) -> ModularPoint:
        """This point with new values for `names`, still on the relations."""
        other = ModularPoint((), self._seed)
        other.roots, other.prime, other.domain = self.roots, self.prime, self.domain
        other.update({name: value for name, value in self.items() if name not in names})
        other._seed = str((self._seed, seed))
        if not other._meet_relations():
            raise ZeroDivisionError
        other.update({n: draw(other._seed, n) % self.prime for n in names if n not in other})
        other._seed = self._seed
        return other

    def _meet_relations(self) -> bool:
        for number, (name, relation) in enumerate(self.roots):
            if name in self:
                continue
            loose = [n for n in relation.symbols if n != name and n not in self]
            # sn settles both cn and dn, so it is drawn until both have a value.
            settled = [
                root
                for root in self.roots[number:]
                if root.name == name
                or (
                    root.name not in self
                    and root.relation.symbols.intersection(loose)
                    and root.relation.symbols <= {root.name, *self, *loose}
                )
            ]
            for attempt in range(40 * len(settled) if loose else 1):
                self.update({n: draw((self._seed, attempt), n) % self.prime for n in loose})
                values = {own: self.root(polynomial, own) for own, polynomial in settled}
                if None not in values.values():
                    self.update(values)
                    break
            else:
                return False
        return True

    def root(self, polynomial: Polynomial, name: str) -> int | None:
        """A value of `name` at which the polynomial vanishes, if one is found."""
        coefficients = self.coefficients(polynomial, name)
        return univariate.root(coefficients, PrimeField(self.prime)) if coefficients[-1] else None

    def logarithm(self, a: int) -> int:
        """A discrete logarithm modulo LOGARITHM_MODULUS: products become sums, signs vanish."""
        self.require_nonzero(a)
        prime, passed = self.prime, 0
        (table, back), a = _logarithms(prime), pow(a, (prime - 1) // LOGARITHM_MODULUS, prime)
        while a not in table:
            a, passed = a * back % prime, passed + _BABY_STEPS
        return passed + table[a]

    def gradient(self, formula: Polynomial | Quotient | Expr, wrt: Collection[str]) -> Gradient:
        """The partial derivatives with respect to the names in `wrt`."""
        if isinstance(formula, Expr):
            return self._tree_gradient(formula, wrt)
        if isinstance(formula, Quotient):
            scale = self.domain.divide(1, self.value(formula.denominator))
            return self.combine(
                (scale, self.gradient(formula.numerator, wrt)),
                (-scale * self.value(formula), self.gradient(formula.denominator, wrt)),
            )
        sums: Gradient = {}
        for monomial, coefficient in formula.terms:
            for name in (name for name, _ in monomial if name in wrt):
                term = coefficient
                for other, e in monomial:
                    term *= e * self[other] ** (e - 1) if other == name else self[other] ** e
                sums[name] = sums.get(name, 0) + term
        return {name: total % self.prime for name, total in sums.items()}

    def _tree_gradient(self, expr: Expr, wrt: Collection[str]) -> Gradient:
        if isinstance(expr, Symbol | Number):
            return {name: 1 for name in expr.symbols if name in wrt}
        if isinstance(expr, Power):
            slope = int(expr.exponent) * self.value(Power(expr.base, expr.exponent - 1))
            return self.combine((slope, self.gradient(expr.base, wrt)))
        assert isinstance(expr, Sum | Product)
        terms = []
        for i, part in enumerate(expr.parts):
            others = () if isinstance(expr, Sum) else expr.parts[:i] + expr.parts[i + 1 :]
            terms.append((self.value(Product(others)), self.gradient(part, wrt)))
        return self.combine(*terms)

    def combine(self, *terms: tuple[int, Mapping[str, int]]) -> Gradient:
        """A linear combination of gradients."""
        total: Gradient = {}
        for weight, gradient in terms:
            for name, entry in gradient.items():
                total[name] = (total.get(name, 0) + weight * entry) % self.prime
        return {name: entry for name, entry in total.items() if entry}

    def logarithmic_gradient(self, factor: Factor, wrt: Collection[str]) -> Gradient:
        """That of log(factor), which is rational even where the factor has radicals."""
        divide = self.domain.divide
        return self.combine(
            *(
                (divide(e.numerator, e.denominator * self.value(base)), self.gradient(base, wrt))
                for base, e in factor.powers
            )
        )


class Span:
    """The span of some gradients at a point, for ranks of Jacobian matrices."""

    def __init__(self, point: ModularPoint, gradients: Iterable[Gradient] = ()) -> None:
        self._echelon = Echelon(point.domain, gradients)

    def __len__(self) -> int:
        return len(self._echelon)

    def __contains__(self, gradient: Gradient) -> bool:
        return not self._echelon.rest(gradient)

    def __le__(self, other: Span) -> bool:
        return all(row in other for row in self._echelon.rows.values())

    @property
    def pivots(self) -> list[str]:
        """Names whose columns alone have the whole rank."""
        return list(self._echelon.rows)

    def add(self, gradient: Gradient) -> bool:
        """Whether the rank grew."""
        return self._echelon.add(gradient)
