"""The report of `conditions`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from laxcore.plugin import (
    Block,
    Equation,
    Expr,
    Heading,
    Match,
    Number,
    Paragraph,
    Product,
    Report,
    Sum,
    Symbol,
    System,
    saved,
)

_ZERO = Number(Fraction(0))
_MOST_LISTED = 40
_Words = list[str | Expr]


def _listed(items: Iterable[Sequence[str | Expr]], separator: str = ", ") -> _Words:
    return [part for item in items for part in (separator, *item)][1:]


@saved
class Values(NamedTuple):
    """One case: the unknowns in `values` are given by the others, which satisfy the rest."""

    values: Mapping[str, Expr]
    relations: tuple[Expr, ...] = ()
    nonzero: tuple[Expr, ...] = ()
    not_all_zero: tuple[tuple[Expr, ...], ...] = ()
    free: tuple[str, ...] = ()
    system: System | None = None
    """With the values put in."""
    reason: str = ""
    orientation: str | None = None
    tetrahedron: bool | None = None
    consistent: bool | None = None
    known: Match | None = None
    """A catalogue system that its general member is, in other variables."""
    equivalent_to: int | None = None
    """The number of an earlier solution, if each of the two is the other in other variables."""

    def to_dict(self) -> dict[str, Any]:
        member = Report(system=self.system).to_dict()["system"]
        return {
            "values": {name: str(value) for name, value in self.values.items()},
            "relations": list(map(str, self.relations)),
            "nonzero": list(map(str, self.nonzero)),
            "not_all_zero": [list(map(str, own)) for own in self.not_all_zero],
            "free": list(self.free),
            "equations": member and member["equations"],
            "system": member,
            "consistent": self.consistent,
            "orientation": self.orientation,
            "tetrahedron": self.tetrahedron,
            "reason": self.reason or None,
            "name": self.known and self.known.name,
            "known": self.known and self.known.to_dict(),
            "equivalent_to": self.equivalent_to,
        }

    def words(self) -> _Words:
        given: list[_Words] = [[Symbol(name), " = ", value] for name, value in self.values.items()]
        given += [[relation, " = 0"] for relation in self.relations]
        provided: list[_Words] = [[f, " ≠ 0"] for f in self.nonzero]
        provided += [[*_listed([f] for f in own), " not all zero"] for own in self.not_all_zero]
        parts = [_listed(given) or ["All values"]]
        parts += [["with ", *_listed(provided, "; ")]] if provided else []
        return _listed(parts, "; ")

    def equations(self) -> list[Expr]:
        """All that is zero on it."""
        minus = Number(Fraction(-1))
        own = (Sum((Symbol(name), Product((minus, value)))) for name, value in self.values.items())
        return [*(f.replaced({}) for f in own), *self.relations]

    def blocks(self) -> list[Block]:
        blocks: list[Block] = [Paragraph(*self.words(), ".")]
        if system := self.system:
            blocks += [Equation(equation, _ZERO) for equation in system.equations]
            for side, equations in system.faces:
                blocks.append(Paragraph(f"On the {side} face:"))
                blocks += [Equation(equation, _ZERO) for equation in equations]
        oriented = " with the faces oriented cyclically" * (self.orientation == "cyclic")
        has = {True: " It has", False: " It lacks", None: ""}[self.tetrahedron]
        property = f"{has} the tetrahedron property." * bool(has)
        though = f", though {self.reason}" * bool(self.reason)
        blocks.append(Paragraph(f"Proved consistent around the cube{oriented}{though}.{property}"))
        names = [self.known.name] if self.known else []
        names += [f"equivalent to solution {self.equivalent_to}"] * bool(self.equivalent_to)
        words = f"Up to a change of variables it is {', and '.join(names)}."
        return blocks + [Paragraph(words)] * bool(names)


@dataclass(frozen=True, repr=False, kw_only=True)
class Conditions(Report):
    unknowns: tuple[str, ...] = ()
    solutions: tuple[Values, ...] = ()
    degenerate: tuple[Values, ...] = ()
    open: tuple[Values, ...] = ()
    complete: bool = False

    @property
    def summary(self) -> str:
        count, system = len(self.solutions), self.system
        found = f"{count} solution{'s' * (count > 1)}"
        unjudged = any(own.consistent is None for own in self.degenerate)
        parts, aside = [super().summary], ", except perhaps the degenerate ones" * unjudged
        if self.answer:
            parts = [
                f"There {'are' if count > 1 else 'is'} {found}, proved by the check of the cube. "
                f"No other values make it consistent{aside}."
            ]
        elif count:
            parts.append(
                f"So far {found} {'are' if count > 1 else 'is'} proved; there may be more."
            )
        typed = [n for n in system.constants if n not in system.definitions] if system else []
        others = [n for n in typed if n not in self.unknowns]
        if others and self.unknowns:
            parts.append(
                f"This is for generic {', '.join(others)}; to find special values, add them to "
                "the unknowns."
            )
        if self.answer is False:
            parts.append("This does not rule out a Lax pair, or a cube with other faces.")
        return " ".join(parts)

    def to_dict(self) -> dict[str, Any]:
        keys = ("solutions", "degenerate", "open")
        return (
            super().to_dict()
            | {"unknowns": list(self.unknowns), "complete": self.complete}
            | {key: [own.to_dict() for own in getattr(self, key)] for key in keys}
        )

    def definitions(self) -> dict[str, Any]:
        found: dict[str, Any] = {"unknowns": [Symbol(name) for name in self.unknowns]}
        for number, own in enumerate(self.solutions, 1):
            found[f"solution_{number}"] = own.equations()
            found[f"nonzero_{number}"] = own.nonzero
            found[f"not_all_zero_{number}"] = own.not_all_zero
            found[f"equations_{number}"] = own.system.equations if own.system else ()
        return found

    def document(self) -> list[Block]:
        blocks = Report(system=self.system, plugins=self.plugins, answer=True).document()
        for number, own in enumerate(self.solutions, 1):
            blocks += [Heading(f"Solution {number}"), *own.blocks()]
        for heading, cases in (
            (
                "Degenerate, with no verdict",
                [own for own in self.degenerate if own.consistent is None],
            ),
            (
                "Degenerate, and not consistent",
                [own for own in self.degenerate if own.consistent is False],
            ),
            ("Left open", self.open),
        ):
            blocks += [Heading(heading)] if cases else []
            blocks += [Paragraph(*own.words(), f": {own.reason}.") for own in cases[:_MOST_LISTED]]
            if more := cases[_MOST_LISTED:]:
                blocks.append(Paragraph(f"The JSON report lists {len(more)} more."))
        heading = {
            True: "Complete",
            False: "No solution",
            None: "Undecided" if self.complete else "Not complete",
        }[self.answer]
        return [*blocks, Heading(heading), Paragraph(self.summary)]
