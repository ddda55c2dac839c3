"""A paper prints a relation once for each direction, and so shows which names belong together."""

from __future__ import annotations

from dataclasses import replace

from laxcore.lattice.system import Line, symbols_in
from laxcore.read.draft import Draft


def with_copies_joined(draft: Draft) -> Draft:
    """P² = f(p), Q² = f(q) and K² = f(k) give the parameters p, q, k and P, Q, K."""
    in_equations, triples, kept = symbols_in(draft.equations), list[tuple[str, ...]](), []
    waiting = list(draft.relations)
    while waiting:
        kept.append(first := waiting.pop(0))
        copies = [own for own in waiting if _is_a_copy(own, first)]
        columns = zip(*(own.expr.symbols for own in (first, *copies)), strict=True)
        names = [own for own in columns if len(set(own)) > 1]
        if len(copies) == 2:
            plain = not any(own[2] in in_equations for own in names)
        else:
            plain = ("p", "q") in names
        if plain and len(names) > 1 and all(len(set(own)) == len(own) for own in names):
            triples += [own for own in names if own not in triples]
            waiting = [own for own in waiting if own not in copies]
    named = [name for own in triples for name in own]
    if not triples or len(set(named)) < len(named):
        return draft
    if in_equations.keys() & {"p", "q"} and "p" not in named:
        triples.append(("p", "q"))
    triples.sort(key=lambda own: (own[0] != "p", own[0][0].isupper()))
    return replace(draft, parameters=tuple(triples), relations=tuple(kept))


def _is_a_copy(line: Line, first: Line) -> bool:
    old, new = first.expr.symbols, line.expr.symbols
    return (
        len(old) == len(new) and first.expr.renamed(dict(zip(old, new, strict=True))) == line.expr
    )
