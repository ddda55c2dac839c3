"""A map may hold its parameters in fewer combinations than the pair does, such as q − p alone.

Then many values of the parameters give the same map, and the pair for any of them gives integrals
of it. So one set is chosen that depends on the map alone, as 0 and q − p do for p and q.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import combinations, islice, product
from statistics import mode

from laxcore.plugin import (
    Algebra,
    Element,
    Factor,
    ModularPoint,
    Polynomial,
    Quotient,
    RationalFunctions,
    Root,
    Span,
    at_generic_points,
)
from laxcore_plugins.analyses.integrals.reduction import Reduction
from laxcore_plugins.cases import Case, Space, solve

_MOST_TRIES, _MOST_STEPS, _MOST_TERMS = 40, 200, 2000


class Section:
    """`special` is the reduction with numbers for some parameters. It becomes the given one again
    when `values` are put for the others. Those may hold the names of some `roots`.
    """

    def __init__(
        self, special: Reduction, values: Mapping[str, Quotient], roots: Sequence[Root] = ()
    ) -> None:
        self.special, self.roots = special, dict(roots)
        self._names = {name: f"{name} of the section" for name in values}
        names = [*special.symbols, *self.roots, *self._names.values()]
        self._algebra = Algebra(special.algebra.backend, names, (*special.face.roots, *roots))
        self._values = {self._names[name]: self._algebra.pair(own) for name, own in values.items()}

    def _put(self, *sides: Polynomial) -> list[Element]:
        lifted = [self._algebra.lift(own.renamed(self._names)) for own in sides]
        return self._algebra.substitute(lifted, self._values)

    def gives(self, reduction: Reduction) -> bool:
        """Whether it does become that one, so that what is proved for it carries over."""
        algebra = self._algebra
        for name, value in reduction.values.items():
            own = self.special.values[name]
            top, bottom = self._put(own.numerator, own.denominator)
            if algebra.is_zero(bottom) or not algebra.equal(algebra.pair(value), (top, bottom)):
                return False
        return True

    def _restored(self, f: Polynomial) -> Factor:
        algebra = self._algebra
        top, bottom = self._put(f, Polynomial.constant(1))
        if not algebra.is_unit(bottom):
            content = algebra.gcd(algebra.collect(top, self.special.variables).values())
            top, rest = algebra.ring.divide(top, content), algebra.cancel([content, bottom])
            return Factor.of([(algebra.plain(top), 1)]) * algebra.factor_quotient(
                algebra.quotient(rest)
            )
        return Factor.of([(algebra.plain(top), 1)]) / algebra.factor(algebra.plain(bottom))

    def as_given(self, factor: Factor) -> Factor:
        """In the given parameters."""
        total = Factor()
        for base, exponent in factor.powers if self._values else ():
            total *= self._restored(base) ** exponent
        return total if self._values else factor

    def restored(self, integrals: Sequence[Factor]) -> list[Factor] | None:
        """The same up to a number, unless a root stays."""
        found = [self.as_given(own).where(lambda f: bool(f.symbols)) for own in integrals]
        return found if all(own.symbols.isdisjoint(self.roots) for own in found) else None


def sections(reduction: Reduction, held: frozenset[str]) -> Iterator[Section]:
    """The plainest first, for a pair that holds these names. The last leaves all as it is."""
    system, coefficients = reduction.system, _coefficients(reduction)
    held = held.union(*(own.symbols for own in coefficients)) - reduction.variables
    held -= system.variables | system.spectral
    held = held.difference(*(relation.symbols for _, relation in reduction.face.roots))
    # The integrals are shortest with a number for the parameter of most edges.
    common = system.along(mode(step.direction for step in reduction.staircase.steps()))
    names = sorted(held, key=lambda name: (name not in common, name in system.constants, name))

    def gradients(seed: int) -> tuple[ModularPoint, list[dict[str, int]]]:
        point = ModularPoint(reduction.face.roots, ("parameters", seed))
        return point, [point.gradient(own, names) for own in coefficients]

    point, rows = next(at_generic_points(gradients))

    def rank(without: Sequence[str]) -> int:
        return len(Span(point, ({n: a for n, a in r.items() if n not in without} for r in rows)))

    spare = len(names) - (whole := rank(()))
    choices = (own for own in combinations(names, spare) if spare and rank(own) == whole)
    tries = ((fixed, values) for fixed in choices for values in product((0, 1), repeat=spare))
    for fixed, values in islice(tries, _MOST_TRIES):
        with suppress(ZeroDivisionError):
            numbers = dict(zip(fixed, values, strict=True))
            if (own := _solved(reduction, coefficients, names, numbers)) and own.gives(reduction):
                yield own
    yield Section(reduction, {})


def _coefficients(reduction: Reduction) -> list[Quotient]:
    """The functions of the parameters by which the map is known."""
    found, functions = dict[Quotient, None](), reduction.rationals
    for value in reduction.values.values():
        sides = (value.numerator, value.denominator)
        parts = {c: None for own in sides for c in own.collected(reduction.variables).values()}
        unit, *others = map(functions, sorted(parts, key=len))
        found |= dict.fromkeys((own / unit).plain() for own in others)
    return [own for own in found if own.symbols]


def _solved(
    reduction: Reduction,
    coefficients: Sequence[Quotient],
    names: Sequence[str],
    numbers: Mapping[str, int],
) -> Section | None:
    """The other parameters that give the same map as before, beside these numbers."""
    new = {name: name + "'" for name in names if name not in numbers}
    space = Space(
        reduction.algebra.backend, [*new.values()], reduction.symbols, reduction.face.roots
    )
    functions, equations, poles = RationalFunctions(space.algebra), [], set[Polynomial]()
    for own in coefficients:
        moved = functions(own.renamed(new)).subs(numbers)
        equations.append((moved - functions(own)).plain().numerator)
        poles.update(space.factors(moved.plain().denominator))
    every = solve(space, Case(nonzero=tuple(poles)), equations, _MOST_STEPS, _MOST_TERMS)
    cases = [case for case in every if case.codimension == len(new)]
    if not cases:
        return None
    case = min(cases, key=lambda own: (len(own.relations), len(str(own))))
    solved = dict(case.values)
    values = {old: solved.get(n, Quotient(Polynomial.symbol(n))) for old, n in new.items()}
    return Section(reduction.specialised(numbers), values, case.relations)
