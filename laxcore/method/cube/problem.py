"""The question that a prover is asked: do these six faces close?

The fields at corners 0, 1, 2 and 3 are the initial values. The front, bottom and left faces give
corners 12, 13 and 23. The right, top and back faces then give three values of x₁₂₃. For fields on
the edges, three edges hold the initial values, and each of the last three is given twice.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.modular import ModularPoint, Span
from laxcore.algebra.points import at_generic_points, salt
from laxcore.base.errors import Degenerate, Undecided
from laxcore.base.lazy import lazy
from laxcore.base.notes import Note
from laxcore.lattice.cube import Placed, SixFaces
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.records import Cube, Face, Solution, in_order
from laxcore.lattice.sites import C1, C2, C3, C12, C13, C23, C123, CUBE, SQUARE
from laxcore.lattice.walk import Piece, Solved, Walk

_FAR = CUBE.index(C13)
_LOWEST = {"front": 0, "bottom": CUBE.index(C3), "left": CUBE.index(C23)}
"""The rank of the lowest corner that each near face may fix. A far face may fix 13 and above."""


class CubeProblem:
    """Going through it gives the faces front, bottom, left, right, top and back, each in its place.

    >>> import laxcore
    >>> face = laxcore.check("H1").stages.face
    >>> problem = CubeProblem(face.copies("ordered"))
    >>> [(piece.label, piece.names["x12"]) for piece in problem.walk.pieces[2:4]]
    [('left', 'x23'), ('right', 'x123')]
    >>> problem.walk.at(ModularPoint((), seed=0)) is None
    True
    """

    def __init__(self, six: SixFaces[Face], differs: bool = False, quick: bool = False) -> None:
        self.six, self.front, self.system = six, six.front, six.front.system
        self.orientation, self.sides = six.orientation, six.sides
        self.differs = differs
        """Whether two routes are known to differ at a point, so that only a witness is wanted."""
        self.quick = quick

    def __iter__(self) -> Iterator[Placed[Face]]:
        return iter(self.six)

    @lazy
    def walk(self) -> Walk:
        lattice = self.system.lattice
        pieces = [
            Piece(face.solution, names, face.nonzero, side.name, _LOWEST.get(side.name, _FAR))
            for side, face, names in in_order(self.six.faces)
        ]
        if lattice.on_edges:  # No corner is initial: each face gives two edges from the other two.
            return Walk(pieces, dict.fromkeys(lattice.by_field, len(CUBE)), explicit=True)
        return Walk(pieces, lattice.ranks(CUBE), _FAR)

    def routes(self, algebra: Algebra) -> Solved:
        """The walk with symbols. It has no conditions just if the cube closes."""
        far, fields = self.system.at(C123), self.system.fields

        def at_corner_123(name: str, value: RawFraction) -> RawFraction | None:
            """With the tetrahedron property, one coefficient in corner 0 gives it."""
            return (
                (algebra.free_of(value, fields) or algebra.cancel(value)) if name in far else None
            )

        return Solved(self.walk, algebra, at_corner_123)

    def with_faces(self, faces: Sequence[Face]) -> CubeProblem:
        """Other equations in the same six places."""
        return CubeProblem(SixFaces(self.system.lattice, self.orientation, faces, self.six.copies))

    def closes(self, solution: Solution) -> Cube:
        """The yes, for a solution that is proved to satisfy all six faces."""
        return Cube(True, self.orientation, self.sides, solution, tetrahedron(self.front, solution))

    def fails(self, reason: str, witness: Witness) -> Cube:
        return Cube(False, self.orientation, self.sides, reason=reason, witness=witness)

    def about_its_faces(self, cube: Cube) -> Cube:
        """A record lists the faces unless they are all copies of the front."""
        six = tuple(placed.face for placed in self)
        faces = () if all(face is self.front for face in six) else six
        return replace(cube, faces=faces) if faces or cube.faces else cube

    def require_determined(self) -> None:
        for side, face, _ in self:
            try:
                _require_determined(face)
            except Undecided as obstacle:
                raise obstacle if face is self.front else side.blamed(obstacle) from None


def _require_determined(face: Face) -> None:
    """With too few equations the free components would absorb any disagreement."""
    if (system := face.system).edges:
        return
    solved = {c: sum(name in face.solution for name in system.at(c)) for c in SQUARE}
    count = solved[C12] + max(0, solved[C2] - solved[C1])
    if not solved[C12]:
        raise Degenerate(Note("corner_12_undetermined"))
    if count < len(system.fields):
        raise Degenerate(
            Note(
                "underdetermined",
                number=len(system.fields),
                fields=", ".join(system.fields),
                count=count,
            )
        )


def tetrahedron(face: Face, solution: Solution) -> bool | None:
    """Whether corner 123 is independent of corner 0; None if that depends on the elimination."""
    if (system := face.system).edges:
        return None
    far = [name for name in system.at(C123) if name in solution]
    origin = frozenset(system.fields)
    if all(solution[name].symbols.isdisjoint(origin) for name in far):
        return True

    # Edge equations tie corner 0 to corners 1, 2 and 3, so only a change that keeps those counts.
    def moves(seed: int) -> bool:
        point = ModularPoint(face.roots, (salt(*face.solution.values()), seed))
        tied = [solution[name] for name in system.at(C1, C2, C3) if name in solution]
        span = Span(point, (point.gradient(value, origin) for value in tied))
        slopes = (point.gradient(solution[name], origin) for name in far)
        return len(span) < len(origin) and any(map(span.add, slopes))

    return False if all(islice(at_generic_points(moves), 2)) else None
