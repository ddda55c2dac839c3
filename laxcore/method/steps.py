"""The general method for each step, as a plugin that is asked after all that know a shorter way.

The functions that it calls know nothing of hooks, and each has an example.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import Expr
from laxcore.hooks import hookimpl
from laxcore.lattice.records import Cores, Cube, Face, Ratios, Scaling, Strength, Verdict
from laxcore.lattice.system import System
from laxcore.method.cube.problem import CubeProblem
from laxcore.method.cube.routes import prove
from laxcore.method.face.solve import solve_face
from laxcore.method.linearise.maps import Maps
from laxcore.method.ratio.products import ratios
from laxcore.method.scale.problem import ScaleProblem, ScaleProposal
from laxcore.method.verify import spectral, strength
from laxcore.method.verify.lax_equation import verify
from laxcore.method.verify.pair import ProvedPair
from laxcore.read import dispatch
from laxcore.read.draft import Draft
from laxcore.read.source import Source
from laxcore.read.system.classify import classify
from laxcore.runtime.kinds import Strategy

if TYPE_CHECKING:
    from laxcore.algebra.polynomial import Polynomial
    from laxcore.algebra.rational import Rational
    from laxcore.lattice.patch import Patch
    from laxcore.lattice.sites import Site
    from laxcore.lattice.sweep import Sweep

last = hookimpl(trylast=True)


@last
def laxcore_read(source: Source, displays: Sequence[int]) -> Draft:
    return dispatch.read(source, displays)


@last
def laxcore_system(draft: Draft, values: Mapping[str, Expr]) -> System:
    return classify(draft, values)


@last
def laxcore_solve_face(system: System, algebra: Algebra, eliminate: Sequence[str]) -> Face:
    return solve_face(system, algebra, eliminate)


@last
def laxcore_check_cube(problem: CubeProblem, algebra: Algebra) -> Cube:
    return prove(problem, algebra)


@last
def laxcore_linearise(face: Face, maps: Callable[[], Maps], algebra: Algebra) -> Cores:
    from laxcore.method.linearise.closure import linearise

    return linearise(face, maps(), algebra)


@last
def laxcore_ratio(face: Face, cores: Cores, algebra: Algebra) -> Ratios:
    return ratios(face, cores, algebra)


@last
def laxcore_scale(strategy: Strategy, problem: ScaleProblem) -> Iterable[ScaleProposal]:
    return strategy.propose(problem) or ()


@last
def laxcore_verify(
    face: Face,
    cores: Cores,
    ratios: Ratios,
    scaling: Scaling,
    algebra: Algebra,
    ask_strength: Callable[[ProvedPair], Strength],
    ask_spectral: Callable[[ProvedPair], bool],
) -> Verdict:
    return verify(face, cores, ratios, scaling, algebra, ask_strength, ask_spectral)


@last
def laxcore_strength(pair: ProvedPair) -> Strength:
    return strength.judge(pair)


@last
def laxcore_spectral(pair: ProvedPair) -> bool:
    return spectral.judge(pair)


@last
def laxcore_check_hypercube(patch: Patch) -> bool:
    return bool(patch.closes().answer)


@last
def laxcore_vanishes(
    formula: Rational, sweep: Sweep, origin: Site, seems_zero: Callable[[Polynomial], bool]
) -> bool:
    from laxcore.method.stencil.vanishing import Vanishing

    return Vanishing(sweep, origin, seems_zero).is_proved(formula)
