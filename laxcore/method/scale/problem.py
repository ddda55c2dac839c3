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
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import salt
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient, renamed_rows
from laxcore.algebra.rational import RationalFunctions
from laxcore.algebra.trager import factor_over_relations
from laxcore.base.errors import Undecided
from laxcore.base.lazy import lazy
from laxcore.base.notes import Note
from laxcore.lattice.pair import LaxPair
from laxcore.lattice.records import Cores, Face, Scaling
from laxcore.lattice.sites import ACROSS, C0, PLANE, STEP, Direction
from laxcore.lattice.variables import spelt
from laxcore.method.ratio.branches import rootless, weighted
from laxcore.method.ratio.products import realised
from laxcore.printing.tidy import Order
from laxcore.read.text import formula

_SAMPLES = 5
Scale = str | Factor | Sequence[str | Factor]
Scaled = Scaling | LaxPair
ScaleProposal = Scale | Scaled
ByEdge = Mapping[str, Sequence[Factor]]


class ScaleProblem:
    """Find t and s with s t₂ / (t s₁) = `ratios[block]` on solutions.

    >>> import laxcore, laxcore_flint
    >>> face, _, cores, ratios, _, _ = laxcore.derive("mKdV").stages
    >>> algebra = Algebra(*laxcore_flint.laxcore_backends(), face.system.symbols)
    >>> problem = ScaleProblem(face, cores, ratios.values, algebra)
    >>> problem.fits(problem.scaling("1/x")), problem.fits(problem.scaling("1"))
    (True, False)
    """

    edges: tuple[str, ...] = PLANE
    """The kinds of edge that have a factor each. A name starts with the edge's direction."""
    _fitting: Sequence[Scaling] = ()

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
    def squares(self) -> Sequence[ScaleProblem]:
        """The equation on one square of each class."""
        return [self]

    def pair(self, proposal: Scaled) -> LaxPair:
        """The cores with these factors."""
        if isinstance(proposal, LaxPair):
            return proposal
        return LaxPair(self.system, {C0: (self.cores, proposal)})

    def on_squares(self, proposal: Scaled) -> Sequence[Scaling]:
        """Its factors on each of `squares`."""
        return [scaling for _, scaling in self.pair(proposal).squares.values()]

    def _determinant(self, direction: Direction, block: int) -> Factor:
        algebra, fields = self.algebra, self.system.variables
        functions = RationalFunctions(algebra)
        value = matrices.determinant(
            functions.matrix(self.cores.block(direction, block)), functions
        )
        if not value:
            raise Undecided(Note("singular_cores"))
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

    def realised(self, scaling: Scaled) -> list[Factor]:
        """s t₂ / (t s₁) for each block, on a face whose first corner is even."""
        return realised(self.system, self.cores, self.on_squares(scaling)[0].faces()[0])

    def fits(self, scaling: Scaled) -> bool:
        """Whether the factors meet the ratio at a random solution. Only False is certain."""
        each = list(self.on_squares(scaling))
        if each != self._fitting and all(map(ScaleProblem._fits, self.squares, each)):
            self._fitting = each  # A strategy asks first, and then the search asks again.
        return each == self._fitting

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

    # Writing a proposal

    @lazy
    def _order(self) -> Order:
        return Order(self.system)

    def scaling(self, t: Scale, s: Scale | None = None) -> Scaling:
        """From a formula or Factor, or one for each block; s defaults to t with 1 ↔ 2."""
        ts = self._per_block(t)
        turned = tuple(factor.renamed(self.system.turn) for factor in ts)
        return Scaling(ts, turned if s is None else self._per_block(s))

    def by_edge(self, factors: ByEdge) -> Scaled:
        """From the factors of each of `edges`."""
        return self.scaling(factors["1"], factors["2"])

    def with_signs(self, scaling: Scaled) -> Scaled:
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
        from laxcore.read.pair.radicals import as_factor

        line = formula(text, "a strategy's proposal")
        if unknown := [name for name in line.expr.symbols if name not in self.system.symbols]:
            raise ValueError(f"{text!r} holds {unknown[0]}, which this system does not have")
        return as_factor(self.algebra, line)
