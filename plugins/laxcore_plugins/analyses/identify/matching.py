"""One system against known ones: the ways to try in turn, and how much work each may take."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import product

from laxcore.plugin import (
    INDICES,
    Backend,
    Match,
    Moebius,
    Placement,
    Quotient,
    Run,
    System,
    Undecided,
)
from laxcore_plugins.analyses.identify.chart import charts
from laxcore_plugins.analyses.identify.known import Equations
from laxcore_plugins.analyses.identify.proof import is_proved
from laxcore_plugins.analyses.identify.search import PERIODIC, Change, Search
from laxcore_plugins.analyses.identify.shape import Shape
from laxcore_plugins.analyses.identify.sieve import Sieve
from laxcore_plugins.analyses.identify.twists import Twist
from laxcore_plugins.analyses.identify.unknowns import Budget, degree
from laxcore_plugins.analyses.identify.writing import Writer, composed

BRIEF, USUAL, THOROUGH = 9_000, 70_000, 3_000_000
"""Budgets for one known system. The usual one takes a few tenths of a second."""
_LONGEST_FOR_A_GLANCE = 600


def equations_of(run: Run, system: System) -> Equations:
    system = system.with_equations(system.equations, system.relations)
    return Equations(
        Shape(system, run.backend, run.algebra(system).roots if system.relations else ())
    )


def _shortened(
    run: Run, equations: Equations, charts: Mapping[str, Quotient]
) -> tuple[Equations, dict[str, Quotient]]:
    """In the new fields, and the old fields in terms of those."""
    if not charts:
        return equations, {}
    system = equations.shape.system
    fields = {name: own.field for name, own in system.lattice.variable.items()}
    change = Moebius(run.algebra(system), charts, fields)
    return equations_of(run, change.push(system)), {f: change.forward.values[f] for f in charts}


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
        self._budget = Budget(USUAL)
        self.typed.require_one_branch()
        self._may_twist = set(INDICES).isdisjoint(system.symbols)
        self._charts = charts(run, self.typed)
        ours, _ = _shortened(run, self.typed, self._charts)
        self._sieve = Sieve(run, ours, self._budget)
        self._search = Search(self._sieve)

    def is_generic(self, known: Equations) -> bool:
        """Whether ours is just as degenerate as a general member of the family."""
        return bool(self._sieve.fitting(known, is_generic=True))

    @property
    def left(self) -> float:
        """Of the last budget."""
        return max(self._budget.terms, 0)

    def match(self, known: Equations, terms: float) -> Match | None:
        """None if it is proved that there is none. May raise Undecided."""
        self._budget.terms, doubts = terms, list[Undecided]()
        as_typed = () if known.is_scalar else self._sieve.fitting(known, is_generic=True)
        if found := self._first(known, as_typed, [None], []):
            return found
        if not (placements := self._sieve.fitting(known)):
            return None
        if not (found := self._first(known, placements, [None], doubts)) and not doubts:
            found = self._first(known, placements, self._twists(), doubts)
        # A twist of period 2 may also remove the known signs. No no speaks of that.
        if not found and self._may_twist and known.shape.has_signs > self.typed.shape.has_signs:
            found = self._first(known, self._sieve.fitting(known, True), [PERIODIC], [])
        if doubts and not found:
            raise doubts[0]
        return found

    def as_named(self, known: Equations) -> Match | None:
        """A match in which the constants stay as they are, if little work finds one."""
        ours = self.typed.shape
        if not ours.constants or {*ours.constants} != {*known.shape.constants}:
            return None
        self._budget.terms, match = 2 * USUAL, None
        short, fields = _shortened(self._run, known, charts(self._run, known))
        with suppress(Undecided):
            match = self._first(short, self._sieve.fitting(short), [None], [], as_named=True)
            if match and fields:
                match = composed(ours, match, known.shape.system, fields)
                return match if is_proved(self._run, ours, known.shape, match) else None
        return match if not fields else None

    def _twists(self) -> Sequence[Twist | None]:
        return self._search.twists() if self._may_twist else ()

    def _first(
        self,
        known: Equations,
        placements: Sequence[Placement],
        twists: Sequence[Twist | None],
        doubts: list[Undecided],
        as_named: bool = False,
    ) -> Match | None:
        """Of the first twist and placement that have one, that with the fewest roots."""
        changes: list[Change] = []
        search = self._search.as_named if as_named else self._search.changes
        for twist, placement in product(twists, placements):
            if changes:
                break
            try:
                for change in search(known, placement, twist):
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
        search, fitting = self._sieve, []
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
            # With signs the degeneracies say less, so several may have to be tried.
            self._budget.terms = USUAL / 2 if search.ours.shape.has_signs else self._budget.terms
            with suppress(Undecided):
                if found := self._first(known, placements, self._twists(), []):
                    return found
        return None
