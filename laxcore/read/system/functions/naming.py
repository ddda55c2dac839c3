"""From a system with functions and roots of parameters to a rational one.

Every identity that is used is true, so a yes holds for the functions. A no needs more: that the
names satisfy no other relation. Where that is not sure, the system says so, and gets no no.

>>> import laxcore
>>> system = laxcore.check("(x - x12)*(x1 - x2) = sin(p - q)").system
>>> system.equations[0], system.relations
((x - x12)*(x1 - x2) - (sin_p*cos_q - cos_p*sin_q), (sin_p**2 + cos_p**2 - 1,))
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from laxcore.algebra.expression import ZERO, Expr, Power, negate
from laxcore.algebra.indexed import stem_of
from laxcore.algebra.size import refuse_too_large
from laxcore.algebra.terms import terms_of
from laxcore.base.errors import InputError, Undecided
from laxcore.base.notes import Note
from laxcore.lattice.habits import Functions
from laxcore.lattice.system import Line, System, entries_of
from laxcore.read.draft import Draft
from laxcore.read.pair.table import completed
from laxcore.read.system.adjoined import without_directions
from laxcore.read.system.functions.addition import with_functions_named
from laxcore.read.system.functions.modulus import with_modulus
from laxcore.read.system.functions.new_names import NewNames, Tied, formulas_of
from laxcore.read.system.functions.roots import with_roots_named


def with_meanings(draft: Draft) -> Draft:
    """A saved result with its functions again, so that no name can claim to be what it is not."""
    meanings = draft.meanings

    def lines(old: tuple[Line, ...]) -> tuple[Line, ...]:
        try:
            return tuple(Line(expr.replaced(meanings), place) for expr, place in old)
        except ZeroDivisionError:
            raise InputError("with the definitions, this divides by zero", old[0].place) from None

    defined = set(map(stem_of, meanings))
    return replace(
        draft,
        equations=lines(draft.equations),
        relations=lines(draft.relations),
        faces={side: lines(own) for side, own in draft.faces.items()},
        lax={key: tuple(map(lines, rows)) for key, rows in draft.lax.items()},
        sides=tuple((a.replaced(meanings), b.replaced(meanings)) for a, b in draft.sides),
        parameters=tuple(own for own in draft.parameters if defined.isdisjoint(own)),
        constants=tuple(name for name in draft.constants if name not in defined),
        meanings={},
    )


def written_out(system: System) -> System:
    """With its functions again, and with neither their names nor their identities."""
    if not (meanings := system.definitions):
        return system

    def lines(old: tuple[Line, ...]) -> tuple[Line, ...]:
        return tuple(Line(expr.replaced(meanings), place) for expr, place in old)

    def formulas(old: Iterable[Expr]) -> list[Expr]:
        return [own.replaced(meanings) for own in old]

    units = (own for own in system.functions.identities if meanings.keys().isdisjoint(own.symbols))
    plain = system.with_equations(
        formulas(system.equations),
        formulas([*system.own_relations, *units]),
        ((side, formulas(own)) for side, own in system.faces),
    )
    return replace(
        plain,
        parameters=system.own_parameters,
        constants=tuple(name for name in system.constants if name not in meanings),
        lax={key: tuple(map(lines, rows)) for key, rows in system.lax.items()},
        functions=Functions(),
    )


def rational(system: System, declared: frozenset[str]) -> System:
    """`declared` are the constants that mean nothing special, though they be called i or pi."""
    system = with_modulus(system)
    try:
        named = _named(system, declared)
    except Tied as tie:
        if system.lattice.sequences:
            raise
        # Without a cube, nothing is moved from one direction to another.
        whole = replace(system, lax=completed(system)) if system.lax else system
        try:
            named = _named(without_directions(whole), declared)
        except ValueError as error:
            raise (error if isinstance(error, InputError) else tie) from None
        named = replace(
            named,
            functions=named.functions._replace(
                no_cube=tie.reason if isinstance(tie, Undecided) else str(tie)
            ),
        )
    if not named.definitions and named.equations == system.equations:
        return named
    if repeats := _repeats(named):
        # As relations of the user's they would put the independence of the functions in doubt.
        return rational(_without_relations(system, repeats), declared)
    for line in [*named.lines()[0], *entries_of(named.lax)]:
        refuse_too_large(*line)
    usual = frozenset(system.constants).difference(declared)
    named = replace(named, functions=named.functions._replace(undeclared=usual))
    return _remembering(named, system)


def _named(system: System, declared: frozenset[str]) -> System:
    """Roots come first and last, since a function may hold one and stand under one."""
    system = with_functions_named(_all_roots(system), declared)
    system = _all_roots(system)
    for formula in formulas_of(replace(system, lax={})):
        for root in (n for n in formula.nodes() if isinstance(n, Power) and n.has_radical):
            raise Undecided(Note("sign_under_a_root", root=root))
    return system


def _all_roots(system: System) -> System:
    while (named := with_roots_named(NewNames(system))) is not system:
        system = named
    return system


def _remembering(named: System, typed: System) -> System:
    def shown(system: System) -> list[Expr]:
        faces = (formula for _, own in system.faces for formula in own)
        return [*system.equations, *faces, *(side for both in system.sides for side in both)]

    pairs = zip(shown(named), shown(typed), strict=True)
    return replace(named, functions=named.functions._replace(typed=tuple(pairs)))


def _repeats(named: System) -> set[int]:
    """A saved result lists the identities, which have just been made again. Their positions."""
    identities = named.functions.identities
    known = {terms_of(own) for one in identities for own in (one, negate(one))} | {terms_of(ZERO)}
    typed = named.relations[: len(named.relations) - len(identities)]
    return {n for n, own in enumerate(typed) if terms_of(own) in known}


def _without_relations(system: System, positions: set[int]) -> System:
    equations, relations = system.lines()
    kept = [own for n, own in enumerate(relations) if n not in positions]
    faces = system.places[len(equations) + len(relations) :]
    return replace(
        system,
        relations=tuple(line.expr for line in kept),
        places=(*(line.place for line in equations + kept), *faces),
    )
