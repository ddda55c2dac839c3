"""What every command returns, and what every writer is given."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from laxcore.algebra.formula.expression import Expr
from laxcore.formats.write import text as text_writer
from laxcore.formats.write.document import Block, Heading, Paragraph, sentence, system_blocks
from laxcore.model.matrix import Matrix
from laxcore.model.records import Witness
from laxcore.model.system import System

SCHEMA = 1


@dataclass(frozen=True, repr=False, kw_only=True)
class Report:
    """A subclass adds to `to_dict`, `document` and `definitions`, and every format then works."""

    answer: bool | None = None
    """True, False where that is established, or None: exit codes 0, 1 and 3."""
    reason: str = ""
    system: System | None = None
    backend: str = field(default="", compare=False)
    warnings: tuple[str, ...] = field(default=(), compare=False)

    def __bool__(self) -> bool:
        return self.answer is True

    @property
    def summary(self) -> str:
        """The verdict and its limits, in a few sentences."""
        word = {True: "Yes", False: "No", None: "Undecided"}[self.answer]
        return sentence(f"{word}: {self.reason}" if self.reason else word)

    def to_dict(self) -> dict[str, Any]:
        """The JSON report."""
        system = self.system and {
            "name": self.system.name,
            "fields": list(self.system.fields),
            "equations": [str(equation) for equation in self.system.equations],
            "parameters": [list(triple) for triple in self.system.parameters],
            "relations": [str(relation) for relation in self.system.relations],
            "constants": list(self.system.constants),
        }
        return {
            "schema": SCHEMA,
            "system": system,
            "backend": self.backend,
            "reason": self.reason or None,
            "warnings": list(self.warnings),
        }

    def document(self) -> list[Block]:
        """The report for readers, in text and LaTeX."""
        blocks = system_blocks(self.system) if self.system else []
        if self.answer is None:
            blocks += [Heading("Undecided"), Paragraph(sentence(self.reason))]
        return blocks

    def definitions(self) -> Mapping[str, Expr | Matrix | Sequence[Expr]]:
        """What a script for another system should define."""
        return {}

    def write(self, format: str = "text", *, standalone: bool = False, plugins: Any = ()) -> str:
        """The report in one of the output formats."""
        from laxcore.engine.options import Options
        from laxcore.engine.pipeline import Run

        return Run(Options.of(plugins=plugins))._write(self, format, standalone)

    def __repr__(self) -> str:
        return text_writer.write(self).rstrip()

    def _repr_markdown_(self) -> str:
        from laxcore.formats.write import markdown

        return markdown.write(self.document())


def witness_keys(witness: Witness | None) -> dict[str, Any]:
    if witness is None:
        return {"witness": None, "witness_values": None}
    return {
        "witness": {name: str(value) for name, value in witness.point.items()},
        "witness_values": {label: str(value) for label, value in witness.values},
    }
