"""The command `symmetries`: the search order by order, and the verdict on a user's own flow."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from laxcore.plugin import InputError, Refuted, Run, Source, Undecided, matrices
from laxcore_plugins.analyses.local import question
from laxcore_plugins.analyses.local.claims import Flow, has_logarithm
from laxcore_plugins.analyses.local.duals import evaluator_of
from laxcore_plugins.analyses.local.formula import Formula
from laxcore_plugins.analyses.local.freed import judge_symmetry
from laxcore_plugins.analyses.local.hunt import Hunt
from laxcore_plugins.analyses.local.proof import OnPatch
from laxcore_plugins.analyses.local.quad import CORNERS, DIRECTIONS, HERE, Quad, plus
from laxcore_plugins.analyses.local.report import alike
from laxcore_plugins.analyses.local.solutions import Solution
from laxcore_plugins.analyses.symmetries.commutators import commutators
from laxcore_plugins.analyses.symmetries.obstruction import Obstructions
from laxcore_plugins.analyses.symmetries.report import RuledOut, Symmetries, Symmetry
from laxcore_plugins.analyses.symmetries.search import Order
from laxcore_plugins.analyses.symmetries.writing import written

_POINTS = 48
"""At which flows are compared. Each class of sites has a quarter of them."""


def symmetries(run: Run, source: Source, order: int | None, check: Sequence[object]) -> Symmetries:
    empty = Symmetries(order=question.highest_order(order, check))

    def work(quad: Quad) -> Symmetries:
        return (
            _checked(quad, empty, check) if check else _Hunt(quad, source, empty).run(order is None)
        )

    return question.answered(run, source, empty, work)


class _Hunt(Hunt[Symmetries]):
    def __init__(self, quad: Quad, source: Source, report: Symmetries) -> None:
        super().__init__(quad, source, report)
        self._obstructions, self._listed = Obstructions(self.disguise.typed), list[Formula]()
        numbers, reach = self.disguise.typed.numbers(), report.order
        self._span = matrices.Echelon(numbers.domain)
        self._points = [
            evaluator_of(
                Solution(numbers.elsewhere(), [(-reach, -reach), (reach, reach)], origin),
                plus(origin, (2 * numbers.draw(), 2 * numbers.draw())),
            )
            for origin in CORNERS * (_POINTS // len(CORNERS))
        ]

    def run(self, stops: bool) -> Symmetries:
        points = self._sought(0, 0, [])
        for direction in DIRECTIONS:
            found = list(points)
            for order in range(1, self.report.order + 1):
                self.quad.run.announce(f"order {order} in direction {direction}")
                if not self._is_empty(RuledOut(direction, order)):
                    found += (new := self._sought(direction, order, found))
                    if new and stops:
                        break
        return self.report.judged()

    def _is_empty(self, claim: RuledOut) -> bool:
        """Whether a search would be in vain."""
        try:
            if not self._obstructions.add(claim):
                return False
            orders = tuple(self._obstructions.orders)
            self.update(ruled_out=orders, witness=self._obstructions.witness())
        except Undecided as obstacle:
            where = f"Order {claim.order} in direction {claim.direction}"
            self.doubt(f"{where} seems to have none, but {obstacle.reason}.")
        return True

    def _sought(self, direction: int, order: int, lower: Sequence[Formula]) -> list[Formula]:
        search = Order(self.disguise.plain, self.pool, direction or 1, order)
        higher = commutators(self.disguise.plain.quad, lower, direction, order)
        listed, found, cause = len(self.report.symmetries), list[Formula](), ""
        for proposals in (search.proposals(lower), higher):
            try:
                for own in () if found else proposals:
                    found += [own] * self._offer(own, direction, order)
            except (Undecided, ZeroDivisionError) as obstacle:
                cause = question.cause_of(obstacle)
        if order and len(self.report.symmetries) == listed:
            if found:
                cause = "those that were found seem to be combinations of the ones above"
            cause = cause or search.obstacle or "no ansatz that was tried holds one"
            self.doubt(f"Order {order} in direction {direction} is not ruled out, but {cause}.")
        return found

    def _offer(self, formula: Formula, direction: int, order: int) -> bool:
        """Whether it is proved. It is listed if it is no combination of the others, too."""
        quad, typed = self.quad, self.disguise.flow(formula).primitive()
        flow = written(typed, self._listed)
        if not judge_symmetry(quad, flow).answer:
            return False
        # Values that are independent modulo a prime prove that the flows are.
        values = (at(own, HERE).value for at in self._points for own in flow.values())
        if self._span.add(dict(enumerate(values))):
            self._listed.append(typed)
            new = _symmetry(quad, flow, order, direction)
            self.update(symmetries=(*self.report.symmetries, new))
        return True


def _symmetry(quad: Quad, flow: Flow, order: int, direction: int | None) -> Symmetry:
    formulas = alike(quad.system, list(flow.values()))
    return Symmetry(dict(zip(flow, formulas, strict=True)), order, direction)


def _checked(quad: Quad, report: Symmetries, items: Sequence[object]) -> Symmetries:
    flow = _flow(quad, items)
    outcome = judge_symmetry(quad, flow)
    report = replace(report, answer=outcome.answer, reason=outcome.reason)
    if isinstance(outcome, Refuted):
        question.require_known_names(quad, flow.values())
        report = replace(report, witness=outcome.witness)
    if not outcome.answer:
        return replace(report, checked=_symmetry(quad, flow, 0, None).flow)
    patches = (OnPatch(quad, [(own, HERE) for own in flow.values()], origin) for origin in CORNERS)
    if not any(values := [on(own, HERE) for on in patches for own in flow.values()]):
        raise InputError("this flow is zero on the solutions, so it moves nothing")
    places = quad.places_in(name for own in values for name in own.symbols)
    directions = [d for d in DIRECTIONS if any(own[d - 1] for own in places)]
    order = max((abs(n) for own in places for n in own), default=0)
    proved = _symmetry(quad, flow, order, None if directions[1:] else sum(directions))
    return replace(report, checked=proved.flow, symmetries=(proved,))


def _flow(quad: Quad, items: Sequence[object]) -> Flow:
    """Each formula belongs to the field that its left side names; without any, to the next."""
    fields = quad.fields
    labels, formulas = zip(*map(question.labelled, items), strict=True)
    owners = [_field_in(label, fields) for label in labels] if any(labels) else fields
    if sorted(owners) != sorted(fields) or len(items) != len(fields):
        each = f"{fields[0]}_t = FORMULA"
        if not fields[1:]:
            raise InputError(f"--check takes one formula, alone or as {each}")
        order = f"in the order {', '.join(fields)} or each as {each}"
        raise InputError(f"--check takes one formula for each field, {order}")
    flow = {f: question.formula_of(quad, own) for f, own in zip(owners, formulas, strict=True)}
    if any(map(has_logarithm, flow.values())):
        raise InputError("a symmetry must be rational, so it holds no logarithm")
    return {field: flow[field] for field in fields}


def _field_in(label: str, fields: Sequence[str]) -> str:
    """In x_t, dx/dt, \\dot x, \\partial_t x_{n,m} and the like. Anything else gives no field."""
    text = re.sub(r"\\(?:mathrm|rm|[,;!])|[\s{}()[\]]", "", label)
    here, d = r"(?:_?[a-z0],?[a-z0])?", r"(?:d|∂|\\partial|D)"
    t = r"(?:\\?(?:tau|epsilon|varepsilon|lambda)|[tsτε])(?:_?\d+)?"
    for field in fields:
        x = rf"\\?{re.escape(field)}{here}"
        forms = (
            rf"{x}(?:[_,]{t}|')?",
            rf"(?:\\dot|{d}_{t}|\\d?frac{d}{d}{t}){x}",
            rf"(?:{d}{x}/|\\d?frac{d}{x}){d}{t}",
        )
        if any(re.fullmatch(form, text) for form in forms):
            return field
    return fields[0] if not fields[1:] and re.fullmatch(f"[GQKR]{here}", text) else ""
