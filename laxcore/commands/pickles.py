"""Pickles name the module of each class, so those of earlier releases name modules that moved.

`laxcore/__init__.py` leaves a stand-in under each old name, which asks `moved` for its classes.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

from laxcore.commands.result.report import Alternative, Result
from laxcore.lattice.cube import Side
from laxcore.lattice.edges import OnEdges
from laxcore.lattice.sites import Site
from laxcore.model.derivation import Derivation
from laxcore.model.draft import Draft


class _Side(Side):
    """Its corner was a string."""

    def __new__(cls, name: str, base: str, first: str, second: str) -> Any:
        return Side(name, Site.of(base), first, second)


class _Result(Result):
    """It held the matrices and the records itself."""

    def __setstate__(self, old: dict[str, Any]) -> None:
        even, odd = (old["L"], old["M"]), (old["L_odd"], old["M_odd"])
        pair = OnEdges.alternating(even, odd) if odd[0] else OnEdges.uniform(even)
        found = Derivation(
            old["_command"],
            **{key: old[key] for key in ("system", "answer", "reason", "stages")},
            pair=pair if even[0] else None,
            N=old["N"],
            strategy=old["scaling"],
            choices=old["_choices"],
            alternatives=tuple(
                (e, vars(other)["_derivation"], G) for e, other, G in old["alternatives"]
            ),
            catalogue_pair=old.get("catalogue_pair"),
            all_factors=old["_all_factors"],
            with_steps=old["_steps"],
            shown=old["_shown"],
        )
        kept = ("answer", "reason", "system", "backend", "warnings")
        vars(self).update({key: old[key] for key in kept}, _derivation=found)
        object.__setattr__(self, "__class__", Result)


_CHANGED = {"Side": _Side, "Result": _Result, "Alternative": Alternative, "Draft": Draft}


def moved(home: str, name: str) -> object:
    if name in _CHANGED:
        return _CHANGED[name]
    return getattr(import_module(f"laxcore.{home}"), name)
