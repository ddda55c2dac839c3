"""All that the steps found out about one system, however far they got."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from laxcore.algebra.expression import Expr
from laxcore.lattice.findings import Compatibility, Hypercube
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.pair import LaxPair
from laxcore.lattice.records import Stages, Verdict
from laxcore.lattice.signs import Classes
from laxcore.lattice.sites import Site
from laxcore.lattice.system import System
from laxcore.printing.matrix import Matrix
from laxcore.printing.pair import PrintedPair
from laxcore.saved import saved

if TYPE_CHECKING:
    from laxcore.diagnosis.findings import Diagnosis

CATALOGUE = "catalogue"
"""In the place of a finder's name, for a pair that is carried over from a known system."""


@saved
class Choice(NamedTuple):
    """A scale factor that a strategy proposed: one formula for each block."""

    strategy: str
    t: tuple[Expr, ...]
    s: tuple[Expr, ...]
    t_odd: tuple[Expr, ...]
    s_odd: tuple[Expr, ...]
    holds: bool
    linked_to: int | None = None
    """The earlier factor, counted from 1, that `a` turns into this one by t → t a₁/a."""
    a: Expr | None = None
    t2: tuple[Expr, ...] = ()
    s1: tuple[Expr, ...] = ()
    """On the top and the right edge, where those carry L2 and M1."""


@saved
@dataclass(frozen=True)
class Derivation:
    """What the steps found, as far as they got."""

    question: str
    """check, derive or verify."""
    system: System | None = None
    answer: bool | None = None
    reason: str = ""
    stages: Stages = field(default_factory=Stages)
    """With signs: on the class of square that decides a no, or else on that at the origin."""
    pair: PrintedPair | None = None
    N: Matrix | None = None
    """L₂M − M₁L = (equation) N, for one equation and rational factors."""
    strategy: str | None = None
    """Where the scale factors come from; "given" if from the input."""
    finder: str | None = None
    choices: tuple[Choice, ...] = ()
    alternatives: tuple[tuple[tuple[str, ...], Derivation, Matrix | None], ...] = ()
    """For each choice of eliminated fields: those, the pair, and G from this pair to it."""
    catalogue_pair: str | None = None
    """Of a system that fails the cube: the catalogue entry that holds a pair for it."""
    all_factors: bool = False
    with_steps: bool = False
    shown: Mapping[object, Expr] = field(default_factory=dict, compare=False)
    """The factored forms of what a report prints from `stages`."""
    classes: Classes = Classes()  # noqa: RUF009
    by_class: tuple[tuple[Site, Stages], ...] = ()
    """With signs: the records on one square of each class."""
    mirrored: System | None = None
    """Of a system that fails the cube: its mirror images as one with signs, if that does not."""
    diagnosis: Diagnosis | None = None
    """Of a given pair that is not proved."""
    G: Matrix | None = None
    """A gauge that removes the spectral parameter."""
    hypercube: Hypercube | None = None
    compatibility: Compatibility | None = None
    """Off the quad, these two stand for the stages."""
    linear: tuple[Expr, ...] = ()
    """The pair as scalar equations for the system's wave function, each equal to zero."""
    notes: tuple[str, ...] = field(default=(), compare=False)
    """The warnings that the steps gave rise to."""

    def noting(self, *notes: str) -> Derivation:
        return replace(self, notes=(*self.notes, *notes)) if notes else self

    @property
    def lax_pair(self) -> LaxPair | None:
        each = self.squares.items()
        squares = {
            site: (own.cores, own.scaling) for site, own in each if own.cores and own.scaling
        }
        return LaxPair(self.system, squares, self.classes) if squares and self.system else None

    @property
    def spectral(self) -> str | None:
        if not (verdict := self.stages.verdict):
            return "not shown" if self.compatibility else None
        return "essential" if verdict.essential else "removable" if self.G else "not shown"

    @property
    def squares(self) -> dict[Site, Stages]:
        return dict(self.by_class) or {Site(): self.stages}

    @property
    def consistent(self) -> bool | None:
        cube = self.stages.cube or self.hypercube
        return cube.consistent if cube else None

    @property
    def verdict(self) -> Verdict | Compatibility | None:
        """On the pair."""
        return self.stages.verdict or self.compatibility

    @property
    def gist(self) -> tuple[object, ...]:
        """The verdicts, without their formulas."""
        cube, verdict = self.stages.cube, self.stages.verdict
        of_pair = verdict and (verdict.holds, verdict.strength, self.spectral, verdict.irreducible)
        off_the_quad = self.consistent, self.compatibility and self.compatibility[:2]
        return self.answer, cube and (cube.consistent, cube.tetrahedron), of_pair, off_the_quad

    @property
    def rational(self) -> bool | None:
        scalings = [own.scaling for own in self.squares.values() if own.scaling]
        return all(scaling.rational for scaling in scalings) if scalings else None

    @property
    def factors(self) -> tuple[Choice, ...]:
        return tuple(choice for choice in self.choices if choice.holds)

    @property
    def witness(self) -> Witness | None:
        last = self.verdict or self.stages.cube or self.hypercube
        return last.witness if last else None
