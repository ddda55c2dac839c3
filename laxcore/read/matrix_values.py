"""Sums and products of printed matrices, as the keys of a pair: a scalar in front is t or s."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from functools import reduce
from typing import NamedTuple

from laxcore.algebra.expression import ONE, ZERO, Expr, Power, Product, Sum, Symbol, multiply
from laxcore.algebra.size import refuse_too_large
from laxcore.base import limits
from laxcore.base.errors import Doubt, InputError, Place
from laxcore.base.notes import Note
from laxcore.lattice.system import SCALE_OF, Line
from laxcore.printing.matrix import Matrix
from laxcore.read.abbreviations import SWOLLEN
from laxcore.read.linear_problem import Claim
from laxcore.read.names import letters_of
from laxcore.read.pair.conventions import transposed
from laxcore.read.scope import Scope

_IDENTITY = re.compile(r"(?:I|Id|E|bbI|calI)(?:\d|_N|_n)?")
_HIGHEST_POWER = 4


class Scaled(NamedTuple):
    factor: Expr
    matrix: Matrix
    place: Place

    @property
    def whole(self) -> Matrix:
        whole: Matrix = self.matrix * self.factor
        return whole


class Matrices:
    """In `formulas`, [A] stands for the matrix called A, and [0] for the first of `grids`."""

    def __init__(
        self,
        formulas: Mapping[str, tuple[Expr, Place]],
        grids: Mapping[str, list[list[Expr]]],
        in_equations: Collection[str],
    ) -> None:
        self._formulas = {f"[{name}]": own for name, own in formulas.items()}
        self._grids, self._active, self._spent = grids, list[str](), 0
        entries = (entry for rows in grids.values() for row in rows for entry in row)
        self.scalars = {*in_equations, *(name for entry in entries for name in entry.symbols)}
        """The names that are surely numbers."""

    def outermost(self) -> dict[str, Scaled]:
        """Those that are no part of another."""
        parts = {name for formula, _ in self._formulas.values() for name in formula.symbols}
        names = [name for name in self._formulas if name not in parts] or list(self._formulas)
        return {name[1:-1]: self._named(name) for name in names}

    def _named(self, name: str) -> Scaled:
        formula, place = self._formulas[name]
        if name in self._active or len(self._active) > limits.NESTING:
            raise InputError(f"the definition of {name[1:-1]} refers to itself", place)
        self._active.append(name)
        try:
            value = self._value(formula, place)
        except ValueError as error:  # The shapes do not fit.
            raise (
                error if isinstance(error, InputError) else InputError(str(error), place)
            ) from None
        self._active.pop()
        return value

    def _holds_matrix(self, expr: Expr) -> bool:
        return any(name in self._grids or name in self._formulas for name in expr.symbols)

    def _value(self, expr: Expr, place: Place) -> Scaled:
        value = self._combined(expr, place)
        for entry in (entry for row in value.matrix for entry in row):
            self._spent += sum(1 for _ in entry.nodes())
            if self._spent > limits.EXPANSION:
                raise InputError(SWOLLEN, place)
            refuse_too_large(entry, place)
        return value

    def _combined(self, expr: Expr, place: Place) -> Scaled:
        if isinstance(expr, Symbol):
            if expr.name in self._formulas:
                return self._named(expr.name)._replace(place=place)
            return Scaled(ONE, Matrix.of(self._grids[expr.name]), place)
        if isinstance(expr, Power) and expr.exponent in range(2, _HIGHEST_POWER + 1):
            expr = Product((expr.base,) * int(expr.exponent))
        if not isinstance(expr, Sum | Product):
            raise InputError(
                "a matrix can only be added and multiplied here; write this out", place
            )
        values = [self._value(part, place) for part in expr.parts if self._holds_matrix(part)]
        scalars = [part for part in expr.parts if not self._holds_matrix(part)]
        if isinstance(expr, Product):
            factor = multiply([*scalars, *(own.factor for own in values)])
            return Scaled(factor, reduce(Matrix.__mul__, (own.matrix for own in values)), place)
        size = range(len(values[0].matrix))
        for term in (self._times_identity(own, place) for own in scalars):
            values.append(
                Scaled(
                    ONE, Matrix.of([term if i == j else ZERO for j in size] for i in size), place
                )
            )
        return Scaled(ONE, reduce(Matrix.__add__, (own.whole for own in values)), place)

    def _times_identity(self, term: Expr, place: Place) -> Expr:
        """The λ of λI. In λσ₃ the σ₃ may be a matrix that is not given."""
        parts = term.parts if isinstance(term, Product) else (term,)
        units = [own for own in parts if isinstance(own, Symbol) and _IDENTITY.fullmatch(own.name)]
        if units := [own for own in units if own.name not in self.scalars]:
            return multiply(own for own in parts if own != units[-1])
        for name in (name for name in term.symbols if name not in self.scalars):
            raise InputError(
                f"{name} is added to a matrix, and may be one itself. Define it, or write I for "
                "the identity after a number",
                place,
            )
        return term

    def give(self, scope: Scope, unnamed: Collection[str], claims: Sequence[Claim]) -> None:
        """Which is L the page may state. Else L and M are as typed, or the fields will tell."""
        found = self.outermost()
        names, first = list(found), next(iter(found.values())).place
        as_typed = "L" in found and found.keys() <= SCALE_OF.keys() and len(found) != 2
        if not (as_typed := as_typed or found.keys() == {"L", "M"}) and len(found) > 2:
            cause = f"there are {len(found)} matrices ({', '.join(names)}), and a pair has two"
            raise InputError(cause, first)
        keys = dict(zip(names if as_typed else "LM", names, strict=False))
        claims = [claim for claim in claims if claim.matrix in found]
        if len(found) == 2 and claims and not _agree(claims[:1], keys):
            keys = {"L": keys["M"], "M": keys["L"]}
        if not _agree(claims, keys) or len({bool(claim.convention) for claim in claims}) > 1:
            cause = "what the page states of the matrices is not one of the usual conventions"
            remedy = "Check its linear problem and its Lax equation, and leave one of them"
            scope.doubts.append(Doubt(cause, remedy, first, of_the_pair=True))
        pair = {key: self._specified(found[name], scope) for key, name in keys.items()}
        scaled = not scope.up_to_scale and any(own.factor != ONE for own in pair.values())
        for key, own in pair.items():
            rows = own.matrix if scaled else own.whole
            scope.lax[key] = tuple(tuple(Line(e, own.place) for e in row) for row in rows)
            scope.lax |= {SCALE_OF[key]: ((Line(own.factor, own.place),),)} if scaled else {}
        if convention := min((claim.convention for claim in claims), default=""):
            scope.lax, scope.convention = transposed(scope.lax), convention
        own_names = {key: name for key, name in keys.items() if name != key and name not in unnamed}
        scope.habits = scope.habits._replace(names=own_names)
        scope.either_order = not (as_typed or claims) and len(found) == 2

    def _specified(self, own: Scaled, scope: Scope) -> Scaled:
        """Without a letter in front that stands for a factor which the paper leaves open."""
        known = {"p", "q", "k", *map(letters_of, self.scalars)}
        kept = []
        for part in own.factor.parts if isinstance(own.factor, Product) else (own.factor,):
            base = part.base if isinstance(part, Power) else part
            if (
                isinstance(base, Symbol)
                and base.name[0] != "("
                and letters_of(base.name) not in known
            ):
                scope.warnings.append(Note("scale_factor_left_open", place=own.place, name=base))
                scope.up_to_scale = True
                scope.forget(base.name)
            else:
                kept.append(part)
        return own._replace(factor=multiply(kept))


def _agree(claims: Sequence[Claim], keys: Mapping[str, str]) -> bool:
    """Whether the matrices have the directions of their keys. One alone may serve both."""
    if len(keys) == 1:
        return not claims or any(claim.direction == "1" for claim in claims)
    direction = {name: "1" if key[0] == "L" else "2" for key, name in keys.items()}
    return all(direction[claim.matrix] == claim.direction for claim in claims)
