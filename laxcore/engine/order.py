"""The order of the steps, for one system as it was read.

check:   solve face → check cube
derive:  solve face → check cube → linearise → ratio → scale → verify
verify:  solve face → ratio → verify, with cores or scale factors derived if they are not given

With signs, each step is done on one square of each class before the next step begins.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from math import lcm
from typing import Any

from laxcore.algebra.tidy import Tidy
from laxcore.base.errors import InputError, Undecided
from laxcore.engine import pipeline, presentation
from laxcore.engine.audit import audited_verdict
from laxcore.engine.scale_search import ScaleSearch
from laxcore.engine.session import Session
from laxcore.engine.strategies import ScaleProblem, UnevenProblem
from laxcore.lattice.sites import C0, Site
from laxcore.model.derivation import Derivation, Stages
from laxcore.model.matrix import Matrix, tidy_matrix
from laxcore.model.pair import LaxPair
from laxcore.model.records import Cores, Cube, Face, OnOneSquare, Ratios, Scaling, Verdict, located
from laxcore.model.system import System
from laxcore.steps.face.neighbours import require_extension

_Answer = tuple[bool | None, str]


def as_read(
    session: Session, question: str, system: System, eliminate: Sequence[str] = ()
) -> Derivation:
    """`question` is check, derive, verify, or pair: verify if a pair is given, else derive."""
    options = session.options
    if question == "pair":
        question = "verify" if system.lax else "derive"
        system = with_open_scale(system)  # The pair is to be used, and not to be judged.
    start = Derivation(question, system, all_factors=session.all_factors, with_steps=options.steps)
    try:
        steps = _Steps(session, system, start, eliminate or options.eliminate)
    except Undecided as obstacle:
        return replace(start, reason=str(obstacle))
    try:
        answer, reason = getattr(steps, question)()
    except Undecided as obstacle:
        answer, reason = None, str(obstacle)
    shown = {
        formula: printed
        for stages in (steps.found.stages, *dict(steps.found.by_class).values())
        for formula, printed in presentation.shown(
            steps.tidy, stages, options.steps, question == "check"
        ).items()
    }
    return replace(steps.found, answer=answer, reason=reason, shown=shown)


def with_open_scale(system: System) -> System:
    """Its matrices as cores, unless they come with scale factors."""
    return replace(system, up_to_scale=True) if system.lax and "t" not in system.lax else system


class _Steps:
    """`found` grows with each step, so that it stands if the next is undecided."""

    def __init__(
        self, session: Session, system: System, start: Derivation, eliminate: Sequence[str]
    ) -> None:
        self.session, self.system, self.found, self.eliminate = session, system, start, eliminate
        self.algebra = session.algebra(system)
        self.tidy = Tidy(system, self.algebra.factor_cheaply)
        self.classes = system.classes
        self.squares = dict.fromkeys(self.classes.sites, Stages())
        self.overall: dict[str, Any] = {}
        """The verdicts on all squares together."""
        self.plainer = None
        if change := pipeline.plainer_fields(session, system, self.algebra):
            from laxcore.engine.undisguised import Undisguised

            with suppress(InputError, Undecided):  # The cause is better told in the user's fields.
                self.plainer = Undisguised(session, system, self.algebra, change, eliminate)
        self.steps = self.plainer or pipeline

    def check(self) -> _Answer:
        cube = self._cubes(self._faces(), self.session.options.quick)
        return (
            cube.consistent,
            "" if cube.consistent else f"{not_consistent(self.system)}: {cube.reason}",
        )

    def derive(self) -> _Answer:
        if not (cube := self._cubes(self._faces())).consistent:
            return False, f"{not_consistent(self.system)}: {cube.reason}"
        if any(ratios.values is None for ratios in self._ratios(self._derived_cores()).values()):
            raise Undecided(
                "the matrices from linearising satisfy the Lax equation for no scale factors"
            )
        return _answer(self._scale())

    def verify(self) -> _Answer:
        from laxcore.steps.system import given
        from laxcore.steps.system.given_around import GivenPair
        from laxcore.steps.system.radicals import MATCHED

        pair = GivenPair(self.system, self.algebra)
        if pair.cores and given.matches_radicands(pair.lax, pair.cores[C0]):
            self.session.warnings.append(MATCHED)
        try:
            faces = self._faces()
        except Undecided:
            if not (pair.cores and self.system.is_plain):
                raise
            face = pipeline.solve_face_any_way(
                self.session, self.system, self.algebra, self.eliminate
            )
            self._reached(face=(faces := {C0: face}))
        if not pair.cores and not self._cubes(faces).consistent:
            raise Undecided(
                "only scale factors are given, and no cores can be derived for them since the "
                f"system is {not_consistent(self.system)}; give L as well"
            )
        scalings = pair.scalings(cores := pair.cores or self._derived_cores())
        verdicts = [
            self.steps.verify(
                self.session, self._face(site), cores[site], ratios, scalings[site], self.algebra
            )
            for site, ratios in self._ratios(cores).items()
        ]
        faults = {verdict.fault for verdict in verdicts} - {None}
        if faults == {"scale"} and self.system.up_to_scale:
            return _answer(self._scale())
        return _answer(self._accept("given", list(scalings.values()), verdicts))

    def _reached(self, shown: Site = C0, **records: Mapping[Site, Any]) -> None:
        """`shown` is the square whose records stand for all."""
        for name, each in records.items():
            self.squares |= {
                site: self.squares[site]._replace(**{name: each[site]}) for site in each
            }
        by_class = tuple(self.squares.items()) if self.classes.signs else ()
        self.session.reached = stages = self.squares[shown]._replace(**self.overall)
        self.found = replace(self.found, stages=stages, classes=self.classes, by_class=by_class)

    def _face(self, site: Site) -> Face:
        face = self.squares[site].face
        assert face is not None
        return face

    def _faces(self) -> dict[Site, Face]:
        faces = self.steps.solve_faces(self.session, self.system, self.algebra, self.eliminate)
        self._reached(face=faces)
        return faces

    def _cubes(self, faces: Mapping[Site, Face], quick: bool = False) -> Cube:
        cubes = self.steps.check_cubes(self.session, faces, self.algebra, quick)
        self.classes, first = cubes.classes, self.system.classes.first
        self.squares = {site: self.squares[first(site)] for site in self.classes.sites}
        self.overall["cube"] = cubes.verdict
        self._reached(next(iter(cubes.over)), cube=cubes.over)
        return cubes.verdict

    def _derived_cores(self) -> dict[Site, Cores]:
        cores = {
            site: self.steps.linearise(self.session, self._face(site), stages.cube, self.algebra)
            for site, stages in self.squares.items()
            if stages.cube
        }
        first = cores[C0]
        if any(
            (own.blocks, own.basis, own.matrix) != (first.blocks, first.basis, first.matrix)
            for own in cores.values()
        ):
            raise Undecided(
                "linearising gives ψ other components on one class of square than on another"
            )
        return cores

    def _ratios(self, cores: Mapping[Site, Cores]) -> dict[Site, Ratios]:
        ratios = {
            site: self.steps.ratio(self.session, self._face(site), own, self.algebra)
            for site, own in cores.items()
        }
        self._reached(cores=cores, ratios=ratios)
        return ratios

    def _problem(self) -> ScaleProblem:
        squares = {
            site: ScaleProblem(face, cores, ratios.values, self.algebra)
            for site, (face, _, cores, ratios, _, _) in self.squares.items()
            if face and cores and ratios and ratios.values
        }
        uneven = self.classes.signs or squares[C0].cores.far
        return UnevenProblem(self.classes, squares) if uneven else squares[C0]

    def _scale(self) -> Verdict:
        """The first factor that verifies is the result. Any later ones are audited, and listed."""
        searching = self.plainer.search if self.plainer else ScaleSearch
        search, found = searching(self.session, self._problem(), self.tidy, self.classes), []
        try:
            for name, scalings, verdicts in search:
                found.append(self._accept(name, scalings, verdicts))
                if not self.session.all_factors:
                    break
        finally:
            self.found = replace(self.found, choices=tuple(search.choices))
        return found[0]

    def _printed(self, squares: Mapping[Site, tuple[Cores, Scaling]]) -> LaxPair:
        if isinstance(squares[C0][1], OnOneSquare):
            from laxcore.engine.signed import Signed

            signed = Signed(self.tidy, self.algebra)
            return presentation.uneven_pair(self.system, signed, self.classes, squares)
        return presentation.printed_pair(self._face(C0).system, self.tidy, *squares[C0])

    def _accept(
        self, strategy: str, scalings: Sequence[Scaling], verdicts: Sequence[Verdict]
    ) -> Verdict:
        """Check the verdict on each square again, on the matrices as they are printed."""
        scaled = {
            site: (stages.cores, scaling)
            for (site, stages), scaling in zip(self.squares.items(), scalings, strict=True)
            if stages.cores
        }
        pair, each = self._printed(scaled), dict(zip(scaled, verdicts, strict=True))
        if self.classes.signs:  # One printed root may stand for those of several classes.
            root = lcm(*(factor.root for scaling in scalings for factor in scaling.factors))
            each = {site: replace(verdict, root=root) for site, verdict in each.items()}
        # Of squares that fail, one whose cores are at fault says most.
        failing = sorted(
            (s for s in each if not each[s].holds), key=lambda s: each[s].fault != "core"
        )
        plugins = pipeline.third_parties(self.session, self.system, "verify", "strength")
        for site in failing[:1] or scaled:
            audited = audited_verdict(
                self._face(site), *scaled[site], each[site], pair, self.algebra, plugins, site
            )
            each[site] = located(audited, site, self.classes)
        for site in scaled if failing and self.classes.signs else ():
            require_extension(self._face(site), self.algebra)  # The witness has such neighbours.
        shown = next(iter(failing), C0)
        verdict = each[shown]
        if self.classes.signs and not failing:
            from laxcore.steps.verify.classes import LoopsAcrossSquares, together, with_longer_loops

            where = {f"where {self.classes.parities(site)}": own for site, own in each.items()}
            cores = {site: own for site, (own, _) in scaled.items()}
            verdict = together(where, list(cores.values()))
            tied = self.system.lattice.terms or any(self._face(site).edges for site in scaled)
            if not (pair.far or tied or self.system.edges):
                loops = LoopsAcrossSquares(self._face(C0), cores, self.classes, self.algebra)
                verdict = with_longer_loops(verdict, loops)
        if self.found.pair is None:
            self.overall["verdict"] = verdict
            self._reached(
                shown, scaling={site: own for site, (_, own) in scaled.items()}, verdict=each
            )
            N = tidy_matrix(self.tidy, verdict.cofactor) if verdict.cofactor else None
            self.found = replace(self.found, pair=pair, strategy=strategy, N=N)
            if verdict.holds and verdict.strength != "fake" and not verdict.essential:
                self.found = replace(self.found, G=self._removing_gauge(scaled))
        return verdict

    def _removing_gauge(self, scaled: Mapping[Site, tuple[Cores, Scaling]]) -> Matrix | None:
        from laxcore.evidence.gauge import recheck_gauge
        from laxcore.steps.gauge.removal import removal
        from laxcore.steps.gauge.transform import mixes_blocks

        found = removal(
            [(self._face(site), own) for site, (own, _) in scaled.items()], self.algebra
        )
        if not found or any(mixes_blocks(found.G, *own) for own in scaled.values()):
            return None
        G = tidy_matrix(self.tidy, found.G)
        for face, with_k, without in found.pairs:
            recheck_gauge(face, G, with_k, without)
        return G


def not_consistent(system: System) -> str:
    if system.yang_baxter:
        return "not a Yang-Baxter map"
    faces = "the given faces" if system.faces else "copies of itself"
    return f"not consistent around the cube with {faces}"


def _answer(verdict: Verdict) -> _Answer:
    if not verdict.holds or verdict.strength == "fake":
        return False, verdict.reason
    if not verdict.strength:
        return None, f"the Lax equation holds, but {verdict.reason}"
    return True, ""
