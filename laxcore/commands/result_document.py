"""What the report of check, derive and verify says."""

from __future__ import annotations

from laxcore.algebra.formula.expression import ONE, ZERO, Expr, Symbol, divide
from laxcore.commands import verdict_sentences as sentences
from laxcore.commands.result import Choice, Result
from laxcore.formats.write.document import (
    Block,
    Equation,
    Heading,
    MatrixEquation,
    Paragraph,
    listed,
    sentence,
    system_blocks,
    witness_blocks,
)
from laxcore.lattice.names import unused
from laxcore.lattice.sites import (
    C12,
    C123,
)
from laxcore.model.matrix import Matrix
from laxcore.model.records import Cores, Cube, Face, Verdict

_MOST_FACTORS_SHOWN = 12


def blocks(result: Result) -> list[Block]:
    face, cube, cores, _, _, verdict = result.stages
    out = system_blocks(result.system) if result.system else []
    if face and face.hidden:
        out.append(Paragraph("The equations imply these, which then hold on every such edge:"))
        out += [Equation(result._shown[equation], ZERO) for equation in face.hidden]
    if face and cube and result._steps:
        out += _faces(result, face, cube)
    if face and cube:
        out += _cube(result, face, cube)
    if face and cores and result._steps:
        out += _scaling_steps(result, cores)
    if face and cores and result.L:
        out.append(Heading("Lax pair" if result._command == "derive" else "The pair"))
        out += _pair(result, face, cores)
    if face and verdict:
        out += _proved(result, verdict) if verdict.holds else _failed(result, verdict)
    if face and (result.answer or result.holds):
        nonzero = [result._shown[factor] for factor in face.nonzero]
        also = [", and the denominators and determinants of the matrices"] if verdict else []
        if nonzero:
            out.append(Paragraph("Assumed non-zero on every face: ", *listed(nonzero), *also, "."))
        elif also:
            out.append(
                Paragraph("Assumed non-zero: the denominators and determinants of the matrices.")
            )
    if result._all_factors and result.factors:
        out += [Heading("Every scale factor that verifies")]
        out += [
            block
            for n, choice in enumerate(result.factors, 1)
            for block in _choice(f"{n}.", choice)
        ]
    for eliminated, pair, G in result.alternatives[1:]:
        out.append(Heading(f"With {', '.join(eliminated)} eliminated"))
        if pair and pair.stages.face and pair.stages.cores:
            out += [*_pair(pair, pair.stages.face, pair.stages.cores), Paragraph(pair.summary)]
        else:
            out.append(Paragraph(pair.summary))
        if G:
            out += [
                Paragraph("Up to a scalar, this L is G₁ L G⁻¹ of the first, with"),
                MatrixEquation("G", G),
            ]
    if result.answer is None:
        out += [Heading("Undecided"), Paragraph(sentence(result.reason))]
    return out


def _faces(result: Result, face: Face, cube: Cube) -> list[Block]:
    system, out = face.system, list[Block]()
    for side in cube.sides:
        names = side.names(system.lattice)
        out.append(Heading(f"The {side.name} face"))
        out += [Equation(equation.renamed(names), ZERO) for equation in system.equations]
        out.append(
            Paragraph("With the shifted edge equations, this gives" if face.edges else "This gives")
        )
        for name, value in face.solution.items():
            out.append(Equation(Symbol(names[name]), result._shown[value].renamed(names)))
    return out


def _cube(result: Result, face: Face, cube: Cube) -> list[Block]:
    out: list[Block] = [Heading(sentences.consistency(cube))]
    if not cube.consistent:
        also = " The cube fails in both orientations of its faces."
        out += [Paragraph(sentence(cube.reason), also), *witness_blocks(cube.witness)]
        limit = "This does not rule out a Lax pair, or a cube with other equations on its faces."
        return [*out, Paragraph(" ".join([limit, *sentences.known_pair(result)]))]
    if cube.error_bound is not None:
        chance = f"The chance that an inconsistent system does so is below {cube.error_bound:.1e}."
        return [
            *out,
            Paragraph(f"This is no proof: the three routes agree at random points. {chance}"),
        ]
    tetrahedron = {
        True: " It has the tetrahedron property.",
        False: " It lacks the tetrahedron property.",
    }
    oriented = " with the faces oriented cyclically (12, 23, 31)" * (cube.orientation == "cyclic")
    agree = f"The three routes to corner 123 agree identically{oriented}."
    out.append(Paragraph(agree, "" if cube.tetrahedron is None else tetrahedron[cube.tetrahedron]))
    if free := [Symbol(name) for name in face.system.at(C12) if name not in face.solution]:
        out.append(Paragraph("A face leaves ", *listed(free), " free."))
    for name in face.system.at(C123):
        if cube.solution.get(name) in result._shown:
            out.append(Equation(Symbol(name), result._shown[cube.solution[name]]))
    return out


def _substitution(result: Result, face: Face, cores: Cores) -> list[Block]:
    """x₃ = f/F and so on, in the paper's letters where they are free."""
    taken, size = set(face.system.symbols), len(cores.basis)
    letters = len(cores.blocks) <= 3 and size - len(cores.blocks) <= 3 and not taken & set("fghFGH")
    stem = unused(["psi", "phi", "chi"], {name.rstrip("0123456789") for name in taken})
    tops, bottoms = iter("fgh"), iter("FGH")
    psi = [
        Symbol(next(tops if element.symbols else bottoms) if letters else f"{stem}{i}")
        for i, element in enumerate(cores.basis, 1)
    ]
    parts = [
        part
        for rows in cores.blocks
        for i in rows[:-1]
        for part in (result._shown[cores.basis[i]], " = ", divide(psi[i], psi[rows[-1]]), ", ")
    ]
    out: list[Block] = [
        Paragraph("Put ", *parts, "and ψ = (", *listed(psi), "). Then ψ₁ = Lψ and ψ₂ = Mψ.")
    ]
    if cores.dependent:
        out.append(Paragraph("The edge equations fix"))
        out += [
            Equation(Symbol(name), result._shown[value]) for name, value in cores.dependent.items()
        ]
    return out


def _scaling_steps(result: Result, cores: Cores) -> list[Block]:
    face, ratios = result.stages.face, result.stages.ratios
    out: list[Block] = []
    if face and cores.basis:
        out += [Heading("The substitution"), *_substitution(result, face, cores)]
    if result.L and result.M:
        out.append(Heading("The cores"))
        for name, matrix in (("L_c", result.L), ("M_c", result.M)):
            out.append(MatrixEquation(name, Matrix((ONE,) * len(matrix), matrix.core, matrix.core)))
    if ratios and ratios.values:
        out += [Heading("The ratio of the scale factors"), Paragraph("The Lax equation asks that")]
        for block, ratio in enumerate(ratios.values, 1):
            which = f" in block {block}" * (len(ratios.values) > 1)
            out.append(Equation(f"s t₂/(t s₁){which}", result._shown[ratio]))
    if result._choices:
        out.append(Heading("The factors tried"))
        for choice in result._choices[-_MOST_FACTORS_SHOWN:]:
            out += _choice("Holds:" if choice.holds else "Fails:", choice)
    return out


def _choice(lead: str, choice: Choice) -> list[Block]:
    if not choice.t:
        return [Paragraph(f"{choice.strategy} proposes nothing.")]
    parts: list[str | Expr] = []
    for key in ("t", "s", "t_odd", "s_odd"):
        if factors := getattr(choice, key):
            parts += [", ", Symbol(key), " = ", *listed(factors, " and ")]
    link: list[str | Expr] = []
    if choice.a:
        link = [
            f" It is factor {choice.linked_to} times a₁/a, with ",
            Symbol("a"),
            " = ",
            choice.a,
            ".",
        ]
    return [Paragraph(f"{lead} ", *parts[1:], f" ({choice.strategy}).", *link)]


def _pair(result: Result, face: Face, cores: Cores) -> list[Block]:
    out = _substitution(result, face, cores) if cores.basis and not result._steps else []
    out += [MatrixEquation(name, matrix) for name, matrix in result.definitions().items()]
    if result.L_odd:
        out.append(
            Paragraph("L and M are for the sites where n + m is even, the other two for odd ones.")
        )
    if result._command == "derive":
        out.append(Paragraph(f"The scale factors come from the strategy {result.scaling}."))
    elif result.scaling != "given":
        out.append(
            Paragraph(
                "As given, the matrices satisfy the Lax equation only up to a scalar"
                f"{' in each block' * (len(cores.blocks) > 1)}. The strategy {result.scaling} "
                "supplied the scale factors."
            )
        )
    elif cores.basis:
        out.append(Paragraph("The scale factors are the given ones, and the cores are derived."))
    if result.scaling not in ("given", "alternating") and not result.rational:
        out.append(Paragraph("The option --scaling alternating may remove the radical."))
    return out


def _proved(result: Result, verdict: Verdict) -> list[Block]:
    fake = verdict.strength == "fake"
    out: list[Block] = [Heading("A fake Lax pair" if fake else "Proved")]
    out.append(Paragraph(sentences.holds(result)))
    if fake:
        return [*out, Paragraph(sentence(verdict.reason)), *witness_blocks(verdict.witness)]
    if verdict.strength:
        strength = sentences.strength(result)
        out.append(Paragraph(strength[:-1] + ":" if verdict.components else strength))
        out += [Equation(result._shown[component], ZERO) for component in verdict.components]
    out += [Paragraph(sentences.spectral(result)), Paragraph(sentences.irreducibility(verdict))]
    if result.N and (result._steps or result._command == "verify"):
        out += [Paragraph("L₂M − M₁L is the equation times"), MatrixEquation("N", result.N)]
    return out


def _failed(result: Result, verdict: Verdict) -> list[Block]:
    return [
        Heading("Not a Lax pair"),
        Paragraph(sentence(verdict.reason)),
        *witness_blocks(verdict.witness),
    ]
