"""exp and the circular, hyperbolic and Jacobi functions, in terms of their values at single angles.

An argument is a sum of rational multiples of monomials, such as p, hq or α. For each monomial the
angle is the largest of which all are integer multiples, in every direction. Angles that are
linearly independent over the rationals have algebraically independent exponentials, so the names
satisfy sin² + cos² = 1 and its like, and nothing else.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial, reduce
from typing import NamedTuple

from laxcore.algebra.expression import (
    ONE,
    ZERO,
    Call,
    Expr,
    Symbol,
    add,
    calls_in,
    divide,
    multiply,
    negate,
    number,
    power,
    subtract,
)
from laxcore.algebra.indexed import SIGNS
from laxcore.algebra.terms import Monomial, content_of, formula_of, product_of, terms_of
from laxcore.base import limits
from laxcore.base.errors import InputError, Undecided
from laxcore.base.notes import Note
from laxcore.lattice.system import System
from laxcore.printing.infix import TEXT
from laxcore.printing.numbers import makes_a_unit
from laxcore.read.system.functions import theorems
from laxcore.read.system.functions.modulus import JACOBI
from laxcore.read.system.functions.new_names import FIRST, Column, NewNames, formulas_of
from laxcore.read.system.functions.theorems import CIRCULAR, HYPERBOLIC, Pair, Triple

_RATIOS = {"sin": (0, 2), "cos": (1, 2), "tan": (0, 1), "cot": (1, 0), "sec": (2, 1), "csc": (2, 0)}
"""The numerator and the denominator, out of the sine, the cosine and 1."""
_DEGENERATE = {ZERO: ("sin", "cos", ""), ONE: ("tanh", "sech", "sech")}
"""sn, cn and dn, by the square of the modulus."""
_PI = Symbol("pi")


class _Angle(NamedTuple):
    """Before its size is known."""

    family: int | Expr
    """CIRCULAR, HYPERBOLIC, or the square of a modulus."""
    monomial: Expr
    """As for direction 1."""


class _Term(NamedTuple):
    angle: _Angle
    coefficient: Fraction
    column: Column | None


def with_functions_named(system: System, declared: frozenset[str]) -> System:
    calls = list(dict.fromkeys(calls_in(formulas_of(system))))
    return _Addition(system, calls, declared).system() if calls else system


def _family(call: Call) -> int | Expr:
    if call.function in JACOBI:
        return formula_of(terms_of(power(call.arguments[1], 2)))
    return CIRCULAR if call.function in _RATIOS else HYPERBOLIC


def _elementary(call: Call) -> Call | None:
    """What a Jacobi function is for the modulus 0 or 1; None for the number 1."""
    if isinstance(m := _family(call), int) or m not in _DEGENERATE:
        return call
    function = _DEGENERATE[m][JACOBI.index(call.function)]
    return Call(function, call.arguments[:1]) if function else None


class _Addition:
    def __init__(self, system: System, calls: list[Call], declared: frozenset[str]) -> None:
        self._new, self._system, self._unsure = NewNames(system), system, list[str]()
        self._pi = None if "pi" in declared else _PI
        self._unit = self._imaginary_unit(calls, declared)
        self._terms = {own: list(self._split(own)) for own in filter(None, map(_elementary, calls))}
        self._uses: dict[_Angle, list[tuple[Call, Fraction]]] = {}
        for call, terms in self._terms.items():
            for term in terms:
                self._uses.setdefault(term.angle, []).append((call, term.coefficient))
        self._values = cache(self._at_the_angle)
        self._related: set[_Angle] = set()
        self._sums: list[tuple[Expr, Expr, Expr]] = []

    def system(self) -> System:
        value = cache(self._value)

        def changed(expr: Expr) -> Expr:
            return value(expr) if isinstance(expr, Call) else expr.mapped(changed)

        self._question_independence()
        system = self._new.finished(changed, no_refutation=next(iter(self._unsure), ""))
        sums = [own for own in self._sums if set(own[1].symbols) <= set(system.symbols)]
        system = replace(system, functions=system.functions._replace(sums=tuple(sums)))
        held = {name for formula in formulas_of(system) for name in formula.symbols}
        if not self._unit or self._unit.name not in held.difference(self._units(system)):
            return system
        new = NewNames(system)
        new.identities.append(add([power(self._unit, 2), ONE]))
        return new.finished(lambda expr: expr)

    # Arguments

    @staticmethod
    def _units(system: System) -> list[str]:
        return [n for own in system.relations for n in own.symbols[:1] if makes_a_unit(own, n)]

    def _imaginary_unit(self, calls: list[Call], declared: frozenset[str]) -> Symbol | None:
        """In an argument, i can hardly be anything else."""
        inside = {name for call in calls for name in call.arguments[0].symbols}
        related = {name for own in self._system.relations for name in own.symbols}
        free = (inside & {"i", "I"} & set(self._system.constants)) - declared - related
        return next(map(Symbol, [*self._units(self._system), *sorted(free)]), None)

    def _split(self, call: Call) -> Iterator[_Term]:
        typed, system, family = TEXT.formula(call), self._system, _family(call)
        if calls_in(call.arguments):
            raise Undecided(Note("nested_functions", formula=typed))
        if held := [name for name in call.symbols if name in SIGNS]:
            raise Undecided(Note("sign_in_a_function", formula=typed, sign=held[0]))
        if isinstance(family, Expr) and not set(family.symbols) <= set(system.constants):
            raise InputError(f"the modulus of {typed} must be a constant", system.origin)
        terms = sorted(terms_of(call.arguments[0]), key=lambda term: str(product_of(term[0])))
        for monomial, coefficient in terms:
            own, powers = family, dict(monomial)
            if isinstance(family, int) and self._unit:
                turns = powers.pop(self._unit, 0) % 4
                own, coefficient = family * (-1) ** turns, coefficient * (-1) ** (turns // 2)
            formula = product_of(Monomial(powers.items()))
            column = self._new.column_of(formula, call)
            # Sorted again after the move: else pi*q would become pi*p, and p*pi another angle.
            moved = formula_of(terms_of(self._new.moved(formula, column, FIRST)))
            yield _Term(_Angle(own, moved), coefficient, column)

    def _size(self, angle: _Angle) -> Fraction:
        return content_of([c for _, c in self._uses[angle]])

    def _question_independence(self) -> None:
        system = self._system
        related = {name for own in system.own_relations for name in own.symbols}
        related = related.union(system.definitions) - set(self._units(system))
        for angle, uses in self._uses.items():
            names, jacobi = set(angle.monomial.symbols), isinstance(angle.family, Expr)
            special = {"K", "K_prime", "i", "I"} if jacobi else set()
            moduli = {own.family for own in self._uses if own.monomial == angle.monomial}
            if (
                names & (related | special)
                or (names <= {"pi"} and (jacobi or names) and not self._is_known(angle))
                or len([own for own in moduli if isinstance(own, Expr)]) > 1
                or (isinstance(angle.family, Expr) and related.intersection(angle.family.symbols))
                or not all(isinstance(base, Symbol) for base in _bases(angle.monomial))
            ):
                formula = TEXT.formula(uses[0][0].replaced(system.definitions))
                self._unsure.append(Note("unknown_identity", formula=formula))

    def _is_known(self, angle: _Angle) -> bool:
        parts = (theorems.at_a_part_of_pi(c) for _, c in self._uses[angle])
        return angle == _Angle(CIRCULAR, self._pi or ZERO) and all(parts)

    # Values

    def _at_the_angle(self, angle: _Angle, column: Column | None) -> dict[str, Expr]:
        """The names of the functions that are taken as the basic ones there."""
        size = multiply([number(self._size(angle)), angle.monomial])
        used = {call.function for call, _ in self._uses[angle]}
        h = "h" * (angle.family == HYPERBOLIC)
        arguments: tuple[Expr, ...] = (size,)
        if isinstance(angle.family, Expr):
            functions, arguments = list(JACOBI), (size, self._uses[angle][0][0].arguments[1])
        elif used == {"exp"} or ("exp" in used and h):
            functions, arguments = ["exp"], (size if h else multiply([self._unit or ONE, size]),)
        elif used <= {"tan" + h, "cot" + h}:
            # The formulas are homogeneous, so (tan, 1) does for (sin, cos).
            functions = ["tan" + h]
        else:
            functions = ["sin" + h, "cos" + h]

        def names(column: Column | None) -> list[Expr]:
            return [self._new.name(Call(f, arguments), f, arguments[0], column) for f in functions]

        if functions[1:] and angle not in self._related:
            self._related.add(angle)
            s, c, *d = (power(name, 2) for name in names(FIRST))
            self._new.identities.append(subtract(add([negate(s) if h else s, c]), ONE))
            for own in d:
                assert isinstance(angle.family, Expr)
                self._new.identities.append(subtract(add([multiply([angle.family, s]), own]), ONE))
        return dict(zip(functions, names(column), strict=True))

    def _multiple(self, term: _Term, most: int) -> int:
        if abs(n := int(term.coefficient / self._size(term.angle))) > most:
            raise InputError(f"an argument is {abs(n)} times another, and the limit is {most}")
        return n

    def _value(self, typed: Call) -> Expr:
        if (call := _elementary(typed)) is None:
            return ONE
        terms, family = self._terms[call], _family(call)
        if len(terms) > limits.ANGLES:
            raise InputError(f"an argument has more terms than the limit of {limits.ANGLES}")
        if isinstance(family, Expr):
            return self._jacobi(call, terms, family)
        if call.function == "exp":
            return multiply(map(self._exponential, terms))
        pairs = (self._pair(term, family) for term in terms)
        both: Pair = ZERO, ONE
        for pair in pairs:
            both = theorems.added(both, pair, family)
        h = "h" * (family == HYPERBOLIC)
        if not any("tan" + h in self._values(t.angle, t.column) for t in terms if t.column):
            for function, value in zip(("sin" + h, "cos" + h), both, strict=True):
                self._remember(Call(function, call.arguments), value, ONE)
        top, bottom = ((*both, ONE)[n] for n in _RATIOS[call.function.removesuffix("h")])
        self._remember(call, top, bottom)
        return divide(top, bottom)

    def _remember(self, call: Call, top: Expr, bottom: Expr) -> None:
        if len(terms_of(call.arguments[0])) == 2:
            self._sums.append((call.replaced(self._system.definitions), top, bottom))

    def _own_pair(self, term: _Term) -> Pair:
        """Circular or hyperbolic, as the angle is."""
        if self._is_known(term.angle) and (known := theorems.at_a_part_of_pi(term.coefficient)):
            return known
        first, *others = (values := self._values(term.angle, term.column)).values()
        if "exp" in values:
            return theorems.from_exponential(self._exponential(term))
        assert isinstance(term.angle.family, int)
        n = self._multiple(term, limits.MULTIPLE)
        return theorems.multiplied((first, next(iter(others), ONE)), n, term.angle.family)

    def _pair(self, term: _Term, family: int) -> Pair:
        """sin iθ = i sinh θ, and sinh iθ = i sin θ."""
        sine, cosine = self._own_pair(term)
        return sine if term.angle.family == family else multiply([self._unit or ONE, sine]), cosine

    def _exponential(self, term: _Term) -> Expr:
        values = {} if self._is_known(term.angle) else self._values(term.angle, term.column)
        if "exp" in values:
            return power(values["exp"], self._multiple(term, limits.EXPONENT))
        return add(self._pair(term, HYPERBOLIC)[::-1])

    def _jacobi(self, call: Call, terms: list[_Term], m: Expr) -> Expr:
        multiples = [self._multiple(term, limits.ANGLES) for term in terms]
        if sum(map(abs, multiples)) > limits.ANGLES:
            cause = f"the argument of {call.function} adds up more angles than the limit"
            raise InputError(f"{cause} of {limits.ANGLES}")
        triples: list[Triple] = []
        for term, n in zip(terms, multiples, strict=True):
            s, c, d = self._values(term.angle, term.column).values()
            triples.append(theorems.jacobi_multiplied((s, c, d), n, m))
        if list(map(abs, multiples)) == [1, 1]:
            tops, bottom = theorems.jacobi_parts(triples[0], triples[1], m)
            for function, top in zip(JACOBI, tops, strict=True):
                self._remember(Call(function, call.arguments), top, bottom)
        total = (
            reduce(partial(theorems.jacobi_added, m=m), triples) if triples else (ZERO, ONE, ONE)
        )
        return total[JACOBI.index(call.function)]


def _bases(monomial: Expr) -> list[Expr]:
    return [base for own, _ in terms_of(monomial) for base, _ in own]
