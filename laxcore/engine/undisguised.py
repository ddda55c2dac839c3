"""The steps on a system in disguise: done in plainer fields, and recorded in the user's own.

Every record is carried back before anybody sees it, and passes its audit there as well.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import prod

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.formula.expression import Expr, divide
from laxcore.algebra.polynomial import Factor, Quotient
from laxcore.algebra.tidy import Tidy
from laxcore.engine import pipeline
from laxcore.engine.audit import audited_cube
from laxcore.engine.scale_search import ScaleSearch
from laxcore.engine.session import Session
from laxcore.engine.strategies import ScaleProblem
from laxcore.evidence.face import recheck_face
from laxcore.lattice.signs import Classes
from laxcore.lattice.sites import C0, SQUARE, Site
from laxcore.model.records import Cores, Cube, Face, Ratios, Scaling, Solution, Verdict
from laxcore.model.system import System
from laxcore.model.unexpanded import LONG, Unexpanded, formulas
from laxcore.steps.cube.consistency import Cubes
from laxcore.steps.ratio.branches import root_order
from laxcore.steps.system.moebius import Moebius, Substitution
from laxcore.steps.verify.failure import failure


class Undisguised:
    """It stands in for the steps of `pipeline`. Raises Undecided if the face is not solved."""

    def __init__(
        self,
        session: Session,
        system: System,
        algebra: Algebra,
        change: Moebius,
        eliminate: Sequence[str],
    ) -> None:
        self._system, self._algebra = system, algebra
        self._typed, self._plain = change.typed, change.plain
        self._face = pipeline.solve_face(session, self._plain_system(), algebra, eliminate)
        self._cube: Cube | None = None

    def _plain_system(self) -> System:
        algebra, equations = self._algebra, []
        for equation in self._system.equations:
            sides = (algebra.plain(side) for side in algebra.fraction(equation))
            equations.append(divide(*(self._plain.zeros(side).expr() for side in sides)))
        system = replace(self._system, equations=tuple(equations), sides=())
        # A constant that stands in the maps alone does not become a spectral parameter.
        vars(system)["unused"] = self._system.unused
        return system

    def solve_faces(
        self, session: Session, system: System, algebra: Algebra, eliminate: Sequence[str]
    ) -> dict[Site, Face]:
        plain, typed = self._face, self._typed
        solution = typed.solution(plain.solution)
        free = (name for name in system.at(*SQUARE) if name not in solution)
        assumed = [
            *map(typed.zeros, plain.nonzero),
            *(value.denominator for value in solution.values()),
            *(typed.values[name].denominator for name in free if name in typed.values),
        ]
        factors = {f for own in assumed for f, _ in algebra.factor(own).powers if f.symbols}
        face = Face(
            system,
            solution,
            typed.solution(plain.edges),
            tuple(sorted(factors, key=lambda f: (len(f), f.terms))),
            plain.roots,
            tuple(map(typed.zeros, plain.hidden)),
        )
        recheck_face(face)
        return {C0: face}

    def check_cubes(
        self, session: Session, faces: Mapping[Site, Face], algebra: Algebra, quick: bool = False
    ) -> Cubes:
        cubes = pipeline.check_cubes(session, {C0: self._face}, algebra, quick)
        self._cube = cube = cubes.over[C0]
        if not cube.consistent:  # A witness needs small numbers in the user's fields.
            return pipeline.check_cubes(session, faces, algebra, quick)
        cube = replace(cube, solution=self._around_the_cube(cube.solution))
        return cubes._replace(over={C0: audited_cube(faces[C0], cube, algebra, quick, "")})

    def _around_the_cube(self, solution: Solution) -> Solution:
        short, long = dict[str, Quotient](), dict[str, Quotient | Expr]()
        for name, value in formulas(solution).items():
            is_long = isinstance(solution, Unexpanded) and name in solution.long
            if not is_long and self._stays_short(solution[name]):
                short |= self._typed.solution({name: solution[name]})
            else:
                long[name] = self._typed.unexpanded(name, value)
        return Unexpanded(list(solution), short, long, self._algebra) if long else short

    def _stays_short(self, value: Quotient) -> bool:
        changed = value.symbols.intersection(self._typed.values)
        degrees = (max(value.numerator.degree(n), value.denominator.degree(n)) for n in changed)
        return prod(degree + 1 for degree in degrees) <= LONG // 4

    def linearise(self, session: Session, face: Face, cube: Cube, algebra: Algebra) -> Cores:
        assert self._cube is not None
        cores, typed = pipeline.linearise(session, self._face, self._cube, algebra), self._typed
        basis, dependent = typed.basis(cores), typed.solution(cores.dependent)
        return replace(_cores(typed, cores), basis=basis, dependent=dependent)

    def ratio(self, session: Session, face: Face, cores: Cores, algebra: Algebra) -> Ratios:
        plain = pipeline.ratio(session, self._face, _cores(self._plain, cores), algebra)
        return _ratios(self._typed, plain)

    def search(
        self, session: Session, typed: ScaleProblem, tidy: Tidy, classes: Classes
    ) -> ScaleSearch:
        system, back, ratios = self._system, self._typed, Ratios(typed.ratios)
        cores, values = _cores(self._plain, typed.cores), map(self._plain.quotient, typed.ratios)
        problem, verdict = (
            ScaleProblem(self._face, cores, list(values), self._algebra),
            self._verdict,
        )

        class Search(ScaleSearch):
            def __iter__(self) -> Iterator[tuple[str, Sequence[Scaling], list[Verdict]]]:
                for name, (plain,), (found,) in super().__iter__():
                    scaling = _scaling(system, back, plain)
                    records = typed.face, typed.cores, ratios, scaling
                    yield name, [scaling], [verdict(found, session, *records)]

            def shown(self, factor: Factor) -> Expr:
                return tidy(_factor(system, back, factor, len(cores.blocks)))

        return Search(session, problem, tidy, classes)

    def verify(
        self,
        session: Session,
        face: Face,
        cores: Cores,
        ratios: Ratios,
        scaling: Scaling,
        algebra: Algebra,
    ) -> Verdict:
        to = self._plain
        records = _cores(to, cores), _ratios(to, ratios), _scaling(self._system, to, scaling)
        plain = pipeline.verify(session, self._face, *records, algebra)
        return self._verdict(plain, session, face, cores, ratios, scaling)

    def _verdict(
        self,
        plain: Verdict,
        session: Session,
        face: Face,
        cores: Cores,
        ratios: Ratios,
        scaling: Scaling,
    ) -> Verdict:
        """A witness is looked for anew."""
        if not plain.holds:
            return failure(face, cores, scaling, "core" if ratios.values is None else "scale")
        if plain.witness:
            return pipeline.verify(session, face, cores, ratios, scaling, self._algebra)
        return replace(
            plain,
            root=root_order(face.system, cores, scaling),
            components=tuple(map(self._typed.zeros, plain.components)),
            cofactor=None,
        )


def _cores(to: Substitution, cores: Cores) -> Cores:
    return Cores(to.rows(cores.L), to.rows(cores.M), cores.blocks, matrix=to.rows(cores.matrix))


def _ratios(to: Substitution, ratios: Ratios) -> Ratios:
    return Ratios(ratios.values and tuple(map(to.quotient, ratios.values)))


def _factor(system: System, to: Substitution, factor: Factor, blocks: int) -> Factor:
    """Before a whole matrix, the constants that the change brings in may go."""
    if blocks > 1:
        return to.factor(factor)
    own = factor.holding(system.variables)
    return factor / own * to.factor(own).holding(system.variables)


def _scaling(system: System, to: Substitution, scaling: Scaling) -> Scaling:
    return Scaling(*(tuple(_factor(system, to, f, len(part)) for f in part) for part in scaling))
