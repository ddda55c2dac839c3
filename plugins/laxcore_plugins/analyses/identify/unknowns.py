"""The unknown maps and constants, and their cases. The equations come in stages, the easiest first.

Every stage keeps all solutions. So if none is left, there is none over the complex numbers.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import cache
from math import prod
from typing import Any

from laxcore.plugin import Algebra, Element, Polynomial, Quotient, Root, Undecided
from laxcore_plugins.analyses.identify.covariants import Form
from laxcore_plugins.cases import Branch, Case, Space, start, step
from laxcore_plugins.cases.space import Tower

Monomial = tuple[tuple[str, int], ...]
Map = tuple[Element, Element, Element, Element]
"""(a, b, c, d) stands for x → (ax + b)/(cx + d)."""
Stage = Callable[[], Iterable[Polynomial]]
Wishes = Sequence[tuple[str, Sequence[Polynomial]]]
TOO_LARGE = "the equations for the change grow too large"
_CALL, _BY_THE_BACKEND, _BESIDE_A_ROOT = 5, 20, 4
_FOR_A_WISH = 2500


def after(f: Map, g: Map) -> Map:
    (a, b, c, d), (p, q, r, s) = f, g
    return a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s


def inverse(f: Map) -> Map:
    return f[3], -f[1], -f[2], f[0]


def moved(algebra: Algebra, form: Form, maps: Mapping[str, Map]) -> Element:
    """The form with each variable replaced by its image, times the denominators."""
    result = algebra.lift(form.polynomial)
    for name, degree in form.degrees:
        (a, b, c, d), x = maps[name], algebra.symbol(name)
        top, bottom, parts = a * x + b, c * x + d, algebra.ring.coefficients(result, name)
        terms = (part * top**e * bottom ** (degree - e) for e, part in enumerate(parts))
        result = sum(terms, algebra.zero)
    return result


class Budget:
    """So much work may be done, counted in terms so that the outcome is the same on any machine."""

    def __init__(self, terms: float) -> None:
        self.terms = terms

    def spend(self, terms: float) -> None:
        self.terms -= terms
        if self.terms < 0:
            raise Undecided(TOO_LARGE)


class Metered(Space):
    def __init__(self, budget: Budget, weight: int, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.budget, self._weight = budget, weight

    def spend(self, terms: float) -> None:
        self.budget.spend(terms * self._weight)

    def factors(self, f: Polynomial) -> list[Polynomial]:
        self.spend(len(f) ** 2 / _BY_THE_BACKEND**2)
        return super().factors(f)

    def simplified(self, value: Quotient, tower: Tower) -> Quotient:
        """To free a denominator of a root multiplies it by its conjugates."""
        below = value.denominator
        held = (own for own in self.fixed + tower if own.name in below.symbols)
        swelling = prod((len(below) + len(f)) ** (f.degree(name) / 2) for name, f in held)
        self.spend(len(value.numerator) * swelling / _BY_THE_BACKEND)
        return super().simplified(value, tower)

    def substituted(
        self, f: Polynomial, values: Mapping[str, Quotient], tower: Tower = ()
    ) -> Polynomial:
        sizes = (
            (f.degree(n), len(values[n].numerator) + len(values[n].denominator))
            for n in f.symbols & values.keys()
        )
        self.spend(
            _CALL + len(f) * (1 + sum(degree * size for degree, size in sizes) / _BY_THE_BACKEND)
        )
        image = super().substituted(f, values, tower)
        self.spend(sum(1 + c.bit_length() // 64 for _, c in image.terms))
        return image


class Cases:
    """The solutions at which nothing of `nonzero` vanishes. Past its budget it is Undecided."""

    def __init__(self, space: Space, budget: Budget) -> None:
        self._budget, self.nonzero = budget, list[Polynomial]()
        self.space, self._over = space, cache(self._new_space)
        self.space = self._over(())

    def where(self, nonzero: Iterable[Polynomial]) -> Cases:
        """With the same spaces, which remember their factorisations."""
        (other := copy(self)).nonzero = list(nonzero)
        return other

    def solve(self, stages: Sequence[Stage], case: Case | None = None) -> Iterator[Case]:
        case = case or Case()
        if not stages:
            yield case
            return
        for found in self.within(case, stages[0]()):
            yield from self.solve(stages[1:], found)

    def within(self, case: Case, equations: Iterable[Polynomial]) -> Iterator[Case]:
        # A root that depends on no free unknown is one more constant, which spares much work.
        closed = tuple(own for own in case.relations if not self.free(case, [own.name]))
        space, values = self._over(closed), dict(case.values)
        others = tuple(own for own in case.relations if own not in closed)
        images = (space.substituted(f, values, others) for f in dict.fromkeys(equations) if f)
        left = []
        for f in filter(None, images):
            if f.symbols.isdisjoint(space.unknowns):
                return
            left.append(f)
        if not left:
            yield case
            return
        units = [space.substituted(f, values, others) for f in self.nonzero]
        if not all(units):
            return
        nonzero = {g for f in (*units, *case.nonzero) for g in space.factors(f)}
        waiting: list[Branch | Case] = [
            *start(space, Case(case.values, others, tuple(nonzero)), left)
        ]
        while waiting:
            if isinstance(item := waiting.pop(), Case):
                yield item._replace(relations=closed + item.relations)
            else:
                space.spend(sum(len(f) for clause in item.clauses for f in clause))
                waiting += step(space, item)

    def briefly(self, cases: Sequence[Case], equations: Sequence[Polynomial]) -> list[Case]:
        """The solutions in these cases that need no further root, if little work finds them."""
        budget, left = self._budget, self._budget.terms
        budget.terms = min(left, _FOR_A_WISH)
        try:
            each = ((old, new) for old in cases for new in self.within(old, equations))
            return [new for old, new in each if degree(new) <= degree(old)]
        except Undecided:
            return []
        finally:
            budget.terms = left - min(left, _FOR_A_WISH) + max(budget.terms, 0)

    def _new_space(self, roots: tuple[Root, ...]) -> Space:
        space, algebra = self.space, self.space.algebra
        unknowns = [name for name in space.unknowns if name not in dict(roots)]
        # Terms swell quickly beside a root of symbols, so such work is stopped early.
        weight = _BESIDE_A_ROOT if any(own.symbols - dict(roots).keys() for _, own in roots) else 1
        return Metered(
            self._budget, weight, algebra.backend, unknowns, algebra.ring.names, space.fixed + roots
        )

    def free(self, case: Case, names: Iterable[str]) -> set[str]:
        """The free unknowns on which the values of these depend."""
        values, relations = dict(case.values), dict(case.relations)
        held = {n for name in names for n in (values[name].symbols if name in values else [name])}
        for name, relation in reversed(case.relations):
            held |= relation.symbols if name in held else set()
        return held.intersection(self.space.unknowns).difference(relations)

    def wished(self, case: Case, wishes: Wishes, is_forced: bool = False) -> Case:
        """Each unknown that can still vary takes its first wish; unless forced, without a root."""
        algebra = self.space.algebra
        for name, wanted in wishes:
            for value in wanted if self.free(case, [name]) else ():
                equations = [algebra.plain(algebra.equation(name, Quotient(value)))]
                found = (
                    self.within(case, equations) if is_forced else self.briefly([case], equations)
                )
                if best := min(found, key=length, default=None):
                    case = best
                    break
        return case

    def settled(self, case: Case, wishes: Wishes) -> Case:
        """A point of the case, as far as these unknowns go."""
        case = self.wished(self.wished(case, wishes), wishes, is_forced=True)
        if self.free(case, dict(wishes)):
            raise Undecided("no plain values were found for the constants that are left free")
        return case


def degree(case: Case) -> int:
    """That of the roots that it needs."""
    return prod(relation.degree(name) for name, relation in case.relations)


def length(case: Case) -> tuple[int, int]:
    return degree(case), sum(len(str(value)) for _, value in case.values)


def numbers(*values: int) -> list[Polynomial]:
    return [Polynomial.constant(n) for n in values]
