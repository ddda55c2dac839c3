"""From what was read to a system: its fields, lattice parameters and constants."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from laxcore.algebra.expression import Call, Expr, Symbol, is_root
from laxcore.algebra.indexed import holds_site, site_in, stem_of, term_of
from laxcore.algebra.size import refuse_too_large
from laxcore.base import limits
from laxcore.base.errors import InputError, Place, suggestion
from laxcore.base.notes import Note
from laxcore.lattice.habits import Functions, Habits
from laxcore.lattice.signs import SIGNS
from laxcore.lattice.sites import CUBE, SQUARE
from laxcore.lattice.system import Line, System, entries_of, symbols_in
from laxcore.lattice.variables import spelt
from laxcore.read import names as naming
from laxcore.read.draft import Draft
from laxcore.read.system import places
from laxcore.read.system.parameters import lattice_parameters, of_four_directions, with_twins
from laxcore.read.system.suspects import Suspects


def classify(draft: Draft, values: Mapping[str, Expr]) -> System:
    """Fields are the names that occur shifted, p and q belong to the directions, and the rest are
    constants, unless the draft declares otherwise. `values` are put in for constants.

    >>> import laxcore
    >>> system = laxcore.check("(u - u12)*(u1 - u2) = a*(p - q)").system
    >>> system.fields, system.parameters, system.constants
    (('u',), (('p', 'q', 'k'),), ('a',))
    """
    if not draft.equations:
        raise InputError("there is no equation", Place(draft.name or "the input"))
    if draft.meanings:
        from laxcore.read.system.functions.naming import with_meanings

        draft = with_meanings(draft)
    first = draft.equations[0].place
    in_equations, everywhere = symbols_in(draft.equations), symbols_in(draft.lines)
    _refuse_unfit(draft, len(everywhere))

    def place(name: str) -> Place:
        return draft.places.get(name, first)

    warnings = list(draft.warnings)
    fields = (
        list(draft.fields) if draft.dimension else _fields(draft, in_equations, place, warnings)
    )
    if any(holds_site(name) or "_" in name for name in everywhere):
        from laxcore.read.system.sequences import with_sequences

        draft = with_sequences(draft, fields, everywhere, {*draft.constants, *values})
        in_equations, everywhere = symbols_in(draft.equations), symbols_in(draft.lines)
    if draft.dimension:  # The names are settled. The bare ones show what is run together.
        variables = (name for name in everywhere if site_in(name))
        standard_of = {name: name for name in (*variables, *fields, draft.wave) if name}
    else:
        draft, standard_of = _on_the_square(draft, fields, warnings)
        everywhere = symbols_in(draft.lines)
    special = _functions_and_roots(draft, values, standard_of)
    named = (stem_of(name) for name in everywhere if name not in standard_of and name not in SIGNS)
    others = [name for name in dict.fromkeys(named) if name not in draft.counted]
    if draft.dimension:
        parameters = of_four_directions(draft, everywhere)
    else:
        draft = with_twins(draft, [name for name in others if name not in values])
        parameters = lattice_parameters(draft, fields, others, in_equations, warnings)
    lattice = [name for triple in parameters for name in triple]
    constants = [name for name in others if name not in lattice]

    doubtful = [name for name in constants if name not in draft.constants]
    open_names = [name for name in doubtful if name not in values]
    suspects = Suspects(draft, fields, standard_of, open_names, in_equations)
    doubts = suspects.doubts()
    naming.refuse_off_the_square(doubtful, fields, place)
    if not any(doubt.firm for doubt in doubts):
        naming.refuse_run_together(doubtful, {*standard_of, *lattice[0::3], *lattice[1::3]}, place)
    doubts += suspects.of_constants(lattice, others)
    for doubt in doubts:
        if doubt.firm:
            raise doubt.error
        warnings.append(Note("doubt_at", place=doubt.place, cause=doubt.cause, remedy=doubt.remedy))
    if draft.faces:
        places.refuse_off_their_faces(draft, fields, standard_of)
    sequences = {stem_of(name) for name in everywhere if term_of(name)}
    constants = [name for name in constants if name not in sequences]
    _refuse_unknown_values(values, constants, [*standard_of, *lattice, *draft.counted], first)
    constants = [name for name in constants if name not in values]
    brought = (name for value in values.values() for name in value.symbols)
    constants += dict.fromkeys(n for n in brought if n not in constants and n not in SIGNS)
    for relation in draft.relations:
        if held := [n for n in relation.expr.symbols if n in standard_of or n in draft.counted]:
            what = "index" if held[0] in draft.counted else "field"
            raise InputError(f"a relation may not hold the {what} {held[0]}", relation.place)

    changes = {
        old: Symbol(new) for old, new in standard_of.items() if old != new and old in everywhere
    }

    def standard(line: Line) -> Line:
        try:
            return Line(line.expr.replaced({**changes, **values}), line.place)
        except ZeroDivisionError:
            raise InputError("with the values set, this divides by zero", line.place) from None

    def rewritten(lines: Sequence[Line]) -> tuple[Line, ...]:
        return tuple(map(standard, lines) if changes or values else lines)

    sides = [rewritten([Line(side, first) for side in both]) for both in draft.sides]
    system = System(
        name=draft.name,
        fields=tuple(fields),
        equations=tuple(line.expr for line in rewritten(draft.equations)),
        parameters=parameters,
        relations=tuple(line.expr for line in rewritten(draft.relations)),
        constants=tuple(sorted(constants)),
        places=tuple(line.place for line in replace(draft, lax={}).lines),
        lax={key: tuple(map(rewritten, rows)) for key, rows in draft.lax.items()},
        warnings=tuple(dict.fromkeys(warnings)),
        rounded=draft.rounded,
        sides=tuple((a.expr, b.expr) for a, b in sides),
        doubts=tuple(doubts),
        faces=tuple(
            (side, tuple(line.expr for line in rewritten(own))) for side, own in draft.faces.items()
        ),
        edges=draft.edges,
        yang_baxter=draft.yang_baxter,
        up_to_scale=draft.up_to_scale,
        convention=draft.convention,
        either_order=draft.either_order and bool(draft.dimension),
        dimension=draft.dimension,
        indices=draft.counted,
        declared=draft.constants,
        wave=draft.wave,
        habits=_habits(draft, {old: new.name for old, new in changes.items()}),
    )
    _refuse_clashes(system, [*lattice, *constants, *draft.counted])
    if "pi" in constants and "pi" not in draft.constants:
        system = replace(system, functions=Functions(undeclared=frozenset({"pi"})))
    if not special:
        return system
    from laxcore.read.system.functions.naming import rational

    return rational(system, frozenset(draft.constants))


def _on_the_square(
    draft: Draft, fields: Sequence[str], warnings: list[str]
) -> tuple[Draft, dict[str, str]]:
    """With its pair and its edges in place; and the standard name for each spelling."""
    in_equations = symbols_in(draft.equations)
    standard_of = naming.standard_names(fields, in_equations)
    if draft.faces:
        standard_of |= naming.third_layer(fields)
    if draft.lax:
        draft = places.with_pair_in_reach(draft, fields, warnings)
        standard_of = places.beyond_the_square(draft, fields, in_equations) | standard_of
        draft = places.in_order(draft, fields, standard_of) if draft.either_order else draft
    draft = places.with_edges(draft, fields, standard_of) if len(fields) > 1 else draft
    return draft, standard_of


def _habits(draft: Draft, changes: Mapping[str, str]) -> Habits:
    habits = draft.habits.renamed(changes) if changes else draft.habits
    if not habits.indices and any(name.endswith(("10", "01")) for name in changes):
        return habits._replace(indices="digits", letters=("", ""))
    return habits


def _refuse_unfit(draft: Draft, symbols: int) -> None:
    first = draft.equations[0].place
    if symbols > limits.SYMBOLS:
        raise InputError(f"there are {symbols} names; the limit is {limits.SYMBOLS}", first)
    for expr, place in draft.lines:
        refuse_too_large(expr, place)
    grouped = (name for own in draft.parameters + draft.edges for name in own)
    declared = (*draft.fields, *draft.constants, *grouped)
    if len(set(declared)) > limits.SYMBOLS or any(len(n) > limits.NAME_LETTERS for n in declared):
        cause = f"{limits.SYMBOLS:,} names of {limits.NAME_LETTERS} letters are the limit"
        raise InputError(
            f"the names declared are too many or too long: {cause}", Place(first.origin)
        )
    for name in declared:
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
            raise InputError(
                f"{name!r} is not a name: use letters, digits and _", Place(first.origin)
            )


def _functions_and_roots(
    draft: Draft, values: Mapping[str, Expr], corners: Collection[str]
) -> bool:
    """Whether there are any. Only a pair may hold the root of a field, and nothing a function."""
    found, in_pair = False, len(entries_of(draft.lax))
    lines = [*(Line(value, draft.equations[0].place) for value in values.values()), *draft.lines]
    for number, (expr, place) in enumerate(lines, in_pair - len(lines)):
        for node in expr.nodes():
            if not (is_root(node) or isinstance(node, Call)):
                continue
            found, of_a_field = True, any(name in corners for name in node.symbols)
            varying = (
                n for n in node.symbols if n in draft.counted or (draft.dimension and term_of(n))
            )
            for name in varying if isinstance(node, Call) or number < 0 else ():
                cause = f"{name} stands in a function or under a root, and changes with the site"
                raise InputError(f"{cause}. {naming.BY_SITE}", place)
            if of_a_field and isinstance(node, Call):
                cause = f"{node.function} is a function of a field, and {naming.RATIONAL_IN_FIELDS}"
                raise InputError(cause, place)
            if of_a_field and number < 0:
                raise InputError(
                    "an equation must be rational, and this holds a root of a field. Square it "
                    "away, or change to a field in which it is rational, such as w with x = w^2",
                    place,
                )
    return found


def _fields(
    draft: Draft, occurring: Collection[str], place: naming.PlaceOf, warnings: list[str]
) -> list[str]:
    first = draft.equations[0].place
    declared = {*draft.constants, *(name for triple in draft.parameters for name in triple)}
    names = [name for name in occurring if name not in declared]
    known = list(
        dict.fromkeys([*draft.fields, *places.declared_edge_fields(draft), *draft.shifted])
    )
    fields = naming.infer_fields(names, known)
    if draft.fields:
        for name in fields[len(known) :]:
            warnings.append(Note("unlisted_field", name=name))
        fields = known
        present = {new for old, new in naming.standard_names(fields, names).items() if old in names}
        for name in draft.fields:
            if not any(spelt(name, corner) in present for corner in SQUARE):
                raise InputError(f"the field {name} occurs in no equation", first)
    else:
        # In x*x12 typed as xx12, the "field" xx never occurs bare.
        phantoms = [name for name in fields[len(known) :] if name not in names]
        real = naming.standard_names([name for name in fields if name not in phantoms], names)
        shifts = [name for name in names if name.rstrip("12_") in phantoms]
        naming.refuse_run_together(shifts, {*real, *declared, "p", "q"}, place)
        fields.sort()
    if not fields:
        raise InputError(
            "no field was found. A field occurs with the shift 12, or both bare and shifted, as "
            f"in x, x1, x2, x12. {naming.CORNERS} A,B,C,D. Or list the fields with --fields. "
            "For a map (x, y) -> (u, v), name its variables with --yang-baxter X,Y,U,V",
            first,
        )
    if len(fields) > limits.FIELDS:
        raise InputError(f"there are {len(fields)} fields; the limit is {limits.FIELDS}", first)
    return fields


def _refuse_unknown_values(
    values: Mapping[str, Expr], constants: list[str], varying: Collection[str], first: Place
) -> None:
    origin = Place(first.origin)
    for name, value in values.items():
        if name not in constants:
            has = f"The constants are {', '.join(constants)}." if constants else "It has none."
            raise InputError(
                f"cannot set {name}: it is not a constant of this system. "
                f"{has}{suggestion(name, constants)}",
                origin,
            )
        if any(n in varying or n in values or term_of(n) for n in value.symbols):
            raise InputError(
                f"the value of {name} must be a number or a formula in other constants",
                origin,
            )


def _refuse_clashes(system: System, others: Sequence[str]) -> None:
    meaning, fields = dict[str, str](), () if system.dimension else system.fields
    beyond = (start.plus(corner) for start in system.neighbours for corner in SQUARE)
    corners = dict.fromkeys([*CUBE, *beyond])
    uses = [
        (spelt(f, c), f"the field {f} at corner {c.label or 0}") for c in corners for f in fields
    ]
    for name, use in [*((name, "a parameter or constant") for name in others), *uses]:
        if name in meaning:
            both = f"both {meaning[name]} and {use}" if meaning[name] != use else "two parameters"
            raise InputError(f"{name} would name {both}; rename one", system.origin)
        meaning[name] = use
