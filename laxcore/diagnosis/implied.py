"""Which equation does the pair imply, if it is not the given one?

Leave one equation out, and assume the others. What is then left of the Lax equation must vanish
for all k, so the candidates are the factors of the greatest common divisor of its conditions.
"""

from __future__ import annotations

from dataclasses import replace

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.polynomial import Polynomial
from laxcore.lattice.records import Cores, Face, FaceScales
from laxcore.lattice.system import System
from laxcore.method.face.solve import solve_face
from laxcore.method.ratio.products import products
from laxcore.method.verify.components import Components
from laxcore.method.verify.conditions import Conditions


def candidates(
    system: System, index: int, cores: Cores, scales: FaceScales | None, algebra: Algebra
) -> tuple[Polynomial, ...]:
    """For the place of equation `index`. Without `scales`, any scale factors will do."""
    others = Face(system, {}, {}, (), algebra.roots)
    if rest := system.equations[:index] + system.equations[index + 1 :]:
        others = solve_face(replace(system, equations=rest, places=()), algebra, ())
    assumed, sides = algebra.pairs(others.solution), products(system, cores, algebra)
    conditions = Conditions(system, cores, scales, sides, algebra, assumed)
    search = Components(system, cores, conditions, algebra)
    # Modulo relations a gcd is dear, and most pairs with a typo imply nothing.
    return (search.meet_a_random_line() and search.find()) or ()
