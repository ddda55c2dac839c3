"""Putting a system on the square where a shift or a shear does that, and else on its stencil."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice, permutations, product

from laxcore.algebra import indexed
from laxcore.algebra.expression import Expr, subtract
from laxcore.algebra.indexed import AXES, INDICES, holds_site, sign, term_of
from laxcore.base.errors import InputError
from laxcore.base.notes import Note
from laxcore.lattice.signs import SIGNS, moved_by
from laxcore.lattice.sites import C0, C1, C2, NEAR, SQUARE, Site, highest, inverse_steps, lowest
from laxcore.lattice.system import Line, entries_of, symbols_in
from laxcore.lattice.variables import Variable, advanced
from laxcore.read.draft import Draft, Takes
from laxcore.read.names import AS_A_NUMBER
from laxcore.read.system.functions.modulus import moduli
from laxcore.read.system.located import located
from laxcore.read.system.sequences import as_terms
from laxcore.read.system.waves import with_wave_apart

_Variables = Mapping[str, Variable]
_INSTEAD = (
    "This command needs a quad system. On any stencil, laxcore entropy measures the growth of the "
    "degrees, and laxcore verify judges a pair"
)


def placed(draft: Draft, takes: Takes, with_pair: bool, turn: int) -> Draft:
    draft, variables, is_a_recurrence, labelled = located(draft)
    if not variables:
        return draft
    is_open = takes in ("any", "stencil")
    draft = with_wave_apart(draft, variables | labelled, is_asked=with_pair and is_open)
    if draft.wave and not (with_pair and is_open):
        unused = [Note("scalar_pair_is_not_used")] * with_pair
        draft = replace(draft.without_pair(), warnings=(*draft.warnings, *unused))
    in_pair = symbols_in(entries_of(draft.lax))
    in_equations, everywhere = symbols_in(draft.equations), symbols_in(draft.lines)
    variables |= {name: own for name, own in labelled.items() if name not in in_equations}
    variables = {name: own for name, own in variables.items() if name in everywhere}
    dimension = 1 if is_a_recurrence else 3 if _in_space(draft, variables) else 2
    draft = _with_indices(draft, dimension)
    held = [
        [variables[n].site for n in line.expr.symbols if n in variables] for line in draft.equations
    ]
    paired = {variables[name].site for name in in_pair if name in variables}
    if dimension == 2 and takes != "stencil" and not draft.wave:
        for shear, shifts in islice(_ways_onto_the_square(draft, held), turn, None):
            if is_open and _needs_its_stencil(draft, shear, paired):
                break
            if quad := _on_the_square(draft, variables, shear, shifts):
                return _within_reach(quad, takes)
    if not is_open and (takes == "quad" or dimension < 3 or draft.faces or draft.edges):
        raise _needs_a_quad(draft, variables, dimension)
    is_quad = dimension == 2 and next(_ways_onto_the_square(draft, held), None) is not None
    return _on_its_stencil(_in_every_direction(draft) if is_quad else draft, variables, dimension)


def _in_space(draft: Draft, variables: _Variables) -> bool:
    names = symbols_in(replace(draft, faces={}).lines)
    terms = filter(None, map(term_of, names))
    return any(variables[n].site.l for n in names if n in variables) or any(
        term.letter == AXES[2] for term in terms
    )


def _with_indices(draft: Draft, dimension: int) -> Draft:
    """With n, m and l for the indices that stand as numbers."""
    names = symbols_in(draft.lines)
    usual = {letter: direction for direction, letter in enumerate(AXES[:dimension])}
    # Beside x1 and x12, a lone m may well be a constant.
    is_plain = draft.habits.indices or any(map(holds_site, names)) or names.keys() >= {*INDICES}
    letters = {letter: d for letter, d in draft.indices.items() if d < dimension}
    letters = letters or (usual if is_plain else {})
    fixed = {*draft.constants, *draft.values, *(n for own in draft.parameters for n in own)}
    if not (found := letters.keys() & names.keys() - fixed):
        return draft
    new = {letter: AXES[letters[letter]] for letter in found - moduli(e for e, _ in draft.lines)}
    for name in (names.keys() - new.keys()) & {*new.values()}:
        cause = f"the constant {name} has the name that laxcore gives an index; rename it"
        raise InputError(cause, draft.places.get(name, draft.equations[0].place))
    return replace(draft.renamed(new), counted=tuple(own for own in AXES if own in new.values()))


# Quad systems


def _ways_onto_the_square(
    draft: Draft, held: Sequence[Sequence[Site]]
) -> Iterator[tuple[tuple[Site, ...], list[Site]]]:
    """A shear, which may be none, and then the shift of each equation. The plainest come first."""
    if all(site in SQUARE for own in held for site in own):
        yield (), [C0] * len(held)
        return
    if draft.faces or any(len(set(own)) > len(SQUARE) for own in held):
        return
    steps = {a.minus(b) for own in held for a, b in permutations(set(own), 2)} | {C1, C2}
    pairs = ((a, b) for a, b in product(steps, steps) if abs(a.n * b.m - a.m * b.n) == 1)
    shears = sorted(pairs, key=_plainest_first)
    for shear in shears:
        inverse = inverse_steps(shear)
        sites = [[site.over(inverse) for site in own] or [C0] for own in held]
        common = _onto_the_square([site for own in sites for site in own])
        shifts = [common or _onto_the_square(own) for own in sites]
        if None not in shifts:
            yield shear if shear != (C1, C2) else (), [own or C0 for own in shifts]
            if shear == (C1, C2):  # The user's own directions are not turned.
                return


def _plainest_first(shear: tuple[Site, Site]) -> tuple[object, ...]:
    """Short steps; then those that keep a direction of the user's, and go forwards."""
    (a, b), parts = shear, [*shear[0], *shear[1]]
    return (
        sum(map(abs, parts)),
        a != C1,
        b != C2,
        sum(n < 0 for n in parts),
        a.m * b.n - a.n * b.m,
        shear,
    )


def _onto_the_square(sites: Sequence[Site]) -> Site | None:
    """The shortest shift, if there is one."""
    low, high = lowest(sites), highest(sites)
    step = Site(*(max(-a, min(0, 1 - b)) for a, b in zip(low, high, strict=True)))
    return step if high.plus(step) in SQUARE else None


def _needs_its_stencil(draft: Draft, shear: Sequence[Site], paired: set[Site]) -> bool:
    """Whether the steps for quads cannot judge its pair, or cannot count its indices."""
    if not draft.lax:
        return bool(draft.counted)
    if shear or not paired <= {*NEAR}:
        return True
    strays = (
        INDICES[key[0] in "Lt"] in symbols_in(entries_of({key: rows}))
        for key, rows in draft.lax.items()
    )
    is_rational = not any(line.expr.has_radical for line in entries_of(draft.lax))
    several = len(draft.equations) > 1 and is_rational
    leaves = not paired <= {*SQUARE[:3]}
    return bool(draft.counted) and (several or any(strays) or leaves or "M" not in draft.lax)


def _on_the_square(
    draft: Draft, variables: _Variables, shear: tuple[Site, ...], shifts: Sequence[Site]
) -> Draft | None:
    """None if the shear would take a sequence or an index out of line with the new directions."""
    if not shear and set(shifts) == {C0}:
        return draft
    fields = {own.field for own in variables.values()}
    draft = _with_terms(draft, fields)
    names = symbols_in(draft.lines)
    inverse, new = inverse_steps(shear or (C1, C2)), dict[str, str]()
    # The user's n is first.n times the new n, and second.n times the new m.
    counts = dict(zip(INDICES, zip(*(shear or (C1, C2)), strict=True), strict=False))
    for name in names if shear else ():
        if name in SIGNS:
            odd = (sum(counts[letter][d] for letter in indexed.SIGNS[name]) % 2 for d in (0, 1))
            new[name] = sign([letter for letter, own in zip(INDICES, odd, strict=True) if own])
        elif (term := term_of(name)) and counts[term.letter] in ((1, 0), (0, 1)):
            new[name] = str(term._replace(letter=INDICES[counts[term.letter][1]]))
        elif term or name in draft.counted:
            return None

    def moving(step: Site) -> Callable[[Expr], Expr]:
        own = {n: advanced(new.get(n, n), step) for n in names}
        own |= {
            n: Variable(f, site.over(inverse).plus(step)).name for n, (f, site) in variables.items()
        }
        return lambda expr: moved_by(expr.renamed(own), step, draft.counted)

    moves = {line.expr: moving(step) for line, step in zip(draft.equations, shifts, strict=True)}
    still = moving(C0)
    sides = ((a, b, moves.get(subtract(a, b), still)) for a, b in draft.sides)
    in_own_indices = tuple(step.over(shear or (C1, C2)) for step in shifts)
    habits = draft.habits._replace(shear=shear, shifts=in_own_indices * (set(shifts) != {C0}))
    return replace(
        draft,
        equations=tuple(Line(moves[expr](expr), place) for expr, place in draft.equations),
        sides=tuple((move(a), move(b)) for a, b, move in sides),
        lax={
            key: tuple(tuple(Line(still(expr), place) for expr, place in row) for row in rows)
            for key, rows in draft.lax.items()
        },
        shifted=tuple(dict.fromkeys([*draft.shifted, *sorted(fields)])),
        habits=habits._replace(foreign=_foreign(habits.foreign, variables, inverse)),
    )


def _foreign(
    objects: Mapping[str, object], variables: _Variables, inverse: Sequence[Site]
) -> dict[str, object]:
    names = {name: Variable(f, site.over(inverse)).name for name, (f, site) in variables.items()}
    return {names.get(name, name): own for name, own in objects.items()}


def _with_terms(draft: Draft, fields: set[str]) -> Draft:
    """p_n as p[n], so that it can be shifted."""
    names = symbols_in(draft.lines).keys() - {*draft.constants, *draft.values}
    terms = as_terms(draft, fields, names)
    stems = {name: term.stem for name, term in terms.items()}
    parameters = tuple(tuple(stems.get(name, name) for name in own) for own in draft.parameters)
    draft = draft.renamed({name: str(term) for name, term in terms.items()})
    return replace(draft, parameters=parameters)


def _within_reach(draft: Draft, takes: Takes) -> Draft:
    """Of the command, and of the steps for quads."""
    for name in draft.counted if takes == "quad" else ():
        cause = f"{AS_A_NUMBER.format(name)}, which only check, derive, verify and entropy take"
        remedy = f"Write a sequence such as p[{name}] in its place; or, if it is a constant, say so"
        place = draft.places.get(name, draft.equations[0].place)
        raise InputError(f"{cause}. {remedy}: --constants {name}", place)
    near = {Variable(field, site).name for field in draft.shifted for site in NEAR}
    for expr, place in draft.lines:
        for name in (
            n for n in expr.symbols if n.endswith("]") and not term_of(n) and n not in near
        ):
            raise InputError(f"{name} is too far from the square. {_INSTEAD}", place)
    return draft


def _needs_a_quad(draft: Draft, variables: _Variables, dimension: int) -> InputError:
    names = [name for name in symbols_in(draft.lines) if name in variables]
    off = next((name for name in names if variables[name].site not in SQUARE), names[0])
    instead = _INSTEAD
    if dimension == 1:
        cause = "this is a recurrence, with one index"
    elif dimension == 3:
        cause = f"{off} is in a third direction"
        instead += ". In three dimensions, check and derive work too"
        instead += ". Other equations for the side faces of a cube go under [faces]"
    else:
        cause = (
            f"{off} is not on the quadrilateral, and no shift or shear puts the equations on one"
        )
    return InputError(f"{cause}. {instead}", draft.places.get(off, draft.equations[0].place))


# Other stencils


def _in_every_direction(draft: Draft) -> Draft:
    """On a quad, a relation among the parameters of one direction holds for those of all three."""
    groups = [(*own, "Kk"[not n])[:3] for n, own in enumerate(draft.parameters or [("p", "q")])]
    along = list(zip(*(own for own in groups if own[0] not in draft.constants), strict=False))
    relations = {
        expr.renamed(dict(zip(own, other, strict=True))): place
        for expr, place in draft.relations
        for own in [next((own for own in along if set(own) & set(expr.symbols)), ())]
        for other in (along if own else [()])
    }
    return replace(draft, relations=tuple(map(Line, relations, relations.values())))


def _on_its_stencil(draft: Draft, variables: _Variables, dimension: int) -> Draft:
    draft = replace(draft, faces={}, edges=(), yang_baxter=False, dimension=dimension)
    held = [variables[name] for name in symbols_in(draft.equations) if name in variables]
    fields = list(draft.fields) or sorted({own.field for own in held})
    draft = _with_terms(draft, {*fields, draft.wave})
    for field in fields:
        sites = {own.site for own in held if own.field == field}
        if not sites or (len(sites) == 1 and len(fields) > len(draft.equations)):
            cause = f"the field {field} {'is never shifted' if sites else 'occurs in no equation'}"
            remedy = ". A coefficient may be a sequence in one index, as a[n]" * bool(sites)
            raise InputError(cause + remedy, draft.equations[0].place)
    for expr, place in draft.lines:
        for own in (variables[name] for name in expr.symbols if name in variables):
            if own.field not in (*fields, draft.wave):
                raise InputError(f"{own.field} is shifted, but is no field of the equations", place)
    names = {name: own.indexed(dimension) for name, own in variables.items()}
    return replace(draft.renamed(names), fields=tuple(fields))
