"""From the records of the steps to the answer: the pair is printed, and rechecked as printed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from math import lcm
from typing import Any

from laxcore.algebra.expression import Expr
from laxcore.algebra.polynomial import UNIT, Polynomial, Quotient
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.outcomes import Outcome, Proved, Refuted
from laxcore.lattice.pair import LaxPair
from laxcore.lattice.records import Cores, Face, Scaling, Stages, Verdict, located
from laxcore.lattice.signs import Classes
from laxcore.lattice.sites import C0, C123, SQUARE, Site
from laxcore.lattice.system import System
from laxcore.lattice.unexpanded import written_out
from laxcore.method.ask import Steps
from laxcore.method.audit import audited_verdict
from laxcore.method.cube.consistency import Cubes
from laxcore.method.derivation import Choice, Derivation
from laxcore.method.face.neighbours import require_extension
from laxcore.method.scale.search import Attempt
from laxcore.printing.matrix import Matrix, tidy_matrix
from laxcore.printing.pair import PrintedPair, printed
from laxcore.printing.tidy import Tidy

_LONGEST_X123 = 300
"""In terms. A longer corner 123 is printed only with the steps."""


class Progress:
    """The records on one square of each class. They stand if a later step is undecided."""

    def __init__(self, classes: Classes) -> None:
        self.classes, self.squares = classes, dict.fromkeys(classes.sites, Stages())
        self.cubes: Cubes | None = None
        self.attempts: list[Attempt] = []
        self.obstacle: Undecided | None = None
        self.given_cores: dict[Site, Cores] = {}
        self.given_scalings: dict[Site, Scaling] = {}
        """Both as they were typed."""

    @property
    def faces(self) -> dict[Site, Face]:
        return {site: own.face for site, own in self.squares.items() if own.face}

    def record(self, **records: Mapping[Site, Any]) -> None:
        for name, each in records.items():
            self.squares |= {
                site: self.squares[site]._replace(**{name: each[site]}) for site in each
            }

    def lay(self, cubes: Cubes) -> None:
        """The side faces may tell more classes apart than the equations do."""
        self.squares = {
            site: self.squares[self.classes.first(site)] for site in cubes.classes.sites
        }
        self.classes, self.cubes = cubes.classes, cubes
        self.record(cube=cubes.over)


def not_consistent(system: System) -> Note:
    if system.yang_baxter:
        return Note("no_yang_baxter_map")
    return Note("not_consistent_as_given" if system.faces else "not_consistent")


def concluded(steps: Steps, question: str, progress: Progress) -> Derivation:
    context, classes = steps.context, progress.classes
    tidy, cube = (
        Tidy(steps.system, steps.algebra.factor_cheaply),
        progress.cubes and progress.cubes.verdict,
    )
    shown = next(iter(progress.cubes.over)) if progress.cubes else C0
    verdict: Verdict | None = None
    of_the_pair: dict[str, Any] = {}
    try:
        for attempt in (own for own in progress.attempts if own.verdicts):
            assert attempt.pair is not None
            pair = printed(attempt.pair, tidy, steps.algebra)
            each, site, overall = _rechecked(steps, progress.faces, attempt, pair)
            if verdict is None:
                verdict, shown = overall, site
                scalings = {site: own for site, (_, own) in attempt.pair.squares.items()}
                progress.record(scaling=scalings, verdict=each)
                N = tidy_matrix(tidy, verdict.cofactor) if verdict.cofactor else None
                of_the_pair = {"pair": pair, "strategy": attempt.strategy, "N": N}
                if verdict.holds and verdict.strength != "fake" and not verdict.essential:
                    of_the_pair["G"] = _removing_gauge(steps, progress.faces, attempt.pair, tidy)
    except Undecided as obstacle:
        progress.obstacle = obstacle
    stages, with_steps = (
        progress.squares[shown]._replace(cube=cube, verdict=verdict),
        context.options.steps,
    )
    outcome = progress.obstacle or _outcome(steps.system, stages)
    by_class = tuple(progress.squares.items()) if classes.signs and stages.face else ()
    every = () if question == "screen" else (stages, *dict(by_class).values())
    listed = (a for a in progress.attempts if a.strategy != "given" and (a.verdicts or with_steps))
    return Derivation(
        question,
        steps.system,
        outcome.answer,
        outcome.reason,
        stages,
        choices=tuple(_choice(attempt, tidy, steps) for attempt in listed),
        all_factors=context.all_factors,
        with_steps=with_steps,
        shown={
            f: tidy(f) for own in every for f in _formulas(own, with_steps, question == "check")
        },
        classes=classes if stages.face else Classes(),
        by_class=by_class,
        notes=tuple(steps.notes),
        **of_the_pair,
    )


def _outcome(system: System, stages: Stages) -> Outcome:
    cube, verdict = stages.cube, stages.verdict
    if verdict is None:
        assert cube is not None
        if cube.consistent:
            return Proved()
        return Refuted(Note("refuted", fact=not_consistent(system), why=cube.reason), cube.witness)
    if not verdict.holds or verdict.strength == "fake":
        return Refuted(verdict.reason, verdict.witness)
    return Proved() if verdict.strength else Undecided(Note("holds_but", why=verdict.reason))


def _rechecked(
    steps: Steps, faces: Mapping[Site, Face], attempt: Attempt, matrices: PrintedPair
) -> tuple[dict[Site, Verdict], Site, Verdict]:
    """The verdict on each square, the square that stands for all, and the whole verdict."""
    assert attempt.pair is not None
    system, algebra, each = steps.system, steps.algebra, dict(attempt.verdicts)
    classes, squares = attempt.pair.classes, attempt.pair.squares
    if classes.signs:  # One printed root may stand for those of several classes.
        root = lcm(*(factor.root for _, own in squares.values() for factor in own.factors))
        each = {site: replace(verdict, root=root) for site, verdict in each.items()}
    # Of squares that fail, one whose cores are at fault says most.
    failing = sorted((s for s in each if not each[s].holds), key=lambda s: each[s].fault != "core")
    plugins = steps.context.third_parties("verify", "strength")
    for site in failing[:1] or squares:
        audited = audited_verdict(
            faces[site], *squares[site], each[site], matrices, algebra, plugins, site
        )
        each[site] = located(audited, site, classes)
    for site in squares if failing and classes.signs else ():
        require_extension(faces[site], algebra)  # The witness has such neighbours.
    if failing or not classes.signs:
        return each, (shown := next(iter(failing), C0)), each[shown]
    from laxcore.method.verify.classes import LoopsAcrossSquares, together, with_longer_loops

    cores = {site: own for site, (own, _) in squares.items()}
    where = {f"where {classes.parities(site)}": own for site, own in each.items()}
    verdict = together(where, list(cores.values()))
    tied = system.lattice.terms or system.indices or any(face.edges for face in faces.values())
    if not (matrices.far or tied or system.edges):
        verdict = with_longer_loops(verdict, LoopsAcrossSquares(faces[C0], cores, classes, algebra))
    return each, C0, verdict


def _removing_gauge(
    steps: Steps, faces: Mapping[Site, Face], pair: LaxPair, tidy: Tidy
) -> Matrix | None:
    from laxcore.certificate.gauge import recheck_removal

    found = steps.removal(pair, faces)
    if not found or any(own.is_mixed_by(found, cores) for cores, own in pair.squares.values()):
        return None
    recheck_removal(faces, pair.squares, G := tidy_matrix(tidy, found))
    return G


def _choice(attempt: Attempt, tidy: Tidy, steps: Steps) -> Choice:
    name, pair, holds = attempt.strategy, attempt.pair, bool(attempt.verdicts)
    if not pair:
        return Choice(name, (), (), (), (), False)
    if not (scaling := pair.squares[C0][1]).t2:
        t, s, t_odd, s_odd = (tuple(map(tidy, part)) for part in scaling[:4])
        return Choice(
            name,
            t,
            s,
            t_odd,
            s_odd,
            holds,
            attempt.linked_to,
            tidy(attempt.a) if attempt.a else None,
        )
    from laxcore.printing.signs import Signed

    around = {site: pair.squares[pair.classes.first(site)][1].faces()[0] for site in SQUARE}

    def on(edge: int, across: str = "") -> tuple[Expr, ...]:
        signed, names = Signed(tidy, steps.algebra), pair.system.shift(across) if across else {}
        factors = (
            {site: own[edge][b] for site, own in around.items()} for b in range(len(scaling.t))
        )
        return tuple(signed.factor(own).renamed(names) for own in factors)

    choice = Choice(name, on(0), on(1), (), (), holds)
    if all(ours.core == theirs.core for ours, theirs in pair.far_edges()):
        return choice
    return choice._replace(t2=on(2, "2"), s1=on(3, "1"))


def _formulas(stages: Stages, steps: bool, x123: bool) -> list[Polynomial | Quotient]:
    """Those that a report prints, which are factored while the backend is still at hand."""
    face, cube, cores, ratios, _, verdict = stages
    formulas: list[Polynomial | Quotient] = []
    if face:
        formulas += [*face.nonzero, *face.hidden]
        for own in (face, *(cube.faces if cube else ())) if steps else ():
            formulas += own.solution.values()
    if face and cube and (x123 or steps):
        far = written_out(cube.solution, face.system.at(C123)).values()
        if steps or sum(len(v.numerator) + len(v.denominator) for v in far) <= _LONGEST_X123:
            formulas += far
    if cores:
        formulas += [*cores.basis, *cores.dependent.values()]
        formulas += [entry for row in cores.matrix for entry in row]
        for *rows, last in cores.blocks if cores.basis else ():
            if cores.basis[last] != UNIT:
                formulas += [Quotient(cores.basis[i], cores.basis[last]) for i in rows]
    if ratios:
        formulas += ratios.values or ()
    if verdict:
        formulas += verdict.components
    return formulas
