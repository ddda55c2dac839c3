"""The field and the site for which each name stands, on whatever stencil."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from laxcore.algebra.indexed import Term, site_in, term_of
from laxcore.base.errors import InputError
from laxcore.lattice.sites import C0, CUBE, Site
from laxcore.lattice.system import symbols_in
from laxcore.lattice.variables import Variable
from laxcore.read import names as naming
from laxcore.read.draft import Draft
from laxcore.read.hints import DIFFERENTIAL
from laxcore.read.system.places import declared_edge_fields


class Located(NamedTuple):
    draft: Draft
    variables: dict[str, Variable]
    """By name. It includes those of the wave function."""
    is_a_recurrence: bool
    labelled: dict[str, Variable]
    """Names such as x11, which are variables in a pair. In an equation they may be anything."""


def located(draft: Draft) -> Located:
    declared = {*draft.constants, *(name for own in draft.parameters for name in own)}
    every = [name for name in symbols_in(draft.lines) if name not in declared]
    names = [name for name in symbols_in(draft.equations) if name not in declared]
    far = {name: Variable(own[0], Site(*own[1])) for name in every if (own := site_in(name))}
    if any(len(own[1]) == 1 for own in filter(None, map(site_in, far))):  # From a result.
        return Located(draft, far, True, {})
    if binary := _in_three_digits(names):
        habits = draft.habits._replace(indices="digits", letters=("",) * 3)
        return Located(replace(draft, habits=habits), _in_three_digits(every) | binary, False, {})
    known = [*draft.fields, *declared_edge_fields(draft), *draft.shifted]
    known += [own.field for name, own in far.items() if name in names]
    known += [name for name in names if name in naming.WAVES and name + "1" in names]
    fields = list(dict.fromkeys(known)) if draft.fields else naming.infer_fields(names, known)
    terms = {term.stem for name in names if (term := term_of(name))}
    if terms and (not fields or (draft.fields and terms.issuperset(fields))):
        return _of_a_recurrence(draft, every, names)
    for field in terms.intersection(fields) if "t" in draft.indices else ():
        cause = f"{field} stands with the subscript t and without, so that is read as a derivative"
        raise InputError(f"{cause}. {DIFFERENTIAL}", draft.equations[0].place)
    fields = list(dict.fromkeys([*fields, *filter(None, [draft.wave])]))
    standard, third = naming.standard_names(fields, every), naming.third_layer(fields)
    on_a_cube = not draft.faces and any(
        re.search("13|31|23|32", name[-3:]) for name in names if name in third
    )
    standard |= third if on_a_cube or any(own.site.l for own in far.values()) else {}
    at = {Variable(f, site).name: Variable(f, site) for site in CUBE[::-1] for f in fields}
    variables = {name: at[standard[name]] for name in every if name in standard} | far
    labelled = {
        name: Variable(match[1], Site.of(match[2]))
        for name in every
        if (match := re.fullmatch(r"(.*?)_?([1-3]{2,6})", name)) and match[1] in fields
        if name not in variables
    }
    return Located(draft, variables, False, labelled)


def _in_three_digits(names: Collection[str]) -> dict[str, Variable]:
    """f100, f011 and their like."""
    found = {n: m for n in names if (m := re.fullmatch(r"([A-Za-z]+)_?([01]{3})", n))}
    counts = Counter(match[1] for match in found.values())
    return {n: Variable(m[1], Site(*map(int, m[2]))) for n, m in found.items() if counts[m[1]] > 2}


def _of_a_recurrence(draft: Draft, every: Collection[str], names: Collection[str]) -> Located:
    """Its fields are the sequences that are shifted, if those are no more than the equations."""
    letters = {term.letter for name in names if (term := term_of(name))}
    typed = next(iter(draft.indices), min(letters))
    if len(letters) > 1:
        return Located(draft, {}, False, {})
    found = {name: (term.stem, term.offset) for name in every if (term := term_of(name))}
    found |= {n: (n[: -len(typed) - 1], 0) for n in every if n.endswith("_" + typed)}
    steps: dict[str, set[int]] = {}
    for stem, step in (found[name] for name in names if name in found):
        steps.setdefault(stem, set()).add(step)
    for stem, own in steps.items():
        own |= {0} if stem in names else set()
    fields = list(draft.fields) or [stem for stem, own in steps.items() if len(own) > 1]
    place = draft.equations[0].place
    if len(steps) == len(draft.equations) and not draft.fields:
        fields = list(steps)
    for name in (n for n in (*steps, *names) if n not in found and naming.letters_of(n) in fields):
        if re.search("_prime|_[tx]$", name):
            shown = name.replace("_prime", "'")
            raise InputError(f"{shown} is a derivative. {DIFFERENTIAL}", place)
    if len(fields) > len(draft.equations):
        cause = f"{' and '.join(fields)} are all shifted, so it is not sure which are fields"
        raise InputError(f"{cause}, and which are coefficients. Say so with --fields", place)
    fields += filter(None, [draft.wave])
    variables = {
        name: Variable(stem, Site(n)) for name, (stem, n) in found.items() if stem in fields
    }
    variables |= {field: Variable(field, C0) for field in fields if field in every}
    if not variables:
        return Located(draft, {}, False, {})
    others = {name: str(Term(stem, "n", n)) for name, (stem, n) in found.items()}
    signs: Mapping[str, str] = {"(-1)**m": "(-1)**n"} if letters == {"m"} else {}
    draft = draft.renamed({**{n: own for n, own in others.items() if n not in variables}, **signs})
    habits = draft.habits._replace(indices=draft.term_form or "[", letters=(typed,))
    return Located(replace(draft, indices={typed: 0}, habits=habits), variables, True, {})
