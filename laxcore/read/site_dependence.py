"""Signs such as (−1)ⁿ⁺ᵐ and terms such as p[n+1], while it is open which index is which.

Only the fields show that: beside u[m+1,n], the letter m counts the steps in direction 1.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from laxcore.algebra import indexed
from laxcore.algebra.expression import Expr, Number, Product, Sum, Symbol, multiply, number
from laxcore.base import limits
from laxcore.base.errors import Doubt, InputError, Place
from laxcore.lattice.signs import SIGNS, moved_by
from laxcore.lattice.sites import SQUARE, Site
from laxcore.lattice.system import symbols_in
from laxcore.lattice.variables import spelt
from laxcore.read.draft import Draft
from laxcore.read.names import BY_SITE, USUAL_INDICES, infer_fields, standard_names


class _Use(NamedTuple):
    stem: str
    """Empty for a sign."""
    letters: tuple[str, ...]
    offset: int
    place: Place


def _linear(expr: Expr) -> dict[str, Fraction] | None:
    """The coefficient of each name, and under "" the constant term."""
    if isinstance(expr, Number | Symbol):
        return {"": expr.value} if isinstance(expr, Number) else {expr.name: Fraction(1)}
    if isinstance(expr, Product) and len(expr.parts) == 2 and isinstance(expr.parts[0], Number):
        inner = _linear(expr.parts[1])
        return inner and {name: c * expr.parts[0].value for name, c in inner.items()}
    total: dict[str, Fraction] = {}
    for part in expr.parts if isinstance(expr, Sum) else ():
        if (own := _linear(part)) is None:
            return None
        total |= {name: total.get(name, 0) + c for name, c in own.items()}
    return total or None


class SiteDependence:
    """Each gets a stand-in, which `names` turns into its symbol."""

    def __init__(self) -> None:
        self._uses: dict[str, _Use] = {}
        self._perhaps_products: dict[str, Place | None] = {}
        self.form = ""
        """How the index of the first term is set, as in `Habits`."""

    def __bool__(self) -> bool:
        return bool(self._uses)

    @property
    def letters(self) -> set[str]:
        return {letter for use in self._uses.values() for letter in use.letters}

    @property
    def places(self) -> dict[str, Place]:
        return {name: use.place for name, use in self._uses.items()}

    def sign(self, exponent: Expr, place: Place) -> Expr:
        """(−1) to this power."""
        form = _linear(exponent)
        if form is None or any(c.denominator > 1 for c in form.values()):
            cause = "the exponent of a sign is a sum of lattice indices, as in (-1)^(n+m)"
            raise InputError(f"{cause}. {BY_SITE}", place)
        odd = tuple(sorted(name for name, c in form.items() if name and c % 2))
        # An even multiple gives 1 only if its letter is an index, so that is checked too.
        self._stand_in(_Use("", tuple(sorted(filter(None, form))), 0, place))
        own = [self._stand_in(_Use("", odd, 0, place))] if odd else []
        return multiply([number(-1 if form.get("", 0) % 2 else 1), *own])

    def term(self, stem: str, index: Expr, place: Place, brackets: str) -> Symbol:
        self.form, form = self.form or brackets, _linear(index) or {}
        offset = form.pop("", Fraction(0))
        if list(form.values()) != [1] or offset.denominator > 1:
            written = f"{stem}[{index}]"[:60]
            cause = f"{written} is neither a field, as u[n+1,m], nor a sequence, as p[n+1]"
            raise InputError(f"{cause}. {BY_SITE}", place)
        if abs(offset) > limits.OFFSET:
            raise InputError(f"this index is shifted past the limit of {limits.OFFSET}", place)
        sure = not (brackets == "(" and offset) or not self._perhaps_products.get(stem, place)
        self._perhaps_products[stem] = None if sure else place
        return self._stand_in(_Use(stem, tuple(form), int(offset), place))

    def _stand_in(self, use: _Use) -> Symbol:
        name = f"{use.stem or '(-1)^'}({'+'.join(use.letters)}{use.offset:+})"
        self._uses.setdefault(name, use)
        return Symbol(name)

    def of_a_recurrence(self, names: Collection[str]) -> dict[str, int]:
        """The index of the terms, if it is the only one and the other names show no field."""
        shifted = any(use.offset for use in self._uses.values())
        plain = [name for name in names if name not in self._uses]
        is_one = len(self.letters) == 1 and shifted and not infer_fields(plain, [])
        return dict.fromkeys(self.letters, 0) if is_one and self.letters - {*USUAL_INDICES} else {}

    def names(self, indices: Mapping[str, int]) -> dict[str, str]:
        """`indices` has the direction of each index letter of the fields, counted from 0."""
        directions = indices or USUAL_INDICES | {indexed.AXES[2]: 2}
        names = {}
        for name, (stem, letters, offset, place) in self._uses.items():
            if strays := [letter for letter in letters if letter not in directions]:
                what = "the index of a sequence" if stem else "in the exponent of a sign"
                raise InputError(
                    f"{strays[0][:30]} is {what}, but the lattice indices are "
                    f"{' and '.join(indices or USUAL_INDICES)}. {BY_SITE}",
                    place,
                )
            counts = [sum(directions[letter] == d for letter in letters) for d in range(3)]
            if max(counts) > 1:
                raise InputError(f"{' and '.join(letters)} stand for one direction", place)
            if counts[2] and not stem:
                cause = "a sign may hold the first two indices only; write it as a sequence"
                raise InputError(f"{cause}, or change the order of the indices", place)
            own = [index for index, count in zip(indexed.AXES, counts, strict=True) if count]
            names[name] = str(indexed.Term(stem, own[0], offset)) if stem else indexed.sign(own)
        return names

    def doubts(self) -> Iterator[Doubt]:
        for stem, place in self._perhaps_products.items():
            if place:
                cause = f"{stem}(...) is read as the term of a sequence, not as a product"
                remedy = f"Write a term with square brackets, as {stem}[n+1]"
                yield Doubt(cause, remedy, place, firm=False)  # The product is such a sequence.


def with_signs_written_out(draft: Draft) -> Draft:
    """X_{n,m} = (1 + (−1)ⁿ⁺ᵐ)/2 beside the equation gives X a value at every site."""
    for name, value in draft.definitions() if len(draft.equations) > 1 else ():
        if not value.symbols or not SIGNS.keys() >= set(value.symbols) or name in draft.fields:
            continue
        names = symbols_in(draft.lines).keys() - draft.constants
        corner_of = {spelt(name, corner): corner for corner in SQUARE}
        spellings = standard_names([name], names).items()
        values = {old: moved_by(value, corner_of[new]) for old, new in spellings if old in names}
        own = indexed.term_of(name)
        stem = own.stem if own else name.rpartition("_")[0]
        for other in names:
            if (term := indexed.term_of(other)) and term.stem == stem:
                steps = term.offset - (own.offset if own else 0)
                values[other] = moved_by(value, Site(**{term.letter: steps}))
        if len(draft.equations) > 1:
            draft = draft.written_out(name, values | {name: value})
    return draft
