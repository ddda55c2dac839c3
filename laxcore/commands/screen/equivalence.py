"""What `--distinct` ignores: the symmetries of the square, x → −x, x → 1/x, a factor."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from hashlib import blake2b
from itertools import chain, product
from typing import NamedTuple

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.polynomial import Polynomial
from laxcore.lattice.sites import C12, SQUARE, Site
from laxcore.lattice.system import Line, System, fraction_at


class Move(NamedTuple):
    """One of the 32 changes."""

    names: Mapping[str, str]
    """Of the variables, and of the parameters if the two directions are exchanged."""
    source: Site
    """The corner that it takes to corner 12."""
    negates: bool
    inverts: bool

    @property
    def only_negates(self) -> bool:
        return not self.inverts and all(old == new for old, new in self.names.items())

    def of(self, polynomial: Polynomial, degrees: Mapping[str, int]) -> Polynomial:
        """`degrees` has, for each variable, the power that clears the denominators of 1/x."""
        terms = []
        for monomial, c in polynomial.terms:
            powers = dict(monomial)
            if self.negates and sum(powers.get(name, 0) for name in degrees) % 2:
                c = -c
            if self.inverts:
                powers |= {name: d - powers.get(name, 0) for name, d in degrees.items()}
            renamed = ((self.names.get(name, name), e) for name, e in powers.items() if e)
            terms.append((tuple(sorted(renamed)), c))
        return Polynomial(tuple(sorted(terms)))


def is_plain(system: System) -> bool:
    """Whether it is nothing but equations on one square, so that every move applies."""
    extras = system.faces, system.edges, system.definitions, system.dimension
    return system.is_autonomous and not any(extras)


def moves(system: System) -> Iterator[Move]:
    exchanged = {a: b for p, q, _ in system.parameters for a, b in ((p, q), (q, p))}
    for n, m, turns in product((0, 1), repeat=3):
        images = {own: Site(*(own.n ^ n, own.m ^ m)[:: -1 if turns else 1]) for own in SQUARE}
        pairs = (zip(system.at(old), system.at(new), strict=True) for old, new in images.items())
        names = dict(chain(*pairs))
        source = next(own for own in SQUARE if images[own] == C12)
        for negates, inverts in product((False, True), repeat=2):
            yield Move(names | exchanged if turns else names, source, negates, inverts)


def degrees_in(system: System, polynomial: Polynomial) -> dict[str, int]:
    """At least 1, so that x → 1/x is its own inverse on all multi-affine equations."""
    at_corners = zip(*map(system.at, SQUARE), strict=True)
    held = (names for names in at_corners if not polynomial.symbols.isdisjoint(names))
    return {name: max(polynomial.degree(name), 1) for names in held for name in names}


def class_of(system: System, algebra: Algebra) -> str:
    """A digest that two systems share just if a move and a factor take one to the other."""
    rest = system.fields, system.parameters, system.relations, system.faces, system.edges
    forms: object = system.equations, system.definitions
    if is_plain(system):
        each = [_without_a_factor(system, algebra, line) for line in system.lines()[0]]
        powers = [(own, degrees_in(system, own)) for own in each]
        forms = min(
            sorted(min(f.terms, (-f).terms) for f in (move.of(*own) for own in powers))
            for move in moves(system)
        )
    return blake2b(repr((rest, forms)).encode(), digest_size=16).hexdigest()


def _without_a_factor(system: System, algebra: Algebra, line: Line) -> Polynomial:
    top, _ = algebra.cancel(fraction_at(algebra, line))
    if algebra.is_zero(top):
        return algebra.plain(top)
    content = algebra.gcd(algebra.collect(top, system.variables).values())
    return algebra.plain(algebra.ring.divide(top, content))
