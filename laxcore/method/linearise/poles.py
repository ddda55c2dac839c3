"""The cores of a map that is fractional-linear only in other components, such as 1/y₃ and z₃.

The ∞ of those lies at a singular value of the components as they are. So each choice of such
poles is tried: ψ is then (1/(y₃ − pole), z₃, 1), without its denominators.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import islice, product

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.polynomial import UNIT, Polynomial, Quotient
from laxcore.hooks import hookimpl
from laxcore.lattice.biquadratics import singular_values
from laxcore.lattice.change import Moebius
from laxcore.lattice.records import Cores, Face
from laxcore.lattice.sites import C3, C123
from laxcore.method.linearise import fractional
from laxcore.method.linearise.maps import Maps

_MOST_CHOICES = 64


@hookimpl
def laxcore_linearise(face: Face, maps: Callable[[], Maps], algebra: Algebra) -> Cores | None:
    """None if no choice makes the map fractional-linear."""
    third = maps()
    system, components = face.system, third.components
    parts = [p for image in third.images[0].values() for p in (image.numerator, image.denominator)]
    if system.edges or any(part.degree(name) > 1 for part in parts for name in components):
        return None
    # Corner 123 lends its names to the images.
    aside, back = system.lattice.moving({C3: C123}), system.lattice.moving({C123: C3})
    poles: dict[str, dict[Polynomial, None]] = {name: {UNIT: None} for name in components}
    for name, image in third.images[0].items():
        equation = algebra.equation(aside[name], image)
        for own, form in singular_values(system, algebra, equation, {*components, aside[name]}):
            poles[back.get(own, own)][form.renamed(back)] = None
    for choice in islice(product(*poles.values()), 1, _MOST_CHOICES):
        new = {
            n: Quotient(UNIT, form) for n, form in zip(poles, choice, strict=True) if form != UNIT
        }
        change = Moebius(algebra, new, {name: name for name in new})
        images = tuple(change.forward.solution(own) for own in third.images)
        if cores := fractional.linearise(face, third._replace(images=images), algebra):
            return replace(cores, basis=change.back.basis(cores))
    return None
