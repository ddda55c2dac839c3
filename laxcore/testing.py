"""Conformance suites for backends, scaling strategies and finders. Subclass one for pytest:

class TestMine(laxcore.testing.BackendSuite):
    backend = "mine"

Each test runs in a process of its own, under a time limit and without the user's settings.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence

from laxcore.algebra.polynomial import Polynomial
from laxcore.algebra.prime_field import PrimeField
from laxcore.algebra.protocol import Element, Ring
from laxcore.commands.conformance import Suite, isolated, run_for
from laxcore.commands.result import Result

__all__ = ["BackendSuite", "FinderSuite", "StrategySuite"]

# Some of these are reserved in one library or another, and must be ordinary names.
_NAMES = sorted(["E", "I", "gamma", "lambda", "p", "x", "x1"])
_SYSTEMS = ("H1", "H2", "mKdV", "Q1", "BSQ", "mBSQ", "pKdV-2", "NLS")
_FOR_A_FINDER = (
    "H1",
    "u12 - u = (p - q)*(1/u2 - 1/u1)",
    "pKdV-2",
    "F-V",
    "non-autonomous-Hirota-KdV",
)


def _expect(condition: object, message: str) -> None:
    if not condition:
        raise AssertionError(message)


def _expect_one_result(system: object, run: Callable[..., Result]) -> None:
    """From one backend twice, and from another."""
    first, *others = (run(system, backend=own) for own in ("flint", "flint", "sympy"))
    _expect(all(other == first for other in others), f"the result for {system} varies")


def _samples(count: int = 25) -> Iterator[tuple[Polynomial, Polynomial, Polynomial]]:
    """Triples of non-zero polynomials, among them constants and coefficients past 64 bits."""
    rng = random.Random(1)

    def polynomial() -> Polynomial:
        terms = {
            tuple(
                (name, rng.randint(1, 2)) for name in sorted(rng.sample(_NAMES, rng.randint(0, 2)))
            ): rng.choice([-3, -1, 1, 2, 6, 2**31, -(2**70)])
            for _ in range(rng.randint(1, 3))
        }
        return Polynomial.of(terms.items())

    for _ in range(count):
        yield polynomial(), polynomial(), polynomial()


def _plain(ring: Ring, a: Element) -> Polynomial:
    return Polynomial(tuple(sorted(ring.terms(a))))


def _modulo_a_prime(field: PrimeField) -> Iterator[tuple[str, object]]:
    """The results of every operation, on zero, on constants and on numbers past the prime."""
    rng = random.Random(1)

    def numbers(count: int) -> list[int]:
        return [rng.choice([0, 1, -1, rng.getrandbits(70)]) for _ in range(count)]

    for size in (0, 1, 2, 5, 40):
        f, g, h = numbers(size), [*numbers(size // 2), 1], [*numbers(3), -1]
        a, b, c = map(field.polynomial, (f, g, h))
        quotient, remainder = field.divide(a, b)
        results = {"f + g": a + b, "f - f": a - a, "-f": -a, "f * g": a * b, "f": a}
        results |= {"f // g": quotient, "f % g": remainder, "the gcd": field.gcd(a * c, b * c)}
        for label, result in results.items():
            yield (
                f"{label} for f = {f}, g = {g}",
                (field.coefficients(result), field.degree(result)),
            )
        rows = [numbers(size + 1) for _ in range(size // 2)] * 2
        yield f"the echelon form of {rows}", field.echelon(rows)
        yield f"the coordinates of {rows}", field.coordinates(rows)
        yield f"the kernel of {rows}", field.kernel(rows, size + 1)


class BackendSuite(Suite):
    """Set `backend` to its name, and `plugins` if it is not installed."""

    backend: str

    def _ring(self) -> Ring:
        return run_for(self, backend=self.backend).context.backend.ring(_NAMES)

    @isolated
    def test_terms_go_in_and_come_out(self) -> None:
        ring = self._ring()
        for f in (Polynomial(()), *(f for f, _, _ in _samples())):
            a = ring.from_terms(f.terms)
            _expect(_plain(ring, a) == f, f"the terms of {f} came back changed")
            numbers = [n for monomial, c in ring.terms(a) for n in (c, *(e for _, e in monomial))]
            _expect(all(type(n) is int for n in numbers), "terms must hold Python integers")
            _expect(ring.size(a) == len(f), f"wrong size of {f}")
            _expect(ring.degrees(a) == {n: f.degree(n) for n in f.symbols}, f"wrong degrees of {f}")
            for terms in (f.terms * 2, f.terms + (-f).terms, f.terms + f.terms[:1]):
                summed = _plain(ring, ring.from_terms(terms)) == Polynomial.of(terms)
                _expect(summed, f"from_terms must add up the repeated monomials of {terms}")

    @isolated
    def test_arithmetic(self) -> None:
        ring = self._ring()
        for f, g, _ in _samples():
            a, b = ring.from_terms(f.terms), ring.from_terms(g.terms)
            for label, got, expected in (
                ("f + g", a + b, Polynomial.of(f.terms + g.terms)),
                ("f - g", a - b, Polynomial.of(f.terms + (-g).terms)),
                ("f - f", a - a, Polynomial(())),
                ("f + -f", a + -a, Polynomial(())),
                ("f * g", a * b, f * g),
                ("f ** 3", a**3, f * f * f),
                ("f ** 0", a**0, Polynomial.constant(1)),
                ("f, after being used,", a, f),
            ):
                _expect(_plain(ring, got) == expected, f"{label} is wrong for f = {f}, g = {g}")

    @isolated
    def test_coefficients(self) -> None:
        ring = self._ring()
        for f in (Polynomial(()), *(f * g for f, g, _ in _samples())):
            parts = f.collected(frozenset("x"))
            keys = [(("x", d),) if d else () for d in range(f.degree("x") + 1)]
            got = [_plain(ring, c) for c in ring.coefficients(ring.from_terms(f.terms), "x")]
            _expect(
                got == [parts.get(key, Polynomial(())) for key in keys],
                f"wrong coefficients of {f}",
            )

    @isolated
    def test_exact_division(self) -> None:
        ring = self._ring()
        for f, g, _ in _samples():
            product, b = ring.from_terms((f * g).terms), ring.from_terms(g.terms)
            quotient = ring.divide(product, b)
            _expect(
                quotient is not None and _plain(ring, quotient) == f,
                f"({f})*({g}) / ({g}) is wrong",
            )
            for extra in (Polynomial.constant(7), Polynomial.of([((("p", 9),), 1), ((), 1)])):
                inexact = ring.divide(product, ring.from_terms((g * extra).terms))
                _expect(
                    inexact is None, f"{f} is not divisible by {extra}, so divide must give None"
                )

    @isolated
    def test_gcd(self) -> None:
        ring, one = self._ring(), Polynomial.constant(1)
        for f, g, _ in _samples():
            coprime = Polynomial.of(g.terms + one.terms)
            a, b = (ring.from_terms((f * h).terms) for h in (g, coprime))
            if coprime:
                _expect(
                    _plain(ring, ring.gcd(a, b)) in (f, -f),
                    f"the gcd is not {f}, for cofactors {g} and {coprime}",
                )

    @isolated
    def test_factorisation(self) -> None:
        ring, x = self._ring(), ((("x", 1),), 1)
        quartic = ring.from_terms([((("x", 4),), 1), ((), 4)])
        _expect(len([*ring.factor(quartic)]) == 2, "x^4 + 4 has two factors")
        for n in (1, 5, 2**31, 2**70):
            f, g = (
                Polynomial.of([x, ((("p", 1),), n)]),
                Polynomial.of([x, ((("E", 2),), -3), ((), 1)]),
            )
            product = ring.from_terms((Polynomial.constant(-6) * f * f * g).terms)
            factors = ((_plain(ring, a), multiplicity) for a, multiplicity in ring.factor(product))
            got = {h if h.sign > 0 else -h: multiplicity for h, multiplicity in factors}
            _expect(got == {f: 2, g: 1}, f"-6*({f})^2*({g}) was factored as {got}")

    @isolated
    def test_arithmetic_modulo_a_prime(self) -> None:
        for prime in (2, 101, 2**61 - 1, 2**63 - 25):
            fields = self._ring().prime_field(prime), PrimeField(prime)
            for (label, got), (_, plain) in zip(*map(_modulo_a_prime, fields), strict=True):
                _expect(repr(got) == repr(plain), f"modulo {prime}, {label} is wrong")

    @isolated
    def test_derives_the_same_pairs_as_flint(self) -> None:
        for name in _SYSTEMS:
            own = run_for(self, backend=self.backend).derive(name)
            _expect(own, f"{name}: {own.reason}")
            _expect(
                own == run_for(self, plugins=()).derive(name),
                f"the result for {name} differs from FLINT's",
            )

    @isolated
    def test_says_no_with_the_same_witness(self) -> None:
        own = run_for(self, backend=self.backend).derive("perturbed-H1")
        _expect(own.answer is False, "an inconsistent system was not refused")
        _expect(
            own == run_for(self, plugins=()).derive("perturbed-H1"),
            "the witness differs from FLINT's",
        )
        wrong = run_for(self, backend=self.backend).verify("H1", {"t": "x", "s": "1"})
        _expect(wrong.holds is False, "a wrong scale factor was not refused")


class StrategySuite(Suite):
    """Set `strategy` to its name, `solves` to systems it must scale, and `plugins` as above."""

    strategy: str
    solves: Sequence[object] = ()

    def _derived(self, system: object, **own: object) -> Result:
        return run_for(self, scaling=self.strategy, **own).derive(system)

    @isolated
    def test_proposals_are_well_formed_on_any_system(self) -> None:
        for name in _SYSTEMS:
            result = self._derived(name)
            _expect(not result.warnings, f"{name}: {'; '.join(result.warnings)}")
            _expect(result.answer is not False, f"{name}: {result.reason}")

    @isolated
    def test_solves_its_systems(self) -> None:
        _expect(self.solves, "list at least one system in `solves`")
        for system in self.solves:
            result = self._derived(system)
            _expect(result and result.scaling == self.strategy, f"{system}: {result.reason}")
            _expect(
                run_for(self).verify(result),
                f"the pair of {system} does not verify when it is read back",
            )

    @isolated
    def test_is_repeatable_and_needs_no_particular_backend(self) -> None:
        for system in self.solves:
            _expect_one_result(system, self._derived)


class FinderSuite(Suite):
    """Set `finder` to its name, `solves` to systems it must find a pair for, and `plugins`."""

    finder: str
    solves: Sequence[object] = ()

    def _found(self, system: object, **own: object) -> Result:
        """By this finder alone: neither the cube nor the growth of the degrees is asked."""
        return run_for(self, finders=self.finder, **own).find(system)

    @isolated
    def test_proposals_are_well_formed_on_any_system(self) -> None:
        for name in _FOR_A_FINDER:
            result = self._found(name)
            _expect(not result.warnings, f"{name}: {'; '.join(result.warnings)}")

    @isolated
    def test_finds_pairs_for_its_systems(self) -> None:
        _expect(self.solves, "list at least one system in `solves`")
        for system in self.solves:
            result = self._found(system)
            _expect(result, f"{system}: {' '.join([result.reason, *result.warnings])}")
            _expect(
                run_for(self).verify(result),
                f"the pair of {system} does not verify when it is read back",
            )

    @isolated
    def test_needs_no_particular_names(self) -> None:
        for system in self.solves:
            _expect(self._found(_renamed(system, self)), f"{system}: no pair under other names")

    @isolated
    def test_is_repeatable_and_needs_no_particular_backend(self) -> None:
        for system in self.solves:
            _expect_one_result(system, self._found)


def _renamed(source: object, suite: Suite) -> dict[str, object]:
    """The bare system, with a longer name for every field, parameter and constant."""
    system = run_for(suite).read(source)
    names = {name: f"my{name}" for name in system.symbols}
    formulas = {"equations": system.equations, "relations": system.relations}
    groups = {"parameters": system.parameters, "edges": system.edges}
    return (
        {key: [formula.renamed(names) for formula in own] for key, own in formulas.items()}
        | {key: [[f"my{n}" for n in group] for group in own] for key, own in groups.items() if own}
        | {key: [f"my{n}" for n in getattr(system, key)] for key in ("fields", "constants")}
    )
