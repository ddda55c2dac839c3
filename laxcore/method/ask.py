"""The only caller of the steps' hooks. No record leaves here before it has passed its audit."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.polynomial import Rows
from laxcore.base.errors import InputError, Undecided, suggestion
from laxcore.base.notes import Note
from laxcore.certificate.cube import refutes_one_equation
from laxcore.certificate.face import recheck_face
from laxcore.lattice.change import Mirror, Moebius
from laxcore.lattice.pair import LaxPair
from laxcore.lattice.records import Cores, Cube, Face, Ratios, Scaling, Strength, Verdict
from laxcore.lattice.sites import C0, C12, SQUARE, Site
from laxcore.lattice.square import square_at
from laxcore.lattice.system import System
from laxcore.method import audit
from laxcore.method.cube.consistency import Cubes, check_ways
from laxcore.method.cube.problem import CubeProblem
from laxcore.method.cube.ways import Way, ways
from laxcore.method.face.branches import Branches, branches
from laxcore.method.linearise.maps import maps
from laxcore.method.verify import spectral
from laxcore.method.verify.pair import ProvedPair
from laxcore.runtime.context import Context


def sieve(context: Context, system: System) -> Cube | None:
    """A no without a solved face, for one who needs no more. None says nothing."""
    if context.options.eliminate or system.rounded or system.functions.no_refutation:
        return None
    cube: Cube | None = context.plugins.call("sieve", Cube | None, system=system)
    # No witness shows that the other orientation fails too, and no short cut takes a step away.
    if context.third_parties("sieve", "solve_face", "check_cube"):
        return None
    if not cube or not refutes_one_equation(system, cube):
        return None
    algebra = Algebra(context.backend, system.equations[0].symbols)
    return None if branches(system, algebra, algebra.fraction(system.equations[0])[0]) else cube


def proves(context: Context, step: str, **arguments: object) -> bool:
    """Off the quad a step is asked only to prove what has been seen at a random point."""
    return bool(context.plugins.call(step, bool, **arguments))


class Steps:
    """The steps on one system. They are done in the fields to which `change` leads, if it is given.

    `notes` collects the warnings that they give rise to.
    """

    def __init__(
        self,
        context: Context,
        system: System,
        algebra: Algebra | None = None,
        change: Moebius | None = None,
    ) -> None:
        self.context, self.system, self.change = context, system, change
        self.algebra = algebra or context.algebra(system)
        self.notes: list[str] = []
        self.as_typed: dict[int, tuple[Face, System]] = {}
        """By the identity of each face that was solved: its equations before the change."""

    def normalise(self) -> Moebius | None:
        if chart := self.context.chart:
            fields = {name: own.field for name, own in self.system.lattice.variable.items()}
            return Moebius(self.algebra, chart, fields)
        arguments = {"system": self.system, "algebra": self.algebra}
        change: Moebius | None = self.context.ask("normalise", Moebius | None, **arguments)
        return change

    # The faces

    def _solved(self, typed: System, eliminate: Sequence[str]) -> Face:
        system, algebra = self.change.push(typed) if self.change else typed, self.algebra
        arguments = {"system": system, "algebra": algebra, "eliminate": eliminate}
        face: Face = self.context.ask("solve_face", Face, **arguments)
        if self.context.third_parties("solve_face"):
            recheck_face(face := replace(face, system=system, roots=algebra.roots))
        self.as_typed[id(face)] = face, typed
        return face

    def face(self, eliminate: Sequence[str] = (), site: Site | None = None) -> Face:
        """The square at `site`, which is needed only if there are signs."""
        system = self.system
        if system.classes.signs and site is None:
            raise Undecided(Note("squares_not_alike"))
        face = self._solved(square_at(system, site or C0), eliminate)
        for name in eliminate:
            if name not in system.fields:
                fields, hint = ", ".join(system.fields), suggestion(name, list(system.fields))
                raise InputError(f"cannot eliminate {name}: the fields are {fields}.{hint}")
            if name not in face.eliminated("1") + face.eliminated("2"):
                raise InputError(f"cannot eliminate {name}: no edge equation can be solved for it")
        return face

    def faces(self, eliminate: Sequence[str] = (), any_corner: bool = False) -> dict[Site, Face]:
        """One square of each class. A pair needs it solved, but not for a particular corner."""
        classes, faces = self.system.classes, {}
        for site in classes.sites:
            try:
                faces[site] = self.face(eliminate, site)
            except Undecided as obstacle:
                if classes.signs:
                    where = Note("in_class", where=classes.parities(site), what=obstacle.reason)
                    raise Undecided(where) from None
                if (
                    not any_corner
                    or isinstance(obstacle, Branches)
                    or not (face := self._mirrored())
                ):
                    raise
                faces[site] = face
        return faces

    def _mirrored(self) -> Face | None:
        system = self.system
        if system.edges or system.faces or system.reaches_beyond or not system.is_autonomous:
            return None
        for mirror in (Mirror(system, corner) for corner in SQUARE[1:] if not self.change):
            with suppress(Undecided):
                face = self._solved(mirror.push(system), ())
                if set(face.solution) == set(system.at(C12)) and not face.edges:
                    nonzero = tuple(f.renamed(mirror.names) for f in face.nonzero)
                    solution = mirror.pull_solution(face.solution)
                    return replace(face, system=system, solution=solution, nonzero=nonzero)
        return None

    # The cube

    def ways(self, faces: Mapping[Site, Face]) -> Iterator[Way]:
        if self.system.functions.no_cube:
            raise Undecided(self.system.functions.no_cube)
        return ways(self.system, faces, self._solved)

    def cubes(self, faces: Mapping[Site, Face], quick: bool = False) -> Cubes:
        with self.context.stage("check_cube"):
            cubes = check_ways(self.ways(faces), self._cube, quick)
        return audit.audited_cubes(faces, cubes, self.algebra, quick)

    def _cube(self, problem: CubeProblem) -> Cube:
        def answer(own_only: bool, quick: bool) -> Cube:
            problem.quick = quick
            arguments = {"face": problem.front, "algebra": self.algebra, "problem": problem}
            call = self.context.plugins.call
            return problem.about_its_faces(
                call("check_cube", Cube, own_only, quick=quick, **arguments)
            )

        self.context.listener.stage("check cube")
        cube = answer(False, quick := problem.quick)
        if not (plugins := self.context.third_parties("check_cube")):
            return cube
        if not audit.is_about(problem, cube):
            self.notes.append(Note("plugin_answers_another_cube", plugins=plugins))
            return answer(True, quick)
        return audit.their_cube(problem, cube, partial(answer, True, True), quick, plugins)

    # The pair

    def cores(self, face: Face, cube: Cube) -> Cores:
        algebra, third = self.algebra, cache(lambda: maps(cube.six(face), self.algebra))
        arguments = {"face": face, "cube": cube, "algebra": algebra, "maps": third}
        cores: Cores = self.context.ask("linearise", Cores, **arguments)
        if plugins := self.context.third_parties("linearise"):
            audit.require_true_blocks(cores, plugins)
        if face.system.functions.sums:
            from laxcore.method.linearise.as_printed import with_sums_restored

            return with_sums_restored(face.system, cores, algebra)
        return cores

    def ratios(self, face: Face, cores: Cores) -> Ratios:
        found: Ratios = self.context.ask(
            "ratio", Ratios, face=face, cores=cores, algebra=self.algebra
        )
        return found

    def verdict(self, face: Face, cores: Cores, ratios: Ratios, scaling: Scaling) -> Verdict:
        """The one record that is audited later: that needs the matrices as they will be printed."""
        records = {"face": face, "cores": cores, "ratios": ratios, "scaling": scaling}
        further = {"ask_strength": self._strength, "ask_spectral": self._spectral}
        found: Verdict = self.context.ask(
            "verify", Verdict, algebra=self.algebra, **records, **further
        )
        return found

    def _strength(self, pair: ProvedPair) -> Strength:
        found: Strength = self.context.plugins.call("strength", Strength, pair=pair)
        return found

    def _spectral(self, pair: ProvedPair) -> bool:
        """No point can test a third party's yes, so a loop must confirm it."""
        claim = self.context.plugins.call("spectral", bool | str, pair=pair)
        if not claim or not (plugins := self.context.third_parties("spectral")):
            return bool(claim)
        word = claim if re.fullmatch("[12]{2,24}", str(claim)) else ""
        if not (confirmed := (word and spectral.judge(pair, word)) or spectral.judge(pair)):
            self.notes.append(Note("plugin_claims_essential", plugins=plugins))
        return bool(confirmed)

    def removal(self, pair: LaxPair, faces: Mapping[Site, Face]) -> Rows | None:
        arguments = {"pair": pair, "faces": faces, "algebra": self.algebra}
        found: Rows | None = self.context.plugins.call("remove_spectral", tuple | None, **arguments)
        return found
