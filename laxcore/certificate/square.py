"""The printed matrices around one face, at a point modulo a prime. Roots are not taken."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from math import floor, gcd, lcm
from typing import NamedTuple

from laxcore.algebra.expression import ZERO, Expr, Power, Product, is_root
from laxcore.base.notes import Note, data_of
from laxcore.certificate.arithmetic import Numbers, RecheckPoint
from laxcore.certificate.points import WitnessPoint, fault, signs_at
from laxcore.lattice.records import Face
from laxcore.lattice.sites import C0, C1, C2, Site
from laxcore.printing.matrix import Matrix
from laxcore.printing.pair import PrintedPair


class _Scale(NamedTuple):
    """A number times roots that are not taken."""

    number: int
    roots: Mapping[Expr, Fraction]
    """For each radicand, an exponent between 0 and 1."""
    order: int
    """Of the printed roots that hold a field, even if they come out, as √(x²) does."""


class _Edge(NamedTuple):
    name: str
    matrix: Matrix
    names: Mapping[str, str]
    core: Numbers


class Squares:
    """That at `site`, and for an alternating pair the next one too."""

    def __init__(self, face: Face, pair: PrintedPair, site: Site = C0) -> None:
        self.face, self.pair, self.site = face, pair, site
        self.shifted: dict[object, Expr] = {}
        """The radicands on each edge, which are the same at every point."""

    def at(self, point: RecheckPoint) -> list[Square]:
        return [Square(self, point, self.site.plus(own)) for own in self.pair.sites()]


def _apart(expr: Expr) -> tuple[Expr, list[Power]]:
    """A product without its roots, and those."""
    parts = expr.parts if isinstance(expr, Product) else (expr,)
    roots = [part for part in parts if isinstance(part, Power) and part.exponent.denominator > 1]
    if not roots:
        return expr, roots
    return Product(tuple([part for part in parts if not is_root(part)])), roots


def _powers(expr: Expr, exponent: Fraction) -> Iterator[tuple[Expr, Fraction]]:
    if isinstance(expr, Product):
        yield from (item for part in expr.parts for item in _powers(part, exponent))
    elif isinstance(expr, Power):
        yield from _powers(expr.base, expr.exponent * exponent)
    else:
        yield expr, exponent


class Square:
    """The four matrices around one face, at a point."""

    def __init__(self, squares: Squares, point: RecheckPoint, site: Site) -> None:
        system, pair = squares.face.system, squares.pair
        self.point, self.fields, self._shifted = point, system.variables, squares.shifted

        def edge(name: str, matrix: Matrix, step: Site = C0) -> _Edge:
            shift = system.shift(step.label) if step != C0 else {}
            names = shift | signs_at(point, site.plus(step)) if system.classes.signs else shift
            return _Edge(name, matrix, names, point.matrix(matrix.core, names))

        left, bottom = edge("left", pair.on("2", site)), edge("bottom", pair.on("1", site))
        if pair.far:
            top, right = edge("top", pair.far[0]), edge("right", pair.far[1])
        else:
            top = edge("top", pair.on("1", site.plus(C2)), C2)
            right = edge("right", pair.on("2", site.plus(C1)), C1)
        self.edges = top, left, right, bottom
        self._printed = self.edges if pair.far else (left, bottom)
        self.sides = {"L₂M": (top, left), "M₁L": (right, bottom)}
        self.products = {k: point.product(a.core, b.core) for k, (a, b) in self.sides.items()}
        self._scales: dict[object, _Scale] = {}

    def _scale(self, *factors: tuple[_Edge, Expr, int]) -> _Scale:
        """Of a product of formulas on edges, each to the power 1 or −1."""
        key = tuple((edge.name, id(expr), sign) for edge, expr, sign in factors)
        if key not in self._scales:
            self._scales[key] = self._new_scale(factors)
        return self._scales[key]

    def _new_scale(self, factors: Sequence[tuple[_Edge, Expr, int]]) -> _Scale:
        point, number, order = self.point, 1, 1
        exponents: dict[Expr, Fraction] = {}
        for edge, expr, sign in factors:
            rest, roots = _apart(expr)
            number *= point.power(point.value(rest, edge.names), sign)
            for part in roots:
                for base, exponent in _powers(
                    part.base, part.exponent if sign > 0 else -part.exponent
                ):
                    if not self.fields.isdisjoint(base.symbols):
                        order = lcm(order, part.exponent.denominator)
                    if (key := (base, *map(edge.names.get, base.symbols))) not in self._shifted:
                        self._shifted[key] = base.renamed(edge.names)
                    base = self._shifted[key]
                    exponents[base] = exponents[base] + exponent if base in exponents else exponent
        for base, exponent in exponents.items():
            if whole := floor(exponent):
                number *= point.power(point.value(base), whole)
        left = {base: e % 1 for base, e in exponents.items() if e.denominator > 1}
        return _Scale(number % point.prime, left, order)

    def _power(self, scale: _Scale, n: int) -> int:
        total = pow(scale.number, n, self.point.prime)
        for base, exponent in scale.roots.items():
            total *= self.point.power(self.point.value(base), int(exponent * n))
        return total % self.point.prime

    def _factors(self, side: str, row: int, sign: int) -> list[tuple[_Edge, Expr, int]]:
        """The two scale factors before a row of one side."""
        outer, inner = self.sides[side]
        middle = [inner.matrix.factors[j] for j in outer.core[row]] or [inner.matrix.factors[row]]
        if any(factor != middle[0] for factor in middle):
            raise fault(Note("row_mixes_blocks"))
        return [(outer, outer.matrix.factors[row], sign), (inner, middle[0], sign)]

    def commutes(self, root: int | None) -> bool:
        """Whether L₂M = M₁L for some branches, of roots whose order divides `root` if given."""
        point, shared = self.point, dict[object, int]()
        for i, rows in enumerate(zip(*self.products.values(), strict=True)):
            if not any(entry for row in rows for entry in row.values()):
                continue
            if not (entries := point.proportional(*rows)):
                return False
            scale = self._scale(*self._factors("L₂M", i, 1), *self._factors("M₁L", i, -1))
            omega = scale._replace(number=point.quotient(scale.number * entries[0], entries[1]))
            order = lcm(gcd(scale.order, root or 0), *(e.denominator for e in scale.roots.values()))
            # Rows with the same roots take the same branch.
            number = shared.setdefault(frozenset(scale.roots.items()), omega.number)
            if (root or 0) % order or self._power(omega, order) != 1 or number != omega.number:
                return False
        return True

    def is_regular(self) -> bool:
        return all(self.point.is_regular(product) for product in self.products.values())

    def has_the_printed_entries(self) -> bool:
        """Whether the entries of L and M are the factors times the core."""
        for edge in self._printed:
            value = partial(self.point.value, names=edge.names)
            for row, core, factor in zip(edge.matrix, edge.core, edge.matrix.factors, strict=True):
                rest, roots = _apart(factor)
                scale = value(rest)
                for j, entry in enumerate(row):
                    if j in core or entry is not ZERO:
                        rest, own = _apart(entry)
                        scaled = scale * core.get(j, 0) % self.point.prime
                        if own != roots or value(rest) != scaled:
                            return False
        return True

    def has(self, point: WitnessPoint, label: str, value: Expr) -> bool:
        """Whether a value that a witness states is that of its entry, up to the branches."""
        claim = data_of(label, "entry_of_a_side")
        if (
            not claim
            or claim["side"] not in self.sides
            or not 0 < claim["row"] <= len(self.edges[0].core)
        ):
            return False
        i, j, side = claim["row"] - 1, claim["column"] - 1, claim["side"]
        scale = self._scale(*self._factors(side, i, 1))
        entry = scale._replace(number=scale.number * self.products[side][i].get(j, 0))
        factors = (part for _, f, _ in self._factors(side, i, 1) for part in f.nodes())
        n = lcm(*(part.exponent.denominator for part in factors if isinstance(part, Power)))
        return self._power(entry, n) == point.power_of(value, n)
