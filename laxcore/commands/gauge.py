"""The command `gauge`: are two pairs gauge equivalent, and by which G?"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.formula.expression import Expr, Symbol
from laxcore.base.errors import InputError, Place, Undecided
from laxcore.commands.run import Run, session_of
from laxcore.engine import pipeline
from laxcore.engine.command import Command, Input
from laxcore.engine.equivalence import Changed, Scaled, between, require_one_pair
from laxcore.engine.hookspecs import hookimpl
from laxcore.engine.order import as_read
from laxcore.engine.report import Report, finished, witness_keys
from laxcore.engine.rereading import reread
from laxcore.engine.session import Session
from laxcore.formats.read.source import Source
from laxcore.formats.write.document import (
    Block,
    Equation,
    Heading,
    MatrixEquation,
    Paragraph,
    sentence,
    witness_blocks,
)
from laxcore.model.matrix import Matrix
from laxcore.model.records import Face, Witness, lifted_solution
from laxcore.model.system import System
from laxcore.steps.system import given
from laxcore.steps.system.readings import Reading


@dataclass(frozen=True, repr=False, kw_only=True)
class Gauge(Report):
    """Whether L_B is a scalar times G₁ L_A G⁻¹, and M_B likewise, given the edge equations."""

    G: Matrix | None = None
    scalar: Expr | None = None
    """The scalar for the cores of L, without the scale factors."""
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
        if changed := self._changed:
            own["spectral_change"] = {
                "pair": changed.pair,
                "value": str(changed.value),
                "G": changed.G.tolist(),
            }
        return super().to_dict() | own | witness_keys(self._witness)

    def document(self) -> list[Block]:
        blocks = super().document()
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
    session = session_of(run)
    try:
        drafts = [pipeline.read(session, source) for source in (first, second)]
        systems = [pipeline.classify(session, draft) for draft in drafts]
    except Undecided as obstacle:
        return Gauge(reason=str(obstacle))
    warnings = session.warnings

    def judge(_: Reading | None, read: list[System]) -> tuple[bool | None, Gauge]:
        session.warnings = [*warnings, *(warning for system in read for warning in system.warnings)]
        try:
            report = _as_read(session, read[0], read[1], second.origin)
        except Undecided as obstacle:
            no = False if isinstance(obstacle, _NotConsistent) else None
            return no, finished(session, Gauge(reason=str(obstacle)))
        return report.answer, finished(session, report)

    answer, report = judge(None, systems)
    if answer is False and (anew := reread(session, drafts, systems, judge)):
        report = anew.outcome
    session.warnings = warnings
    return report


class _NotConsistent(Undecided):
    """A pair was to be derived, and the cube fails. That too may be a matter of names."""


def _as_read(session: Session, a: System, b: System, origin: str) -> Gauge:
    session.system = a
    session.system = system = _shared(session, a, b, origin)
    algebra = session.algebra(system)
    face = pipeline.solve_face(session, system, algebra, session.options.eliminate)
    pairs = [_pair(session, own, algebra) for own in (a, b)]
    answer, reason, G, scalar, witness, changed = between(session, face, algebra, *pairs)
    return Gauge(
        answer=answer,
        reason=reason,
        G=G,
        scalar=scalar,
        _changed=changed,
        _witness=witness,
        _edges=bool(face.edges),
    )


def _shared(session: Session, a: System, b: System, origin: str) -> System:
    """The one system that both files must have, with the constants of both."""
    for own in (a, b):
        require_one_pair(own)
    if a.reaches_beyond or b.reaches_beyond:
        raise Undecided("a matrix holds fields off its own edge")
    if (set(a.fields), a.parameters, a.edges) != (set(b.fields), b.parameters, b.edges):
        raise InputError("its fields or parameters are not those of the first file", Place(origin))
    constants = tuple(sorted({*a.constants, *b.constants}))
    if a.lattice.terms != b.lattice.terms:
        raise Undecided("the two files do not reach the same terms of the same sequences")
    for own, other in ((a, b), (b, a)):
        own = replace(own, constants=constants)
        algebra = session.algebra(own)
        formulas = [*other.equations, *other.relations]
        if not _satisfies(pipeline.solve_face(session, own, algebra, ()), algebra, formulas):
            raise InputError("its system is not that of the first file", Place(origin))
    return replace(a, constants=constants, rounded=a.rounded or b.rounded)


def _satisfies(face: Face, algebra: Algebra, formulas: list[Expr]) -> bool:
    """Whether the formulas vanish on the solutions of the face."""
    solution = lifted_solution(algebra, face.solution)
    try:
        fractions = [algebra.substitute(algebra.fraction(f), solution) for f in formulas]
    except ZeroDivisionError:
        return False
    return all(algebra.size(bottom) and algebra.is_zero(top) for top, bottom in fractions)


def _pair(session: Session, system: System, algebra: Algebra) -> Scaled:
    """As given, whether or not it is a Lax pair; else as derived."""
    if "L" in system.lax:
        lax = given.completed(system)
        cores, inside = given.given_cores(lax, algebra)
        return cores, given.given_scaling(lax, cores, inside, algebra)
    session.require_choices()
    result = as_read(session, "pair", system)
    if not result.stages.cores or not result.stages.scaling:
        raise (_NotConsistent if result.consistent is False else Undecided)(
            f"{system.name or 'a file'} gives no L, and none can be derived: {result.reason}"
        )
    return result.stages.cores, result.stages.scaling


@hookimpl
def laxcore_commands() -> list[Command]:
    summary = "Find and prove the gauge between two pairs."
    inputs = [Input("file_a"), Input("file_b")]
    return [Command("gauge", summary, gauge, inputs=inputs, unfinished=Gauge())]
