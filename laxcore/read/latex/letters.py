"""One name in a formula: a letter with its style, its accents, its primes and its scripts."""

from __future__ import annotations

import re
from typing import NamedTuple

from laxcore.base import limits
from laxcore.printing.letters import GREEK, LATEX_LETTERS
from laxcore.read import characters, hints
from laxcore.read.latex import commands
from laxcore.read.text_scanner import with_index
from laxcore.read.tokens import TOO_DEEP, Snippet

COMMAND = re.compile(r"\\([A-Za-z]+|.?)", re.DOTALL)
_SPACES = re.compile(r"\s*")
_WORD = re.compile(r"\s*([A-Za-z](?:\\_|[A-Za-z0-9])+)\s*")
_LETTERS = re.compile(r"(?<![A-Za-z\\])[A-Za-z]{2,20}")
_NO_PRODUCT = re.compile(
    rf"(?:{hints.FAMILIES})(?![A-Za-z])|(?:[Ee]qn?|expr)(?:_?\d|_\{{\w+\}})?[\s&]*(?::?=|\\equiv)"
)
"""The letters of mKdV, and those of eq in eq = ..., are one name."""
_MARKS = re.compile(f"[{''.join(characters.ACCENTS)}{characters.ARROW}]+")
_DIGITS = re.compile(f"[0-9]+|[{characters.SUBSCRIPTS}]+")
_SCRIPT = re.compile(r"\s*(?:\{\})?([_^])")
_PRIMES = re.compile(r"(?:\s*(?:\\[,!])?(?:\\prime(?![A-Za-z])|'))+\s*")
_UNSEEN = re.compile(r"\s*(?:\\(?:[,!]|(?:smash|ensuremath|protect|displaystyle)(?![A-Za-z]))\s*)*")
_TEXT_NAME = re.compile(
    r"\s*(?!(?:and|or|if|for|with|where|when|unless|otherwise|even|odd)\b)([A-Za-z][A-Za-z0-9]*)\s*"
)


class Argument(NamedTuple):
    start: int
    end: int
    after: int
    """Where the formula goes on."""


class Letter(NamedTuple):
    stem: str
    after: int
    style: str = ""
    accents: tuple[str, ...] = ()
    below: Argument | None = None
    above: Argument | None = None


class Letters:
    """Reads between two offsets of a snippet."""

    def __init__(self, snippet: Snippet, start: int, end: int) -> None:
        self.snippet, self.text = snippet, snippet.text
        self._closing: dict[int, int] = {}
        opened = []
        for brace in re.compile(r"\\.|[{}]", re.DOTALL).finditer(self.text, start, end):
            if brace[0] == "{":
                opened.append(brace.start())
                if len(opened) > limits.NESTING:
                    snippet.fail(TOO_DEEP, brace.start())
            elif brace[0] == "}":
                if not opened:
                    snippet.fail("this } closes no bracket", brace.start())
                self._closing[opened.pop()] = brace.start()
        if opened:
            snippet.fail("this { is never closed", opened[-1])

    def argument(self, offset: int, end: int, script: bool = False) -> Argument:
        """What TeX takes as one argument."""
        text, offset = self.text, self._past(_SPACES, offset, end)
        if offset >= end:
            self.snippet.fail("an argument is missing here", offset)
        if text[offset] == "{":
            return Argument(offset + 1, self._closing[offset], self._closing[offset] + 1)
        if script and (digits := re.compile(r"[0-9]{2,}").match(text, offset, end)):
            self.snippet.fail(
                f"TeX takes only the first digit here; write {{{digits[0][:9]}}}", offset
            )
        command = COMMAND.match(text, offset, end)
        after = command.end() if command else offset + 1
        if script and command and (command[1] in commands.STYLES or command[1] in commands.TEXTS):
            after = self.argument(after, end).after
        return Argument(offset, after, after)

    def at(self, offset: int, end: int, depth: int = 0) -> Letter | None:
        """The name that starts here, if one does."""
        letter = self._bare(offset, end, depth)
        while letter:
            if marks := _MARKS.match(self.text, letter.after, end):
                accents = (characters.ACCENTS[m] for m in marks[0] if m != characters.ARROW)
                letter = letter._replace(
                    after=marks.end(),
                    accents=(*letter.accents, *accents),
                    style="bold" if characters.ARROW in marks[0] else letter.style,
                )
            elif not (letter.below or letter.above) and (
                digits := _DIGITS.match(self.text, letter.after, end)
            ):
                letter = letter._replace(
                    stem=with_index(letter.stem, digits[0]), after=digits.end()
                )
            elif not (mark := _SCRIPT.match(self.text, letter.after, end)) or (
                letter.below if mark[1] == "_" else letter.above
            ):
                break
            else:
                letter = self._with_script(letter, mark[1], self.argument(mark.end(), end, True))
        return letter

    def _with_script(self, letter: Letter, mark: str, script: Argument) -> Letter:
        letter = letter._replace(after=script.after)
        if mark == "_":
            return letter._replace(below=script)
        if primes := _PRIMES.match(self.text, script.start, script.end):
            count = primes[0].count("prime") + primes[0].count("'")
            letter = letter._replace(accents=letter.accents + ("prime",) * count)
            script = script._replace(start=primes.end())
        return letter._replace(above=script) if script.start < script.end else letter

    def _bare(self, offset: int, end: int, depth: int) -> Letter | None:
        if depth > limits.NESTING:
            self.snippet.fail(TOO_DEEP, offset)
        text = self.text
        first = text[offset : min(end, offset + 1)]
        if first == "{":
            return self._whole(self.argument(offset, end), depth)
        if first in GREEK:
            return Letter(GREEK[first], offset + 1)
        if first.isascii() and first.isalpha():
            word = _LETTERS.match(text, offset, end)
            if word and (
                (len(word[0]) > 2 and word[0] in LATEX_LETTERS)
                or _NO_PRODUCT.match(text, offset, end)
            ):
                return Letter(word[0], word.end())
            return Letter(first, offset + 1)
        if not (command := COMMAND.match(text, offset, end)):
            return None
        name = command[1]
        if name in LATEX_LETTERS or name == "imath":
            return Letter(name.removesuffix("math"), command.end())
        if name in commands.ACCENTS:
            letter = self._operand(command.end(), end, depth)
            return letter and letter._replace(accents=(*letter.accents, commands.ACCENTS[name]))
        if name in commands.STYLES:
            start = command.end() + (text[command.end() : command.end() + 1] == "*")
            return _styled(self._operand(start, end, depth, word=True), name)
        if name in commands.TEXTS:
            inside = self.argument(command.end(), end)
            word = _TEXT_NAME.fullmatch(text, inside.start, inside.end)
            style = "bold" if name == "textbf" else "text"
            return Letter(word[1], inside.after, style) if word else None
        return None

    def _operand(self, offset: int, end: int, depth: int, word: bool = False) -> Letter | None:
        """What an accent or a style applies to. In \\hat\\tilde u it has no braces."""
        offset = self._past(_SPACES, offset, end)
        if self.text[offset : offset + 1] == "{" and offset < end:
            return self._whole(self.argument(offset, end), depth, word)
        return self._bare(offset, end, depth + 1)

    def _whole(self, group: Argument, depth: int, word: bool = False) -> Letter | None:
        """The name that fills a group. With `word`, its letters may be several."""
        start, switch = self._past(_UNSEEN, group.start, group.end), ""
        command = COMMAND.match(self.text, start, group.end)
        if command and command[1] in commands.SWITCHES:
            start, switch = self._past(_SPACES, command.end(), group.end), command[1]
        elif command and command[1] in ("vphantom", "skew"):
            start = self._past(_UNSEEN, self.argument(command.end(), group.end).after, group.end)
        if (word or switch) and (found := _WORD.fullmatch(self.text, start, group.end)):
            letter: Letter | None = Letter(found[1].replace("\\", ""), group.end)
        else:
            letter = self.at(start, group.end, depth + 1)
        if not letter or self._past(_UNSEEN, letter.after, group.end) < group.end:
            return None
        if letter.above and (mark := _SCRIPT.match(self.text, group.after)) and mark[1] == "^":
            return None  # {x^2}^3 is a power of a power.
        letter = letter._replace(after=group.after)
        return _styled(letter, switch) if switch else letter

    def _past(self, pattern: re.Pattern[str], offset: int, end: int) -> int:
        match = pattern.match(self.text, offset, end)
        return match.end() if match else offset


def _styled(letter: Letter | None, command: str) -> Letter | None:
    if letter is None:
        return None
    style = commands.STYLES.get(command) or commands.SWITCHES[command]
    return letter._replace(
        stem=commands.SCRIPT_PREFIX.get(command, "") + letter.stem,
        style="bold" if letter.style == "bold" else style,
    )
