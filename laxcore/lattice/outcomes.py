"""The three ways in which a question ends: proved, refuted with a witness, or undecided.

Each has an `answer`, which is True, False or None, and a `reason`. That is a note, so code can
tell the causes apart by their kind.

>>> import laxcore
>>> outcome = laxcore.check("perturbed-H1").outcome
>>> type(outcome).__name__, outcome.reason.kind, outcome.witness.values[0][0].data
('Refuted', 'refuted', {'name': 'x123', 'side': 'right'})
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from laxcore.algebra.expression import Expr
from laxcore.base.errors import Undecided
from laxcore.saved import saved


@saved
class Witness(NamedTuple):
    """The exact numbers behind a no."""

    point: Mapping[str, Expr]
    values: tuple[tuple[str, Expr], ...] = ()
    """What differs there: a note that says what it is, and its value."""


@dataclass(frozen=True)
class Proved:
    answer = True
    reason = ""


@dataclass(frozen=True)
class Refuted:
    reason: str
    witness: Witness | None = None
    """Only a pair that is fake by a gauge has none."""
    answer = False


Outcome = Proved | Refuted | Undecided
