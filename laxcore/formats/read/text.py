"""Equations as typed text, as LaTeX, or as objects of SymPy and Sage."""

from __future__ import annotations

import re
from collections.abc import Sequence

from laxcore.algebra.formula.letters import LATEX_LETTERS
from laxcore.base.errors import InputError, Place
from laxcore.formats.read import parser, text_scanner
from laxcore.formats.read.scope import Scope
from laxcore.formats.read.source import Source, refuse_oversize
from laxcore.formats.read.tokens import Snippet, plain_letters
from laxcore.model.system import Draft, Line

_COMMENT = re.compile(r"#.*|^[ \t]*(?://|%).*", re.MULTILINE)


def read(source: Source) -> Draft:
    scope = Scope()
    if source.items:
        items = [
            snippet(item, source.origin if source.line else f"equation {n}", source.line)
            if isinstance(item, str)
            else item
            for n, item in enumerate(source.items, 1)
        ]
    else:
        items = [snippet(source.text, source.origin, 1)]
    lines = equations(items, scope, source.suffix == ".tex")
    if not lines:
        raise InputError("there is no equation", Place(source.origin))
    return scope.completed(Draft(tuple(lines), source.name))


def snippet(text: str, origin: str, line: int = 0, before: str = "") -> Snippet:
    refuse_oversize(len(text), Place(origin, line))
    return Snippet(plain_letters(text), origin, line, before)


def equations(items: Sequence[object], scope: Scope, latex: bool = False) -> list[Line]:
    """From Snippets and CAS objects. The Snippets are all text or all LaTeX."""
    texts = "\n".join(_COMMENT.sub("", item.text) for item in items if isinstance(item, Snippet))
    latex = latex or _is_latex(texts, scope)
    lines: list[Line] = []
    for n, item in enumerate(items, 1):
        if not isinstance(item, Snippet):
            from laxcore.formats.read import objects

            lines += objects.equations(item, Place(f"equation {n}"), scope)
        elif latex:
            from laxcore.formats.read import latex_scanner

            lines += parser.equations(item, latex_scanner.scan(item), scope)
        else:
            lines += parser.equations(item, text_scanner.scan(item), scope)
    return lines


def formula(item: object, origin: str, scope: Scope | None = None) -> Line:
    """One formula, such as an entry of a matrix."""
    item = snippet(item, origin) if isinstance(item, str) else item
    place = item.place(0) if isinstance(item, Snippet) else Place(origin)
    if isinstance(item, Snippet) and "=" in item.text:
        raise InputError("a formula is expected here, not an equation", place)
    lines = equations([item], scope or Scope())
    if len(lines) != 1:
        raise InputError(f"one formula is expected here, not {len(lines)}", place)
    return lines[0]


def _is_latex(text: str, scope: Scope) -> bool:
    if re.search(r"\\[A-Za-z\\\[(]|[$&]", text):
        return True
    if "*" in text or "{" not in text:
        return False
    # In p(xx_1 + x_2x_{12}) nothing but the run-together letters shows that it is LaTeX.
    words = re.findall(r"([A-Za-z]{2,})(_?)", text)
    indexed = {word for word, mark in words if mark}
    bare = {word for word, mark in words if not mark}
    run_together = (indexed - bare) | {w for w in bare - indexed if set(w) <= {"p", "q"}}
    if not run_together or (indexed | bare) & {*LATEX_LETTERS, "sqrt"}:
        return False
    word = min(run_together)
    scope.warnings.append(f"this is read as LaTeX, so {word} is {'*'.join(word)}")
    return True
