"""A first look at all the names of an input, before any formula is parsed.

It tells a label or the name of an equation, which occurs once, from a field or a constant.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence

from laxcore.base.lazy import lazy, regex
from laxcore.read import functions
from laxcore.read.names import USUAL_INDICES, infer_fields, letters_of
from laxcore.read.tokens import Token

_INDEX = r"(?:[a-z]+|\d)(?:[-+](?:[a-z]+|\d))?"
_SITE = regex(rf"(?:_\{{|[(\[]){_INDEX}(?:,{_INDEX}){{1,2}}[)\]}}]")
_TERM = regex(r"([(\[])([a-z])(?:[-+]\d+)?[)\]]")


class Survey:
    def __init__(self, parts: Sequence[Sequence[Token]]) -> None:
        self._parts = parts

    @lazy
    def _counts(self) -> Counter[str]:
        return Counter(token.text for part in self._parts for token in part if token.kind == "name")

    @lazy
    def _families(self) -> Counter[str]:
        return Counter(map(letters_of, self._counts.elements()))

    @lazy
    def _fields(self) -> set[str]:
        shifted = {
            token.text
            for part in self._parts
            for at, token in enumerate(part)
            if token.kind == "name" and (set(token.accents) - {"prime"} or _has_site(part, at))
        }
        fields = infer_fields(list(self._counts), sorted(shifted))
        # Q beside the label Q1 is too little to make a field.
        sure = shifted | {field for field in fields if field + "12" in self._counts}
        return {letters_of(f) for f in fields if self._families[letters_of(f)] > 2 - (f in sure)}

    @lazy
    def _indices(self) -> set[str]:
        """The letters in u(n+1,m) and in p(n)."""
        sites = (
            match[0]
            for part in self._parts
            for at, token in enumerate(part)
            if token.kind == "name"
            and (match := _SITE.match(after := _after(part, at)) or re.match(r"\([nm]\)", after))
        )
        return {letter for site in sites for letter in re.findall("[a-z]+", site)}

    def is_term(self, tokens: Sequence[Token], at: int, known: Collection[str]) -> bool:
        """Whether this name starts p[n+1] or p(n+1), and no product. `known` are indices."""
        match = _TERM.match(_after(tokens, at))
        if not match or (match[1] == "(" and tokens[at + 1].gap):
            return False
        usual = match[1] == "[" and match[2] in USUAL_INDICES
        return usual or match[2] in known or match[2] in self._indices

    def is_field(self, token: Token) -> bool:
        return token.kind == "name" and letters_of(token.text) in self._fields

    def is_index(self, token: Token) -> bool:
        return token.text in self._indices or token.text in USUAL_INDICES

    def count(self, token: Token) -> int:
        """Of the names with its letters."""
        return self._families[letters_of(token.text)]

    def once(self, token: Token) -> bool:
        return token.kind == "name" and self._counts[token.text] == 1

    def alone(self, token: Token) -> bool:
        """Whether it occurs once, and no other name has its letters, as A2 has those of A1."""
        return token.kind == "name" and self.count(token) == 1


def _after(tokens: Sequence[Token], at: int) -> str:
    """The start of the bracket that follows, if one does."""
    if at + 1 == len(tokens) or tokens[at + 1].kind != "open":
        return ""
    if functions.starts_at(tokens, at):  # sn(p,k) is no site.
        return ""
    return "".join(token.text for token in tokens[at + 1 : at + 15])


def _has_site(tokens: Sequence[Token], at: int) -> bool:
    return bool(_SITE.match(_after(tokens, at)))
