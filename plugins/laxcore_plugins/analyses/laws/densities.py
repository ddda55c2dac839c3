"""Proposals for the densities of one order on the rows of one direction.

The sum of a density over a row is the same on the next row. So it does not change under a variation
of the two rows that keeps the equations and moves only two columns. This needs no flux.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import combinations
from math import ceil

from laxcore.plugin import Polynomial, Undecided
from laxcore_plugins.analyses.local.ansatz import (
    MOST_UNKNOWNS,
    Shape,
    Term,
    columns_of,
    with_terms,
)
from laxcore_plugins.analyses.local.formula import Formula
from laxcore_plugins.analyses.local.linear import Probe, Search
from laxcore_plugins.analyses.local.poles import Exponents, Pool, exponents
from laxcore_plugins.analyses.local.quad import CORNERS, HERE, Place, on_row, plus
from laxcore_plugins.analyses.local.solutions import Numbers, Sampler, Solution, dot
from laxcore_plugins.analyses.local.transport import Transport, Window

_FOR_A_GUESS = 300
"""The most unknowns where no derivative shows the poles."""


class Densities:
    def __init__(self, sampler: Sampler, pool: Pool, direction: int, order: int) -> None:
        self._sampler, self._quad, self._pool = sampler, sampler.quad, pool
        self.direction, self.order, self._part = direction, order, 2 - direction
        self._windows = [Window(direction, range(order + 1), home) for home in self._quad.homes]

    @cached_property
    def _transports(self) -> list[Transport]:
        """At order 1 the mixed derivative obeys no equation of its own."""
        return [Transport.of_density(self._sampler, w) for w in self._windows if self.order > 1]

    def are_possible(self) -> bool:
        try:
            return self.order == 1 or not all(own.jet().is_empty for own in self._transports)
        except ZeroDivisionError:
            return True

    @cached_property
    def mixed(self) -> dict[Window, Exponents]:
        """The factors of the mixed derivative, where it is known. New ones join the pool."""
        found = {}
        for transport in self._transports:
            with suppress(ZeroDivisionError, Undecided):
                if (jet := transport.jet()).freedom and not jet.gradients:
                    found[transport.window] = exponents(transport, self._pool)
        return found

    def proposals(self, mixed: Mapping[Window, Exponents]) -> Iterator[Formula]:
        """Sums of logarithms, and then rational ones."""
        found = self._solved(
            [Term((), self._part, w.origin, f) for w in self._windows for f in self._pool.within(w)]
        )
        yield from found
        shapes = {w: self._shapes(w, mixed.get(w)) for w in self._windows}
        for attempt in zip(*shapes.values(), strict=False):
            terms = [t for w, own in zip(shapes, attempt, strict=True) for t in self._terms(w, own)]
            yield from (rational := self._solved(terms))
            if found or rational:
                return

    def _solved(self, terms: Sequence[Term]) -> list[Formula]:
        search = Search(self._sampler, columns_of(terms), self._conserved)
        return [own.primitive() for own in search.formulas(self._essential)] if terms else []

    # The conditions

    def _conserved(self, numbers: Numbers, origin: Place) -> list[Probe]:
        direction, k, size = self.direction, self.order, len(self._quad.fields)
        corners = [HERE, on_row(direction, 2 * k + 1, 1)]
        solution, rows = Solution(numbers, corners, origin), []
        moved = [on_row(direction, along, across) for along in (k, k + 1) for across in (0, 1)]
        for square in (on_row(direction, along) for along in (k - 1, k, k + 1)):
            inside = [plus(square, corner) for corner in CORNERS]
            zero = [[0] * size] * len(self._quad.equations[HERE])
            blocks = [solution.jacobian(square, own) if own in inside else zero for own in moved]
            rows += [[entry for block in blocks for entry in block[i]] for i in range(len(zero))]
        basis = numbers.field.kernel(rows, len(moved) * size)
        mix = [numbers.draw() for _ in basis]
        change = [dot(mix, own) % numbers.prime for own in zip(*basis, strict=True)]
        tangent = {own: change[i * size : (i + 1) * size] for i, own in enumerate(moved)}
        return [
            Probe(solution, on_row(direction, along, across), {self._part: 2 * across - 1}, tangent)
            for along in range(k + 2)
            for across in (0, 1)
        ]

    def _essential(self, numbers: Numbers, origin: Place) -> list[Probe]:
        """At order 1 the Euler derivative, which vanishes for a difference; then the mixed one."""
        row, plus_one = self._windows[0].row(), {self._part: 1}
        tangent = {HERE: [numbers.draw() for _ in self._quad.fields]}
        before = on_row(self.direction, -1)
        solution, other = (Solution(numbers, [before, *row], origin) for _ in range(2))
        if self.order == 1:
            return [Probe(solution, place, plus_one, tangent) for place in (HERE, before)]
        other.update({place: solution[place] for place in row[:-1]})
        return [
            Probe(solution, HERE, plus_one, tangent),
            Probe(other, HERE, {self._part: -1}, tangent),
        ]

    # The ansatz

    def _terms(self, window: Window, shapes: Sequence[Shape]) -> list[Term]:
        quad, most = self._quad, MOST_UNKNOWNS if self.order > 1 else _FOR_A_GUESS
        functions = [own for shape in shapes for own in shape.simplest(quad, most)]
        if len(shapes) > 1:
            functions.sort(
                key=lambda own: sum(abs(e) * len(quad.places_in(f.symbols)) for f, e in own)
            )
        chosen = with_terms(quad, functions, window)[: MOST_UNKNOWNS // len(quad.homes)]
        return [Term(powers, self._part, window.origin) for powers in chosen]

    def _shapes(self, window: Window, mixed: Exponents | None) -> Iterator[list[Shape]]:
        """Ever wider attempts, each with the shapes that it holds."""
        quad, row, factors = self._quad, window.row(), self._pool.within(window)
        names = quad.free_on(self.direction, row)
        ends = [set(quad.at([row[i]])) for i in (0, -1)]
        if self.order == 1:
            narrow = [f for f in factors if len(f.symbols.intersection(names)) == 1]
            wide = [f for f in factors if f not in narrow][:4]
            # Alone, a pole at a singular value may be double, like the square of a field.
            options: list[tuple[Sequence[Polynomial], int]] = [((), 1 if quad.fields[1:] else 2)]
            options += [(own, 1) for count in (1, 2) for own in combinations(wide, count)]
            yield [
                Shape(dict.fromkeys(narrow, e) | dict.fromkeys(own, 1), dict.fromkeys(names, e))
                for own, e in options
            ]
            return
        if mixed is None:
            yield []
            return
        poles: dict[Polynomial, int] = {
            f: ceil(-e) - sum(bool(f.symbols & end) for end in ends) for f, e in mixed.items()
        }
        degrees = {name: ceil(sum(e * f.degree(name) for f, e in mixed.items())) for name in names}
        growth = {n: max(0, d + any(n in end for end in ends)) for n, d in degrees.items()}
        wider = {name: e + 1 for name, e in growth.items()}
        lower = {
            f: max(poles.get(f, 0), 0) + 1 for f in factors if not all(f.symbols & e for e in ends)
        }
        for shape in (Shape(poles, growth), Shape(poles, wider), Shape(poles | lower, wider)):
            yield [shape] * (shape.size(quad) <= MOST_UNKNOWNS)
