"""Tokens of LaTeX as it stands in papers, where every letter is a name of its own."""

from __future__ import annotations

import re

from laxcore.algebra.formula.letters import GREEK, LATEX_LETTERS
from laxcore.base import limits
from laxcore.formats.read import text_scanner
from laxcore.formats.read.tokens import FUNCTION_REMEDY, FUNCTIONS, Snippet, Token

_ENVIRONMENT = r"(?:equation|align|alignat|flalign|gather|multline|eqnarray|displaymath)\*?"
_DISPLAY = re.compile(rf"\\begin\{{{_ENVIRONMENT}\}}|(?<!\\)\\\[|\$\$")
_DISPLAY_END = re.compile(rf"\\end\{{{_ENVIRONMENT}\}}|\\\]|\$\$")
_INLINE, _INLINE_END = re.compile(r"\$|\\\("), re.compile(r"\$|\\\)")
_SKIP = re.compile(
    r"""[^\S\n]+|[&~]|\\[,;:!> ]
    |\\(?:label|tag\*?|hspace\*?|vspace\*?|phantom)\s*\{[^{}]*\}
    |\\begin\{(?:array|alignedat)\}\s*\{[^{}]*\}|(?<=alignat\})\{\d+\}|(?<=alignat\*\})\{\d+\}
    |\\(?:begin|end)\{[A-Za-z*]+\}
    |\\left\s*\\\{(?=\s*\\begin)|\\(?:left|right)\s*\.|\{\}
    |\\(?:left|right|[bB]igg?[lrm]?|q?quad|nonumber|notag|displaystyle|textstyle|dsp|allowbreak
        |bf|rm|it)(?![A-Za-z])""",
    re.VERBOSE,
)
_SIMPLE = [
    (re.compile(pattern), kind)
    for pattern, kind in (
        (r"\\\\\*?(?:\[[\d.\s-]+[a-z]{2}\])?", "break"),
        (r"\\(?:text|textrm|mbox)\s*\{\s*(?:and|[,;.])?\s*\}|[,;]|\.(?![0-9])", "separator"),
        (r"[0-9]+(?:\.[0-9]+)?|\.[0-9]+", "number"),
        (r"\\(?:cdot|times|ast)(?![A-Za-z])|\*(?!\*)", "*"),
        (r"==?|\\doteq|\\dot\{=\}", "="),
        (r"\+", "+"),
        (r"-", "-"),
        (r"/", "/"),
        (r"\\\{|[(\[{]", "open"),
        (r"\\\}|[)\]}]", "close"),
    )
]
_ACCENT = re.compile(r"\\(?:wide)?(tilde|hat)(?![A-Za-z])\s*")
_WORD = re.compile(
    r"\\(?:mathrm|mathit|mathbf|boldsymbol|bm)\s*\{\s*\\?([A-Za-z](?:\\_|[A-Za-z0-9])*)\s*\}"
)
_COMMAND, _LETTERS = re.compile(r"\\([A-Za-z]+|.?)"), re.compile(r"(?<![A-Za-z\\])[A-Za-z]{3,20}")
_BRACED_LETTER = re.compile(r"\{\s*\\?[A-Za-z]+\s*\}(?=_)")


def scan(snippet: Snippet) -> list[Token]:
    text = re.sub(r"(?<!\\)%.*|(?m:^[ \t]*#.*)", lambda match: " " * len(match[0]), snippet.text)
    spans = _spans(snippet, text, _DISPLAY, _DISPLAY_END) or _spans(
        snippet, text, _INLINE, _INLINE_END
    )
    scanner = _Scanner(snippet, text, lines_break=not spans and "\\\\" not in text)
    for start, end in spans or [(0, len(text))]:
        scanner.run(start, end)
        scanner.tokens.append(Token("separator", "", end))
    return scanner.tokens


def _spans(
    snippet: Snippet, text: str, begin: re.Pattern[str], end: re.Pattern[str]
) -> list[tuple[int, int]]:
    """The stretches of mathematics; the prose around them is passed over."""
    spans, offset = [], 0
    while opening := begin.search(text, offset):
        closing = end.search(text, opening.end())
        if closing is None:
            snippet.fail(f"{opening[0]} is never closed", opening.start())
        spans.append((opening.end(), closing.start()))
        offset = closing.end()
    return spans


class _Scanner:
    def __init__(self, snippet: Snippet, text: str, lines_break: bool) -> None:
        self.snippet, self.text, self.lines_break = snippet, text, lines_break
        self.tokens: list[Token] = []
        self.depth = 0

    def run(self, offset: int, end: int) -> None:
        self.depth += 1
        if self.depth > limits.NESTING:
            self.snippet.fail(f"this is nested deeper than the limit of {limits.NESTING}", offset)
        while offset < end:
            offset = self._step(offset, end)
        self.depth -= 1

    def _step(self, offset: int, end: int) -> int:
        text = self.text
        if match := _SKIP.match(text, offset, end):
            return match.end()
        if text[offset] == "\n":
            if self.lines_break:
                self.tokens.append(Token("break", "\n", offset))
            return offset + 1
        if found := self._letter(offset, end):
            return self._name(offset, *found, end)
        for pattern, kind in _SIMPLE:
            if match := pattern.match(text, offset, end):
                self.tokens.append(Token(kind, match[0], offset))
                return match.end()
        if text[offset] in "^*":
            self.tokens.append(Token("^", "^", offset))
            after = offset + (2 if text[offset] == "*" else 1)
            return self._group(self._argument(after, end, script=True))
        if command := _COMMAND.match(text, offset, end):
            return self._command(command, end)
        self.snippet.fail(text_scanner.unexpected(text[offset]), offset)

    def _command(self, command: re.Match[str], end: int) -> int:
        name, offset = command[1], command.start()
        if name in ("frac", "dfrac", "tfrac", "cfrac"):
            self.tokens.append(Token("frac", name, offset))
            after = self._group(self._argument(command.end(), end))
            return self._group(self._argument(after, end))
        if name == "sqrt":
            order = re.compile(r"\s*\[\s*([0-9]{1,3})\s*\]").match(self.text, command.end(), end)
            self.tokens.append(Token("sqrt", order[1] if order else "2", offset))
            return self._group(self._argument((order or command).end(), end))
        if FUNCTIONS.fullmatch(name):
            self.snippet.fail(f"\\{name} is a function, and {FUNCTION_REMEDY}", offset)
        self.snippet.fail(
            f"the command \\{name} is not known; write out what it stands for", offset
        )

    def _argument(self, offset: int, end: int, script: bool = False) -> tuple[int, int, int]:
        """The start and end of what TeX takes as one argument, and where it goes on."""
        text = self.text
        while offset < end and text[offset].isspace():
            offset += 1
        if offset >= end:
            self.snippet.fail("an argument is missing here", offset)
        if text[offset] == "{":
            depth = 0
            for brace in re.compile(r"\\.|[{}]").finditer(text, offset, end):
                depth += {"{": 1, "}": -1}.get(brace[0], 0)
                if not depth:
                    return offset + 1, brace.start(), brace.end()
            self.snippet.fail("this { is never closed", offset)
        if script and (digits := re.compile(r"[0-9]{2,}").match(text, offset, end)):
            self.snippet.fail(
                f"TeX takes only the first digit here; write {{{digits[0][:9]}}}", offset
            )
        command = _COMMAND.match(text, offset, end)
        after = command.end() if command else offset + 1
        return offset, after, after

    def _group(self, argument: tuple[int, int, int], opening: str = "{") -> int:
        start, stop, after = argument
        self.tokens.append(Token("open", opening, start))
        self.run(start, stop)
        self.tokens.append(Token("close", "}", stop))
        return after

    def _letter(self, offset: int, end: int, accents: int = 0) -> tuple[str, str, int] | None:
        """A letter with its accents: the name, the shift, and where it ends."""
        text = self.text
        if accents < 4 and (accent := _ACCENT.match(text, offset, end)):
            if _ACCENT.match(text, accent.end(), end):
                found = self._letter(accent.end(), end, accents + 1)
            else:
                found = self._whole(self._argument(accent.end(), end), accents + 1)
            if found is None:
                self.snippet.fail("a tilde or hat must stand over one letter", offset)
            return found[0], found[1] + "12"[accent[1] == "hat"], found[2]
        if _BRACED_LETTER.match(text, offset, end):
            return self._whole(self._argument(offset, end), accents)
        if word := _WORD.match(text, offset, end):
            return word[1].replace("\\", ""), "", word.end()
        if (command := _COMMAND.match(text, offset, end)) and command[1] in LATEX_LETTERS:
            return command[1], "", command.end()
        if word := _LETTERS.match(text, offset, end):
            if word[0] in LATEX_LETTERS:
                return word[0], "", word.end()
            if FUNCTIONS.fullmatch(word[0]) or word[0] == "sqrt":
                self.snippet.fail(f"{word[0]} would be read as a product of letters", offset)
        letter = text[offset : min(end, offset + 1)]
        if letter in GREEK or (letter.isascii() and letter.isalpha()):
            return GREEK.get(letter, letter), "", offset + 1
        return None

    def _whole(self, argument: tuple[int, int, int], accents: int) -> tuple[str, str, int] | None:
        start, stop, after = argument
        inside = self.text[start:stop]
        core = inside.strip()
        start += inside.index(core)
        while core.startswith("{") and core.endswith("}"):
            core, start = core[1:-1], start + 1
        found = self._letter(start, start + len(core), accents)
        return (*found[:2], after) if found and found[2] == start + len(core) else None

    def _name(self, start: int, name: str, shift: str, offset: int, end: int) -> int:
        """A letter, then its subscript and superscript in either order."""
        text, scripts = self.text, {}
        if digits := re.compile(r"[0-9]+").match(text, offset, end):
            name, offset = name + digits[0], digits.end()
        while (mark := re.compile(r"\s*([_^])").match(text, offset, end)) and mark[
            1
        ] not in scripts:
            scripts[mark[1]] = self._argument(mark.end(), end, script=True)
            offset = scripts[mark[1]][2]
        index = text[slice(*scripts["_"][:2])] if "_" in scripts else ""
        index = re.sub(r"\\(?:mathrm|rm|text)\b|\\[,;!]", "", index)
        if "," not in index:
            if not re.fullmatch(r"[A-Za-z0-9\\{}\s]*", index):
                cause = "a subscript is a label such as 12, or two indices such as n+1,m"
                self.snippet.fail(cause, scripts["_"][0])
            name = text_scanner.with_index(name, index)
        self.tokens.append(Token("name", name, start, shift))
        if "," in index:
            self._group(scripts["_"], "_{")
        if "^" in scripts:
            if re.fullmatch(r"\(\s*\w+\s*\)", text[slice(*scripts["^"][:2])]):
                self.snippet.fail(
                    "a superscript in brackets is a label; use a letter instead", start
                )
            self.tokens.append(Token("^", "^", scripts["^"][0]))
            self._group(scripts["^"])
        return offset
