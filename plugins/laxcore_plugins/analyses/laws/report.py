"""The report of `conservation-laws`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, NamedTuple, Self

from laxcore.plugin import (
    Block,
    Equation,
    Expr,
    Heading,
    Paragraph,
    Symbol,
    expression,
    saved,
    witness_blocks,
)
from laxcore_plugins.analyses.local.claims import has_logarithm
from laxcore_plugins.analyses.local.report import LocalReport

_KINDS = {
    None: "Whether it is trivial was not tested.",
    0: "It seems to be trivial: its characteristic vanished at random solutions.",
}


@saved
class Law(NamedTuple):
    F: Expr
    G: Expr
    order: int | None
    """For a user's own law it is 0 if that seems trivial, and None if this was not tested."""


@saved
class FirstIntegral(NamedTuple):
    W: Expr
    invariant_under: int


@dataclass(frozen=True, repr=False, kw_only=True)
class ConservationLaws(LocalReport):
    laws: tuple[Law, ...] = ()
    first_integrals: tuple[FirstIntegral, ...] = ()
    checked: tuple[Expr, ...] = ()
    """The user's own F and G, or W."""
    holds_instead: str = ""
    """How a law that fails becomes one that is proved."""

    @property
    def darboux(self) -> bool | None:
        """True if there is a first integral for each shift."""
        return len({own.invariant_under for own in self.first_integrals}) == 2 or None

    def judged(self) -> Self:
        if self.laws or self.first_integrals:
            return replace(self, answer=True)
        reason = f"no first integral was found, and no law up to order {self.order}; some may exist"
        return replace(self, reason=reason)

    @property
    def summary(self) -> str:
        if not self.answer:
            hint = f" It does hold {self.holds_instead}." if self.holds_instead else ""
            return super().summary + hint
        if self.checked and self.laws:
            order = self.laws[0].order
            kind = _KINDS.get(order, f"It is not trivial, and has order {order}.")
            return f"The law is proved. {kind}"
        under = sorted({own.invariant_under for own in self.first_integrals})
        shifts, count = " and ".join(f"T{'₁₂'[own - 1]}" for own in under), len(self.laws)
        if self.checked:
            return f"W is proved to be a first integral: it is invariant under {shifts}."
        sentences = []
        if self.darboux:
            sentences += ["The system is Darboux integrable: each shift keeps a first integral."]
        elif shifts:
            sentences += [f"A first integral is proved, which is invariant under {shifts}."]
        if count > 1:
            sentences += [f"{count} conservation laws are proved, independent modulo trivial ones."]
        elif count:
            sentences += ["One non-trivial conservation law is proved."]
        return " ".join([*sentences, "There may be more."])

    def definitions(self) -> dict[str, Sequence[Expr]]:
        lists = {
            "laws_F": [own.F for own in self.laws],
            "laws_G": [own.G for own in self.laws],
            "first_integrals": [own.W for own in self.first_integrals],
        }
        return {key: own for key, own in lists.items() if own}

    def to_dict(self) -> dict[str, Any]:
        text = self.as_text
        return super().to_dict() | {
            "laws": [{"F": text(F), "G": text(G), "order": order} for F, G, order in self.laws],
            "first_integrals": [
                {"W": text(W), "invariant_under": n} for W, n in self.first_integrals
            ],
            "darboux": self.darboux,
        }

    def document(self) -> list[Block]:
        formulas = [*self.checked, *(f for own in self.definitions().values() for f in own)]
        blocks: list[Block] = []
        if self.checked:
            names = "FG" if self.checked[1:] else "W"
            blocks += [Heading("The formulas")]
            blocks += map(Equation, map(self._symbol, names), self.checked)
            blocks += self._meaning("The claim is that", formulas) if self.checked[1:] else []
            return self.page([*blocks, *self.verdict(), *witness_blocks(self.witness)])
        for under, group in groupby(self.first_integrals, lambda own: own.invariant_under):
            blocks.append(Heading(f"First integrals that a step in direction {under} keeps"))
            blocks += [Equation(self._symbol("W"), own.W) for own in group]
        number = 0
        for order, laws in groupby(self.laws, lambda own: own.order):
            blocks.append(Heading(f"Conservation laws of order {order}"))
            blocks += [] if number else self._meaning("Each law says that", formulas)
            for law in laws:
                labels = (self._symbol(letter, str(number + 1)) for letter in "FG")
                blocks, number = [*blocks, *map(Equation, labels, law[:2])], number + 1
        return self.page([*blocks, *self.verdict()])

    def _symbol(self, letter: str, number: str = "") -> Expr:
        return Symbol(self.free(letter) + number)

    def _meaning(self, start: str, formulas: Sequence[Expr]) -> list[Block]:
        shifts = [self._symbol("T", own) for own in "12"]
        divergence = expression.add(
            expression.multiply([expression.subtract(T, expression.ONE), self._symbol(letter)])
            for T, letter in zip(shifts, "FG", strict=True)
        )
        rest = " are the shifts in directions 1 and 2."
        if any(map(has_logarithm, formulas)):
            rest += " A logarithm is that of the absolute value."
        where = " vanishes on the solutions, where "
        return [Paragraph(f"{start} ", divergence, where, shifts[0], " and ", shifts[1], rest)]
