"""What a reader makes of an input, before it is settled which names are fields."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from laxcore.algebra.expression import Expr, Symbol, subtract
from laxcore.algebra.size import refuse_too_large
from laxcore.base.errors import Doubt, InputError, Place
from laxcore.lattice.habits import Habits
from laxcore.lattice.system import Lax, Line, Sides, entries_of
from laxcore.read.names import letters_of
from laxcore.saved import saved

Takes = Literal["quad", "cube", "any", "stencil"]
"""What a command takes:

    quad     quad systems whose coefficients do not hold the indices as numbers
    cube     also those that do, and equations in three dimensions
    any      any stencil, with a quad system as such where that is possible
    stencil  any stencil, and always with the names x[i,j]
"""


@saved
@dataclass(frozen=True)
class Draft:
    """What a reader found."""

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
    values: Mapping[str, Expr] = field(default_factory=dict)
    """Of constants, from the options."""
    sides: Sides = ()
    doubts: tuple[Doubt, ...] = ()
    breaks: tuple[Place, ...] = ()
    """Where one equation may have been taken for two, or a list of several for a system."""
    bold: frozenset[str] = frozenset()
    """The letters that are set in bold, as vectors and matrices are."""
    indices: Mapping[str, int] = field(default_factory=dict)
    """The direction of each index letter, counted from 0."""
    either_way: bool = False
    """Whether the notation leaves open which shift is that of direction 1."""
    either_order: bool = False
    """Whether the names of the two matrices leave open which is that of direction 1."""
    faces: Mapping[str, tuple[Line, ...]] = field(default_factory=dict)
    """The equations given for other faces of the cube, by the name of the side."""
    edges: tuple[tuple[str, ...], ...] = ()
    """For each component, the fields on the edges of directions 1 and 2."""
    maps: tuple[tuple[str, ...], ...] = ()
    """For each component of a map (x, y) → (u, v) that is yet to be placed, its four names."""
    yang_baxter: bool = False
    """Whether the edges are those of such a map, so that its Yang-Baxter relation is asked for."""
    habits: Habits = field(default=Habits(), compare=False)
    meanings: Mapping[str, Expr] = field(default_factory=dict)
    """The functions for which some names of a saved result stand."""
    up_to_scale: bool = False
    """Whether the matrices are declared to be cores, whose scale factors are left open."""
    convention: str = ""
    """The name of the one that the input states, if `lax` had to be transposed for it."""
    wave: str = ""
    """The function for which `lax` has scalar equations."""
    dimension: int = 0
    counted: tuple[str, ...] = ()
    """Once the stencil is settled: the `dimension` and the `indices` of the system."""
    without_cube: bool = False
    """Whether no face is to be copied, so that a sequence needs no partner."""
    term_form: str = ""
    """How a single index is set, should the terms turn out to be fields."""

    def without_pair(self) -> Draft:
        doubts = tuple(doubt for doubt in self.doubts if not doubt.of_the_pair)
        return replace(
            self,
            lax={},
            doubts=doubts,
            either_order=False,
            up_to_scale=False,
            convention="",
            wave="",
        )

    @property
    def lines(self) -> list[Line]:
        """All of them."""
        faces = (line for lines in self.faces.values() for line in lines)
        return [*self.equations, *self.relations, *faces, *entries_of(self.lax)]

    def definitions(self) -> list[tuple[str, Expr]]:
        """The equations that have the form name = formula, with the name on one side only."""
        typed = {line.expr for line in self.equations}
        named = (
            (a.name, b) for a, b in self.sides if isinstance(a, Symbol) and subtract(a, b) in typed
        )
        return [
            (name, value) for name, value in named if name not in (*value.symbols, *self.constants)
        ]

    def written_out(self, name: str, values: Mapping[str, Expr]) -> Draft:
        """Without the definition of `name`, and with the values put in."""

        def one(line: Line) -> Line:
            try:
                line = Line(line.expr.replaced(values), line.place)
            except ZeroDivisionError:
                raise InputError(f"this divides by {name}, which is zero", line.place) from None
            refuse_too_large(*line)
            return line

        def lines(old: Iterable[Line]) -> tuple[Line, ...]:
            return tuple(map(one, old))

        definition, place = subtract(Symbol(name), values[name]), self.equations[0].place
        return replace(
            self,
            equations=lines(line for line in self.equations if line.expr != definition),
            faces={side: lines(own) for side, own in self.faces.items()},
            lax={key: tuple(map(lines, rows)) for key, rows in self.lax.items()},
            sides=tuple(
                (one(Line(a, place)).expr, one(Line(b, place)).expr) for a, b in self.sides
            ),
            shifted=tuple(own for own in self.shifted if own != name),
        )

    def renamed(self, names: Mapping[str, str]) -> Draft:
        def lines(old: tuple[Line, ...]) -> tuple[Line, ...]:
            return tuple(Line(expr.renamed(names), place) for expr, place in old)

        return replace(
            self,
            equations=lines(self.equations),
            relations=lines(self.relations),
            faces={side: lines(own) for side, own in self.faces.items()},
            values={name: value.renamed(names) for name, value in self.values.items()},
            lax={key: tuple(map(lines, rows)) for key, rows in self.lax.items()},
            sides=tuple((a.renamed(names), b.renamed(names)) for a, b in self.sides),
            habits=self.habits.renamed(names),
            places={**self.places, **{names[n]: at for n, at in self.places.items() if n in names}},
            bold=self.bold.union(letters_of(names[n]) for n in names if letters_of(n) in self.bold),
            doubts=tuple(
                d._replace(constant=names.get(d.constant, d.constant)) for d in self.doubts
            ),
        )
