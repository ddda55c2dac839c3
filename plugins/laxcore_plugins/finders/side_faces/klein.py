"""The side faces that close a cube with a front face of Klein's symmetry.

Such a face is unchanged when both ends of its edges are exchanged, in either direction. Seen from
the edge (x, x₁) towards (y, y₁), it is

    uᵀJAv − t(x − x₁)(y − y₁),   with u = (1, x + x₁, xx₁), v likewise, and uᵀJu = (x − x₁)².

Its biquadratic on that edge is uᵀJ(A² − t²)u. Write Z for the 4 × 4 matrix diag(t, A), and C for Z²
without its trace. A side face Z′ must have the same biquadratic, so Z′² is a combination of 1 and
C. With unknown coefficients in Z′ = C³ + aC² + bC + c, that is two equations. They leave the curve

    y² = w³ − 2e₂w² + (e₂² − 4e₄)w + e₃²,   where det(λ − C) = λ⁴ + e₂λ² − e₃λ + e₄,

and on it Z′ is a multiple of 2w(2C³ + (w + e₂)C − e₃) + (e₃ + y)(2C² − w + e₂). In W = w − 2e₂/3
the curve is the same for both directions, and its point is the spectral parameter: (W, y) for L,
and (W, −y) for M.
"""

from __future__ import annotations

from laxcore.plugin import Algebra, Element, Polynomials, matrices

Square = tuple[str, str, str, str]
"""The names of x, x₁, y and y₁."""


class SideFace:
    def __init__(self, algebra: Algebra, front: Element, square: Square) -> None:
        self._algebra, self._ends, self._domain = algebra, square[:2], Polynomials(algebra)
        n, parts = algebra.constant, algebra.collect(front, square)

        def coefficient(*held: int) -> Element:
            return parts.get(tuple(sorted((square[i], 1) for i in held)), algebra.zero)

        # S = JA. Whole multiples of Z and C serve as well, and keep fractions away.
        u, v = ((), (0,), (0, 1)), ((), (2,), (2, 3))
        S = [[n(2) * coefficient(*i, *j) for j in v] for i in u]
        S[1][1], t = coefficient(0, 2) + coefficient(0, 3), coefficient(0, 3) - coefficient(0, 2)
        A = [[-e for e in S[2]], [n(2) * e for e in S[1]], [-e for e in S[0]]]
        Z = [{0: n(2) * t}, *(dict(enumerate(row, 1)) for row in A)]
        square_of_Z = self._times(Z, Z)
        whole = [{j: n(12) * e for j, e in row.items()} for row in square_of_Z]
        trace = matrices.trace(square_of_Z, self._domain)
        self._C = matrices.plus_scalar(whole, n(-3) * trace, self._domain)
        _, self._e2, minus_e3, self._e4 = (
            c for c, _ in matrices.characteristic(self._C, 4, self._domain)
        )
        self._e3 = -minus_e3

    def _times(self, a: matrices.Sparse, b: matrices.Sparse) -> matrices.Sparse:
        return matrices.product(a, b, self._domain)

    def _w(self, W: Element) -> Element:
        n = self._algebra.constant
        return W + self._domain.divide(n(2) * self._e2, n(3))

    def point(self, name: str, root: str) -> tuple[Element, Element, Element | None]:
        """W and y in k and K, the symbols with these names; and the relation for K, if needed."""
        algebra, n, e2, e3, e4 = self._algebra, self._algebra.constant, self._e2, self._e3, self._e4
        k, K, shift = algebra.symbol(name), algebra.symbol(root), self._w(algebra.zero)
        (cubic,) = algebra.reduce([(k + shift) * ((k + shift - e2) ** 2 - n(4) * e4) + e3**2])
        repeated = algebra.gcd([cubic, algebra.slope((cubic, algebra.one), name)])
        *rest, lead = algebra.ring.coefficients(repeated, name)
        if rest:  # The curve y² = (W − e)²(W + 2e) is rational. A triple root is 0.
            e = self._domain.divide(-rest[0], lead)
            return k**2 - n(2) * e, k * (k**2 - n(3) * e), None
        # This face is shortest if the curve is written as K² = det(k − C).
        w = n(2) * (K + k**2) + e2
        return w - shift, n(2) * w * k - e3, K**2 - (k**4 + e2 * k**2 - e3 * k + e4)

    def lax_matrix(self, W: Element, y: Element) -> list[Element]:
        """The Möbius map from y to y₁ of the face at a point of the curve, row after row."""
        algebra, n, w, e2, e3 = (
            self._algebra,
            self._algebra.constant,
            self._w(W),
            self._e2,
            self._e3,
        )
        Z: matrices.Sparse = [{} for _ in self._C]
        for c in (
            n(4) * w,
            n(2) * (e3 + y),
            n(2) * w * (w + e2),
            (e3 + y) * (e2 - w) - n(2) * w * e3,
        ):
            Z = matrices.plus_scalar(self._times(Z, self._C), c, self._domain)
        x, x1 = map(algebra.symbol, self._ends)
        uJ = (n(-2) * x * x1, x + x1, n(-2))
        one, both, yy1 = (
            sum((uJ[i] * Z[i + 1].get(j + 1, algebra.zero) for i in range(3)), algebra.zero)
            for j in range(3)
        )
        odd = Z[0][0] * (x1 - x)
        return algebra.cancel([-both - odd, -one, yy1, both - odd])
