"""A pair for which the Lax equation is proved, and what the further questions about it share."""

from __future__ import annotations

from laxcore.algebra.arithmetic import Algebra
from laxcore.lattice.records import Cores, Face, Scaling
from laxcore.method.ratio.products import products
from laxcore.method.verify.loops import Loops


class ProvedPair:
    def __init__(self, face: Face, cores: Cores, scaling: Scaling, algebra: Algebra) -> None:
        self.system, self.face, self.algebra = face.system, face, algebra
        self.cores, self.scaling = cores, scaling
        self.products = products(face.system, cores, algebra)
        self.loops = Loops(face, cores, algebra)
