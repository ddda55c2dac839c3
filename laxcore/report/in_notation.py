"""A report in the notation and the names of its input, or in another notation."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence

from laxcore.algebra.expression import Expr, Spelt, Symbol
from laxcore.algebra.indexed import site_in
from laxcore.base.lazy import regex
from laxcore.lattice.sites import Site
from laxcore.printing.letters import GREEK
from laxcore.printing.matrix import mapped_matrix
from laxcore.printing.notation import Notation
from laxcore.read.reported import Reported
from laxcore.report.document import Block, Equation, Heading, MatrixEquation, Paragraph, Table

_Part = str | Expr
_LETTER = r"([LMGψtsa])([₁₂]|⁻¹)?"
_IN_PROSE = regex(rf"(?<![\w-])(?:(?:{_LETTER})+|(?P<name>\w+(?:\[[nml]?[-+,\d]*\])?))(?![\w-])")


class Page:
    """The blocks of a report, ready for a writer."""

    def __init__(self, report: Reported, notation: str = "input", bare: bool = False) -> None:
        system = report.system
        self.blocks: Sequence[Block] = report.formulas() if bare else report.document()
        self.reserved: Collection[str] = set(system.symbols) if system else ()
        """No long entry may be called by one of these names."""
        self._notation = own = Notation(system, notation) if system else None
        if not system or not own or own.is_standard:
            return
        self._fields = (*system.fields, *filter(None, [system.wave]))
        self._in_prose = {*system.variables} - {*system.fields}
        self._in_prose |= {*system.definitions, *system.lattice.terms, *own.letters}
        self._in_prose |= own.habits.names.keys() - set(system.fields)
        self.reserved = {*self.reserved, *own.habits.names.values()}
        # After the echo of the system, y1 may be a name of the report's own.
        headings = (n for n, block in enumerate(self.blocks) if n and isinstance(block, Heading))
        end = len(system.equations) if bare else next(headings, 0)
        echo = list(map(self._block, self.blocks[:end]))
        self._notation = Notation(system, notation, report.own_names)
        self._in_prose.difference_update(report.own_names)
        self.blocks = [*echo, *map(self._block, self.blocks[end:])]

    def title(self, name: str) -> str:
        """Of a matrix: U for L, and U2 for L2."""
        names = self._notation.habits.names if self._notation else {}
        return names.get(name[:1], name[:1]) + name[1:]

    def _block(self, block: Block) -> Block:
        assert self._notation is not None
        shown = self._notation.shown
        if isinstance(block, Paragraph):
            return Paragraph(*self._parts(block.parts))
        if isinstance(block, Equation):
            left = block.left
            if isinstance(left, Expr):
                return Equation(shown(left), shown(block.right))
            parts = self._words(left) if isinstance(left, str) else self._parts(left.parts)
            return Equation(Paragraph(*parts), shown(block.right))
        if isinstance(block, MatrixEquation):
            return block._replace(matrix=mapped_matrix(block.matrix, shown))
        if isinstance(block, Table):
            return Table(
                [[shown(c) if isinstance(c, Expr) else c for c in row] for row in block.rows]
            )
        return block

    def _parts(self, parts: Sequence[_Part]) -> Iterator[_Part]:
        assert self._notation is not None
        for part, after in zip(parts, [*parts[1:], ""], strict=True):
            if isinstance(part, str):
                yield from self._words(part)
            elif isinstance(part, Spelt) and not part.spelling:
                yield part
            elif isinstance(part, Symbol) and part.name in self._fields and after != " = ":
                yield Spelt(part.name, *self._notation.field(part.name))  # The field as such.
            else:
                yield self._notation.shown(part)

    def _words(self, text: str) -> Iterator[_Part]:
        """Sentences speak of x12, and of L₂M − M₁L."""
        assert self._notation is not None
        start = 0
        for match in _IN_PROSE.finditer(text):
            if (match[0] in self._in_prose and match[0] not in "LM") or self._is_far(match[0]):
                formula = self._notation.shown(Symbol(match[0]))
            elif not match["name"] and re.search("[LM₁₂⁻]", match[0]):
                formula = self._product(re.findall(_LETTER, match[0]))
            else:
                continue
            yield from (text[start : match.start()], formula)
            start = match.end()
        yield text[start:]

    def _is_far(self, name: str) -> bool:
        """Whether it is a field or the wave function at some site, as x[2,-1] is."""
        return (site_in(name) or ("",))[0] in self._fields

    def _product(self, letters: Sequence[tuple[str, str]]) -> Spelt:
        assert self._notation is not None
        texts, latexes = [], []
        for letter, mark in letters:
            name = self.title(GREEK.get(letter, letter))
            text, tex, _ = self._notation.letter(name)
            if mark in ("₁", "₂") and self._notation.has_shifts:
                text, tex, _ = self._notation.at(name, Site.of("12"["₁₂".index(mark)]))
            elif mark:
                text, tex = text + mark, f"{{{tex}}}" + {"₁": "_1", "₂": "_2"}.get(mark, "^{-1}")
            texts.append(text.replace("psi", "ψ"))
            latexes.append(tex)
        gap = " " * any(re.match("[a-z]{3}", own) for own in texts)  # Not Ltilde(ψ).
        return Spelt("", gap.join(texts), " ".join(latexes), len(letters) * 2)
