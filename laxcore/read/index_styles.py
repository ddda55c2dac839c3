"""The less usual ways to write a site, each turned into the tokens of u[n+1,m].

    u[i][j]           indices in brackets of their own
    u_j^{(t+1)}       a time index above
    W(c,d)            arguments that a field carries everywhere, and that are part of its name
    v_1, v̄_1, v_{1,1}  a bar for the step in direction 2
    x̄, x, x̲           accents below, for steps backwards
    x[-1], x[0], x[1]  a recurrence with plain numbers; also x_{-1}, x, x_1

Each is recognised by the whole input, since one name alone could mean something else.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from laxcore.base.lazy import regex
from laxcore.base.notes import Note
from laxcore.read import functions
from laxcore.read.cells import spelt
from laxcore.read.hints import DIFFERENTIAL
from laxcore.read.names import infer_fields, letters_of
from laxcore.read.scope import Scope
from laxcore.read.tokens import Snippet, Token, closing

BELOW = "below "
"""Before the name of an accent that stands under its letter."""
_STEP = re.compile(r"([a-z]|ell)([-+]\d+)?")
_OF = r"(?:\^\{?\d\}?)?(?:[A-Za-z]\w*(?:_\{[^{}]*\}|\[[^]]*\]|\([^()]*\))*)?"
_DERIVATIVE = regex(rf"\\frac\{{d{_OF}\}}\{{d(?:[tszx]|tau)[}}^]|(?<!\w)d{_OF}/d(?:[tszx]|tau)\b")
_ACCENTS_IN_ORDER = ("tilde", "hat", "bar")


class _Name(NamedTuple):
    """A name with the brackets that follow it, each with its opening and its closing."""

    snippet: Snippet
    token: Token
    groups: tuple[list[Token], ...]

    @property
    def texts(self) -> list[str]:
        return list(map(spelt, self.groups))

    @property
    def stem(self) -> str:
        """Without a single index, which the scanner has made a part of u_j."""
        return re.sub(r"_([a-z]|ell)$", "", self.token.text)


_Change = Callable[[_Name], _Name]
_Text = tuple[Snippet, list[Token]]


def in_usual_style(texts: Sequence[_Text], scope: Scope, plain: bool) -> list[list[Token]]:
    """Relations and entries are `plain`: they follow the equations, and settle nothing."""
    for snippet, tokens in texts:
        _refuse_derivatives(snippet, tokens)
    for style in (
        _double_brackets,
        _carried,
        _timed,
        _barred,
        _backwards,
        partial(_numbered, plain=plain),
    ):
        names = [name for own in texts for name in _names(*own)]
        if change := style(names, scope):
            texts = [(snippet, _changed(snippet, tokens, change)) for snippet, tokens in texts]
    return [tokens for _, tokens in texts]


def _name_at(snippet: Snippet, tokens: Sequence[Token], at: int) -> tuple[_Name, int]:
    """And where it ends. A superscript is a group that starts with its ^."""
    groups, end = [], at + 1
    while end < len(tokens) and not tokens[end].gap and not functions.starts_at(tokens, at):
        opening = end + (tokens[end].kind == "^")
        if tokens[opening : opening + 1] == [] or tokens[opening].kind != "open":
            break
        if tokens[opening].style == "bare" or (last := closing(tokens, opening)) == len(tokens):
            break
        groups.append(list(tokens[end : last + 1]))
        end = last + 1
    return _Name(snippet, tokens[at], tuple(groups)), end


def _names(snippet: Snippet, tokens: Sequence[Token]) -> Iterator[_Name]:
    for at, token in enumerate(tokens):
        if token.kind == "name":
            yield _name_at(snippet, tokens, at)[0]
        for cell in (cell for row in token.rows for cell in row):
            yield from _names(snippet, cell)


def _changed(snippet: Snippet, tokens: Sequence[Token], change: _Change) -> list[Token]:
    waiting, at = list(tokens), 0
    while at < len(waiting):
        if (token := waiting[at]).rows:
            rows = (tuple(_changed(snippet, cell, change) for cell in row) for row in token.rows)
            waiting[at] = token._replace(rows=tuple(rows))
        elif token.kind == "name":
            name, end = _name_at(snippet, waiting, at)
            if (new := change(name)) is not name:
                waiting[at:end] = [new.token, *(own for group in new.groups for own in group)]
        at += 1
    return waiting


def _site(name: _Name, indices: Sequence[str], opening: str = "_{", style: str = "") -> list[Token]:
    """The tokens of _{n+1,m}, all at the place of the name."""
    kinds = {"+": "+", "-": "-", ",": "separator"}
    words = re.findall(r"[A-Za-z]\w*|\d+|\S", ",".join(indices))
    inside = [(kinds.get(w) or ("number" if w.isdigit() else "name"), w) for w in words]
    every = [("open", opening), *inside, ("close", "]" if opening == "[" else "}")]
    first, *others = (Token(kind, word, name.token.offset) for kind, word in every)
    return [first._replace(style=style), *others]


def _with_step(letter: str, step: int) -> str:
    return f"{letter}{step:+}" if step else letter


# The styles


def _double_brackets(names: Sequence[_Name], scope: Scope) -> _Change | None:
    def count(name: _Name) -> int:
        """Two factors in square brackets would hold more than an index each."""
        are = [
            bool(re.fullmatch(r"\[(?:[a-z](?:_?\d)?(?:[-+]\d+)?|-?\d+)\]", t)) for t in name.texts
        ]
        return [*are, False].index(False)

    def change(name: _Name) -> _Name:
        if (n := count(name)) < 2:
            return name
        site = _site(name, [own[1:-1] for own in name.texts[:n]], "[", "][")
        return name._replace(groups=(site, *name.groups[n:]))

    return change if any(count(name) > 1 for name in names if name.groups[1:]) else None


def _carried(names: Sequence[_Name], scope: Scope) -> _Change | None:
    def arguments(name: _Name) -> str:
        listed = (t for t in name.texts[:2] if re.fullmatch(r"\([A-Za-z]\w*(?:,[A-Za-z]\w*)*\)", t))
        return next(listed, "")

    def is_shifted(name: _Name) -> bool:
        accents = set(name.token.accents) - {"prime"}
        return bool(accents) or any(re.match(r"_\{|\[.*[-+,]", t) for t in name.texts)

    shifted = {name.stem for name in names if is_shifted(name)}
    # An index, a parameter or another field among the arguments would change from site to site.
    varying = {*shifted, *"nmpq", *infer_fields([name.token.text for name in names], [])}
    for stem in sorted(shifted.intersection(name.stem for name in names if arguments(name))):
        only, *others = uses = [arguments(name) for name in names if name.stem == stem]
        if (
            others
            and set(uses) == {only}
            and varying.isdisjoint(map(letters_of, only[1:-1].split(",")))
        ):
            scope.carried[stem] = only
            scope.warnings.append(Note("arguments_are_carried", field=stem, arguments=only))

    def change(name: _Name) -> _Name:
        if (own := scope.carried.get(name.stem)) not in name.texts:
            return name
        at = name.texts.index(own)
        return name._replace(groups=name.groups[:at] + name.groups[at + 1 :])

    return change if scope.carried else None


def _timed(names: Sequence[_Name], scope: Scope) -> _Change | None:
    def parts(name: _Name) -> tuple[list[str], str, int, str]:
        """The indices below, the one above, how many groups these take, and the style."""
        texts, below = name.texts, name.token.text[len(name.stem) + 1 :]
        if is_below := bool(texts and texts[0].startswith("_{")):
            below = texts[0][2:-1]
        above = re.fullmatch(r"\^\{(\(?)(.*?)\)?\}", "".join(texts[is_below:][:1]))
        if name.token.component:
            return [below] * bool(below), name.token.component, is_below, "timed"
        is_exponential = name.token.text in "eE" and not below
        if not above or not (above[1] or "," in below) or is_exponential:
            return [], "", 0, ""
        return [below] * bool(below), above[2], is_below + 1, "timed" if above[1] else "stacked"

    steps = [_STEP.fullmatch(parts(name)[1]) for name in names]
    times = {step[1] for step in steps if step and step[2]} | scope.letters

    def change(name: _Name) -> _Name:
        below, above, taken, style = parts(name)
        if not (step := _STEP.fullmatch(above)) or step[1] not in times:
            return name
        site = _site(name, [*below, above], style=style)
        token = name.token._replace(text=name.stem, component="")
        return _Name(name.snippet, token, (site, *name.groups[taken:]))

    return change if any(step and step[1] in times for step in steps) else None


def _barred(names: Sequence[_Name], scope: Scope) -> _Change | None:
    marked = [name.token for name in names if set(name.token.accents) - {"prime"}]
    far = {name.token.text for name in names if name.texts[:1] == ["_{1,1}"]}
    if marked and all(own.accents == ("bar",) and own.text[:-1] in far for own in marked):
        written = {name.token.text + "".join(name.texts[:1]) for name in names}
        others = (f + tail for f in far for tail in ("2", "_{0,1}", "_{1,0}"))
        if all(own.text[-1] == "1" for own in marked) and written.isdisjoint(others):
            scope.habits = scope.habits._replace(indices="barred", letters=("", ""))

    def change(name: _Name) -> _Name:
        if name.token.accents != ("bar",) or not name.token.text.endswith("1"):
            return name
        token = name.token._replace(text=name.token.text[:-1], accents=())
        return _Name(name.snippet, token, (_site(name, ["0", "1"]), *name.groups))

    return change if scope.habits.indices == "barred" else None


def _backwards(names: Sequence[_Name], scope: Scope) -> _Change | None:
    below = [name for name in names if any(own.startswith(BELOW) for own in name.token.accents)]
    marked = [name.token for name in names if set(name.token.accents) - {"prime"}]
    kinds = {accent.removeprefix(BELOW) for token in marked for accent in token.accents}
    order, fields = [own for own in _ACCENTS_IN_ORDER if own in kinds], {t.text for t in marked}
    plain = {name.token.text for name in names if not name.token.accents}
    if scope.known_accents:  # A formula need hold neither the plain letter nor every shift.
        order, plain = list(scope.known_accents), fields
    for name in below:
        if kinds - {*order} or name.token.text not in plain:
            cause = "an accent below is a step backwards only beside the plain letter, and with no"
            name.snippet.fail(f"{cause} accents but tilde, hat and bar", name.token.offset)

    def change(name: _Name) -> _Name:
        if name.token.text not in fields:
            return name
        count = name.token.accents.count
        steps = (count(own) - count(BELOW + own) for own in order)
        site = _site(name, list(map(_with_step, "nml", steps)))
        return _Name(name.snippet, name.token._replace(accents=()), (site, *name.groups))

    return change if below else None


def _numbered(names: Sequence[_Name], scope: Scope, plain: bool) -> _Change | None:
    backwards = {n.token.text for n in names if n.groups and re.fullmatch(r"_\{-\d+\}", n.texts[0])}

    def step(name: _Name) -> tuple[str, int] | None:
        """The scanner has made x1 of x[1]."""
        text, first = name.token.text, "".join(name.texts[:1])
        if below := re.fullmatch(r"(?:\[|_\{)(-\d+)[]}]", first):
            return text, int(below[1])
        stem, digits = re.sub(r"_?\d+$", "", text), re.findall(r"\d+$", text)
        is_site = stem in backwards or name.snippet.text.startswith(
            "[", name.token.offset + len(stem)
        )
        return (stem, int(digits[0])) if digits and is_site else None

    steps: dict[str, set[int]] = {}
    for stem, n in filter(None, map(step, names)):
        steps.setdefault(stem, set()).add(n)
    # A lone a[-1] beside other fields is no site.
    fields = scope.recurring | {stem for stem, own in steps.items() if min(own) < 0 <= max(own)}
    rest = [name for name in names if not step(name)]
    if steps and not (plain or any(name.groups for name in rest)):
        # These are the corners of a square, or the edges of one.
        every, others = set[int]().union(*steps.values()), [name.token.text for name in rest]
        is_quad = 12 in every or every == {0, 1, 2, 3} or {0, 2} in steps.values()
        if not (is_quad or infer_fields(others, []) or steps.keys() & others):
            fields |= {stem for stem, own in steps.items() if 0 in own and own - {0}}
    scope.recurring |= fields

    def change(name: _Name) -> _Name:
        if not (own := step(name)) or own[0] not in fields:
            return name
        site = _site(name, [_with_step("n", own[1])], "_{" if own[0] in backwards else "[")
        rest = name.groups[own[1] < 0 :]
        return _Name(name.snippet, name.token._replace(text=own[0]), (site, *rest))

    return change if fields else None


def _refuse_derivatives(snippet: Snippet, tokens: Sequence[Token]) -> None:
    """Each letter of du/dt would be read as a factor."""
    for token in (own for own in tokens if own.kind == "fault"):
        if re.match(r"\)_\{?[tx]\b", snippet.text[max(token.offset - 1, 0) : token.offset + 4]):
            snippet.fail(f"this is a derivative. {DIFFERENTIAL}", token.offset)
    if not any(token.kind == "name" and token.text[0] == "d" for token in tokens):
        return
    words = ["\\frac" if token.kind == "frac" else token.text for token in tokens]
    if found := _DERIVATIVE.search("".join(words)):
        ends = accumulate(map(len, words))
        token = next(own for own, end in zip(tokens, ends, strict=True) if end > found.start())
        snippet.fail(f"this is a derivative. {DIFFERENTIAL}", token.offset)
