"""What a report says of a pair that fails: the witness, the residual, and what was meant."""

from __future__ import annotations

from laxcore.algebra.formula.expression import ZERO, Expr
from laxcore.commands.result import sentences, values
from laxcore.formats.write.document import (
    Block,
    Equation,
    Heading,
    MatrixEquation,
    Paragraph,
    sentence,
    witness_blocks,
)
from laxcore.model.derivation import Derivation
from laxcore.model.diagnosis import Diagnosis, Repair
from laxcore.model.matrix import Matrix
from laxcore.model.records import Verdict

_LONGEST_RESIDUAL = 400
"""In pieces."""
_LINEAR_PROBLEMS = {
    "transposed": "ψ₁ = ψL and ψ₂ = ψM, for a row ψ",
    "inverse": "ψ = Lψ₁ and ψ = Mψ₂",
    "swapped": "ψ₂ = Lψ and ψ₁ = Mψ",
    "transposed+swapped": "ψ₂ = ψL and ψ₁ = ψM, for a row ψ",
    "inverse+swapped": "ψ = Lψ₂ and ψ = Mψ₁",
}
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
        return _conventions(own)
    out = _residual(found, own.residual) if own.residual else []
    if found.stages.verdict and not own.residual:
        out.append(Paragraph("The residual L₂M − M₁L is too long to be of use."))
    for number, repair in enumerate(own.repairs, 1):
        out += [Heading("Proved after one edit")] * (number == 1)
        out += _repair(f"{number}. " * (len(own.repairs) > 1), repair)
    if own.implied:
        out.append(Heading("What the pair implies"))
    for number, equation, strength in own.implied:
        alone = found.system and len(found.system.equations) == 1
        place = "the given equation" if alone else f"equation {number}"
        out.append(Paragraph(f"It is a {strength} Lax pair with this in the place of {place}:"))
        out.append(Equation(equation, ZERO))
    if found.answer is False and not own.repairs:
        out.append(Paragraph("No other convention and no single edit that was tried mends it."))
    return out


def _conventions(own: Diagnosis) -> list[Block]:
    problems = (Paragraph(f"{name}: {_LINEAR_PROBLEMS[name]}.") for name in own.conventions)
    lead = (
        "For these linear problems the Lax equation is proved on all generic solutions, and the "
        "pair is not fake."
    )
    return [Heading("Conventions that hold"), Paragraph(lead, _SUPPLIED * own.scaled), *problems]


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
