"""Where an equation stops tying two of its variables together.

An equation Q that is affine in u and v has the biquadratic ∂Q/∂u ∂Q/∂v − Q ∂²Q/∂u∂v in its other
variables. Where that vanishes, Q splits, so that one value of u solves it for every v. A value of
a single variable at which this happens is called singular. A Möbius map only moves it.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import combinations, permutations

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.polynomial import Polynomial
from laxcore.algebra.protocol import Element
from laxcore.lattice.system import System


def biquadratic(algebra: Algebra, equation: Element, u: str, v: str) -> Element:
    """Up to its sign. The equation must be affine in u.

    >>> import laxcore, laxcore_flint
    >>> H1 = laxcore.check("H1").system
    >>> algebra = Algebra(*laxcore_flint.laxcore_backends(), H1.symbols)
    >>> algebra.plain(biquadratic(algebra, algebra.fraction(H1.equations[0])[0], "x2", "x12"))
    p - q
    """
    return algebra.reduce([algebra.slope(algebra.ring.coefficients(equation, u), v)])[0]


def singular_values(
    system: System, algebra: Algebra, equation: Element, among: Collection[str]
) -> Iterator[tuple[str, Polynomial]]:
    """Variables, each with a linear form at whose zero one value of another solves it."""
    degrees = algebra.degrees(equation)
    held = sorted(degrees.keys() & {*system.variables, *among})
    constants = set(system.constants).difference(root.name for root in algebra.roots)
    for pair in combinations((name for name in held if name in among), 2):
        # Numbers for the other variables give three curves in the plane of these two.
        others = [name for name in held if name not in pair]
        curves = [algebra.substitute([equation], algebra.numbers(others, n))[0] for n in range(3)]
        for v, w in (own for own in permutations(pair) if degrees[own[1]] == 1):
            rows = [[*algebra.ring.coefficients(c, w), algebra.zero][:2] for c in curves]
            minors = [a * d - b * c for (a, b), (c, d) in combinations(rows, 2)]
            if any(map(algebra.size, minors)) and v in algebra.degrees(g := algebra.gcd(minors)):
                forms = (form for form, _ in algebra.factor(algebra.plain(g)).powers)
                yield from (
                    (v, f) for f in forms if f.degree(v) == 1 and f.symbols <= {v, *constants}
                )
