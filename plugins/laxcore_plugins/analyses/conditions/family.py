"""A system with unknown constants, and its members: the system with a case put in."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from laxcore.plugin import (
    Algebra,
    Element,
    Expr,
    Polynomial,
    Power,
    Product,
    Run,
    Sum,
    System,
    Tidy,
)
from laxcore_plugins.cases import Case, Space

Locus = list[Polynomial]
"""Polynomials in the constants. It is the set where all of them vanish."""


class _Names(NamedTuple):
    symbols: tuple[str, ...]
    variables: frozenset[str]
    constants: tuple[str, ...]


class Family:
    def __init__(
        self, run: Run, system: System, unknowns: Sequence[str], constants: Sequence[str]
    ) -> None:
        """`constants` are the names that are constants under any reading."""
        self.system, self.algebra = system, run.algebra(system)
        own = set(system.constants)
        among = [relation for relation in system.relations if own.issuperset(relation.symbols)]
        tied = list(unknowns)
        for _ in among:  # A constant that a relation ties to an unknown is not generic.
            held = (r.symbols for r in among if not set(tied).isdisjoint(r.symbols))
            tied = list(dict.fromkeys([*tied, *(name for names in held for name in names)]))
        others = own.difference(tied)
        fixed = [root for root in self.algebra.roots if others.issuperset(root.relation.symbols)]
        self.space = Space(self.algebra.backend, tied, {*constants, *own}, fixed)
        demanded = [relation for relation in among if not others.issuperset(relation.symbols)]
        self.demanded: Locus = list(map(self.space.polynomial, demanded))
        """What the relations say of the unknowns."""
        self._relations = [relation for relation in system.relations if relation not in demanded]

        formulas = [*system.equations, *system.relations, *(f for _, g in system.faces for f in g)]
        # Signs are names of their own here.
        symbols = tuple(
            dict.fromkeys(
                [
                    *(n for f in formulas for n in f.symbols if n not in system.symbols),
                    *system.symbols,
                ]
            )
        )
        self._plain = Algebra(self.algebra.backend, symbols)
        self.tidy = Tidy(_Names(symbols, system.variables, system.constants), self._plain.factor)

    def member(self, case: Case) -> System:
        """Raises ZeroDivisionError."""
        values = {name: self.tidy(value) for name, value in case.values}

        def written_out(formulas: Iterable[Expr]) -> list[Expr]:
            return [self._written_out(formula, values) for formula in formulas]

        system = self.system
        relations = [self.tidy(relation) for _, relation in case.relations]
        return system.with_equations(
            written_out(system.equations),
            self._sorted(written_out(self._relations), relations),
            [(side, written_out(own)) for side, own in system.faces],
        )

    def _sorted(self, given: list[Expr], found: list[Expr]) -> list[Expr]:
        """Each relation after those of the constants that it holds."""
        constants = set(self.system.constants)
        first = [relation for relation in given if constants.issuperset(relation.symbols)]
        return [*first, *found, *(relation for relation in given if relation not in first)]

    def _written_out(self, formula: Expr, values: Mapping[str, Expr]) -> Expr:
        """In the form that it was given, or multiplied out where that is shorter."""
        if values.keys().isdisjoint(formula.symbols):
            return formula
        if isinstance(formula, Sum | Product):
            parts = tuple(self._written_out(part, values) for part in formula.parts)
            formula = type(formula)(parts)
        elif isinstance(formula, Power):
            formula = Power(self._written_out(formula.base, values), formula.exponent)
        kept = formula.replaced(values)
        anew = self.tidy(self._plain.quotient(self._plain.fraction(kept)))
        return min(kept, anew, key=lambda own: (len(own.symbols), len(str(own))))

    def locus(self, algebra: Algebra, polynomials: Iterable[Element], most: int = 0) -> Locus:
        """Where they vanish identically in the fields and parameters.

        With `most`, only some coefficients are taken, so the locus may be too large: that many of
        the smallest, and a sample of the others.
        """
        varying = set(algebra.ring.names).difference(self.system.constants)
        every = (c for a in polynomials for c in algebra.collect(a, varying).values())
        parts, found = sorted(every, key=algebra.size), dict[Polynomial, None]()
        position = 0
        while position < len(parts):
            if (f := algebra.plain(parts[position])).symbols.isdisjoint(self.space.unknowns):
                return [f]
            found[f if f.terms[0][1] > 0 else -f] = None
            position += 1 + len(parts) // most if 0 < most <= len(found) else 1
        return list(found)
