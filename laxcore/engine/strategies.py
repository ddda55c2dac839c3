"""Scaling strategies: what one is asked, and what it may propose."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from laxcore.algebra.polynomial import Factor
from laxcore.algebra.tidy import Order
from laxcore.base.lazy import lazy
from laxcore.formats.read.text import formula
from laxcore.lattice.sites import C0, PLANE, STEP
from laxcore.model.records import Scaling
from laxcore.steps.scale.equation import ScaleEquation
from laxcore.steps.scale.uneven import ByEdge, UnevenEquation

Scale = str | Factor | Sequence[str | Factor]


class ScaleProblem(ScaleEquation):
    """The equation, and a short way to write a solution of it."""

    @lazy
    def _order(self) -> Order:
        return Order(self.system)

    def scaling(self, t: Scale, s: Scale | None = None) -> Scaling:
        """From a formula or Factor, or one for each block; s defaults to t with 1 ↔ 2."""
        ts = self._per_block(t)
        turned = tuple(factor.renamed(self.system.turn) for factor in ts)
        return Scaling(ts, turned if s is None else self._per_block(s))

    def by_edge(self, factors: ByEdge) -> Scaling:
        """From the factors of each of `edges`."""
        return self.scaling(factors["1"], factors["2"])

    def with_signs(self, scaling: Scaling) -> Scaling:
        """Where opposite edges have the same factor, its sign cancels."""
        return scaling

    def _per_block(self, scale: Scale) -> tuple[Factor, ...]:
        parts = [scale] * len(self.blocks) if isinstance(scale, str | Factor) else scale
        if len(parts) == 1 and isinstance(parts[0], Factor):
            # The sign of a lone factor is free, so choose the one that prints best.
            sign = self._order.sign
            return (Factor.of((f if sign(f) > 0 else -f, e) for f, e in parts[0].powers),)
        return tuple(part if isinstance(part, Factor) else self._parsed(part) for part in parts)

    def _parsed(self, text: str) -> Factor:
        from laxcore.steps.system.radicals import as_factor

        line = formula(text, "a strategy's proposal")
        if unknown := [name for name in line.expr.symbols if name not in self.system.symbols]:
            raise ValueError(f"{text!r} holds {unknown[0]}, which this system does not have")
        return as_factor(self.algebra, line)


class UnevenProblem(UnevenEquation, ScaleProblem):
    """The same with more kinds of edge than two."""


class Strategy(NamedTuple):
    """A named way to propose scale factors. Every proposal is verified before it is used."""

    name: str
    propose: Callable[[ScaleProblem], Iterable[Scaling | Scale]]
    description: str = ""


def checked(problem: ScaleProblem, proposal: Scaling | Scale) -> Scaling:
    """The proposal as a Scaling. Raises ValueError if it is malformed."""
    if isinstance(proposal, str | Factor | list):
        proposal = problem.scaling(proposal)
    if flaw := _flaw(problem, proposal):
        raise ValueError(f"it proposed {flaw}")
    assert isinstance(proposal, Scaling)
    return proposal


def _flaw(problem: ScaleProblem, scaling: object) -> str:
    """Why a proposal is not even a candidate; empty if it is one."""
    if not isinstance(scaling, Scaling):
        return f"a {type(scaling).__name__}, not a Scaling or a formula"
    if type(scaling) is not Scaling and problem.edges != PLANE:  # It is from `by_edge`.
        return next(
            filter(None, (_misplaced(problem, own) for own in problem.on_squares(scaling))), ""
        )
    return _misplaced(problem, scaling)


def _misplaced(problem: ScaleProblem, scaling: Scaling) -> str:
    parts = [part for part in scaling if part] if not any(scaling[2:]) else list(scaling)
    if len(parts) < 2 or any(len(part) != len(problem.blocks) for part in parts):
        return "a Scaling without one factor for each block"
    constants = set(problem.system.symbols) - problem.system.variables
    for part, direction in zip(parts, "1212", strict=False):
        allowed = constants.union(problem.system.at(C0, STEP[direction]))
        if problem.system.reaches_beyond:  # Then the factor may go wherever its matrix does.
            allowed.update(*(e.symbols for row in problem.cores.along(direction) for e in row))
        if not all(isinstance(f, Factor) and f.symbols <= allowed for f in part):
            return "a factor that is not a function of the fields on its own edge"
    return ""
