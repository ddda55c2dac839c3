"""What the marks on a letter mean. Any two accents are the two shifts; the rest is its name."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import combinations

from laxcore.read.characters import ACCENTS
from laxcore.read.hints import DIFFERENTIAL
from laxcore.read.names import letters_of
from laxcore.read.tokens import Snippet, Token

_USUAL = {"tilde": "1", "hat": "2"}
_ORDER = list(ACCENTS.values())


class Accents:
    """A tilde is always direction 1 and a hat direction 2. Other accents take what is free."""

    def __init__(self, names: Iterable[tuple[Snippet, Token]] = ()) -> None:
        marked, plain = [], set()
        for snippet, token in names:
            if token.accents:
                marked.append((snippet, token))
            if not token.component:
                plain.add(token.text)
        self._plain = set(map(letters_of, plain))
        kinds = dict.fromkeys(a for _, token in marked for a in token.accents if a != "prime")
        self._primed: set[str] = set()
        """The names on which a prime is a shift: it is, where ũ' is the far corner."""
        if len(kinds) == 1 and any(len(set(token.accents)) == 2 for _, token in marked):
            self._primed = {token.text for _, token in marked if kinds.keys() & token.accents}
            kinds["prime"] = None
        self._directions = dict(_USUAL)
        others = sorted(kinds.keys() - _USUAL, key=_ORDER.index)
        self.either_way = bool(others)
        if not others:
            return
        snippet, token = next(item for item in marked if others[-1] in item[1].accents)
        together = {pair for _, own in marked for pair in combinations(sorted(own.accents), 2)}
        if len(kinds) > 3 or (
            len(kinds) == 3 and not together >= {*combinations(sorted(kinds), 2)}
        ):
            cause = f"there are {len(kinds)} accents ({', '.join(kinds)})"
            remedy = "If one is no shift, give those letters other names"
            rule = "and they are shifts only if there are at most three, and each meets the others"
            snippet.fail(f"{cause}, {rule}. {remedy}", token.offset)
        if set(kinds) == {"dot"}:
            snippet.fail(f"a dot alone is read as a derivative. {DIFFERENTIAL}", token.offset)
        if not any(len(kinds.keys() & own.accents) == 2 for _, own in marked):
            snippet.fail(
                f"a {others[-1]} is a shift only if it stands with a second accent on the far "
                "corner. If it marks another name, such as a conjugate, give that its own letter",
                token.offset,
            )
        free = [direction for accent, direction in _USUAL.items() if accent not in kinds]
        self._directions |= zip(others, [*free, "3"], strict=False)

    @property
    def shifts(self) -> tuple[str, ...]:
        """The accents of directions 1 and 2, and of 3 if there is one."""
        by_direction = {direction: accent for accent, direction in self._directions.items()}
        return tuple(by_direction[direction] for direction in sorted(by_direction))

    def follow(self, shifts: Sequence[str], fields: Iterable[str]) -> None:
        """Those of a system that has been read already, and no others."""
        self._directions = {accent: str(n) for n, accent in enumerate(shifts, 1)}
        self._primed = set(fields) if "prime" in shifts else set()

    def allow_third_direction(self) -> None:
        """In the side faces of a cube a bar is that shift, unless it is one of the other two."""
        self._directions.setdefault("bar", "3")

    def read(self, snippet: Snippet, token: Token) -> tuple[str, str]:
        """The name, and a digit for each shift. p' is p_prime, and u^{(0)} is u0."""
        if not token.accents and not token.component:
            return token.text, ""
        stem, tail = re.split(r"(?=[0-9_])|$", token.text, maxsplit=1)
        shifts = [a for a in token.accents if a != "prime" or token.text in self._primed]
        if unknown := set(shifts) - self._directions.keys():
            snippet.fail(f"a {min(unknown)} is not one of the equations' shifts", token.offset)
        marks = "_prime" * (len(token.accents) - len(shifts))
        if token.component:
            # Beside a plain u, the name u1 is taken.
            gap = "_" if not token.component.isdigit() else "_c" * (stem in self._plain)
            marks += gap + token.component
        return stem + marks + tail, "".join(self._directions[accent] for accent in shifts)
