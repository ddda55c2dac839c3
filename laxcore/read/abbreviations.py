"""Names that stand for formulas. Each use is counted, since a few lines can define a huge one."""

from __future__ import annotations

from collections.abc import Callable

from laxcore.algebra.expression import Expr
from laxcore.algebra.size import refuse_too_large
from laxcore.base import limits
from laxcore.base.errors import InputError, Place

SWOLLEN = f"the definitions expand past the limit of {limits.EXPANSION:,} pieces"
TOO_NESTED = f"definitions are nested deeper than the limit of {limits.NESTING}"


class Abbreviations:
    """A definition may come before or after its uses, so each is read when it is first needed."""

    def __init__(self) -> None:
        self._readers: dict[str, Callable[[], Expr]] = {}
        self._values: dict[str, tuple[Expr, int]] = {}
        self._active: list[str] = []
        self._spent = 0
        self.unused: dict[str, Place] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._readers

    def define(self, name: str, reader: Callable[[], Expr], place: Place) -> None:
        if name in self._readers:
            raise InputError(f"{name} is defined twice", place)
        self._readers[name], self.unused[name] = reader, place

    def use(self, name: str, place: Place) -> Expr:
        if name in self._active:
            raise InputError(f"the definition of {name} refers to itself", place)
        if name not in self._values:
            if len(self._active) >= limits.NESTING:
                raise InputError(TOO_NESTED, place)
            self._active.append(name)
            value = self._readers[name]()
            refuse_too_large(value, self.unused.pop(self._active.pop()))
            self._values[name] = value, sum(1 for _ in value.nodes())
        value, size = self._values[name]
        self._spent += size
        if self._spent > limits.EXPANSION:
            raise InputError(SWOLLEN, place)
        return value
