"""Exact verdicts on a symmetry and on a conservation law, on the squares that each touches."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from math import gcd
from typing import NamedTuple

from laxcore.plugin import (
    INDICES,
    Element,
    ExactPoint,
    Expr,
    Outcome,
    Power,
    Product,
    Proved,
    Rational,
    Refuted,
    Site,
    Symbol,
    Undecided,
    Witness,
    at_generic_points,
    expression,
    signs_at,
)
from laxcore_plugins.analyses.local import recheck
from laxcore_plugins.analyses.local.claims import Flow, Summand, formulas_in
from laxcore_plugins.analyses.local.quad import CORNERS, HERE, Place, Quad, plus

_Placed = Iterable[tuple[Expr, Place]]
_SIGNS = frozenset(signs_at(Site()))
_COUNTED = _SIGNS.union(INDICES)
_SPREAD = 2
"""The first seed of an `ExactPoint` whose small numbers are seldom equal."""


class OnPatch:
    """Values of formulas in the initial values of a patch, where n and m are as at `origin`.

    A formula is evaluated factor by factor as it is written, since each factor stays small. With a
    `seed`, the initial values are small numbers.
    """

    def __init__(
        self, quad: Quad, formulas: _Placed, origin: Place, seed: int | None = None
    ) -> None:
        self._quad, self.origin = quad, origin
        held = {quad.moved_name(n, step) for own, step in formulas for n in own.symbols}
        self.is_counted = bool(held & _COUNTED) or len(quad.homes) > 1
        self.has_signs = bool(held & _SIGNS) or len(quad.homes) > 1
        self.patch = quad.patch(held, origin)
        self._values, self._known = self.patch.values, quad.on_patches.setdefault(self.patch, {})
        quad.ring.widen(held - _SIGNS)
        self.numbers: dict[str, int] = {}
        if seed is not None:
            point, solved = ExactPoint((), seed), self._values
            names = held.union(*(own.symbols for own in solved.values())) - solved.keys()
            self.numbers = {name: point[name] for name in filter(quad.place_of, names)}
            self._values = {name: quad.ring(own) for name, own in self.numbers.items()}
            self._values |= {name: own.subs(self.numbers) for name, own in solved.items()}
            self._known = {}
        values = (self._values.get(n, quad.ring.symbol(n)) for n in sorted(held - _COUNTED))
        self.divisors = list(filter(None, values))
        """With every variable that is used, so that a witness has them all."""

    def __call__(self, formula: Expr, step: Place) -> Rational:
        ring, site = self._quad.ring, plus(self.origin, step)
        if (
            not any(isinstance(own, Power) and own.exponent < 0 for own in formula.nodes())
            and not isinstance(formula, Product | Power)
            and _COUNTED.isdisjoint(formula.symbols)
        ):
            return self._polynomial(formula, step)
        if isinstance(formula, Symbol):
            if formula.name in INDICES:
                return 2 * ring.symbol(formula.name) + site[INDICES.index(formula.name)]
            return ring(signs_at(Site(*site))[formula.name])
        values = [self(part, step) for part in formula.below]
        if isinstance(formula, Power):
            self.divisors += values * (formula.exponent < 0)
            return values[0] ** int(formula.exponent)
        total: Rational = (ring.product if isinstance(formula, Product) else ring.sum)(
            sorted(values, key=ring.size)
        )
        return total

    def reduce(self, value: Rational) -> Rational:
        """Of one that holds no sign."""
        return value.subs(self._values)

    def _polynomial(self, formula: Expr, step: Place) -> Rational:
        """Multiplied out before the values are put in, which then takes one gcd."""
        if (formula, step) not in self._known:
            quad, algebra = self._quad, self._quad.ring.algebra
            moved = formula.renamed({name: quad.moved_name(name, step) for name in formula.symbols})
            self._known[formula, step] = Rational(quad.ring, algebra.fraction(moved)).subs(
                self._values
            )
        return self._known[formula, step]


class Rest(NamedTuple):
    """What must vanish, and what a witness calls its value."""

    value: Rational
    label: str


def judge_symmetry(quad: Quad, flow: Flow) -> Outcome:
    """Whether the flow is tangent to the solved square, at every site."""

    def linearised(origin: Place) -> dict[str, list[tuple[Rational, str]]]:
        solution = quad.run.face(quad.bare, Site(*origin)).solution
        return {
            name: [
                (-quad.ring.one, name),
                *(
                    (quad.ring(value).diff(n), n)
                    for n in sorted(filter(quad.place_of, value.symbols))
                ),
            ]
            for name, value in solution.items()
        }

    def placed(name: str) -> tuple[Expr, Place]:
        field, site = quad.system.lattice.variable[name]
        return flow[field], (site.n, site.m)

    equations = {home: linearised(home) for home in quad.homes}
    names = {name for own in equations.values() for terms in own.values() for _, name in terms}
    formulas = [*map(placed, names), *((Symbol(name), HERE) for name in names)]
    summed = _Sums(quad)

    def rests(on: OnPatch) -> Iterator[Rest]:
        rates = {name: on(*placed(name)) for name in sorted(names)}
        for name, terms in equations[quad.home(on.origin)].items():
            value = summed([on.reduce(slope) * rates[own] for slope, own in terms])
            yield Rest(value, f"the flow that the equations give {name}, less its own")

    claim = partial(recheck.is_tangent, flow)
    return _judged(quad, formulas, rests, claim, "the linearised equation fails on a solution")


def judge_sum(quad: Quad, summands: Sequence[Summand], is_constant: bool = False) -> Outcome:
    """Whether a divergence vanishes at every site, with log|f| for log f.

    If it is known to hold no field, then its value at one solution decides.
    """
    claim, reason = partial(recheck.is_conserved, summands), "the divergence is not zero"
    rests = partial(_of_a_sum, quad, summands, _Sums(quad))
    return _judged(
        quad, formulas_in(summands), rests, claim, f"{reason} on a solution", is_constant
    )


def is_constant_sum(quad: Quad, summands: Sequence[Summand]) -> bool:
    """Whether it holds no field on the solutions. May raise Undecided and ZeroDivisionError."""
    for origin in CORNERS:
        on = OnPatch(quad, formulas_in(summands), origin)
        rests = _of_a_sum(quad, summands, _Sums(quad), on)
        if on.patch.conditions or any(quad.places_in(own.value.symbols) for own in rests):
            return False
        if not on.has_signs:
            break
    return True


def _of_a_sum(
    quad: Quad, summands: Sequence[Summand], summed: _Sums, on: OnPatch
) -> Iterator[Rest]:
    """Logarithms of irreducible polynomials and of primes are linearly independent over the
    rational functions. So the rational part and the logarithms must each vanish by themselves."""
    rational = [on(factor, step) for step, factor, argument in summands if not argument]
    logarithms = [(on(factor, step), on(own, step)) for step, factor, own in summands if own]
    if not all(argument for _, argument in logarithms):
        raise ZeroDivisionError
    on.divisors += filter(None, (own for pair in logarithms for own in pair))
    yield Rest(summed(rational), "the rational part of the divergence")
    for powers in _by_monomial(quad, logarithms):
        if (product := _product(quad, powers)) in (1, -1):
            continue
        if product.algebra.holds_root(product.fraction) and _is_constant(quad, product):
            raise Undecided("the logarithms leave that of an algebraic number, which may be 0")
        yield Rest(product**2 - 1, "exp(2s) − 1 for a multiple s of a part of its logarithms")


def _by_monomial(
    quad: Quad, logarithms: Sequence[tuple[Rational, Rational]]
) -> Iterator[list[tuple[Rational, int]]]:
    """A product of powers for each monomial in the factors. Each is ±1 if the logarithms cancel."""
    algebra = quad.ring.algebra
    *tops, _ = algebra.over_one_denominator([algebra.pair(c.plain()) for c, _ in logarithms])
    terms = [dict(algebra.plain(top).terms) for top in algebra.reduce(tops)]
    for monomial in sorted({monomial for own in terms for monomial in own}):
        common = gcd(*(exponents := [own.get(monomial, 0) for own in terms]))
        yield [(f, e // common) for (_, f), e in zip(logarithms, exponents, strict=True) if e]


def _product(quad: Quad, powers: Sequence[tuple[Rational, int]]) -> Rational:
    """The bases are split until they are coprime, so that only what does not cancel is expanded."""
    ring, algebra, coprime = quad.ring, quad.ring.algebra, list[tuple[Element, int]]()
    waiting = [
        (a, sign * e) for f, e in powers for a, sign in zip((f**1).fraction, (1, -1), strict=True)
    ]
    waiting.sort(key=lambda own: -algebra.size(own[0]))
    while waiting:
        a, exponent = waiting.pop()
        if not exponent or algebra.is_unit(a):
            continue
        for i, (b, others) in enumerate(coprime):
            if not algebra.is_unit(common := algebra.gcd([a, b])):
                del coprime[i]
                waiting += [(algebra.ring.divide(a, common), exponent)]
                waiting += [(algebra.ring.divide(b, common), others), (common, exponent + others)]
                break
        else:
            coprime.append((a, exponent))
    total: Rational = ring.product(ring.of(a) ** e for a, e in coprime)
    return total


def _is_constant(quad: Quad, value: Rational) -> bool:
    return not any(value.diff(name) for name in value.symbols if quad.place_of(name))


class _Sums:
    """A twist gives the same terms at every origin, but for one sign. Those are added once."""

    def __init__(self, quad: Quad) -> None:
        self._quad, self._zeros = quad, list[Sequence[Rational]]()

    def __call__(self, terms: Sequence[Rational]) -> Rational:
        if terms in self._zeros or [-own for own in terms] in self._zeros:
            return self._quad.ring(0)
        total = _sum(self._quad, terms)
        self._zeros += [terms] * (not total)
        return total


def _sum(quad: Quad, terms: Sequence[Rational]) -> Rational:
    """Those that share a rare variable are added first. It cancels, if the whole sum is zero."""
    ring, held = quad.ring, [(own, own.symbols) for own in terms]
    counts = Counter(name for _, names in held for name in sorted(names) if quad.place_of(name))
    rare = [name for name, count in counts.most_common()[::-1] if 1 < count < len(terms)]
    for name in rare[:1]:
        part = ring.sum(sorted((own for own, names in held if name in names), key=ring.size))
        return _sum(quad, [part, *(own for own, names in held if name not in names)])
    total: Rational = ring.sum(sorted(terms, key=ring.size))
    return total


def _judged(
    quad: Quad,
    formulas: Sequence[tuple[Expr, Place]],
    rests: Callable[[OnPatch], Iterator[Rest]],
    claim: recheck.Claim,
    reason: str,
    is_constant: bool = False,
) -> Outcome:
    def at(on: OnPatch) -> Outcome:
        for value, label in rests(on):
            outcome = on.patch.judge(value, on.divisors, on.numbers.items())
            if isinstance(outcome, Refuted):
                return _refuted(quad, on, outcome, label, claim, reason)
            if not isinstance(outcome, Proved):
                return outcome
        return Proved()

    def at_numbers(origin: Place) -> tuple[OnPatch, Outcome]:
        def attempt(seed: int) -> tuple[OnPatch, Outcome]:
            return (on := OnPatch(quad, formulas, origin, seed + _SPREAD)), at(on)

        return next(at_generic_points(attempt))

    # Modulo relations common factors stay hidden, so that a no is far quicker at numbers.
    if quad.has_relations and not is_constant:
        with suppress(Undecided):
            if isinstance(outcome := at_numbers(HERE)[1], Refuted):
                return outcome
    try:
        for origin in CORNERS:
            if is_constant:
                on, outcome = at_numbers(origin)
            else:
                outcome = at(on := OnPatch(quad, formulas, origin))
            if not isinstance(outcome, Proved):
                return outcome
            recheck.holds(quad, on.patch, origin, claim)
            if not on.has_signs:
                break
    except ZeroDivisionError:
        return Undecided("the formula divides by zero, or takes log(0), on the solutions")
    except Undecided as obstacle:
        return obstacle
    return Proved()


def _refuted(
    quad: Quad, on: OnPatch, outcome: Refuted, label: str, claim: recheck.Claim, reason: str
) -> Outcome:
    assert outcome.witness is not None
    point, ((_, value),) = dict(outcome.witness.point), outcome.witness.values
    for index, parity in zip(INDICES, on.origin, strict=True) if on.is_counted else ():
        half = point.get(index, expression.ZERO)
        point[index] = expression.add([half, half, expression.number(parity)])
    witness = Witness(point, ((label, value),))
    recheck.fails(quad, witness, claim)
    quad.system.require_exact_numbers()
    if not quad.solutions_extend():
        return Undecided("it fails on some squares, but that solution may not extend to others")
    return Refuted(reason, witness)
