"""A Lax pair as a paper prints it: which statements belong to it, and what each is.

U = 1/x (A + λB)      a matrix, under any name
A = [ ... ]           a part of one
ψ₁ = [ ... ] ψ        a matrix without a name
t = ...               an abbreviation, if no equation has another use for the name
ψ₁ = Uψ, ÛV = ṼU      the linear problem, by which the pair is judged
P² = p⁴ + 1           a relation
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from laxcore.algebra.expression import Expr
from laxcore.base.errors import Doubt
from laxcore.lattice.sites import NEAR, SQUARE
from laxcore.read import heads
from laxcore.read.linear_problem import Claim, LinearProblem, belongs_to_a_name, factors
from laxcore.read.matrix_values import Matrices
from laxcore.read.names import WAVES, letters_of
from laxcore.read.scope import Scope
from laxcore.read.survey import Survey
from laxcore.read.tokens import EQUALS, Snippet, Token, closing, outermost


class Statement(NamedTuple):
    snippet: Snippet
    tokens: list[Token]


Parse = Callable[[Snippet, list[Token]], Expr]


def with_entries(tokens: Sequence[Token]) -> list[Token]:
    """These, and then those of the entries of their matrices."""
    cells = (cell for token in tokens for row in token.rows for cell in row)
    return [*tokens, *(token for cell in cells for token in cell)]


def _name(token: Token) -> str:
    return token.text + token.component


def _names_but_indices(tokens: Sequence[Token]) -> Iterator[Token]:
    after = 0
    for at, token in enumerate(tokens):
        if at >= after and token.kind == "name":
            yield token
        elif at >= after and at and token.kind == "open" and _holds_indices(tokens, at):
            after = closing(tokens, at)


def _holds_indices(tokens: Sequence[Token], at: int) -> bool:
    inside = tokens[at + 1 : closing(tokens, at)]
    return tokens[at].text == "_{" or any(own.kind == "separator" for _, own in outermost(inside))


def _is_head(side: Sequence[Token]) -> bool:
    return bool(side) and side[0].kind == "name" and len(list(factors(side))) == 1


def _also_scalars(statements: Sequence[Statement]) -> set[str]:
    """L or M, if it stands in an entry or in its own definition, where no matrix can."""
    sides = [(_name(tokens[0]), tokens[1:]) for _, tokens in statements if tokens]
    held = {_name(own) for _, side in sides for own in with_entries(side)[len(side) :]}
    for head, side in sides:
        if any(token.rows for token in side):
            held |= {head} & set(map(_name, side))
        elif head in held and head not in ("L", "M"):  # A long entry, given apart.
            held |= set(map(_name, side))
    return held & {"L", "M"}


class PrintedPair:
    def __init__(self, statements: Sequence[Statement], survey: Survey) -> None:
        self._survey, self._all = survey, statements
        self._defined: dict[str, Statement] = {}
        self._unnamed: list[str] = []
        self._taken: list[Statement] = []
        self._stating: list[Statement] = []
        self._scalars = _also_scalars(statements)
        self.abbreviations: list[Statement] = []
        self.relations: list[Statement] = []
        while sum(self._defines(own) for own in statements if not self.holds(own.tokens)):
            pass  # U = A + λB may come before A and B.
        if not self._defined:
            self._taken = []
            return
        stating = [own for own in self._rest() if self._is_linear_problem(own.tokens)]
        self._stating += stating
        self._taken += stating
        self.abbreviations = self._abbreviations()
        self._taken += self.abbreviations
        self.relations = [s for s in self._rest() if not any(map(survey.is_field, s.tokens))]
        self._taken += self.relations
        for snippet, tokens in self._rest():
            for token in (own for own in tokens if not own.rows and self._is_matrix(own)):
                cause = f"{_name(token)} is a matrix, and stands here in an equation of the fields"
                snippet.fail(cause, token.offset)

    def holds(self, tokens: list[Token]) -> bool:
        return any(own.tokens is tokens for own in self._taken)

    def _rest(self) -> list[Statement]:
        return [own for own in self._all if not self.holds(own.tokens)]

    # Which is which

    def _is_matrix(self, token: Token) -> bool:
        name = _name(token) if token.kind == "name" else ""
        return bool(token.rows) or (name in self._defined and name not in self._scalars)

    def _defines(self, statement: Statement) -> bool:
        snippet, tokens = statement
        head, *sides = heads.split(tokens, EQUALS)
        sides = [side for side in sides if any(map(self._is_matrix, side))]
        if not sides or not _is_head(head):
            return False
        side = next((own for own in sides[::-1] if any(t.rows for t in own)), sides[-1])
        name, spans = _name(head[0]), list(factors(side))
        wave = next(
            (
                (start, end)
                for start, end in (spans[-1], spans[0])
                if side[start].kind == "name" and not self._is_matrix(side[start])
                if letters_of(side[start].text) == letters_of(name)
            ),
            None,
        )
        grids = [token.rows for token in side if token.rows]
        if not wave and not grids and name[0].islower() and name not in WAVES:
            return False  # An equation in which a constant has a matrix's name.
        self._taken.append(statement)
        if (wave and not grids) or any(len(rows[0]) == 1 < len(rows) for rows in grids):
            self._stating += [statement] * (len(spans) > 1)  # Else it only lists the parts of ψ.
            return False
        if wave:
            start, end = wave
            self._unnamed.append(name := "matrix" + "'" * len(self._unnamed))
            named = [Token("name", name, side[0].offset)]
            product = named + side[start:] if start else side[:end] + named
            self._stating.append(Statement(snippet, [*head, tokens[len(head)], *product]))
            side = side[:start] + side[end:]
        if name in self._defined:
            snippet.fail(f"{name} is defined twice", head[0].offset)
        self._defined[name] = Statement(snippet, side)
        return True

    def _is_linear_problem(self, tokens: list[Token]) -> bool:
        firsts = [tokens[start] for start, _ in factors(tokens)]
        matrices = set(map(letters_of, self._defined))  # L₂ is one too.
        are_matrices = [bool(own.rows) or letters_of(own.text) in matrices for own in firsts]
        return any(are_matrices) and all(
            is_matrix
            or own.kind in (*EQUALS, "-", "*")
            or own.text == "0"
            or letters_of(own.text) in WAVES
            for own, is_matrix in zip(firsts, are_matrices, strict=True)
        )

    def _abbreviations(self) -> list[Statement]:
        def letters(tokens: Sequence[Token]) -> set[str]:
            return {letters_of(token.text) for token in _names_but_indices(tokens)}

        rest = self._rest()
        named = [
            own
            for own in rest
            for name, *others in [own.tokens]
            if name.kind == "name" and not name.accents and not self._survey.once(name)
            if others[1:] and others[0].kind in EQUALS and len(heads.split(others, EQUALS)) == 2
            if letters_of(name.text) not in letters(others)
        ]
        in_equations = letters([t for own in rest if own not in named for t in own.tokens])
        return [
            own
            for own in named
            if letters_of(own.tokens[0].text) not in in_equations
            or not any(map(self._survey.is_field, own.tokens))
        ]

    # Their values

    def read(self, scope: Scope, parse: Parse, nearby: Sequence[Statement]) -> None:
        """Gives the scope the pair, if there is one. Its convention may stand `nearby`."""
        if not self._defined:
            return
        claims = self._claims(scope, nearby)
        scope.corners = NEAR
        grids: dict[str, list[list[Expr]]] = {}
        formulas = {
            name: (
                parse(snippet, self._standing_in(own, grids, parse)),
                snippet.place(tokens[0].offset),
            )
            for name, own in self._defined.items()
            for snippet, tokens in [own]
        }
        scope.corners = SQUARE
        others = {name for own in self._rest() for name in map(_name, own.tokens)}
        Matrices(formulas, grids, others).give(scope, self._unnamed, claims)

    def _claims(self, scope: Scope, nearby: Sequence[Statement]) -> list[Claim]:
        problem = LinearProblem(self._defined.keys(), self._survey, scope)
        claims = [claim for own in nearby for claim in problem.claims(*own)]
        unclear = []
        for statement in self._stating:
            claims += (own := problem.claims(*statement))
            unclear += [] if own else [statement]
        if not claims:
            unclear += (own for own in nearby if self._may_state_it(own.tokens, scope))
        for snippet, tokens in unclear:
            cause = "it is not sure which linear problem or Lax equation this states"
            remedy = "Write it as ψ₁ = Lψ or L₂M = M₁L is written, or remove it to have those"
            place = snippet.place(tokens[0].offset)
            scope.doubts.append(Doubt(cause, remedy, place, of_the_pair=True))
        return claims

    def _may_state_it(self, tokens: list[Token], scope: Scope) -> bool:
        """In the running text: a matrix with some ψ on both sides, or two matrices twice each."""

        def letters(own: Sequence[Token]) -> list[str]:
            return [letters_of(token.text) for token in _names_but_indices(own)]

        matrices, held = set(map(letters_of, self._defined)), letters(tokens)
        counts = [held.count(name) for name in matrices]
        in_entries = (letters(with_entries(own.tokens)) for own in self._defined.values())
        scalars = set(map(letters_of, scope.places)).union(*in_entries)
        first, *others = (set(letters(side)) for side in heads.split(tokens, EQUALS))
        waves = first.intersection(*others) - matrices - scalars
        return bool(others and any(counts) and waves) or sum(n > 1 for n in counts) > 1

    def _standing_in(
        self, statement: Statement, grids: dict[str, list[list[Expr]]], parse: Parse
    ) -> list[Token]:
        """With a plain name for each matrix, so that the parser of formulas will do."""
        snippet, tokens = statement
        done, at = list[Token](), 0
        while at < len(tokens):
            token, at = tokens[at], at + 1
            if not self._is_matrix(token):
                done.append(token)
                continue
            name = f"[{len(grids)}]" if token.rows else f"[{_name(token)}]"
            if token.rows:
                zero = [Token("number", "0", token.offset)]
                grids[name] = [[parse(snippet, cell or zero) for cell in row] for row in token.rows]
            elif token.accents:
                snippet.fail("a matrix with an accent cannot be put in; write it out", token.offset)
            elif (
                tokens[at : at + 1] and tokens[at].kind == "open" and belongs_to_a_name(tokens, at)
            ):
                inside = tokens[at : (at := closing(tokens, at) + 1)]
                if any(own.kind in "+-" for own in inside) and inside[0].text == "_{":
                    snippet.fail("a shifted matrix cannot be put in; write it out", token.offset)
            done += [Token("open", "{", token.offset), Token("name", name, token.offset)]
            done.append(Token("close", "}", token.offset))
        return done
