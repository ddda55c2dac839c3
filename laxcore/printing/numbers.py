"""The constants of a system that are π and √−1, for which other programs have their own."""

from __future__ import annotations

from laxcore.algebra.expression import ONE, Call, Expr, Symbol, add, negate, power
from laxcore.algebra.terms import terms_of
from laxcore.lattice.system import System


def makes_a_unit(relation: Expr, name: str) -> bool:
    """Whether it says that name² = −1."""
    square = add([power(Symbol(name), 2), ONE])
    return relation.symbols == square.symbols and terms_of(square) in (
        terms_of(relation),
        terms_of(negate(relation)),
    )


def numbers_of(system: System) -> dict[str, str]:
    """From a name to "pi" or "I". A symbol of the user's own stays one, except in a function."""
    held = [name for name in ("pi", "I", "i") if name in system.constants]
    if not held:
        return {}
    calls = (own for own in system.definitions.values() if isinstance(own, Call))
    inside = {name for call in calls for name in call.arguments[0].symbols}
    free = system.functions.undeclared - {n for own in system.own_relations for n in own.symbols}

    def is_number(name: str) -> bool:
        if name in free and name in inside:
            return True
        if getattr(system.habits.foreign.get(name), "is_Symbol", False):
            return False
        if name == "pi":
            return name in free
        return any(makes_a_unit(own, name) for own in system.relations)

    # Beside a name I, an i stays what it is: two roots of −1 need not be equal.
    own = [name for name in held if is_number(name) and not (name == "i" and "I" in system.symbols)]
    return {name: "pi" if name == "pi" else "I" for name in own}


def known_by_name(system: System) -> list[str]:
    """Those that no relation marks. Saved as mere constants, they would come back as any others."""
    related = {name for own in system.own_relations for name in own.symbols}
    return [name for name in numbers_of(system) if name not in related]
