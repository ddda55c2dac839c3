"""The part of Mathematica's syntax that data files use, as trees of heads and arguments."""

from __future__ import annotations

import re
from typing import NamedTuple

from laxcore.base import limits
from laxcore.printing.letters import GREEK
from laxcore.read.characters import unexpected
from laxcore.read.tokens import TOO_DEEP, TOO_MANY_NAMES, Snippet, Token

_TOKEN = re.compile(
    rf"""(?P<skip>[^\S\n]+|\\\n)|(?P<break>\n)|(?P<comment>\(\*)|(?P<stray>\*\))
    |(?P<string>"(?:[^"\\]|\\.)*")|(?P<number>[0-9]+(?:\.[0-9]*)?|\.[0-9]+)
    |(?P<name>(?:[A-Za-z${"".join(GREEK)}]|\\\[[A-Za-z]+\])(?:[A-Za-z0-9$`]|\\\[[A-Za-z]+\])*_?)
    |(?P<sign>===|=!=|==|!=|:=|->|:>|[-+*/^=;,()\[\]{{}}])""",
    re.VERBOSE | re.DOTALL,
)
_CLOSES = {"(": ")", "[": "]", "{": "}"}
# Loosest first.
_INFIX = (("=", ":="), ("->", ":>"), ("===", "=!="), ("==", "!="))
_OPERANDS = ("name", "number", "string", "(", "{")


class Node(NamedTuple):
    head: str
    """An operator, or: name, number, string, list, call (its first argument is what is called)."""
    arguments: tuple[Node, ...]
    token: Token


def statements(snippet: Snippet) -> list[Node]:
    return _Parser(snippet).statements()


def _scan(snippet: Snippet) -> list[Token]:
    text, offset, last_comment = snippet.text, 0, 0
    tokens: list[Token] = []
    opened: list[Token] = []
    names: set[str] = set()
    while offset < len(text):
        match = _TOKEN.match(text, offset)
        if match is None:
            snippet.fail(unexpected(text[offset]), offset)
        kind, after = str(match.lastgroup), match.end()
        token = Token(match[0] if kind == "sign" else kind, match[0], offset)
        if kind == "comment":
            after = last_comment = _end_of_comment(snippet, offset)
        elif kind == "stray":
            early = snippet.place(max(last_comment - 2, 0))
            where = f"; the last one ended at line {early.line}, column {early.column}" * bool(
                last_comment
            )
            snippet.fail(f"this *) closes no comment{where}", offset)
        elif kind == "name":
            names.add(token.text)
            if len(names) > 10 * limits.SYMBOLS:  # Most of them may be defined away.
                snippet.fail(TOO_MANY_NAMES, offset)
        elif token.kind in _CLOSES:
            opened.append(token)
            if len(opened) > limits.NESTING:
                snippet.fail(
                    f"brackets are nested deeper than the limit of {limits.NESTING}", offset
                )
        elif token.kind in _CLOSES.values() and (
            not opened or _CLOSES[opened.pop().kind] != token.kind
        ):
            snippet.fail(f"this {token.text} has no opening bracket to match", offset)
        # A statement ends at a line's end only once it is complete.
        complete = not opened and bool(tokens) and tokens[-1].kind in (*_OPERANDS, ")", "]", "}")
        if kind not in ("skip", "comment") and (kind != "break" or complete):
            tokens.append(token)
        offset = after
    if opened:
        snippet.fail(f"this {opened[-1].text} is never closed", opened[-1].offset)
    return [*tokens, Token("end", "the end of the file", len(text.rstrip()))]


def _end_of_comment(snippet: Snippet, start: int) -> int:
    depth = 0
    for mark in re.compile(r"\(\*|\*\)").finditer(snippet.text, start):
        depth += 1 if mark[0] == "(*" else -1
        if not depth:
            return mark.end()
    snippet.fail("this comment is never closed", start)


class _Parser:
    def __init__(self, snippet: Snippet) -> None:
        self.snippet, self.tokens = snippet, _scan(snippet)
        self.at = self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self, *kinds: str) -> Token:
        token = self.next
        if token.kind not in kinds:
            self.snippet.fail(
                f"{token.text.strip() or 'the end of the line'} is out of place here", token.offset
            )
        self.at += 1
        return token

    def statements(self) -> list[Node]:
        found: list[Node] = []
        while self.next.kind != "end":
            if self.next.kind in ("+", "-") and found:
                cause = (
                    f"the statement above is complete, so Mathematica would drop this line. To "
                    f"continue it, put the {self.next.text} at the end of the line above"
                )
                self.snippet.fail(cause, self.next.offset)
            if self.next.kind not in (";", "break"):
                found.append(self.infix(0))
            if self.next.kind != "end":
                self.take(";", "break")
        return found

    def sequence(self) -> Node:
        """a; b; c inside brackets."""
        token, parts = self.next, [self.infix(0)]
        while self.next.kind == ";":
            self.take(";")
            if self.next.kind not in (",", *_CLOSES.values()):
                parts.append(self.infix(0))
        return parts[0] if len(parts) == 1 else Node(";", tuple(parts), token)

    def infix(self, level: int) -> Node:
        left = self.sum()
        for own in reversed(range(level, len(_INFIX))):
            if self.next.kind in _INFIX[own]:
                token = self.take(*_INFIX[own])
                self.descend()
                left = Node(token.kind, (left, self.infix(own)), token)
                self.depth -= 1
        return left

    def descend(self) -> None:
        self.depth += 1
        if self.depth > limits.NESTING + 3:
            self.snippet.fail(TOO_DEEP, self.next.offset)

    def sum(self) -> Node:
        token, terms = self.next, [self.product()]
        while self.next.kind in ("+", "-"):
            terms.append(self.product())
        return terms[0] if len(terms) == 1 else Node("+", tuple(terms), token)

    def product(self) -> Node:
        token, factors = self.next, [self.signed()]
        while self.next.kind in ("*", "/", *_OPERANDS):
            sign = self.take("*", "/") if self.next.kind in "*/" else None
            factor = self.signed()
            factors.append(Node("/", (factor,), sign) if sign and sign.kind == "/" else factor)
        return factors[0] if len(factors) == 1 else Node("*", tuple(factors), token)

    def signed(self) -> Node:
        token, negative = self.next, False
        while self.next.kind in ("+", "-"):
            negative ^= self.take("+", "-").kind == "-"
        self.descend()
        node = self.atom()
        if self.next.kind == "^":
            caret = self.take("^")
            node = Node("^", (node, self.signed()), caret)
        self.depth -= 1
        return Node("-", (node,), token) if negative else node

    def atom(self) -> Node:
        token = self.take(*_OPERANDS)
        if token.kind == "(":
            inside = self.sequence()
            self.take(")")
            return inside
        if token.kind == "{":
            return Node("list", self.arguments("}"), token)
        node = Node(token.kind, (), token)
        if token.kind == "name" and self.next.kind == "[":
            self.take("[")
            return Node("call", (node, *self.arguments("]")), token)
        return node

    def arguments(self, closing: str) -> tuple[Node, ...]:
        found: list[Node] = []
        while self.next.kind != closing:
            if found:
                self.take(",")
            found.append(self.sequence())
        self.take(closing)
        return tuple(found)
