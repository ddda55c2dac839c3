"""laxcore's own answer to each step, as one plugin that is asked last.

The steps themselves are plain functions, and know nothing of hooks.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.formula.expression import Expr
from laxcore.engine.hookspecs import hookimpl
from laxcore.engine.plugins import Plugins
from laxcore.engine.strategies import Scale, ScaleProblem, Strategy
from laxcore.formats import dispatch
from laxcore.formats.read.source import Source
from laxcore.formats.reported import Reported
from laxcore.model.draft import Draft
from laxcore.model.records import Cores, Cube, Face, Ratios, Scaling, Strength, Verdict
from laxcore.model.system import System
from laxcore.steps.cube.consistency import check_cube
from laxcore.steps.face.solve import solve_face
from laxcore.steps.linearise import fractional
from laxcore.steps.linearise.maps import maps
from laxcore.steps.ratio import products
from laxcore.steps.system.classify import classify
from laxcore.steps.verify import spectral, strength
from laxcore.steps.verify.lax_equation import verify
from laxcore.steps.verify.pair import ProvedPair

last = hookimpl(trylast=True)


class Defaults:
    def __init__(self, plugins: Plugins) -> None:
        self._plugins = plugins

    @hookimpl
    def laxcore_formats(self) -> Sequence[dispatch.Format]:
        return dispatch.FORMATS

    @last
    def laxcore_read(self, source: Source, displays: Sequence[int]) -> Draft:
        return dispatch.read(source, displays)

    @last
    def laxcore_system(self, draft: Draft, values: Mapping[str, Expr]) -> System:
        return classify(draft, values)

    @last
    def laxcore_solve_face(
        self, system: System, algebra: Algebra, eliminate: Sequence[str]
    ) -> Face:
        return solve_face(system, algebra, eliminate)

    @last
    def laxcore_check_cube(self, face: Face, algebra: Algebra, quick: bool) -> Cube:
        return check_cube(face, algebra, quick)

    @last
    def laxcore_linearise(self, face: Face, cube: Cube, algebra: Algebra) -> Cores:
        third = maps(cube.six(face), algebra)
        if cores := fractional.linearise(face, third, algebra):
            return cores
        from laxcore.steps.linearise import closure, matrix, poles

        smaller = matrix.linearise(face, third, algebra) or poles.linearise(face, third, algebra)
        return smaller or closure.linearise(face, third, algebra)

    @last
    def laxcore_ratio(self, face: Face, cores: Cores, algebra: Algebra) -> Ratios:
        return products.ratios(face, cores, algebra)

    @last
    def laxcore_scale(self, strategy: Strategy, problem: ScaleProblem) -> Iterable[Scaling | Scale]:
        return strategy.propose(problem) or ()

    @last
    def laxcore_verify(
        self, face: Face, cores: Cores, ratios: Ratios, scaling: Scaling, algebra: Algebra
    ) -> Verdict:
        return verify(face, cores, ratios, scaling, algebra, self._strength, self._spectral)

    @last
    def laxcore_strength(self, pair: ProvedPair) -> Strength:
        return strength.judge(pair)

    @last
    def laxcore_spectral(self, pair: ProvedPair) -> bool:
        return spectral.judge(pair)

    @last
    def laxcore_write(
        self, report: Reported, format: str, standalone: bool, notation: str, bare: bool
    ) -> str | None:
        return dispatch.write(report, format, standalone, notation, bare)

    def _strength(self, pair: ProvedPair) -> Strength:
        found: Strength = self._plugins.call(
            "strength", Strength, not pair.system.is_plain, pair=pair
        )
        return found

    def _spectral(self, pair: ProvedPair) -> bool:
        """No point can test a third party's yes, so a loop must confirm it."""
        if not pair.system.is_plain:
            return spectral.judge(pair)
        claim = self._plugins.call("spectral", bool | str, pair=pair)
        if not claim or not (others := self._plugins.third_parties("spectral")):
            return bool(claim)
        word = claim if re.fullmatch("[12]{2,24}", str(claim)) else ""
        if not (confirmed := (word and spectral.judge(pair, word)) or spectral.judge(pair)):
            self._plugins.problems.append(
                f"the plugin {' or '.join(plugin.origin for plugin in others)} calls the spectral "
                "parameter essential, but no loop confirms that, so it is not claimed"
            )
        return bool(confirmed)
