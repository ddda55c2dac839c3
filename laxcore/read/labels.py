"""What stands beside an equation and is no part of it: (H3), H1:, (2.1a), or n, m ∈ Z.

A label must look like one, and a gap, a colon or punctuation must set it off. What only looks like
one may be a factor, and is a doubt.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from laxcore.base import limits
from laxcore.base.errors import Doubt
from laxcore.read import functions, heads, hints
from laxcore.read.cells import Cell, spelt
from laxcore.read.remarks import in_words, left_out
from laxcore.read.scope import Scope
from laxcore.read.survey import Survey
from laxcore.read.tokens import EQUALS, OPERANDS, OPERATORS, Gap, Snippet, Token, closing, outermost

_NUMBER = re.compile(r"[(\[](?:(?:[A-Z]\.)?\d+(?:\.\d+)*[a-z]?|[ivxIVX]{1,4}|[a-hA-Z]|\*+)[)\]]")
_VARIANT = r"(?:\(\w+(?:=\d)?\)|\^\{?[a-z]+\}?|_[a-z]+|\?)?"
"""As in H3(δ) and H3^δ."""
_NAME = re.compile(
    rf"(?P<bracket>[(\[])?(?P<core>[A-Za-z]*[A-Z][A-Za-z]*(?:[-.]?\d+(?:\.\d+)?)?){_VARIANT}"
    rf"(?(bracket)[)\]]{_VARIANT})"
)
_WELL_KNOWN = re.compile(rf"[HQ][1-6]|A[12]|{hints.FAMILIES}")
_UPRIGHT = ("roman", "text", "bold")
_LONGEST = 40
"""In tokens."""


class Labels:
    def __init__(self, snippet: Snippet, survey: Survey, scope: Scope) -> None:
        self.snippet, self.survey, self.scope = snippet, survey, scope

    # By their looks

    def _is_number(self, tokens: Sequence[Token]) -> bool:
        """(2.1a), (ii), or (a) where a is no name of the equations."""
        letter = len(tokens) == 3 and tokens[1].kind == "name" and len(tokens[1].text) == 1
        in_use = letter and not self.survey.once(tokens[1])
        return bool(_NUMBER.fullmatch(spelt(tokens))) and not in_use

    def _name(self, tokens: Sequence[Token]) -> str:
        """The H3 of (H3) or H3(δ), if no equation has a use for it."""
        text = spelt(tokens)
        match = _NAME.fullmatch(text) if len(text) <= limits.NAME_LETTERS else None
        if not match or len(core := match["core"]) < 2 or not any(map(self.survey.once, tokens)):
            return ""
        if _WELL_KNOWN.fullmatch(core):
            is_corner = core[-1].isdigit() and any(map(self.survey.is_field, tokens))
            return "" if is_corner else core
        upright = any(token.style in _UPRIGHT for token in tokens)
        spaced = any(token.gap for token in tokens[1:]) and not upright
        is_word = len(core) > 2 or core[-1].isdigit()
        marked = upright or (match["bracket"] and is_word and not spaced)
        return core if marked and not self._holds_field(tokens) else ""

    def _holds_field(self, tokens: Sequence[Token]) -> bool:
        """The letters of a word, as the u of Boussinesq, are no fields."""
        word = spelt(tokens)
        if len(word) <= limits.NAME_LETTERS and re.fullmatch(
            r"\(?[A-Za-z]*[A-Z][a-z]{3}[A-Za-z-]*\)?:?", word
        ):
            return False
        return any(map(self.survey.is_field, tokens))

    # Set off by a gap

    def without(self, cells: list[Cell]) -> list[Cell]:
        kept: list[Cell] = []
        listing = False
        for cell, following in zip(cells, [*cells[1:], None], strict=False):
            before = kept[-1].tokens[-1] if kept and not kept[-1].ending else None
            after = following.tokens[0] if following and not cell.ending else None
            if len(cells) > 1 and _is_condition(cell, before):
                listed: list[Token] = []
                while kept and kept[-1].ending and len(kept[-1].tokens) == 1:  # The n of n, m ∈ Z.
                    listed += kept.pop().tokens
                left_out(self.snippet, listed, cell.tokens, self.survey, self.scope)
                listing = True
            elif listing and len(cell.tokens) == 1 and cell.gap < Gap.FOLD:  # The m of ∀ n, m.
                pass
            elif len(cells) == 1 or not self._is_label(cell, before, after):
                kept.append(cell)
                listing = False
                continue
            elif doubt := in_words(self.snippet, cell.tokens):
                self.scope.doubts.append(doubt)
            elif kept and after and not self._is_number(cell.tokens):
                self.scope.breaks.append(self.snippet.place(cell.tokens[0].offset))
            if following and after:
                following.tokens[0] = after = after._replace(gap=max(after.gap, cell.gap))
            # Between two rows a label says nothing; within a row, it parts two equations.
            if kept and (cell.ending or (after and after.gap < Gap.FOLD)):
                kept[-1].ending = cell.ending or kept[-1].ending or cell.tokens[0]
        return kept

    def _is_label(self, cell: Cell, before: Token | None, after: Token | None) -> bool:
        """`before` and `after` are its neighbours, unless punctuation stands between."""
        tokens, tied = cell.tokens, before is not None and before.kind in OPERATORS
        if tokens[-1].kind == "colon":
            return self._is_heading(tokens, tied)
        ends_a_row = Gap.QUAD <= cell.gap < Gap.FOLD and (not after or after.gap >= Gap.FOLD)
        if len(tokens) > _LONGEST or (tied and not (ends_a_row and after)):
            return False
        if all(token.kind == "words" for token in tokens):
            return bool(re.search(r"[^\d\s./+*-]", spelt(tokens)))
        # Before an operator it is an operand, unless the gap is a wide one.
        set_off = ends_a_row or (after is not None and Gap.QUAD <= after.gap < Gap.FOLD)
        if after and after.kind in OPERATORS and not set_off:
            return False
        if self._is_number(tokens):
            return True
        if tied and tokens[0].kind != "open":
            return False
        if name := self._name(tokens):
            alone = all(self.survey.alone(token) for token in tokens[:2] if token.kind == "name")
            is_factor = cell.gap == Gap.FOLD and before is not None and "-" in name
            return set_off or (not is_factor and (alone or tokens[0].kind == "open" or not after))
        return self._is_a_column(cell, before, after) and not tied

    def _is_heading(self, tokens: Sequence[Token], tied: bool) -> bool:
        is_equation = any(token.kind in EQUALS for _, token in outermost(tokens))
        is_ratio = re.fullmatch(r"[a-z]{1,2}:", spelt(tokens)) or self._holds_field(tokens)
        if tied or is_equation or is_ratio:
            cause = "only a label may stand before a colon; for a ratio, write a fraction"
            self.snippet.fail(cause, tokens[-1].offset)
        return True

    def _is_a_column(self, cell: Cell, before: Token | None, after: Token | None) -> bool:
        """The other cells of a table's row, or the 1. of a list."""
        text, names = spelt(cell.tokens), [t for t in cell.tokens if t.kind == "name"]
        if text.isdigit() and cell.ending and not before and cell.gap >= Gap.LINE:
            return True
        gaps = (cell.gap, after and after.gap)
        upright = all(token.style in _UPRIGHT for token in cell.tokens) and Gap.QUAD in gaps
        if (Gap.TAB not in gaps and not upright) or re.search(r"[+*/^=]|^-|-$|^\D$", text):
            return False
        return all(map(self.survey.once, names)) and not self._holds_field(names)

    # With no gap to speak of

    def trimmed(self, tokens: list[Token]) -> list[Token]:
        """An equation without a label at either end."""
        size = closing(tokens, 0) + 1
        head, rest = tokens[:size], tokens[size:]
        if not rest:
            self._is_dropped(head, Gap.WIDE)
        elif rest[0].kind in OPERANDS and len(head) <= _LONGEST:
            marked = self._is_number(head) or self._name(head)
            named = marked and heads.is_named(rest, self.survey)
            if self._is_plainly_one(head) or named or self._is_dropped(head, rest[0].gap):
                tokens = rest
        elif rest[0].kind == "-" and _WELL_KNOWN.fullmatch(head[0].text):
            self._question_dash(head[0])
        start = max(at for at, _ in outermost(tokens))
        tail = tokens[start:]
        is_operand = start < 2 or tokens[start - 1].kind in OPERATORS
        is_operand = is_operand or functions.starts_at(tokens, start - 1)  # The (a) of sin(a).
        if is_operand or tail[0].text in ("{", "_{") or len(tail) > _LONGEST:
            return tokens
        after_zero = spelt(tokens[start - 2 : start]) == "=0"
        if self._is_plainly_one(tail) or (
            after_zero and (self._is_number(tail) or _NAME.fullmatch(spelt(tail)[:_LONGEST]))
        ):
            return tokens[:start]
        return tokens[:start] if self._is_dropped(tail, tail[0].gap) else tokens

    def _is_plainly_one(self, tokens: list[Token]) -> bool:
        """(H3), or an upright B2, where no other name has that letter."""
        name, names = self._name(tokens), [token for token in tokens if token.kind == "name"]
        if not name[-1:].isdigit() or not all(map(self.survey.alone, names)):
            return False
        well_known = tokens[0].kind == "open" and _WELL_KNOWN.fullmatch(name)
        return bool(well_known) or all(token.style in _UPRIGHT for token in names)

    def _is_dropped(self, tokens: list[Token], gap: Gap) -> bool:
        """Of what may be a factor. It is refused if nothing speaks for that."""
        text = spelt(tokens[:_LONGEST])
        alone = all(self.survey.alone(token) for token in tokens if token.kind == "name")
        if tokens[0].kind == "open":
            plain = re.fullmatch(r"\([A-Z]?-?[\d.]*\)", text)  # Generated text has (2)(x - x12).
            firm = bool(self._is_number(tokens) or self._name(tokens)) and bool(gap or not plain)
            weak = bool(plain and (gap or alone)) and not any(token.gap for token in tokens[1:])
        else:
            numbered = gap >= Gap.WIDE and re.fullmatch(r"[A-Z]*\d+", text)
            well_known = _WELL_KNOWN.fullmatch(text)
            weak = bool(numbered or (well_known and gap)) and not self.survey.once(tokens[0])
            firm = alone and bool(
                well_known or (numbered and (gap > Gap.WIDE or text[0].isalpha()))
            )
        if not (firm or weak) or text.startswith("(-"):
            return False
        cause = f"{text} looks like a label or an equation number"
        remedy = "Remove it; if it is a factor, put * between it and the formula"
        place = self.snippet.place(tokens[0].offset)
        if firm:
            self.scope.doubts.append(Doubt(cause, remedy, place))
        return not firm and self.scope.reads_otherwise(
            f"label {spelt(tokens)}", cause, remedy, place
        )

    def _question_dash(self, name: Token) -> None:
        if self.survey.alone(name):
            cause = f"{name.text} may be a label before a dash"
            place = self.snippet.place(name.offset)
            remedy = "If so, remove both; if it is a constant, declare it with --constants"
            self.scope.doubts.append(Doubt(cause, remedy, place, name.text))


def _is_condition(cell: Cell, before: Token | None) -> bool:
    kinds = {token.kind for token in cell.tokens}
    continues = cell.tokens[0].kind in OPERATORS or (before and before.kind in OPERATORS)
    return "condition" in kinds and kinds.isdisjoint(EQUALS) and not continues
