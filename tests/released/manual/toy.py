from sympy import ZZ
from sympy.polys.polyclasses import DMP

from laxcore.plugin import Backend, Ring, hookimpl


class DenseRing(Ring):
    def from_terms(self, terms):
        dense = {tuple(dict(m).get(name, 0) for name in self.names): ZZ(c) for m, c in terms}
        return DMP.from_dict(dense, len(self.names) - 1, ZZ)

    def terms(self, a):
        for exponents, c in a.to_dict().items():
            yield tuple((n, e) for n, e in zip(self.names, exponents) if e), int(c)

    def divide(self, a, b):
        quotient, remainder = a.div(b)
        return quotient if remainder.is_zero else None

    def gcd(self, a, b):
        return a.gcd(b)

    def factor(self, a):
        return a.factor_list()[1]


@hookimpl
def laxcore_backends():
    return [Backend("dense", DenseRing, "SymPy's dense polynomials")]
