"""An equation that factorises stands for several, and a verdict on one is none on the others."""

from __future__ import annotations

from collections.abc import Sequence

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.polynomial import Polynomial
from laxcore.algebra.protocol import Element
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.system import System
from laxcore.method.face.edges import on_both_edges

_LONGEST_SHOWN = 12
"""In terms."""


class Branches(Undecided):
    pass


def branches(
    system: System, algebra: Algebra, equation: Element, denominators: Sequence[Polynomial] = ()
) -> list[Polynomial]:
    """Its factors that hold a field and can vanish, if it has several factors; else nothing."""
    degrees = {n: d for n, d in algebra.degrees(equation).items() if n in system.variables}
    if (
        linear := next((name for name, d in degrees.items() if d == 1), None)
    ) and not algebra.roots:
        # A gcd is cheaper than factoring, and is all that can split off.
        common = algebra.gcd(algebra.ring.coefficients(equation, linear))
        if system.variables.isdisjoint(algebra.degrees(common)):
            return []

    def factors(polynomial: Polynomial) -> list[Polynomial]:
        return [f for f, _ in algebra.factor(polynomial).holding(system.variables).powers]

    if len(own := factors(algebra.plain(equation))) < 2:
        return []
    poles = [f for denominator in denominators for f in factors(denominator)]
    poles += [copy for pole in poles for copy in on_both_edges(system, pole)]
    return [f for f in own if f not in poles and -f not in poles]


def require_one_branch(
    system: System,
    algebra: Algebra,
    equation: Element,
    denominators: Sequence[Polynomial],
    number: int,
) -> None:
    if len(found := branches(system, algebra, equation, denominators)) > 1:
        which = f"equation {number}" if len(system.equations) > 1 else "the equation"
        shortest = min(found, key=len)
        example = f", such as {shortest}" * (len(shortest) <= _LONGEST_SHOWN)
        raise Branches(Note("equation_factorises", which=which, example=example))
