"""The side faces in closed form: Z is a polynomial in the matrix C of its edge.

With unknown coefficients in Z = C³ + aC² + bC + c, it takes two equations for Z² to be a
combination of 1 and C. They leave the curve

    y² = w³ − 2e₂w² + (e₂² − 4e₄)w + e₃²,   where det(λ − C) = λ⁴ + e₂λ² − e₃λ + e₄,

and on it Z is a multiple of 2w(2C³ + (w + e₂)C − e₃) + (e₃ + y)(2C² − w + e₂). In W = w − 2e₂/3
the curve is the same for all four edges of a square, and its point is the spectral parameter:
(W, y) for L, and (W, −y) for M. These faces close the cube whatever the front face is.
"""

from __future__ import annotations

from collections.abc import Sequence

from laxcore.plugin import Algebra, Element, Polynomial, Polynomials, matrices
from laxcore_plugins.finders.side_faces.edges import matrix_of, moebius_map


class SideFace:
    def __init__(self, algebra: Algebra, h: Polynomial, ends: Sequence[str]) -> None:
        self._algebra, self._ends, self._domain = algebra, ends, Polynomials(algebra)
        self._C = matrix_of(algebra, h, ends)
        _, self._e2, minus_e3, self._e4 = (
            c for c, _ in matrices.characteristic(self._C, 4, self._domain)
        )
        self._e3 = -minus_e3
        self._shift = self._domain.divide(algebra.constant(2) * self._e2, algebra.constant(3))

    def point(self, name: str, root: str) -> tuple[Element, Element, Element | None]:
        """W and y in k and K, the symbols with these names; and the relation for K, if needed."""
        algebra, n, e2, e3, e4 = self._algebra, self._algebra.constant, self._e2, self._e3, self._e4
        k, K = algebra.symbol(name), algebra.symbol(root)

        def cubic(w: Element) -> Element:
            return w * ((w - e2) ** 2 - n(4) * e4) + e3**2

        (in_W,) = algebra.reduce([cubic(k + self._shift)])
        repeated = algebra.gcd([in_W, algebra.differentiated(in_W, name)])
        *rest, lead = algebra.ring.coefficients(repeated, name)
        if rest:  # The curve y² = (W − e)²(W + 2e) is rational. A triple root is 0.
            e = self._domain.divide(-rest[0], lead)
            return k**2 - n(2) * e, k * (k**2 - n(3) * e), None
        return k - self._shift, K, K**2 - cubic(k)

    def lax_matrix(self, W: Element, y: Element) -> list[Element]:
        """At a point of the curve, row after row."""
        algebra, n, e2, e3 = self._algebra, self._algebra.constant, self._e2, self._e3
        w, Z = W + self._shift, [dict[int, Element]() for _ in self._C]
        for c in (
            n(4) * w,
            n(2) * (e3 + y),
            n(2) * w * (w + e2),
            (e3 + y) * (e2 - w) - n(2) * w * e3,
        ):
            Z = matrices.plus_scalar(matrices.product(Z, self._C, self._domain), c, self._domain)
        return algebra.cancel(algebra.reduce(moebius_map(algebra, Z, self._ends)))
