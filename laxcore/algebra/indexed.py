"""Names that hold the site: the signs (−1)ⁿ, (−1)ᵐ and (−1)ⁿ⁺ᵐ, and the terms of sequences.

Each is one symbol, whose name is its Python spelling. No name of a user's looks like that.

>>> sign(["n", "m"]), str(Term("p", "n", 1)), term_of("q[m-1]")
('(-1)**(n + m)', 'p[n+1]', Term(stem='q', letter='m', offset=-1))
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from laxcore.base.lazy import regex

INDICES = ("n", "m")
"""They count the steps in directions 1 and 2."""
AXES = (*INDICES, "l")
"""With the third index of a three-dimensional lattice."""
_TERM = regex(r"(\w+)\[([nml])([-+]\d+)?\]")
_AT_A_SITE = regex(r"(\w+)\[(-?\d+(?:,-?\d+)*)\]")


def sign(indices: Sequence[str]) -> str:
    return f"(-1)**{indices[0]}" if len(indices) == 1 else f"(-1)**({' + '.join(indices)})"


SIGNS = {sign(indices): indices for indices in (INDICES[:1], INDICES[1:], INDICES)}
"""The indices in the exponent of each."""


class Term(NamedTuple):
    stem: str
    letter: str
    offset: int = 0

    @property
    def subscript(self) -> str:
        return f"{self.letter}{self.offset:+}" if self.offset else self.letter

    def __str__(self) -> str:
        return f"{self.stem}[{self.subscript}]"


def term_of(name: str) -> Term | None:
    match = _TERM.fullmatch(name) if name.endswith("]") else None
    return Term(match[1], match[2], int(match[3] or 0)) if match else None


def stem_of(name: str) -> str:
    """The p of p[n+1]; any other name as it is."""
    return term.stem if (term := term_of(name)) else name


def holds_site(name: str) -> bool:
    return name in SIGNS or term_of(name) is not None


def site_in(name: str) -> tuple[str, tuple[int, ...]] | None:
    """The field and the steps of x[1,-1]."""
    match = _AT_A_SITE.fullmatch(name) if name.endswith("]") else None
    return (match[1], tuple(map(int, match[2].split(",")))) if match else None
