"""One system against known ones: the ways to try in turn, and how much work each may take."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product

from laxcore.plugin import Backend, Match, Moebius, Placement, Run, System, Undecided
from laxcore_plugins.analyses.identify.known import Equations
from laxcore_plugins.analyses.identify.proof import is_proved
from laxcore_plugins.analyses.identify.search import PERIODIC, Change, Search
from laxcore_plugins.analyses.identify.shape import Shape
from laxcore_plugins.analyses.identify.twists import Twist
from laxcore_plugins.analyses.identify.unknowns import Budget, degree
from laxcore_plugins.analyses.identify.writing import INDICES, Writer
from laxcore_plugins.changes.moebius import plainest_fields

BRIEF, USUAL, THOROUGH = 15_000, 60_000, 3_000_000
"""Budgets for one known system. The usual one takes a few tenths of a second."""
_LONGEST_FOR_A_GLANCE = 600


def equations_of(run: Run, system: System) -> Equations:
    system = system.with_equations(system.equations, system.relations)
    return Equations(
        Shape(system, run.backend, run.algebra(system).roots if system.relations else ())
    )


_KEPT: dict[tuple[str, Backend], Equations] = {}
"""The catalogue, as each backend has prepared it."""


def catalogue(run: Run, like: System) -> Iterator[Equations]:
    for system in run.catalogue(like):
        if (key := (system.name, run.backend)) not in _KEPT:
            _KEPT[key] = equations_of(run, system)
        yield _KEPT[key]


class Matching:
    def __init__(self, run: Run, system: System) -> None:
        self._run, self.typed = run, equations_of(run, system)
        shape, self._budget = self.typed.shape, Budget(USUAL)
        self.typed.require_one_branch()
        self._may_twist = set(INDICES).isdisjoint(system.symbols)
        # No cube is built here, so a map may hold the lattice parameters too.
        constants = tuple(name for name in shape.constants if not name.endswith("]"))
        is_plain = shape.system.dimension or shape.indices or shape.system.edges
        bare = replace(shape.system, constants=constants)
        self._charts = {} if is_plain else plainest_fields(bare, run.algebra(shape.system))
        ours = self.typed
        if self._charts:
            fields = {name: own.field for name, own in system.lattice.variable.items()}
            ours = equations_of(
                run, Moebius(run.algebra(shape.system), self._charts, fields).push(shape.system)
            )
        self._search = Search(ours, lambda: run.face(ours.shape.system), self._budget)

    def match(self, known: Equations, terms: int) -> Match | None:
        """None if it is proved that there is none. May raise Undecided."""
        self._budget.terms = terms
        if not (placements := self._search.fitting(known)):
            return None
        doubts = list[Undecided]()
        if found := self._first(known, placements, [None], doubts):
            return found
        if found := self._first(known, placements, twists := self._twists(known), doubts):
            return found
        # No no speaks of these twists, so they are only worth a brief look.
        if (
            self._may_twist
            and known.has_anchors
            and self._search.has_singular_values
            and PERIODIC not in twists
        ):
            self._budget.terms = min(self._budget.terms, BRIEF)
            found = self._first(known, placements, [PERIODIC], [])
        if doubts and not found:
            raise doubts[0]
        return found

    def _twists(self, known: Equations) -> Sequence[Twist | None]:
        return self._search.twists(known) if self._may_twist else ()

    def _first(
        self,
        known: Equations,
        placements: Sequence[Placement],
        twists: Sequence[Twist | None],
        doubts: list[Undecided],
    ) -> Match | None:
        """The first without a root, or else that with the fewest."""
        changes: list[Change] = []
        for twist, placement in product(twists, placements):
            if changes and twist is not changes[0].twist:
                break
            try:
                for change in self._search.changes(known, placement, twist):
                    if degree(change.case) > 1:
                        changes.append(change)
                    elif match := self._proved(known, change, doubts):
                        return match
            except Undecided as obstacle:
                doubts.append(obstacle)
                if self._budget.terms < 0:
                    break
        ordered = sorted(changes, key=lambda own: degree(own.case))
        return next(filter(None, (self._proved(known, own, doubts) for own in ordered)), None)

    def _proved(self, known: Equations, change: Change, doubts: list[Undecided]) -> Match | None:
        ours = self.typed.shape
        match = Writer(ours, self._charts, change).match(known.shape)
        with suppress(Undecided):
            if is_proved(self._run, ours, known.shape, match):
                return match
        doubts.append(Undecided("a change that fits one square was not proved for all"))
        return None

    def at_a_glance(self) -> Match | None:
        """The first catalogue system of which ours is no special case, if it is quickly seen."""
        search, fitting = self._search, []
        if (
            sum(len(f) for f in search.ours.shape.equations[min(search.ours.shape.equations)])
            > _LONGEST_FOR_A_GLANCE
        ):
            return None
        for known in catalogue(self._run, self.typed.shape.system):
            self._budget.terms = BRIEF
            with suppress(Undecided):
                if placements := search.fitting(known, is_generic=True):
                    if found := self._first(known, placements, [None], []):
                        return found
                    fitting.append((known, placements))
        self._budget.terms = USUAL
        for known, placements in fitting:
            with suppress(Undecided):
                if found := self._first(known, placements, self._twists(known), []):
                    return found
        return None
