"""Equations as typed text, as LaTeX, or as objects of SymPy and Sage."""

from __future__ import annotations

import re
from collections.abc import Sequence

from laxcore.algebra.expression import calls_in
from laxcore.base import limits
from laxcore.base.errors import Doubt, InputError, Place
from laxcore.base.lazy import regex
from laxcore.base.notes import Note
from laxcore.lattice.system import Line
from laxcore.printing.letters import LATEX_LETTERS
from laxcore.read import bare, functions, slips
from laxcore.read.characters import NAMED_LETTER, plain_letters
from laxcore.read.draft import Draft
from laxcore.read.scope import Scope
from laxcore.read.source import Source, refuse_oversize
from laxcore.read.tokens import TOO_MANY_EQUATIONS, Snippet

NO_DISPLAYS = "--equation chooses among the displays of one LaTeX source, and this is none"
_IGNORED = regex(rf"#.*|^[ \t]*(?://|%).*|{NAMED_LETTER}", re.MULTILINE)
_STEP = r"\{?[a-z](?:\+1)?\}?"
# A command, or one of u_n^m, u^m_n, u^{(0)}, u_{n+1 m}, which typed text has no use for.
_ONLY_LATEX = regex(
    rf"\\[A-Za-z\\\[(,;:!{{]|[$&]|\^\d_\{{|_{_STEP}\^{_STEP}(?![\w(])|\^{_STEP}_"
    rf"|\^\{{\(\w(?:[-+]\d)?\)\}}|_\{{[a-z](?:\+1 ?[a-z]| ?[a-z]\+1)"
)


def read(source: Source, displays: Sequence[int] = ()) -> Draft:
    scope = Scope(source.otherwise)
    refuse_too_many(source.items, Place(source.origin))
    if source.items:
        items = [
            snippet(item, source.origin if source.line else f"equation {n}", source.line)
            if isinstance(item, str)
            else item
            for n, item in enumerate(source.items, 1)
        ]
    else:
        items = [snippet(source.text, source.origin, 1)]
    lines = equations(items, scope, source.suffix in (".tex", ".ltx", ".latex"), displays)
    if not lines:
        named = ", only its name" * any(
            "=" in _IGNORED.sub("", str(i)) for i in source.items or [source.text]
        )
        raise InputError(f"there is no equation{named}", Place(source.origin))
    return scope.completed(Draft(tuple(lines), source.name))


def refuse_too_many(items: Sequence[object], place: Place) -> None:
    if len(items) > limits.EQUATIONS:
        raise InputError(TOO_MANY_EQUATIONS, place)


def snippet(text: str, origin: str, line: int = 0, before: str = "") -> Snippet:
    refuse_oversize(len(text), Place(origin, line))
    found = Snippet(plain_letters(text), origin, line, before)
    found.typeset = "−" in text
    slips.refuse_eaten(found)
    return found


def equations(
    items: Sequence[object],
    scope: Scope,
    latex: bool = False,
    displays: Sequence[int] = (),
    plain: bool = False,
) -> list[Line]:
    """From Snippets and CAS objects. The Snippets are all text or all LaTeX."""
    snippets = [item for item in items if isinstance(item, Snippet)]
    all_text = len(items) == len(snippets) and not (latex or displays)
    if all_text and (found := bare.equations(snippets, scope)) is not None:
        return found
    from laxcore.read import statements, text_scanner

    latex = latex or _is_latex(snippets, scope)
    if displays and not (latex and len(items) == 1):
        raise InputError(NO_DISPLAYS, Place(snippets[0].origin if snippets else "the equations"))
    names: set[str] = set()
    if latex:
        from laxcore.read.latex import document

        parts = [document.parts(own, names, displays) for own in snippets]
    else:
        parts = [[statements.Part(own, text_scanner.scan(own, names))] for own in snippets]
    typed = iter(statements.read([part for own in parts for part in own], scope, plain))
    sizes, lines = map(len, parts), list[Line]()
    for n, item in enumerate(items, 1):
        if isinstance(item, Snippet):
            lines += [line for _ in range(next(sizes)) for line in next(typed)]
        else:
            from laxcore.read import objects

            lines += objects.equations(item, Place(f"equation {n}"), scope)
    return lines


def formula(item: object, origin: str, scope: Scope | None = None) -> Line:
    """One formula, such as an entry of a matrix."""
    item = snippet(item, origin) if isinstance(item, str) else item
    place = item.place(0) if isinstance(item, Snippet) else Place(origin)
    if isinstance(item, Snippet) and "=" in item.text:
        raise InputError("a formula is expected here, not an equation", place)
    own = scope or Scope()
    lines = equations([item], own, plain=True)
    if len(lines) != 1:
        raise InputError(f"one formula is expected here, not {len(lines)}", place)
    for doubt in () if scope else own.doubts:  # No system will be refused for it.
        if doubt.firm and not doubt.constant:
            raise doubt.error
    if scope:
        return lines[0]
    for call in calls_in([lines[0].expr]):
        raise InputError(f"{call.function} is a function, and this formula must be rational", place)
    return Line(lines[0].expr.renamed(own.site_dependence.names({})), lines[0].place)


def _is_latex(snippets: Sequence[Snippet], scope: Scope) -> bool:
    text = "\n".join(_IGNORED.sub(" ", own.text) for own in snippets)
    if _ONLY_LATEX.search(text):
        return True
    if "*" in text or "{" not in text:
        return False
    # In p(xx_1 + x_2x_{12}) nothing but the run-together letters shows that it is LaTeX.
    words = re.findall(r"([A-Za-z]{2,})(_?)", re.sub(r"_\{[^{}]*\}", "_", text))
    indexed = {word for word, mark in words if mark}
    bare = {word for word, mark in words if not mark}
    run_together = (indexed - bare) | {w for w in bare - indexed if set(w) <= {"p", "q"}}
    if not run_together or (indexed | bare) & {*LATEX_LETTERS, "sqrt"}:
        return False
    if any(map(functions.KNOWN.fullmatch, bare)):
        return False
    # With a field or a parameter in it, a word could not be one name in typed text either.
    letters = {"p", "q", *re.findall(r"([A-Za-z])_\{", text)}
    word = min(run_together, key=lambda word: (not letters.isdisjoint(word), word))
    cause = Note("read_as_latex", word=word, product="*".join(word))
    if letters.isdisjoint(word):
        remedy = "Put spaces between factors; or, if it is one name, write a * in some product"
        scope.doubts.append(Doubt(cause, remedy, snippets[0].place(0)))
    scope.warnings.append(cause)
    return True
