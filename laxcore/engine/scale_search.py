"""Trying the strategies' proposals in turn. None is used unless it verifies."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from laxcore.algebra.formula.expression import Expr
from laxcore.algebra.polynomial import Factor
from laxcore.algebra.tidy import Tidy
from laxcore.base.errors import Undecided
from laxcore.engine import pipeline
from laxcore.engine.session import Session
from laxcore.engine.strategies import ScaleProblem, Strategy, checked
from laxcore.lattice.signs import Classes
from laxcore.lattice.sites import SQUARE
from laxcore.model.derivation import Choice
from laxcore.model.records import Ratios, Scaling, Verdict
from laxcore.steps.scale.equation import gauge_between, up_to_constants

_UNEVEN = (
    ". The matrices differ from edge to edge, and of laxcore's strategies only gauge-search and "
    "determinant give each edge a factor of its own"
)


class ScaleSearch:
    def __init__(
        self, session: Session, problem: ScaleProblem, tidy: Tidy, classes: Classes
    ) -> None:
        self._classes = classes
        self._session, self._problem, self._tidy = session, problem, tidy
        self._tried: set[Scaling] = set()
        self._verified: list[Scaling] = []
        self.choices: list[Choice] = []
        """What verified, and with the option `steps` all that was tried."""

    def __iter__(self) -> Iterator[tuple[str, Sequence[Scaling], list[Verdict]]]:
        """Each distinct factor that verifies on all squares, after its strategy's name."""
        session = self._session
        for block in self._problem.blocks:
            self._problem.determinant("1", block)  # Singular cores are no strategy's fault.
        for strategy in session.strategies:
            yield from self._try(strategy)
        if not self._verified:
            names = (
                ", ".join(strategy.name for strategy in session.strategies) or "all are disabled"
            )
            failures = "".join(f"; {warning}" for warning in session.warnings)
            if len(self._problem.edges) > 2:
                failures += _UNEVEN
            hint = "; try --scaling determinant" * ("determinant" not in names)
            raise Undecided(
                f"no chosen strategy ({names}) found a scale factor that verifies{failures}{hint}"
            )

    def shown(self, factor: Factor) -> Expr:
        return self._tidy(factor)

    def _try(self, strategy: Strategy) -> Iterator[tuple[str, Sequence[Scaling], list[Verdict]]]:
        session, problem, proposed = self._session, self._problem, False
        ask = partial(session.call, "scale", object, strategy=strategy, problem=problem)
        check = partial(checked, problem)
        for scaling in session.proposals("strategies", strategy.name, "scale", ask, check):
            proposed = True
            if not self._is_new(scaling):
                continue
            self._tried.add(scaling)
            if problem.fits(scaling) and (verdicts := self._verdicts(scaling)):
                self.choices.append(self._choice(strategy.name, scaling, True))
                self._verified.append(scaling)
                yield strategy.name, problem.on_squares(scaling), verdicts
            elif session.options.steps:
                self.choices.append(self._choice(strategy.name, scaling, False))
        if not proposed and session.options.steps:
            self.choices.append(Choice(strategy.name, (), (), (), (), False))

    def _is_new(self, scaling: Scaling) -> bool:
        def plain(own: Scaling) -> list[object]:
            return [up_to_constants(self._problem, s) for s in self._problem.on_squares(own)]

        return scaling not in self._tried and all(
            plain(scaling) != plain(v) for v in self._verified
        )

    def _verdicts(self, scaling: Scaling) -> list[Verdict]:
        """On each square; none unless it holds on all."""
        verdicts = [
            pipeline.verify(
                self._session, own.face, own.cores, Ratios(own.ratios), factors, own.algebra
            )
            for own, factors in zip(
                self._problem.squares, self._problem.on_squares(scaling), strict=True
            )
        ]
        return verdicts if all(verdict.holds for verdict in verdicts) else []

    def _with_signs(self, name: str, scaling: Scaling, holds: bool) -> Choice:
        from laxcore.engine.signed import Signed

        problem, classes = self._problem, self._classes
        on = dict(zip(classes.sites, problem.on_squares(scaling), strict=True))

        def shown(edge: int, across: str = "") -> tuple[Expr, ...]:
            factors = (
                {site: on[classes.first(site)][edge][b] for site in SQUARE} for b in problem.blocks
            )
            names = problem.system.shift(across) if across else {}
            return tuple(
                Signed(self._tidy, problem.algebra).factor(own).renamed(names) for own in factors
            )

        choice = Choice(name, shown(0), shown(1), (), (), holds)
        has_far_edges = len(problem.edges) > 2 * len(on)
        return choice._replace(t2=shown(2, "2"), s1=shown(3, "1")) if has_far_edges else choice

    def _choice(self, name: str, scaling: Scaling, holds: bool) -> Choice:
        if len(self._problem.edges) > 2:
            return self._with_signs(name, scaling, holds)
        t, s, t_odd, s_odd = (tuple(map(self.shown, part)) for part in scaling)
        choice = Choice(name, t, s, t_odd, s_odd, holds)
        for number, other in enumerate(self._verified if holds else (), 1):
            if (a := gauge_between(self._problem, other, scaling)) is not None:
                return choice._replace(linked_to=number, a=self.shown(a))
        return choice
