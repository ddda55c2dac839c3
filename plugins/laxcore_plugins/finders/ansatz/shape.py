"""The size of a pair, and whether it alternates.

A pair that differs between even and odd sites is handled as one of twice the size, which acts on
ψ at an even site and ψ at an odd one together.
"""

from __future__ import annotations

from typing import NamedTuple


class Shape(NamedTuple):
    size: int
    flips: str = ""
    """The directions in which a step leads from an even site to an odd one."""

    @property
    def rows(self) -> int:
        return self.size * (2 if self.flips else 1)

    def parity(self, index: int) -> int:
        """Of the site that a row or a column belongs to."""
        return index // self.size

    def column(self, direction: str, row: int, diagonal: int) -> int:
        """That of a row's entry on a cyclic diagonal of its block."""
        start = (self.parity(row) ^ (direction in self.flips)) * self.size
        return start + (row + diagonal) % self.size

    def __str__(self) -> str:
        return f"{self.size} × {self.size}{', alternating,' * bool(self.flips)}"
