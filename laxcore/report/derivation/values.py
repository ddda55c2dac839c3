"""The formulas that a report takes from the records. With signs, each covers every class."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeVar

from laxcore.algebra.expression import Expr
from laxcore.algebra.polynomial import Quotient
from laxcore.lattice.signs import piecewise
from laxcore.lattice.sites import C123, Site
from laxcore.lattice.unexpanded import written_out
from laxcore.method.derivation import Derivation

K = TypeVar("K")


def _on_all(found: Derivation, each: Mapping[Site, Mapping[K, Quotient]]) -> dict[K, Expr]:
    """Those that are printed on every class of square."""

    def one(key: K) -> Expr:
        return piecewise(lambda site: found.shown[each[found.classes.first(site)][key]])

    keys = next(iter(each.values()))
    return {
        key: one(key) for key in keys if all(own.get(key) in found.shown for own in each.values())
    }


def corner_123(found: Derivation) -> dict[str, Expr]:
    far = found.system.at(C123) if found.system else ()
    each = {
        site: written_out(cube.solution, far) if cube else {}
        for site, (_, cube, *_) in found.squares.items()
    }
    return _on_all(found, each)


def ratios(found: Derivation) -> list[Expr]:
    each = {
        site: dict(enumerate((own.ratios and own.ratios.values) or ()))
        for site, own in found.squares.items()
    }
    return list(_on_all(found, each).values())


def nonzero(found: Derivation) -> list[Expr]:
    faces = (own.face for own in found.squares.values() if own.face)
    return list(dict.fromkeys(found.shown[factor] for face in faces for factor in face.nonzero))


def in_the_matrices(found: Derivation) -> frozenset[str]:
    """The names that the cores hold."""
    cores = (own.cores for own in found.squares.values() if own.cores)
    return frozenset().union(*(own.symbols for own in cores))


def has_spectral_parameter(found: Derivation) -> bool:
    """Whether the cores hold any name that the equations do not."""
    system = found.system
    return bool(system and (system.spectral | system.unused) & in_the_matrices(found))
