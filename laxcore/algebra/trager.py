"""Factors that exist only over the field of the relations, by Trager's method.

With δ² = −1, (x − x₁)² + p² is (x − x₁ + δp)(x − x₁ − δp). Move one variable by a sum θ of the
roots, and multiply by the conjugates. The factors of that norm over the integers, moved back, each
share one factor with the polynomial.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import permutations
from math import prod

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.over_relations import OverRelations
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient
from laxcore.algebra.protocol import Element
from laxcore.algebra.rational import RationalFunctions
from laxcore.algebra.relations import Root, horner

# Past these, a norm would cost far more than the pair.
_HIGHEST_DEGREE = 16
_MOST_TERMS = 60


def factor_over_relations(algebra: Algebra, a: Element, fields: frozenset[str]) -> Factor:
    """A polynomial in normal form as a product, in which the factors with fields are split."""
    (primitive,) = algebra.without_hidden_content([a], fields)
    whole = algebra.factor_cheaply(algebra.plain(primitive), fields)
    if not algebra.roots:
        return whole
    split = Factor.of(
        (part, e) for base, e in whole.powers for part in _parts(algebra, base, fields)
    )
    top, bottom = algebra.expand(split)
    if split == whole and algebra.same(primitive, a):
        return whole
    content = algebra.free_of(algebra.reduce([a * bottom, top]), fields)
    assert content is not None
    return split * algebra.factor_quotient(algebra.quotient(content))


def lowest_terms(algebra: Algebra, fraction: RawFraction, fields: frozenset[str]) -> RawFraction:
    """Factors that are proportional only modulo the relations are cancelled too."""
    fraction = algebra.cancel(fraction)
    if not algebra.holds_root(fraction):
        return fraction
    factor = algebra.factor_quotient(algebra.quotient(fraction))
    held = [base for base, _ in factor.holding(fields).powers]
    for f, g in permutations(held, 2):
        exponents = dict(factor.powers)
        times = min(exponents.get(f, 0), -exponents.get(g, 0))
        if times > 0 and (constant := algebra.free_of(algebra.pair(Quotient(f, g)), fields)):
            one = algebra.factor_quotient(algebra.quotient(constant)) * Factor.of([(f, -1), (g, 1)])
            factor *= one**times
    return algebra.without_hidden_content(algebra.cancel(algebra.expand(factor)), fields)


def _parts(algebra: Algebra, f: Polynomial, fields: frozenset[str]) -> list[Polynomial]:
    """Their product is f, up to a factor without fields."""
    roots, held = _within_reach(algebra, f), sorted(f.symbols & fields)
    degree = max(sum(e for name, e in monomial if name in fields) for monomial, _ in f.terms)
    norm_degree = degree * prod(relation.degree(name) for name, relation in roots)
    if not roots or degree < 2 or norm_degree > _HIGHEST_DEGREE or len(f) > _MOST_TERMS:
        return [f]
    over, a = OverRelations(algebra, fields), algebra.lift(f)
    for divisor in _divisors(algebra, a, max(held, key=f.degree), roots):
        common = over.gcd(a, divisor)
        if over.holds_field(common) and over.holds_field(rest := over.divide(a, common)):
            both = (algebra.plain(part) for part in (over.divide(a, rest), rest))
            return [part for own in both for part in _parts(algebra, own, fields)]
    return [f]


def _within_reach(algebra: Algebra, f: Polynomial) -> list[Root]:
    """The roots that are numbers, or are tied to the names of f and to no other direction's."""
    names, roots = set(f.symbols), list[Root]()
    for root in algebra.roots:
        others = root.relation.symbols - {root.name}
        shared = _in_several(algebra.roots, root)
        if root.name in names or not others or names.intersection(others - shared or others):
            names.add(root.name)
            roots.append(root)
    needed = {name for root in roots for name in root.relation.symbols}
    return [
        root
        for root in algebra.roots
        if (root in roots or root.name in needed) and root.relation.degree(root.name) > 1
    ]


def _in_several(roots: Collection[Root], root: Root) -> frozenset[str]:
    """Constants such as Q4's γ, which the copies of a relation for the directions all hold."""
    copies = (own for own in roots if own != root and len(own.relation) == len(root.relation))
    return root.relation.symbols.intersection(n for own in copies for n in own.relation.symbols)


def _divisors(algebra: Algebra, a: Element, name: str, roots: list[Root]) -> Iterator[Element]:
    """Polynomials of which one shares a proper factor with `a`, if it has one."""
    yield algebra.reduce([algebra.slope((a, algebra.one), name)])[0]  # For a repeated factor.
    for weight in (2, 4):
        weights = [weight ** (len(roots) - i) for i in range(len(roots))]
        norm = Norm(algebra, a, name, roots, weights)
        if norm.is_irreducible:
            return
        factors = norm.factors.holding(frozenset([name])).powers
        yield from (algebra.reduce([norm.moved_back(base)])[0] for base, _ in factors)


class Norm:
    """That of a(name + θ) over a tower, where θ is the sum of its roots with these weights.

    If the norm is irreducible, so is `a` over the tower. For most weights the converse holds.

    >>> import laxcore_flint
    >>> algebra = Algebra(*laxcore_flint.laxcore_backends(), ["i", "x"])
    >>> i, x = map(algebra.symbol, "ix")
    >>> tower = [Root("i", algebra.plain(i * i + algebra.one))]
    >>> [Norm(algebra, x * x + algebra.constant(n), "x", tower, [2]).is_irreducible for n in (1, 2)]
    [False, True]
    """

    def __init__(
        self, algebra: Algebra, a: Element, name: str, tower: Sequence[Root], weights: Sequence[int]
    ) -> None:
        self._algebra, self._name = algebra, name
        terms = zip(tower, weights, strict=True)
        self._theta = Polynomial.of((((root.name, 1),), weight) for root, weight in terms)
        # The norm is taken over the integers, where the relations are not zero.
        free = Algebra(algebra.backend, algebra.ring.names) if algebra.roots else algebra
        relations = [(root, free.lift(relation)) for root, relation in reversed(tower)]
        norm = _moved(free, free.lift(algebra.plain(a)), name, free.lift(self._theta))
        for done, (root, relation) in enumerate(relations):
            for lower, own in relations[done:]:
                norm = free.remainder(norm, own, lower)
            norm = _resultant(free, relation, norm, root) if free.size(norm) else norm
        self.factors = free.factor(free.plain(norm)) if free.size(norm) else Factor()
        """There are none if the norm is zero."""

    @property
    def is_irreducible(self) -> bool:
        return [e for base, e in self.factors.powers if self._name in base.symbols] == [1]

    def moved_back(self, factor: Polynomial) -> Element:
        """Each factor of `a` over the tower divides one of these."""
        algebra = self._algebra
        return _moved(algebra, algebra.lift(factor), self._name, -algebra.lift(self._theta))


def _moved(algebra: Algebra, a: Element, name: str, by: Element) -> Element:
    return horner(algebra.ring.coefficients(a, name), algebra.symbol(name) + by)


def _resultant(algebra: Algebra, a: Element, b: Element, name: str) -> Element:
    """The determinant of Sylvester's matrix."""
    domain = RationalFunctions(algebra)
    first, second = (algebra.ring.coefficients(own, name) for own in (a, b))
    rows = [
        {shift + j: domain.of(c) for j, c in enumerate(own)}
        for own, other in ((first, second), (second, first))
        for shift in range(len(other) - 1)
    ]
    return matrices.determinant(rows, domain).top
