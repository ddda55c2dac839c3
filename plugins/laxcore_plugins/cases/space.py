"""The space of the unknowns, and its cases: irreducible sets, each given by its generic point."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache, lru_cache, partial
from typing import NamedTuple

from laxcore.plugin import Algebra, Backend, Element, Expr, Polynomial, Quotient, Root

Tower = tuple[Root, ...]
"""Relations, each for a name that no earlier one holds, and irreducible given those."""


class Case(NamedTuple):
    """Empty, it is the whole space."""

    values: tuple[tuple[str, Quotient], ...] = ()
    """In the unknowns that have none."""
    relations: Tower = ()
    nonzero: tuple[Polynomial, ...] = ()
    """The irreducible factors of the denominators, and of the relations' leading coefficients."""

    @property
    def codimension(self) -> int:
        return len(self.values) + len(self.relations)


class Space:
    """The `constants` are generic but for the relations `fixed`; a value may hold them.

    Of two unknowns that serve equally well, the later is solved for.
    """

    def __init__(
        self,
        backend: Backend,
        unknowns: Sequence[str],
        constants: Iterable[str] = (),
        fixed: Iterable[Root] = (),
    ) -> None:
        self.unknowns, self.fixed = tuple(unknowns), tuple(fixed)
        self.algebra = Algebra(backend, [*unknowns, *constants])
        self._equations = cache(self.equations)
        self._modulo = lru_cache(8)(partial(Algebra, backend, self.algebra.ring.names))

    def spend(self, terms: float) -> None:
        """Called before work on about so many terms. A subclass may refuse it by an exception."""

    def polynomial(self, formula: Expr) -> Polynomial:
        """Its numerator."""
        return self.algebra.plain(self.algebra.fraction(formula)[0])

    def factors(self, f: Polynomial) -> list[Polynomial]:
        """Those of a non-zero polynomial that can vanish."""
        powers = self.algebra.factor(f).powers
        return [base for base, _ in powers if not base.symbols.isdisjoint(self.unknowns)]

    def leading(self, f: Polynomial, name: str) -> tuple[Polynomial, Polynomial]:
        """The coefficient of the highest power of `name`, and the other terms."""
        highest = (name, f.degree(name))
        leading = ((tuple(p for p in m if p != highest), c) for m, c in f.terms if highest in m)
        return Polynomial.of(leading), Polynomial.of(t for t in f.terms if highest not in t[0])

    def reduced(self, a: Element, tower: Tower = ()) -> Element:
        """Modulo the relations, up to factors of their leading coefficients."""
        for name, relation in reversed(self.fixed + tower):
            a = self.algebra.remainder(a, self.algebra.lift(relation), name)
        return a

    def substituted(
        self, f: Polynomial, values: Mapping[str, Quotient], tower: Tower = ()
    ) -> Polynomial:
        """Up to a factor that is not zero."""
        algebra = self.algebra
        is_reduced = all(f.degree(n) < own.degree(n) for n, own in self.fixed + tower)
        if is_reduced and f.symbols.isdisjoint(values):
            return f
        pairs = {name: algebra.pair(values[name]) for name in f.symbols.intersection(values)}
        return algebra.plain(self.reduced(algebra.substitute([algebra.lift(f)], pairs)[0], tower))

    def simplified(self, value: Quotient, tower: Tower) -> Quotient:
        """Modulo the relations, and with no root below the line if that adds no pole."""
        if not (roots := self.fixed + tower):
            return value
        if value.symbols.isdisjoint(dict(roots)):
            return value
        algebra = self._modulo(roots)
        fraction = free = algebra.cancel(algebra.reduce(algebra.pair(value)))
        for name, _ in reversed(roots):
            free = algebra.free_of_root(free[::-1], name)[::-1]
        first, second = map(algebra.quotient, (fraction, free))
        poles = set(self.factors(first.denominator))
        return second if poles.issuperset(self.factors(second.denominator)) else first

    def vanish(self, polynomials: Iterable[Polynomial], case: Case) -> bool:
        """Whether all of them do, on the whole case."""
        values = dict(case.values)
        return not any(self.substituted(f, values, case.relations) for f in polynomials)

    def equations(self, case: Case, within: Case | None = None) -> list[Polynomial]:
        """Those of the case; or only those that it adds to the one that it came from."""
        algebra, known = self.algebra, dict(within.values if within else ())
        added = ((name, value) for name, value in case.values if name not in known)
        own = [algebra.plain(algebra.equation(name, value)) for name, value in added]
        own += [relation for _, relation in case.relations]
        return [f for f in own if not (within and self.vanish([f], within))]

    def lies_in(self, case: Case, other: Case) -> bool:
        """Whether its generic point does. Special points may make `other.nonzero` vanish."""
        return (
            case.codimension >= other.codimension
            and self.vanish(self._equations(other), case)
            and not any(self.vanish([f], case) for f in other.nonzero)
        )

    def closure(self, case: Case) -> Case:
        """With its limit points, if one relation in the place of a fraction gives just those."""
        fractions = [(name, v) for name, v in case.values if self.factors(v.denominator)]
        if len(fractions) != 1 or case.relations:
            return case
        (relation,) = self.equations(Case(tuple(fractions)))
        others = tuple(item for item in case.values if item not in fractions)
        return Case(others, (Root(fractions[0][0], relation),))


def fresh(wanted: str, taken: Collection[str]) -> str:
    """A name that is not taken, and that no reader takes for a shifted field."""
    names = (wanted, *"wzyuv", *(wanted * n for n in range(2, len(taken) + 3)))
    return next(name for name in names if name not in {own.rstrip("123") for own in taken})
