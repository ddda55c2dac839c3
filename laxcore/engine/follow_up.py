"""What a result does with a formula of the user's: shift it, and reduce it on the solutions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from laxcore.algebra.formula.expression import Expr, calls_in, divide, multiply
from laxcore.algebra.tidy import Tidy
from laxcore.base.errors import InputError, Undecided
from laxcore.engine.session import Session
from laxcore.formats.read.known_names import PLACE, given
from laxcore.lattice.signs import Classes, at_site, moved_by, piecewise
from laxcore.lattice.sites import PLANE, SQUARE, STEP, Site
from laxcore.lattice.variables import spelt
from laxcore.model.derivation import Derivation, Stages
from laxcore.model.matrix import Matrix, mapped_matrix
from laxcore.model.system import Line, System
from laxcore.steps.face.on_solutions import OnSolutions
from laxcore.steps.system.functions.naming import rational, written_out

_ASIDE = "aside"
"""A key beside those of a pair, under which formulas get names for their functions too."""


def shift(found: Derivation, item: object, direction: object) -> Any:
    if str(direction) not in PLANE:
        raise InputError(f"the direction is 1 or 2, not {direction!r}")
    if found.system is None:
        raise InputError(f"the result holds no system: {found.reason}")
    asked = given(item, found.system)
    plain = written_out(asked.system)
    moved = mapped_matrix(asked.matrix, lambda own: _shifted(plain, own, str(direction)))
    return asked.in_kind(moved, asked.system)


def _shifted(system: System, formula: Expr, direction: str) -> Expr:
    lattice, step = system.lattice, STEP[direction]
    names = dict(lattice.advancing(step))
    for name in lattice.variables.intersection(formula.symbols):
        field, site = lattice.variable[name]
        names[name] = spelt(field, site.plus(step))
    for name in formula.symbols:
        if name in names and names[name] not in system.symbols:
            cause = f"{name}, shifted in direction {direction}, leaves the squares of the result"
            raise InputError(cause, PLACE)
    return moved_by(formula.renamed(names), step)


def reduce(session: Session, found: Derivation, item: object) -> Any:
    if found.system is None or not all(stages.face for stages in found.squares.values()):
        raise InputError(f"the result has no solved square: {found.reason}")
    asked = given(item, found.system)
    try:
        return asked.in_kind(*_reduced(session, found, asked.system, asked.matrix))
    except ZeroDivisionError:
        raise InputError("this divides by zero on the solutions", PLACE) from None
    except Undecided as obstacle:
        raise InputError(str(obstacle), PLACE) from None


def _reduced(
    session: Session, found: Derivation, system: System, matrix: Matrix
) -> tuple[Matrix, System]:
    assert found.system is not None
    entries = [entry for row in matrix for entry in row]
    held = {name for entry in entries for name in entry.symbols}
    for name in held & system.variables:
        if system.lattice.site_of(name).l:
            raise InputError(f"{name} is in the third direction, and on no solution", PLACE)
    asked = Classes.parting(lambda site: [at_site(entry, site) for entry in entries])
    signs = {*asked.signs, *found.classes.signs}
    classes = Classes.parting(lambda site: [sign.at(site) for sign in signs])
    solved, rows = {}, []
    for site in classes.sites:
        stages = found.squares[found.classes.first(site)]
        assert stages.face is not None
        ones = _ones(session, system, stages) if any(own.has_radical for own in entries) else []
        solved[site] = list(stages.face.solution)
        values = [value.expr() for value in stages.face.solution.values()]
        rows += [[at_site(entry, site) for entry in entries], values, ones]
    if system.definitions or calls_in(entries):
        system, rows = _with_functions_named(system, rows, found.system.plain_constants)
    algebra, reduced = session.algebra(system), dict[Site, list[Expr]]()
    for site, own, values, ones in zip(solved, rows[::3], rows[1::3], rows[2::3], strict=True):
        solution = dict(zip(solved[site], values, strict=True))
        square = OnSolutions(algebra, Tidy(system, algebra.factor_cheaply), solution, ones)
        reduced[site] = list(map(square.reduced, own))
    each = iter(zip(*(reduced[classes.first(site)] for site in SQUARE), strict=True))
    joined = (piecewise(dict(zip(SQUARE, own, strict=True)).__getitem__) for own in each)
    return Matrix.of([next(joined) for _ in row] for row in matrix), system


def _ones(session: Session, system: System, stages: Stages) -> list[Expr]:
    """s t₂/(r t s₁) for each block of a proved pair, with the roots as they are printed."""
    face, _, cores, ratios, scaling, verdict = stages
    if not (face and cores and ratios and ratios.values and scaling and verdict and verdict.holds):
        return []
    tidy, ones = Tidy(system, session.algebra(system).factor_cheaply), []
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
    aside = tuple(tuple(Line(own, PLACE) for own in row) for row in rows)
    system = written_out(replace(system, lax={**system.lax, _ASIDE: aside}))
    system = rational(system, plain)
    return system, [[line.expr for line in row] for row in system.lax[_ASIDE]]
