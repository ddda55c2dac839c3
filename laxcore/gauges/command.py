"""The command `gauge`: are two pairs gauge equivalent, and by which G?"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import Expr, Spelt, Symbol
from laxcore.base.errors import InputError, Undecided
from laxcore.base.notes import Note
from laxcore.gauges.equivalence import Changed, Scaled, between, require_one_pair
from laxcore.gauges.same_system import OtherSystem, shared
from laxcore.hooks import hookimpl
from laxcore.lattice.match import Match
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.pair import LaxPair
from laxcore.lattice.sites import C0
from laxcore.lattice.system import System
from laxcore.method.ask import Steps
from laxcore.method.pipeline import as_read
from laxcore.printing.matrix import Matrix
from laxcore.printing.notation import Notation
from laxcore.read.ask import classify, read
from laxcore.read.draft import Draft
from laxcore.read.pair import table
from laxcore.read.rereading import reread
from laxcore.read.source import Source
from laxcore.read.system.readings import Reading
from laxcore.report.document import (
    Block,
    Equation,
    Heading,
    MatrixEquation,
    Paragraph,
    match_blocks,
    sentence,
    witness_blocks,
)
from laxcore.report.report import Report, witness_keys
from laxcore.runtime.command import Command, Input
from laxcore.runtime.context import Context

if TYPE_CHECKING:
    from laxcore.commands.run import Run


@dataclass(frozen=True, repr=False, kw_only=True)
class Gauge(Report):
    """Whether L_B is a scalar times G₁ L_A G⁻¹, and M_B likewise, given the edge equations."""

    G: Matrix | None = None
    scalar: Expr | None = None
    """The scalar for the cores of L, without the scale factors."""
    renaming: Mapping[str, str] | None = None
    """If the second file has other names: for each of them, that of the first."""
    change: Match | None = None
    """If the second system is in other variables: what takes it to the first."""
    _changed: Changed | None = None
    _witness: Witness | None = None
    _edges: bool = False

    @property
    def summary(self) -> str:
        if not self.answer:
            return super().summary
        return (
            f"Proved{', given the edge equations' * self._edges}: the second pair is G₁ L G⁻¹ and "
            "G₂ M G⁻¹ of the first, each times a scalar. Whether they are Lax pairs is not judged."
        )

    @property
    def equivalent(self) -> bool | None:
        return self.answer

    def definitions(self) -> dict[str, Matrix]:
        return {"G": self.G} if self.G else {}

    def to_dict(self) -> dict[str, Any]:
        own: dict[str, object] = {"equivalent": self.answer, "G": self.G and self.G.tolist()}
        own["scalar"] = self.scalar and str(self.scalar)
        own |= {"renaming": dict(self.renaming)} if self.renaming else {}
        own |= {"change": self.change.to_dict()} if self.change else {}
        if changed := self._changed:
            own["spectral_change"] = {
                "pair": changed.pair,
                "value": str(changed.value),
                "G": changed.G.tolist(),
            }
        return super().to_dict() | own | witness_keys(self._witness)

    def document(self) -> list[Block]:
        blocks = super().document()
        if self.renaming:
            changes = (
                (", ", Spelt("", *Notation.letter(old)), " as ", Symbol(new))
                for old, new in self.renaming.items()
            )
            words = [part for own in changes for part in own][1:]
            blocks.append(Paragraph("The second file is read with ", *words, "."))
        if self.change:
            blocks += [Heading("The second system, in other variables"), *match_blocks(self.change)]
        if self.G and self.scalar:
            blocks += [
                Heading("Gauge equivalent"),
                Paragraph(self.summary),
                MatrixEquation("G", self.G),
                Paragraph("For the cores of L the scalar is"),
                Equation(Symbol("c"), self.scalar),
            ]
        elif self.answer is False:
            blocks += [Heading("Not gauge equivalent"), Paragraph(sentence(self.reason))]
        blocks += witness_blocks(self._witness)
        if self._changed and self.system:
            number, value, G = self._changed
            k, which = Symbol(self.system.along("3")[0]), ("first", "second")[number - 1]
            edges = ", given the edge equations," * self._edges
            blocks += [
                Heading("Equivalent after a change of the spectral parameter"),
                Paragraph(
                    "Put ",
                    value,
                    " for ",
                    k,
                    f" in the {which} pair. Then it is proved{edges} that the second is "
                    "G₁ L G⁻¹ and G₂ M G⁻¹ of the first, each times a scalar.",
                ),
                MatrixEquation("G", G),
            ]
        return blocks


def gauge(run: Run, first: Source, second: Source) -> Gauge:
    context = run.context
    try:
        drafts = [read(context, source) for source in (first, second)]
        systems = [classify(context, draft) for draft in drafts]
    except Undecided as obstacle:
        return Gauge(reason=obstacle.reason)
    try:
        return _under_any_reading(context, drafts, systems, second.origin)
    except OtherSystem as refusal:
        report = _under_other_names(context, drafts, systems, second.origin)
        if report is None and (match := run.identify(*systems)):
            report = _in_other_variables(context, systems[0], systems[1], match)
        if report is not None:
            return report
        cause = f"{refusal.cause}, and other names do not make the two systems the same"
        cause += ". Nor was a change of variables found; laxcore identify looks further"
        raise InputError(cause, refusal.place) from None


def _in_other_variables(context: Context, a: System, b: System, match: Match) -> Gauge:
    """A no would speak only of this change, and the systems' symmetries give others."""
    from laxcore.gauges.carry import carried
    from laxcore.method.finders.search import with_pair

    report = Gauge(system=a, change=match, warnings=(*a.warnings, *b.warnings))
    try:
        pair = LaxPair(b, {C0: _pair(context, b, context.algebra(b))})
        require_one_pair(b, pair.squares[C0][0])
        second = with_pair(replace(a, lax={}), carried(a, context.algebra(a), match, pair))
        # The first pair is derived before the roots are added, as it would be alone.
        face = Steps(context, second).face(context.options.eliminate)
        algebra = context.algebra(second)
        pairs = _pair(context, a, context.algebra(a)), _pair(context, second, algebra)
        require_one_pair(second)
        answer, reason, G, scalar, _, changed = between(context, face, algebra, *pairs)
    except Undecided as obstacle:
        return replace(report, reason=Note("no_gauge_after_a_change", why=obstacle.reason))
    return replace(
        report,
        answer=answer or None,
        system=replace(second, lax={}),
        reason="" if answer else Note("no_gauge_after_a_change", why=reason),
        G=G,
        scalar=scalar,
        _changed=changed,
        _edges=bool(face.edges),
    )


def _under_other_names(
    context: Context, typed: list[Draft], systems: list[System], origin: str
) -> Gauge | None:
    """A yes under one renaming is a yes. A no must hold under all that make the systems one."""
    from laxcore.diagnosis.trial import solution_of
    from laxcore.gauges.renamings import Renamings, aligned

    (a, b), reports = systems, list[Gauge]()
    try:
        point = solution_of(Steps(context, a).face())
    except Undecided as obstacle:
        return Gauge(reason=obstacle.reason, system=a)
    for names in (renamings := Renamings(a, b, point)):
        if not (drafts := aligned(typed, a, b, names)):
            continue
        try:
            anew = [classify(context, draft) for draft in drafts]
        except (InputError, Undecided):
            continue  # These names cannot have these roles.
        try:
            report = _under_any_reading(context, drafts, anew, origin)
        except OtherSystem:
            continue
        reports.append(replace(report, renaming={o: n for o, n in names.items() if o != n}))
        if report.answer:
            return reports[-1]
    if not renamings.complete:
        return Gauge(reason=Note("too_many_renamings"), system=a)
    return min(reports, key=lambda own: own.answer is False, default=None)


def _under_any_reading(
    context: Context, drafts: list[Draft], systems: list[System], origin: str
) -> Gauge:
    def judge(_: Reading | None, read: list[System]) -> tuple[bool | None, Gauge]:
        try:
            answer = (report := _as_read(context, read[0], read[1], origin)).answer
        except Undecided as obstacle:
            answer = False if isinstance(obstacle, _NotConsistent) else None
            report = Gauge(reason=obstacle.reason, system=read[0])
        return answer, replace(
            report, warnings=tuple(own for system in read for own in system.warnings)
        )

    answer, report = judge(None, systems)
    anew = answer is False and reread(context, drafts, systems, judge)
    return anew.outcome if anew else report


class _NotConsistent(Undecided):
    """A pair was to be derived, and the cube fails. That too may be a matter of names."""


def _as_read(context: Context, a: System, b: System, origin: str) -> Gauge:
    context.listener.reads(a)
    system, a, b = shared(context, a, b, origin)
    context.listener.reads(system)
    algebra = context.algebra(system)
    face = Steps(context, system, algebra).face(context.options.eliminate)
    pairs = [_pair(context, own, algebra) for own in (a, b)]
    answer, reason, G, scalar, witness, changed = between(context, face, algebra, *pairs)
    return Gauge(
        answer=answer,
        system=system,
        reason=reason,
        G=G,
        scalar=scalar,
        _changed=changed,
        _witness=witness,
        _edges=bool(face.edges),
    )


def _pair(context: Context, system: System, algebra: Algebra) -> Scaled:
    """As given, whether or not it is a Lax pair; else as derived."""
    if "L" in system.lax:
        lax = table.completed(system)
        cores, inside = table.given_cores(lax, algebra)
        return cores, table.given_scaling(lax, cores, inside, algebra)
    context.require_choices()
    result = as_read(context, "pair", system)
    if not result.stages.cores or not result.stages.scaling:
        obstacle = Note("no_pair_to_compare", name=system.name or "a file", why=result.reason)
        raise (_NotConsistent if result.consistent is False else Undecided)(obstacle)
    return result.stages.cores, result.stages.scaling


@hookimpl
def laxcore_commands() -> list[Command]:
    summary = "Find and prove the gauge between two pairs."
    inputs = [Input("file_a"), Input("file_b")]
    return [Command("gauge", summary, gauge, inputs=inputs, unfinished=Gauge())]
