"""Does a cube that fails close when its far faces are mirror images of the near ones?

If so, reflect the whole cube from each square to the next. The equation then depends on the
parities of n and m, and the cubes over it are all consistent. Boll's equations are of this kind.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import product

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import Expr, Product, Sum, add, multiply, subtract
from laxcore.algebra.modular import ModularPoint
from laxcore.base.errors import Undecided
from laxcore.lattice.change import Mirror
from laxcore.lattice.cube import ORIENTATIONS, SixFaces
from laxcore.lattice.records import Face
from laxcore.lattice.signs import Classes, piecewise
from laxcore.lattice.sites import C0, SQUARE, Site
from laxcore.lattice.system import System
from laxcore.lattice.variables import Renaming
from laxcore.method.cube.numeric import Clashes
from laxcore.method.face.solve import solve_face

# Each mirror image is solved anew, and that should not hold up a no.
_MOST_FIELDS = 4
_MOST_TERMS = 600


def mirror_images(face: Face, algebra: Algebra) -> dict[Site, Face]:
    """For each corner, the square that starts there, solved. Empty if they are all alike."""
    system, images = face.system, {C0: face}
    terms = sum(len(v.numerator) + len(v.denominator) for v in face.solution.values())
    if len(system.fields) > _MOST_FIELDS or terms > _MOST_TERMS:
        return {}
    for site in SQUARE[1:]:
        try:
            images[site] = solve_face(
                Mirror(system, site).push(system), algebra, face.eliminated("1")
            )
        except Undecided:
            return {}
    return images if any(own.solution != face.solution for own in images.values()) else {}


def mirrored(system: System, images: Mapping[Site, Face]) -> System | None:
    """The system with signs, if at a random point some far faces close the cube.

    `system` is that of the images, but it may take other names for the lattice parameters.
    """
    classes, refuted = Classes.parting(lambda site: images[site].solution), Clashes()
    faces = [images[site] for site in classes.sites]
    cubes = (
        SixFaces(system.lattice, orientation, [images[C0]] * 3 + list(far))
        for orientation in ORIENTATIONS
        for far in product(faces, repeat=3)
    )
    try:
        if all(map(refuted.differs, cubes)):
            return None
    except Undecided:
        return None
    names = {site: Mirror(system, classes.first(site)).names for site in SQUARE}
    point = ModularPoint(images[C0].roots, "mirror")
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
