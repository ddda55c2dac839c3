"""What is known of a given pair that is not proved as it was typed."""

from __future__ import annotations

from typing import NamedTuple

from laxcore.algebra.expression import Expr
from laxcore.printing.matrix import Matrix
from laxcore.saved import saved


@saved
class Repair(NamedTuple):
    """One edit, after which the pair is proved."""

    where: str
    """A key of the pair, such as L or t; or "equation"."""
    entry: tuple[int, int] | int | None
    """From 1: the row and column, the equation's number, or the row of one of several factors."""
    before: Expr
    value: Expr
    kind: str
    part: tuple[Expr, Expr]
    """What changes within the formula, before and after."""
    strength: str = ""
    scaled: bool = False
    """Whether scale factors had to be supplied as well."""
    sides: tuple[tuple[Expr, Expr], ...] = ()
    """Of an equation: its two sides as typed, before and after."""
    factors: tuple[tuple[str, tuple[Expr, ...]], ...] = ()
    """Of the kind "scale": t, s and any others by key, each as one factor or one for each row."""


@saved
class Implied(NamedTuple):
    """With `equation` in the place of equation `number`, the pair is proved."""

    number: int
    equation: Expr
    strength: str
    scaled: bool = False


@saved
class Diagnosis(NamedTuple):
    conventions: tuple[str, ...] = ()
    scaled: bool = False
    """Whether scale factors had to be supplied under those."""
    repairs: tuple[Repair, ...] = ()
    implied: tuple[Implied, ...] = ()
    residual: Matrix | None = None
    """L₂M − M₁L on the solutions, unless it is too long."""
