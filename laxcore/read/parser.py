"""From tokens to equations. Nothing here, or in any reader, evaluates its input as code."""

from __future__ import annotations

import re
from fractions import Fraction
from itertools import pairwise

from laxcore.algebra.expression import (
    MINUS_ONE,
    ONE,
    ZERO,
    Expr,
    Number,
    Product,
    add,
    negate,
    number,
    subtract,
)
from laxcore.base import limits
from laxcore.base.errors import Doubt, InputError, Place
from laxcore.base.lazy import regex
from laxcore.lattice.sites import Site
from laxcore.lattice.system import Line
from laxcore.read import functions, hints
from laxcore.read.abbreviations import Abbreviations
from laxcore.read.names import BY_COMPONENTS, BY_SITE, USUAL_INDICES, letters_of
from laxcore.read.scope import Scope
from laxcore.read.survey import Survey
from laxcore.read.tokens import (
    EQUALS,
    OPERANDS,
    TOO_DEEP,
    Snippet,
    Token,
    checked_power,
    checked_product,
    closing,
)

_ACCENT_AS_A_WORD = regex(r"(?:Over)?(?:tilde|hat|bar)[(\[]", re.I)
_IN_A_PRODUCT = OPERANDS | {"*", "/"}
_AFTER_A_SYMBOL = frozenset((*"+-*/=", "close", "end"))


def equations(
    snippet: Snippet,
    tokens: list[Token],
    survey: Survey,
    scope: Scope,
    abbreviations: Abbreviations,
) -> list[Line]:
    """One statement, as expressions equal to zero; a = b = c gives two."""
    for token in tokens:
        if token.kind == "fault":
            snippet.fail(token.text, token.offset)
    sides = _Parser(snippet, tokens, survey, scope, abbreviations).sides()
    place = snippet.place(tokens[0].offset)
    scope.sides += pairwise(sides)
    return [Line(zero, place) for zero in [subtract(a, b) for a, b in pairwise(sides)] or sides]


def _is_plain(token: Token, after: Token) -> bool:
    """Whether neither marks nor what follows have any bearing on this name."""
    return after.kind in _AFTER_A_SYMBOL and not (token.style or token.accents or token.component)


class _Parser:
    def __init__(
        self,
        snippet: Snippet,
        tokens: list[Token],
        survey: Survey,
        scope: Scope,
        abbreviations: Abbreviations,
    ) -> None:
        last = tokens[-1]
        self.tokens = [*tokens, Token("end", "", last.offset + len(last.text))]
        self.snippet, self.survey, self.scope = snippet, survey, scope
        self.abbreviations = abbreviations
        self.at = self.depth = self.argument_end = 0
        self.next = tokens[0]
        self._symbols: dict[str, Expr] = {}
        """The names that were read as plain symbols before."""
        self.spaced_factor: Token | None = None
        """The last factor outside all brackets with only a space before it."""

    def take(self) -> Token:
        token = self.next
        self.at += 1
        self.next = self.tokens[self.at] if token.kind != "end" else token
        return token

    def doubt(self, cause: str, remedy: str, token: Token, constant: str = "") -> None:
        self.scope.doubts.append(Doubt(cause, remedy, self.snippet.place(token.offset), constant))

    def sides(self) -> list[Expr]:
        sides = [self.sum()]
        while self.next.kind in EQUALS:
            if len(sides) > 1 and self.spaced_factor:
                cause = "this is read as a chain a = b = c, but a second equation may start here"
                remedy = "Put a comma between two equations, or * between two factors"
                self.doubt(cause, remedy, self.spaced_factor)
            self.take()
            self.spaced_factor = None
            if self.next.text == "0" and (after := self.tokens[self.at + 1]).kind in OPERANDS:
                cause = "the equation ends at 0. Put a comma before the next one, or remove this"
                self.snippet.fail(cause, after.offset)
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
        first, factors, divided = self.next, [self.signed()], False
        while (token := self.next).kind in _IN_A_PRODUCT:
            if token.kind == "/":
                self.take()
                factors += self.reciprocal(self.signed(), token)
            elif token.kind == "*":
                self.take()
                factors.append(self.signed())
            else:
                self.question_implicit(token)
                if divided and self.goes_under_the_bar(token):
                    factors += self.reciprocal(self.power(), token)
                    continue
                factors.append(self.power())
            divided = token.kind == "/"
        if len(factors) == 1:
            return factors[0]
        return checked_product(factors, self.snippet.place(first.offset))

    def reciprocal(self, expr: Expr, token: Token) -> list[Expr]:
        place = self.snippet.place(token.offset)
        parts = expr.parts if isinstance(expr, Product) else (expr,)
        return [checked_power(part, MINUS_ONE, place) for part in parts]

    def goes_under_the_bar(self, token: Token) -> bool:
        """Whether to read the c of a/b c so. In 1/2 c, the space sets a number apart."""
        kinds = [own.kind for own in self.tokens[max(self.at - 4, 0) : self.at]]
        if token.gap and kinds[-3:] == ["number", "/", "number"] and kinds[:-3] != ["^"]:
            return False
        cause, place = "a/b c is read as (a/b)*c, not as a/(b*c)", self.snippet.place(token.offset)
        return self.scope.reads_otherwise(
            "quotient", cause, "Put in the brackets that you mean", place
        )

    def question_implicit(self, token: Token) -> None:
        """Refuse, or doubt, a product without a sign that may be something else."""
        before = self.tokens[self.at - 1]
        kinds = [own.kind for own in self.tokens[self.at : self.at + 4]]
        if token.kind == "number" and before.kind in ("name", "number"):
            a, b = before.text[:20], token.text[:20]
            self.snippet.fail(f"a sign is missing: write {a}{b}, {a}^{b} or {a}*{b}", token.offset)
        bracket = token.kind == "open" and token.text != "{"
        if bracket and kinds[1:3] == ["number", "close"]:
            cause = (
                "this looks like an equation number or an index; if it is a factor, put * before it"
            )
            self.snippet.fail(cause, token.offset)
        if token.gap and not self.depth:
            self.spaced_factor = token
        if before.style in ("roman", "operator", "text") and hints.OTHER_FUNCTIONS.fullmatch(
            before.text
        ):
            self.doubt(f"{before.text} looks like a function", hints.RESPELL, before, before.text)
        elif before.style == "operator" and before.kind == token.kind == "name":
            cause = f"{before.text} is set as a function"
            self.doubt(cause, "Write * for a product", before, before.text)
        if (
            bracket
            and before.kind == "name"
            and not before.accents
            and self.argument_end != self.at
        ):
            f, remedy = before.text, "Write * for a product. Write a function out"
            if kinds[1:3] == ["name", "close"] and kinds[3] != "^":
                x = self.tokens[self.at + 1].text
                cause = f"{f}({x}) is read as {f}*{x}, not as a function"
                remedy += f": {hints.rational(self.survey.is_field(self.tokens[self.at + 1]))}"
                varies = self.survey.is_field(before) or f in ("p", "q")
                self.doubt(cause, remedy, token, "" if varies else f)
            elif before.style == "operator":
                self.doubt(f"{f} is set as a function", remedy, before, f)
            elif f in ("f", "F"):
                self.doubt(f"{f}(...) is read as a product, not as a function", remedy, token, f)

    def signed(self) -> Expr:
        token = self.next
        shallow = self.depth <= limits.NESTING
        if shallow and token.kind == "name" and _is_plain(token, self.tokens[self.at + 1]):
            return self.plain_name(self.take())
        if token.kind not in ("+", "-"):
            return self.power()
        negative = False
        while self.next.kind in ("+", "-"):
            negative ^= self.take().kind == "-"
        return negate(self.signed()) if negative else self.signed()

    def power(self) -> Expr:
        self.depth += 1
        if self.depth > limits.NESTING + 1:
            self.snippet.fail(TOO_DEEP, self.next.offset)
        first, result = self.next, self.atom()
        if self.next.kind == "^":
            caret, start = self.take(), self.at
            place, exponent = self.snippet.place(caret.offset), self.signed()
            is_taken = isinstance(exponent, Number) or self.scope.takes_powers
            if not is_taken and str(result) not in ("-1", "e", "E"):
                raise InputError(
                    f"an exponent must be a number: {self.why(exponent, start)}", place
                )
            set_by_tex = self.tokens[start].text == "{" or self.snippet.is_like_tex
            if exponent in (ZERO, ONE) and first.kind == "name" and set_by_tex:
                cause = f"this {exponent} is read as an exponent, but may be an index"
                self.doubt(cause, "Write a component as u^{(1)}, and a site as u_{0,1}", caret)
            result = self.scope.power(result, exponent, place)
        self.depth -= 1
        return result

    def why(self, value: Expr, start: int) -> str:
        if value.symbols and {*USUAL_INDICES, *self.scope.letters}.issuperset(value.symbols):
            return BY_SITE[0].lower() + BY_SITE[1:]
        exponent = self.tokens[start : self.at]
        if [token.text for token in exponent if token.kind == "name"] == ["T"]:
            return hints.MATRICES
        return hints.rational(any(map(self.survey.is_field, exponent)))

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
            factors = [self.atom(), *self.reciprocal(self.atom(), token)]
            return checked_product(factors, self.snippet.place(token.offset))
        if token.kind == "sqrt":
            order = int(token.text) if token.text.isdigit() else 2
            if not order or self.next.kind == "sqrt":
                self.snippet.fail("this root is not understood", token.offset)
            return checked_power(
                self.atom(), number(Fraction(1, order)), self.snippet.place(token.offset)
            )
        if token.kind == "words":
            self.snippet.fail("text stands inside the formula here; remove it", token.offset)
        found = f"{token.text[:30]} is" if token.text else "the formula ends"
        self.snippet.fail(f"{found} where a name, a number or a bracket should be", token.offset)

    def close(self) -> None:
        if (token := self.take()).kind != "close":
            self.snippet.fail(
                f"{token.text or 'the end'} is out of place inside brackets", token.offset
            )

    def plain_name(self, token: Token) -> Expr:
        if (known := self._symbols.get(token.text)) is None:
            known = self.name(token)
            if token.text not in self.abbreviations:
                self._symbols[token.text] = known
        return known

    def name(self, token: Token) -> Expr:
        scope, place = self.scope, self.snippet.place(token.offset)
        if functions.starts_at(self.tokens, self.at - 1):
            return self.function(token, place)
        name, shift = scope.accents.read(self.snippet, token)
        indexed = self.next.kind == "open" and (self.next.text == "_{" or self.holds_comma())
        if shift and indexed:
            raise InputError(
                "this has both an accent and indices; use one notation for shifts", place
            )
        stem, bold = letters_of(name), token.style == "bold"
        if scope.bold.setdefault(stem, bold) != bold:
            cause = f"{stem[:30]} stands both bold and plain, which may be two things"
            raise InputError(f"{cause}. Give each its own letter. {BY_COMPONENTS}", place)
        if shift:
            spelt_out = bool(_ACCENT_AS_A_WORD.match(self.snippet.text, token.offset))
            scope.habits = scope.habits._replace(accents=scope.accents.shifts, spelt_out=spelt_out)
            return scope.shifted_by(name, Site.of(shift), place)
        if indexed:
            form, indices = self.next.style or self.next.text, self.indices()
            if (
                form == "_{"
                and indices == [number(1), number(2)]
                and not self.survey.has_sites(token)
            ):
                return scope.both_shifts(name, place)
            return scope.site(name, indices, place, form)
        if self.next.kind == "open" and self.survey.is_term(
            self.tokens, self.at - 1, scope.letters
        ):
            form = self.next.text
            return scope.site(name, self.indices(), place, form)
        if name in self.abbreviations:
            return self.abbreviations.use(name, place)
        if name in scope.in_digits:
            return scope.shifted_by(*scope.in_digits[name], place)
        return scope.symbol(name, place)

    def indices(self) -> list[Expr]:
        indices: list[Expr] = []
        while not indices or self.next.kind == "separator":
            self.scope.either_way |= self.take().style in ("stacked", "timed")
            indices.append(self.sum())
        self.close()
        return indices

    def function(self, token: Token, place: Place) -> Expr:
        """sin(p), sin^2(p), sn(p, k), or sin 2p."""
        if not functions.is_known(token.text, self.scope.takes_logarithms):
            raise self.unknown_function(token, place)
        exponent: Expr = ONE
        if self.next.kind == "^":
            self.take()
            exponent = self.atom()
            if not isinstance(exponent, Number) or exponent.value <= 0:
                cause = f"{token.text} with this exponent may be an inverse; write it as a fraction"
                raise InputError(cause, place)
        brackets = self.next.text if self.next.kind == "open" else ""
        arguments = self.indices() if brackets else [self.bare_argument(token)]
        as_in_mathematica = brackets == "[" and token.text.startswith("Jacobi")
        value = functions.call(token.text, arguments, place, as_in_mathematica)
        return checked_power(value, exponent, place)

    def bare_argument(self, function: Token) -> Expr:
        """Any numbers, i and π, and then one name, fraction or bracket."""
        factors = [self.atom()]
        while self.next.kind in OPERANDS and set(factors[-1].symbols) <= {"i", "I", "pi"}:
            if self.is_no_argument():
                break
            factors.append(self.atom())
        cause = f"it is not sure where the argument of {function.text} ends"
        goes_on = self.next.kind == "name" and not self.is_no_argument()
        if self.next.kind == "^":
            self.snippet.fail(f"{cause}. Put it in brackets", self.next.offset)
        if goes_on or (self.next.kind == "/" and not functions.starts_at(self.tokens, self.at + 1)):
            self.doubt(cause, "Put it in brackets", self.next)
        self.argument_end = self.at
        return checked_product(factors, self.snippet.place(function.offset))

    def is_no_argument(self) -> bool:
        return self.survey.is_field(self.next) or functions.starts_at(self.tokens, self.at)

    def unknown_function(self, token: Token, place: Place) -> InputError:
        start = closing(self.tokens, self.at + 1) + 1 if self.next.kind == "^" else self.at
        start = min(start, len(self.tokens) - 1)
        start += self.tokens[start].kind in ("frac", "number")  # \log\frac{x}{2}, \log 2x
        end = closing(self.tokens, start) + 1
        of_a_field = any(map(self.survey.is_field, self.tokens[start:end]))
        what = "a function of a field" if of_a_field else "a function"
        return InputError(f"{token.text} is {what}, and {hints.rational(of_a_field)}", place)

    def holds_comma(self) -> bool:
        """Whether the bracket that comes next holds a comma of its own."""
        depth = 0
        for index in range(self.at, len(self.tokens)):
            token = self.tokens[index]
            depth += (token.kind == "open") - (token.kind == "close")
            if not depth or (depth == 1 and token.text == ","):
                break
        return bool(depth)
