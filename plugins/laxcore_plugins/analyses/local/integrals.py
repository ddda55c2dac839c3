"""Proposals for first integrals: functions of one row that are the same on the next.

The rows that one row can lead to in some steps fill a level set of the integral. A polynomial is
fitted through them, and two such level sets give a pencil A + cB. So no denominator is guessed. A
step to the next row acts on W = A/B by a Möbius map, and an invariant of that map is the integral.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, count, islice
from math import isqrt, prod

from laxcore.plugin import INDICES, Polynomial, Rational, Undecided, at_generic_points, matrices
from laxcore_plugins.analyses.local.ansatz import Powers, Shape
from laxcore_plugins.analyses.local.formula import Formula, Slot, tidy_of
from laxcore_plugins.analyses.local.interpolation import TOO_LARGE, interpolated
from laxcore_plugins.analyses.local.poles import Pool, coefficients_near
from laxcore_plugins.analyses.local.quad import HERE, Place, Quad, on_row, plus
from laxcore_plugins.analyses.local.solutions import Dense, Numbers, Sampler, Solution
from laxcore_plugins.analyses.local.transport import Transport, Window

_MOST_MONOMIALS = 400
_LONGEST_CYCLE = 6
"""A Möbius map with rational coefficients has no other finite orders than 2, 3, 4 and 6."""


def pencils(
    sampler: Sampler, pool: Pool, direction: int, most: int
) -> Iterator[tuple[Rational, Place]]:
    """A W of the lowest order for each class of columns. Its special factors join the pool."""
    quad = sampler.quad
    orbits = {min(quad.home(plus(h, on_row(direction, 0, j))) for j in (0, 1)) for h in quad.homes}
    for home in sorted(orbits):
        windows = (Window(direction, range(k + 1), home) for k in range(most + 1))
        if transport := next(filter(None, (_with_integral(sampler, w) for w in windows)), None):
            W = _pencil(transport)
            for slope in filter(None, map(W.diff, transport.names)):
                pool.add(slope, home)
            W = _shortest(quad, W, pool.within(transport.window))
            pool.add(W, home)
            yield W, home


def _with_integral(sampler: Sampler, window: Window) -> Transport | None:
    for columns in (window.columns, window.columns[::-1]):
        with suppress(ZeroDivisionError):
            transport = Transport(sampler, window._replace(columns=columns))
            return transport if transport.jet().gradients else None
    return None


def _pencil(transport: Transport) -> Rational:
    sampler, quad, window = transport.sampler, transport.sampler.quad, transport.window
    first, *_, last = window.rows(quad.rule.corner, 2 * (transport.depth // 2 + 1))

    def level_set(numbers: Numbers, monomials: Sequence[Powers]) -> Dense:
        """The simplest polynomial that vanishes on a random one, if these monomials give one."""
        start, rows = {place: [numbers.draw() for _ in quad.fields] for place in first}, []
        for _ in monomials:
            (solution := Solution(numbers, first, window.origin)).update(start)
            values = dict(zip(transport.names, (v for p in last for v in solution[p]), strict=True))
            rows.append([prod(values[min(x.symbols)] ** e for x, e in m) for m in monomials])
        return numbers.field.kernel([[a % numbers.prime for a in r] for r in rows], len(rows))[:1]

    def pencil(numbers: Numbers, monomials: Sequence[Powers]) -> Dense:
        members = [own[::-1] for _ in range(2) for own in level_set(numbers, monomials)]
        return [own[::-1] for own in numbers.field.echelon(members)]

    for degree in count(1):
        shape = Shape({}, dict.fromkeys(transport.names, degree))
        # The numerator and the denominator of an integral may have any weight.
        monomials = shape.simplest(quad, _MOST_MONOMIALS, like=None)
        if len(members := pencil(sampler.numbers(), monomials)) == 2:
            break
        if len(monomials) == _MOST_MONOMIALS or degree == 8:
            raise Undecided(TOO_LARGE)
    support = [m for m, *both in zip(monomials, *members, strict=True) if any(both)]

    def box(numbers: Numbers) -> list[int]:
        return [c for member in pencil(numbers, support) for c in member]

    ring, found = quad.ring, interpolated(sampler, box, coefficients_near(quad, window))
    functions = [ring.product(ring(x) ** e for x, e in m) for m in support]
    A, B = (
        ring.sum(c * f for c, f in zip(found[i:], functions, strict=False))
        for i in (0, len(support))
    )
    W: Rational = A / B
    return W


def _shortest(quad: Quad, W: Rational, factors: Sequence[Polynomial]) -> Rational:
    """The members of the pencil that split are mostly those that a paper would choose."""
    members = [W.numerator, (1 / W).numerator]
    members += [(W - c).numerator for f in factors if (c := quad.on_zeros(W, f))]
    tidy = tidy_of(quad)
    options = (a / b for pair in combinations(members, 2) for a, b in (pair, pair[::-1]))
    plain = (primitive(quad, own) for own in options if quad.places_in(own.symbols))
    return min(plain, key=lambda own: (len(str(tidy(own.plain()))), len(own.plain().denominator)))


def primitive(quad: Quad, W: Rational) -> Rational:
    (own,) = Formula(quad, HERE, [(Slot(0, HERE), W)]).primitive().slots.values()
    return own


def invariant(quad: Quad, W: Rational, home: Place, direction: int) -> Formula:
    """Its part 0 is a function of W that the step across keeps. Raises Undecided without one."""
    ring, step = quad.ring, on_row(direction, 0, 1)
    other = quad.home(plus(home, step))
    period = 1 + (other != home)

    def after(V: Rational) -> Rational:
        """One row at a time, since each result is a function of a row again."""
        for origin in (other, home)[-period:]:
            V = quad.after_a_step(V, step, origin)
        return V

    def spread(V: Rational, rate: Rational | int, is_log: bool = False) -> Formula:
        """V − rate·m/period, or the same with their logarithms, on both classes of rows."""
        m, slots = ring.symbol(INDICES[2 - direction]), list[tuple[Slot, Rational]]()
        rows = [(home, V, m), (other, quad.after_a_step(V, step, other), m + 1)][:period]
        for own, value, index in rows:
            for f, c in ((value, ring.one), (ring(rate), -index / period)):
                if not is_log:
                    slots.append((Slot(0, own), f * c))
                    continue
                for base, e in ring.algebra.factor_quotient(f.plain()).powers:
                    slots += [(Slot(0, own, base), c * e)] * (base != Polynomial.constant(-1))
        return Formula(quad, HERE, slots)

    if (image := after(W)) == W:
        return spread(W, 0)
    match [primitive(quad, own) for own in _diagonal(quad, W, image)]:
        case [V] if not quad.places_in((rate := after(V) - V).symbols):
            return spread(V, rate)
        case [V] if after(V) == -V:
            return spread(V**2, 0) if period > 1 else Formula(quad, step, [(Slot(0, home), V)])
        case [V]:
            return spread(V, after(V) / V, is_log=True)
    orbit = [W, image]
    while len(orbit) <= _LONGEST_CYCLE and (image := after(image)) != W:
        orbit.append(image)
    for exponent in (1, 2) if image == W else ():
        if quad.places_in((total := ring.sum(own**exponent for own in orbit)).symbols):
            return spread(primitive(quad, total), 0)
    raise Undecided("it changes from row to row by a Möbius map whose fixed points need a root")


def _diagonal(quad: Quad, W: Rational, image: Rational) -> list[Rational]:
    """A rational Möbius map of W to which the step applies a constant factor or summand."""
    ring, names = quad.ring, sorted(filter(quad.place_of, W.symbols | image.symbols))

    def row(seed: int) -> dict[int, Rational]:
        point = {name: (seed + 2) ** (i + 1) + i for i, name in enumerate(names)}
        w, new = W.subs(point), image.subs(point)
        return dict(enumerate([w, ring.one, -w * new, -new]))

    for own in matrices.kernel(islice(at_generic_points(row), 6), 4, ring)[:1]:
        a, b, c, d = (own.get(i, ring(0)) for i in range(4))
        if not c:
            return [W + b / (a - d) if a != d else W]
        if (root := _square_root(quad, (a - d) ** 2 + 4 * b * c)) is not None:
            first, second = (2 * c * W + d - a + sign * root for sign in (1, -1))
            return [first / second if root else 1 / first]
    return []


def _square_root(quad: Quad, value: Rational) -> Rational | None:
    ring, root = quad.ring, quad.ring.one
    for f, e in ring.algebra.factor_quotient(value.plain()).powers if value else ():
        root *= ring(f) ** (int(e) // 2) if f.symbols else ring(isqrt(abs(f.terms[0][1]))) ** int(e)
    return value if not value else root if root**2 == value else None
