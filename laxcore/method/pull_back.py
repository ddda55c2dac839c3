"""What the steps found after a change of fields, in the fields as the user typed them."""

from __future__ import annotations

from dataclasses import replace
from math import prod

from laxcore.algebra.expression import Expr
from laxcore.algebra.polynomial import Quotient
from laxcore.base.errors import Undecided
from laxcore.certificate.face import recheck_face
from laxcore.lattice.change import Substitution
from laxcore.lattice.pair import LaxPair
from laxcore.lattice.records import Cores, Face, Ratios, Scaling, Solution, Verdict
from laxcore.lattice.sites import SQUARE, Site
from laxcore.lattice.unexpanded import LONG, Unexpanded, formulas
from laxcore.method.ask import Steps
from laxcore.method.audit import audited_cubes
from laxcore.method.conclusion import Progress
from laxcore.method.cube.consistency import Cubes
from laxcore.method.ratio.branches import root_order
from laxcore.method.scale.search import Attempt
from laxcore.method.verify.failure import failure


def pulled_back(typed: Steps, changed: Steps, progress: Progress) -> Progress:
    """Every record passes its audit once more. A witness is sought anew, for small numbers."""
    assert changed.change is not None
    typed.notes += changed.notes
    back, result = _Back(typed, changed, changed.change.back), Progress(typed.system.classes)
    try:
        result.record(face={site: back.face(progress.faces[site]) for site in result.squares})
        if progress.cubes:
            result.lay(back.cubes(progress.cubes, result.faces))
        each = progress.squares.items()
        cores = {site: back.of.cores(own.cores) for site, own in each if own.cores}
        ratios = {site: back.ratios(own.ratios) for site, own in each if own.ratios}
        result.record(cores=cores and (progress.given_cores or cores), ratios=ratios)
        for attempt in progress.attempts:
            given = progress.given_scalings if attempt.strategy == "given" else {}
            result.attempts.append(back.attempt(attempt, result, given))
        result.obstacle = progress.obstacle
    except Undecided as obstacle:
        result.obstacle = obstacle
    return result


class _Back:
    def __init__(self, typed: Steps, changed: Steps, back: Substitution) -> None:
        self._steps, self._algebra, self.of = typed, typed.algebra, back
        self._as_typed, self._faces = changed.as_typed, dict[int, Face]()

    def face(self, changed: Face) -> Face:
        if id(changed) in self._faces:
            return self._faces[id(changed)]
        (_, system), back = self._as_typed[id(changed)], self.of
        solution = back.solution(changed.solution)
        free = (name for name in system.at(*SQUARE) if name not in solution)
        assumed = [
            *map(back.zeros, changed.nonzero),
            *(value.denominator for value in solution.values()),
            *(back.values[name].denominator for name in free if name in back.values),
        ]
        factors = {f for own in assumed for f, _ in self._algebra.factor(own).powers if f.symbols}
        nonzero = tuple(sorted(factors, key=lambda f: (len(f), f.terms)))
        edges, hidden = back.solution(changed.edges), tuple(map(back.zeros, changed.hidden))
        recheck_face(face := Face(system, solution, edges, nonzero, changed.roots, hidden))
        return self._faces.setdefault(id(changed), face)

    def cubes(self, cubes: Cubes, faces: dict[Site, Face]) -> Cubes:
        quick = cubes.verdict.error_bound is not None
        if not cubes.verdict.consistent:
            return self._steps.cubes(faces, self._steps.context.options.quick)
        over = {
            site: replace(
                cube,
                solution=self._solution(cube.solution),
                faces=tuple(map(self.face, cube.faces)),
            )
            for site, cube in cubes.over.items()
        }
        return audited_cubes(faces, cubes._replace(over=over), self._algebra, quick)

    def _solution(self, solution: Solution) -> Solution:
        short, long = dict[str, Quotient](), dict[str, Quotient | Expr]()
        for name, value in formulas(solution).items():
            is_long = isinstance(solution, Unexpanded) and name in solution.long
            if not is_long and self._stays_short(solution[name]):
                short |= self.of.solution({name: solution[name]})
            else:
                long[name] = self.of.unexpanded(name, value)
        return Unexpanded(list(solution), short, long, self._algebra) if long else short

    def _stays_short(self, value: Quotient) -> bool:
        changed = value.symbols.intersection(self.of.values)
        degrees = (max(value.numerator.degree(n), value.denominator.degree(n)) for n in changed)
        return prod(degree + 1 for degree in degrees) <= LONG // 4

    def ratios(self, ratios: Ratios) -> Ratios:
        return Ratios(ratios.values and tuple(map(self.of.quotient, ratios.values)))

    def attempt(self, attempt: Attempt, typed: Progress, given: dict[Site, Scaling]) -> Attempt:
        """`given` are its factors as they were typed, if they were."""
        if not attempt.pair:
            return attempt
        squares, verdicts = dict[Site, tuple[Cores, Scaling]](), {}
        for site, (_, changed) in attempt.pair.squares.items():
            face, _, cores, ratios, _, _ = typed.squares[site]
            assert face is not None and cores is not None and ratios is not None
            squares[site] = _, scaling = cores, given.get(site) or self.of.scaling(changed)
            if verdict := attempt.verdicts.get(site):
                verdicts[site] = self._verdict(verdict, face, cores, ratios, scaling)
        pair = LaxPair(self._steps.system, squares, typed.classes)
        a = attempt.a and self.of.scaling(Scaling((attempt.a,), ())).t[0]
        return attempt._replace(pair=pair, verdicts=verdicts, a=a)

    def _verdict(
        self, changed: Verdict, face: Face, cores: Cores, ratios: Ratios, scaling: Scaling
    ) -> Verdict:
        if not changed.holds:
            return failure(face, cores, scaling, "core" if ratios.values is None else "scale")
        if changed.witness:
            return self._steps.verdict(face, cores, ratios, scaling)
        components = tuple(map(self.of.zeros, changed.components))
        root = root_order(face.system, cores, scaling)
        return replace(changed, root=root, components=components, cofactor=None)
