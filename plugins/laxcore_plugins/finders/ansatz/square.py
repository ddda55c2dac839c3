"""All that the searches in one view of a system share."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from laxcore.plugin import FinderProblem, System
from laxcore_plugins.finders.ansatz.lax_equation import Ansatz, Known
from laxcore_plugins.finders.ansatz.sample import Sample
from laxcore_plugins.finders.ansatz.singular import ONE, Singularities
from laxcore_plugins.finders.ansatz.view import View
from laxcore_plugins.finders.ansatz.worth import Numbers, Worth, commutes


class Square:
    def __init__(self, problem: FinderProblem, view: View) -> None:
        system, face, algebra = problem.system, problem.face, problem.algebra
        self.system, self.view, self.singular = system, view, Singularities(face, algebra, view)
        self.extension = self.singular.extension
        self.algebra = self.extension.algebra
        self.sample = Sample(face, self.algebra, view)
        self.minus_one = Known(ONE, self.sample.prime - 1)
        self.on_a_site = cache(lambda *own: self.sample.independent(self.singular.on_a_site(*own)))
        self.on_an_edge = cache(
            lambda *own: self.sample.independent(self.singular.on_an_edge(*own))
        )
        self._worth = cache(lambda size: Worth(self.sample, self.extension.symbols, size))
        self._on_edges = None
        if 0 < len(face.edges) < len(face.solution):
            self._on_edges = Sample(replace(face, solution=face.edges), self.algebra, view)

    def is_promising(self, ansatz: Ansatz, pair: Numbers) -> bool:
        """Whether it seems to have a spectral parameter, and to need more than edge equations."""
        return self._worth(ansatz.shape.rows).has_spectral_parameter(pair) and not (
            self._on_edges and commutes(self._on_edges, ansatz, pair)
        )


def obstacle(system: System) -> str:
    """Why no ansatz is made for it, if none is."""
    if system.edges:
        return "it takes only fields on the vertices"
    return "it takes no sequences such as p[n]" if system.lattice.sequences else ""
