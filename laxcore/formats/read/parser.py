"""From tokens to equations. Nothing here, or in any reader, evaluates its input as code."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from laxcore.algebra.formula.expression import (
    MINUS_ONE,
    Expr,
    Product,
    add,
    multiply,
    negate,
    number,
    subtract,
)
from laxcore.base import limits
from laxcore.formats.read.scope import Scope
from laxcore.formats.read.tokens import FUNCTION_REMEDY, FUNCTIONS, Snippet, Token, checked_power
from laxcore.lattice.sites import Site
from laxcore.model.system import Line

_OPERATORS = frozenset("+-*/^=")
_OPERANDS = frozenset(("number", "name", "open", "sqrt", "frac"))
_CLOSES = {"(": ")", "[": "]", "{": "}", "_{": "}", "\\{": "\\}"}


def equations(snippet: Snippet, tokens: Sequence[Token], scope: Scope) -> list[Line]:
    """Each equation as an expression equal to zero; a = b = c gives two."""
    lines = []
    for statement in _statements(snippet, _rows(snippet, tokens), scope):
        sides = _Parser(snippet, statement, scope).sides()
        place = snippet.place(statement[0].offset)
        zeros = [subtract(a, b) for a, b in pairwise(sides)] or sides
        lines += [Line(zero, place) for zero in zeros]
    return lines


def _rows(snippet: Snippet, tokens: Sequence[Token]) -> Iterator[tuple[list[Token], bool]]:
    """The tokens between breaks outside brackets, and whether punctuation ends them."""
    opened: list[Token] = []
    row: list[Token] = []
    for token in tokens:
        if token.kind == "open":
            opened.append(token)
            if len(opened) > limits.NESTING:
                snippet.fail(
                    f"brackets are nested deeper than the limit of {limits.NESTING}", token.offset
                )
        elif token.kind == "close":
            if not opened:
                snippet.fail(f"this {token.text} closes no bracket", token.offset)
            if _CLOSES[(opening := opened.pop()).text] != token.text:
                where = snippet.place(opening.offset)
                snippet.fail(
                    f"this {token.text} does not match the {opening.text} at column {where.column}",
                    token.offset,
                )
        if token.kind in ("break", "separator") and not opened:
            yield row, token.kind == "separator"
            row = []
        elif token.kind != "break":
            row.append(token)
    if opened:
        snippet.fail(f"this {opened[-1].text} is never closed", opened[-1].offset)
    yield row, True


def _statements(
    snippet: Snippet, rows: Iterator[tuple[list[Token], bool]], scope: Scope
) -> Iterator[list[Token]]:
    current: list[Token] = []
    has_equals = False
    for row, closed in list(rows):
        row_equals = any(token.kind == "=" for token in row)
        if (
            current
            and row
            and not _continues(snippet, current, row, (has_equals, row_equals), scope)
        ):
            yield current
            current, has_equals = [], False
        current += row
        has_equals |= row_equals
        if closed and current:
            yield current
            current, has_equals = [], False


def _continues(
    snippet: Snippet,
    before: list[Token],
    row: list[Token],
    equals: tuple[bool, bool],
    scope: Scope,
) -> bool:
    """Whether a row carries on the equation above it."""
    if before[-1].kind in _OPERATORS:
        return True
    if row[0].kind not in _OPERATORS or all(equals):
        return row[0].kind == "="
    if row[0].kind != "-":
        return True
    here, above = snippet.place(row[0].offset), snippet.place(before[0].offset)
    between = snippet.text[before[-1].offset : row[0].offset]
    if "\\\\" in between or here.column > above.column:
        return True
    taken = "the rest of the equation above" if any(equals) else "an equation of its own"
    scope.warnings.append(
        f"{here}: this line starts with a minus sign and is read as {taken}. Indent a line to "
        "continue an equation, and end an equation with ; to close it"
    )
    return any(equals)


class _Parser:
    def __init__(self, snippet: Snippet, tokens: list[Token], scope: Scope) -> None:
        last = tokens[-1]
        self.tokens = [*tokens, Token("end", "", last.offset + len(last.text))]
        self.snippet, self.scope = snippet, scope
        self.at = self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self) -> Token:
        self.at += 1
        return self.tokens[self.at - 1]

    def sides(self) -> list[Expr]:
        sides = [self.sum()]
        while self.next.kind == "=":
            self.take()
            sides.append(self.sum())
        if self.next.kind != "end":
            self.snippet.fail(f"{self.next.text} is out of place here", self.next.offset)
        return sides

    def sum(self) -> Expr:
        terms = [self.product()]
        while self.next.kind in ("+", "-"):
            terms.append(self.product())
        return add(terms)

    def product(self) -> Expr:
        factors, divided = [self.signed()], False
        while (token := self.next).kind in _OPERANDS or token.kind in ("*", "/"):
            if token.kind == "/":
                self.take()
                factors += self.reciprocal(self.signed(), token)
            elif token.kind == "*":
                self.take()
                factors.append(self.signed())
            else:
                self.question_implicit(token, divided)
                factors.append(self.power())
            divided = token.kind == "/"
        return multiply(factors) if len(factors) > 1 else factors[0]

    def reciprocal(self, expr: Expr, token: Token) -> list[Expr]:
        place = self.snippet.place(token.offset)
        parts = expr.parts if isinstance(expr, Product) else (expr,)
        return [checked_power(part, MINUS_ONE, place) for part in parts]

    def question_implicit(self, token: Token, divided: bool) -> None:
        """Refuse, or remark on, a product without a sign that may be something else."""
        before, kinds = (
            self.tokens[self.at - 1],
            [t.kind for t in self.tokens[self.at : self.at + 3]],
        )
        if token.kind == "number" and before.kind in ("name", "number"):
            a, b = before.text[:20], token.text[:20]
            self.snippet.fail(f"a sign is missing: write {a}{b}, {a}^{b} or {a}*{b}", token.offset)
        if kinds == ["open", "number", "close"] and token.text != "{":
            cause = (
                "this looks like an equation number or an index; if it is a factor, put * before it"
            )
            self.snippet.fail(cause, token.offset)
        place = self.snippet.place(token.offset)
        if divided:
            self.scope.warnings.append(f"{place}: a/b c is read as (a/b)*c, not as a/(b*c)")
        if kinds == ["open", "name", "close"] and before.kind == "name" and token.text != "{":
            f, x = before.text, self.tokens[self.at + 1].text
            self.scope.warnings.append(f"{place}: {f}({x}) is read as {f}*{x}, not as a function")

    def signed(self) -> Expr:
        negative = False
        while self.next.kind in ("+", "-"):
            negative ^= self.take().kind == "-"
        return negate(self.power()) if negative else self.power()

    def power(self) -> Expr:
        self.depth += 1
        if self.depth > limits.NESTING + 1:
            cause = f"this is nested deeper than the limit of {limits.NESTING}"
            self.snippet.fail(cause, self.next.offset)
        result = self.atom()
        if self.next.kind == "^":
            place = self.snippet.place(self.take().offset)
            result = checked_power(result, self.signed(), place)
        self.depth -= 1
        return result

    def atom(self) -> Expr:
        token = self.take()
        if token.kind == "number":
            return self.snippet.number(token)
        if token.kind == "name":
            return self.name(token)
        if token.kind == "open" and token.text != "_{":
            inside = self.sum()
            self.close()
            return inside
        if token.kind == "frac":
            return multiply([self.atom(), *self.reciprocal(self.atom(), token)])
        if token.kind == "sqrt":
            order = int(token.text) if token.text.isdigit() else 2
            if not order or self.next.kind == "sqrt":
                self.snippet.fail("this root is not understood", token.offset)
            return checked_power(
                self.atom(), number(Fraction(1, order)), self.snippet.place(token.offset)
            )
        found = f"{token.text} is" if token.text else "the formula ends"
        self.snippet.fail(f"{found} where a name, a number or a bracket should be", token.offset)

    def close(self) -> None:
        if (token := self.take()).kind != "close":
            self.snippet.fail(
                f"{token.text or 'the end'} is out of place inside brackets", token.offset
            )

    def name(self, token: Token) -> Expr:
        name, scope = token.text, self.scope
        place = self.snippet.place(token.offset)
        if FUNCTIONS.fullmatch(name) and (
            self.next.kind in _OPERANDS or (self.next.kind == "^" and len(name) > 2)
        ):
            self.snippet.fail(f"{name} is a function, and {FUNCTION_REMEDY}", token.offset)
        if token.shift:
            return scope.shifted_by(name, Site.of(token.shift), f"{name} with these accents", place)
        if self.next.kind != "open" or not self.holds_comma():
            return scope.symbol(name, place)
        indices: list[Expr] = []
        while not indices or self.next.text == ",":
            self.take()
            indices.append(self.sum())
        self.close()
        return scope.site(name, indices, place)

    def holds_comma(self) -> bool:
        """Whether the bracket that comes next holds a comma of its own."""
        depth = 0
        for index in range(self.at, len(self.tokens)):
            token = self.tokens[index]
            depth += (token.kind == "open") - (token.kind == "close")
            if not depth or (depth == 1 and token.text == ","):
                break
        return bool(depth)
