"""What `--keep` and `--distinct` ask for."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from laxcore.base.errors import InputError
from laxcore.runtime.options import names

if TYPE_CHECKING:
    from laxcore.commands.screen.candidate import Screened

KINDS = ("consistent", "integrable", "linearisable", "undecided")
_OF_GROWTH = {"integrable", "linearisable"}


class Keep(NamedTuple):
    kinds: tuple[str, ...] = ()
    """A line is kept if it is any of these. Without any, all are kept."""
    distinct: bool = False

    @staticmethod
    def of(given: object, distinct: bool) -> Keep:
        words = {own.lower().replace("lineariz", "linearis") for own in names(given or (), "keep")}
        if not words <= set(KINDS):
            raise InputError(f"--keep takes one or more of {', '.join(KINDS)}")
        return Keep(tuple(sorted(words)), distinct)

    @property
    def selects(self) -> bool:
        return bool(self.kinds or self.distinct)

    @property
    def by_growth(self) -> bool:
        return not _OF_GROWTH.isdisjoint(self.kinds)

    @property
    def only_by_growth(self) -> bool:
        return self.by_growth and "consistent" not in self.kinds

    def keeps(self, result: Screened) -> bool:
        is_open = {
            "cube": result.consistent is None and not self.only_by_growth,
            "growth": result.suggests is None and self.by_growth,
        }
        kinds = {result.suggests, result.consistent and "consistent"}
        kinds |= {"undecided"} if any(is_open.values()) else set()
        return not self.kinds or not kinds.isdisjoint(self.kinds)

    def verdict(self, result: Screened) -> str:
        """Under which a line is counted."""
        if result.unfinished:
            return "unfinished"
        if result.error:
            return "error"
        cube = {True: "consistent", False: "not consistent", None: "undecided"}[result.consistent]
        growth = result.suggests or "growth undecided"
        return ", ".join([cube] * (not self.only_by_growth) + [growth] * self.by_growth)
