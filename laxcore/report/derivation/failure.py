"""What a report says of a pair that fails: the witness, the residual, and what was meant."""

from __future__ import annotations

from laxcore.algebra.expression import ZERO, Expr, Symbol
from laxcore.diagnosis.findings import Diagnosis, Repair
from laxcore.lattice.records import Verdict
from laxcore.method.derivation import Derivation
from laxcore.printing.matrix import Matrix
from laxcore.read.pair.conventions import LINEAR_PROBLEMS
from laxcore.report.derivation import sentences, values
from laxcore.report.document import (
    Block,
    Equation,
    Heading,
    MatrixEquation,
    Paragraph,
    sentence,
    witness_blocks,
)

_LONGEST_RESIDUAL = 400
"""In pieces."""
_AS_PRINTED = " Here the matrices are those of the input, and not their transposes above."
_SUPPLIED = " Scale factors had to be supplied as well."


def verdict(found: Derivation, own: Verdict) -> list[Block]:
    other = found.diagnosis and found.diagnosis.conventions
    heading = "A Lax pair in another convention" if other else "Not a Lax pair"
    reason = found.reason if other else own.reason
    return [Heading(heading), Paragraph(sentence(reason)), *witness_blocks(own.witness)]


def diagnosis(found: Derivation) -> list[Block]:
    if not (own := found.diagnosis):
        return []
    if own.conventions:
        return _conventions(own, bool(found.system and found.system.convention))
    out = _residual(found, own.residual) if own.residual else []
    if found.stages.verdict and not own.residual:
        out.append(Paragraph("The residual L₂M − M₁L is too long to be of use."))
    edits = [repair for repair in own.repairs if not repair.factors]
    for number, repair in enumerate(edits, 1):
        out += [Heading("Proved after one edit")] * (number == 1)
        out += _repair(f"{number}. " * (len(edits) > 1), repair)
    for repair in (repair for repair in own.repairs if repair.factors):
        out += _rescaled(repair)
    if own.implied:
        out.append(Heading("Other equations for which the pair is proved"))
    for number, equation, strength, scaled in own.implied:
        alone = found.system and len(found.system.equations) == 1
        place = "the given equation" if alone else f"equation {number}"
        lead = "With scale factors supplied, it" if scaled else "It"
        out.append(Paragraph(f"{lead} is a {strength} Lax pair with this in the place of {place}:"))
        out.append(Equation(equation, ZERO))
    if found.answer is False and not own.repairs:
        out.append(Paragraph("No other convention and no single edit that was tried mends it."))
    return out


def _conventions(own: Diagnosis, transposed: bool) -> list[Block]:
    problems = (Paragraph(f"{name}: {LINEAR_PROBLEMS[name]}.") for name in own.conventions)
    lead = (
        "For these linear problems the Lax equation is proved on all generic solutions, and the "
        "pair is not fake."
    )
    lead += _SUPPLIED * own.scaled + _AS_PRINTED * transposed
    return [Heading("Conventions that hold"), Paragraph(lead), *problems]


def _length(formula: Expr) -> int:
    return sum(1 for _ in formula.nodes())


def _residual(found: Derivation, residual: Matrix) -> list[Block]:
    _, _, _, _, _, own = found.stages
    out: list[Block] = [Heading("The residual")]
    if own and own.fault == "scale" and len(ratios := values.ratios(found)) == 1:
        out += [Paragraph("The scale factors would have to meet"), Equation("s t₂/(t s₁)", *ratios)]
    entries = {
        f"entry ({i}, {j}) of L₂M − M₁L": entry
        for i, row in enumerate(residual, 1)
        for j, entry in enumerate(row, 1)
        if entry != ZERO
    }
    where = "On the solutions"
    if found.classes.signs:
        site = next(site for site, own in found.by_class if own.face is found.stages.face)
        where += f" where {found.classes.parities(site)}"
    if any(factor.has_radical for factor in residual.factors):
        where += ", with the branches that leave least"
    if sum(_length(entry) for row in residual.core for entry in row) <= _LONGEST_RESIDUAL:
        return [*out, Paragraph(f"{where}, L₂M − M₁L is"), MatrixEquation("R", residual)]
    label = min(entries, key=lambda label: _length(entries[label]))
    if _length(entries[label]) > _LONGEST_RESIDUAL:
        return [*out, Paragraph("It is too long to print here; the JSON report has it.")]
    lead = f"{where}, this is the shortest of {len(entries)} entries that are not zero:"
    return [*out, Paragraph(lead), Equation(label, entries[label])]


def _rescaled(repair: Repair) -> list[Block]:
    out: list[Block] = [Heading("Proved with these scale factors")]
    for key, own in repair.factors:
        rows = [f" of row {number}" * (len(own) > 1) for number in range(1, len(own) + 1)]
        out += [
            Equation(key + row if row else Symbol(key), factor)
            for row, factor in zip(rows, own, strict=True)
        ]
    closing = (
        f"With t in front of L and s in front of M, the pair is proved, and {repair.strength}."
    )
    return [*out, Paragraph(closing)]


def _repair(lead: str, repair: Repair) -> list[Block]:
    old, new = repair.part
    article = "an" if repair.kind[0] in "aeiou" else "a"
    what = sentence(f"{article} {repair.kind} in {sentences.place_of(repair)}")[:-1]
    change: list[str | Expr] = [] if old == repair.before else [": ", old, " becomes ", new]
    out: list[Block] = [Paragraph(lead, what, *change, ".")]
    if repair.sides:
        before, after = (Equation(*own) for own in repair.sides)
        out += [Paragraph("Before:"), before, Paragraph("After:"), after]
    else:
        out += [Equation("before", repair.before), Equation("after", repair.value)]
    closing = f"The pair is then proved, and {repair.strength}."
    return [*out, Paragraph(closing, _SUPPLIED * repair.scaled)]
