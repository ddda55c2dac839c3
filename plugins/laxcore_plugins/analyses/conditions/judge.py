"""The verdict on the generic member of a case, and the smaller sets that it does not speak for."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from enum import Enum
from typing import NamedTuple

from laxcore.plugin import InputError, Result, Run, System, Undecided
from laxcore_plugins.analyses.conditions.degeneracy import Degeneracy, Flaw
from laxcore_plugins.analyses.conditions.family import Family, Locus
from laxcore_plugins.cases import Case, solve

_SMALLEST = 150
"""Conditions to start from. They may let false cases through, which then go round again."""


class Kind(Enum):
    """A DEGENERATE member is shown not to be a solution. An UNJUDGED one is degenerate too."""

    SOLUTION, DEGENERATE, UNJUDGED, UNDEFINED, INCONSISTENT, OPEN = range(6)


class Judgement(NamedTuple):
    kind: Kind
    member: System | None = None
    reason: str = ""
    special: Sequence[Locus] = ()
    """Where a member may be of another kind."""
    check: Result | None = None


class Judge:
    def __init__(self, run: Run, family: Family) -> None:
        self._run, self._family, self._space = run, family, family.space
        system = family.system
        for site in system.classes.sites:  # For the errors, which point at their place.
            with suppress(Undecided):
                run.face(system, site)
        try:
            self._degeneracy = Degeneracy(family)
        except ZeroDivisionError:
            raise InputError("a face divides by an expression that is zero") from None
        self._flaws: dict[Case, Flaw | Judgement | None] = {}
        self._judged: dict[Case, Judgement] = {}

    def __call__(self, case: Case) -> Judgement:
        if case not in self._judged:
            if isinstance(found := self.flaw(case), Flaw):
                found = self._with_a_flaw(case, found)
            found = found or self._on_the_cube(case)
            proper = [own for own in found.special if not self._space.vanish(own, case)]
            self._judged[case] = found._replace(
                special=list(map(list, dict.fromkeys(map(tuple, proper))))
            )
        return self._judged[case]

    def flawed(self, case: Case, member: System) -> Iterable[Case]:
        """The smaller cases that are degenerate, or divide by zero."""
        suspects = self._degeneracy.suspects(member, self._run.algebra(member))
        for locus in dict.fromkeys(map(tuple, [*self._degeneracy.undefined, *suspects])):
            if not self._space.vanish(locus, case):
                yield from filter(self.flaw, solve(self._space, case, locus))

    def flaw(self, case: Case) -> Flaw | Judgement | None:
        """A judgement, where there is no member to look at."""
        if case not in self._flaws:
            self._flaws[case] = self._flaw(case)
        return self._flaws[case]

    def _flaw(self, case: Case) -> Flaw | Judgement | None:
        if any(self._space.vanish(locus, case) for locus in self._degeneracy.undefined):
            return Judgement(Kind.UNDEFINED)
        member = self._family.member(case)
        try:
            return self._degeneracy.flaw(member, self._run.algebra(member))
        except (InputError, Undecided) as obstacle:
            return Judgement(Kind.OPEN, member, _cause(obstacle))

    def _with_a_flaw(self, case: Case, flaw: Flaw) -> Judgement:
        """It is a solution all the same if the ordinary check says so."""
        member = self._family.member(case)
        if flaw.kind == "no field":  # The other equations may be enough.
            spare = len(member.equations) > len(member.fields)
            return Judgement(Kind.UNJUDGED if spare else Kind.DEGENERATE, member, flaw.reason)
        found = self._on_the_cube(case)
        if found.kind in (Kind.SOLUTION, Kind.INCONSISTENT):
            return found._replace(reason=flaw.reason * (flaw.kind == "corner"))
        special = [*found.special, *flaw.unless]
        if found.kind is Kind.DEGENERATE:
            return Judgement(
                Kind.DEGENERATE, member, f"{flaw.reason}, and there is no cube", special
            )
        if flaw.kind == "corner":
            return Judgement(Kind.UNJUDGED, member, f"{flaw.reason}, and {found.reason}", special)
        return self._by_its_factors(case, member, flaw)._replace(special=special)

    def _by_its_factors(self, case: Case, member: System, flaw: Flaw) -> Judgement:
        answers: list[bool | None] = []
        for factor in map(
            self._family.tidy, self._degeneracy.branches(member, self._run.algebra(member))
        ):
            branch = member.with_equations([factor], member.relations)
            has_a_cube = not set(factor.symbols).isdisjoint(member.at("12"))
            answers.append(self._run.check(branch).answer if has_a_cube else False)
        if True in answers:
            return Judgement(Kind.UNJUDGED, member, f"{flaw.reason}, and one factor is consistent")
        # The factors of a special member might be consistent.
        if set(answers) == {False} and case.codimension == len(self._space.unknowns):
            return Judgement(Kind.DEGENERATE, member, f"{flaw.reason}, and no factor is consistent")
        return Judgement(Kind.UNJUDGED, member, flaw.reason)

    def _on_the_cube(self, case: Case) -> Judgement:
        """The ordinary check gives the verdict. The conditions only say where to look next."""
        family, member = self._family, self._family.member(case)
        special, cube, check = list[Locus](), self._run.conditions(member), None
        try:
            check = self._run.check(member)
            kind = {True: Kind.SOLUTION, False: Kind.INCONSISTENT, None: Kind.OPEN}[check.answer]
            reason = check.reason
            for way in cube.ways():
                if not way:
                    kind = kind if check else Kind.OPEN
                    break
                special += [] if check else [family.locus(cube.algebra, way, _SMALLEST)]
        except (InputError, Undecided) as obstacle:
            if isinstance(obstacle, InputError) and not case.codimension:
                raise  # It is the user's own system.
            if not cube.degenerate:
                kind, reason, check = Kind.OPEN, _cause(obstacle), None
                special += self._degeneracy.lower_degrees(member, cube.algebra)
            elif check is None or check.answer is None:
                kind, reason, check = Kind.DEGENERATE, _cause(obstacle), None
        special += (family.locus(cube.algebra, [a]) for a in cube.assumed)
        return Judgement(kind, member, reason, special, check)


def _cause(obstacle: Exception) -> str:
    return obstacle.cause if isinstance(obstacle, InputError) else str(obstacle)
