"""What is worked out only when it is first asked for."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, Generic, TypeVar, cast

T = TypeVar("T")


class lazy(Generic[T]):
    """As `functools.cached_property`, whose lock in Python 3.11 costs more than most values."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute, self._name, self.__doc__ = compute, compute.__name__, compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self._name] = self._compute(instance)
        return value


class _Pattern:
    def __init__(self, pattern: str, flags: int) -> None:
        self.pattern, self._flags = pattern, flags

    def __getattr__(self, name: str) -> object:
        vars(self)[name] = member = getattr(re.compile(self.pattern, self._flags), name)
        return member


def regex(pattern: str, flags: int = 0) -> re.Pattern[str]:
    """As `re.compile`. A short run uses few of them, and each takes up to a millisecond."""
    return cast(re.Pattern[str], _Pattern(pattern, flags))
