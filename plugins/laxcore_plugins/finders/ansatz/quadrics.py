"""Solving many sparse equations of degree two modulo a prime, by cases.

The aim is one point on each large family of solutions, and quickly; some may be missed. Only linear
equations are ever substituted, so the degree never grows:

1. Row-reduce, which brings linear equations to light, and put those in.
2. Split an equation that is a product of two linear forms.
3. Split on an unknown: either it is zero, or a scaling makes it any number.

>>> from random import Random
>>> xy, x_plus_y_is_3 = {(1, 2): 1}, {(0, 1): 1, (0, 2): 1, (0, 0): 98}
>>> solver = Quadrics(101, Random(0), lambda values: True)
>>> [(own[1], own[2]) for own in solver.solve([xy, x_plus_y_is_3])]
[({}, {0: 3}), ({0: 3}, {})]
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from random import Random
from typing import NamedTuple

from laxcore.plugin import Residues, matrices

Form = dict[int, int]
"""The coefficient of each unknown in a linear form. The unknown 0 stands for the number 1."""
Quadric = dict[tuple[int, int], int]
"""The coefficient of each product of two unknowns, the lower first."""
Solved = dict[int, Form]
"""Some unknowns, in terms of the others."""


class _Branch(NamedTuple):
    equations: list[Quadric]
    solved: Solved
    nonzero: frozenset[int]


def substituted(form: Form, solved: Mapping[int, Form], prime: int) -> Form:
    if solved.keys().isdisjoint(form):
        return form
    result: Form = {}
    for u, c in form.items():
        for v, d in solved.get(u, {u: 1}).items():
            result[v] = result.get(v, 0) + c * d
    return {v: rest for v, c in result.items() if (rest := c % prime)}


def linear_solution(forms: Iterable[Form], domain: Residues) -> Solved:
    """For the highest unknowns. It holds the unknown 0 if there is no solution."""
    rows = matrices.Echelon(domain, ({-u: c for u, c in form.items()} for form in forms)).rows
    return {
        -pivot: {-u: domain.normal(-c) for u, c in row.items() if u != pivot}
        for pivot, row in rows.items()
    }


def _linear(form: Form) -> Quadric:
    return {(0, u): c for u, c in form.items()}


class Quadrics:
    def __init__(
        self, prime: int, random: Random, worthwhile: Callable[[Solved], bool], steps: int = 2000
    ) -> None:
        """A branch that is not `worthwhile` is dropped. The search ends after `steps` branches."""
        self.prime, self._domain = prime, Residues(prime)
        self._random, self._worthwhile, self.steps = random, worthwhile, steps

    def solve(self, equations: Iterable[Quadric]) -> Iterator[Solved]:
        """Families in which the unknowns that are left are free. Those with zeros come first."""
        waiting = [_Branch(list(equations), {}, frozenset())]
        while waiting and self.steps:
            self.steps -= 1
            if (branch := self._reduced(waiting.pop())) and self._worthwhile(branch.solved):
                if branch.equations:
                    waiting += reversed(self._split(branch))
                else:
                    yield branch.solved

    def _reduced(self, branch: _Branch) -> _Branch | None:
        """Without linear equations; None if it has no solution."""
        equations, solved, nonzero = branch
        is_echelon = False
        while True:
            forms = [form for f in equations if (form := _as_form(f, nonzero))]
            if not forms and is_echelon:
                return _Branch(equations, solved, nonzero)
            if is_echelon := not forms:
                equations = self._echelon(equations)
                continue
            new = linear_solution(forms, self._domain)
            solved = {u: substituted(form, new, self.prime) for u, form in solved.items()} | new
            if 0 in new or any(u in solved and not solved[u] for u in nonzero):
                return None
            alike = (solved[u] for u in nonzero if u in solved and len(solved[u]) == 1)
            nonzero = nonzero.union(*alike)
            equations = [g for f in equations if (g := self._substituted(f, new))]

    def _substituted(self, f: Quadric, new: Solved) -> Quadric:
        if all(u not in new and v not in new for u, v in f):
            return f
        result: Quadric = {}
        for (u, v), c in f.items():
            for a, d in new.get(u, {u: 1}).items():
                for b, e in new.get(v, {v: 1}).items():
                    key = (a, b) if a <= b else (b, a)
                    result[key] = result.get(key, 0) + c * d * e
        return {key: rest for key, c in result.items() if (rest := c % self.prime)}

    def _echelon(self, equations: list[Quadric]) -> list[Quadric]:
        """Most equations say that one product is zero, and those need no arithmetic."""
        zeros = {key: None for f in equations if len(f) == 1 for key in f}
        rows = (
            {(-u, -v): c for (u, v), c in f.items() if (u, v) not in zeros}
            for f in sorted(equations, key=len)
            if len(f) > 1
        )
        reduced = matrices.Echelon(self._domain, rows).rows.values()
        others = [{(-u, -v): c for (u, v), c in row.items()} for row in reduced]
        return [{key: 1} for key in zeros] + sorted(others, key=len)

    def _split(self, branch: _Branch) -> list[_Branch]:
        equations, solved, nonzero = branch

        def given(form: Form, *unknowns: int) -> _Branch:
            return _Branch([_linear(form), *equations], solved, nonzero.union(unknowns))

        counts = Counter(u for f in equations for key in f for u in key if u)
        if sure := nonzero.intersection(counts):
            rigid = self._rigid(equations)
            for u in sorted(sure - rigid):
                return [given({u: 1, 0: self._random.randrange(1, self.prime)})]
        products = Counter(u for f in equations for u in _common(f))
        if products:
            u = max(products, key=lambda u: (products[u], -u))
            return [given({u: 1}), _Branch(equations, solved, nonzero | {u})]
        for f in equations:
            if factors := self._factors(f):
                return [given(form) for form in factors]
        if unsure := counts.keys() - nonzero:
            u = max(unsure, key=lambda u: (counts[u], -u))
            return [given({u: 1}), _Branch(equations, solved, nonzero | {u})]
        # No scaling is left, but the family may still have a parameter.
        return [
            given({u: 1, 0: self._random.randrange(1, self.prime)})
            for u, _ in counts.most_common(3)
        ]

    def _rigid(self, equations: list[Quadric]) -> set[int]:
        """The unknowns that no scaling of the equations changes."""
        weights = matrices.Echelon(self._domain)
        for first, *others in equations:
            for other in others:
                row = Counter(other)
                row.subtract(first)
                weights.add({u: n for u, n in row.items() if u})
        return {u for u, row in weights.rows.items() if len(row) == 1}

    def _factors(self, f: Quadric) -> list[Form]:
        """Its two linear factors, if it has such and is linear in some unknown."""
        prime = self.prime
        for u in sorted({u for key in f for u in key if u and (u, u) not in f})[:1]:
            slope = {a + b - u: c for (a, b), c in f.items() if u in (a, b)}
            v = max(slope)
            scale = self._domain.divide(-1, slope[v])
            root = {v: {w: c * scale % prime for w, c in slope.items() if w != v}}
            if v and not self._substituted(f, root):
                other = {a + b - v: c for (a, b), c in f.items() if v in (a, b)}
                lead = other.get(v, 0) * scale
                for w, c in slope.items():
                    if w != v:
                        other[w] = other.get(w, 0) + lead * c
                return [slope, {w: c % prime for w, c in other.items() if c % prime}]
        return []


def _common(f: Quadric) -> set[int]:
    """The unknowns that divide it."""
    keys = iter(f)
    return set(next(keys)).intersection(*keys)


def _as_form(f: Quadric, nonzero: frozenset[int]) -> Form | None:
    """The linear equation that it comes to, if it does."""
    if len(f) == 1:
        ((u, v),) = f
        return {v: 1} if u in (0, v) or u in nonzero else {u: 1} if v in nonzero else None
    for u in _common(f):
        if not u or u in nonzero:
            return {a + b - u: c for (a, b), c in f.items()}
    return None
