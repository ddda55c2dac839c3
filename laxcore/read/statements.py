"""From the tokens of a whole input to its equations: layout, labels, names in front, formulas."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from laxcore.algebra.expression import Expr
from laxcore.base import limits
from laxcore.base.errors import InputError
from laxcore.lattice.system import Line
from laxcore.read import heads, layout, maps, parser, remarks, slips
from laxcore.read.abbreviations import Abbreviations
from laxcore.read.accents import Accents
from laxcore.read.braces import without_bare_braces
from laxcore.read.cells import cells
from laxcore.read.index_styles import in_usual_style
from laxcore.read.labels import Labels
from laxcore.read.printed_pair import PrintedPair, Statement, with_entries
from laxcore.read.scope import Scope
from laxcore.read.survey import Survey
from laxcore.read.tokens import EQUALS, TOO_DEEP, TOO_MANY_EQUATIONS, Snippet, Token


class Part(NamedTuple):
    """A typed equation, a whole text, or one display."""

    snippet: Snippet
    tokens: list[Token]
    latex: bool = False
    aside: bool = False
    """Whether it only stands near the equations, and so gives none."""


def read(parts: Sequence[Part], scope: Scope, plain: bool = False) -> list[list[Line]]:
    """The equations of each part. Relations and entries are `plain`: no labels, no names."""
    asides = [part for part in parts if part.aside]
    styled = in_usual_style([(p.snippet, [] if p.aside else p.tokens) for p in parts], scope, plain)
    parts = [part._replace(tokens=own) for part, own in zip(parts, styled, strict=True)]
    survey, abbreviations = Survey([with_entries(part.tokens) for part in parts]), Abbreviations()
    nearby = list(_nearby(asides, survey, scope))
    laid_out = [_laid_out(part, survey, scope, plain) for part in parts]
    every = [Statement(p.snippet, s) for p, own in zip(parts, laid_out, strict=True) for s in own]
    with_matrices = not plain and any(token.rows for _, own in every for token in own)
    pair = PrintedPair(every if with_matrices else (), survey)
    found = [
        own if plain else _without_heads(part, [s for s in own if not pair.holds(s)], survey, scope)
        for part, own in zip(parts, laid_out, strict=True)
    ]
    if sum(map(len, found)) > limits.EQUATIONS:
        raise InputError(TOO_MANY_EQUATIONS, parts[-1].snippet.place(0))
    if not plain:
        marked = zip(parts, found, strict=True)
        names = [(p.snippet, t) for p, own in marked for s in own for t in s if t.kind == "name"]
        if any(token.accents or token.component for _, token in names):
            scope.accents = Accents(names)
            scope.either_way |= scope.accents.either_way

    def parsed(part: Part, tokens: list[Token]) -> list[Line]:
        if not plain and (statement := maps.typed(tokens)):
            place = part.snippet.place(tokens[0].offset)
            return maps.equations(statement, partial(value, part), scope, place)
        lines = parser.equations(part.snippet, tokens, survey, scope, abbreviations)
        scope.doubts += (slips.in_latex if part.latex else slips.in_text)(part.snippet, tokens)
        scope.doubts += slips.among_factors(part.snippet, tokens, survey)
        return lines

    def value(part: Part, tokens: list[Token]) -> Expr:
        return parsed(part, tokens)[0].expr

    def define(part: Part, tokens: list[Token]) -> None:
        name, _ = scope.accents.read(part.snippet, tokens[0])
        place = part.snippet.place(tokens[0].offset)
        abbreviations.define(name, partial(value, part, tokens[2:]), place)

    def in_the_pair(snippet: Snippet, tokens: list[Token]) -> Expr:
        tokens = without_bare_braces(snippet, tokens)
        for sign in (token for token in tokens if token.kind in EQUALS):
            snippet.fail("an entry of a matrix is a formula, not an equation", sign.offset)
        return value(Part(snippet, [], True), tokens or [Token("number", "0", 0)])

    for part, own in zip(parts, found, strict=True):
        for tokens in [s for s in own if not plain and heads.is_abbreviation(s, survey)]:
            own.remove(tokens)
            define(part, tokens)
    for snippet, tokens in pair.abbreviations:
        define(Part(snippet, [], True), tokens)
    try:
        lines = [
            [line for tokens in own for line in parsed(part, tokens)]
            for part, own in zip(parts, found, strict=True)
        ]
        pair.read(scope, in_the_pair, nearby)
        for snippet, tokens in pair.relations:
            scope.relations += parsed(Part(snippet, [], True), tokens)
    except RecursionError:  # Brackets within definitions within brackets.
        raise InputError(TOO_DEEP, parts[0].snippet.place(0)) from None
    for name, place in abbreviations.unused.items():
        raise InputError(f"{name} is defined here, but no equation holds it", place)
    return lines


def _nearby(asides: Sequence[Part], survey: Survey, scope: Scope) -> Iterator[Statement]:
    """Their statements. The conditions among them are noted."""
    for snippet, tokens, _, _ in asides:
        listed: list[Token] = []
        with suppress(InputError):
            for cell in cells(snippet, tokens):
                if any(token.kind == "condition" for token in cell.tokens):
                    remarks.left_out(snippet, listed, cell.tokens, survey, scope, aside=True)
                elif len(cell.tokens) == 1:  # The U of U, V ∈ GL_N.
                    listed += cell.tokens
                    continue
                yield Statement(snippet, cell.tokens)
                listed = []


def _laid_out(part: Part, survey: Survey, scope: Scope, plain: bool) -> list[list[Token]]:
    snippet, tokens, latex, _ = part
    if "{" in snippet.text:
        tokens = without_bare_braces(snippet, tokens)
    slips.refuse_in_source(snippet, tokens, latex)
    found = cells(snippet, tokens)
    if plain:
        return layout.statements(snippet, found, survey, scope)
    labels = Labels(snippet, survey, scope)
    return list(
        map(labels.trimmed, layout.statements(snippet, labels.without(found), survey, scope))
    )


def _without_heads(
    part: Part, laid_out: list[list[Token]], survey: Survey, scope: Scope
) -> list[list[Token]]:
    snippet, statements = part.snippet, list[list[Token]]()
    for tokens in laid_out:
        if heads.is_abbreviation(tokens, survey) or maps.typed(tokens):
            statements.append(tokens)
            continue
        equations = heads.equations_in(tokens, survey)
        if statements and equations and len(equations[0]) < len(tokens):
            scope.breaks.append(snippet.place(tokens[0].offset))  # It may name something else.
        statements += equations
    return statements
