"""What the reports of check, derive and verify say off the quad, and of a pair in scalar form."""

from __future__ import annotations

from typing import Any

from laxcore.algebra.expression import ZERO, Symbol
from laxcore.lattice.findings import Compatibility, Hypercube
from laxcore.lattice.system import System
from laxcore.lattice.variables import Variable
from laxcore.method.derivation import Derivation
from laxcore.printing.pair import named
from laxcore.read.reported import as_text
from laxcore.report.derivation.sentences import stated
from laxcore.report.document import (
    Block,
    Equation,
    Heading,
    MatrixEquation,
    Paragraph,
    listed,
    plain_verdict,
    sentence,
    witness_blocks,
)
from laxcore.report.report import witness_keys

_NOT_TESTED = "It is not tested whether a gauge removes the fields or a spectral parameter."
_STRENGTHS = {
    "strong": "Strong, by a local test: near a solution, that in turn implies the system.",
    "weak": "Weak, by a local test: near a solution, that is not found to imply the system.",
}


def _consistency(cube: Hypercube) -> str:
    if not cube.consistent:
        return "Not consistent in four dimensions with copies of itself"
    return "Consistent in four dimensions" + ", after a rescaling of the field" * cube.rescaled


def _holds(system: System) -> str:
    what = "The linear equations are compatible" if system.wave else "L₂M − M₁L = 0"
    what = "L(n + 1) M − M L = 0" if system.dimension == 1 and not system.wave else what
    return f"{what} on all generic solutions, by exact computation."


def summary(found: Derivation) -> str:
    assert found.system is not None
    if not found.answer:
        return plain_verdict(found.answer, found.reason)
    if verdict := found.compatibility:
        parts = _holds(found.system), _STRENGTHS[str(verdict.strength)], _NOT_TESTED
        return " ".join([*stated(found.system), *parts])
    assert found.hypercube is not None
    return f"{_consistency(found.hypercube)}."


def equations(found: Derivation) -> list[Block]:
    assert found.system is not None
    return [Equation(*sides) for sides in found.system.as_typed(found.linear)]


def scalar_form(found: Derivation) -> list[Block]:
    if not (found.system and found.linear):
        return []
    lead = Paragraph("For one component ", Symbol(found.system.wave), " of ψ, the pair reads")
    return [Heading("In scalar form"), lead, *equations(found)]


def blocks(found: Derivation) -> list[Block]:
    system = found.system
    assert system is not None
    out = _hypercube(found, found.hypercube) if found.hypercube else []
    if found.linear:
        out.append(Heading("The linear problem"))
        if found.hypercube:
            wave = Symbol(system.wave)
            out.append(Paragraph("With ", wave, " for the field after a step in direction 4:"))
        out += equations(found)
    if found.pair:
        out += [Heading("The pair"), *map(Paragraph, stated(system))]
        out += [MatrixEquation(*item) for item in named(found.pair).items()]
    if verdict := found.compatibility:
        out += _proved(system, verdict) if found.answer else _failed(found, verdict)
    if found.answer is None:
        out += [Heading("Undecided"), Paragraph(sentence(found.reason))]
    return out


def _hypercube(found: Derivation, cube: Hypercube) -> list[Block]:
    out: list[Block] = [Heading(_consistency(cube))]
    where = f"The equation lies on {'an' if cube.shape == 'octahedron' else 'a'} {cube.shape}."
    if cube.consistent:
        out.append(
            Paragraph(f"{where} On the eight faces of a hypercube, all routes agree identically.")
        )
    else:
        out.append(Paragraph(f"{where} On the eight faces of a hypercube, two routes disagree."))
    if not found.linear:
        out.append(Paragraph("The faces in directions 1, 2, 4; in 1, 3, 4; and in 2, 3, 4 carry"))
        out += [Equation(side, ZERO) for side in cube.sides]
    if not cube.consistent:
        advice = "Other equations on those faces are not tried. See also laxcore entropy."
        out += [*witness_blocks(cube.witness), Paragraph(advice)]
    return out


def _proved(system: System, verdict: Compatibility) -> list[Block]:
    out: list[Block] = [Heading("Proved"), Paragraph(_holds(system))]
    if verdict.leaders:
        given = (
            Symbol(Variable(system.wave, own).indexed(system.dimension)) for own in verdict.leaders
        )
        count = {None: "infinitely many values", 1: "one value"}.get(
            verdict.free, f"{verdict.free} values"
        )
        rest = f" and their shifts forwards, without contradiction, and leave {count} free."
        out.append(Paragraph("They give ", *listed(given), rest))
    return [*out, Paragraph(_STRENGTHS[str(verdict.strength)]), Paragraph(_NOT_TESTED)]


def _failed(found: Derivation, verdict: Compatibility) -> list[Block]:
    title = "A fake Lax pair" if verdict.holds else "Not a Lax pair"
    out: list[Block] = [Heading(title), Paragraph(sentence(found.reason))]
    if not verdict.witness or verdict.witness.values:
        return out + witness_blocks(verdict.witness)
    values = [
        part
        for name, own in verdict.witness.point.items()
        for part in (", ", Symbol(name), " = ", own)
    ]
    return [*out, Paragraph("One such solution has ", *values[1:], ".")]


def keys(found: Derivation) -> dict[str, Any]:
    system = found.system
    assert system is not None
    cube, verdict = found.hypercube, found.compatibility
    data: dict[str, Any] = {"consistent": found.consistent, "dimension": system.dimension}
    if cube:
        data |= {
            "shape": cube.shape,
            "sides": list(map(str, cube.sides)),
            "rescaled": cube.rescaled,
        }
    if found.question != "check":
        pair = {
            key: [[as_text(e, system) for e in row] for row in own]
            for key, own in named(found.pair).items()
        }
        data |= {"L": None, "M": None, **pair, "spectral": found.spectral}
        data |= {"holds": verdict and verdict.holds, "strength": verdict and verdict.strength}
    if verdict:
        data |= {
            "strength_is_local": True,
            "free": verdict.free if verdict.holds else None,
            "entry": verdict.entry and list(verdict.entry),
            "conventions": list(verdict.conventions),
        }
    return data | witness_keys(found.witness)
