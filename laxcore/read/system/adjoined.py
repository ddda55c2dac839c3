"""Roots that a pair needs and its system lacks, such as K with K² = k³ + ak + b.

A root is a new name with a relation for it alone, so the system stays as general as it was.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from laxcore.algebra.expression import Expr
from laxcore.lattice.system import System, entries_of, symbols_in
from laxcore.lattice.variables import unused


def with_roots(system: System, relations: Mapping[str, Expr]) -> System:
    """Raises ValueError unless each relation is for a new name, in parameters and constants."""
    for name, relation in relations.items():
        others = set(relation.symbols) - {name}
        if name in system.symbols or name not in relation.symbols:
            raise ValueError(f"the root {name} must be a new name, which its relation holds")
        if not others <= set(system.symbols) - system.variables:
            raise ValueError(f"the relation of {name} may hold only parameters and constants")
        # A relation is copied from one direction to the next, so it must hold neither p nor q.
        if not others.isdisjoint((*system.along("1"), *system.along("2"))):
            system = without_directions(system)
        taken = {*system.symbols, name}
        if others.isdisjoint(system.along("3")):
            system = replace(system, constants=(*system.constants, name))
        else:  # A relation for k holds for p and q as well, so they get roots too.
            first = unused("PR", taken)
            triple = first, unused("QS", {*taken, first}), name
            system = replace(system, parameters=(*system.parameters, triple))
        count = len(system.equations) + len(system.relations)
        places = (*system.places[:count], system.origin, *system.places[count:])
        system = replace(
            system, relations=(*system.relations, relation), places=places if system.places else ()
        )
    return system


def without_directions(system: System) -> System:
    """Without the cube p and q are constants like any other, and idle names take their place.

    Raises ValueError if they have a relation.
    """
    names = [name for triple in system.parameters for name in triple[:2]]
    if any(set(names).intersection(relation.symbols) for relation in system.relations):
        raise ValueError("a root cannot hold lattice parameters that have a relation already")
    taken, triples = set(system.symbols), []
    for *_, third in system.parameters:
        taken.add(first := unused(["alpha", "mu", "rho"], taken))
        taken.add(second := unused(["beta", "nu", "sigma"], taken))
        triples.append((first, second, third))
    in_pair = symbols_in(entries_of(system.lax))
    used = [name for name in names if name not in system.unused or name in in_pair]
    return replace(system, parameters=tuple(triples), constants=(*system.constants, *used))
