"""Loops T′⁻¹T, for the products T and T′ of Lax matrices along two paths with the same ends.

Both paths take the same steps and have the same fields at both ends, and other fields between.
A gauge G(n, m, fields at a site) therefore only conjugates the loop, and scale factors only
multiply its blocks. One closed row would not do: G = diag(k⁻ⁿ, 1) changes its monodromy.

Where the matrices differ from square to square, the paths stay on one square. A second step in
one direction then goes back, through the inverse matrix, to new values of the fields.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.indexed import stem_of
from laxcore.algebra.matrices import Sparse
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import Point, salt
from laxcore.algebra.polynomial import Rows
from laxcore.base.errors import Undecided
from laxcore.base.lazy import lazy
from laxcore.base.notes import Note
from laxcore.lattice.paths import Edge, Loop, line
from laxcore.lattice.records import Cores, Face, Solution
from laxcore.lattice.sites import ACROSS, C0, CUBE, STEP, Site
from laxcore.method.face.edges import on_path
from laxcore.method.face.neighbours import edges_are_complete

Paths = tuple[list[Edge], list[Edge]]
_WORDS = ("111", "222", "1212", "111111", "222222")
"""The steps of the paths that are tried, in this order."""
_AROUND = ("111", "222", "1212", "12121212")
"""Those on one square."""
_LONGEST_BRIDGE = 4


def repeats(face: Face, cores: Cores) -> bool:
    """Whether the matrices may be the same on all edges, at least for constant sequences."""
    system = face.system
    if cores.far or system.classes.signs or system.indices:
        return False
    formulas = (*cores.entries, *face.edges.values()) if system.lattice.terms else ()
    terms = system.lattice.terms & frozenset().union(*(formula.symbols for formula in formulas))
    return len(terms) == len(set(map(stem_of, terms)))


class Loops:
    """Loops that all start at one site, whose fields keep their plain names."""

    def __init__(
        self,
        face: Face,
        cores: Cores,
        algebra: Algebra,
        frame: Rows = (),
        words: Sequence[str] = (),
    ) -> None:
        """The rows of `frame` are the basis in which the loops are written."""
        self.face, self.system, self.cores, self.algebra = face, face.system, cores, algebra
        self.repeats = repeats(face, cores)
        self._frame, self._words = frame, words or (_WORDS if self.repeats else _AROUND)
        self._layers: dict[object, int] = {}
        self._solutions: dict[str, Solution] = {}
        self._paths: dict[tuple[str, int], Paths | None] = {}
        self._loops: dict[tuple[str, int], Sparse] = {}

    @lazy
    def exist(self) -> bool:
        """The matrices must belong to their edges, and the equations on those must be known."""
        known = edges_are_complete(self.face) and (self.repeats or not self.face.edges)
        return not self.system.reaches_beyond and known

    @lazy
    def point(self) -> ModularPoint:
        return ModularPoint(self.face.roots, salt(*self.cores.entries))

    def at_random(self, copies: int = 1) -> Iterator[tuple[Paths, Sparse]]:
        """Loops at `point`, `copies` of each shape."""
        for key in ((word, copy) for word in self._words for copy in range(copies) if self.exist):
            if key not in self._paths:
                self._paths[key] = None
                with suppress(Undecided, ZeroDivisionError):
                    paths = self.two_paths(self.point, *key)
                    self._loops[key], self._paths[key] = self.loop(self.point, paths), paths
            if paths_of_key := self._paths[key]:
                yield paths_of_key, self._loops[key]

    def are_scalar(self) -> bool:
        """Whether the loops tried are scalar in each block. Only False is certain."""
        return all(
            loop[i].get(j, 0) == (loop[rows[0]].get(rows[0], 0) if i == j else 0)
            for _, loop in self.at_random()
            for rows in self.cores.blocks
            for i in rows
            for j in rows
        )

    def loop(self, point: Point, paths: Paths) -> Sparse:
        """T′⁻¹T, in the frame if there is one."""
        frame = point.matrix(self._frame)
        start = [matrices.transposed(frame, len(frame))] if frame else []
        first, second = ([*start, *(self._step(point, edge) for edge in own)] for own in paths)
        return Loop.of(first, second, point.domain).matrix

    def _step(self, point: Point, edge: Edge) -> Sparse:
        lattice, (direction, start, end) = self.system.lattice, edge
        if self.repeats:
            return point.matrix(self.cores.along(direction), edge.names(lattice))
        backwards, far = (start.along(d) % 2 for d in (direction, ACROSS[direction]))
        names = (Edge(direction, end, start) if backwards else edge).names(lattice)
        terms = lattice.advancing(STEP[ACROSS[direction]] if far else C0)
        rows = (self.cores.opposite if far else self.cores).along(direction)
        matrix = point.matrix(rows, {**terms, **names})
        return matrices.inverse(matrix, point.domain) if backwards else matrix

    def two_paths(self, point: Point, word: str, copy: int) -> Paths:
        """Two paths, whose sites get values at `point` that satisfy the edge equations.

        The first is walked freely. The second ends with a bridge to the end of the first.
        """
        for bridge in range(2, min(len(word), _LONGEST_BRIDGE) + 1):
            first, second = (self._sites(word, (word, copy, bridge, own)) for own in "ab")
            second[-1], free = first[-1], len(word) - bridge
            for sites, length in ((first, len(word)), (second, free)):
                for i in range(length):
                    self._place(point, word[i], sites[i : i + 2])
            with suppress(Undecided):
                self._place(point, word[free:], second[free:])
                return line(word, first), line(word, second)
        raise Undecided(Note("no_second_path"))

    def _sites(self, word: str, key: object) -> list[Site]:
        """From corner 0, but in a layer of its own above the cube, so that its fields are new."""
        layer = Site(l=2 + self._layers.setdefault(key, len(self._layers)))
        return [C0, *list(accumulate(word, Site.shifted, initial=layer))[1:]]

    def _place(self, point: Point, word: str, sites: list[Site]) -> None:
        """Solve the edge equations of a short path for the sites that have no values yet."""
        corners = CUBE[: len(sites)]
        names = self.system.lattice.moving(dict(zip(corners, sites, strict=True)))
        for name, formula in self._solution(word).items():
            value = point.value(formula, names)
            if point.domain.normal(point.setdefault(names[name], value) - value):
                raise Undecided(Note("ends_of_a_path_tied"))

    def _solution(self, word: str) -> Solution:
        """The edge equations of a path, solved for its inner sites first."""
        if word not in self._solutions:
            corners = CUBE[: len(word) + 1]
            path, order = line(word, corners), (corners[0], corners[-1], *corners[1:-1])
            self._solutions[word] = on_path(self.face, self.algebra, path, order)
        return self._solutions[word]
