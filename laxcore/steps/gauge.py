"""Gauge equivalence: L_B = c G₁ L_A G⁻¹ and M_B = c' G₂ M_A G⁻¹, with G a function of one site.

Around a closed path the monodromies then satisfy T_B G = c G T_A. So they have the same
invariants, and a difference proves the pairs inequivalent. Otherwise c is the ratio of the
traces, and these are linear equations for G at the path's first site. Carrying that G along an
open path gives it at any site. The G so found is then proved.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from itertools import islice
from typing import Any

from laxcore._errors import Undecided
from laxcore._records import Face, Solution, Witness, lifted_solution
from laxcore.algebra import matrices
from laxcore.algebra.exact import ExactPoint, as_expr
from laxcore.algebra.matrices import Ratio, Rows, Sparse
from laxcore.algebra.points import at_generic_points, draw
from laxcore.algebra.polynomial import Quotient
from laxcore.algebra.ring import Algebra, Pair
from laxcore.steps.paths import Edge, at_point, line, on_path, ring

LaxPair = Mapping[str, Rows]
"""L and M by their directions, "1" and "2"."""
_SITES = ("", "1", "2", "3")
_LOOPS = ("1111", "1111", "2222", "1122", "1212")


class GaugeProblem:
    def __init__(self, face: Face, algebra: Algebra, a: LaxPair, b: LaxPair) -> None:
        self.face, self.system, self.algebra, self.pairs = face, face.system, algebra, (a, b)
        self.size = len(a["1"])

    def _loops(self) -> Iterator[tuple[list[Edge], Solution]]:
        for directions in _LOOPS:
            path = ring(directions, _SITES)
            try:
                yield path, on_path(self.face, self.algebra, path, _SITES)
            except Undecided:
                continue

    # No

    def difference(self) -> tuple[list[Edge], Witness] | None:
        """A closed path on which an invariant of the monodromy differs."""
        for path, solution in self._loops():
            try:
                attempts = at_generic_points(lambda s, p=path, v=solution: self._differ(p, v, s))  # type: ignore[misc]
                if witness := next(filter(None, islice(attempts, 3)), None):
                    return path, witness
            except Undecided:
                continue
        return None

    def _differ(self, path: Sequence[Edge], solution: Solution, seed: int) -> Witness | None:
        system, point = self.system, ExactPoint(self.face.roots, seed)
        point.put(solution)
        traces = []
        for pair in self.pairs:
            steps = [at_point(point, pair[e.direction], e.names(system)) for e in reversed(path)]
            power = monodromy = reduce(matrices.product, steps)
            traces.append([_trace(power, 0)])
            for _ in range(1, self.size):
                traces[-1].append(_trace(power := matrices.product(power, monodromy), 0))
        for j, (a, b) in enumerate(zip(*traces, strict=True), 1):
            if gap := a * traces[1][0] ** j - b * traces[0][0] ** j:
                point.require_nonzero(gap)
                x = system.fields[0]
                route = " → ".join(x + site for site in (*_SITES, ""))
                word = ", ".join("LM"[edge.direction == "2"] for edge in path)
                values = [
                    (
                        f"tr T{power} of {which}"
                        + f", for T along {route} by {word}" * (which + power == "A"),
                        as_expr(own[i]),
                    )
                    for which, own in zip("AB", traces, strict=True)
                    for power, i in (("", 0), (f"^{j}", j - 1))
                ]
                return Witness(
                    point.listing(n for n in system.symbols if n in point), tuple(values)
                )
        return None

    # Yes

    def find(self) -> tuple[Rows, Quotient] | None:
        """G, and the scalar c of L."""
        one = matrices.whole(self.algebra, self.algebra.one)
        if found := self.proved([{i: one} for i in range(self.size)]):
            return found
        try:
            return next(filter(None, islice(at_generic_points(self._attempt), 2)), None)
        except Undecided:
            return None

    def _attempt(self, seed: int) -> tuple[Rows, Quotient] | None:
        # Elimination swells with every symbol, so those that G does not depend on become numbers.
        algebra, system = self.algebra, self.system
        tied = {name for root in self.face.roots for name in root.relation.symbols}
        numbers: dict[str, Pair] = {
            name: (algebra.constant(2 + draw(seed, name) % 997), algebra.one)
            for name in system.symbols
            if name not in system.variables and name not in tied
        }
        start = self._at_first_site(seed, numbers)
        if start is None:
            return None
        if found := self.proved(self._carried(start, seed, numbers)):
            return found
        idle = {
            name: value
            for name, value in numbers.items()
            if (other := self._at_first_site(seed, numbers | {name: (-value[0], value[1])}))
            and matrices.plain(other) == matrices.plain(start)
        }
        start = self._at_first_site(seed, idle)
        return self.proved(self._carried(start, seed, idle)) if start else None

    def _at_first_site(self, seed: int, numbers: Mapping[str, Pair]) -> Sparse | None:
        n, algebra = self.size, self.algebra
        basis: dict[int, dict[int, Ratio]] = {}
        for label, (path, solution) in enumerate(self._loops()):
            if solution.keys() & set(self.system.fields):
                return None
            a, b = self._along(path, self._values(solution, (seed, label), _SITES, numbers))
            basis = matrices.echelon([*basis.values(), *self._intertwining(a, b)])
            if len(basis) >= n * n - 1:
                break
        kernel = matrices.kernel(algebra, basis.values(), n * n)
        weights = {
            i: matrices.whole(algebra, algebra.constant(1 + i * i * seed))
            for i in range(len(kernel))
        }
        (vector,) = matrices.product([weights], kernel)
        start = [
            {j: vector[i * n + j] for j in range(n) if vector.get(i * n + j)} for i in range(n)
        ]
        return start if matrices.determinant(algebra, start) else None

    def _intertwining(self, a: Sparse, b: Sparse) -> Iterator[dict[int, Ratio]]:
        """The entries of T_B G − c G T_A, as linear forms in those of G."""
        n, zero = self.size, matrices.whole(self.algebra, self.algebra.zero)
        if _trace(a, zero) and _trace(b, zero):
            c = _trace(b, zero) / _trace(a, zero)
            for i in range(n):
                for j in range(n):
                    form = {m * n + j: entry for m, entry in b[i].items()}
                    for m in range(n):
                        if j in a[m]:
                            form[i * n + m] = form.get(i * n + m, zero) - c * a[m][j]
                    yield form

    def _carried(self, start: Sparse, seed: int, numbers: Mapping[str, Pair]) -> Sparse:
        """G at a general site, which takes the name 12, along as few edges as can reach it."""
        system = self.system
        for between in ((), ("1",), ("1", "2")):
            sites = ("", *between, "12")
            path = line("1" * len(sites[1:]), sites)
            solution = on_path(self.face, self.algebra, path, ("12", "", *between))
            if not solution.keys() & set(system.at("", "12")):
                a, b = self._along(path, self._values(solution, (seed, -1), sites[:-1], numbers))
                far = matrices.product(
                    matrices.product(b, start), matrices.inverse(self.algebra, a)
                )
                moved = matrices.renamed(matrices.plain(far), system.moving({"12": ""}))
                return matrices.lifted(self.algebra, moved)
        raise Undecided("the edge equations let no short path reach a general site")

    def _values(
        self,
        solution: Solution,
        seeds: tuple[int, int],
        sites: Sequence[str],
        numbers: Mapping[str, Pair],
    ) -> dict[str, Pair]:
        """Integers for the free fields at `sites`. At the first site only the first seed counts."""
        algebra = self.algebra
        values = dict(numbers) | {
            name: (algebra.constant(1 + draw(seeds if site else seeds[0], name) % 97), algebra.one)
            for site in sites
            for name in self.system.at(site)
            if name not in solution
        }
        solved = {
            n: Ratio(algebra, algebra.substitute(algebra.pair(v), values))
            for n, v in solution.items()
        }
        return values | {name: value.pair for name, value in solved.items()}

    def _along(self, path: Sequence[Edge], values: Mapping[str, Pair]) -> list[Sparse]:
        def step(pair: LaxPair, edge: Edge) -> Sparse:
            return matrices.given(
                self.algebra,
                matrices.renamed(pair[edge.direction], edge.names(self.system)),
                values,
            )

        return [
            reduce(matrices.product, [step(p, edge) for edge in reversed(path)]) for p in self.pairs
        ]

    def proved(self, candidate: Sparse) -> tuple[Rows, Quotient] | None:
        """The candidate without a common factor, and c, if it is a gauge for both L and M."""
        algebra, system = self.algebra, self.system
        candidate = [{j: entry for j, entry in row.items() if entry} for row in candidate]
        tops = algebra.over_one_denominator([entry.pair for entry in matrices.entries(candidate)])[
            :-1
        ]
        tops = algebra.cancel(tops)
        if algebra.holds_root(tops):
            tops = algebra.rationalise(tops, tops[0])
        if algebra.plain(tops[0]).sign < 0:
            tops = [-top for top in tops]
        G = matrices.plain(
            matrices.refilled(candidate, (matrices.whole(algebra, top) for top in tops))
        )
        edges, zero = (
            lifted_solution(algebra, self.face.edges),
            matrices.whole(algebra, algebra.zero),
        )
        here, scalars = matrices.given(self.algebra, G, edges), []
        if not matrices.determinant(algebra, here):
            return None
        for direction in "12":
            a, b = (matrices.given(self.algebra, pair[direction], edges) for pair in self.pairs)
            left = matrices.product(b, here)
            right = matrices.product(
                matrices.given(self.algebra, matrices.renamed(G, system.shift(direction)), edges), a
            )
            cells = [
                (x.get(j, zero), y.get(j, zero))
                for x, y in zip(left, right, strict=True)
                for j in range(self.size)
            ]
            c = next((x / y for x, y in cells if x and y), None)
            if c is None or any(x - c * y for x, y in cells):
                return None
            scalars.append(c.plain())
        return G, scalars[0]


def _trace(matrix: Sparse, zero: Any) -> Any:
    return sum((row[i] for i, row in enumerate(matrix) if i in row), zero)
