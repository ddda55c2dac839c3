"""Quicker proofs for an equation whose coefficients obey relations, as those of Q4 do.

Modulo relations, common factors stay hidden and the expressions grow large. So each coefficient
becomes a free constant; coefficients that are proportional stay so. An identity on the solutions of
that equation remains true for any values of the constants at which the squares can be solved and
nothing has a pole. The recheck, on a solution of the given equation, shows that this is the case.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from string import ascii_lowercase

from laxcore.plugin import Expr, Outcome, Polynomial, Proved, Rational, Undecided
from laxcore_plugins.analyses.local import proof, recheck
from laxcore_plugins.analyses.local.ansatz import Term, columns_of
from laxcore_plugins.analyses.local.claims import Flow, Summand, divergence
from laxcore_plugins.analyses.local.linear import Search, linearised
from laxcore_plugins.analyses.local.poles import Pool
from laxcore_plugins.analyses.local.quad import CORNERS, DIRECTIONS, HERE, Quad, minus
from laxcore_plugins.analyses.local.solutions import Sampler
from laxcore_plugins.analyses.local.transport import Window


def judge_symmetry(quad: Quad, flow: Flow) -> Outcome:
    with suppress(Undecided, ZeroDivisionError):
        if _gains(quad) and _Freed(quad).has_symmetry(flow):
            return Proved()
    return proof.judge_symmetry(quad, flow)


def judge_law(quad: Quad, F: Expr, G: Expr) -> Outcome:
    summands, is_constant = divergence(quad.system, F, G), False
    with suppress(Undecided, ZeroDivisionError):
        is_constant = _gains(quad) and _Freed(quad).has_constant_sum(summands)
    return proof.judge_sum(quad, summands, is_constant)


def _gains(quad: Quad) -> bool:
    return quad.has_relations and not (quad.fields[1:] or quad.homes[1:] or quad.system.sequences)


class _Freed:
    def __init__(self, quad: Quad) -> None:
        (equation,), names, terms = quad.equations[HERE], dict[Polynomial, str](), []
        for monomial, c in equation.collected(frozenset(quad.at(CORNERS))).items():
            plain = (c if c.sign > 0 else -c).primitive()
            content = c.terms[0][1] // plain.terms[0][1]
            name = names.setdefault(plain, f"free_coefficient_{ascii_lowercase[len(names)]}")
            terms.append((tuple(sorted((*monomial, (name, 1)))), content))
        system = quad.bare.with_equations([Polynomial.of(terms).expr()], ())
        self._quad, self._values = quad, {name: own.expr() for own, name in names.items()}
        self._free = Quad(quad.run, replace(system, constants=tuple(self._values), relations=()))

    def has_symmetry(self, flow: Flow) -> bool:
        """Whether the flow is a constant multiple of one that is proved with free coefficients."""
        quad, free, ((field, formula),) = self._quad, self._free, flow.items()
        names = frozenset(filter(quad.place_of, formula.symbols))
        if not names.union(quad.constants).issuperset(formula.symbols):
            return False
        G = quad.ring(formula).plain()
        poles = tuple((f, -e) for f, e in quad.exponents(quad.ring(G.denominator)).items())
        if not G.numerator.terms or any(f.symbols - names for f, _ in poles):
            return False
        monomials = (Polynomial.of([(own, 1)]) for own in G.numerator.collected(names))
        columns = columns_of(Term(((own, 1), *poles), 0, HERE) for own in monomials)
        condition = partial(linearised, free, [HERE, *quad.places_in(names)])
        search = Search(Sampler(free), columns, condition)
        for vector in search.kernel(HERE):
            generic = search.exact(HERE, vector).primitive().written(0)
            if (
                self._gives(generic, formula)
                and proof.judge_symmetry(free, {field: generic}).answer
            ):
                held = [quad.moved_name(name, corner) for name in names for corner in CORNERS]
                patch = quad.patch([*held, *quad.at(CORNERS)], HERE)
                recheck.holds(quad, patch, HERE, partial(recheck.is_tangent, flow))
                return True
        return False

    def has_constant_sum(self, summands: Sequence[Summand]) -> bool:
        """Whether these logarithms are proved to add up to what holds no field."""
        quad, generic = self._quad, []
        for own in summands:
            if quad.places_in(own.factor.symbols):
                return False
            if own.argument and quad.places_in(own.argument.symbols):
                generic.append(own._replace(argument=self._lifted(own.argument)))
        return bool(generic) and proof.is_constant_sum(self._free, generic)

    def _lifted(self, argument: Expr) -> Expr:
        """Itself if it holds only fields; else a factor of a biquadratic or of the rule."""
        free, places = self._free, self._quad.places_in(argument.symbols)
        if all(map(free.place_of, argument.symbols)):
            return argument
        for f in self._factors:
            moved = free.moved(f, minus(min(places), min(free.places_in(f.symbols))))
            if free.places_in(moved.symbols) == places and self._gives(moved.expr(), argument):
                return moved.expr()
        raise Undecided("a logarithm has no counterpart")

    @cached_property
    def _factors(self) -> list[Polynomial]:
        free, pool = self._free, Pool(self._free)
        (value,) = free.rule.values[HERE].values()
        on_edges = (f for d in DIRECTIONS for f in pool.within(Window(d, range(2))))
        return [*on_edges, *free.exponents(free.ring(value))]

    def _gives(self, generic: Expr, own: Expr) -> bool:
        """Whether it becomes a constant multiple of `own`, which is not zero."""
        quad = self._quad
        ratio: Rational = quad.ring(own) / quad.ring(generic.replaced(self._values))
        fields = list(filter(quad.place_of, ratio.symbols))
        return bool(ratio) and ratio.algebra.free_of(ratio.fraction, fields) is not None
