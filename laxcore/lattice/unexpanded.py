"""A solution of the cube whose long values are multiplied out only when somebody asks."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import Expr
from laxcore.algebra.polynomial import Quotient
from laxcore.saved import class_of, is_listed, saved

LONG = 2000
"""In terms. No report prints a longer value, and to write it out can cost more than the proof."""


@saved
class Unexpanded(Mapping[str, Quotient]):
    """The `short` values hold free variables only. A `long` one may hold any that precede it.

    `long` may also give values to names that are no variables, and so are not among `names`.
    """

    def __init__(
        self,
        names: Sequence[str],
        short: Mapping[str, Quotient],
        long: Mapping[str, Quotient | Expr],
        algebra: Algebra,
    ) -> None:
        self._names, self.short, self.long = dict.fromkeys(names), short, long
        self._ring: tuple[Any, ...] = algebra.backend, algebra.ring.names, algebra.roots
        self._values = dict(short)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __getitem__(self, name: str) -> Quotient:
        if name not in self._names:
            raise KeyError(name)
        return self._expanded(name)

    def _expanded(self, name: str) -> Quotient:
        if name not in self._values:
            formula, algebra = self.long[name], Algebra(*self._ring)
            own = algebra.fraction(formula if isinstance(formula, Expr) else formula.expr())
            solved = (n for n in formula.symbols if n in self.long or n in self.short)
            values = {n: algebra.pair(self._expanded(n)) for n in solved}
            self._values[name] = algebra.quotient(algebra.cancel(algebra.substitute(own, values)))
        return self._values[name]

    def __repr__(self) -> str:
        return repr(formulas(self))

    def __getstate__(self) -> dict[str, object]:
        import pickle

        backend, *rest = self._ring
        if backend and is_listed(backend.ring):
            backend = backend._replace(ring=RingByName(backend.ring.__name__))
        try:
            pickle.dumps(backend)
        except (pickle.PicklingError, AttributeError, TypeError):  # A plugin's backend need not.
            values = dict(self)
            return vars(self) | {"short": values, "_values": values, "long": {}, "_ring": (None,)}
        return vars(self) | {"_ring": (backend, *rest)}


@saved
class RingByName(NamedTuple):
    """Stands in a pickle for the ring of a backend that comes with laxcore."""

    name: str

    def __call__(self, names: Sequence[str]) -> Any:
        return class_of(self.name)(names)


def formulas(solution: Mapping[str, Quotient]) -> Mapping[str, Quotient | Expr]:
    """Each in the free variables and those before it, which is enough for values at a point."""
    return {**solution.short, **solution.long} if isinstance(solution, Unexpanded) else solution


def written_out(solution: Mapping[str, Quotient], names: Sequence[str]) -> dict[str, Quotient]:
    """The values of those names that are solved; none if one of them is long."""
    if isinstance(solution, Unexpanded) and not solution.long.keys().isdisjoint(names):
        return {}
    return {name: solution[name] for name in names if name in solution}
