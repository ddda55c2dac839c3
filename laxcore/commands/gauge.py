"""The gauge command, the alternatives of derive, and a user's own gauge."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import combinations, islice
from typing import Any

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.formula.expression import Expr, Symbol
from laxcore.algebra.functions import RationalFunction, RationalFunctions
from laxcore.algebra.polynomial import renamed_rows
from laxcore.algebra.tidy import Tidy
from laxcore.base.errors import InputError, Place, Undecided
from laxcore.commands.result import Alternative, Result
from laxcore.engine.audit import require_exact_numbers
from laxcore.engine.derivation import Derivation
from laxcore.engine.pipeline import Run
from laxcore.engine.report import Report, witness_keys
from laxcore.engine.rereading import reread
from laxcore.evidence.gauge import recheck_difference, recheck_gauge
from laxcore.formats.read.source import Source, source_of
from laxcore.formats.write.document import (
    Block,
    Equation,
    Heading,
    MatrixEquation,
    Paragraph,
    sentence,
    witness_blocks,
)
from laxcore.lattice.paths import monodromy
from laxcore.lattice.sites import (
    C0,
    C1,
)
from laxcore.lattice.variables import spelt
from laxcore.model.matrix import Matrix, tidy_matrix
from laxcore.model.records import Cores, Face, Scaling, Witness, lifted_solution
from laxcore.model.system import System
from laxcore.steps.face.neighbours import edges_are_complete
from laxcore.steps.gauge import ByDirection, GaugeProblem
from laxcore.steps.system import given
from laxcore.steps.system.readings import Reading

_MOST_ALTERNATIVES = 64


@dataclass(frozen=True, repr=False, kw_only=True)
class Gauge(Report):
    """Whether L_B is a scalar times G₁ L_A G⁻¹, and M_B likewise, given the edge equations."""

    G: Matrix | None = None
    scalar: Expr | None = None
    """The scalar for the cores of L, without the scale factors."""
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
        return blocks + witness_blocks(self._witness)


def gauge(run: Run, first: Source, second: Source) -> Gauge:
    try:
        drafts = [run._draft(first), run._draft(second)]
        systems = [run._system_of(draft) for draft in drafts]
    except Undecided as obstacle:
        return Gauge(reason=str(obstacle), **run._common())
    warnings = list(run._warnings)

    def judge(_: Reading | None, read: list[System]) -> tuple[bool | None, Gauge]:
        run._warnings = [*warnings, *(warning for system in read for warning in system.warnings)]
        try:
            report = _as_read(run, read[0], read[1], second.origin)
        except Undecided as obstacle:
            no = False if isinstance(obstacle, _NotConsistent) else None
            return no, Gauge(reason=str(obstacle), **run._common())
        return report.answer, report

    answer, report = judge(None, systems)
    if answer is False and (anew := reread(run, drafts, systems, judge)):
        return anew.outcome
    return report


class _NotConsistent(Undecided):
    """A pair was to be derived, and the cube fails. That too may be a matter of names."""


def _as_read(run: Run, a: System, b: System, origin: str) -> Gauge:
    run._system = a
    run._system = system = _shared(run, a, b, origin)
    algebra = run.algebra(system)
    face = run._face(system, algebra, run._options.eliminate)
    pairs = [_pair(run, own, algebra) for own in (a, b)]
    return Gauge(**_between(run, face, algebra, *pairs), _edges=bool(face.edges), **run._common())


def _shared(run: Run, a: System, b: System, origin: str) -> System:
    """The one system that both files must have, with the constants of both."""
    if a.reaches_beyond or b.reaches_beyond:
        raise Undecided("a matrix holds fields off its own edge")
    if (set(a.fields), a.parameters) != (set(b.fields), b.parameters):
        raise InputError("its fields or parameters are not those of the first file", Place(origin))
    constants = tuple(sorted({*a.constants, *b.constants}))
    for own, other in ((a, b), (b, a)):
        own = replace(own, constants=constants)
        algebra = run.algebra(own)
        formulas = [*other.equations, *other.relations]
        if not _satisfies(run._face(own, algebra, ()), algebra, formulas):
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


def _pair(run: Run, system: System, algebra: Algebra) -> tuple[Cores, Scaling]:
    """As given, whether or not it is a Lax pair; else as derived."""
    if "L" in system.lax:
        lax = given.completed(system)
        cores, inside = given.given_cores(lax, algebra)
        return cores, given.given_scaling(lax, cores, inside, algebra)
    result = Derivation(run).result("pair", system)
    if not result.stages.cores or not result.stages.scaling:
        raise (_NotConsistent if result.consistent is False else Undecided)(
            f"{system.name or 'a file'} gives no L, and none can be derived: {result.reason}"
        )
    return result.stages.cores, result.stages.scaling


def _relative(scaling: Scaling) -> Scaling:
    """Each block's factor over the first block's: all that one scalar cannot account for."""
    return Scaling(*(tuple(factor / part[0] for factor in part) for part in scaling))


def _is_foldable(relative: Scaling) -> bool:
    return relative.rational and len(set(relative.faces())) == 1


def _folded(algebra: Algebra, cores: Cores, relative: Scaling) -> ByDirection:
    """The matrices up to one scalar."""
    pair, functions = {}, RationalFunctions(algebra)
    for direction, factors in (("1", relative.t), ("2", relative.s)):
        rows = functions.matrix(cores.along(direction))
        scales = [
            {i: RationalFunction(algebra, algebra.expand(f))}
            for i, f in enumerate(cores.by_row(factors))
        ]
        pair[direction] = functions.plain(matrices.product(scales, rows, functions))
    return pair


def _between(
    run: Run, face: Face, algebra: Algebra, a: tuple[Cores, Scaling], b: tuple[Cores, Scaling]
) -> dict[str, Any]:
    run.announce("gauge")
    if len(a[0].L) != len(b[0].L):
        return {
            "answer": False,
            "reason": f"the matrices have the sizes {len(a[0].L)} and {len(b[0].L)}",
        }
    relative = _relative(a[1]), _relative(b[1])
    foldable = all(map(_is_foldable, relative))
    if foldable:
        pairs = [_folded(algebra, own[0], r) for own, r in zip((a, b), relative, strict=True)]
    else:
        pairs = [{"1": own[0].L, "2": own[0].M} for own in (a, b)]
    problem = GaugeProblem(face, algebra, *pairs)
    if foldable and edges_are_complete(face) and (difference := problem.difference()):
        path, witness = difference
        recheck_difference(face, witness, path, *pairs)
        require_exact_numbers(face.system)
        reason = (
            "around a closed path the monodromies T differ in tr(T^j)/(tr T)^j, which neither a "
            "scalar nor a G in the fields at one site changes. A G that depends on n and m, or a "
            "change of the spectral parameter, is not ruled out"
        )
        return {"answer": False, "reason": reason, "_witness": witness}
    found = problem.find()
    if found and not foldable:
        # G must commute with the blocks' own factors.
        by_row = [a[0].by_row(part) for part in relative[0] if part]
        same = (a[0].blocks, relative[0]) == (b[0].blocks, relative[1])
        mixes = any(
            e and f[i] != f[j]
            for f in by_row
            for i, row in enumerate(found[0])
            for j, e in enumerate(row)
        )
        found = found if same and not mixes else None
    if not found:
        raise Undecided("no G in the fields at one site was found, but none was ruled out either")
    tidy = Tidy(face.system, algebra.factor)
    G = tidy_matrix(tidy, found[0])
    recheck_gauge(face, G, *pairs)
    return {"answer": True, "G": G, "scalar": tidy(found[1])}


def alternatives(run: Run, first: Result, algebra: Algebra) -> tuple[Alternative, ...]:
    """The pair for every choice of eliminated fields, `first` first."""
    face, _, cores, _, scaling, _ = first.stages
    assert face is not None and cores is not None and scaling is not None
    system, own = face.system, face.eliminated("1")
    tied = {
        name
        for name, v in face.edges.items()
        if system.lattice.site_of(name) == C1
        for name in (name, *v.symbols)
    }
    choices = combinations([name for name in system.fields if spelt(name, C1) in tied], len(own))
    found = []
    for choice in [own, *islice((c for c in choices if c != own), _MOST_ALTERNATIVES)]:
        try:
            pair = (
                first
                if choice == own
                else Derivation(run).result("derive", system, eliminate=choice)
            )
        except InputError:
            continue  # The edge equations cannot be solved for these fields.
        G = None
        if pair.stages.cores and pair.stages.scaling:
            try:
                G = _between(
                    run, face, algebra, (cores, scaling), (pair.stages.cores, pair.stages.scaling)
                ).get("G")
            except Undecided as obstacle:
                run._warnings.append(f"with {', '.join(choice)} eliminated, {obstacle}")
        found.append(Alternative(choice, pair, G))
    return tuple(found)


def transformed(run: Run, result: Result, G: object) -> Result:
    face, _, cores, _, scaling, _ = result.stages
    if not (face and cores and scaling):
        raise InputError(f"there is no pair to transform: {result.reason}")
    source = source_of(result)
    system = run._read(source, lax={"L": G})
    algebra, place = run.algebra(system), Place("G")
    if any(line.expr.has_radical for row in system.lax["L"] for line in row):
        raise InputError("G must be free of radicals", place)
    rows = given.given_cores(given.completed(system), algebra)[0].L
    held = frozenset().union(*(entry.symbols for row in rows for entry in row))
    if len(rows) != len(cores.L) or system.lattice.sites_in(held) - {C0}:
        raise InputError(
            f"G must be a {len(cores.L)} × {len(cores.L)} matrix in the unshifted fields", place
        )
    system = replace(system, constants=tuple(sorted({*system.constants, *face.system.constants})))
    algebra = run.algebra(system)
    functions = RationalFunctions(algebra)
    try:
        inverse = matrices.inverse(functions.matrix(rows), functions)
    except ZeroDivisionError:
        raise InputError("G is singular", place) from None

    foldable = _is_foldable(relative := _relative(scaling))
    if not foldable and any(
        e and i in block and j not in block
        for block in cores.blocks
        for i, row in enumerate(rows)
        for j, e in enumerate(row)
    ):
        raise InputError(
            "G mixes blocks whose scale factors differ by a radical or by parity", place
        )
    pair = _folded(algebra, cores, relative) if foldable else {"1": cores.L, "2": cores.M}
    lax: dict[str, object] = {}
    for key, direction in (("L", "1"), ("M", "2")):
        shifted = functions.matrix(renamed_rows(rows, system.shift(direction)))
        new = monodromy([inverse, functions.matrix(pair[direction]), shifted], functions)
        lax[key] = [[entry.expr() for entry in row] for row in functions.plain(new)]
    for key, part in scaling._asdict().items():
        if part:
            lax[key] = [factor.expr() for factor in (part[:1] if foldable else cores.by_row(part))]
    return Derivation(run).result("verify", source, lax)
