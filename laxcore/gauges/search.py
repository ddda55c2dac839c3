"""Gauge equivalence: L_B = c G₁ L_A G⁻¹ and M_B = c' G₂ M_A G⁻¹, with G a function of one site.

Around a closed path the monodromies then satisfy T_B G = c G T_A. So they have the same
invariants, and a difference proves the pairs inequivalent. Otherwise c is the ratio of the
traces, and these are linear equations for G at the path's first site. Carrying that G along an
open path gives it at any site. The G so found is then proved.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.domains import RATIONALS
from laxcore.algebra.exact import ExactPoint, as_expr
from laxcore.algebra.matrices import Echelon, Sparse
from laxcore.algebra.points import at_generic_points, draw
from laxcore.algebra.polynomial import Quotient, Rows, renamed_rows
from laxcore.algebra.rational import Rational, RationalFunctions
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.paths import Edge, Loop, closed, line, monodromy
from laxcore.lattice.records import Face, Solution
from laxcore.lattice.sites import C0, C1, C2, C3, C12, PLANE, Direction, Site
from laxcore.lattice.variables import spelt
from laxcore.method.face.edges import on_path

ByDirection = Mapping[Direction, Rows]
"""L and M by their directions, "1" and "2"."""
SITES = (C0, C1, C2, C3)
_LOOPS = ("1111", "1111", "2222", "1122", "1212")


class GaugeProblem:
    def __init__(self, face: Face, algebra: Algebra, a: ByDirection, b: ByDirection) -> None:
        self.face, self.system, self.algebra, self.pairs = face, face.system, algebra, (a, b)
        self.size, self.functions = len(a["1"]), RationalFunctions(algebra)

    def loops(self) -> Iterator[tuple[list[Edge], Solution]]:
        for directions in _LOOPS:
            path = closed(directions, SITES)
            try:
                yield path, on_path(self.face, self.algebra, path, SITES)
            except Undecided:
                continue

    # No

    def difference(self) -> tuple[list[Edge], Witness] | None:
        """A closed path on which an invariant of the monodromy differs."""
        for path, solution in self.loops():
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
            steps = (
                point.matrix(pair[edge.direction], edge.names(system.lattice)) for edge in path
            )
            loop = Loop(monodromy(steps, RATIONALS), RATIONALS)
            traces.append([loop.trace(j + 1) for j in range(self.size)])
        for j, (a, b) in enumerate(zip(*traces, strict=True), 1):
            if gap := a * traces[1][0] ** j - b * traces[0][0] ** j:
                point.require_nonzero(gap)
                x = system.fields[0]
                route = " → ".join(spelt(x, site) for site in (*SITES, C0))
                if system.edges:
                    route = ", ".join(
                        spelt(system.edges[0][e.direction == "2"], e.start) for e in path
                    )
                word = ", ".join("LM"[edge.direction == "2"] for edge in path)
                labels = [
                    Note("trace_along", route=route, word=word),
                    Note("trace_of_a_power", power=j, pair="A"),
                    Note("trace", pair="B"),
                    Note("trace_of_a_power", power=j, pair="B"),
                ]
                shown = (as_expr(own[i]) for own in traces for i in (0, j - 1))
                values = zip(labels, shown, strict=True)
                return Witness(
                    point.listing(n for n in system.symbols if n in point), tuple(values)
                )
        return None

    # Yes

    def find(self) -> tuple[Rows, Quotient] | None:
        """G, and the scalar c of L."""
        if found := self.proved(matrices.identity(self.size, self.functions)):
            return found
        try:
            return next(filter(None, islice(at_generic_points(self._attempt), 2)), None)
        except Undecided:
            return None

    def _attempt(self, seed: int) -> tuple[Rows, Quotient] | None:
        # Elimination swells with every symbol, so those that G does not depend on become numbers.
        algebra, system = self.algebra, self.system
        tied = {name for root in self.face.roots for name in root.relation.symbols}
        numbers = algebra.numbers(set(system.symbols) - system.variables - tied, seed)
        start = self._at_first_site(seed, numbers)
        if start is None:
            return None
        if found := self.proved(self._carried(start, seed, numbers)):
            return found
        idle = {
            name: value
            for name, value in numbers.items()
            if (other := self._at_first_site(seed, numbers | {name: (-value[0], value[1])}))
            and self.functions.plain(other) == self.functions.plain(start)
        }
        start = self._at_first_site(seed, idle)
        return self.proved(self._carried(start, seed, idle)) if start else None

    def _at_first_site(self, seed: int, numbers: Mapping[str, RawFraction]) -> Sparse | None:
        n, functions = self.size, self.functions
        conditions = Echelon(functions)
        for label, (path, solution) in enumerate(self.loops()):
            if solution.keys() & set(self.system.fields):
                return None
            a, b = self.along(path, self.values(solution, (seed, label), SITES, numbers))
            for form in self._intertwining(a, b):
                conditions.add(form)
            if len(conditions) >= n * n - 1:
                break
        kernel = matrices.kernel(conditions.rows.values(), n * n, functions)
        weights = {
            i: functions.integer(1 + seed * draw(seed, str(i)) % 97) for i in range(len(kernel))
        }
        (vector,) = matrices.product([weights], kernel, functions)
        start = [
            {j: vector[i * n + j] for j in range(n) if vector.get(i * n + j)} for i in range(n)
        ]
        return start if matrices.determinant(start, functions) else None

    def _intertwining(self, a: Sparse, b: Sparse) -> Iterator[dict[int, Rational]]:
        """The entries of T_B G − c G T_A, as linear forms in those of G."""
        n, zero = self.size, self.functions.integer(0)
        of_a, of_b = (matrices.trace(matrix, self.functions) for matrix in (a, b))
        if of_a and of_b:
            c = of_b / of_a
            for i in range(n):
                for j in range(n):
                    form = {m * n + j: entry for m, entry in b[i].items()}
                    for m in range(n):
                        if j in a[m]:
                            form[i * n + m] = form.get(i * n + m, zero) - c * a[m][j]
                    yield form

    def _carried(self, start: Sparse, seed: int, numbers: Mapping[str, RawFraction]) -> Sparse:
        """G at a general site, which takes the name 12, along as few edges as can reach it."""
        system = self.system
        for between in ((), (C1,), (C1, C2)):
            sites = (C0, *between, C12)
            path = line("1" * len(sites[1:]), sites)
            solution = on_path(self.face, self.algebra, path, (C12, C0, *between))
            if not solution.keys() & set(system.at(C0, C12)):
                a, b = self.along(path, self.values(solution, (seed, -1), sites[:-1], numbers))
                far = monodromy([matrices.inverse(a, self.functions), start, b], self.functions)
                moved = renamed_rows(self.functions.plain(far), system.lattice.moving({C12: C0}))
                return self.functions.matrix(moved)
        raise Undecided(Note("no_path_to_a_general_site"))

    def values(
        self,
        solution: Solution,
        seeds: tuple[int, int],
        sites: Sequence[Site],
        numbers: Mapping[str, RawFraction],
    ) -> dict[str, RawFraction]:
        """Integers for the free fields at `sites`. At the first site only the first seed counts."""
        values = dict(numbers)
        for site in sites:
            free = (name for name in self.system.lattice.starting_at(site) if name not in solution)
            values |= self.algebra.numbers(free, seeds if site != C0 else seeds[0])
        solved = {n: self.functions.lift(v, values) for n, v in solution.items()}
        return values | {name: value.fraction for name, value in solved.items()}

    def along(self, path: Sequence[Edge], values: Mapping[str, RawFraction]) -> list[Sparse]:
        def step(pair: ByDirection, edge: Edge) -> Sparse:
            return self.functions.matrix(
                renamed_rows(pair[edge.direction], edge.names(self.system.lattice)),
                values,
            )

        return [monodromy((step(p, edge) for edge in path), self.functions) for p in self.pairs]

    def proved(self, candidate: Sparse) -> tuple[Rows, Quotient] | None:
        """The candidate without a common factor, and c, if it is a gauge for both L and M."""
        algebra, system = self.algebra, self.system
        candidate = [{j: entry for j, entry in row.items() if entry} for row in candidate]
        tops = algebra.over_one_denominator(
            [entry.fraction for entry in matrices.entries(candidate)]
        )[:-1]
        tops = algebra.cancel(tops)
        if algebra.holds_root(tops):
            tops = algebra.rationalise(tops, tops[0])
        if algebra.plain(tops[0]).sign < 0:
            tops = [-top for top in tops]
        G = self.functions.plain(
            matrices.refilled(candidate, (self.functions.of(top) for top in tops))
        )
        edges, zero = (
            algebra.pairs(self.face.edges),
            self.functions.integer(0),
        )
        here, scalars = self.functions.matrix(G, edges), []
        if not matrices.determinant(here, self.functions):
            return None
        for direction in PLANE:
            a, b = (self.functions.matrix(pair[direction], edges) for pair in self.pairs)
            there = self.functions.matrix(renamed_rows(G, system.shift(direction)), edges)
            left, right = (
                matrices.product(*two, self.functions) for two in ((b, here), (there, a))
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
