"""All that the searches in one view of a system share."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from laxcore.plugin import Factor, FinderProblem, Site, System
from laxcore_plugins.finders.ansatz.lax_equation import Ansatz, Known
from laxcore_plugins.finders.ansatz.sample import Sample
from laxcore_plugins.finders.ansatz.shape import Shape
from laxcore_plugins.finders.ansatz.singular import ONE, Singularities
from laxcore_plugins.finders.ansatz.view import View
from laxcore_plugins.finders.ansatz.worth import Numbers, Worth, commutes


class Square:
    """With a sign in the equations there are two, the even and the odd one."""

    def __init__(self, problem: FinderProblem, view: View) -> None:
        system, algebra = problem.system, problem.algebra
        # In the mirror, the square at the origin is the one that starts at `reversed`.
        start, flips = Site.of(view.reversed), flips_of(system)
        faces = [
            problem.face_at(start.plus(Site.of(step))) for step in dict.fromkeys(("", flips[:1]))
        ]
        self.system, self.view = system, view
        self._singular = Singularities.of(system, faces, algebra, view, flips)
        self.singular = self._singular[0]
        self.extension = self.singular.extension
        self.algebra = self.extension.algebra
        self._samples = [Sample(system, face, self.algebra, view) for face in faces]
        self.sample, face = self._samples[0], faces[0]
        self.minus_one = Known(ONE, self.sample.prime - 1)
        self.on_a_site = cache(lambda *own: self.sample.independent(self.singular.on_a_site(*own)))
        self.on_an_edge = cache(self._on_an_edge)
        self._worth = cache(lambda size: Worth(self.sample, self.extension.symbols, size))
        self._on_edges = None
        if 0 < len(face.edges) < len(face.solution) and not flips:
            self._on_edges = Sample(system, replace(face, solution=face.edges), self.algebra, view)

    @staticmethod
    def of(problem: FinderProblem, view: View) -> Square:
        """The one that earlier tasks have used, with all the values that it knows by now."""
        if (key := (Square, problem.system, view)) not in problem.memo:
            problem.memo[key] = Square(problem, view)
        square: Square = problem.memo[key]
        return square

    def singular_at(self, parity: int) -> Singularities:
        return self._singular[parity % len(self._singular)]

    def _on_an_edge(
        self, direction: str, degree: int, edge_poles: bool = False, parity: int = 0
    ) -> list[Factor]:
        functions = self.singular_at(parity).on_an_edge(direction, degree, edge_poles)
        return self.sample.independent(functions)

    def sample_for(self, shape: Shape, row: int) -> Sample:
        """That of the square on which this row of L₂M − M₁L stands."""
        end = shape.column("2", shape.column("1", row, 0), 0)
        return self._samples[shape.parity(end) % len(self._samples)]

    def is_promising(self, ansatz: Ansatz, pair: Numbers) -> bool:
        """Whether it seems to have a spectral parameter, and to need more than edge equations."""
        return self._worth(ansatz.shape.rows).has_spectral_parameter(pair) and not (
            self._on_edges and commutes(self._on_edges, ansatz, pair)
        )


def flips_of(system: System) -> str:
    """The directions in which a step changes the signs in the equations."""
    first = system.classes.first
    return "".join(d for d in "12" if first(Site.of(d)) != first(Site()))


def obstacle(system: System) -> str:
    """Why no ansatz is made for it, if none is."""
    if system.edges:
        return "it takes only fields on the vertices"
    terms = system.lattice.terms.intersection(n for own in system.equations for n in own.symbols)
    if len(terms) > len({name.partition("[")[0] for name in terms}):
        return "it takes only one term of each sequence"
    return "it takes only one of the signs" if system.classes.sites[2:] else ""
