"""Sequences p[n] and q[m]: lattice parameters that change along their own direction."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace

from laxcore.algebra.indexed import AXES, INDICES, Term, holds_site, sign, stem_of, term_of
from laxcore.base.errors import Doubt, InputError, Place
from laxcore.lattice.signs import SIGNS
from laxcore.lattice.system import Line, symbols_in
from laxcore.lattice.variables import unused
from laxcore.read.draft import Draft
from laxcore.read.names import USUAL_INDICES, letters_of
from laxcore.read.system.parameters import partners


def with_sequences(
    draft: Draft, fields: Collection[str], names: Collection[str], fixed: Collection[str]
) -> Draft:
    """With every sequence among the lattice parameters.

    `names` are all that occur, and those in `fixed` are constants whatever they look like.
    """
    subscripted = as_terms(draft, fields, [name for name in names if name not in fixed])
    if not (subscripted or any(map(holds_site, names))):
        return draft
    draft = draft.renamed({name: str(term) for name, term in subscripted.items()})
    stems = {name: term.stem for name, term in subscripted.items()}
    triples = (tuple(stems.get(name, name) for name in own) for own in draft.parameters)
    draft = replace(draft, parameters=tuple(triples))
    typed = {str(term): name for name, term in subscripted.items()}
    names = symbols_in(draft.lines)
    for name in set(AXES[: draft.dimension or 2]).difference(draft.counted) & {*names, *fields}:
        cause = f"beside signs and sequences, {name} is a lattice index; rename the constant"
        raise InputError(cause, _place(draft, name))
    for line in draft.relations:
        if any(name in SIGNS for name in line.expr.symbols):
            raise InputError("a relation may not hold a sign such as (-1)^n", line.place)
    if draft.dimension:
        sequences = _letters(draft, fields, names, typed).keys()
        for expr, place in draft.relations:
            if sequences & set(map(stem_of, expr.symbols)):
                raise InputError("off the quad, a relation may hold constants only", place)
        return draft
    if draft.either_way and not draft.indices and set(filter(holds_site, names)) - {sign(INDICES)}:
        cause = "it is not sure which of the accents is the step in n"
        doubt = Doubt(cause, "Write that with a tilde, and the other with a hat", _place(draft, ""))
        draft = replace(draft, doubts=(*draft.doubts, doubt))
    letter_of = _letters(draft, fields, names, typed)
    # A relation holds for every term, so it may name the sequence alone.
    terms = {stem: str(Term(stem, letter)) for stem, letter in letter_of.items()}
    relations = tuple(Line(expr.renamed(terms), place) for expr, place in draft.relations)
    return _paired(replace(draft, relations=relations), letter_of, names, typed)


def _place(draft: Draft, name: str) -> Place:
    return draft.places.get(name, draft.equations[0].place)


def as_terms(draft: Draft, fields: Collection[str], names: Collection[str]) -> dict[str, Term]:
    """The names such as p_n."""
    directions = {k: d for k, d in draft.indices.items() if d < 2 or draft.dimension}
    directions = directions or USUAL_INDICES
    parts = ((name, *name.rpartition("_")[::2]) for name in names if "_" in name)
    return {
        name: Term(stem, AXES[directions[letter]])
        for name, stem, letter in parts
        if letter in directions and letters_of(stem) not in fields
    }


def _as_a_constant(name: str, typed: Mapping[str, str]) -> str:
    """The remedy for a term that was typed as a name."""
    if name not in typed:
        return ""
    return f". If it does not change along the lattice, say so: --constants {typed[name]}"


def _letters(
    draft: Draft, fields: Collection[str], names: Collection[str], typed: Mapping[str, str]
) -> dict[str, str]:
    """The index of each sequence."""
    found: dict[str, str] = {}
    plain = {*fields, *draft.constants, *symbols_in(replace(draft, relations=()).lines)}
    for name in names:
        if not (term := term_of(name)):
            continue
        if term.stem in plain:
            what = (
                "a field, which has two indices as in u[n+1,m]"
                if term.stem in fields
                else "a constant"
            )
            cause = f"{term.stem} is both a sequence and {what}"
            raise InputError(cause + _as_a_constant(name, typed), _place(draft, name))
        if found.setdefault(term.stem, term.letter) != term.letter:
            cause = f"{term.stem} has the index of both directions; give each its own letter"
            raise InputError(cause + _as_a_constant(name, typed), _place(draft, name))
    return found


def _paired(
    draft: Draft, letter_of: dict[str, str], names: Collection[str], typed: Mapping[str, str]
) -> Draft:
    """A sequence along n is a parameter of direction 1, and has a partner along m."""
    triples = list(draft.parameters)
    for own in triples:
        for name, letter in zip(own, (*INDICES, ""), strict=False):
            if letter_of.get(name, letter) != letter:
                cause = f"{name} changes with {letter_of[name]}, so it belongs to that direction"
                raise InputError(
                    f"{cause}; see --parameters", Place(draft.equations[0].place.origin)
                )
    is_usual = letter_of.get("p", "n") + letter_of.get("q", "m") == "nm"
    if not triples and is_usual and not {"p", "q"}.isdisjoint([*names, *letter_of]):
        triples.append(("p", "q"))
    declared = {name for own in triples for name in own}
    first, second = (
        sorted(
            (s for s in letter_of.keys() - declared if letter_of[s] == letter),
            key=lambda s: (s[0].isupper(), s),
        )
        for letter in INDICES
    )
    # A pair with both L and M needs no cube and no 1 ↔ 2, so partners play no part in it.
    needs_none = {"L", "M"} <= draft.lax.keys() or draft.without_cube
    if len(first) == len(second) <= 2:
        guessed = list(zip(first, second, strict=True))
        sure = len(guessed) < 2 or needs_none or all(b in partners(a) for a, b in guessed)
        cause = f"the sequences are paired as {' and '.join(map(','.join, guessed))}"
        doubts = [Doubt(cause, "Say so with --parameters", _place(draft, ""), firm=False)] * (
            not sure
        )
        return replace(draft, parameters=(*triples, *guessed), doubts=(*draft.doubts, *doubts))
    if not needs_none:
        stray = next(name for name in names if holds_site(name) and stem_of(name) in first + second)
        cause = (
            f"{typed.get(stray, stray)} carries a lattice index, so it is no constant, and it is "
            "not sure which name is its partner in the other direction. Pair them with --parameters"
        )
        raise InputError(cause + _as_a_constant(stray, typed), _place(draft, stray))
    taken = {*names, *letter_of, *declared}
    for stem in first + second:
        both = stem, unused([stem + "_other"], taken)
        triples.append(both if stem in first else both[::-1])
    return replace(draft, parameters=tuple(triples))
