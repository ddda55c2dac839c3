"""check, derive and verify: the steps in their order, and the result however far they got."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.tidy import Tidy
from laxcore.base.errors import Undecided
from laxcore.commands.result import Choice, Result, Stages
from laxcore.engine import presentation
from laxcore.engine.audit import audited_verdict
from laxcore.engine.known_pairs import catalogue_pair
from laxcore.engine.pipeline import Run
from laxcore.engine.rereading import reread, still_differs
from laxcore.formats.read.source import Source
from laxcore.model.matrix import tidy_matrix
from laxcore.model.pair import named
from laxcore.model.records import Cores, Face, Ratios, Scaling, Verdict
from laxcore.model.system import Draft, System
from laxcore.steps.scale import ScaleProblem, gauge_between, up_to_constants
from laxcore.steps.system.readings import Reading
from laxcore.steps.system.relations import Reducible

_NOT_CONSISTENT = "not consistent around the cube with copies of itself"


class Derivation:
    algebra: Algebra
    tidy: Tidy

    def __init__(self, run: Run) -> None:
        self.run, self.stages = run, Stages()
        self.found: dict[str, Any] = {}

    def result(
        self,
        command: str,
        source: Source | System,
        lax: object = None,
        eliminate: Sequence[str] = (),
    ) -> Result:
        """`command` is check, derive, verify, or pair: verify if a pair is given, else derive."""
        run = self.run
        _ = run._backend, run._strategies  # A misspelt name is refused before any work is done.
        if isinstance(source, System):
            return self._as_read(command, source, eliminate)
        try:
            draft = run._draft(source, command in ("verify", "pair"), lax)
            run._system = system = run._system_of(draft)
        except Undecided as obstacle:
            return Result(reason=str(obstacle), _command=command, **run._common())
        try:
            first = self._as_read(command, system)
        except Reducible:  # So are the copies of P² = f(p) as long as P is a constant.
            if (other := self._reread(draft, system, Result(_command=command))) is not None:
                return other
            raise
        says_no = first.answer is False or first.consistent is False
        if says_no and (other := self._reread(draft, system, first)) is not None:
            return other
        if first.consistent is False and (face := first.stages.face):
            return replace(first, catalogue_pair=catalogue_pair(face, self.algebra))
        return first

    def _reread(self, draft: Draft, first_read: System, first: Result) -> Result | None:
        run, face, warnings = self.run, first.stages.face, list(self.run._warnings)
        by_cube = first.consistent is False

        def judge(reading: Reading, systems: list[System]) -> tuple[bool | None, Result]:
            if by_cube and face and still_differs(face, reading, systems[0]):
                return False, first
            run._system, run._warnings = systems[0], list(warnings)
            result = Derivation(run)._as_read(first._command, systems[0])
            return result.consistent if by_cube else result.answer, result

        found = reread(run, [draft], [first_read], judge)
        run._system, run._warnings = found.systems[0] if found else first_read, warnings
        return found.outcome if found else None

    def _as_read(self, command: str, system: System, eliminate: Sequence[str] = ()) -> Result:
        run, options = self.run, self.run._options
        if command == "pair":
            command = "verify" if system.lax else "derive"
        try:
            self.algebra = run.algebra(system)
            self.tidy = Tidy(system, self.algebra.factor)
            job = {"check": self._check, "derive": self._derive, "verify": self._verify}[command]
            answer, reason = job(system, eliminate or options.eliminate)
        except Undecided as obstacle:
            answer, reason = None, str(obstacle)
        if self.stages.face:
            self.found["_shown"] = presentation.shown(
                self.tidy, self.stages, options.steps, command == "check"
            )
        result = Result(
            answer=answer,
            reason=reason,
            stages=self.stages,
            _command=command,
            _steps=options.steps,
            _all_factors=run._all_factors,
            **self.found,
            **run._common(),
        )
        if answer and command == "derive" and options.alternatives and not eliminate:
            from laxcore.commands.gauge import alternatives

            result = replace(
                result, alternatives=alternatives(run, result, self.algebra), **run._common()
            )
        return result

    def _reached(self, **records: Any) -> None:
        self.stages = self.stages._replace(**records)

    def _solve(self, system: System, eliminate: Sequence[str]) -> Face:
        self._reached(face=(face := self.run._face(system, self.algebra, eliminate)))
        return face

    def _check(self, system: System, eliminate: Sequence[str]) -> tuple[bool, str]:
        cube = self.run._cube(self._solve(system, eliminate), self.algebra, self.run._options.quick)
        self._reached(cube=cube)
        return cube.consistent, "" if cube.consistent else f"{_NOT_CONSISTENT}: {cube.reason}"

    def _linearise(self, face: Face) -> Cores | None:
        self._reached(cube=(cube := self.run._cube(face, self.algebra)))
        return self.run._cores(face, cube, self.algebra) if cube.consistent else None

    def _derive(self, system: System, eliminate: Sequence[str]) -> tuple[bool | None, str]:
        face = self._solve(system, eliminate)
        if (cores := self._linearise(face)) is None:
            assert self.stages.cube is not None
            return False, f"{_NOT_CONSISTENT}: {self.stages.cube.reason}"
        ratios = self.run._ratios(face, cores, self.algebra)
        self._reached(cores=cores, ratios=ratios)
        if ratios.values is None:
            raise Undecided(
                "the matrices from linearising satisfy the Lax equation for no scale factors"
            )
        self._scale(face, cores, ratios)
        return self._answer()

    def _verify(self, system: System, eliminate: Sequence[str]) -> tuple[bool | None, str]:
        from laxcore.steps.system import given

        lax = given.completed(system)
        cores, inside = given.given_cores(lax, self.algebra) if "L" in lax else (None, None)
        if cores and given.matches_radicands(lax, cores):
            self.run._warnings.append(
                "roots of different radicands are matched as √(ab) = √a √b, which takes the names "
                "and the radicands as positive"
            )
        face = self._solve(system, eliminate)
        if (cores := cores or self._linearise(face)) is None:
            raise Undecided(
                "only scale factors are given, and no cores can be derived for them since the "
                f"system is {_NOT_CONSISTENT}; give L as well"
            )
        scaling = given.given_scaling(lax, cores, inside, self.algebra)
        ratios = self.run._ratios(face, cores, self.algebra)
        self._reached(cores=cores, ratios=ratios)
        verdict = self.run._verdict(face, cores, ratios, scaling, self.algebra)
        if verdict.fault == "scale" and "t" not in lax:
            self._scale(face, cores, ratios)
        else:
            self._accept("given", scaling, verdict)
        return self._answer()

    def _scale(self, face: Face, cores: Cores, ratios: Ratios) -> None:
        """Try the strategies' proposals in turn. None is used unless it verifies."""
        assert ratios.values is not None
        run, problem = self.run, ScaleProblem(face, cores, ratios.values, self.algebra)
        for block in problem.blocks:
            problem.determinant("1", block)  # Singular cores are no strategy's fault.
        verified: list[Scaling] = []
        tried: set[Scaling] = set()
        choices: list[Choice] = []
        for strategy in run._strategies:
            proposed = False
            for scaling in run._proposals(strategy, problem):
                proposed = True
                if scaling in tried or any(
                    up_to_constants(problem, scaling) == up_to_constants(problem, v)
                    for v in verified
                ):
                    continue
                verdict = (
                    run._verdict(face, cores, ratios, scaling, self.algebra)
                    if problem.fits(scaling)
                    else None
                )
                holds = verdict is not None and verdict.holds
                if holds or run._options.steps:
                    choices.append(
                        self._choice(problem, strategy.name, scaling, verified if holds else None)
                    )
                    self.found["_choices"] = tuple(choices)
                tried.add(scaling)
                if verdict and holds:
                    self._accept(strategy.name, scaling, verdict, keep=not verified)
                    verified.append(scaling)
                    if not run._all_factors:
                        return
            if not proposed and run._options.steps:
                choices.append(Choice(strategy.name, (), (), (), (), False))
                self.found["_choices"] = tuple(choices)
        if not verified:
            names = ", ".join(strategy.name for strategy in run._strategies)
            failures = "".join(f"; {warning}" for warning in run._warnings)
            hint = "; try --scaling determinant" * ("determinant" not in names)
            raise Undecided(
                f"no chosen strategy ({names}) found a scale factor that verifies{failures}{hint}"
            )

    def _choice(
        self, problem: ScaleProblem, name: str, scaling: Scaling, earlier: list[Scaling] | None
    ) -> Choice:
        t, s, t_odd, s_odd = (tuple(map(self.tidy, part)) for part in scaling)
        choice = Choice(name, t, s, t_odd, s_odd, earlier is not None)
        for number, other in enumerate(earlier or (), 1):
            if (a := gauge_between(problem, other, scaling)) is not None:
                return choice._replace(linked_to=number, a=self.tidy(a))
        return choice

    def _accept(self, name: str, scaling: Scaling, verdict: Verdict, keep: bool = True) -> None:
        """Check a verdict again, on the matrices as they are printed, and make it the result."""
        face, cores = self.stages.face, self.stages.cores
        assert face is not None and cores is not None
        pairs = presentation.printed_pair(face.system, self.tidy, cores, scaling)
        plugins = self.run._third_parties("verify")
        verdict = audited_verdict(face, cores, scaling, verdict, pairs, self.algebra, plugins)
        if keep:
            self._reached(scaling=scaling, verdict=verdict)
            self.found |= dict(named(pairs), scaling=name)
            self.found["N"] = verdict.cofactor and tidy_matrix(self.tidy, verdict.cofactor)

    def _answer(self) -> tuple[bool | None, str]:
        verdict = self.stages.verdict
        assert verdict is not None
        if not verdict.holds or verdict.strength == "fake":
            return False, verdict.reason
        return (
            (True, "")
            if verdict.strength
            else (None, f"the Lax equation holds, but {verdict.reason}")
        )
