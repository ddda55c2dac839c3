"""What the reports of the two commands share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from laxcore.plugin import (
    Block,
    Expr,
    Heading,
    Outcome,
    Paragraph,
    Refuted,
    Report,
    Symbol,
    Witness,
    witness_keys,
)

USUAL_ORDER = 2


@dataclass(frozen=True, repr=False, kw_only=True)
class LocalReport(Report):
    order: int = USUAL_ORDER
    """The highest that was asked for."""
    is_check: bool = False
    witness: Witness | None = None
    undecided: tuple[str, ...] = ()
    """What was sought and is neither found nor ruled out, in sentences."""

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
        variables = ((name, self.system.variable_of(name)) for name in formula.symbols)
        return str(formula.renamed({name: own.indexed(2) for name, own in variables if own}))

    def free(self, *letters: str) -> str:
        """The first that the system does not use, with or without a number after it."""
        taken = {name.rstrip("0123456789") for name in self.system.symbols} if self.system else ()
        return next((own for own in letters if own not in taken), letters[0] * 2)

    def opening(self, formulas: Sequence[Expr]) -> list[Block]:
        """The system, and what its notation leaves to be said."""
        blocks, system = Report.document(replace(self, answer=True)), self.system
        names = (name for own in formulas for name in own.symbols if name.endswith("]"))
        if system and not system.habits.letters[:1] and any(map(system.variable_of, names)):
            example = Symbol(f"{system.fields[0]}[-1,0]")
            start = "Two indices count the steps in directions 1 and 2, so that "
            blocks.append(Paragraph(start, example, " lies one step back in direction 1."))
        return blocks

    def verdict(self) -> list[Block]:
        return [Heading("Verdict"), Paragraph(self.summary), *map(Paragraph, self.undecided)]
