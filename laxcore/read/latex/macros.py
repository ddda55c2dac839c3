"""A document as TeX would see it: macros expanded, and what TeX skips left out."""

from __future__ import annotations

import re
from bisect import bisect_right
from typing import NamedTuple

from laxcore.base import limits
from laxcore.base.errors import Place
from laxcore.read.tokens import TOO_DEEP, Snippet

_UNSEEN = re.compile(
    r"""\\begin\s*\{(verbatim|comment|lstlisting)\*?\}(?s:.*?)(?:\\end\s*\{\1\*?\}|\Z)
    |\\verb\*?([^A-Za-z\s*]).{0,200}?\2|%.*|^[ \t]*\#(?![1-9\#]).*|(?P<seen>\\[\\%])""",
    re.VERBOSE | re.MULTILINE,
)
_NEW = {f"\\{verb}command" for verb in ("new", "renew", "provide")} | {"\\DeclareRobustCommand"}
_DEF = {"\\def", "\\gdef", "\\edef", "\\xdef"}
_OTHERS = {"\\let", "\\DeclareMathOperator", "\\newenvironment", "\\newif", "\\endinput"}
_ACTIVE = re.compile(
    "|".join(map(re.escape, {*_NEW, *_DEF, *_OTHERS, "\\if"})) + r"|\\end\s*\{document\}"
)
_PIECE = re.compile(r"\\(?:[A-Za-z@]+|.?)|#[1-9#]|\s+|[A-Za-z0-9][A-Za-z0-9 ]*|.", re.DOTALL)
_CONDITIONAL = re.compile(r"\\if(?!f$|thenelse$)[A-Za-z@]*")
_KEPT = {"\\label", "\\tag", "\\nonumber", "\\eqalign", "\\lefteqn", "\\\\", "\\[", "\\]"}
"""Old articles define these anew, in terms of TeX's insides. What they mean stays the same."""
_DECIDED = {"\\iffalse": False, "\\iftrue": True, "\\ifmmode": True}


class _Piece(NamedTuple):
    text: str
    offset: int
    written: bool = True
    """Whether it stands at `offset`, or comes from the macro that does."""
    final: bool = False
    """Whether it is TeX's own command, whatever its name has been given to since."""


class _Macro(NamedTuple):
    body: list[_Piece]
    delimiters: tuple[list[str], ...] = ([],)
    """What must follow the name, and then each argument."""
    default: list[_Piece] | None = None
    """Of the first argument, if that is optional."""


class Expanded(Snippet):
    """Its places are those of the text as it was written."""

    def __init__(self, original: Snippet, pieces: list[_Piece]) -> None:
        self._original, self._pieces, self._begins = original, pieces, [0]
        for piece in pieces:
            self._begins.append(self._begins[-1] + len(piece.text))
        self.text, self.origin = "".join(piece.text for piece in pieces), original.origin

    def original(self, offset: int) -> int:
        index = min(bisect_right(self._begins, offset), len(self._pieces)) - 1
        piece = self._pieces[index]
        return piece.offset + (offset - self._begins[index]) * piece.written

    def place(self, offset: int) -> Place:
        return self._original.place(self.original(offset))


def expanded(snippet: Snippet) -> Expanded:
    text = _UNSEEN.sub(lambda match: match["seen"] or " " * len(match[0]), snippet.text)
    depth = 0
    for brace in re.finditer(r"(?<!\\)[{}]", text):
        depth += 1 if brace[0] == "{" else -1
        if depth > 10 * limits.NESTING:  # Prose may nest more deeply than a formula.
            snippet.fail(TOO_DEEP, brace.start())
    pieces = _Expander(snippet, text).run() if _ACTIVE.search(text) else [_Piece(text, 0)]
    return Expanded(snippet, pieces or [_Piece("", 0)])


class _Unmatched(Exception):
    """A definition or a use is not of a form that is known here."""


class _Expander:
    def __init__(self, snippet: Snippet, text: str) -> None:
        self.snippet = snippet
        self.waiting = [_Piece(match[0], match.start()) for match in _PIECE.finditer(text)][::-1]
        self.budget = limits.EXPANSION + 2 * len(self.waiting)
        self.taken: list[_Piece] = []
        self.macros: dict[str, _Macro | None] = {}
        self.groups: list[dict[str, _Macro | None]] = []
        """For each open group, the meanings that come back at its end."""
        self.conditionals: list[bool] = []
        """For each open one, whether it could be decided."""
        self.command = _Piece("", 0)

    def run(self) -> list[_Piece]:
        done: list[_Piece] = []
        while self.waiting:
            piece = self.waiting.pop()
            if piece.text[0] == "\\":
                self.command, self.taken = piece, []
                try:
                    if self._carried_out(piece):
                        continue
                except _Unmatched:  # It stays as it is, and is an error only in a formula.
                    self.waiting += reversed(self.taken)
            if piece.text in ("{", "\\begin", "\\begingroup"):
                self.groups.append({})
            elif piece.text in ("}", "\\end", "\\endgroup") and self.groups:
                self.macros.update(self.groups.pop())
            if done and piece.text[0].isalpha() and done[-1].text[0] == "\\":
                done.append(piece._replace(text=" "))
            done.append(piece)
        return done

    def _carried_out(self, piece: _Piece) -> bool:
        name = piece.text
        if not piece.final and (macro := self.macros.get(name)):
            self._use(macro)
        elif name in ("\\begin", "\\end"):
            name += "".join(part.text for part in self._argument())
            if name == "\\enddocument":
                self.waiting.clear()
            elif macro := self.macros.get(name + "{}"):
                self._use(macro)
            else:
                raise _Unmatched
        elif name in _NEW or name in _DEF or name in _OTHERS:
            self._definition(name)
        elif name in _DECIDED:
            if _DECIDED[name] or self._skip_to("\\else", "\\fi") == "\\else":
                self.conditionals.append(True)
        elif _CONDITIONAL.fullmatch(name):
            self.conditionals.append(False)
            return False
        elif name == "\\else" and self.conditionals[-1:] == [True]:
            self.conditionals.pop()
            self._skip_to("\\fi")
        else:
            return name == "\\fi" and bool(self.conditionals) and self.conditionals.pop()
        return True

    def _skip_to(self, *ends: str) -> str:
        depth = 0
        while self.waiting:
            text = self.waiting.pop().text
            if not depth and text in ends:
                return text
            depth += bool(_CONDITIONAL.fullmatch(text)) - (text == "\\fi")
        self.snippet.fail(f"this {self.command.text} has no \\fi", self.command.offset)

    # Definitions

    def _definition(self, command: str) -> None:
        if command == "\\endinput":
            self.waiting.clear()
            return
        starred = self._skipped("*")
        name = "".join(piece.text for piece in self._argument()).strip()
        if command in _DEF:
            self._define(name, self._delimited(), everywhere=command in ("\\gdef", "\\xdef"))
        elif command == "\\let":
            self._skipped("=")
            old = [piece._replace(final=True) for piece in self._argument()]
            self._define(name, (old and self.macros.get(old[0].text)) or _Macro(old))
        elif command == "\\DeclareMathOperator":
            opening = [_Piece(text, 0) for text in ("\\operatorname", *"*" * starred, "{")]
            self._define(name, _Macro([*opening, *self._argument(), _Piece("}", 0)]))
        elif command == "\\newenvironment":
            self._define(f"\\begin{name}{{}}", self._numbered())
            self._define(f"\\end{name}{{}}", _Macro(self._argument()))
        elif command in _NEW:
            macro = self._numbered()
            if command != "\\providecommand" or not self.macros.get(name):
                self._define(name, macro)

    def _numbered(self) -> _Macro:
        """[2][default]{body}"""
        count = "".join(piece.text for piece in self._optional() or ()).strip() or "0"
        if not re.fullmatch("[0-9]", count):
            raise _Unmatched
        default = self._optional()
        return _Macro(self._argument(), ([],) * (int(count) + 1), default)

    def _delimited(self) -> _Macro:
        """#1,#2\\ee{body}"""
        delimiters: list[list[str]] = [[]]
        while (piece := self._take()).text != "{":
            if piece.text[0] == "#":
                delimiters.append([])
            elif not piece.text.isspace():
                delimiters[-1].append(piece.text)
        return _Macro(self._up_to(["}"]), tuple(delimiters))

    def _define(self, name: str, macro: _Macro | None, everywhere: bool = False) -> None:
        if name in _KEPT:
            return
        if self.groups and not everywhere:
            self.groups[-1].setdefault(name, self.macros.get(name))
        if not all(self.conditionals) and name in self.macros:
            macro = None  # Which of its definitions holds is not known.
        self.macros[name] = macro

    # Uses

    def _use(self, macro: _Macro) -> None:
        arguments: dict[str, list[_Piece]] = {}
        if not all(map(self._skipped, macro.delimiters[0])):
            raise _Unmatched
        for number, delimiter in enumerate(macro.delimiters[1:], 1):
            if number == 1 and macro.default is not None:
                given = self._optional()
                arguments["#1"] = self._moved(macro.default) if given is None else given
            else:
                arguments[f"#{number}"] = self._up_to(delimiter) if delimiter else self._argument()
        for piece in reversed(self._moved(macro.body)):
            pieces = arguments.get(piece.text, [piece])
            self._spend(sum(1 + len(own.text) // 20 for own in pieces))
            self.waiting += reversed(pieces)

    def _moved(self, pieces: list[_Piece]) -> list[_Piece]:
        return [_Piece(piece.text, self.command.offset, False, piece.final) for piece in pieces]

    def _spend(self, pieces: int) -> None:
        self.budget -= pieces
        if self.budget < 0:
            cause = f"the macros expand past the limit of {limits.EXPANSION:,} pieces"
            self.snippet.fail(f"{cause}; one may call itself", self.command.offset)

    def _take(self) -> _Piece:
        if not self.waiting:
            raise _Unmatched
        self._spend(1)
        self.taken.append(self.waiting.pop())
        return self.taken[-1]

    def _skipped(self, text: str) -> bool:
        """Whether this comes next, spaces aside. If so, it is taken."""
        for count, piece in enumerate(reversed(self.waiting), 1):
            if piece.text == text:
                for _ in range(count):
                    self._take()
            if not piece.text.isspace():
                return piece.text == text
        return False

    def _optional(self) -> list[_Piece] | None:
        return self._up_to(["]"]) if self._skipped("[") else None

    def _argument(self) -> list[_Piece]:
        while (piece := self._take()).text.isspace():
            pass
        if piece.text == "}":
            raise _Unmatched
        if piece.text == "{":
            return self._up_to(["}"])
        if piece.text[0].isalnum() and len(piece.text) > 1:
            self.waiting.append(piece._replace(text=piece.text[1:], offset=piece.offset + 1))
            piece = self.taken[-1] = piece._replace(text=piece.text[0])
        return [piece]

    def _up_to(self, delimiter: list[str]) -> list[_Piece]:
        pieces, depth = list[_Piece](), 0
        while True:
            pieces.append(self._take())
            if not depth and [piece.text for piece in pieces[-len(delimiter) :]] == delimiter:
                return pieces[: -len(delimiter)]
            depth += (pieces[-1].text == "{") - (pieces[-1].text == "}")
            if depth < 0:
                raise _Unmatched
