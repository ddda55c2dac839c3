"""check, derive and verify for a system that is off the quad."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import Symbol, add, multiply
from laxcore.algebra.indexed import site_in, stem_of
from laxcore.algebra.polynomial import Polynomial
from laxcore.base.errors import InputError, Undecided
from laxcore.base.notes import Note
from laxcore.certificate.stencil import recheck_hypercube
from laxcore.lattice.edges import OnEdges
from laxcore.lattice.findings import Compatibility, Hypercube
from laxcore.lattice.ring import DifferenceRing
from laxcore.lattice.sites import Site
from laxcore.lattice.system import LINEAR, Line, System, entries_of
from laxcore.lattice.variables import Variable, unused
from laxcore.method.ask import proves
from laxcore.method.derivation import Derivation
from laxcore.method.stencil.coefficients import SolutionField
from laxcore.method.stencil.hypercube import Filling, Frame, Hypercubes, frames, parameter_choices
from laxcore.method.stencil.matrix_pair import judge_matrices, scaled
from laxcore.method.stencil.scalar_pair import judge_scalar
from laxcore.printing.matrix import Matrix
from laxcore.printing.tidy import Names, Tidy
from laxcore.read.pair.conventions import LINEAR_PROBLEMS
from laxcore.read.system.parameters import USUAL_IN_SPACE, fourth_parameter
from laxcore.read.system.places import exchanged
from laxcore.runtime.context import Context

_MOST_CHOICES = 61
"""Of three parameters among five constants, or none. Six might be two for each direction."""


def answer(context: Context, question: str, system: System) -> Derivation:
    found, algebra = Derivation(question, system), context.algebra(system)
    try:
        if question == "verify":
            return _verified(context, found, algebra)
        with context.stage("check_hypercube"):
            found, cubes, filling = _checked(context, found, algebra)
        if question == "derive" and found.answer:
            found = replace(found, answer=None)
            return _verified(context, _with_linear_problem(found, cubes, filling), algebra)
    except Undecided as obstacle:
        return replace(found, answer=None, reason=obstacle.reason)
    return found


# Four dimensions


def _checked(
    context: Context, found: Derivation, algebra: Algebra
) -> tuple[Derivation, Hypercubes, Filling]:
    system = found.system
    assert system is not None
    if [own[:3] for own in system.parameters] == [USUAL_IN_SPACE] and system.is_autonomous:
        # They may be so only by default, so other readings are tried too.
        system = replace(system, parameters=(), constants=(*system.constants, *USUAL_IN_SPACE))
        found = replace(found, system=system)
    shape, ways = frames(system)
    if not ways:
        raise InputError(Note("no_octahedron_or_cube"), system.origin)
    if system.classes.signs or (system.relations and system.parameters) or system.definitions:
        raise Undecided(Note("no_copies_in_four_dimensions"))
    cubes, tied = Hypercubes(system, algebra), system.names_in(system.relations)
    open_names = [name for name in system.constants if name not in {*system.declared, *tied}]
    fourth = fourth_parameter({*system.symbols, *system.habits.letters})
    choices = parameter_choices(system, open_names, fourth)
    if not system.is_autonomous and len(ways) > 1:  # An index must count along its own direction.
        choices = []

    def fillings() -> Iterator[Filling]:
        for groups, frame in product(choices[:_MOST_CHOICES], ways):
            yield from cubes.copies(frame, groups)
        yield from cubes.rescalings(ways[0]) if system.is_autonomous else ()

    if filling := next((own for own in fillings() if not cubes.differs(own)), None):
        if not proves(context, "check_hypercube", patch=cubes.patch(filling)):
            raise Undecided(Note("zero_is_not_proved"))
        refutation = None
    else:
        _require_every_copy_tried(system, cubes, ways[0], len(choices))
        refutation = cubes.witness(filling := next(fillings()))
    faces = [
        own.equation.renamed(cubes.names(filling, own, base)) for own, base in cubes.faces(filling)
    ]
    recheck_hypercube(
        system, algebra.roots, [own.expr() for own in faces], cubes.order(filling), refutation
    )
    found = _with_parameters(found, filling)
    assert found.system is not None
    tidy = _tidy(found.system, faces, algebra)
    sides = tuple(map(tidy.equation, faces[2::2]))
    cube = Hypercube(not refutation, shape, sides, filling.rescaled, refutation and refutation[0])
    if not refutation:
        return replace(found, answer=True, hypercube=cube), cubes, filling
    why = Note("two_values", name=refutation[1])
    reason = Note("refuted", fact=Note("not_consistent_in_four_dimensions"), why=why)
    return replace(found, answer=False, reason=reason, hypercube=cube), cubes, filling


def _require_every_copy_tried(
    system: System, cubes: Hypercubes, frame: Frame, choices: int
) -> None:
    """Else the failure may be one of the copies, and not of the equation."""
    system.require_exact_numbers()
    by_pairs = [name for name in system.constants if name.endswith(("12", "13", "23", "31"))]
    is_open = by_pairs or choices > _MOST_CHOICES or len(system.names_in(system.relations)) > 2
    if is_open or not system.is_autonomous:
        raise Undecided(Note("copies_fail_in_four_dimensions"))
    if len(cubes.coefficients(frame)) > 2:
        raise Undecided(Note("rescaling_needs_a_root"))


def _with_parameters(found: Derivation, filling: Filling) -> Derivation:
    system = found.system
    assert system is not None
    if system.parameters or not filling.parameters:
        return found
    (names,) = (tuple(map(stem_of, own)) for own in filling.parameters)
    if set(names) & set(system.indices):
        return replace(found, system=replace(system, constants=(*system.constants, names[3])))
    constants = tuple(name for name in system.constants if name not in names)
    found = replace(found, system=replace(system, parameters=(names,), constants=constants))
    is_plain = names[:3] == USUAL_IN_SPACE or not system.is_autonomous
    return (
        found
        if is_plain
        else found.noting(Note("read_with_three_parameters", names=",".join(names[:3])))
    )


def _tidy(system: System, formulas: Sequence[Polynomial], algebra: Algebra) -> Tidy:
    held = sorted({name for own in formulas for name in own.symbols})
    symbols = system.in_order([*system.symbols, *held])
    variables = frozenset(filter(site_in, symbols))
    return Tidy(
        Names(symbols, variables, system.constants),
        Algebra(algebra.backend, symbols).factor_cheaply,
    )


def _with_linear_problem(found: Derivation, cubes: Hypercubes, filling: Filling) -> Derivation:
    """The field after a step in direction 4 is the wave function."""
    system = found.system
    assert system is not None
    wave = unused(["psi", "phi", "chi"], {*system.symbols, *system.fields, *system.sequences})
    sides = []
    for copy in filling.copies[1:]:
        side = copy.equation.renamed(cubes.names(filling, copy))
        names = {
            name: Variable(wave if own[1][3] else own[0], Site(*own[1][:3])).indexed(3)
            for name in side.symbols
            if (own := site_in(name))
        }
        sides.append(side.renamed(names))
    system, equations = replace(system, wave=wave), []
    tidy = _tidy(system, sides, cubes.ring.algebra)
    for side in sides:
        waves = frozenset(name for name in side.symbols if Variable.named(name, [wave]))
        terms = side.collected(waves)
        if any(len(monomial) != 1 or monomial[0][1] != 1 for monomial in terms):
            raise Undecided(Note("fourth_direction_is_not_linear"))
        by_name = {monomial[0][0]: own for monomial, own in terms.items()}
        order = system.in_order(by_name)[::-1]
        sign = tidy.sign(by_name[order[0]])
        equations.append(
            add(multiply([tidy(by_name[n] if sign > 0 else -by_name[n]), Symbol(n)]) for n in order)
        )
    lax = {LINEAR: tuple((Line(own, system.origin),) for own in equations)}
    return replace(found, system=replace(system, lax=lax))


# A linear problem


def _verified(context: Context, found: Derivation, algebra: Algebra) -> Derivation:
    system = found.system
    assert system is not None
    if not system.lax:
        cause = "there is no Lax pair in it: give L and M, or wave and linear, in a [lax] table"
        raise InputError(cause, system.origin)
    with context.stage("verify"):
        verdict = _judged(context, system, DifferenceRing.of_system(system, algebra))
    if system.either_order and "swapped" in verdict.conventions:
        lax, habits = exchanged(system.lax, system.habits)
        other = replace(system, lax=lax, habits=habits, either_order=False)
        return _verified(context, replace(found, system=other), algebra)
    if system.wave:
        found = replace(found, linear=tuple(line.expr for line in entries_of(system.lax)))
    else:
        grids = ([[own.expr for own in row] for row in scaled(system.lax, key)] for key in "LM")
        found = replace(found, pair=OnEdges.uniform(list(map(Matrix.of, grids))))
    if verdict.holds and verdict.strength != "fake":
        return replace(found, answer=True, compatibility=verdict)
    if not verdict.holds:
        system.require_exact_numbers()
    return replace(found, answer=False, reason=_why_not(system, verdict), compatibility=verdict)


def _judged(context: Context, system: System, ring: DifferenceRing) -> Compatibility:
    try:
        field = SolutionField(context, system, ring)
        return (judge_scalar if system.wave else judge_matrices)(system, field)
    except ZeroDivisionError:
        raise Undecided(Note("formula_divides_by_zero")) from None


def _why_not(system: System, verdict: Compatibility) -> str:
    if verdict.holds:
        return Note("fake_off_the_quad")
    if verdict.entry:
        fact = Note(
            "lax_equation_fails_off_the_quad", row=verdict.entry[0], column=verdict.entry[1]
        )
        if not verdict.conventions:
            return fact
        judged = LINEAR_PROBLEMS[system.convention or "standard"]
        return Note(
            "other_convention",
            judged=judged,
            fact=fact,
            as_typed=False,
            names=verdict.conventions,
            scaled=False,
        )
    why = (
        Note("too_few_solutions", count=verdict.free)
        if verdict.free
        else Note("survivors_need_no_equation")
    )
    if verdict.vanishes_at is not None:
        why = Note(
            "wave_must_vanish",
            name=Variable(system.wave, verdict.vanishes_at).indexed(system.dimension),
        )
    return Note("refuted", fact=Note("not_compatible"), why=why)
