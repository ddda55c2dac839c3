"""What one reading learns about names as it goes: their places, which are fields, any doubts."""

from __future__ import annotations

import re
from collections.abc import Container, Sequence
from dataclasses import replace
from typing import NamedTuple

from laxcore.algebra.expression import (
    MINUS_ONE,
    ONE,
    POWER,
    Call,
    Expr,
    Number,
    Sum,
    Symbol,
    add,
    number,
    power,
)
from laxcore.base import limits
from laxcore.base.errors import Doubt, InputError, Place
from laxcore.lattice.habits import Habits
from laxcore.lattice.sites import C0, SQUARE, Site, inverse_steps
from laxcore.lattice.system import Line, symbols_in
from laxcore.lattice.variables import Variable, spelt
from laxcore.read import hints
from laxcore.read.accents import Accents
from laxcore.read.copies import with_copies_joined
from laxcore.read.draft import Draft
from laxcore.read.site_dependence import SiteDependence, with_signs_written_out
from laxcore.read.tokens import TOO_MANY_NAMES, checked_power


class _Use(NamedTuple):
    """A name with indices."""

    written: str
    letters: tuple[str, ...]
    """Of each index; empty for a plain number."""
    site: Site
    place: Place


class Scope:
    def __init__(self, otherwise: str = "") -> None:
        """`otherwise` is that of the source."""
        self._otherwise = otherwise
        self.places: dict[str, Place] = {}
        self.shifted: dict[str, None] = {}
        self.constants: dict[str, None] = {}
        self.warnings: list[str] = []
        self.relations: list[Line] = []
        self.rounded = ""
        self.doubts: list[Doubt] = []
        self.sides: list[tuple[Expr, Expr]] = []
        self.breaks: list[Place] = []
        self.bold: dict[str, bool] = {}
        """For the letters of each name, whether they are set in bold."""
        self.accents = Accents()
        self.either_way = False
        self.site_dependence = SiteDependence()
        self.maps: list[tuple[str, ...]] = []
        self.corners: Container[Site] = SQUARE
        """The sites with short names, such as x12. A field at any other is named x[i,j]."""
        self.shear: Sequence[Site] = ()
        """That of a system which has been read already."""
        self.known_accents: Sequence[str] = ()
        """Likewise, its accents for the shifts in each direction."""
        self.in_digits: dict[str, Variable] = {}
        """Likewise, names such as u20, if it has u00 and u11 for opposite corners."""
        self.carried: dict[str, str] = {}
        """The arguments that a field has everywhere."""
        self.recurring: set[str] = set()
        """The fields of a recurrence that is typed as x[-1], x[0], x[1]."""
        self.wave = ""
        self.takes_logarithms = False
        self.takes_powers = False
        """Whether an exponent may hold names, as that of aⁿ does."""
        self.habits = Habits()
        self.foreign: dict[str, object] = {}
        self.known: dict[object, str] = {}
        """Objects of SymPy whose names an earlier reading has settled."""
        self.lax: dict[str, tuple[tuple[Line, ...], ...]] = {}
        """A pair that is printed beside the equations."""
        self.either_order = self.up_to_scale = False
        self.convention = ""
        self.euler = ""
        """The e of e^p, if that occurs."""
        self._uses: dict[str, list[_Use]] = {}
        self._both_shifts: dict[str, Place] = {}

    def reads_otherwise(self, matter: str, cause: str, remedy: str, place: Place) -> bool:
        """Notes what can be read in two ways, and says whether to take the less usual one."""
        self.doubts.append(Doubt(cause, remedy, place, two_ways=matter))
        return matter == self._otherwise

    def symbol(self, name: str, place: Place) -> Symbol:
        if name not in self.places:
            if len(name) > limits.NAME_LETTERS:
                cause = f"this name has more letters than the limit of {limits.NAME_LETTERS}"
                raise InputError(cause, place)
            if len(self.places) > limits.SYMBOLS:
                raise InputError(TOO_MANY_NAMES, place)
            self.places[name] = place
        return Symbol(name)

    def imaginary_unit(self, place: Place) -> Symbol:
        """The constant I, with the relation that makes it one."""
        if "I" not in self.places:
            self.relations.append(Line(add([power(Symbol("I"), 2), number(1)]), place))
        return self.symbol("I", place)

    def power(self, base: Expr, exponent: Expr, place: Place) -> Expr:
        if base == MINUS_ONE and exponent.symbols:
            return self.site_dependence.sign(exponent, place)
        if self.takes_powers and exponent.symbols:
            return Call(POWER, (base, exponent))
        if base in (Symbol("e"), Symbol("E")) and not isinstance(exponent, Number):
            self.euler = base.symbols[0]
            return Call("exp", (exponent,))
        return checked_power(base, exponent, place)

    @property
    def letters(self) -> set[str]:
        """The lattice indices that were met so far."""
        of_fields = (letter for uses in self._uses.values() for letter in uses[0].letters)
        return self.site_dependence.letters.union(of_fields)

    @property
    def directions(self) -> dict[str, int]:
        """Of the fields' index letters, counted from 0."""
        uses = (use for uses in self._uses.values() for use in uses)
        return {letter: n for use in uses for n, letter in enumerate(use.letters) if letter}

    def shifted_by(self, field: str, site: Site, place: Place) -> Symbol:
        self.shifted[field] = None
        if site in self.corners:
            return self.symbol(spelt(field, site), place)
        if max(map(abs, site)) > limits.OFFSET:
            raise InputError(f"this index is shifted past the limit of {limits.OFFSET}", place)
        return self.symbol(Variable(field, site).indexed(3 if site.l else 2), place)

    def site(self, field: str, indices: Sequence[Expr], place: Place, form: str = "[") -> Symbol:
        """u[n+1, m], u[1, 0] or u[1, 0, 0] as u1. With one index it is a sequence, for now.

        `form` is how the indices are set.
        """
        written = f"{field}[{','.join(str(index).replace(' ', '') for index in indices)}]"[:60]
        if len(indices) == 1:
            return self.site_dependence.term(field, indices[0], place, form)
        steps, letters = [], []
        for index in indices:
            parts = index.parts if isinstance(index, Sum) else (index,)
            names = [part.name for part in parts if isinstance(part, Symbol)]
            numbers = [part.value for part in parts if isinstance(part, Number)]
            if len(names) > 1 or len(names) + len(numbers) < len(parts) or len(indices) > 3:
                raise _a_function(written, place)
            steps.append(sum(numbers))
            letters.append("".join(names))
        if any(step != int(step) for step in steps):
            raise InputError(f"{written} is between the sites; double the indices", place)
        use = _Use(written, tuple(letters), Site(*map(int, steps)), place)
        self._uses.setdefault(field, []).append(use)
        is_plainer = all(letters) and not all(self.habits.letters)
        if not self.habits.indices or is_plainer:
            own = letters if all(letters) else [""] * len(letters)
            self.habits = self.habits._replace(indices=form, letters=tuple(own))
        site = use.site.over(inverse_steps(self.shear)) if self.shear else use.site
        return self.shifted_by(field, site, place)

    def forget(self, name: str) -> None:
        """That it has indices, for a name that turned out to be no field."""
        self.shifted.pop(name, None)
        self._uses.pop(name, None)

    def both_shifts(self, field: str, place: Place) -> Symbol:
        """u_{1,2} is u12 beside u_1 and u_2. Beside u_{0,1} it is a point off the square."""
        self._both_shifts.setdefault(field, place)
        return self.symbol(field + "12", place)

    def _indices(self) -> dict[str, int]:
        """The direction of each index letter. It is here that f(p,q) shows to be no field."""
        moving = {f for f, uses in self._uses.items() if any(use.site != C0 for use in uses)}
        indices: dict[str, int] = {}
        for field in sorted(self._uses, key=lambda field: field not in moving):
            first = self._uses[field][0]
            for use in self._uses[field]:
                letters = [letter for letter in use.letters if letter]
                if field not in moving and not set(letters) <= {*indices, *"ijlmn"}:
                    raise _a_function(use.written, use.place)
                for position, letter in enumerate(use.letters):
                    if letter and indices.setdefault(letter, position) != position:
                        raise InputError(f"the index {letter} stands for two directions", use.place)
                if any(
                    a and b and a != b for a, b in zip(first.letters, use.letters, strict=False)
                ):
                    cause = f"{use.written} has other index letters than {first.written}"
                    raise InputError(cause, use.place)
        return indices

    def completed(self, draft: Draft) -> Draft:
        """The draft with what was learnt added."""
        indices = self._indices()
        for uses in self._uses.values() if not draft.faces else ():
            third = next((use for use in uses if use.site.l), None)
            for use in (use for use in uses if third and len(use.letters) < 3):
                raise InputError(f"{use.written} lacks the third index", use.place)
        if self.site_dependence and not (indices or draft.indices or self.shifted):
            indices = self.site_dependence.of_a_recurrence(symbols_in(draft.equations))
        if self.lax and not draft.lax:
            draft = replace(
                draft, lax=self.lax, either_order=self.either_order, convention=self.convention
            )
        for field, place in self._both_shifts.items():
            if field in self._uses:
                cause = f"{field}_{{1,2}} may be {field}12 or the site (1, 2); write {field}[1,2]"
                raise InputError(f"{cause} for the site", place)
        wave = self.wave or draft.wave
        draft = replace(
            draft,
            constants=(*draft.constants, *self.constants),
            relations=(*draft.relations, *self.relations),
            shifted=tuple(dict.fromkeys([*draft.shifted, *sorted(self.shifted.keys() - {wave})])),
            wave=wave,
            places={**self.places, **self.site_dependence.places, **draft.places},
            warnings=(*draft.warnings, *self.warnings),
            rounded=draft.rounded or self.rounded,
            sides=(*draft.sides, *self.sides),
            doubts=(*draft.doubts, *self.doubts, *self.site_dependence.doubts()),
            maps=(*draft.maps, *self.maps),
            breaks=(*draft.breaks, *self.breaks),
            bold=draft.bold.union(stem for stem, bold in self.bold.items() if bold),
            indices={**indices, **draft.indices},
            either_way=draft.either_way or self.either_way,
            up_to_scale=draft.up_to_scale or self.up_to_scale,
            habits=self._with_habits(draft.habits),
            term_form=draft.term_form or self.site_dependence.form,
        )
        if self.euler and self.euler not in draft.constants:
            draft = replace(draft, meanings={**draft.meanings, self.euler: Call("exp", (ONE,))})
        if self.lax and not draft.parameters:
            draft = with_copies_joined(draft)
        # u_{nm} is u_{n,m}.
        origins = {f"{f}_{''.join(uses[0].letters)}": f for f, uses in self._uses.items()}
        origins = {name: field for name, field in origins.items() if name in self.places}
        names = origins | self.site_dependence.names(draft.indices)
        draft = draft.renamed(names) if names else draft
        return with_signs_written_out(draft) if self.site_dependence else draft

    def _with_habits(self, known: Habits) -> Habits:
        """Those of the equations come first, and those of a pair given as arguments only add."""
        names, foreign = {**self.habits.names, **known.names}, {**self.foreign, **known.foreign}
        own = known if known.indices or known.accents else self.habits
        return own._replace(names=names, foreign=foreign)


def _a_function(written: str, place: Place) -> InputError:
    if re.match(r"(?:[Dd]iff|Dt?|Derivative)\[|\w+\[[a-z],[tx]\]", written):
        return InputError(f"this is a derivative. {hints.DIFFERENTIAL}", place)
    function = re.sub(r"\[(.*?)\]?$", r"(\1)", written)
    return InputError(
        f"{function} looks like a function, and is no lattice point such as u[n+1,m]. Write the "
        f"function out: {hints.rational(hints.holds_shift(written.partition('[')[2]))}",
        place,
    )
