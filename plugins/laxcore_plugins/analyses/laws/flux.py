"""From a density to a whole law: its flux, and the constants that derivatives do not see."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from math import lcm

from laxcore.plugin import INDICES, Polynomial, Rational, Undecided, at_generic_points
from laxcore_plugins.analyses.local.ansatz import MOST_UNKNOWNS, Shape, Term, columns_of, with_terms
from laxcore_plugins.analyses.local.claims import divergence, formulas_in
from laxcore_plugins.analyses.local.formula import Formula, Slot
from laxcore_plugins.analyses.local.linear import Probe, Search
from laxcore_plugins.analyses.local.poles import Pool
from laxcore_plugins.analyses.local.proof import OnPatch
from laxcore_plugins.analyses.local.quad import CORNERS, HERE, Place, Quad, on_row, plus, sign_at
from laxcore_plugins.analyses.local.solutions import Numbers, Sampler, Solution
from laxcore_plugins.analyses.local.transport import Window


def with_flux(
    sampler: Sampler, pool: Pool, density: Formula, direction: int, order: int
) -> Formula:
    """The flux depends on one site of the next row. Raises Undecided if none is found."""
    quad, flux, part = sampler.quad, direction - 1, 2 - direction
    along, across = on_row(direction, 1), on_row(direction, 0, 1)
    places = [on_row(direction, i, j) for j in (0, 1) for i in range(order + 1)]

    def condition(numbers: Numbers, origin: Place) -> list[Probe]:
        solution = Solution(numbers, places, origin)
        tangent = solution.tangent(places)
        tangent = {place: solution.carried(tangent, place) for place in places}
        weights = {HERE: {flux: -1, part: -1}, along: {flux: 1}, across: {part: 1}}
        return [Probe(solution, place, own, tangent) for place, own in weights.items()]

    attempts = _of_logarithms if any(slot.log for slot in density.slots) else _of_fractions
    each = (attempts(pool, density, Window(direction, range(order), home)) for home in quad.homes)
    for attempt in zip(*each, strict=False):
        columns = [*columns_of(term for own in attempt for term in own), density.column()]
        search = Search(sampler, columns, condition)
        for vector in search.kernel(density.twist):
            if len(columns) - 1 in vector:
                return search.exact(density.twist, vector)
    raise Undecided("a density was found, but not its flux")


def _places(window: Window) -> list[Place]:
    return [*window.row(), on_row(window.direction, 0, 1)]


def _known(quad: Quad, pool: Pool, window: Window) -> list[Polynomial]:
    """The factors of the row and of the first edge across, and the denominators of the rule."""
    across = Window(3 - window.direction, range(2), window.origin)
    below = (quad.ring(own.denominator) for own in quad.rule.values[window.origin].values())
    inside = [
        f
        for own in below
        for f in quad.exponents(own)
        if quad.places_in(f.symbols) <= {*_places(window)}
    ]
    return list(dict.fromkeys([*pool.within(window), *pool.within(across), *inside]))


def _changes(density: Formula, window: Window, slot: Slot, value: Rational) -> Iterator[Rational]:
    """The flux is singular only where the density is on one of two rows, here or one step back."""
    quad, home = density.quad, window.origin
    for step in (on_row(window.direction, i, j) for i in (0, -1) for j in (0, 1)):
        if slot.home == quad.home(plus(home, step)):
            yield quad.after_a_step(value, step, home)


def _of_logarithms(pool: Pool, density: Formula, window: Window) -> Iterator[list[Term]]:
    """Ever more. The longest of the density seldom bring any, and cost the most."""
    quad, factors, places = density.quad, _known(density.quad, pool, window), {*_places(window)}
    logs = sorted({slot.log for slot in density.slots if slot.log}, key=lambda f: (len(f), f.terms))
    for log in (None, *logs):
        for slot in (own for own in density.slots if own.log == log):
            for own in _changes(density, window, slot, quad.ring(log)) if log else ():
                factors += [f for f in quad.exponents(own) if quad.places_in(f.symbols) <= places]
        yield [Term((), window.direction - 1, window.origin, f) for f in factors]


def _of_fractions(pool: Pool, density: Formula, window: Window) -> Iterator[list[Term]]:
    quad, places = density.quad, _places(window)
    poles, growth = dict[Polynomial, int](), dict.fromkeys(quad.at(places), 0)
    for change in (
        own for item in density.slots.items() for own in _changes(density, window, *item)
    ):
        top, bottom = (change.algebra.degrees(side) for side in change.fraction)
        growth = {n: max(e, top.get(n, 0) - bottom.get(n, 0)) for n, e in growth.items()}
        for f, e in quad.exponents(quad.ring.of(change.bottom)).items():
            if quad.places_in(f.symbols) <= {*places}:
                poles[f] = max(e, poles.get(f, 0))
    wider = {name: max(e, 2) for name, e in growth.items()}
    more = dict.fromkeys(_known(quad, pool, window), 1) | poles
    for shape in (Shape(poles, growth), Shape(poles, wider), Shape(more, wider)):
        functions = with_terms(quad, shape.simplest(quad), window)[:MOST_UNKNOWNS]
        yield [Term(powers, window.direction - 1, window.origin) for powers in functions]


def with_constants(law: Formula) -> Formula:
    """A divergence c that holds no field is removed by c/2 beside a sign, and else by −nc."""
    quad, slots = law.quad, list[tuple[Slot, Rational]]()
    left = {home: next(at_generic_points(partial(_left, law, home))) for home in quad.homes}
    alike = (c for c in CORNERS if all(sign_at(c, quad.home(p)) == sign_at(c, p) for p in CORNERS))
    for character in alike:
        signs = plus(law.twist, character)
        means = Formula(
            quad,
            HERE,
            (
                (Slot(0, HERE, log), value * Fraction(sign_at(signs, home), len(left)))
                for home, own in left.items()
                for log, value in own
            ),
        )
        for part, log, value in _shared_out(means, signs):
            value *= Fraction(1, 2) if signs[part] % 2 else -quad.ring.symbol(INDICES[part])
            slots += [(Slot(part, h, log), value * sign_at(character, h)) for h in quad.homes]
    return law.plus(slots)


def _left(law: Formula, home: Place, seed: int) -> list[tuple[Polynomial | None, Rational]]:
    """The divergence, with numbers for the initial values. Logarithms have numbers as factors."""
    quad, ring = law.quad, law.quad.ring
    summands = divergence(quad.system, law.written(0), law.written(1))
    on = OnPatch(quad, formulas_in(summands), home, seed)
    rational = ring.sum(on(factor, step) for step, factor, argument in summands if not argument)
    powers = [(1 / on(a, step), -Fraction(on(c, step).at({}))) for step, c, a in summands if a]
    common = lcm(*(e.denominator for _, e in powers))
    product = ring.product(base ** int(e * common) for base, e in powers)
    algebra = ring.algebra
    plain = algebra.quotient(algebra.without_hidden_content(ring(product.plain()).fraction, ()))
    logs = [(f, ring(e / common)) for f, e in algebra.factor_quotient(plain).powers if f.sign > 0]
    return [(None, rational), *logs]


def _shared_out(
    constant: Formula, signs: Place
) -> Iterator[tuple[int, Polynomial | None, Rational]]:
    """Between F and G. Logarithms with one factor are joined."""
    quad, logs = constant.quad, dict[tuple[int, Rational], Polynomial]()
    for (_, _, log), value in constant.slots.items():
        if log:
            key = _part_for(quad, log.symbols, signs), value
            logs[key] = logs[key] * log if key in logs else log
        else:
            yield from ((_part_for(quad, own.symbols, signs), None, own) for own in _terms(value))
    yield from ((part, log, value) for (part, value), log in logs.items())


def _terms(value: Rational) -> list[Rational]:
    plain = value.plain()
    if plain.denominator.symbols:
        return [value]
    return [value.ring(Polynomial.of([term])) / plain.denominator for term in plain.numerator.terms]


def _part_for(quad: Quad, names: frozenset[str], signs: Place) -> int:
    """As in print, p goes with the edges of direction 1, which G lies on, and q with F."""
    for part in (0, 1):
        if any(quad.moved_name(name, on_row(2 - part, 1)) != name for name in names):
            return part
    if signs[0] % 2 != signs[1] % 2:
        return signs[1] % 2
    return int(bool(names) and names.isdisjoint(quad.system.along("2")))
