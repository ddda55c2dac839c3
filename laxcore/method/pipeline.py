"""The order of the steps, for one system as it was read. Every command comes through here.

    check:   normalise → solve face → check cube
    derive:  normalise → solve face → check cube → linearise → ratio → scale → verify
    verify:  normalise → solve face → ratio → verify, deriving cores or factors that are not given

With signs, each step is done on one square of each class before the next step begins. After a
change of fields, all records are pulled back at the end. They are then printed and rechecked.
What is off the quad has no face to solve, and goes to `stencil`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from laxcore.base.errors import InputError, Undecided
from laxcore.base.notes import Note
from laxcore.lattice.pair import LaxPair
from laxcore.lattice.records import Cores, Face, Stages
from laxcore.lattice.sites import C0, C1, C2, Site
from laxcore.lattice.system import System
from laxcore.method import ask
from laxcore.method.ask import Steps
from laxcore.method.conclusion import Progress, concluded, not_consistent
from laxcore.method.derivation import Derivation
from laxcore.method.scale.problem import ScaleProblem
from laxcore.method.scale.search import Attempt, attempts
from laxcore.runtime.context import Context


def as_read(
    context: Context, question: str, system: System, eliminate: Sequence[str] = ()
) -> Derivation:
    """`question` is check, derive, verify, screen or pair.

    screen is check without the formulas, and pair is verify if a pair is given, else derive.

    >>> from laxcore import check
    >>> from laxcore.runtime.options import Options
    >>> found = as_read(Context.of(Options()), "derive", check("H1").system)
    >>> found.answer, found.stages.verdict.strength
    (True, 'strong')
    """
    if question == "pair":
        question = "verify" if system.lax else "derive"
        system = with_open_scale(system)  # The pair is to be used, and not to be judged.
    if system.dimension:
        from laxcore.method.stencil.answer import answer

        return answer(context, question, system)
    on_the_quad = partial(_on_the_quad, context, question, eliminate or context.options.eliminate)
    if system.indices:
        from laxcore.method.stencil.indices import with_indices

        return with_indices(question, system, context.algebra(system), on_the_quad)
    return on_the_quad(system)


def _on_the_quad(
    context: Context, question: str, eliminate: Sequence[str], system: System
) -> Derivation:
    try:
        if question == "screen" and not system.indices and (cube := ask.sieve(context, system)):
            reason = Note("refuted", fact=not_consistent(system), why=cube.reason)
            return Derivation(question, system, False, reason, Stages(cube=cube))
        steps = Steps(context, system)
        change = None if system.indices else steps.normalise()  # A map must not hold n or m.
    except Undecided as obstacle:
        return Derivation(question, system, reason=obstacle.reason)
    if change:
        from laxcore.method.pull_back import pulled_back

        # If the face is not solved, the cause is better told in the user's fields.
        with suppress(InputError):
            changed = Steps(context, system, steps.algebra, change)
            if (progress := _Pipeline(changed, eliminate).run(question)).squares[C0].face:
                return concluded(steps, question, pulled_back(steps, changed, progress))
    return concluded(steps, question, _Pipeline(steps, eliminate).run(question))


def with_open_scale(system: System) -> System:
    """Its matrices as cores, unless they come with scale factors."""
    return replace(system, up_to_scale=True) if system.lax and "t" not in system.lax else system


class _Pipeline:
    def __init__(self, steps: Steps, eliminate: Sequence[str]) -> None:
        self._steps, self._system, self._eliminate = steps, steps.system, eliminate
        self._progress = Progress(steps.system.classes)

    def run(self, question: str) -> Progress:
        """As far as the steps get."""
        try:
            if question == "verify":
                self._verify()
            elif self._closes(self._faces(), question != "derive") and question == "derive":
                self._derive()
        except Undecided as obstacle:
            self._progress.obstacle = obstacle
        return self._progress

    def _derive(self) -> None:
        if not self._proportional(self._derived_cores()):
            raise Undecided(Note("cores_not_proportional"))
        self._scale()

    def _verify(self) -> None:
        from laxcore.read.pair.around import GivenPair
        from laxcore.read.pair.table import matches_radicands

        steps, progress, change = self._steps, self._progress, self._steps.change
        given = GivenPair(self._system, steps.algebra)
        if given.cores and matches_radicands(given.lax, given.cores[C0]):
            steps.notes.append(Note("radicands_matched"))
        faces = self._faces(any_corner=bool(given.cores))
        if not given.cores and not self._closes(faces):
            raise Undecided(Note("scale_factors_alone", cube=not_consistent(self._system)))
        cores = given.cores or self._derived_cores()
        scalings = progress.given_scalings = given.scalings(cores)
        progress.given_cores = given.cores
        if change:
            cores = {s: change.forward.cores(own) for s, own in given.cores.items()} or cores
            scalings = {site: change.forward.scaling(own) for site, own in scalings.items()}
        self._proportional(cores)
        verdicts = {
            site: steps.verdict(own.face, cores[site], own.ratios, scalings[site])
            for site, own in progress.squares.items()
            if own.face and own.ratios
        }
        if {own.fault for own in verdicts.values()} - {None} == {
            "scale"
        } and self._system.up_to_scale:
            self._scale()
        else:
            squares = {site: (cores[site], scalings[site]) for site in verdicts}
            pair = LaxPair(self._system, squares, progress.classes)
            progress.attempts.append(Attempt("given", pair, verdicts))

    def _reached(self, **records: Mapping[Site, object]) -> None:
        self._progress.record(**records)
        self._steps.context.listener.reached(self._progress.squares[C0])

    def _faces(self, any_corner: bool = False) -> dict[Site, Face]:
        self._reached(face=(faces := self._steps.faces(self._eliminate, any_corner)))
        return faces

    def _closes(self, faces: Mapping[Site, Face], may_be_quick: bool = False) -> bool:
        quick = may_be_quick and self._steps.context.options.quick
        self._progress.lay(cubes := self._steps.cubes(faces, quick))
        self._reached()
        return cubes.verdict.consistent

    def _derived_cores(self) -> dict[Site, Cores]:
        squares, first = self._progress.squares, self._progress.classes.first
        cores = {
            site: self._steps.cores(own.face, own.cube)
            for site, own in squares.items()
            if own.face and own.cube
        }
        if len({(own.blocks, own.basis, own.matrix) for own in cores.values()}) > 1:
            raise Undecided(Note("other_components_by_class"))
        # Unless they say otherwise, the far edges of a square carry the cores of the next squares.
        for site, own in dict(cores).items():
            top, right = cores[first(site.plus(C2))].L, cores[first(site.plus(C1))].M
            if not own.far and (top, right) != (own.L, own.M) and not self._system.faces:
                cores[site] = replace(own, far=Cores(top, right, own.blocks))
        return cores

    def _proportional(self, cores: Mapping[Site, Cores]) -> bool:
        faces = self._progress.faces
        ratios = {site: self._steps.ratios(faces[site], own) for site, own in cores.items()}
        self._reached(cores=cores, ratios=ratios)
        return all(own.values is not None for own in ratios.values())

    def _scale(self) -> None:
        """The first factor that verifies is the result. Any later ones are audited, and listed."""
        steps, progress = self._steps, self._progress
        squares = {
            site: ScaleProblem(own.face, own.cores, own.ratios.values, steps.algebra)
            for site, own in progress.squares.items()
            if own.face and own.cores and own.ratios and own.ratios.values
        }
        problem = squares[C0]
        if progress.classes.signs or problem.cores.far:
            from laxcore.method.scale.uneven import UnevenProblem

            problem = UnevenProblem(progress.classes, squares)
        for attempt in attempts(steps, problem):
            progress.attempts.append(attempt)
            if attempt.verdicts and not steps.context.all_factors:
                break
