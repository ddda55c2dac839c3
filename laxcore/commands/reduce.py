"""What a result does with a formula of the user's: shift it, and reduce it on the solutions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import ZERO, Expr, calls_in, divide, multiply
from laxcore.algebra.indexed import stem_of, term_of
from laxcore.base.errors import InputError, Undecided
from laxcore.lattice.patch import Patch
from laxcore.lattice.records import Face, Stages
from laxcore.lattice.ring import DifferenceRing
from laxcore.lattice.signs import Classes, at_site, moved_by, piecewise
from laxcore.lattice.sites import C0, SPACE, SQUARE, Site
from laxcore.lattice.system import Line, System
from laxcore.lattice.variables import advanced, translation
from laxcore.method.derivation import Derivation
from laxcore.method.face.on_solutions import OnSolutions
from laxcore.printing.matrix import Matrix, mapped_matrix
from laxcore.printing.tidy import Names, Tidy
from laxcore.read.known_names import PLACE, given
from laxcore.read.system.functions.naming import rational, written_out
from laxcore.runtime.command import Option
from laxcore.runtime.context import Context

_MOST_SQUARES = 400
_ASIDE = "aside"
"""A key beside those of a pair, under which formulas get names for their functions too."""


def shift(found: Derivation, item: object, direction: object, steps: object = 1) -> Any:
    if found.system is None:
        raise InputError(f"the result holds no system: {found.reason}")
    if str(direction) not in (directions := SPACE[: found.system.dimension or 2]):
        raise InputError(f"the direction is {' or '.join(directions)}, not {direction!r}")
    asked, count = given(item, found.system), Option("steps", type=int).value(steps)
    system, step = asked.system, C0.shifted(str(direction), cast(int, count))

    def shifted(formula: Expr) -> Expr:
        names = translation(formula.symbols, step, system.variable_of, system.dimension)
        return moved_by(formula.renamed(names), step, system.indices)

    moved = mapped_matrix(asked.matrix, shifted)
    held = {name for row in asked.matrix for entry in row for name in entry.symbols}
    for name in translation(filter(system.variable_of, held), step, system.variable_of).values():
        if name in system.constants:
            raise InputError(f"{name} is a constant, and also a shift of a field", PLACE)
    return asked.in_kind(moved, system)


def reduce(context: Context, found: Derivation, item: object) -> Any:
    by_levels = found.system and (found.system.dimension or found.system.indices)
    if not (by_levels or all(stages.face for stages in found.squares.values())) or not found.system:
        raise InputError(f"the result has no solved square: {found.reason}")
    asked = given(item, found.system)
    try:
        if by_levels:
            return asked.in_kind(_by_levels(context, asked.system, asked.matrix), asked.system)
        return asked.in_kind(*_reduced(context, found, asked.system, asked.matrix))
    except ZeroDivisionError:
        raise InputError("this divides by zero on the solutions", PLACE) from None
    except Undecided as obstacle:
        raise InputError(str(obstacle), PLACE) from None


def _reduced(
    context: Context, found: Derivation, system: System, matrix: Matrix
) -> tuple[Matrix, System]:
    assert found.system is not None
    entries = [entry for row in matrix for entry in row]
    held = {name for entry in entries for name in entry.symbols}
    sites = {name: at.site for name in held if (at := system.variable_of(name))}
    for name, site in sites.items():
        if any(site[2:]):
            raise InputError(f"{name} is in the third direction, and on no solution", PLACE)
        if (abs(site.n) + 1) * (abs(site.m) + 1) > _MOST_SQUARES:
            raise InputError(f"{name} is more than {_MOST_SQUARES} squares away", PLACE)
    asked = Classes.parting(lambda site: [at_site(entry, site) for entry in entries])
    signs = {*asked.signs, *found.classes.signs}
    classes = Classes.parting(lambda site: [sign.at(site) for sign in signs])
    ring, solved, rows = (
        DifferenceRing.of_system(found.system, context.algebra(found.system)),
        {},
        [],
    )

    def face_at(site: Site) -> Face:
        face = found.squares[found.classes.first(site)].face
        assert face is not None
        return face

    for site in classes.sites:
        stages = found.squares[found.classes.first(site)]
        ones = _ones(context, system, stages) if any(own.has_radical for own in entries) else []
        names = held.union(*(one.symbols for one in ones)).difference(system.constants)
        values = Patch.around(ring, face_at, sorted(names), site).values
        solved[site] = [name for name in values if name in names]
        own = [at_site(entry, site) for entry in entries]
        rows += [own, [values[name].expr() for name in solved[site]], ones]
    if system.definitions or calls_in(entries):
        system, rows = _with_functions_named(system, rows, found.system.plain_constants)
    ring, reduced = (
        DifferenceRing.of_system(system, context.algebra(system)),
        dict[Site, list[Expr]](),
    )
    ring.widen([*system.symbols, *(name for row in rows for own in row for name in own.symbols)])
    tidy = Tidy(_in_print_order(system, ring.algebra.ring.names), ring.algebra.factor_cheaply)
    for site, own, solution, ones in zip(solved, rows[::3], rows[1::3], rows[2::3], strict=True):
        square = OnSolutions(
            ring.algebra, tidy, dict(zip(solved[site], solution, strict=True)), ones
        )
        reduced[site] = list(map(square.reduced, own))
    each = iter(zip(*(reduced[classes.first(site)] for site in SQUARE), strict=True))
    joined = (piecewise(dict(zip(SQUARE, own, strict=True)).__getitem__) for own in each)
    return Matrix.of([next(joined) for _ in row] for row in matrix), system


def _by_levels(context: Context, system: System, matrix: Matrix) -> Matrix:
    """Without squares to solve, the equations are put in wherever they fit among the sites."""
    from laxcore.method.stencil import vanishing
    from laxcore.method.stencil.coefficients import Lazy, SolutionField

    if any(entry.has_radical or calls_in([entry]) for row in matrix for entry in row):
        raise InputError("for this system, the formula must be rational", PLACE)
    general = system.on_its_stencil()
    ring = DifferenceRing.of_system(general, context.algebra(system))
    field = SolutionField(context, general, ring)

    def reduced(entry: Expr) -> Expr:
        there = {
            n: v.indexed(ring.dimension) for n in entry.symbols if (v := system.variable_of(n))
        }
        value = ring(entry.renamed(there)).plain()
        if all(field.zeros(lazy := Lazy.of(value))):
            field.conditions([lazy])
            return ZERO
        value = vanishing.reduced(field.sweep, ring(value)).plain()
        back = {
            n: v.name for n in value.symbols if not system.dimension and (v := ring.variable(n))
        }
        names = _in_print_order(system, sorted((value := value.renamed(back)).symbols))
        return Tidy(names, Algebra(context.backend, names.symbols).factor_cheaply)(value)

    return Matrix.of(map(reduced, row) for row in matrix)


def _in_print_order(system: System, names: Sequence[str]) -> Names:
    """Those of the system, and then the further variables and terms."""
    variables = frozenset(filter(system.variable_of, names))
    every = dict.fromkeys([*system.symbols, *names])
    return Names(tuple(sorted(every, key=variables.__contains__)), variables, system.constants)


def _ones(context: Context, system: System, stages: Stages) -> list[Expr]:
    """s t₂/(r t s₁) for each block of a proved pair, with the roots as they are printed."""
    face, _, cores, ratios, scaling, verdict = stages
    if not (face and cores and ratios and ratios.values and scaling and verdict and verdict.holds):
        return []
    tidy, ones = Tidy(system, context.algebra(system).factor_cheaply), []
    for scales in scaling.faces():
        for block, r in enumerate(ratios.values):
            s, t = (
                tidy(own[cores.opposite.source(direction, block)])
                for own, direction in ((scales.left, "1"), (scales.bottom, "2"))
            )
            t2 = tidy(scales.top[block]).renamed(system.shift("2"))
            s1 = tidy(scales.right[block]).renamed(system.shift("1"))
            ones.append(divide(multiply([s, t2]), multiply([r.expr(), t, s1])))
    return [one for one in ones if one.has_radical]


def _with_functions_named(
    system: System, rows: Sequence[Sequence[Expr]], plain: frozenset[str]
) -> tuple[System, list[list[Expr]]]:
    """Anew and all together, since exp(p/2) changes the name of exp(p)."""
    known, further = {stem_of(name): name for name in system.definitions}, dict[str, Expr]()
    for name in {name for row in rows for own in row for name in own.symbols}:
        # The name of sin(p[n+3]) is known only for the terms near the square.
        if (term := term_of(name)) and (near := term_of(known.get(term.stem, ""))):
            meaning = system.definitions[str(near)]
            step = Site(**{term.letter: term.offset - near.offset})
            further[name] = meaning.renamed({n: advanced(n, step) for n in meaning.symbols})
    aside = tuple(tuple(Line(own.replaced(further), PLACE) for own in row) for row in rows)
    system = written_out(replace(system, lax={**system.lax, _ASIDE: aside}))
    system = rational(system, plain)
    return system, [[line.expr for line in row] for row in system.lax[_ASIDE]]
