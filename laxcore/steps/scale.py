"""The problem that a scaling strategy is set (the paper's sections 2.3 and 3.3)."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from math import prod
from typing import NamedTuple

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.functions import RationalFunctions
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import salt
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient, renamed_rows
from laxcore.algebra.tidy import Order
from laxcore.base.errors import Undecided
from laxcore.engine.hookspecs import hookimpl
from laxcore.lattice.sites import (
    C0,
    STEP,
    Direction,
)
from laxcore.lattice.variables import spelt
from laxcore.model.records import Cores, Face, Scaling
from laxcore.steps.ratio.branches import rootless, weighted
from laxcore.steps.ratio.products import realised

_SAMPLES = 5
Scale = str | Factor | Sequence[str | Factor]


class ScaleProblem:
    """Find t and s with s t₂ / (t s₁) = `ratios[block]` on solutions."""

    def __init__(self, face: Face, cores: Cores, ratios: Sequence[Quotient], algebra: Algebra):
        self.system, self.face, self.cores, self.algebra = face.system, face, cores, algebra
        self.ratios = tuple(ratios)
        self.blocks = range(len(cores.blocks))
        self._order, self._salt = Order(self.system), salt(*self.ratios)
        self._determinants: dict[tuple[str, int], Factor] = {}
        self._samples: dict[int, tuple[ModularPoint, list[int]]] = {}

    @cached_property
    def symmetric(self) -> bool:
        """Whether the core of M is that of L with 1 ↔ 2."""
        return renamed_rows(self.cores.L, self.system.turn) == self.cores.M

    def determinant(self, direction: Direction, block: int = 0) -> Factor:
        """The factored determinant of a block of L (direction "1") or M ("2")."""
        key = direction, block
        if key not in self._determinants:
            if direction == "2" and self.symmetric:
                self._determinants[key] = self.determinant("1", block).renamed(self.system.turn)
            else:
                self._determinants[key] = self._determinant(direction, block)
        return self._determinants[key]

    def _determinant(self, direction: Direction, block: int) -> Factor:
        algebra, fields = self.algebra, self.system.variables
        functions = RationalFunctions(algebra)
        value = matrices.determinant(
            functions.matrix(self.cores.block(direction, block)), functions
        )
        if not value:
            raise Undecided("the matrices are singular, so they are no Lax pair")
        result = Factor()
        for a, exponent in ((value.top, 1), (value.bottom, -1)):
            (primitive,) = algebra.without_hidden_content([a], fields)
            result *= algebra.factor(algebra.plain(primitive)) ** exponent
            if not algebra.same(primitive, a):
                content = algebra.free_of((a, primitive), fields)
                assert content is not None
                result *= algebra.factor_quotient(algebra.quotient(content)) ** exponent
        return self._in_fields(result, direction)

    def _in_fields(self, factor: Factor, direction: Direction) -> Factor:
        """Undo the elimination: with x₁ = (z₁ − z)/y, write z₁ − z as y x₁."""
        for field in self.face.eliminated(direction):
            name = spelt(field, STEP[direction])
            value = self.algebra.factor_quotient(self.face.edges[name])
            far = value.holding(frozenset(self.system.at(STEP[direction]))).powers
            if len(far) == 1 and far[0][1] == 1 and len(far[0][0]) > 1:
                exponent = dict(factor.powers).get(far[0][0], Fraction(0))
                factor *= (Factor.of([(Polynomial.symbol(name), 1)]) / value) ** exponent
        return factor

    def scaling(self, t: Scale, s: Scale | None = None) -> Scaling:
        """From a formula or Factor, or one for each block; s defaults to t with 1 ↔ 2."""
        ts = self._per_block(t)
        turned = tuple(factor.renamed(self.system.turn) for factor in ts)
        return Scaling(ts, turned if s is None else self._per_block(s))

    def _per_block(self, scale: Scale) -> tuple[Factor, ...]:
        parts = [scale] * len(self.blocks) if isinstance(scale, str | Factor) else scale
        if len(parts) == 1 and isinstance(parts[0], Factor):
            # The sign of a lone factor is free, so choose the one that prints best.
            sign = self._order.sign
            return (Factor.of((f if sign(f) > 0 else -f, e) for f, e in parts[0].powers),)
        return tuple(part if isinstance(part, Factor) else self._parsed(part) for part in parts)

    def _parsed(self, text: str) -> Factor:
        from laxcore.formats.read.text import formula
        from laxcore.steps.system.radicals import as_factor

        line = formula(text, "a strategy's proposal")
        if unknown := [name for name in line.expr.symbols if name not in self.system.symbols]:
            raise ValueError(f"{text!r} holds {unknown[0]}, which this system does not have")
        return as_factor(self.algebra, line)

    def realised(self, scaling: Scaling) -> list[Factor]:
        """s t₂ / (t s₁) for each block, on a face whose first corner is even."""
        return realised(self.system, self.cores, scaling.faces()[0])

    def fits(self, scaling: Scaling) -> bool:
        """Whether the factors meet the ratio at a random solution. Only False is certain."""

        def meets(seed: int) -> bool:
            point, targets = self._sample(seed)
            for scales in scaling.faces():
                have = realised(self.system, self.cores, scales)
                for weights in rootless(self.system, self.cores, scales):
                    wanted = prod(pow(targets[b], n, point.prime) for b, n in weights.items())
                    if point.value(weighted(have, weights)) != point.domain.normal(wanted):
                        return False
            return True

        for seed in range(self._salt, self._salt + _SAMPLES):
            with suppress(ZeroDivisionError):
                return meets(seed)
        return False

    def _sample(self, seed: int) -> tuple[ModularPoint, list[int]]:
        if seed not in self._samples:
            point = self.face.point(("fits", seed))
            point.require_nonzero(prod(targets := [point.value(ratio) for ratio in self.ratios]))
            self._samples[seed] = point, targets
        return self._samples[seed]

    def _flaw(self, scaling: object) -> str:
        """Why a proposal is not even a candidate; empty if it is one."""
        if not isinstance(scaling, Scaling):
            return f"a {type(scaling).__name__}, not a Scaling or a formula"
        parts = [part for part in scaling if part] if not any(scaling[2:]) else list(scaling)
        if len(parts) < 2 or any(len(part) != len(self.blocks) for part in parts):
            return "a Scaling without one factor for each block"
        constants = set(self.system.symbols) - self.system.variables
        for part, direction in zip(parts, "1212", strict=False):
            allowed = constants.union(self.system.at(C0, STEP[direction]))
            if not all(isinstance(f, Factor) and f.symbols <= allowed for f in part):
                return "a factor that is not a function of the fields on its own edge"
        return ""


class Strategy(NamedTuple):
    """A named way to propose scale factors. Every proposal is verified before it is used."""

    name: str
    propose: Callable[[ScaleProblem], Iterable[Scaling | Scale]]
    description: str = ""


@hookimpl(trylast=True)
def laxcore_scale(strategy: Strategy, problem: ScaleProblem) -> Iterable[Scaling | Scale]:
    return strategy.propose(problem) or ()


def checked(problem: ScaleProblem, proposal: Scaling | Scale) -> Scaling:
    """The proposal as a Scaling. Raises ValueError if it is malformed."""
    if isinstance(proposal, str | Factor | list):
        proposal = problem.scaling(proposal)
    if flaw := problem._flaw(proposal):
        raise ValueError(f"it proposed {flaw}")
    assert isinstance(proposal, Scaling)
    return proposal


def up_to_constants(problem: ScaleProblem, scaling: Scaling) -> tuple[Factor, ...]:
    """What is left of the factors without their signs and the parts that hold no field."""
    return tuple(
        Factor.of((base if base.sign > 0 else -base, e) for base, e in held.powers)
        for held in (factor.holding(problem.system.variables) for factor in scaling.factors)
    )


def gauge_between(problem: ScaleProblem, old: Scaling, new: Scaling) -> Factor | None:
    """The function a with new = old · a₁/a up to a constant, if there is one."""
    if old.t_odd or new.t_odd:
        return None
    system, count = problem.system, len(problem.blocks)
    changes = [
        n / o
        for n, o in zip(up_to_constants(problem, new), up_to_constants(problem, old), strict=True)
    ]
    a = changes[0].where(lambda base: system.lattice.sites_in(base.symbols) == {C0}) ** -1

    def change(shift: Mapping[str, str]) -> list[Factor]:
        return [up_to_constants(problem, Scaling((a.renamed(shift) / a,), ()))[0]] * count

    return a if changes == change(system.shift("1")) + change(system.shift("2")) else None
