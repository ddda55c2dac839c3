"""The order of the steps, for one system as it was read.

check:   solve face → check cube
derive:  solve face → check cube → linearise → ratio → scale → verify
verify:  solve face → ratio → verify, with cores or scale factors derived if they are not given
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from laxcore.algebra.tidy import Tidy
from laxcore.base.errors import Undecided
from laxcore.engine import pipeline, presentation
from laxcore.engine.audit import audited_verdict
from laxcore.engine.scale_search import ScaleSearch
from laxcore.engine.session import Session
from laxcore.engine.strategies import ScaleProblem
from laxcore.model.derivation import Derivation
from laxcore.model.matrix import tidy_matrix
from laxcore.model.records import Cores, Cube, Face, Ratios, Scaling, Verdict
from laxcore.model.system import System

_NOT_CONSISTENT = "not consistent around the cube with copies of itself"
_Answer = tuple[bool | None, str]


def as_read(
    session: Session, question: str, system: System, eliminate: Sequence[str] = ()
) -> Derivation:
    """`question` is check, derive, verify, or pair: verify if a pair is given, else derive."""
    options = session.options
    if question == "pair":
        question = "verify" if system.lax else "derive"
    start = Derivation(question, system, all_factors=session.all_factors, with_steps=options.steps)
    try:
        steps = _Steps(session, system, start, eliminate or options.eliminate)
    except Undecided as obstacle:
        return replace(start, reason=str(obstacle))
    try:
        answer, reason = getattr(steps, question)()
    except Undecided as obstacle:
        answer, reason = None, str(obstacle)
    shown = presentation.shown(steps.tidy, steps.found.stages, options.steps, question == "check")
    return replace(steps.found, answer=answer, reason=reason, shown=shown)


class _Steps:
    """`found` grows with each step, so that it stands if the next is undecided."""

    def __init__(
        self, session: Session, system: System, start: Derivation, eliminate: Sequence[str]
    ) -> None:
        self.session, self.system, self.found, self.eliminate = session, system, start, eliminate
        self.algebra = session.algebra(system)
        self.tidy = Tidy(system, self.algebra.factor)

    def check(self) -> _Answer:
        cube = self._cube(self._face(), self.session.options.quick)
        return cube.consistent, "" if cube.consistent else f"{_NOT_CONSISTENT}: {cube.reason}"

    def derive(self) -> _Answer:
        cube = self._cube(face := self._face())
        if not cube.consistent:
            return False, f"{_NOT_CONSISTENT}: {cube.reason}"
        cores = pipeline.linearise(self.session, face, cube, self.algebra)
        if (ratios := self._ratios(face, cores)).values is None:
            raise Undecided(
                "the matrices from linearising satisfy the Lax equation for no scale factors"
            )
        return _answer(self._scale(face, cores, ratios))

    def verify(self) -> _Answer:
        from laxcore.steps.system import given

        lax = given.completed(self.system)
        cores, inside = given.given_cores(lax, self.algebra) if "L" in lax else (None, None)
        if cores and given.matches_radicands(lax, cores):
            self.session.warnings.append(
                "roots of different radicands are matched as √(ab) = √a √b, which takes the names "
                "and the radicands as positive"
            )
        face = self._face()
        cores = cores or self._derived_cores(face)
        scaling = given.given_scaling(lax, cores, inside, self.algebra)
        ratios = self._ratios(face, cores)
        verdict = pipeline.verify(self.session, face, cores, ratios, scaling, self.algebra)
        if verdict.fault == "scale" and "t" not in lax:
            return _answer(self._scale(face, cores, ratios))
        return _answer(self._accept(face, cores, "given", scaling, verdict))

    def _reached(self, **records: Any) -> None:
        self.found = replace(self.found, stages=self.found.stages._replace(**records))
        self.session.reached = self.found.stages

    def _face(self) -> Face:
        face = pipeline.solve_face(self.session, self.system, self.algebra, self.eliminate)
        self._reached(face=face)
        return face

    def _cube(self, face: Face, quick: bool = False) -> Cube:
        self._reached(cube=(cube := pipeline.check_cube(self.session, face, self.algebra, quick)))
        return cube

    def _derived_cores(self, face: Face) -> Cores:
        if not (cube := self._cube(face)).consistent:
            raise Undecided(
                "only scale factors are given, and no cores can be derived for them since the "
                f"system is {_NOT_CONSISTENT}; give L as well"
            )
        return pipeline.linearise(self.session, face, cube, self.algebra)

    def _ratios(self, face: Face, cores: Cores) -> Ratios:
        ratios = pipeline.ratio(self.session, face, cores, self.algebra)
        self._reached(cores=cores, ratios=ratios)
        return ratios

    def _scale(self, face: Face, cores: Cores, ratios: Ratios) -> Verdict:
        """The first factor that verifies is the result. Any later ones are audited, and listed."""
        assert ratios.values is not None
        problem = ScaleProblem(face, cores, ratios.values, self.algebra)
        search, verdicts = ScaleSearch(self.session, problem, self.tidy), list[Verdict]()
        try:
            for name, scaling, verdict in search:
                verdicts.append(self._accept(face, cores, name, scaling, verdict))
                if not self.session.all_factors:
                    break
        finally:
            self.found = replace(self.found, choices=tuple(search.choices))
        return verdicts[0]

    def _accept(
        self, face: Face, cores: Cores, strategy: str, scaling: Scaling, verdict: Verdict
    ) -> Verdict:
        """Check a verdict again, on the matrices as they are printed."""
        pair = presentation.printed_pair(face.system, self.tidy, cores, scaling)
        plugins = self.session.third_parties("verify", "strength")
        verdict = audited_verdict(face, cores, scaling, verdict, pair, self.algebra, plugins)
        if self.found.pair is None:
            self._reached(scaling=scaling, verdict=verdict)
            N = tidy_matrix(self.tidy, verdict.cofactor) if verdict.cofactor else None
            self.found = replace(self.found, pair=pair, strategy=strategy, N=N)
        return verdict


def _answer(verdict: Verdict) -> _Answer:
    if not verdict.holds or verdict.strength == "fake":
        return False, verdict.reason
    if not verdict.strength:
        return None, f"the Lax equation holds, but {verdict.reason}"
    return True, ""
