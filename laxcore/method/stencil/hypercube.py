"""Consistency in four dimensions, for one equation on an octahedron or on a cube.

The equation lies on the two faces of the hypercube that span directions 1, 2 and 3. Each of the
three side equations holds direction 4, and lies on two faces as well. The initial values are nine
for an octahedron, and eleven for a cube.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations, product
from math import isqrt
from typing import NamedTuple

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.exact import ExactPoint, as_expr
from laxcore.algebra.indexed import AXES, term_of
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import at_generic_points, salt
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient
from laxcore.algebra.rational import Rational
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.patch import Patch
from laxcore.lattice.ring import DifferenceRing
from laxcore.lattice.sites import C0, C1, C2, C3, C123, CUBE, Site, highest, lowest
from laxcore.lattice.system import System, numerator_at
from laxcore.lattice.variables import Variable
from laxcore.lattice.walk import Piece, Walk

FOURTH = Site(0, 0, 0, 1)
PAIRS = ((0, 1), (0, 2), (1, 2))
"""The directions of the side equations, beside the fourth. They are counted from 0."""
_OCTAHEDRON = frozenset(CUBE[1:-1])


class Frame(NamedTuple):
    """Where the unit cube lies among the user's indices."""

    origin: Site
    steps: tuple[Site, ...] = (C1, C2, C3)

    def site(self, corner: Site) -> Site:
        return self.origin.plus(corner.over([*self.steps, FOURTH]))


def frames(system: System) -> tuple[str, list[Frame]]:
    """The shape, and the ways to see it. Any three pairs around one centre are an octahedron."""
    sites, low = set(system.stencil), lowest(system.stencil)
    corners = {site.minus(low) for site in sites}
    if len(system.fields) == len(system.equations) == 1:
        if corners == _OCTAHEDRON:
            return "octahedron", [Frame(low)]
        if corners <= {*CUBE} and corners >= {*CUBE[3:]} - {C3} and len(corners) > 5:
            return "cube", [Frame(low)]
        centre = low.plus(highest(sites))
        pairs = sorted({tuple(sorted((own, centre.minus(own)))) for own in sites}, reverse=True)
        if len(sites) == 6 and len(pairs) == 3 and all(set(own) <= sites for own in pairs):
            found = (_through(a, b, c, centre) for a, b, c in product(*pairs))
            if ways := [own for own in found if _volume(*own.steps)]:
                return "octahedron", ways
    return "", []


def _through(a: Site, b: Site, c: Site, centre: Site) -> Frame:
    """With these as the corners 1, 2 and 3."""
    origin = a.plus(b).plus(c).minus(centre)
    return Frame(origin, tuple(own.minus(origin) for own in (a, b, c)))


def _volume(a: Site, b: Site, c: Site) -> int:
    return sum(a[i] * (b[i - 2] * c[i - 1] - b[i - 1] * c[i - 2]) for i in range(3))


class Copy(NamedTuple):
    """An equation in the names of the unit cube, and the directions that play 1, 2 and 3."""

    equation: Polynomial
    directions: tuple[int, ...]


class Filling(NamedTuple):
    """The equation and three side equations. Parameters are swapped as the directions are."""

    frame: Frame
    copies: tuple[Copy, ...]
    parameters: Sequence[Sequence[str]] = ()
    rescaled: bool = False


class Hypercubes:
    """The ways to fill the hypercube for one system, and the verdict on each."""

    def __init__(self, system: System, algebra: Algebra) -> None:
        self.system, (self._field,) = system, system.fields
        self.ring = DifferenceRing(
            algebra.backend, system.fields, (), system.constants, algebra.roots, 4
        )
        self._equation = numerator_at(algebra, system.lines()[0][0])
        self._solutions: dict[tuple[Polynomial, Site], tuple[Quotient, Polynomial]] = {}
        factors = [
            f for f in algebra.factor(self._equation).powers if f[0].symbols & system.variables
        ]
        if len(factors) != 1 or factors[0][1] != 1:
            raise Undecided(Note("equation_factorises", which="the equation", example=""))
        if factors[0][0].symbols & system.variables != system.variables:
            raise Undecided(Note("stencil_is_smaller"))

    def _corner(self, corner: Site) -> str:
        return Variable(self._field, corner).indexed(3)

    def _on_the_unit_cube(self, frame: Frame) -> Polynomial:
        return self._equation.renamed({self._corner(frame.site(c)): self._corner(c) for c in CUBE})

    # Fillings

    def copies(self, frame: Frame, parameters: Sequence[Sequence[str]]) -> Iterator[Filling]:
        """Each side may have its first two directions either way round."""
        equation = self._on_the_unit_cube(frame)
        for sides in product(*map(permutations, PAIRS)):
            copies = (Copy(equation, own) for own in ((0, 1, 2), *((*s, 3) for s in sides)))
            yield Filling(frame, tuple(copies), parameters)

    def coefficients(self, frame: Frame) -> list[Rational]:
        """Those of x₁x₂₃, x₂x₁₃, x₃x₁₂ and x x₁₂₃, if the equation has no other terms."""
        names = frozenset(map(self._corner, CUBE))
        terms = self._on_the_unit_cube(frame).collected(names)
        own = [terms.pop(self._opposite(corner).terms[0][0], None) for corner in (C1, C2, C3, C0)]
        return [] if terms else [self.ring(c) for c in own if c]

    def _opposite(self, corner: Site) -> Polynomial:
        first, second = (Polynomial.symbol(self._corner(c)) for c in (corner, C123.minus(corner)))
        return first * second

    def rescalings(self, frame: Frame) -> Iterator[Filling]:
        """x = α^(ml) β^(nl) γ^(nm) y makes each of those coefficients ±1, and y is then copied.

        With the term x x₁₂₃ this takes a square root, so it may give nothing.
        """
        ring, given = self.ring, self.coefficients(frame)
        front = Copy(self._on_the_unit_cube(frame), (0, 1, 2))
        products = [ring(self._opposite(corner)) for corner in (C1, C2, C3, C0)]
        for signs in product((1, -1), repeat=3) if given else ():
            ratios = [sign * c for sign, c in zip(signs, given, strict=False)]
            common = self._root(ring.product(ratios) / given[3]) if given[3:] else ratios[0]
            if common is None:
                continue
            sides = []
            for pair, ratio in zip(PAIRS, reversed(ratios), strict=True):
                crossing = signs[0] * products[0] + signs[1] * products[1]
                along = signs[2] * products[2] + (products[3] if given[3:] else 0)
                sides.append(
                    Copy((crossing + along * ratio / common).plain().numerator, (*pair, 3))
                )
            yield Filling(frame, (front, *sides), rescaled=True)

    def _root(self, square: Rational) -> Rational | None:
        plain, algebra = square.plain(), self.ring.algebra
        factors = algebra.factor(plain.numerator * plain.denominator).where(
            lambda own: bool(own.symbols)
        )
        half = self.ring(Factor.of((own, e // 2) for own, e in factors.powers).expr())
        rest = (self.ring(plain.numerator * plain.denominator) / half**2).plain().numerator
        root = half * isqrt(abs(rest.terms[0][1])) / self.ring(plain.denominator)
        return root if root**2 == square else None

    # The walk

    def names(self, filling: Filling, copy: Copy, base: Site = C0) -> dict[str, str]:
        """The renaming that lays a copy on its face."""
        steps = [C0.shifted(direction + 1) for direction in copy.directions]
        sites = {self._corner(c): filling.frame.site(base.plus(c.over(steps))) for c in CUBE}
        names = {name: Variable(self._field, site).indexed(4) for name, site in sites.items()}
        moved = enumerate(copy.directions)
        return names | {own[old]: own[new] for old, new in moved for own in filling.parameters}

    def faces(self, filling: Filling) -> list[tuple[Copy, Site]]:
        """All eight, each with the corner at which it starts."""
        across = (min({0, 1, 2, 3}.difference(own.directions)) + 1 for own in filling.copies)
        return [
            (copy, base)
            for copy, direction in zip(filling.copies, across, strict=True)
            for base in (C0, C0.shifted(direction))
        ]

    def order(self, filling: Filling) -> list[str]:
        """The sixteen variables, in the order in which they are solved for."""
        corners = sorted((Site(*own) for own in product((0, 1), repeat=4)), key=_height)
        return [Variable(self._field, filling.frame.site(own)).indexed(4) for own in corners]

    def _walk(self, filling: Filling) -> Walk:
        rank = {name: n for n, name in enumerate(self.order(filling))}
        pieces = []
        for copy, base in self.faces(filling):
            names = self.names(filling, copy, base)
            held = (c for c in CUBE if self._corner(c) in copy.equation.symbols)
            top = max(held, key=lambda corner: rank[names[self._corner(corner)]])
            value, pivot = self._solved(copy.equation, top)
            directions = ", ".join(str(n + 1) for n in sorted(copy.directions))
            label = Note(
                "face_in_four_dimensions",
                directions=directions,
                far="near" if base == C0 else "far",
            )
            highest_rank = rank[names[self._corner(top)]]
            pieces.append(Piece({self._corner(top): value}, names, [pivot], label, highest_rank))
        return Walk(sorted(pieces, key=lambda own: own.lowest), rank)

    def _solved(self, equation: Polynomial, corner: Site) -> tuple[Quotient, Polynomial]:
        if (equation, corner) not in self._solutions:
            if equation.degree(name := self._corner(corner)) != 1:
                degrees = f"degree {equation.degree(name)} in a corner"
                raise Undecided(Note("not_linear", degrees=degrees))
            top = self.ring(equation)
            rest, pivot = map(self.ring.of, top.algebra.ring.coefficients(top.top, name))
            self._solutions[equation, corner] = (-rest / pivot).plain(), pivot.plain().numerator
        return self._solutions[equation, corner]

    def differs(self, filling: Filling) -> bool:
        """At a random point. True is certain."""
        walk, roots, seed = self._walk(filling), self.ring.algebra.roots, salt(self._equation)
        return next(at_generic_points(lambda n: bool(walk.at(ModularPoint(roots, (seed, n))))))

    def patch(self, filling: Filling) -> Patch:
        return Patch(self.ring, self._walk(filling))

    def witness(self, filling: Filling) -> tuple[Witness, str]:
        """Initial values, and the variable that gets two values from them."""
        walk = self._walk(filling)
        solved = {own.names[name] for own in walk.pieces for name in own.solution}
        free = set[str]().union(*(own.held for own in walk.pieces)) - solved

        def attempt(seed: int) -> tuple[Witness, str]:
            if not (clash := walk.at(point := ExactPoint(self.ring.algebra.roots, seed))):
                raise ZeroDivisionError
            routes = (
                (Note("route_in_four_dimensions", name=clash.name, face=label), as_expr(value))
                for label, value in clash.routes
            )
            listed = self.system.in_order(sorted({*free, *self.system.constants}))
            return Witness(point.listing(listed), tuple(routes)), clash.name

        return next(at_generic_points(attempt))


def _height(corner: Site) -> tuple[object, ...]:
    return sum(corner), (*corner, 0)[:4][::-1]


def parameter_choices(
    system: System, open_names: Sequence[str], fourth: str
) -> list[list[tuple[str, ...]]]:
    """The names that may belong to the directions, the likeliest first.

    A term or an index must be among them, since it changes from a face to the opposite one.
    """
    varying = [n for n in system.symbols if term_of(n) or n in system.indices]
    along = [[n for n in varying if (term_of(n) or (0, n))[1] == letter] for letter in AXES]
    if system.parameters:
        named = {(term_of(n) or (n,))[0]: n for n in varying}
        choices = [[tuple(named.get(name, name) for name in own) for own in system.parameters]]
    else:
        options = [own or open_names for own in along]
        triples = (own for own in product(*options) if len(set(own)) == 3)
        likely = sorted(triples, key=lambda own: (own != ("p", "q", "r"), list(own) != sorted(own)))
        choices = [[(*own, fourth)] for own in likely]
        choices.insert(len(choices) and choices[0][0][:3] == ("p", "q", "r"), [])
    return [
        groups
        for groups in choices
        if all({*own} <= {group[d] for group in groups} for d, own in enumerate(along))
    ]
