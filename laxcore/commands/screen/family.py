"""A family: one system with unknown constants, each of which runs through the same values."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from laxcore.algebra.expression import Number, number
from laxcore.base.errors import InputError
from laxcore.base.lazy import lazy
from laxcore.lattice.system import System
from laxcore.read.ask import classify, read
from laxcore.read.draft import Draft
from laxcore.read.source import Source, source_of
from laxcore.read.text import formula as parse
from laxcore.read.unknowns import require_constants, unknowns_of
from laxcore.runtime.context import Context

_MOST_VALUES, _MOST_MEMBERS = 100_000, 10**15


@dataclass(frozen=True)
class Family:
    """Its members are numbered from 0, and the last unknown changes fastest."""

    draft: Draft
    system: System
    """With the unknowns among its constants."""
    unknowns: tuple[str, ...]
    values: tuple[Fraction, ...]

    @staticmethod
    def read(context: Context, formula: object, unknowns: object, values: object) -> Family:
        if any(own is None or (isinstance(own, tuple) and not own) for own in (unknowns, values)):
            raise InputError(
                "--family needs --unknowns and --values, as in a,b and --values=-1,0,1"
            )
        names, source = unknowns_of(unknowns), source_of(formula)
        draft = read(context, source, False, constants=names, takes="cube")
        require_constants(system := classify(context, draft), names)
        if system.dimension:
            raise InputError("screen takes quad systems", system.origin)
        family = Family(draft, system, tuple(names), tuple(dict.fromkeys(_numbers(values))))
        if not 0 < family.size <= _MOST_MEMBERS:
            raise InputError(f"a family must have from 1 to {_MOST_MEMBERS:,} members")
        return family

    @property
    def size(self) -> int:
        return int(len(self.values) ** len(self.unknowns))

    def digits(self, index: int) -> list[int]:
        """For each unknown, the place of its value among `values`."""
        digits, base = [], len(self.values)
        for _ in self.unknowns:
            index, digit = divmod(index, base)
            digits.append(digit)
        return digits[::-1]

    def values_of(self, index: int) -> list[Fraction]:
        return [self.values[digit] for digit in self.digits(index)]

    def __str__(self) -> str:
        system = self.system
        parts = system.equations, system.relations, system.faces, system.parameters
        return repr((parts, system.definitions, self.unknowns, self.values))


@dataclass(frozen=True)
class Member:
    family: Family
    index: int

    @lazy
    def values(self) -> Mapping[str, Number]:
        values = map(number, self.family.values_of(self.index))
        return dict(zip(self.family.unknowns, values, strict=True))

    @lazy
    def _draft(self) -> Draft:
        """The family as it was read, with the values put in as `--set` would."""
        return replace(self.family.draft, values={**self.family.draft.values, **self.values})

    @property
    def source(self) -> Source:
        return Source(self.family.system.origin.origin, items=(self._draft,))

    def __str__(self) -> str:
        equations = [line.expr for line in self._draft.equations]
        with suppress(ZeroDivisionError):
            equations = [own.replaced(self._draft.values) for own in equations]
        return "; ".join(map(str, equations))


def _numbers(given: object) -> Iterator[Fraction]:
    """From "-1,0,1/2", "-2..2", or numbers of any library."""
    items = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for word in (word for item in items for word in re.findall(r"[^\s,{}[\]]+", str(item))):
        ends = [_number(own, word) for own in word.split("..", 1)]
        span = ends[-1] - ends[0]
        if ends[1:] and not (0 <= span < _MOST_VALUES and span.denominator == 1):
            raise InputError(f"--values takes a range in steps of 1, as -2..2, not {word[:60]!r}")
        yield from (ends[0] + step for step in range(int(span) + 1))


def _number(text: str, word: str) -> Fraction:
    with suppress(InputError):
        if text[:1] != "." and isinstance(found := parse(text, "--values").expr, Number):
            return found.value
    raise InputError(
        f"--values takes rational numbers, as in -1,0,1/2, and not {word[:60]!r}. For a "
        "coefficient that holds p or q, write a*p + b*q in the family"
    )
