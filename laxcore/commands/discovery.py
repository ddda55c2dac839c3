"""The result of discover: that of derive, with the methods that were tried."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from laxcore.commands.result import Result
from laxcore.method.derivation import CATALOGUE, Derivation
from laxcore.method.finders.search import Tried
from laxcore.report.document import Block, Heading, Paragraph

_NO_FINDERS = ("cube", CATALOGUE)
_OUTCOMES = {
    "found": "gave the pair",
    "lesser": "gave only a lesser pair",
    "nothing": "gave nothing",
    "failed": "failed",
    "skipped": "was not asked",
}


@dataclass(frozen=True, repr=False, kw_only=True)
class Discovery(Result):
    """Its answer is True or None: no search shows that there is no pair."""

    _derivation: Derivation = field(default=Derivation("derive"))
    tried: tuple[Tried, ...] = ()
    _consistent: bool | None = None

    @property
    def method(self) -> str | None:
        """The finder that proposed the pair; "cube" if it is derived, "catalogue" if carried."""
        return (self._derivation.finder or "cube") if self.answer else None

    @property
    def consistent(self) -> bool | None:
        return self._consistent

    def document(self) -> list[Block]:
        lines = [
            Paragraph(
                f"The {'finder ' * (method not in _NO_FINDERS)}{method} {_OUTCOMES[outcome]}",
                f": {detail.rstrip('.')}." if detail else ".",
            )
            for method, outcome, detail in self.tried
        ]
        tried: list[Block] = [Heading("Tried"), *lines] if lines and self.method != "cube" else []
        first = self.opening()
        return [*first, *tried, *super().document()[len(first) :]]

    def to_dict(self) -> dict[str, Any]:
        tried = [own._asdict() for own in self.tried]
        own = {"consistent": self.consistent, "method": self.method, "tried": tried}
        return super().to_dict() | own
