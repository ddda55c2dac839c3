"""Proposals for the symmetries x_t = G of one order in one direction."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from math import ceil

from laxcore.plugin import INDICES, Polynomial, Undecided
from laxcore_plugins.analyses.local.ansatz import (
    MOST_UNKNOWNS,
    Column,
    Shape,
    Term,
    columns_of,
    with_terms,
)
from laxcore_plugins.analyses.local.formula import Formula
from laxcore_plugins.analyses.local.integrals import pencils
from laxcore_plugins.analyses.local.linear import Probe, Search, linearised
from laxcore_plugins.analyses.local.poles import Exponents, Pool, exponents
from laxcore_plugins.analyses.local.quad import HERE, Place, Quad
from laxcore_plugins.analyses.local.solutions import Numbers, Sampler, Solution
from laxcore_plugins.analyses.local.transport import Transport, Window

_AT_FIRST = 45
"""Unknowns for each field."""
_WORTH_SHORTENING = 200
"""In terms."""


def ends(sampler: Sampler, direction: int, order: int, origin: Place) -> list[Transport]:
    forwards = range(-order, order + 1)
    windows = (Window(direction, own, origin) for own in (forwards, forwards[::-1]))
    return [Transport.of_symmetry(sampler, own) for own in windows]


class Order:
    """Order 0 is that of the point symmetries."""

    def __init__(self, sampler: Sampler, pool: Pool, direction: int, order: int) -> None:
        self._sampler, self._quad, self._pool = sampler, sampler.quad, pool
        self._direction, self._order = direction, order
        self._window = Window(direction, range(-order, order + 1))
        self._linearised = partial(linearised, self._quad, self._window.row())
        self._has_integral = False
        self.obstacle = ""
        """Why the search was cut short, if it was."""

    def proposals(self, lower: Sequence[Formula]) -> Iterator[Formula]:
        """Then those with a factor n or m, which multiplies one of these or of `lower`."""
        tried: list[list[Column]] = []
        for columns in self._attempts():
            if columns in tried or not columns:
                continue
            tried.append(columns)
            search = Search(self._sampler, columns, self._linearised)
            found: list[Formula] = []
            for own in search.formulas(self._at_the_ends):
                found.append(self._shortened(own, [*lower, *found]).primitive())
                yield found[-1]
            if found:
                # With a first integral, any function of n may stand beside it.
                for own in () if self._has_integral else self._counting(search, found, lower):
                    yield self._shortened(own, [*lower, *found])
                return

    def _shortened(self, formula: Formula, others: Sequence[Formula]) -> Formula:
        """A multiple of another symmetry may make a factor split off, or a pole cancel."""
        quad = self._quad
        for other in (own for own in others if own.twist == formula.twist):
            slot, value = next(iter(other.slots.items()))
            if (
                slot not in formula.slots
                or value.symbols & {*INDICES}
                or quad.ring.size(formula.slots[slot]) > _WORTH_SHORTENING
            ):
                continue
            ratio = formula.slots[slot].subs(dict.fromkeys(INDICES, 0)) / value
            factors = self._pool.within(self._window._replace(origin=slot.home))
            multiples = filter(None, (quad.on_zeros(ratio, f) for f in factors))
            options = [formula.plus(other.times(-c).slots.items()) for c in multiples]
            formula = min([formula, *options], key=lambda own: own.length)
        return formula

    def _counting(
        self, search: Search, found: Sequence[Formula], lower: Sequence[Formula]
    ) -> Iterator[Formula]:
        indices = list(map(self._quad.ring.symbol, INDICES))
        old, new = ([f.times(n).column() for f in own for n in indices] for own in (lower, found))
        # Beside n·G mostly stands a scaling, which an ansatz that was cut short may lack.
        scalings = columns_of(
            Term(((Polynomial.symbol(field), 1),), part, home)
            for (part, field), home in product(enumerate(self._quad.fields), self._quad.homes)
        )
        first = search.add([*scalings, *old, *new]) + len(scalings) + len(old)
        for twist in dict.fromkeys(own.twist for own in found):
            vectors = (own for own in search.kernel(twist) if max(own) >= first)
            # Two symmetries may differ by their twists alone, and then two columns cancel.
            yield from (f for own in vectors if (f := search.exact(twist, own)).slots)

    def _at_the_ends(self, numbers: Numbers, origin: Place) -> list[Probe]:
        """The derivative by the outermost fields, which vanishes for a lower order."""
        row, size = self._window.row(), range(len(self._quad.fields))
        tangent = {place: [numbers.draw() for _ in size] for place in (row[0], row[-1])}
        solution, weights = Solution(numbers, row, origin), {i: numbers.draw() for i in size}
        return [Probe(solution, HERE, weights, tangent if self._order else None)]

    # The ansatz

    def _attempts(self) -> Iterator[list[Column]]:
        """Ever wider ones."""
        quad = self._quad
        windows = [self._window._replace(origin=home) for home in quad.homes]
        shapes = [list(self._shapes(window)) for window in windows]
        parts = range(len(quad.fields))
        # With many fields each ansatz is cut short anyway, so its simplest terms are tried first.
        limits = [_AT_FIRST] * (len(parts) > 2) + [MOST_UNKNOWNS // len(parts)]
        for most, attempt in product(limits, range(max(map(len, shapes)))):
            terms = []
            for window, own in zip(windows, shapes, strict=True):
                for part in parts if own else ():
                    shape = _for_field(quad, own[min(attempt, len(own) - 1)], part)
                    if shape.size(quad) > limits[-1]:
                        self.obstacle = f"an ansatz has more than {MOST_UNKNOWNS} unknowns"
                        if len(parts) == 1:
                            return
                    functions = shape.simplest(quad, most, quad.fields[part])
                    chosen = with_terms(quad, functions, window)[:most]
                    terms += [Term(powers, part, window.origin) for powers in chosen]
            yield columns_of(terms)

    def _shapes(self, window: Window) -> Iterator[Shape]:
        quad, row = self._quad, window.row()
        names, outer = quad.free_on(self._direction, row), quad.at([row[0], row[-1]])
        if not self._order:
            poles = dict.fromkeys(self._pool.within(window), 1) if quad.fields[1:] else {}
            yield Shape(poles, dict.fromkeys(names, 1))
            return
        tops, is_known = self._highest_derivatives(window)
        factors = self._pool.within(window)
        if tops:
            poles, growth = dict[Polynomial, int](), dict.fromkeys(names, 0)
            for end, g in tops:
                for f, e in g.items():
                    poles[f] = max(poles.get(f, 0), ceil(-e) - bool(f.symbols & end))
                for name in names:
                    degree = ceil(sum(e * f.degree(name) for f, e in g.items())) + (name in end)
                    growth[name] = max(growth[name], degree)
            yield Shape(poles, growth)
            growth = {name: e + (name not in outer) for name, e in growth.items()}
            yield Shape(poles, growth)
            inner = [f for f in factors if f.symbols.isdisjoint(outer)]
            narrow = [f for f in inner if f in poles or len(quad.places_in(f.symbols)) == 1]
            for more in (narrow, inner):
                yield Shape(poles | {f: max(poles.get(f, 0), 0) + 1 for f in more}, growth)
        if not is_known:
            wide = [f for f in factors if len(quad.places_in(f.symbols)) > 1]
            narrow = [f for f in factors if f not in wide]
            for own in ([], narrow, *([*narrow, f] for f in wide[::-1][:4]), factors):
                yield Shape(dict.fromkeys(own, 1), dict.fromkeys(names, 1))

    def _highest_derivatives(self, window: Window) -> tuple[list[tuple[set[str], Exponents]], bool]:
        """The fields at each end with the factors of ∂G by them; and whether that says all."""
        sampler, tops, is_known = self._sampler, [], len(self._quad.fields) == 1
        for transport in ends(sampler, self._direction, self._order, window.origin):
            try:
                if (jet := transport.jet()).gradients:
                    is_known, self._has_integral = False, True
                    list(pencils(sampler, self._pool, self._direction, 2 * self._order))
                elif jet.freedom:
                    end = set(transport.names[-len(self._quad.fields) :])
                    tops.append((end, exponents(transport, self._pool)))
            except ZeroDivisionError:
                is_known = False
            except Undecided as obstacle:
                is_known, self.obstacle = False, obstacle.reason
        return tops, is_known


def _for_field(quad: Quad, shape: Shape, part: int) -> Shape:
    """A Möbius map of a field makes its flow grow as its square."""
    name = quad.fields[part]
    return shape._replace(growth={**shape.growth, name: max(shape.growth[name], 2)})
