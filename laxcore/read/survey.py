"""A first look at all the names of an input, before any formula is parsed.

It tells a label or the name of an equation, which occurs once, from a field or a constant.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence

from laxcore.algebra.indexed import AXES
from laxcore.base.lazy import lazy, regex
from laxcore.read import functions
from laxcore.read.names import USUAL_INDICES, infer_fields, letters_of
from laxcore.read.tokens import Token

_INDEX = r"(?:[a-z]+|[ijklmn]_?\d|-?\d+)(?:[-+](?:[a-z]+|\d+))?"
_SITE = regex(rf"(?:_\{{|[(\[]){_INDEX}(?:,{_INDEX}){{1,2}}[)\]}}]")
_TERM = regex(r"([(\[]|_\{)([a-z](?:_?\d)?)([-+]\d+)?[)\]}]")
_COUNTERS = frozenset("ijklmnst")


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
    def _on_a_lattice(self) -> set[str]:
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
    def _recurring(self) -> dict[str, str]:
        """If nothing else is a field: the x of x[j+1] beside x[j] or x_j, with its index."""
        steps: dict[tuple[str, str], set[str | None]] = {}
        # The ℓ₁₁ and ℓ₁₂ of a matrix look like a field too, but there is no plain ℓ.
        is_lattice = any(
            f + tail in self._counts for f in self._on_a_lattice for tail in ("", "1", "10")
        )
        for part in () if is_lattice else self._parts:
            for at, token in ((at, own) for at, own in enumerate(part) if own.kind == "name"):
                if (term := _TERM.match(_after(part, at))) and not part[at + 1].gap:
                    steps.setdefault((token.text, term[2]), set()).add(term[3])
                elif token.text[-2:-1] == "_":
                    steps.setdefault((token.text[:-2], token.text[-1]), set()).add(None)
        return {stem: j for (stem, j), own in steps.items() if len(own) > 1 and j in _COUNTERS}

    @lazy
    def _fields(self) -> set[str]:
        return self._on_a_lattice | set(map(letters_of, self._recurring))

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
        letters = {letter for site in sites for letter in re.findall(r"[a-z]+(?:_?\d)?", site)}
        return letters.union(self._recurring.values())

    def is_term(self, tokens: Sequence[Token], at: int, known: Collection[str]) -> bool:
        """Whether this name starts p[n+1] or p(n+1), and no product. `known` are indices."""
        match = _TERM.match(_after(tokens, at))
        if not match or match[1] == "_{" or (match[1] == "(" and tokens[at + 1].gap):
            return False
        usual = match[1] == "[" and match[2] in AXES
        return usual or match[2] in known or match[2] in self._indices

    def has_sites(self, token: Token) -> bool:
        """Whether the name has other pairs of indices than the 1,2 that stands for x₁₂."""
        same = ((p, at) for p in self._parts for at, own in enumerate(p) if own.text == token.text)
        return any(_has_site(*own) and not _after(*own).startswith("_{1,2}") for own in same)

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
    return "".join(token.text for token in tokens[at + 1 : at + 18])


def _has_site(tokens: Sequence[Token], at: int) -> bool:
    return bool(_SITE.match(_after(tokens, at)))
