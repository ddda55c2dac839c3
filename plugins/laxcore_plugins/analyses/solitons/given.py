"""The formulas of --seed and --check, and the verdict on them."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from laxcore.plugin import (
    AXES,
    INDICES,
    Expr,
    InputError,
    Outcome,
    Polynomial,
    Refuted,
    Root,
    Run,
    System,
    Undecided,
    in_turn,
)
from laxcore_plugins.analyses.local.question import labelled
from laxcore_plugins.analyses.solitons.constants import Constants, as_equation
from laxcore_plugins.analyses.solitons.judge import Claim, Substituted
from laxcore_plugins.analyses.solitons.report import Solitons

_MOST_CONDITIONS, _LONGEST = 3, 30
_SITE = re.compile(r"\s*_?[\[({]\s*[a-z]\s*(,\s*[a-z]\s*)+[\])}]$")


def claim_of(run: Run, system: System, items: Sequence[object], option: str) -> Claim:
    """An item is a formula for the next field, or NAME = FORMULA for any name."""
    formulas, fields = dict[str, Expr](), iter(system.fields)
    pairs = list(map(labelled, items))
    for label, item in pairs:
        name = _name_in(run, system, label) if label else next(fields, "")
        if not name or name in formulas:
            raise InputError(f"{option} has more than one formula for {name or 'a field'}")
        for other in (own.strip() for own, _ in pairs if own):
            item = item.replace(other, _SITE.sub("", other)) if isinstance(item, str) else item
        formulas[name] = run.closed_form(system, item)
    for field in (field for field in system.fields if field not in formulas):
        raise InputError(f"{option} needs a formula for {field}, as in {field} = a*n + b*m")
    written = _written_out(formulas, option)
    _refuse_doubtful(system, written)
    values = {name: written[name] for name in system.symbols if name in written}
    values = {name: own for name, own in values.items() if name not in system.fields}
    _require_constant(run, system, values)
    return Claim({field: written[field] for field in system.fields}, values)


def _written_out(formulas: Mapping[str, Expr], option: str) -> dict[str, Expr]:
    def needs(name: str) -> list[str]:
        return [own for own in formulas[name].symbols if own in formulas]

    written: dict[str, Expr] = {}
    try:
        for name in in_turn(formulas, needs):
            written[name] = formulas[name].replaced(written)
    except Undecided:
        raise InputError(f"the formulas of {option} define a name by itself") from None
    except ZeroDivisionError:
        raise InputError("the formula divides by zero") from None
    return written


def _refuse_doubtful(system: System, written: Mapping[str, Expr]) -> None:
    """New constants that are likely meant as something else."""
    held = {name for own in written.values() for name in own.symbols}
    for name in (new := held.difference(system.symbols)):
        own = re.fullmatch(r"(.+?)_?(1|2|12)", name)
        if own and own[1] in written and {*INDICES} & {*written[own[1]].symbols}:
            raise InputError(f"{name} has no formula, and an abbreviation cannot be shifted")
    if new >= {"i", "j"} and held.isdisjoint(INDICES):
        raise InputError(f"the indices are {', '.join(_indices(system))}, and not i, j")


def _indices(system: System) -> Sequence[str]:
    letters = system.habits.letters
    return letters if any(letters) else AXES[: system.dimension or 2]


def _require_constant(run: Run, system: System, values: Mapping[str, Expr]) -> None:
    tied = {name for _, own in run.algebra(system).roots for name in own.symbols}
    tied = tied.union(system.definitions, *(own.symbols for own in system.definitions.values()))
    for name in values.keys() & tied:
        raise InputError(f"{name} is tied by a relation or a function; give its value with --set")
    for name, value in values.items():
        held = set(value.symbols).difference(system.constants)
        if any(own in AXES[: system.dimension or 2] or not own.isidentifier() for own in held):
            raise InputError(f"the value of {name} must not depend on the site")


def _name_in(run: Run, system: System, label: str) -> str:
    """x, x[n,m] and x_{n,m} are the field, and an abbreviation may have the indices too."""
    site = label.strip().removeprefix(bare := _SITE.sub("", label.strip()))
    if site and re.findall(r"[a-z]", site) != [*_indices(system)]:
        raise InputError(f"the indices are {', '.join(_indices(system))}, and {label} has others")
    if bare in system.fields:
        return bare
    name, *others = (own := run.expression(system, bare)).symbols or ("",)
    variable = system.variable_of(name)
    is_shifted = variable and any(variable.site)
    if others or own.below or not name.isidentifier() or name in INDICES or is_shifted:
        raise InputError(f"{label} is no name to which a formula can be given")
    return variable.field if variable else name


def judged(run: Run, system: System, claim: Claim) -> tuple[Substituted, Outcome]:
    """A name I or i is the imaginary unit, unless the formula holds for any value of it."""
    algebra = run.algebra(system)
    constants = Constants(algebra.backend, algebra.roots)
    outcome = (own := Substituted(system, constants, claim)).outcome()
    held = claim.symbols.union(*(f.symbols for f in system.equations))
    held = held.difference(dict(algebra.roots), system.declared)
    for name in sorted(held & {"I", "i"}) if not outcome.answer else ():
        unit = Root(name, Polynomial.of([(((name, 2),), 1), ((), 1)]))
        own = Substituted(system, constants.with_roots(unit), claim)
        if (other := own.outcome()).answer or outcome.answer is False:
            outcome = other
    return own, outcome


def checked(run: Run, system: System, items: Sequence[object]) -> Solitons:
    own, outcome = judged(run, system, claim := claim_of(run, system, items, "--check"))
    old = {*dict(run.algebra(system).roots), *own.reader.radicals.values()}
    report = Solitons(
        answer=outcome.answer,
        reason=outcome.reason,
        solution=claim.solution,
        values=claim.values,
        relations=tuple(as_equation(f) for n, f in own.reader.constants.roots if n not in old),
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
        raise Undecided("the formula fails, but not all relations among the sequences were used")


def _conditions(system: System, own: Substituted) -> tuple[Expr, ...]:
    """Only a few short ones that a new constant can meet are worth showing."""
    every = [] if own.reader.radicals else own.conditions()
    if any(len(f) > _LONGEST or f.symbols <= {*system.symbols} for f in every):
        return ()
    factors = (own.ring.algebra.factor(f).powers for f in every)
    short = dict.fromkeys(own.ring.product(own.ring(g) for g, _ in f if g.symbols) for f in factors)
    shown = tuple(as_equation(f.plain().numerator) for f in short)
    return shown if len(shown) <= _MOST_CONDITIONS else ()
