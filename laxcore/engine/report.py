"""What every command returns, and what every writer is given."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from laxcore.algebra.formula.expression import Expr
from laxcore.algebra.formula.indexed import stem_of
from laxcore.algebra.formula.letters import for_the_terminal
from laxcore.engine.options import Options
from laxcore.engine.plugins import is_wrapper
from laxcore.engine.session import Session
from laxcore.formats.reported import SCHEMA
from laxcore.formats.write import text
from laxcore.formats.write.document import (
    Block,
    Heading,
    Paragraph,
    plain_verdict,
    sentence,
    system_blocks,
    taking_part,
)
from laxcore.formats.write.in_notation import Page
from laxcore.model.habits import Habits
from laxcore.model.matrix import Matrix
from laxcore.model.notation import Notation, notation_of
from laxcore.model.numbers import known_by_name, numbers_of
from laxcore.model.records import Witness
from laxcore.model.system import System

R = TypeVar("R", bound="Report")


@dataclass(frozen=True, repr=False, kw_only=True)
class Report:
    """A subclass adds to `to_dict`, `document` and `definitions`, and every format then works."""

    answer: bool | None = None
    """True, False where that is established, or None: exit codes 0, 1 and 3."""
    reason: str = ""
    system: System | None = None
    backend: str = field(default="", compare=False)
    warnings: tuple[str, ...] = field(default=(), compare=False)
    plugins: tuple[str, ...] = field(default=(), compare=False)
    """The third-party plugins that took part."""

    def __bool__(self) -> bool:
        return self.answer is True

    @property
    def summary(self) -> str:
        """The verdict and its limits, in a few sentences."""
        return plain_verdict(self.answer, self.reason)

    @property
    def is_result(self) -> bool:
        """Whether `-o` may put it in the place of a file that holds something."""
        return self.answer is not None

    @property
    def own_names(self) -> Collection[str]:
        """Those in its formulas that are not the system's, and so are printed as they are."""
        return ()

    def to_dict(self) -> dict[str, Any]:
        """The JSON report."""
        system = self.system and {
            "name": self.system.name,
            "fields": list(self.system.fields),
            "equations": [str(equation) for equation in self.system.equations],
            "parameters": [list(triple) for triple in _in_use_first(self.system)],
            "relations": [str(relation) for relation in self.system.relations],
            "constants": list(self.system.constants),
            **_where_given(self.system),
        }
        return {
            "schema": SCHEMA,
            "system": system,
            "backend": self.backend,
            "reason": self.reason or None,
            "warnings": list(self.warnings),
            "plugins": list(self.plugins),
        }

    def document(self) -> list[Block]:
        """The report for readers, in text and LaTeX."""
        blocks = opening(self)
        if self.answer is None:
            blocks += [Heading("Undecided"), Paragraph(sentence(self.reason))]
        return blocks

    def formulas(self) -> list[Block]:
        """What the option `bare` leaves of it."""
        return [own for own in self.document() if not isinstance(own, Heading | Paragraph)]

    def definitions(self) -> Mapping[str, Expr | Matrix | Sequence[Expr]]:
        """What a script for another system should define."""
        return {}

    def write(
        self,
        format: str = "text",
        *,
        standalone: bool = False,
        notation: str = "input",
        bare: bool = False,
        plugins: object = (),
    ) -> str:
        """The report in an output format. `plugins` may add the format, as files or objects.

        notation: how text and LaTeX show shifts: input, shift, index or tilde.
        bare: formulas only, without prose.
        """
        session = Session(Options.of(plugins=plugins))
        return written(session, self, format, standalone, notation, bare)

    def __repr__(self) -> str:
        return for_the_terminal(text.write(self).rstrip())

    def _repr_markdown_(self) -> str:
        from laxcore.formats.write import markdown

        page = Page(self)
        return markdown.write(page.blocks, page.title)


def _in_use_first(system: System) -> list[tuple[str, ...]]:
    """Where p stands in functions only, their names are the parameters that a script needs."""
    held = {stem_of(name) for own in system.equations for name in own.symbols}
    return sorted(
        system.parameters, key=lambda own: bool(system.definitions) and held.isdisjoint(own)
    )


def _where_given(system: System) -> dict[str, object]:
    faces = {
        side: str(own[0]) if len(own) == 1 else list(map(str, own)) for side, own in system.faces
    }
    keys = {"edges": [list(own) for own in system.edges], "faces": faces}
    keys["definitions"] = {name: str(own) for name, own in system.definitions.items()}
    keys["numbers"] = known_by_name(system)
    return {key: value for key, value in keys.items() if value}


def opening(report: Report) -> list[Block]:
    """What was read, and who took part."""
    blocks = system_blocks(report.system) if report.system else []
    return [*blocks, Paragraph(taking_part(report.plugins))] if report.plugins else blocks


def finished(session: Session, report: R) -> R:
    """With what every report of this session says."""
    system = report.system or session.system
    of_reading = system.warnings if system else ()
    warnings = (*session.plugins.problems, *of_reading, *session.warnings, *report.warnings)
    report = replace(
        report,
        system=system,
        backend=report.backend or str(session.options.backend),
        warnings=tuple(dict.fromkeys(warnings)),
        plugins=tuple(dict.fromkeys([*session.plugins.took_part, *report.plugins])),
    )
    if system and (system.habits != Habits() or system.definitions or numbers_of(system)):
        from laxcore.engine.dressing import dressed

        report = dressed(report, Notation(system, besides=report.own_names))
    return report


def written(
    session: Session,
    report: Report,
    format: str,
    standalone: bool = False,
    notation: object = None,
    bare: bool = False,
) -> str:
    plugin, chosen = session.offers.choose("formats", format)
    # A wrapper may change the text, and it is too late to name it when it has.
    wrappers = (p for p, impl in session.plugins.implementations("write") if is_wrapper(impl))
    if others := [own.name for own in (plugin, *wrappers) if not own.is_own]:
        report = replace(report, plugins=tuple(dict.fromkeys([*report.plugins, *others])))
    style = {"standalone": standalone, "notation": notation_of(notation), "bare": bare}
    return session.call("write", str, False, report=report, format=chosen.name, **style)


def witness_keys(witness: Witness | None) -> dict[str, Any]:
    if witness is None:
        return {"witness": None, "witness_values": None}
    return {
        "witness": {name: str(value) for name, value in witness.point.items()},
        "witness_values": {label: str(value) for label, value in witness.values},
    }
