"""What each step hands to the next. All of it is plain exact data."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

from laxcore.algebra.expression import number
from laxcore.algebra.indexed import INDICES
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient, Rows
from laxcore.algebra.relations import Root
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.cube import Placed, Side, SixFaces
from laxcore.lattice.edges import Around, OnEdges
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.signs import Classes
from laxcore.lattice.sites import SQUARE, STEP, Direction, Site
from laxcore.lattice.system import System
from laxcore.saved import saved

Solution = Mapping[str, Quotient]
"""Solved variables in terms of the free ones, lowest corner first."""


@saved
@dataclass(frozen=True)
class Face:
    """The system solved on one quadrilateral."""

    system: System = field(repr=False)
    solution: Solution
    edges: Solution
    """The solution of the edge equations and their shifts alone."""
    nonzero: tuple[Polynomial, ...]
    """The irreducible factors that were assumed not to vanish."""
    roots: tuple[Root, ...] = ()
    hidden: tuple[Polynomial, ...] = ()
    """The edge equations that were not typed, but follow from those that were."""

    @property
    def only_edges(self) -> bool:
        """Whether the edge equations are the whole system, as in a Miura map."""
        return len(self.edges) == len(self.solution)

    def point(self, seed: object) -> ModularPoint:
        """A random solution modulo a prime. May raise ZeroDivisionError."""
        point = ModularPoint(self.roots, seed)
        point.put(self.solution)
        return point

    def eliminated(self, direction: Direction) -> tuple[str, ...]:
        """The fields that the edge equations of a direction were solved for."""
        if not self.edges:
            return ()
        far = zip(self.system.fields, self.system.at(STEP[direction]), strict=True)
        return tuple(field for field, name in far if name in self.edges)

    def copies(self, orientation: str) -> SixFaces[Face]:
        """The cube with this system on all of its faces."""
        return SixFaces(self.system.lattice, orientation, [self] * 6)


def in_order(cube: Sequence[Placed[Face]]) -> Sequence[Placed[Face]]:
    """The six faces in an order in which each has what it needs from those before it."""
    if not (system := cube[0].face.system).edges:
        return cube
    unknown = {names[name] for _, face, names in cube for name in face.solution}
    waiting, done = list(cube), list[Placed[Face]]()
    while waiting:
        for placed in waiting:
            _, face, names = placed
            if not any(names[n] in unknown for n in system.at(*SQUARE) if n not in face.solution):
                break
        else:
            raise Undecided(Note("edges_in_no_order"))
        unknown -= {names[name] for name in face.solution}
        done.append(waiting.pop(waiting.index(placed)))
    return done


@saved
@dataclass(frozen=True)
class Cube:
    """The outcome of going around the cube."""

    consistent: bool
    orientation: str
    sides: tuple[Side, ...]
    solution: Solution = field(default_factory=dict)
    tetrahedron: bool | None = None
    reason: str = ""
    witness: Witness | None = None
    error_bound: float | None = None
    """Set where "consistent" rests on random points alone."""
    faces: tuple[Face, ...] = ()
    """All six, in the names of the front face, unless they are plain copies of it."""

    def six(self, front: Face) -> SixFaces[Face]:
        system = front.system
        return SixFaces(
            system.lattice, self.orientation, self.faces or [front] * 6, not system.faces
        )


@saved
@dataclass(frozen=True)
class Cores:
    """The Lax matrices up to scale factors, of which each block of rows has its own."""

    L: Rows
    M: Rows
    blocks: tuple[tuple[int, ...], ...]
    basis: tuple[Polynomial, ...] = ()
    """ψ is these polynomials in corner 3, times one denominator F for each block."""
    dependent: Solution = field(default_factory=dict)
    """The components of corner 3 that edge equations fix."""
    far: Cores | None = None
    """Those of the top and the right edge, before the shift, unless they are the same."""
    matrix: Rows = ()
    """In the place of `basis`: corner 3 as a matrix f F⁻¹, where ψ has f above F."""

    @property
    def opposite(self) -> Cores:
        return self.far or self

    @property
    def entries(self) -> list[Quotient]:
        """Those that are not zero, on all edges."""
        own = [entry for row in self.L + self.M for entry in row if entry]
        return own + self.far.entries if self.far else own

    @property
    def symbols(self) -> frozenset[str]:
        return frozenset().union(*(entry.symbols for entry in self.entries))

    def along(self, direction: Direction) -> Rows:
        return self.L if direction == "1" else self.M

    def source(self, direction: Direction, block: int) -> int:
        """The block of columns in which a block of rows has its entries."""
        if len(self.blocks) == 1:
            return block
        rows = [self.along(direction)[i] for i in self.blocks[block]]
        filled = (b for b, js in enumerate(self.blocks) if any(r[j] for r in rows for j in js))
        return next(filled, block)

    def block(self, direction: Direction, block: int) -> Rows:
        columns = self.blocks[self.source(direction, block)]
        rows = self.along(direction)
        return tuple(tuple(rows[i][j] for j in columns) for i in self.blocks[block])

    def by_row(self, factors: tuple[Factor, ...]) -> list[Factor]:
        owner = {i: f for f, block in zip(factors, self.blocks, strict=True) for i in block}
        return [owner[i] for i in range(len(self.L))]


@saved
class Ratios(NamedTuple):
    """The value that s t₂ / (t s₁) must have on solutions, for each block."""

    values: tuple[Quotient, ...] | None
    """None where the cores are not proportional, so that no scale factors can exist."""


FaceScales = Around[tuple[Factor, ...]]
"""For each edge of a square, the scale factor of each block."""


@saved
class Scaling(NamedTuple):
    """The scale factors t of L and s of M on one square, one for each block."""

    t: tuple[Factor, ...]
    s: tuple[Factor, ...]
    t_odd: tuple[Factor, ...] = ()
    s_odd: tuple[Factor, ...] = ()
    """If set, these take over at the sites where n + m is odd."""
    t2: tuple[Factor, ...] = ()
    s1: tuple[Factor, ...] = ()
    """Where the squares differ: those on this one's top and right edge, before their shift."""

    @staticmethod
    def around(*edges: tuple[Factor, ...]) -> Scaling:
        """From the factors on the bottom, left, top and right edge."""
        return Scaling(edges[0], edges[1], t2=edges[2], s1=edges[3])

    @property
    def factors(self) -> tuple[Factor, ...]:
        return sum(self, ())

    @property
    def rational(self) -> bool:
        return all(factor.root == 1 for factor in self.factors)

    @property
    def on_edges(self) -> OnEdges[tuple[Factor, ...]]:
        if self.t_odd:
            return OnEdges.alternating((self.t, self.s), (self.t_odd, self.s_odd))
        return OnEdges.uniform((self.t, self.s))

    def faces(self) -> list[FaceScales]:
        """The factors around the square; if they alternate, around an odd one too."""
        return [Around(self.t, self.s, self.t2, self.s1)] if self.t2 else self.on_edges.faces()

    def relative(self) -> Scaling:
        """Each block's factor over the first block's: all that one scalar cannot account for."""
        return Scaling(*(tuple(factor / part[0] for factor in part) for part in self))

    def is_mixed_by(self, G: Rows, cores: Cores) -> bool:
        """Whether G fails to commute with the blocks' own factors."""
        by_row = [cores.by_row(part) for part in self.relative() if part]
        filled = [(i, j) for i, row in enumerate(G) for j, entry in enumerate(row) if entry]
        return any(factors[i] != factors[j] for factors in by_row for i, j in filled)

    def mapped(self, change: Callable[[Factor], Factor]) -> Scaling:
        return Scaling(*(tuple(map(change, part)) for part in self))


class Strength(NamedTuple):
    """Whether the Lax equation gives back the system: strong, weak, fake, or None for unknown."""

    strength: str | None
    local: bool = False
    components: tuple[Polynomial, ...] = ()
    reason: str = ""
    witness: Witness | None = None


@saved
@dataclass(frozen=True)
class Verdict:
    """The answers to the four questions about a pair."""

    holds: bool
    root: int = 1
    """The Lax equation holds up to a root of unity of this order."""
    strength: str | None = None
    local: bool = False
    """Whether the strength comes from Jacobian ranks at one solution."""
    components: tuple[Polynomial, ...] = ()
    """Other equations on which the Lax equation also holds."""
    essential: bool = False
    """Whether it is shown that no gauge removes the spectral parameter."""
    cofactor: Rows | None = None
    """N in L₂M − M₁L = (equation) N."""
    fault: str | None = None
    """Of a pair that fails: "core" or "scale"."""
    entry: tuple[int, int] | None = None
    reason: str = ""
    witness: Witness | None = None
    irreducible: bool | None = None
    """Whether the loops generate all matrices; None where neither answer is proved."""
    essential_part: int = 0
    """Of a reducible pair: the size of an irreducible part with an essential parameter."""


@saved
class Stages(NamedTuple):
    """The record of each step, as far as the run got."""

    face: Face | None = None
    cube: Cube | None = None
    cores: Cores | None = None
    ratios: Ratios | None = None
    scaling: Scaling | None = None
    verdict: Verdict | None = None


_Judged = TypeVar("_Judged", Cube, Verdict)


def located(record: _Judged, site: Site, classes: Classes) -> _Judged:
    """With signs, a witness is for one class of square, and gives its n and m."""
    if not classes.signs or not record.witness:
        return record
    point = {**dict(zip(INDICES, map(number, site), strict=False)), **record.witness.point}
    return replace(record, witness=record.witness._replace(point=point))
