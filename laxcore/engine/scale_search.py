"""Trying the strategies' proposals in turn. None is used unless it verifies."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from laxcore.algebra.tidy import Tidy
from laxcore.base.errors import Undecided
from laxcore.engine import pipeline
from laxcore.engine.session import Session
from laxcore.engine.strategies import ScaleProblem, Strategy, checked
from laxcore.model.derivation import Choice
from laxcore.model.records import Ratios, Scaling, Verdict
from laxcore.steps.scale import gauge_between, up_to_constants


class ScaleSearch:
    def __init__(self, session: Session, problem: ScaleProblem, tidy: Tidy) -> None:
        self._session, self._problem, self._tidy = session, problem, tidy
        self._tried: set[Scaling] = set()
        self._verified: list[Scaling] = []
        self.choices: list[Choice] = []
        """What verified, and with the option `steps` all that was tried."""

    def __iter__(self) -> Iterator[tuple[str, Scaling, Verdict]]:
        """Each distinct factor that verifies, with its strategy. Undecided if there is none."""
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
            hint = "; try --scaling determinant" * ("determinant" not in names)
            raise Undecided(
                f"no chosen strategy ({names}) found a scale factor that verifies{failures}{hint}"
            )

    def _try(self, strategy: Strategy) -> Iterator[tuple[str, Scaling, Verdict]]:
        session, problem, proposed = self._session, self._problem, False
        ask = partial(session.call, "scale", object, strategy=strategy, problem=problem)
        check = partial(checked, problem)
        for scaling in session.proposals("strategies", strategy.name, "scale", ask, check):
            proposed = True
            if not self._is_new(scaling):
                continue
            self._tried.add(scaling)
            if problem.fits(scaling) and (verdict := self._verdict(scaling)).holds:
                self.choices.append(self._choice(strategy.name, scaling, True))
                self._verified.append(scaling)
                yield strategy.name, scaling, verdict
            elif session.options.steps:
                self.choices.append(self._choice(strategy.name, scaling, False))
        if not proposed and session.options.steps:
            self.choices.append(Choice(strategy.name, (), (), (), (), False))

    def _is_new(self, scaling: Scaling) -> bool:
        plain = partial(up_to_constants, self._problem)
        return scaling not in self._tried and all(
            plain(scaling) != plain(v) for v in self._verified
        )

    def _verdict(self, scaling: Scaling) -> Verdict:
        own = self._problem
        ratios = Ratios(own.ratios)
        return pipeline.verify(self._session, own.face, own.cores, ratios, scaling, own.algebra)

    def _choice(self, name: str, scaling: Scaling, holds: bool) -> Choice:
        t, s, t_odd, s_odd = (tuple(map(self._tidy, part)) for part in scaling)
        choice = Choice(name, t, s, t_odd, s_odd, holds)
        for number, other in enumerate(self._verified if holds else (), 1):
            if (a := gauge_between(self._problem, other, scaling)) is not None:
                return choice._replace(linked_to=number, a=self._tidy(a))
        return choice
