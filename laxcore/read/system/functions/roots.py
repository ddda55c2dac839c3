"""Roots of parameters as names: √(1 + p²) becomes P, with P² = 1 + p².

A radicand is cut into factors, so that √p, √(4p) and √(p/q) share their names. Factors that always
come together stay under one root. A root that is a common factor of a given matrix needs no name.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from laxcore.algebra.expression import (
    MINUS_ONE,
    Call,
    Expr,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
    calls_in,
    is_root,
    multiply,
    negate,
    number,
    power,
    subtract,
)
from laxcore.algebra.indexed import SIGNS
from laxcore.algebra.terms import Terms, content_of, formula_of, terms_of, times
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.system import SCALE_OF, System
from laxcore.printing.infix import TEXT
from laxcore.read.pair.radicals import open_branch, primes
from laxcore.read.system.functions.new_names import FIRST, Column, NewNames, Tied, formulas_of

_Kind = frozenset[tuple[Terms, Column | None, Fraction]]
"""The roots in one term, with their exponents modulo 1."""


class _Piece(NamedTuple):
    """A factor of a radicand without fields, to the power that the root gives it."""

    key: Terms
    """The same in every direction."""
    base: Expr
    exponent: Fraction
    column: Column | None
    tie: Tied | None = None


def with_roots_named(new: NewNames) -> System:
    """The innermost ones. The same system if there are none to name."""
    return _Roots(new).system()


def _roots(expr: Expr) -> list[Power]:
    """But for those in a modulus, of which only the square counts."""
    if isinstance(expr, Sum | Product | Call):
        parts = expr.arguments[:1] if isinstance(expr, Call) else expr.parts
        return [root for part in parts for root in _roots(part)]
    return [*[expr] * is_root(expr), *_roots(expr.base)] if isinstance(expr, Power) else []


def _factors(expr: Expr, exponent: Fraction) -> Iterator[tuple[Expr, Fraction]]:
    """Primes, −1, names, and sums without a common factor."""
    if isinstance(expr, Product):
        yield from (item for part in expr.parts for item in _factors(part, exponent))
    elif isinstance(expr, Power):
        yield from _factors(expr.base, exponent * expr.exponent)
    elif isinstance(expr, Number):
        yield from [(MINUS_ONE, exponent)] * (expr.value < 0)
        for n, sign in zip(abs(expr.value).as_integer_ratio(), (1, -1), strict=True):
            yield from (
                (number(p), exponent * sign * e) for p, e in primes(n, exponent.denominator)
            )
    elif isinstance(expr, Sum) and len(terms := terms_of(expr)) > 1:
        content, powers = content_of([c for _, c in terms]), [dict(own) for own, _ in terms]
        shared = {base: min(own.get(base, 0) for own in powers) for one in powers for base in one}
        inverse = [(base, -e) for base, e in shared.items() if e and isinstance(base, Symbol)]
        rest = formula_of(frozenset((times(m, inverse), c / content) for m, c in terms))
        yield expr if content == 1 and not inverse else rest, exponent
        yield from _factors(
            multiply([number(content), *(power(b, -e) for b, e in inverse)]), exponent
        )
    elif isinstance(expr, Sum):
        yield from _factors(formula_of(terms_of(expr)), exponent)
    else:
        yield expr, exponent


class _Roots:
    def __init__(self, new: NewNames) -> None:
        self._new, self._system = new, new.system
        self._varying = {*new.system.variables, *SIGNS}
        self._cut: dict[Expr, tuple[list[_Piece], list[tuple[Expr, Fraction]]]] = {}
        """Of each innermost root, its pieces and the factors that hold a field."""
        for root in (root for formula in formulas_of(new.system) for root in _roots(formula)):
            innermost = not (root.base.has_radical or calls_in([root.base]))
            if innermost and root not in self._cut:
                self._cut[root] = self._pieces(root)

    def _pieces(self, root: Power) -> tuple[list[_Piece], list[tuple[Expr, Fraction]]]:
        merged: dict[Expr, Fraction] = {}
        for base, exponent in _factors(root.base, root.exponent):
            merged[base] = merged.get(base, Fraction(0)) + exponent
        if (minus := merged.get(MINUS_ONE)) and minus.denominator > 1:
            # The sign goes under the root of a sum, or else of a name: √(−p) needs no i.
            hosts = [b for b, e in merged.items() if b.symbols and abs(e) == abs(minus)]
            hosts.sort(key=lambda b: (self._varying.isdisjoint(b.symbols), isinstance(b, Symbol)))
            if hosts:
                merged[negate(hosts[0])] = merged.pop(hosts[0])
                del merged[MINUS_ONE]
        pieces, rest = [], []
        for base, exponent in (item for item in merged.items() if item[1]):
            if not self._varying.isdisjoint(base.symbols):
                rest.append((base, exponent))
                continue
            try:
                column = self._new.column_of(base, root)
            except Tied as tie:
                pieces.append(_Piece(terms_of(base), base, exponent, None, tie))
                continue
            own = self._new.moved(base, column, FIRST)
            pieces.append(_Piece(terms_of(own), own, exponent, column))
        return pieces, rest

    # Which need a name

    def _within(self, formulas: Iterable[Expr]) -> set[Expr]:
        return {root for own in formulas for root in _roots(own) if root in self._cut}

    def _kinds(self, expr: Expr, mixed: set[Terms]) -> set[_Kind]:
        """Those of its terms. What cannot be taken out of it at all is added to `mixed`."""
        if is_root(expr) and expr in self._cut:
            return {_kind((p.key, p.column, p.exponent) for p in self._cut[expr][0])}
        if isinstance(expr, Sum | Product) and expr.has_radical:
            parts = [self._kinds(part, mixed) for part in expr.parts]
            if isinstance(expr, Sum):
                return set().union(*parts)
            mixed.update(key for own in parts for key in _differing(own))
            return {_kind(item for own in parts for item in min(own, key=len))}
        if expr.has_radical:
            mixed.update(p.key for root in self._within([expr]) for p in self._cut[root][0])
        return {frozenset()}

    def _wanted(self) -> set[Terms]:
        system = self._system
        calls = calls_in(formulas_of(system))
        sure = self._within([*formulas_of(replace(system, lax={})), *calls])
        wanted = {piece.key for root in sure for piece in self._cut[root][0]}
        for key, rows in system.lax.items():
            entries = [line.expr for row in rows for line in row if line.expr != number(0)]
            for group in [entries] if key in SCALE_OF else ([entry] for entry in entries):
                kinds = [kind for entry in group for kind in self._kinds(entry, wanted)]
                wanted |= _differing(kinds)
        return wanted

    # Naming

    def system(self) -> System:
        wanted = self._wanted() if self._cut else set()
        chosen = {
            root: own
            for root, (pieces, _) in self._cut.items()
            if (own := [piece for piece in pieces if piece.key in wanted])
        }
        if not chosen:
            return self._system
        for piece in (piece for own in chosen.values() for piece in own if piece.tie):
            assert piece.tie is not None
            raise piece.tie
        values = {root: list[Expr]() for root in chosen}
        for group in _groups(chosen):
            self._name(group, chosen, values)
        warnings = list(self._system.warnings)
        for root, pieces in chosen.items():
            whole = [p for p in pieces if p.exponent.denominator == 1 and p.base.symbols]
            if whole and all(p.exponent.denominator == 1 for p in self._cut[root][0]):
                raise open_branch(self._new.moved(whole[0].base, FIRST, whole[0].column))
            others = [p for p in self._cut[root][0] if p not in pieces]
            left = [(self._new.moved(p.base, FIRST, p.column), p.exponent) for p in others]
            left += self._cut[root][1]
            assert isinstance(root, Power)
            if left:
                radicand = multiply(power(base, e / root.exponent) for base, e in left)
                values[root].append(power(radicand, root.exponent))
            warnings += [Note("radicands_matched")] * (
                sum(bool(value.symbols) for value in values[root]) > 1
            )

        def changed(expr: Expr) -> Expr:
            if is_root(expr) and expr in values:
                return multiply(values[expr])
            if isinstance(expr, Call):
                return Call(expr.function, (changed(expr.arguments[0]), *expr.arguments[1:]))
            return expr.mapped(changed)

        return replace(self._new.finished(changed), warnings=tuple(dict.fromkeys(warnings)))

    def _name(
        self, group: list[Terms], chosen: dict[Expr, list[_Piece]], values: dict[Expr, list[Expr]]
    ) -> None:
        uses = [(root, p) for root, own in chosen.items() for p in own if p.key == group[0]]
        bases = {p.key: p.base for own in chosen.values() for p in own if p.key in group}
        radicand, new = multiply(bases[key] for key in group), self._new
        order = lcm(*(piece.exponent.denominator for _, piece in uses))
        if radicand == MINUS_ONE and order > 2:
            raise Undecided(Note("root_without_agreed_value", root=TEXT.formula(uses[0][0])))
        meaning = power(radicand, Fraction(1, order))
        short = len(radicand.symbols) < 2 and not any(isinstance(n, Sum) for n in radicand.nodes())
        prefix = "I" if radicand == MINUS_ONE else "sqrt" if order == 2 and short else "root"
        moving = [name for name in radicand.symbols if new.column_of(Symbol(name), radicand)]
        label = radicand if short else Symbol((*moving, *radicand.symbols)[0])

        def name(column: Column | None) -> Expr:
            if order == 1:
                return new.moved(radicand, FIRST, column)
            return new.name(meaning, prefix, Symbol("") if prefix == "I" else label, column)

        if order > 1:
            new.identities.append(subtract(power(name(FIRST), order), radicand))
        for root, piece in uses:
            values[root].append(power(name(piece.column), piece.exponent * order))


def _kind(powers: Iterable[tuple[Terms, Column | None, Fraction]]) -> _Kind:
    total: dict[tuple[Terms, Column | None], Fraction] = {}
    for key, column, exponent in powers:
        total[key, column] = (total.get((key, column), Fraction(0)) + exponent) % 1
    return frozenset((*own, exponent) for own, exponent in total.items() if exponent)


def _differing(kinds: Collection[_Kind]) -> set[Terms]:
    return {item[0] for kind in kinds for item in kind if not all(item in own for own in kinds)}


def _groups(chosen: dict[Expr, list[_Piece]]) -> list[list[Terms]]:
    """The pieces that always stand together with one exponent; one with a direction goes first."""
    places: dict[Terms, list[tuple[Expr, Fraction]]] = {}
    columns: dict[Terms, list[Column | None]] = {}
    for root, pieces in chosen.items():
        for piece in pieces:
            places.setdefault(piece.key, []).append((root, piece.exponent))
            columns.setdefault(piece.key, []).append(piece.column)
    groups: list[list[Terms]] = []
    for key in sorted(places, key=lambda key: not any(columns[key])):
        fits = (
            group
            for group in groups
            if places[group[0]] == places[key]
            and (columns[group[0]] == columns[key] or not any(columns[key]))
        )
        if (group := next(fits, None)) is None:
            groups.append(group := [])
        group.append(key)
    return groups
