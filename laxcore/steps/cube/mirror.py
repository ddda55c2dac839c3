"""Does a cube that fails close when its far faces are mirror images of the near ones?

If so, reflect the whole cube from each square to the next. The equation then depends on the
parities of n and m, and the cubes over it are all consistent. Boll's equations are of this kind.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import product

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.formula.expression import Expr, Product, Sum, add, multiply, subtract
from laxcore.algebra.modular import ModularPoint
from laxcore.base.errors import Undecided
from laxcore.lattice.cube import ORIENTATIONS, SixFaces
from laxcore.lattice.signs import Classes, piecewise
from laxcore.lattice.sites import C0, SQUARE, Site
from laxcore.lattice.variables import Renaming
from laxcore.model.records import Face
from laxcore.model.system import System
from laxcore.steps.cube import numeric
from laxcore.steps.face.solve import solve_preferring

# Each mirror image is solved anew, and that should not hold up a no.
_MOST_FIELDS = 4
_MOST_TERMS = 600


def _reflection(system: System, site: Site) -> Renaming:
    """Takes the square at the origin to its mirror image at `site`."""
    return system.lattice.moving({c: Site(c.n ^ site.n, c.m ^ site.m) for c in SQUARE})


def mirrored(face: Face, algebra: Algebra) -> System | None:
    """The system with signs, if at a random point some mirror images close the cube."""
    system = face.system
    terms = sum(len(v.numerator) + len(v.denominator) for v in face.solution.values())
    if len(system.fields) > _MOST_FIELDS or terms > _MOST_TERMS:
        return None
    images = {C0: face}
    try:
        for site in SQUARE[1:]:
            equations = tuple(e.renamed(_reflection(system, site)) for e in system.equations)
            images[site] = solve_preferring(
                replace(system, equations=equations), algebra, face.eliminated("1")
            )
        classes = Classes.parting(lambda site: images[site].solution)
        if not classes.signs or not _closes(face, [images[site] for site in classes.sites]):
            return None
    except (Undecided, numeric.Implicit):
        return None
    names = {site: _reflection(system, classes.first(site)) for site in SQUARE}
    point = ModularPoint(face.roots, "mirror")
    sides = [
        (_with_signs(a, names, point), _with_signs(b, names, point))
        for a, b in system.as_typed(system.equations)
    ]
    return replace(
        system,
        equations=tuple(subtract(*own) for own in sides),
        sides=(*system.sides, *sides),
        lax={},
    )


def _closes(face: Face, images: list[Face]) -> bool:
    refuted = numeric.Refuted()
    return any(
        not refuted.differs(SixFaces(face.system.lattice, orientation, [face] * 3 + list(far)))
        for orientation in ORIENTATIONS
        for far in product(images, repeat=3)
    )


def _with_signs(formula: Expr, names: Mapping[Site, Renaming], point: ModularPoint) -> Expr:
    """As it was typed, with signs only in the parts that a reflection changes."""

    def is_kept(part: Expr) -> bool:
        return len({point.value(part, own) for own in names.values()}) == 1

    if is_kept(formula):
        return formula
    if not isinstance(formula, Sum | Product):
        return piecewise(lambda site: formula.renamed(names[site]))
    join: Callable[[list[Expr]], Expr] = add if isinstance(formula, Sum) else multiply
    changed = [part for part in formula.parts if not is_kept(part)]
    kept = [part for part in formula.parts if part not in changed]
    if len(changed) == 1:
        return join([_with_signs(part, names, point) for part in formula.parts])
    return join([*kept, piecewise(lambda site: join(changed).renamed(names[site]))])
