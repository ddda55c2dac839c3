"""The command `conservation-laws`: the search, and the verdict on a user's own law or integral."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache, partial
from itertools import product

from laxcore.plugin import (
    Expr,
    InputError,
    Outcome,
    Refuted,
    Run,
    Source,
    Undecided,
    expression,
)
from laxcore_plugins.analyses.laws.characteristic import Characteristics
from laxcore_plugins.analyses.laws.densities import Densities
from laxcore_plugins.analyses.laws.flux import with_constants, with_flux
from laxcore_plugins.analyses.laws.report import ConservationLaws, FirstIntegral, Law
from laxcore_plugins.analyses.local import question, riccati
from laxcore_plugins.analyses.local.disguise import Disguise
from laxcore_plugins.analyses.local.duals import evaluator_of
from laxcore_plugins.analyses.local.formula import Formula
from laxcore_plugins.analyses.local.freed import judge_law
from laxcore_plugins.analyses.local.hunt import Hunt
from laxcore_plugins.analyses.local.integrals import invariant, pencils
from laxcore_plugins.analyses.local.poles import Pool
from laxcore_plugins.analyses.local.quad import CORNERS, DIRECTIONS, HERE, Quad
from laxcore_plugins.analyses.local.report import USUAL_ORDER, alike
from laxcore_plugins.analyses.local.solutions import Sampler, Solution

_NAME = re.compile(r"\\?([^\W\d_]+)\d*(?:[_^](?:\w|\{[^{}]*\}))*")
_INTEGRALS_UP_TO = 4
"""First integrals are sought to this order at least, since their test costs little."""


def conservation_laws(
    run: Run, source: Source, order: int | None, check: Sequence[object]
) -> ConservationLaws:
    empty = ConservationLaws(order=question.highest_order(order, check))

    def work(quad: Quad) -> ConservationLaws:
        return _checked(quad, empty, check) if check else _Hunt(quad, source, empty).run()

    return question.answered(run, source, empty, work)


class _Hunt(Hunt[ConservationLaws]):
    def __init__(self, quad: Quad, source: Source, report: ConservationLaws) -> None:
        super().__init__(quad, source, report)
        self._sampler = self.disguise.plain
        self._densities = cache(partial(Densities, self._sampler, self.pool))
        self._characteristics = Characteristics(self.disguise.typed, report.order + 1)

    def run(self) -> ConservationLaws:
        for direction in DIRECTIONS:
            self.quad.run.announce(f"first integrals in direction {direction}")
            try:
                self._first_integrals(direction)
            except (Undecided, ZeroDivisionError) as obstacle:
                claim = f"There seems to be a first integral that T{'₂₁'[direction - 1]} keeps"
                self.doubt(f"{claim}, but {question.cause_of(obstacle)}.")
        for order, direction in product(range(1, self.report.order + 1), DIRECTIONS):
            self.quad.run.announce(f"order {order} in direction {direction}")
            self._laws(direction, order)
        return self.report.judged()

    def _first_integrals(self, direction: int) -> None:
        most = max(self.report.order, _INTEGRALS_UP_TO)
        for W in _first_integrals(self.quad, self.disguise, self.pool, direction, most):
            new = FirstIntegral(alike(self.quad.system, [W])[0], 3 - direction)
            self.update(first_integrals=(*self.report.first_integrals, new))

    def _laws(self, direction: int, order: int) -> None:
        densities = self._densities(direction, order)
        # Any function of a first integral is a density, so those would only lengthen the list.
        has_integral = any(own.invariant_under != direction for own in self.report.first_integrals)
        if (has_integral and order > 1) or not densities.are_possible():
            return
        # An ansatz finds more laws and shorter ones, but beyond the usual order it grows large.
        ways = [self._by_riccati(direction, order), self._by_ansatz(densities, has_integral)]
        count, self._cause = len(self.report.laws), "no ansatz that was tried holds one"
        for laws in ways if order > USUAL_ORDER else ways[::-1]:
            with self._noting():
                for law in laws:
                    with self._noting():
                        self._offer(law)
            if len(self.report.laws) > count or order == 1:
                return
        self.doubt(f"A law of order {order} in direction {direction} may exist, but {self._cause}.")

    def _by_ansatz(self, densities: Densities, has_integral: bool) -> Iterator[Formula]:
        direction, order = densities.direction, densities.order
        # Order 2 shows factors that no biquadratic has, and that laws of order 1 hold as well.
        for density in densities.proposals(self._densities(direction, max(order, 2)).mixed):
            with self._noting():
                law = with_flux(self._sampler, self.pool, density, direction, order)
                if not has_integral or len({slot.part for slot in law.slots}) > 1:
                    yield self.disguise.law(law).primitive(2 - direction)

    def _by_riccati(self, direction: int, order: int) -> Iterator[Formula]:
        if self.pair:
            yield from riccati.laws(self.quad, self.pair, direction, order)

    @contextmanager
    def _noting(self) -> Iterator[None]:
        """A proposal that fails does not end the search, but the report may give the cause."""
        try:
            yield
        except (Undecided, ZeroDivisionError) as obstacle:
            self._cause = question.cause_of(obstacle)

    def _offer(self, formula: Formula) -> None:
        """It is listed if it is proved, and no combination of the others and a trivial law."""
        if not self._characteristics.is_new((formula.written(0), formula.written(1))):
            return
        whole = with_constants(formula)
        law = whole.written(0), whole.written(1)
        if judge_law(self.quad, *law).answer and self._characteristics.is_new(law):
            F, G = alike(self.quad.system, law)
            laws = (*self.report.laws, Law(F, G, self._characteristics.keep(law)))
            self.update(laws=tuple(sorted(laws, key=lambda own: own.order or 0)))


def _first_integrals(
    quad: Quad, disguise: Disguise, pool: Pool, direction: int, most: int
) -> Iterator[Expr]:
    for pencil, home in pencils(disguise.plain, pool, direction, most):
        W = invariant(quad, disguise.pulled(pencil.plain()), home, direction).written(0)
        if not _judged_integral(quad, W, 3 - direction).answer or not _varies(disguise.typed, W):
            raise Undecided("the formula that was proposed for it is not proved")
        yield W


def is_darboux_integrable(quad: Quad) -> bool:
    """Whether a first integral is proved for each direction. One is too few for a system."""
    if quad.fields[1:]:
        return False
    pool = Pool((disguise := Disguise(quad)).plain.quad)
    return all(
        any(_first_integrals(quad, disguise, pool, direction, _INTEGRALS_UP_TO))
        for direction in DIRECTIONS
    )


def _judged_integral(quad: Quad, W: Expr, under: int) -> Outcome:
    return (
        judge_law(quad, W, expression.ZERO) if under == 1 else judge_law(quad, expression.ZERO, W)
    )


def _varies(sampler: Sampler, W: Expr) -> bool:
    """A derivative that is not zero at a point proves that W depends on the solution."""
    numbers, places = sampler.numbers(), sampler.quad.places_in(W.symbols) | {HERE}
    for origin in CORNERS:
        solution = Solution(numbers, places, origin)
        if evaluator_of(solution, origin, solution.tangent(places))(W, HERE).slope():
            return True
    return False


def _checked(quad: Quad, report: ConservationLaws, items: Sequence[object]) -> ConservationLaws:
    labels, typed = zip(*map(question.labelled, items), strict=True)
    if len(items) > 2:
        raise InputError("--check takes F and then G of a law, or one first integral")
    for label in filter(None, labels):
        name = _NAME.fullmatch(label)
        if not name or name[1] in quad.system.symbols:
            raise InputError("before an equals sign, --check takes only a name such as F")
    formulas = [question.formula_of(quad, own) for own in typed]
    if [own[:1] for own in labels] == ["G", "F"]:
        formulas.reverse()
    report = replace(report, checked=tuple(alike(quad.system, formulas)))
    outcome, report = (_law if formulas[1:] else _integral)(quad, report, *formulas)
    if isinstance(outcome, Refuted):
        question.require_known_names(quad, formulas)
        if quad.system.habits.shear:
            cause = (
                "it fails for the directions of the shear, which may not be those that were meant"
            )
            return replace(report, reason=cause)
        report = replace(report, witness=outcome.witness)
    return replace(report, answer=outcome.answer, reason=outcome.reason)


def _law(
    quad: Quad, report: ConservationLaws, F: Expr, G: Expr
) -> tuple[Outcome, ConservationLaws]:
    if (outcome := judge_law(quad, F, G)).answer:
        order, places = None, quad.places_in([*F.symbols, *G.symbols]) | {HERE}
        with suppress(Undecided):
            own = Characteristics(Sampler(quad), 2 * max(abs(n) for p in places for n in p))
            order = own.keep((F, G)) if own.is_new((F, G)) else 0
        return outcome, replace(report, laws=(Law(report.checked[0], report.checked[1], order),))
    others = {
        "with the sign of G changed": (F, expression.negate(G)),
        "with F and G exchanged": (G, F),
        "with F and G exchanged and the sign of one changed": (G, expression.negate(F)),
    }
    for words, law in others.items() if isinstance(outcome, Refuted) else ():
        if judge_law(quad, *law).answer:
            return outcome, replace(report, holds_instead=words)
    return outcome, report


def _integral(quad: Quad, report: ConservationLaws, W: Expr) -> tuple[Outcome, ConservationLaws]:
    outcomes = {under: _judged_integral(quad, W, under) for under in DIRECTIONS}
    proved = [under for under, own in outcomes.items() if own.answer]
    if not proved:
        outcome = next((own for own in outcomes.values() if own.answer is None), outcomes[2])
        if isinstance(outcome, Refuted):
            outcome = replace(outcome, reason="neither shift keeps W; the witness is for T₂W − W")
        return outcome, report
    if not _varies(Sampler(quad), W):
        return Undecided("W is invariant, but seems not to depend on the solution"), report
    integrals = tuple(FirstIntegral(report.checked[0], under) for under in proved)
    return outcomes[proved[0]], replace(report, first_integrals=integrals)
