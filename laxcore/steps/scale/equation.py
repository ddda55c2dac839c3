"""The equation for the scale factors.

t lives on the edges of direction 1 and s on those of direction 2, and s t₂ / (t s₁) must equal the
ratio on solutions. Taking determinants shows that t = (det Lc)^(−1/n) does so up to a root of
unity. Strategies look for simpler solutions. The gauge t → t a₁/a makes new ones from old.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from math import prod

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.factoring import factor_over_relations
from laxcore.algebra.functions import RationalFunctions
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import salt
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient, renamed_rows
from laxcore.base.errors import Undecided
from laxcore.base.lazy import lazy
from laxcore.lattice.sites import ACROSS, C0, PLANE, STEP, Direction
from laxcore.lattice.variables import spelt
from laxcore.model.records import Cores, Face, Scaling
from laxcore.steps.ratio.branches import rootless, weighted
from laxcore.steps.ratio.products import realised

_SAMPLES = 5


class ScaleEquation:
    """Find t and s with s t₂ / (t s₁) = `ratios[block]` on solutions."""

    edges: tuple[str, ...] = PLANE
    """The kinds of edge that have a factor each. A name starts with the edge's direction."""
    _fitting: Scaling | None = None

    def __init__(self, face: Face, cores: Cores, ratios: Sequence[Quotient], algebra: Algebra):
        self.system, self.face, self.cores, self.algebra = face.system, face, cores, algebra
        self.ratios = tuple(ratios)
        self.blocks = range(len(cores.blocks))
        self._salt = salt(*self.ratios)
        self._determinants: dict[tuple[str, int], Factor] = {}
        self._samples: dict[int, tuple[ModularPoint, list[int]]] = {}

    @lazy
    def symmetric(self) -> bool:
        """Whether the core of M is that of L with 1 ↔ 2."""
        return renamed_rows(self.cores.L, self.system.turn) == self.cores.M

    def determinant(self, direction: Direction, block: int = 0) -> Factor:
        """The factored determinant of a block of L (direction "1") or M ("2")."""
        key = direction, block = str(direction), int(block)
        if key not in self._determinants:
            if direction == "2" and self.symmetric:
                self._determinants[key] = self.determinant("1", block).renamed(self.system.turn)
            else:
                self._determinants[key] = self._determinant(direction, block)
        return self._determinants[key]

    def varying(self, edge: str, block: int = 0) -> Factor:
        """The determinant without the factors that are the same on opposite edges."""
        across = (
            n
            for o in self.system.lattice.offsets
            for n in self.system.lattice.along(ACROSS[edge[0]], o)
        )
        names = self.system.variables | self.system.lattice.terms.intersection(across)
        return self.determinant(edge, block).holding(names)

    @property
    def squares(self) -> Sequence[ScaleEquation]:
        """The equation on one square of each class."""
        return [self]

    def on_squares(self, scaling: Scaling) -> Sequence[Scaling]:
        """A proposal as the factors on each of `squares`."""
        return [scaling]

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
            result *= factor_over_relations(algebra, a, fields) ** exponent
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

    def realised(self, scaling: Scaling) -> list[Factor]:
        """s t₂ / (t s₁) for each block, on a face whose first corner is even."""
        return realised(self.system, self.cores, scaling.faces()[0])

    def fits(self, scaling: Scaling) -> bool:
        """Whether the factors meet the ratio at a random solution. Only False is certain."""
        if scaling is not self._fitting and self._fits(scaling):
            self._fitting = scaling  # A strategy asks first, and then the search asks again.
        return scaling is self._fitting

    def _fits(self, scaling: Scaling) -> bool:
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


def up_to_constants(equation: ScaleEquation, scaling: Scaling) -> tuple[Factor, ...]:
    """What is left of the factors without their signs and the parts that hold no field."""
    return tuple(
        Factor.of((base if base.sign > 0 else -base, e) for base, e in held.powers)
        for held in (factor.holding(equation.system.variables) for factor in scaling.factors)
    )


def gauge_between(equation: ScaleEquation, old: Scaling, new: Scaling) -> Factor | None:
    """The function a with new = old · a₁/a up to a constant, if there is one.

    >>> import laxcore
    >>> first, second, *_ = laxcore.derive("mKdV", scaling="all").factors
    >>> first.t, second.t, second.a
    ((1/x,), (1/x1,), 1/x)
    """
    if old.t_odd or new.t_odd:
        return None
    system, count = equation.system, len(equation.blocks)
    changes = [
        n / o
        for n, o in zip(up_to_constants(equation, new), up_to_constants(equation, old), strict=True)
    ]
    a = changes[0].where(lambda base: system.lattice.sites_in(base.symbols) == {C0}) ** -1

    def change(shift: Mapping[str, str]) -> list[Factor]:
        return [up_to_constants(equation, Scaling((a.renamed(shift) / a,), ()))[0]] * count

    return a if changes == change(system.shift("1")) + change(system.shift("2")) else None
