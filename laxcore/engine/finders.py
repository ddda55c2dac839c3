"""Pair finders: what one is asked. They only propose, and the verifier alone says yes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from laxcore.algebra.arithmetic import Algebra
from laxcore.model.records import Face
from laxcore.model.system import System


class FinderProblem(NamedTuple):
    """Find a Lax pair of this system, which need not be consistent around the cube."""

    system: System
    face: Face
    algebra: Algebra


class Finder(NamedTuple):
    """A named way to propose pairs, each with the keys of a system file's [lax] table."""

    name: str
    propose: Callable[[FinderProblem], Iterable[Mapping[str, object]]]
    description: str = ""
