"""The report of `conservation-laws`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, NamedTuple, Self

from laxcore.plugin import Block, Equation, Expr, Heading, Paragraph, Symbol, saved, witness_blocks
from laxcore_plugins.analyses.local.report import LocalReport

_MEANING = (
    "(T₁ − 1)F + (T₂ − 1)G = 0 on solutions, where T₁ and T₂ are the shifts in directions 1 and 2"
)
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
        if self.is_check and self.laws:
            order = self.laws[0].order
            kind = _KINDS.get(order, f"It is not trivial, and has order {order}.")
            return f"The law is proved. {kind}"
        under = sorted({own.invariant_under for own in self.first_integrals})
        shifts, count = " and ".join(f"T{'₁₂'[own - 1]}" for own in under), len(self.laws)
        if self.is_check:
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
        blocks = self.opening(formulas)
        if self.checked:
            claim = (
                f"The claim is that {_MEANING}."
                if self.checked[1:]
                else "The claim is that a shift keeps W."
            )
            names = "FG" if self.checked[1:] else "W"
            blocks += [Heading("The formulas"), Paragraph(claim)]
            blocks += map(Equation, map(Symbol, names), self.checked)
            return [*blocks, *self.verdict(), *witness_blocks(self.witness)]
        for under, group in groupby(self.first_integrals, lambda own: own.invariant_under):
            blocks.append(Heading(f"First integrals that a step in direction {under} keeps"))
            blocks += [Equation(Symbol("W"), own.W) for own in group]
        number = 0
        for order, laws in groupby(self.laws, lambda own: own.order):
            blocks.append(Heading(f"Conservation laws of order {order}"))
            blocks += [Paragraph(f"Each has {_MEANING}.")] * (not number)
            for law in laws:
                number += 1
                blocks += [
                    Equation(Symbol(f"{n}{number}"), f) for n, f in zip("FG", law[:2], strict=True)
                ]
        return [*blocks, *self.verdict()]
