"""The formulas of --seed and --check, and the verdict on them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from laxcore.plugin import (
    INDICES,
    Expr,
    InputError,
    Names,
    Outcome,
    Polynomial,
    Refuted,
    Root,
    Run,
    System,
    Tidy,
    Undecided,
    in_turn,
)
from laxcore_plugins.analyses.local.question import labelled
from laxcore_plugins.analyses.solitons.constants import Constants
from laxcore_plugins.analyses.solitons.judge import Claim, Substituted
from laxcore_plugins.analyses.solitons.report import Solitons

_MOST_CONDITIONS, _LONGEST = 3, 30


def claim_of(run: Run, system: System, items: Sequence[object], option: str) -> Claim:
    """An item is a formula for the next field, or NAME = FORMULA for any name."""
    formulas, fields = dict[str, Expr](), iter(system.fields)
    for label, item in map(labelled, items):
        name = _name_in(run, system, label) if label else next(fields, "")
        if not name or name in formulas:
            raise InputError(f"{option} has more than one formula for {name or 'a field'}")
        formulas[name] = run.closed_form(system, item)
    if missing := [field for field in system.fields if field not in formulas]:
        raise InputError(
            f"{option} needs a formula for {missing[0]}, as in {missing[0]} = a*n + b*m"
        )
    written: dict[str, Expr] = {}
    try:
        for name in in_turn(
            formulas, lambda own: [n for n in formulas[own].symbols if n in formulas]
        ):
            written[name] = formulas[name].replaced(written)
    except Undecided:
        raise InputError(f"the formulas of {option} define a name by itself") from None
    except ZeroDivisionError:
        raise InputError("the formula divides by zero") from None
    values = {
        n: own for n, own in written.items() if n in system.symbols and n not in system.fields
    }
    tied = {name for _, own in run.algebra(system).roots for name in own.symbols}
    for name in values.keys() & tied.union(system.definitions, system.functions.arguments):
        raise InputError(
            f"{name} is tied by a relation or a function; give it its value with --set"
        )
    for name, own in values.items():
        if any(
            n in (*INDICES, "l") or not n.isidentifier()
            for n in own.symbols
            if n not in system.constants
        ):
            raise InputError(f"the value of {name} must not depend on the site")
    return Claim({field: written[field] for field in system.fields}, values)


def _name_in(run: Run, system: System, label: str) -> str:
    """x, x[n,m] and x_{n,m} are the field, and an abbreviation may have the indices too."""
    bare = re.sub(r"\s*_?[[({]\s*[a-z]\s*(,\s*[a-z]\s*)+[])}]$", "", label.strip())
    if bare in system.fields:
        return bare
    name, *others = (own := run.expression(system, bare)).symbols or ("",)
    variable = system.variable_of(name)
    if (
        others
        or own.below
        or not name.isidentifier()
        or name in INDICES
        or (variable and any(variable.site))
    ):
        raise InputError(f"{label} is no name to which a formula can be given")
    return variable.field if variable else name


def judged(run: Run, system: System, claim: Claim) -> tuple[Substituted, Outcome]:
    """A name I or i is the imaginary unit, unless the formula holds for any value of it."""
    algebra = run.algebra(system)
    constants = Constants(algebra.backend, algebra.roots)
    outcome = (own := Substituted(system, constants, claim)).outcome()
    formulas = (*system.equations, *claim.solution.values(), *claim.values.values())
    held = {name for f in formulas for name in f.symbols}.difference(
        dict(algebra.roots), system.declared
    )
    for name in sorted(held & {"I", "i"}) if not outcome.answer else ():
        unit = Root(name, Polynomial.of([(((name, 2),), 1), ((), 1)]))
        own = Substituted(system, constants._replace(roots=(*constants.roots, unit)), claim)
        if (other := own.outcome()).answer or outcome.answer is False:
            outcome = other
    return own, outcome


def checked(run: Run, system: System, items: Sequence[object]) -> Solitons:
    own, outcome = judged(run, system, claim := claim_of(run, system, items, "--check"))
    new = [
        f
        for name, f in own.reader.constants.roots
        if name in ("I", "i") and name not in dict(run.algebra(system).roots)
    ]
    report = Solitons(
        answer=outcome.answer,
        reason=outcome.reason,
        solution=claim.solution,
        values=claim.values,
        relations=tuple(_equation(own, f) for f in new),
    )
    if not isinstance(outcome, Refuted):
        return report
    try:
        require_sure(run, system)
    except Undecided as obstacle:
        return replace(report, answer=None, reason=obstacle.reason)
    return replace(report, witness=outcome.witness, conditions=_conditions(system, own))


def require_sure(run: Run, system: System) -> None:
    """Before a no."""
    system.refuse_doubts()
    system.require_exact_numbers()
    if system.sequences and run.algebra(system).roots:
        raise Undecided(
            "the formula fails, but the relations among the terms of the sequences were not all used"
        )


def _equation(own: Substituted, f: Polynomial) -> Expr:
    return Tidy(Names(tuple(sorted(f.symbols)), frozenset(), ())).equation(f)


def _conditions(system: System, own: Substituted) -> tuple[Expr, ...]:
    """Only a few short ones that a new constant can meet are worth showing."""
    every = [] if own.reader.radicals else own.conditions()
    if len(every) > _MOST_CONDITIONS or any(
        len(f) > _LONGEST or f.symbols <= {*system.symbols} for f in every
    ):
        return ()
    return tuple(_equation(own, f) for f in every)
