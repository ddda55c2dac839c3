"""The equations of a LaTeX source. Of several displays, only those that are asked for are read."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from laxcore.base.errors import InputError
from laxcore.lattice.system import Line, symbols_in
from laxcore.read import statements
from laxcore.read.latex import displays, macros, scanner
from laxcore.read.latex.comments import refuse_lost_line_ends
from laxcore.read.names import WAVES, infer_fields, standard_names
from laxcore.read.scope import Scope
from laxcore.read.statements import Part
from laxcore.read.tokens import Snippet

_LARGEST_SYSTEM = 20
"""In displays."""
_LONGEST_ASIDE = 500
_STATES = re.compile(r"=|∈|\\in(?![a-z])")


def parts(snippet: Snippet, names: set[str], numbers: Sequence[int] = ()) -> list[Part]:
    """`names` is as in text_scanner.scan, and `numbers` are those of the displays to take."""
    document = macros.expanded(snippet)
    found = every = displays.displays(document)
    if numbers:
        found = displays.chosen(document, found, numbers)
    elif len(found) > 1 and not _is_one_system(document, found):
        cause = (
            f"there are {len(found)} displays, which do not plainly form one system. Choose with "
            "--equation N, or for a system with --equation 1,3 or 1-3"
        )
        raise displays.listing(document, found, cause)
    spans = [(document.original(own.start), document.original(own.end)) for own in found]
    refuse_lost_line_ends(snippet, spans or [(0, len(snippet.text))])
    return [*_scanned(document, found, names), *_asides(document, every, found)]


def _asides(
    document: Snippet, every: Sequence[displays.Display], taken: Sequence[displays.Display]
) -> Iterator[Part]:
    """The formulas nearby that may state a condition or the linear problem."""
    for own in displays.around(document, every, taken):
        if own.end - own.start < _LONGEST_ASIDE and _STATES.search(document.text, *own[:2]):
            with suppress(InputError):
                yield Part(document, scanner.scan(document, set(), own), latex=True, aside=True)


def _scanned(document: Snippet, found: Sequence[displays.Display], names: set[str]) -> list[Part]:
    for display in found:
        displays.refuse_split(document, display)
    spans: Sequence[displays.Display | None] = found or [None]
    return [Part(document, scanner.scan(document, names, own), latex=True) for own in spans]


def _is_one_system(document: Snippet, found: Sequence[displays.Display]) -> bool:
    """So they are if fields link them, and no corner 12 is given twice.

    Where prose stands between them, none may be a whole system by itself.
    """
    adjoin, scope = displays.adjoin(document, found), Scope()
    if len(found) > _LARGEST_SYSTEM and not adjoin:
        return False
    scanned: list[Part] = []
    try:
        lines = statements.read(scanned := _scanned(document, found, set()), scope)
    except InputError as error:
        if len(found) > _LARGEST_SYSTEM or not any(t.rows for own in scanned for t in own.tokens):
            return False
        # An equation and its pair are meant to be read together, so the fault is what matters.
        cause = f"{error.cause}. All {len(found)} displays were read; --equation chooses among them"
        raise InputError(cause, error.place) from None
    names = list(symbols_in(line for own in lines for line in own))
    fields = infer_fields(names, sorted(scope.shifted))
    spellings = {field: standard_names([field], names) for field in fields}
    # Off the square a name is u[2,0]. That of a recurrence's field is still u(n+1).
    for name in names:
        if (far := re.match(r"(\w+)[(\[]", name)) and (far[1] in fields or not fields):
            spellings.setdefault(far[1], {})[name] = name

    def held(own: Sequence[Line], ending: str = "") -> set[str]:
        symbols = symbols_in(own).keys()
        return {
            field
            for field, spelling in spellings.items()
            for name in symbols & spelling.keys()
            if not ending or spelling[name] == field + ending
        }

    groups = [held(own) for own in lines if own]
    on_the_face = sum(bool(held([line], "12")) for own in lines for line in own)
    closed = any(held(own, "12") and len(own) >= len(held(own)) for own in lines)
    waves = WAVES.intersection(spellings)
    if waves and all(groups) and sum(not group & waves for group in groups) == len(spellings) - 1:
        return True  # The equations of the other fields, and a linear problem for them.
    if not groups or not all(groups) or on_the_face > len(fields):
        return False
    return _are_linked(groups) and (adjoin or not closed or len(groups) == 1)


def _are_linked(groups: list[set[str]]) -> bool:
    reached = groups[0]
    for _ in groups:
        reached = reached.union(*(group for group in groups if group & reached))
    return all(group <= reached for group in groups)
