"""What the reports of the two commands share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from laxcore.plugin import (
    Block,
    Equation,
    Expr,
    Heading,
    Outcome,
    Paragraph,
    Refuted,
    Report,
    Symbol,
    System,
    Witness,
    witness_keys,
)

USUAL_ORDER = 2


@dataclass(frozen=True, repr=False, kw_only=True)
class LocalReport(Report):
    order: int = USUAL_ORDER
    """The highest that was asked for."""
    witness: Witness | None = None
    undecided: tuple[str, ...] = ()
    """What was sought and is neither found nor ruled out, in sentences."""

    def judged(self) -> Self:
        """With the answer that follows from what a search has listed."""
        return self

    @property
    def denies(self) -> bool:
        """Whether it says more than that some formulas hold."""
        return not self.answer or self.witness is not None

    @property
    def outcome(self) -> Outcome:
        return Refuted(self.reason, self.witness) if self.answer is False else super().outcome

    def to_dict(self) -> dict[str, Any]:
        keys = {"answer": self.answer, "undecided": list(self.undecided)}
        return super().to_dict() | keys | witness_keys(self.witness)

    def as_text(self, formula: Expr) -> str:
        """With x[i,j] at every site."""
        assert self.system is not None
        return str(_indexed(self.system, formula))

    def free(self, *letters: str) -> str:
        """The first that the system does not use, with or without a number after it."""
        taken = {name.rstrip("0123456789") for name in self.system.symbols} if self.system else ()
        return next((own for own in letters if own not in taken), letters[0] * 2)

    def page(self, body: Sequence[Block]) -> list[Block]:
        """The system, and what its notation leaves to be said; then the body, in one notation."""
        blocks, system = Report.document(replace(self, answer=True)), self.system
        if not system:
            return [*blocks, *body]
        formulas = alike(system, [own.right for own in body if isinstance(own, Equation)])
        if not system.habits.letters[:1] and _is_far(system, formulas):
            start = "Two indices count the steps in directions 1 and 2, so that "
            example = Symbol(f"{system.fields[0]}[-1,0]")
            blocks.append(Paragraph(start, example, " lies one step back in direction 1."))
        each = iter(formulas)
        body = [
            own._replace(right=next(each)) if isinstance(own, Equation) else own for own in body
        ]
        return [*blocks, *body]

    def verdict(self) -> list[Block]:
        return [Heading("Verdict"), Paragraph(self.summary), *map(Paragraph, self.undecided)]


def alike(system: System, formulas: Sequence[Expr]) -> list[Expr]:
    """Beside an x[-1,0], the other sites are written in brackets too."""
    return [_indexed(system, own) for own in formulas] if _is_far(system, formulas) else [*formulas]


def _is_far(system: System, formulas: Sequence[Expr]) -> bool:
    return any(n.endswith("]") and system.variable_of(n) for own in formulas for n in own.symbols)


def _indexed(system: System, formula: Expr) -> Expr:
    variables = ((name, system.variable_of(name)) for name in formula.symbols)
    return formula.renamed({name: own.indexed(2) for name, own in variables if own})
