"""The kernel of an invariant 2-form, the Poisson bracket on the quotient, and involution.

The form is closed, so its kernel is tangent to a foliation, and the space of the leaves is
symplectic. Its functions are those that are constant on the kernel. Any set of variables on which
the form has its whole rank gives a transversal, so the inverse of that block gives their bracket.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import combinations
from math import prod
from typing import NamedTuple

from laxcore.plugin import (
    Element,
    Factor,
    ModularPoint,
    Polynomial,
    Polynomials,
    Rational,
    Span,
    Undecided,
    at_generic_points,
    matrices,
)
from laxcore_plugins.analyses.integrals import forms
from laxcore_plugins.analyses.integrals.forms import Form
from laxcore_plugins.analyses.integrals.reduction import Reduction

_MOST_PRODUCTS, _LONGEST_POLE = 10**8, 6
"""Of terms, in the proof that two integrals are in involution; and in a factor of the ansatz."""


class AtAPoint(NamedTuple):
    """What a form and the integrals show at a random point. An integral is named by its number."""

    rank: int
    descending: list[int]
    """Those that are constant on the kernel."""
    commuting: list[int]
    """As many of these as can be in involution."""
    is_idle: bool
    """Whether it is made of the integrals' differentials, and so says nothing about the map."""


def _at_a_point(reduction: Reduction, form: Form, integrals: Sequence[Factor]) -> AtAPoint:
    names, size = reduction.free, len(reduction.free)

    def attempt(seed: int) -> AtAPoint:
        point = ModularPoint(reduction.face.roots, ("involution", seed))
        matrix = forms.as_matrix({key: own.at(point) for key, own in form.items()}, size)
        rows = [{names[j]: entry for j, entry in row.items()} for row in matrix]
        gradients = [point.logarithmic_gradient(own, names) for own in integrals]
        image, block = Span(point, rows), sorted(matrices.Echelon(point.domain, matrix).rows)
        inverse = matrices.inverse(_block(matrix, block), point.domain)

        def bracket(a: int, b: int) -> int:
            f, g = ([gradients[n].get(names[i], 0) for i in block] for n in (a, b))
            total = sum(f[i] * c * g[j] for i, row in enumerate(inverse) for j, c in row.items())
            return int(total % point.prime)

        descending = [n for n, own in enumerate(gradients) if own in image]
        clashes = {pair for pair in combinations(descending, 2) if bracket(*pair)}
        sets = (own for n in range(len(descending), 0, -1) for own in combinations(descending, n))
        commuting = next((own for own in sets if clashes.isdisjoint(combinations(own, 2))), ())
        return AtAPoint(len(image), descending, list(commuting), image <= Span(point, gradients))

    return next(at_generic_points(attempt))


def _block(matrix: matrices.Sparse, chosen: Sequence[int]) -> matrices.Sparse:
    return [{n: matrix[i][j] for n, j in enumerate(chosen) if j in matrix[i]} for i in chosen]


def poles_of(reduction: Reduction, integrals: Iterable[Factor]) -> list[Polynomial]:
    """The variables, and the short factors that the integrals divide by."""
    below = (f for own in integrals for f, e in own.holding(reduction.variables).powers if e < 0)
    short = (f for f in below if len(f.collected(reduction.variables)) <= _LONGEST_POLE)
    return list(dict.fromkeys([*map(Polynomial.symbol, reduction.free), *short]))


def _proposals(reduction: Reduction, integrals: Sequence[Factor]) -> Iterator[list[Form]]:
    poles = poles_of(reduction, integrals)
    for make in (forms.on_the_edges, lambda own: forms.of_differentials(own, poles)):
        if (ansatz := make(reduction)) and (found := list(forms.Search(reduction, ansatz).forms())):
            yield found + [forms.added(found)] * bool(found[1:])


def structure(
    reduction: Reduction, integrals: Sequence[Factor], only_plain: bool
) -> Poisson | None:
    """That of the form which accounts for most of the integrals, if any form is proved.

    With `only_plain`, one that divides by a sum is not worked out: its kernel would fill pages.
    """
    for proposals in _proposals(reduction, integrals):
        seen = ((own, _at_a_point(reduction, own, integrals)) for own in proposals if own)
        useful = (own for own in seen if not own[1].is_idle)
        for form, view in sorted(useful, key=lambda own: (-len(own[1].commuting), own[1].rank)):
            if only_plain and any(len(own.plain().denominator) > 1 for own in form.values()):
                raise Undecided("at this period the kernel of the 2-form is too long to work out")
            with suppress(ZeroDivisionError):
                if forms.is_closed(form, reduction.free) and forms.is_invariant(reduction, form):
                    return Poisson(reduction, form, view)
    return None


class Poisson:
    """All is exact here. `view` only says what is worth proving."""

    def __init__(self, reduction: Reduction, form: Form, view: AtAPoint) -> None:
        self._reduction, self._form, self.view = reduction, form, view
        functions, size = reduction.rationals, len(reduction.free)
        self.matrix = forms.as_matrix(form, size)
        echelon = matrices.Echelon(functions, self.matrix).rows
        self.rank, self._block = len(echelon), sorted(echelon)
        self.kernel = matrices.kernel(echelon.values(), size, functions)
        self.bracket = self._inverse(self.matrix)
        """With {y, y′} = 1 for the form dy ∧ dy′."""

    def _inverse(self, matrix: matrices.Sparse) -> matrices.Sparse:
        block, functions = self._block, self._reduction.rationals
        rows = dict(zip(block, matrices.inverse(_block(matrix, block), functions), strict=True))
        return [{block[j]: -a for j, a in rows.get(i, {}).items()} for i in range(len(matrix))]

    def in_involution(self, integrals: Sequence[Factor]) -> list[int]:
        """The numbers of some that are constant on the kernel, and whose brackets all vanish."""
        reduction = self._reduction
        kernel = [
            dict(zip(own, _cleared(reduction, own.values()), strict=True)) for own in self.kernel
        ]
        chosen = {n: integrals[n] for n in self.view.commuting}
        chosen = {n: own for n, own in chosen.items() if _keep(reduction, kernel, own)}
        if len(chosen) < 2:
            return list(chosen)
        bracket, chosen = next(at_generic_points(lambda n: self._on_a_transversal(chosen, n)))
        *others, last = sorted(chosen, key=lambda n: prod(len(f) for f, _ in chosen[n].powers))
        flows, proved = matrices.Sparse(), list[int]()
        for n in (*others, last):
            if _keep(reduction, flows, chosen[n]):
                proved.append(n)
                if n == last or not (flow := _hamiltonian(reduction, bracket, chosen[n])):
                    break
                flows.append(flow)
        return sorted(proved)

    def _on_a_transversal(
        self, integrals: Mapping[int, Factor], value: int
    ) -> tuple[matrices.Sparse, dict[int, Factor]]:
        """A bracket is constant on the kernel, so it is zero if it is so there, and far shorter.

        Raises ZeroDivisionError unless the form and the integrals are regular there.
        """
        reduction = self._reduction
        others = (name for i, name in enumerate(reduction.free) if i not in self._block)
        values = {name: value * n for n, name in enumerate(others, 1)}

        def restricted(integral: Factor) -> Factor:
            total = Factor()
            for f, exponent in integral.powers:
                if not (there := reduction.rationals(f).subs(values)):
                    raise ZeroDivisionError
                total *= reduction.algebra.factor_quotient(there.plain()) ** exponent
            return total.holding(reduction.variables)

        if not values:
            return self.bracket, dict(integrals)
        form = {key: entry.subs(values) for key, entry in self._form.items()}
        bracket = self._inverse(forms.as_matrix(form, len(reduction.free)))
        return bracket, {n: restricted(own) for n, own in integrals.items()}


def _cleared(reduction: Reduction, entries: Iterable[Rational]) -> list[Element]:
    algebra = reduction.algebra
    return algebra.reduce(algebra.over_one_denominator([own.fraction for own in entries])[:-1])


def _keep(reduction: Reduction, fields: matrices.Sparse, integral: Factor) -> bool:
    """Whether polynomial vector fields are shown to keep it. Then each factor divides its slope."""
    algebra, functions, domain = (
        reduction.algebra,
        reduction.rationals,
        Polynomials(reduction.algebra),
    )

    def rate(field: Mapping[int, Element], f: Element) -> Rational:
        slope = domain.sum(
            a * algebra.differentiated(f, reduction.free[i]) for i, a in field.items()
        )
        cofactor = algebra.ring.divide(slope, f)
        return Rational(functions, (slope, f)) if cofactor is None else functions.of(cofactor)

    length = sum(len(f) for f, _ in integral.powers)
    return all(
        sum(map(algebra.size, field.values())) * length < _MOST_PRODUCTS
        and not functions.sum(rate(field, algebra.lift(f)) * e for f, e in integral.powers)
        for field in fields
    )


def _hamiltonian(
    reduction: Reduction, bracket: matrices.Sparse, integral: Factor
) -> dict[int, Element] | None:
    """A polynomial multiple of its vector field, unless that is too long to compute."""
    algebra, names = reduction.algebra, reduction.free
    entries = _cleared(reduction, matrices.entries(bracket))
    whole, gradient = algebra.one, [algebra.zero] * len(names)
    for base, exponent in sorted(integral.powers, key=lambda own: len(own[0])):
        f, weight = algebra.lift(base), whole * algebra.constant(int(exponent))
        if algebra.size(whole) * len(base) * len(names) > _MOST_PRODUCTS:
            return None
        slopes = (algebra.differentiated(f, name) for name in names)
        gradient = [old * f + own * weight for old, own in zip(gradient, slopes, strict=True)]
        whole = whole * f
    if sum(map(algebra.size, entries)) * max(map(algebra.size, gradient)) > _MOST_PRODUCTS:
        return None
    column = [{0: own} for own in algebra.reduce(gradient)]
    rows = matrices.product(matrices.refilled(bracket, entries), column, Polynomials(algebra))
    flow = algebra.reduce([row.get(0, algebra.zero) for row in rows])
    # The Pfaffian mostly cancels. A gcd would take minutes to see that.
    below = {own.plain().denominator for own in matrices.entries(bracket)}
    for f in {f for own in below for f, _ in algebra.factor(own).powers if f.symbols}:
        quotients = [algebra.ring.divide(own, algebra.lift(f)) for own in flow]
        flow = flow if any(own is None for own in quotients) else quotients
    return dict(enumerate(flow))
