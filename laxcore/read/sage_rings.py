"""What the printed form of a Sage object leaves out: the ring of its coefficients."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from laxcore.base.errors import InputError, Place


class Relation(NamedTuple):
    generators: tuple[str, ...]
    polynomial: str


def _rings(item: Any) -> Iterator[Any]:
    """The ring of `item`, and those that it is built on."""
    ring, seen = item.parent() if hasattr(item, "parent") else None, list[Any]()
    if type(ring).__name__.startswith("SymbolicRing"):  # Its numbers may come from any ring.
        for part in [item.pyobject()] if item.is_numeric() else item.operands():
            yield from _rings(part)
        return
    while ring is not None and not any(ring is other for other in seen):
        seen.append(ring)
        yield ring
        kind = type(ring).__name__
        if "Order" in kind and hasattr(ring, "number_field"):
            ring = ring.number_field()
        elif "FractionField" in kind:
            ring = ring.ring()
        else:
            ring = getattr(ring, "base_field", getattr(ring, "base_ring", lambda: None))()


def relations(item: Any, place: Place) -> list[Relation]:
    """What vanishes in the ring of `item`, the last extension first. Refuses other rings."""
    found = []
    for ring in _rings(item):
        kind = type(ring).__name__
        if flaw := _flaw(ring, kind):
            raise InputError(
                f"the coefficients are in a ring that {flaw}: {str(ring)[:150]}. Give the equation "
                "over the rationals or a number field",
                place,
            )
        if kind.startswith("NumberField"):
            found.append(_in_its_generator(ring, ring.relative_polynomial()))
        elif kind.startswith("PolynomialQuotientRing"):
            found.append(_in_its_generator(ring, ring.modulus()))
        elif "FunctionField" in kind and hasattr(ring, "polynomial"):
            found.append(_in_its_generator(ring, ring.polynomial()))
        elif hasattr(ring, "defining_ideal"):
            names = tuple(ring.variable_names())
            cover = ring.cover_ring().change_ring(names=names)
            found += [Relation(names, str(cover(f.dict()))) for f in ring.defining_ideal().gens()]
    return found


def _in_its_generator(ring: Any, polynomial: Any) -> Relation:
    name, coefficients = ring.variable_name(), [*enumerate(polynomial.list())][::-1]
    terms = (f"({c})*{name}^{n}" if n else f"({c})" for n, c in coefficients if c)
    return Relation((name,), " + ".join(terms))


def _flaw(ring: Any, kind: str) -> str:
    with suppress(NotImplementedError):  # Then the ring that it is built on tells.
        if characteristic := getattr(ring, "characteristic", int)():
            return f"has characteristic {characteristic}, while laxcore's proofs need 0"
        if not getattr(ring, "is_commutative", lambda: True)():
            return "is not commutative"
    if any(word in kind for word in ("pAdic", "Series", "Interval", "Ball", "Tropical")):
        return "holds approximations, or has other operations"
    return ""
