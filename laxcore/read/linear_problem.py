"""What a page says of its matrices: ψ₁ = Lψ, ψ = Lψ₁, L₂M = M₁L and their like.

The pair is judged by that.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from laxcore.base.errors import InputError
from laxcore.lattice.sites import ACROSS, C0, C1, C2, C12, PLANE, STEP, Direction, Site
from laxcore.read import heads
from laxcore.read.cells import spelt
from laxcore.read.names import USUAL_INDICES, letters_of
from laxcore.read.scope import Scope
from laxcore.read.survey import Survey
from laxcore.read.tokens import EQUALS, Snippet, Token, closing, outermost

_DIRECTION = {STEP[direction]: direction for direction in PLANE}
_LABELS = {"1": C1, "10": C1, "2": C2, "01": C2, "12": C12, "21": C12, "11": C12}
_INDEX = re.compile(r"([a-z]?)([-+]?\d)?")


class Claim(NamedTuple):
    """That a matrix belongs to a direction."""

    matrix: str
    direction: Direction
    convention: str
    """transposed or inverse, which both have ML₂ = LM₁; empty for L₂M = M₁L."""


class _Operand(NamedTuple):
    matrix: str
    """Empty for ψ."""
    site: Site


class _NotUnderstood(Exception):
    pass


def factors(tokens: Sequence[Token]) -> Iterator[tuple[int, int]]:
    """The start and the end of each outermost token. A name has its indices and arguments."""
    starts = [
        at
        for at, token in outermost(tokens)
        if not (at and token.kind == "open" and belongs_to_a_name(tokens, at))
    ]
    return zip(starts, [*starts[1:], len(tokens)], strict=True)


def belongs_to_a_name(tokens: Sequence[Token], at: int) -> bool:
    inside = [token.kind for _, token in outermost(tokens[at + 1 : closing(tokens, at)])]
    listed = "separator" in inside or inside == ["name"] or tokens[at].text == "_{"
    return listed and tokens[at - 1].kind in ("name", "close")


class LinearProblem:
    """`matrices` are the names of those that the page defines."""

    def __init__(self, matrices: Collection[str], survey: Survey, scope: Scope) -> None:
        self._matrices, self._survey, self._scope = matrices, survey, scope

    def claims(self, snippet: Snippet, tokens: list[Token]) -> list[Claim]:
        """Empty if the statement is not understood."""
        sides = heads.split(tokens, EQUALS)
        if len(sides) == 2 and spelt(sides[1]) == "0":
            sides = heads.split(sides[0], ("-",))
        with suppress(_NotUnderstood, InputError):
            products = [
                [self._operand(snippet, side[a:b]) for a, b in factors(side) if side[a].kind != "*"]
                for side in sides
                if side
            ]
            match sorted(products, key=len):
                case [[wave], [a, b]] if not wave.matrix and bool(a.matrix) != bool(b.matrix):
                    return [_of_a_step(wave, a, b)]
                case [[a, b], [c, d]] if all(own.matrix for own in (a, b, c, d)):
                    return [*_of_a_route(a, b), *_of_a_route(c, d)]
        return []

    def _is_field(self, token: Token) -> bool:
        """ψ has shifts too, but stands in no equation."""
        in_equations = map(letters_of, self._scope.places)
        return self._survey.is_field(token) and letters_of(token.text) in in_equations

    def _operand(self, snippet: Snippet, tokens: Sequence[Token]) -> _Operand:
        first = tokens[0]
        if len(tokens) == 1 and first.rows and 1 in (len(first.rows), len(first.rows[0])):
            entry = first.rows[0][0]  # ψ, written out as a column or a row.
            if entry and len(list(factors(entry))) == 1:
                return _Operand("", self._site(snippet, entry, entry[0].text))
        if first.kind != "name" or self._is_field(first):
            raise _NotUnderstood
        if (name := first.text + first.component) in self._matrices:
            return _Operand(name, self._site(snippet, tokens, ""))
        alike = [own for own in self._matrices if letters_of(own) == letters_of(name)]
        if len(alike) > 1:
            raise _NotUnderstood
        return _Operand("".join(alike), self._site(snippet, tokens, first.text))

    def _site(self, snippet: Snippet, tokens: Sequence[Token], name: str) -> Site:
        """From the accents, the digits of `name`, and the indices or arguments."""
        digits = re.sub(r"\D", "", name)
        if digits.strip("0") and digits not in _LABELS:
            raise _NotUnderstood
        site = Site.of(self._scope.accents.read(snippet, tokens[0])[1]).plus(
            _LABELS.get(digits, C0)
        )
        if len(tokens) == 1:
            return site
        arguments = heads.split(list(tokens[2 : closing(tokens, 1)]), ("separator",))
        if fields := [own for own in arguments if own and self._is_field(own[0])]:
            return site.plus(min(self._site(snippet, own, own[0].text) for own in fields))
        directions = self._scope.directions or USUAL_INDICES
        for position, argument in enumerate(arguments[:2]):
            index = _INDEX.fullmatch(spelt(argument))
            if index and index[2] and (not index[1] or index[1] in directions):
                steps = [0, 0, 0]
                steps[directions.get(index[1], position)] = int(index[2])
                site = site.plus(Site(*steps))
            elif any(token.kind in ("+", "-") for token in argument):
                raise _NotUnderstood
        return site


def _of_a_step(image: _Operand, first: _Operand, second: _Operand) -> Claim:
    """ψ′ = Lψ or ψ′ = ψL. The matrix must stand at the start of the edge."""
    matrix, wave = (first, second) if first.matrix else (second, first)
    start, end = sorted((wave.site, image.site))
    if matrix.site != start or end.minus(start) not in _DIRECTION:
        raise _NotUnderstood
    is_row, backwards = wave is first, image.site == start
    convention = "" if is_row == backwards else "transposed" if is_row else "inverse"
    return Claim(matrix.matrix, _DIRECTION[end.minus(start)], convention)


def _of_a_route(left: _Operand, right: _Operand) -> list[Claim]:
    """One side of L₂M = M₁L or of ML₂ = LM₁."""
    near, far = sorted((left, right), key=lambda own: own.site)
    if near.site != C0 or far.site not in _DIRECTION:
        raise _NotUnderstood
    convention, direction = "transposed" * (far is right), _DIRECTION[far.site]
    return [
        Claim(near.matrix, direction, convention),
        Claim(far.matrix, ACROSS[direction], convention),
    ]
