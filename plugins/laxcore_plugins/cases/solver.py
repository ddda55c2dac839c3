"""The solver. Each step replaces a branch by simpler ones, which together have the same points.

1. Substitute from an equation that is linear in an unknown, with a coefficient that is not zero.
2. Row-reduce, which often gives such an equation.
3. Split on a small factor f: either f = 0 or f ≠ 0.
4. What is left is nonlinear in every unknown. Euclid's algorithm makes a tower of it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import accumulate
from math import inf, lcm
from operator import mul
from typing import NamedTuple

from laxcore.plugin import Domain, Polynomial, Quotient, Root, matrices
from laxcore_plugins.cases.space import Case, Space, Tower
from laxcore_plugins.cases.towers import splitting

Clause = frozenset[Polynomial]
"""An equation, as its irreducible factors that may vanish. One of them does."""
_MOST_TERMS_TO_REDUCE, _SHORT = 1500, 6
_AT_A_TIME, _TERMS_AT_A_TIME = 60, 600


class Branch(NamedTuple):
    values: Mapping[str, Quotient]
    clauses: tuple[Clause, ...]
    """The smallest first."""
    nonzero: frozenset[Polynomial]
    row_reduced: bool = False
    order: tuple[str, ...] = ()
    """Of the unknowns in a tower. It must stay the same until the next substitution."""
    later: tuple[Polynomial, ...] = ()
    """Further equations, kept out of the way until substitutions have made them small."""

    def equations(self) -> Iterator[Polynomial]:
        return (reduce(mul, clause) for clause in self.clauses)


def solve(
    space: Space,
    case: Case,
    equations: Iterable[Polynomial],
    steps: float = inf,
    terms: float = inf,
) -> Iterator[Case]:
    """Cases that cover all solutions within `case`. They may add limit points, and so overlap.

    With a limit on the `steps`, or on the `terms` of a branch, some solutions may be missed.
    """
    waiting: list[Branch | Case] = list(start(space, case, equations))
    while waiting and (steps := steps - 1) >= 0:
        if isinstance(item := waiting.pop(), Case):
            yield item
        elif sum(len(f) for clause in item.clauses for f in clause) <= terms:
            waiting += step(space, item)


def start(space: Space, case: Case, equations: Iterable[Polynomial]) -> list[Branch]:
    """One branch, or none if there is plainly no solution."""
    whole = Branch(dict(case.values), (), frozenset(case.nonzero), later=tuple(equations))
    branches = _with(space, whole, (relation for _, relation in case.relations))
    return [own for branch in branches for own in _refilled(space, branch)]


def step(space: Space, branch: Branch) -> Sequence[Branch | Case]:
    singles = [f for clause in branch.clauses if len(clause) == 1 for f in clause]
    pivots = (_pivot(space, branch, f, n) for f in singles[:50] for n in _linear_in(space, f))
    best = min(pivots, key=lambda pivot: (bool(pivot.unsure), pivot.expense), default=None)
    products = [clause for clause in branch.clauses if len(clause) > 1]
    plain = [clause for clause in products if all(_degree(f) == 1 for f in clause)]
    # A fraction is put in only when nothing simpler is to be had.
    wait = best and best.expense[0] and (plain or not branch.row_reduced)
    if best and not best.unsure and not wait:
        return _substitution(space, branch, best.name, Quotient.of(-best.rest, best.coefficient))
    if not branch.row_reduced and not plain:
        return [
            reduced
            for own in _refilled(space, branch._replace(row_reduced=True))
            for reduced in _with(space, own, _row_reduced(own))
        ]
    if plain or (products and not (best and len(best.equation) < sum(map(len, products[0])))):
        counts = Counter(f for clause in products for f in clause)
        f = min((plain or products)[0], key=lambda f: (-counts[f], _size(f)))
        return _either(space, branch, f)
    if best:
        return _either(space, branch, best.unsure[0], instead={best.equation: best.rest})
    return _euclid(space, branch, singles)


class _Pivot(NamedTuple):
    """The equation is coefficient × name + rest."""

    equation: Polynomial
    name: str
    coefficient: Polynomial
    rest: Polynomial
    unsure: list[Polynomial]
    """The factors of the coefficient that may vanish."""
    expense: tuple[int, ...]
    """It starts with whether the value would be a fraction."""


def _pivot(space: Space, branch: Branch, f: Polynomial, name: str) -> _Pivot:
    coefficient, rest = space.leading(f, name)
    factors = space.factors(coefficient)
    cost = bool(factors), len(f), _degree(f), len(coefficient), -space.unknowns.index(name)
    return _Pivot(
        f, name, coefficient, rest, sorted(set(factors) - branch.nonzero, key=_size), cost
    )


def _refilled(space: Space, branch: Branch, tower: Tower = ()) -> list[Branch]:
    """With the smallest of the equations that were put off: at least one, if no others are left."""
    images = (space.substituted(f, branch.values, tower) for f in branch.later)
    later = sorted(dict.fromkeys(filter(None, images)), key=len)
    held = [] if tower else [sum(map(len, clause)) for clause in branch.clauses]
    room = _TERMS_AT_A_TIME - sum(held)
    count = sum(total <= room for total in accumulate(map(len, later[:_AT_A_TIME])))
    count = max(count, not held)
    return _with(space, branch._replace(later=tuple(later[count:])), later[:count])


def _degree(f: Polynomial) -> int:
    return max(sum(e for _, e in monomial) for monomial, _ in f.terms)


def _size(f: Polynomial) -> tuple[object, ...]:
    """With the terms last, so that no choice depends on the order of a set."""
    return len(f), _degree(f), f.terms


def _linear_in(space: Space, f: Polynomial) -> list[str]:
    higher = {name for monomial, _ in f.terms for name, e in monomial if e > 1}
    return [name for name in space.unknowns if name in f.symbols and name not in higher]


def _with(
    space: Space,
    branch: Branch,
    equations: Iterable[Polynomial] = (),
    clauses: Iterable[Clause] | None = None,
) -> list[Branch]:
    """With more equations. Clauses that say nothing new are dropped."""
    new = (frozenset(space.factors(f)) for f in equations if f)
    every = {
        own - branch.nonzero for own in (*(branch.clauses if clauses is None else clauses), *new)
    }
    if frozenset() in every:
        return []
    kept: list[Clause] = []
    for clause in sorted(every, key=len):
        if not any(other <= clause for other in kept):
            kept.append(clause)
    kept.sort(key=lambda own: (sum(map(len, own)), sorted(f.terms for f in own)))
    return [branch._replace(clauses=tuple(kept))]


def _replacing(space: Space, branch: Branch, new: Mapping[Polynomial, Polynomial]) -> list[Branch]:
    others = (clause for clause in branch.clauses if len(clause) > 1 or clause.isdisjoint(new))
    return _with(space, branch, new.values(), others)


def _either(
    space: Space,
    branch: Branch,
    f: Polynomial,
    instead: Mapping[Polynomial, Polynomial] | None = None,
) -> list[Branch]:
    """f ≠ 0, and f = 0. In the second, some equations lose the terms that f divides."""
    return [
        *_with(space, branch._replace(nonzero=branch.nonzero | {f})),
        *_replacing(space, branch, {**(instead or {}), f: f}),
    ]


def _substitution(space: Space, branch: Branch, name: str, value: Quotient) -> list[Branch]:
    algebra, values, nonzero = space.algebra, {name: value}, set[Polynomial]()
    for f in branch.nonzero:
        if not (image := space.substituted(f, values)):
            return []
        nonzero.update(space.factors(image))
    images = {f: space.substituted(f, values) for f in frozenset().union(*branch.clauses)}
    clauses = (
        frozenset(g for f in clause for g in space.factors(images[f]))
        for clause in branch.clauses
        if all(images[f] for f in clause)
    )
    pair = {name: algebra.pair(value)}
    for other, old in branch.values.items():
        if name in old.symbols:
            old = algebra.quotient(algebra.cancel(algebra.substitute(algebra.pair(old), pair)))
        values[other] = old
    return _with(space, Branch(values, (), frozenset(nonzero), later=branch.later), clauses=clauses)


def _row_reduced(branch: Branch) -> Iterator[Polynomial]:
    """The short ones among the linear combinations of the smallest equations."""
    echelon, terms = matrices.Echelon(Domain()), 0
    for f in branch.equations():
        if (terms := terms + len(f)) > _MOST_TERMS_TO_REDUCE:
            break
        echelon.add({(-sum(e for _, e in monomial), monomial): c for monomial, c in f.terms})
    rows = sorted(echelon.rows.values(), key=len)
    for row in (row for row in rows if len(row) <= max(_SHORT, len(rows[0]))):
        scale = lcm(*(c.denominator for c in row.values()))
        yield Polynomial.of((monomial, int(c * scale)) for (_, monomial), c in row.items())


def _euclid(
    space: Space, branch: Branch, equations: Sequence[Polynomial]
) -> Sequence[Branch | Case]:
    """Goes up the unknowns until one does not yet have just one irreducible relation."""
    if not branch.order:
        highest = {n: max((f.degree(n) for f in equations), default=0) for n in space.unknowns}
        branch = branch._replace(order=tuple(sorted(space.unknowns, key=lambda n: -highest[n])))
    algebra, order = space.algebra, branch.order
    tower: Tower = ()
    for number, name in enumerate(order):
        own = [
            f for f in equations if name in f.symbols and f.symbols.isdisjoint(order[number + 1 :])
        ]
        if not own:
            continue
        f, *others = sorted(own, key=lambda f: (f.degree(name), _size(f)))
        if (lower := space.substituted(f, {}, tower)) != f:
            return _replacing(space, branch, {f: lower})
        coefficient, rest = space.leading(f, name)
        if unsure := set(space.factors(coefficient)) - branch.nonzero:
            return _either(space, branch, min(unsure, key=_size), instead={f: rest})
        if others:
            remainders = (algebra.remainder(algebra.lift(g), algebra.lift(f), name) for g in others)
            plain = (algebra.plain(space.reduced(a, tower)) for a in remainders)
            return _replacing(space, branch, dict(zip(others, plain, strict=True)))
        tower = (*tower, Root(name, f))
        if parts := splitting(space, tower):
            return [own for part in parts for own in _with(space, branch, [part])]
        if any(not space.substituted(g, {}, tower) for g in branch.nonzero):
            return []
    if branch.later:
        return _refilled(space, branch._replace(row_reduced=False, order=()), tower)
    return [_case(space, branch.values, tower)]


def _case(space: Space, values: Mapping[str, Quotient], tower: Tower) -> Case:
    """What only the splitting needed to be non-zero is dropped."""
    own = tuple((n, space.simplified(values[n], tower)) for n in space.unknowns if n in values)
    divisors = [value.denominator for _, value in own] + [space.leading(f, n)[0] for n, f in tower]
    return Case(
        own, tower, tuple(sorted({g for f in divisors for g in space.factors(f)}, key=_size))
    )
