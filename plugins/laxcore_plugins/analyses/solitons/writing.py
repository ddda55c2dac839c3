"""A solution in closed form, with abbreviations."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import combinations, product

from laxcore.plugin import (
    INDICES,
    Expr,
    Names,
    Product,
    Quotient,
    Symbol,
    System,
    Tidy,
    expression,
)
from laxcore_plugins.analyses.solitons.chart import Chart
from laxcore_plugins.analyses.solitons.constants import put
from laxcore_plugins.analyses.solitons.seeds import Seed
from laxcore_plugins.analyses.solitons.soliton import on_corners
from laxcore_plugins.analyses.solitons.superposition import (
    CORNERS,
    Choice,
    Superposition,
    choices,
    levels,
)
from laxcore_plugins.analyses.solitons.waves import raised

Formulas = dict[str, Expr]
_SHORT = 20
"""A step with more characters gets an abbreviation."""


class Writer:
    def __init__(self, system: System, seed: Seed, chart: Chart) -> None:
        self._system, self._seed, self._chart = system, seed, chart
        self._ring, self._letters = seed.constants.ring(), seed.letters
        self.definitions: Formulas = {}
        self._steps: dict[tuple[int, int, str], Expr] = {}
        """By soliton, end and term."""
        self._terms = {name: self._abbreviated(name, own) for name, own in seed.terms.items()}
        self._field = self._letters("u", "v", "w", "y")

    def tidy(self, formula: Quotient, variables: Iterable[str] = ()) -> Expr:
        system, held = self._system, frozenset(variables)
        self._ring.widen(formula.symbols)
        new = sorted(formula.symbols.difference(system.symbols, held))
        order = dict.fromkeys([*system.constants, *new, *system.symbols, *sorted(held)])
        return Tidy(Names(tuple(order), held, system.constants), self._ring.algebra.factor)(formula)

    def _closed(self, formula: Quotient) -> Expr:
        """With each basic name written out in n and m."""
        seed, ring, values = self._seed, self._ring, {}
        for name in formula.symbols.intersection(seed.origin).difference(INDICES):
            own, start = ring.symbol(name), self.tidy(seed.origin[name])
            moved = [ring(seed.shifts[d][name]) for d in "12"]
            if any(name in (step - own).symbols for step in moved):
                bases = (self.tidy((step / own).plain()) for step in moved)
                values[name] = expression.multiply([start, *map(raised, bases, INDICES)])
            else:
                steps = (self.tidy((step - own).plain()) for step in moved)
                parts = map(expression.multiply, zip(steps, map(Symbol, INDICES), strict=True))
                values[name] = expression.add([*parts, start])
        return self._by_terms(formula, {n: values.get(n, Symbol(n)) for n in seed.origin})

    def _by_terms(self, formula: Quotient, values: Mapping[str, Expr]) -> Expr:
        """As a sum of powers of these names, if it is one, with the values put in."""
        names, parts = frozenset(values), {}
        (below, divisor), *others = formula.denominator.collected(names).items()
        if others:
            return self.tidy(formula, names).replaced(values)
        for monomial, c in formula.numerator.collected(names).items():
            exponents = Counter(dict(monomial))
            exponents.subtract(dict(below))
            bases = ((values[name], e) for name, e in exponents.items() if e)
            each = ((own.below if isinstance(own, Product) else [own], e) for own, e in bases)
            powers = [expression.power(part, e) for own, e in each for part in own]
            key = not powers, -exponents.total(), "n" not in exponents, monomial
            coefficient = self.tidy((self._ring(c) / divisor).plain())
            parts[key] = expression.multiply([coefficient, *powers])
        return expression.add(parts[key] for key in sorted(parts))

    def _abbreviated(self, name: str, value: Quotient) -> Expr:
        closed = self._closed(value)
        if not closed.below:
            return closed
        self.definitions[name] = closed
        return Symbol(name)

    def _shape(self, field: str, steps: Mapping[str, list[Expr]]) -> Expr:
        seed, terms = self._seed, {}
        for name, own in self._terms.items():
            joined = expression.multiply if name in seed.multiplied else expression.add
            terms[name] = joined([own, *steps.get(name, ())])
        return (
            self._by_terms(seed.shape[field], terms) if terms else self._closed(seed.shape[field])
        )

    def typed(self, fields: Mapping[str, Expr], abbreviates: bool = False) -> Formulas:
        """From the fields of the chart."""
        found = dict(fields)
        for field, back in self._chart.back.items():
            inner = fields[field]
            if abbreviates and inner.below:
                self.definitions[name := self._name(self._field, field)] = inner
                inner = Symbol(name)
            found[field] = self.tidy(back, [field]).replaced({field: inner})
        return found

    def _name(self, stem: str, field: str, digits: str = "") -> str:
        return stem + (f"_{field}" if self._system.fields[1:] else "") + digits

    def seed(self) -> Formulas:
        return {field: self._shape(field, {}) for field in self._system.fields}

    def solitons(
        self, solitons: Superposition, phase: str, interaction: Quotient | None
    ) -> Formulas:
        """In Hirota's form if there is an `interaction`, and else level by level."""
        for i in solitons.numbers:
            for name, value in solitons.soliton.spectral.items():
                self.definitions[solitons.names[i][name]] = self.tidy(solitons.of(i, value).plain())
        self._note_steps(solitons)
        for i in solitons.numbers:
            bases = (self.tidy(solitons.of(i, own).plain()) for own in solitons.soliton.multipliers)
            parts = [Symbol(f"{phase}{i}"), *map(raised, bases, INDICES)]
            self.definitions[solitons.weight(i)] = expression.multiply(parts)
        if interaction:
            return self._hirota(solitons, interaction)
        return self._one(solitons, 1) if solitons.count == 1 else self._by_levels(solitons)

    def _note_steps(self, solitons: Superposition) -> None:
        ends = solitons.soliton.steps
        for term, side in product(self._terms, (0, 1)):
            is_back = side and self._ring(ends[1][term]) == -self._ring(ends[0][term])
            is_long = len(str(ends[side][term])) > _SHORT and not is_back
            stem = self._letters("s", "t", "h") if is_long else ""
            for i in solitons.numbers:
                step = self.tidy(solitons.of(i, ends[side][term]).plain())
                if is_back:
                    step = expression.negate(self._steps[i, 0, term])
                elif stem:
                    self.definitions[f"{stem}{i}"], step = step, Symbol(f"{stem}{i}")
                self._steps[i, side, term] = step

    def _end(self, solitons: Superposition, choice: Choice, field: str) -> Expr:
        if (value := solitons.end(choice)[field]) != solitons.moved(choice)[field]:
            return self._closed(value.plain())
        return self._shape(
            field, {t: [self._steps[*own, t] for own in choice] for t in self._terms}
        )

    def _one(self, solitons: Superposition, i: int) -> Formulas:
        rho, found = Symbol(solitons.weight(i)), {}
        for field in self._system.fields:
            low, high = (self._end(solitons, ((i, side),), field) for side in (0, 1))
            top = expression.add([low, expression.multiply([high, rho])])
            found[field] = expression.divide(top, expression.add([expression.ONE, rho]))
        return found

    def _hirota(self, solitons: Superposition, interaction: Quotient) -> Formulas:
        stem, F, G = (self._letters(*own) for own in ("AK", "FT", "GU"))
        for i, j in combinations(solitons.numbers, 2):
            own = solitons.ring(interaction.renamed(solitons.as_pair(i, j)))
            self.definitions[f"{stem}{i}{j}"] = self.tidy(own.plain())
        weights = {}
        for choice in choices(solitons.numbers):
            held = [i for i, side in choice if side]
            names = [
                *(f"{stem}{i}{j}" for i, j in combinations(held, 2)),
                *map(solitons.weight, held),
            ]
            weights[choice] = expression.multiply(map(Symbol, names))
        self.definitions[F], found = expression.add(weights.values()), {}
        for field in self._system.fields:
            terms = ((self._end(solitons, choice, field), own) for choice, own in weights.items())
            self.definitions[name := self._name(G, field)] = expression.add(
                map(expression.multiply, terms)
            )
            found[field] = expression.divide(Symbol(name), Symbol(F))
        return found

    def _by_levels(self, solitons: Superposition) -> Formulas:
        system, fields = self._system, self._system.fields

        def named(key: tuple[int, ...], formulas: Formulas) -> Formulas:
            names = {f: self._name(self._field, f, "".join(map(str, key)) or "0") for f in fields}
            self.definitions |= {names[field]: own for field, own in formulas.items()}
            return {field: Symbol(name) for field, name in names.items()}

        solutions: dict[tuple[int, ...], Formulas] = {(): named((), self.seed())}
        solutions |= {(i,): named((i,), self._one(solitons, i)) for i in solitons.numbers}
        solved = put(self._ring, solitons.backlund.permutability, self._seed.values)
        rules = [self.tidy(solved[name], system.variables) for name in system.at("12")]
        for first, i, j in levels(solitons.count):
            square = [solutions[key] for key in (first, (*first, i), (*first, j))]
            values = on_corners(system, CORNERS[:3], square)
            for k, (primes, own) in product(solitons.backlund.spectral, (("'", i), ("''", j))):
                values[k + primes] = Symbol(solitons.names[own][k])
            new = {field: rule.replaced(values) for field, rule in zip(fields, rules, strict=True)}
            if len(first) + 2 < solitons.count:
                solutions[*first, i, j] = named((*first, i, j), new)
        return new
