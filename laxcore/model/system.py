"""A lattice system, and the renamings that carry it from face to face.

A corner is the string of its shifts: "", "1", "12", "123". The field x at corner 12 is "x12".
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.formula.expression import Expr
from laxcore.base.errors import InputError, Place

SQUARE = ("", "1", "2", "12")
CUBE = (*SQUARE, "3", "13", "23", "123")
BEYOND = ("11", "22", "112", "122")
"""Corners of the neighbouring squares, which a given matrix reaches if it leaves its edge."""
LAX_KEYS = ("L", "M", "L_odd", "M_odd", "t", "s", "t_odd", "s_odd")


class Line(NamedTuple):
    """A formula, and where it stands in the input."""

    expr: Expr
    place: Place


Lax = Mapping[str, tuple[tuple[Line, ...], ...]]
"""A given pair, by key of LAX_KEYS: rows of entries. A scale factor is one row."""


def fraction_at(algebra: Algebra, line: Line) -> RawFraction:
    """The formula as a fraction, with errors that point at its place."""
    try:
        return algebra.fraction(line.expr)
    except ZeroDivisionError:
        raise InputError("this divides by an expression that is zero", line.place) from None
    except InputError as error:
        raise InputError(error.cause, line.place) from None


@dataclass(frozen=True)
class Draft:
    """What a reader found. Which names are fields is settled by the next step."""

    equations: tuple[Line, ...]
    name: str = ""
    fields: tuple[str, ...] = ()
    parameters: tuple[tuple[str, ...], ...] = ()
    constants: tuple[str, ...] = ()
    relations: tuple[Line, ...] = ()
    lax: Lax = field(default_factory=dict)
    shifted: tuple[str, ...] = ()
    """Names that their notation shows to be fields, as u[n+1,m] does."""
    places: Mapping[str, Place] = field(default_factory=dict)
    """Where each name first occurs."""
    warnings: tuple[str, ...] = ()
    literal: bool = False
    """Whether the format fixes what every name means, so that no other reading is tried."""
    rounded: str = ""
    """A floating-point number in the input that seems to have been rounded, if there is one."""


class Side(NamedTuple):
    """One face of the cube: the corner it starts from, and the directions that play 1 and 2."""

    name: str
    base: str
    first: str
    second: str


def joined(*shifts: str) -> str:
    return "".join(sorted("".join(shifts)))


@dataclass(frozen=True)
class System:
    """Equations on a quadrilateral, each equal to zero."""

    name: str
    fields: tuple[str, ...]
    equations: tuple[Expr, ...]
    parameters: tuple[tuple[str, ...], ...]
    """Triples of names, for directions 1, 2 and 3."""
    relations: tuple[Expr, ...] = ()
    constants: tuple[str, ...] = ()
    places: tuple[Place, ...] = field(default=(), compare=False, repr=False)
    """Of the equations, then of the relations."""
    lax: Lax = field(default_factory=dict, compare=False, repr=False)
    warnings: tuple[str, ...] = field(default=(), compare=False, repr=False)
    rounded: str = field(default="", compare=False, repr=False)

    def lines(self) -> tuple[list[Line], list[Line]]:
        """The equations and the relations, with their places."""
        formulas = self.equations + self.relations
        places = self.places or (Place(self.name),) * len(formulas)
        lines = list(map(Line, formulas, places))
        return lines[: len(self.equations)], lines[len(self.equations) :]

    def at(self, *corners: str) -> tuple[str, ...]:
        return tuple(name + corner for corner in corners for name in self.fields)

    def along(self, direction: str) -> tuple[str, ...]:
        """The lattice parameters of a direction."""
        return tuple(triple[int(direction) - 1] for triple in self.parameters)

    @cached_property
    def reaches_beyond(self) -> bool:
        """Whether the given L or t leaves edge 1, or M or s edge 2."""
        for key, rows in self.lax.items():
            off = set(self.at("2" if key[0] in "Lt" else "1", "12"))
            if any(off.intersection(line.expr.symbols) for row in rows for line in row):
                return True
        return False

    @cached_property
    def corner_of(self) -> Mapping[str, str]:
        corners = CUBE + BEYOND if self.reaches_beyond else CUBE
        return {name + corner: corner for corner in corners for name in self.fields}

    @cached_property
    def variables(self) -> frozenset[str]:
        """Every field at every corner."""
        return frozenset(self.corner_of)

    @cached_property
    def symbols(self) -> tuple[str, ...]:
        """Every name, in the order in which products are printed."""
        parameters = [name for triple in self.parameters for name in triple]
        corners = dict.fromkeys(self.corner_of.values())
        return (*self.constants, *parameters, *(f + c for f in self.fields for c in corners))

    @cached_property
    def spectral(self) -> frozenset[str]:
        """The symbols that a Lax pair may hold though the equations do not."""
        used = {name for formula in self.equations + self.relations for name in formula.symbols}
        return frozenset(self.along("3")) | (frozenset(self.constants) - used)

    def ranks(self, corners: tuple[str, ...]) -> dict[str, int]:
        return {name: rank for rank, corner in enumerate(corners) for name in self.at(corner)}

    def corners_in(self, symbols: frozenset[str]) -> set[str]:
        return {self.corner_of[name] for name in symbols & self.variables}

    def moving(self, corners: Mapping[str, str]) -> dict[str, str]:
        """The renaming that takes the fields from some corners to others."""
        return {name + old: name + new for old, new in corners.items() for name in self.fields}

    def shift(self, direction: str) -> dict[str, str]:
        return self.moving({corner: joined(corner, direction) for corner in SQUARE})

    def onto(self, side: Side) -> dict[str, str]:
        """The renaming that takes the front face to `side`."""
        _, base, first, second = side
        shifts = ("", first, second, first + second)
        names = self.moving({c: joined(base, s) for c, s in zip(SQUARE, shifts, strict=True)})
        names.update(zip(self.along("1"), self.along(first), strict=True))
        names.update(zip(self.along("2"), self.along(second), strict=True))
        return names

    @cached_property
    def turn(self) -> Mapping[str, str]:
        """1 ↔ 2 and p ↔ q, which makes M from L."""
        return self.onto(Side("front", "", "2", "1"))
