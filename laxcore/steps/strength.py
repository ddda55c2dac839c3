"""Does the Lax equation hold only on solutions? The edge equations are assumed, the rest is free.

Fake: it holds identically. Weak: it also holds on another component, or implies only part of
the system. Strong: neither.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from laxcore._records import Cores, Face, Scaling, Witness, lifted_solution
from laxcore._system import SQUARE
from laxcore.algebra import matrices
from laxcore.algebra.exact import ExactPoint, as_expr
from laxcore.algebra.modular import Gradient, ModularPoint, Span
from laxcore.algebra.points import at_generic_points
from laxcore.algebra.polynomial import Factor, Polynomial
from laxcore.algebra.protocol import Element
from laxcore.algebra.ring import Algebra
from laxcore.steps.face import as_equation
from laxcore.steps.ratio import Cell, Products, realised


class Strength(NamedTuple):
    strength: str | None
    local: bool = False
    components: tuple[Polynomial, ...] = ()
    reason: str = ""
    witness: Witness | None = None


def judge(
    face: Face, cores: Cores, scaling: Scaling, sides: Products, algebra: Algebra, root: int
) -> Strength:
    """The weakest of the verdicts on the even and the odd faces."""
    found = [
        _Test(face, cores, parity, sides, algebra, root).run() for parity in scaling.parities()
    ]
    if len({verdict.strength for verdict in found}) > 1:
        return Strength("weak", reason="it is not equally strong on even and odd faces")
    return found[0]


class _Test:
    def __init__(
        self,
        face: Face,
        cores: Cores,
        parity: Scaling,
        sides: Products,
        algebra: Algebra,
        root: int,
    ) -> None:
        self.face, self.system, self.cores, self.algebra = face, face.system, cores, algebra
        self.sides, self.root = sides, root
        self.blocks = list(zip(sides.blocks, realised(face.system, cores, parity), strict=True))

    def run(self) -> Strength:
        face, system = self.face, self.system
        if system.reaches_beyond:
            reason = "the matrices leave their own edges, so the strength cannot be judged"
            return self._fake() or Strength(None, reason=reason)
        if len(system.fields) == 1 and len(face.solution) == 1 and not self._holds_root():
            return self._by_factors()
        return self._by_ranks()

    def _holds_root(self) -> bool:
        cells = [a for cells, _ in self.blocks for cell in cells for a in (cell.left, cell.right)]
        others = [value.symbols for value in self.face.solution.values()]
        others += [ratio.symbols for _, ratio in self.blocks]
        in_others = any(root.name in held for root in self.face.roots for held in others)
        return in_others or self.algebra.holds_root(cells)

    def _conditions(self) -> Iterator[Element]:
        """Polynomials that vanish together exactly where the Lax equation holds."""
        for cells, ratio in self.blocks:
            if self.root > 1:
                # Radicals are avoided: the sides are proportional, and their n-th powers equal.
                for n, (_, _, left, right) in enumerate(cells):
                    yield from (cell.left * right - cell.right * left for cell in cells[:n])
            top, bottom = self.algebra.expand(ratio**self.root)
            for cell in cells:
                yield top * cell.left**self.root - bottom * cell.right**self.root

    def _fake(self) -> Strength | None:
        algebra, edges = self.algebra, lifted_solution(self.algebra, self.face.edges)
        if any(algebra.size(algebra.substitute([c], edges)[0]) for c in self._conditions()):
            return None
        given = "given the edge equations" if edges else "for any values of the fields"
        reason = (
            f"the pair is fake: the Lax equation holds {given}, so it does not imply the system"
        )
        if len(self.face.edges) == len(self.face.solution):
            return Strength("fake", reason=reason)
        return Strength("fake", reason=reason, witness=next(at_generic_points(self._non_solution)))

    def _non_solution(self, seed: int) -> Witness:
        system, point = self.system, ExactPoint(self.face.roots, seed)
        point.put(self.face.edges)
        point.require_nonzero(point.value(self.algebra.plain(self.sides.denominator)))
        for number, equation in enumerate(system.equations, 1):
            if value := point.value(equation):
                names = [n for n in system.symbols if system.corner_of.get(n, "") in SQUARE]
                label = f"the Lax equation holds, yet the left side of equation {number}"
                return Witness(point.listing(names), ((label, as_expr(value)),))
        raise ZeroDivisionError

    # One equation: factor the greatest common divisor of the conditions.

    def _by_factors(self) -> Strength:
        algebra, system = self.algebra, self.system
        ((name, value),) = self.face.solution.items()
        equation = as_equation(algebra, name, value)
        rest = None
        for condition in self._conditions():
            # The Lax equation must hold for every value of the spectral parameter.
            for c in sorted(algebra.collect(condition, system.spectral).values(), key=algebra.size):
                rest = _without(algebra, c, equation) if rest is None else algebra.gcd([rest, c])
                if not algebra.degrees(rest).keys() & system.variables:
                    return Strength("strong")
            if rest is not None and not self._components(rest):
                return Strength("strong")
        if rest is None:
            fake = self._fake()
            assert fake is not None
            return fake
        components = self._components(rest)
        return Strength(
            "weak", False, components, "the Lax equation also holds on another component"
        )

    def _components(self, a: Element) -> tuple[Polynomial, ...]:
        """The factors of `a` with a field, on which the matrices are defined and invertible."""
        algebra, system = self.algebra, self.system
        excluded = [self.sides.denominator, algebra.fraction(system.equations[0])[0]]
        excluded += [algebra.lift(base) for _, ratio in self.blocks for base, _ in ratio.powers]
        for rows, across in ((self.cores.L, "2"), (self.cores.M, "1")):
            determinant = matrices.determinant(algebra, matrices.lifted(algebra, rows)).plain()
            for names in ({}, system.shift(across)):
                excluded.append(algebra.lift(determinant.numerator.renamed(names)))
        return tuple(
            base
            for base, _ in algebra.factor(algebra.plain(a)).holding(system.variables).powers
            if all(algebra.ring.divide(b, algebra.lift(base)) is None for b in excluded)
        )

    # A system: compare Jacobian ranks at a solution.

    def _by_ranks(self) -> Strength:
        assumed, implied = next(at_generic_points(self._ranks))
        needed = len(self.face.solution)
        if implied == assumed and (fake := self._fake()):
            return fake
        if implied == needed:
            return Strength("strong", local=True)
        reason = (
            f"near a solution the Lax equation gives {implied - assumed} independent conditions, "
            f"and the system {needed - assumed}"
        )
        return Strength("weak", local=True, reason=reason)

    def _ranks(self, seed: int) -> tuple[int, int]:
        """The rank of the edge equations, and of those with the Lax equation."""
        face, point = self.face, self.face.point(seed)
        # Only derivatives across the solutions count, so those by the solved variables do.
        solved = face.solution.keys()
        span = Span(point)
        for name, value in face.edges.items():
            span.add(point.combine((1, {name: 1}), (-1, point.gradient(value, solved))))
        assumed, before = len(span), -1
        while before < len(span) < len(solved):
            before, varied = len(span), point.varied(self.system.spectral, len(span))
            for cells, ratio in self.blocks:
                for gradient in self._gradients(varied, cells, ratio):
                    if span.add(gradient) and len(span) == len(solved):
                        break
        return assumed, len(span)

    def _gradients(
        self, point: ModularPoint, cells: list[Cell], ratio: Factor
    ) -> Iterator[Gradient]:
        """Of r · left − right. On a solution r = right/left, so no root need be taken."""
        solved, plain = self.face.solution.keys(), self.algebra.plain
        logarithmic = point.combine(
            *(
                (
                    point.divide(e.numerator, e.denominator * point.value(b)),
                    point.gradient(b, solved),
                )
                for b, e in ratio.powers
            )
        )
        sides = ((plain(cell.left), plain(cell.right)) for cell in cells)
        r = next(point.divide(point.value(b), point.value(a)) for a, b in sides if point.value(a))
        for cell in cells:
            left, right = plain(cell.left), plain(cell.right)
            yield point.combine(
                (r * point.value(left), logarithmic),
                (r, point.gradient(left, solved)),
                (-1, point.gradient(right, solved)),
            )


def _without(algebra: Algebra, a: Element, factor: Element) -> Element:
    while (smaller := algebra.ring.divide(a, factor)) is not None:
        a = smaller
    return a
