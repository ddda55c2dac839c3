"""What one reading learns about names as it goes: their places, which are fields, any doubts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from laxcore.algebra.formula.expression import Expr, Number, Sum, Symbol, add, number, power
from laxcore.base.errors import InputError, Place
from laxcore.lattice.sites import SQUARE, Site
from laxcore.lattice.variables import spelt
from laxcore.model.system import Draft, Line


class Scope:
    def __init__(self) -> None:
        self.places: dict[str, Place] = {}
        self.shifted: dict[str, None] = {}
        self.constants: dict[str, None] = {}
        self.warnings: list[str] = []
        self.relations: list[Line] = []
        self.rounded = ""
        self._indices: dict[str, int] = {}

    def symbol(self, name: str, place: Place) -> Symbol:
        self.places.setdefault(name, place)
        return Symbol(name)

    def imaginary_unit(self, place: Place) -> Symbol:
        """The constant I, with the relation that makes it one."""
        if "I" not in self.places:
            self.relations.append(Line(add([power(Symbol("I"), 2), number(1)]), place))
        return self.symbol("I", place)

    def shifted_by(self, field: str, site: Site, written: str, place: Place) -> Symbol:
        if site not in SQUARE:
            raise InputError(
                f"{written} is not on the quadrilateral: a field may be shifted at most once in "
                "each of the two directions",
                place,
            )
        self.shifted[field] = None
        return self.symbol(spelt(field, site), place)

    def site(self, field: str, indices: Sequence[Expr], place: Place) -> Symbol:
        """u[n+1, m], u[1, 0] or u[1, 0, 0] as u1."""
        written = f"{field}[{','.join(str(index).replace(' ', '') for index in indices)}]"[:60]
        steps = []
        for position, index in enumerate(indices):
            parts = index.parts if isinstance(index, Sum) else (index,)
            letters = [part.name for part in parts if isinstance(part, Symbol)]
            numbers = [part.value for part in parts if isinstance(part, Number)]
            if len(letters) > 1 or len(letters) + len(numbers) < len(parts) or len(indices) > 3:
                raise InputError(
                    f"{written} is neither a lattice point such as {field}[n+1,m] nor a product",
                    place,
                )
            for letter in letters:
                if self._indices.setdefault(letter, position) != position:
                    raise InputError(f"the index {letter} stands for two directions", place)
            steps.append(sum(numbers))
        if any(step not in (0, 1) for step in steps) or any(steps[2:]):
            raise InputError(
                f"{written} is not on the quadrilateral, whose corners are (n, m), (n+1, m), "
                "(n, m+1) and (n+1, m+1). If the equation fits on one square, shift it there",
                place,
            )
        return self.shifted_by(field, Site(int(steps[0]), int(steps[1])), written, place)

    def completed(self, draft: Draft) -> Draft:
        """The draft with what was learnt added."""
        for line in draft.equations:
            for name in line.expr.symbols if self._indices else ():
                if name in self._indices and name not in draft.constants:
                    raise InputError(
                        f"{name} is a lattice index or the argument of a function. Equations may "
                        "depend neither on the site nor on functions",
                        line.place,
                    )
        return replace(
            draft,
            constants=(*draft.constants, *self.constants),
            relations=(*draft.relations, *self.relations),
            shifted=tuple(dict.fromkeys([*draft.shifted, *sorted(self.shifted)])),
            places={**self.places, **draft.places},
            warnings=(*draft.warnings, *self.warnings),
            rounded=draft.rounded or self.rounded,
        )
