"""One run of a command: its options and plugins, and what its report will say however it ends."""

from __future__ import annotations

import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from itertools import islice
from time import perf_counter
from typing import Any, TypeVar

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.protocol import Backend
from laxcore.base.lazy import lazy
from laxcore.engine import discovery
from laxcore.engine.deadline import Deadline
from laxcore.engine.defaults import Defaults
from laxcore.engine.kinds import KINDS
from laxcore.engine.offers import Offers
from laxcore.engine.options import Options
from laxcore.engine.plugins import Plugins
from laxcore.engine.settings import DEFAULT_STRATEGIES, settled
from laxcore.engine.strategies import Strategy
from laxcore.model.derivation import Stages
from laxcore.model.system import System
from laxcore.steps.system.relations import algebra_of

T = TypeVar("T")
_MOST_PROPOSALS = 1000


class Listener:
    """Whoever watches a run. This one says nothing."""

    def stage(self, name: str, fraction: float | None = None) -> None:
        pass

    def note(self, text: str) -> None:
        pass

    def provisional(self, report: Callable[[], Any]) -> None:
        """Only one who may have to stop the run needs the report so far."""


_LATEST = threading.local()


def _offers(options: Options) -> Offers:
    """To register the plugins is a twentieth of a short run. Laxcore's own keep no state, so
    where there are no others, those of the thread's last run serve again.
    """
    installed = discovery.installed()
    chosen = options.plugins or options.disable or options.order or options.plugin_options
    if chosen or options.traceback or not all(p.is_own for g in installed.values() for p in g):
        return Offers(Plugins(options, Defaults))
    if getattr(_LATEST, "installed", None) is not installed or _LATEST.offers.plugins.problems:
        _LATEST.installed, _LATEST.offers = installed, Offers(Plugins(options, Defaults))
    offers: Offers = _LATEST.offers
    return offers


class Session:
    def __init__(self, options: Options, offers: Offers | None = None) -> None:
        """`offers` are those of plugins that were loaded already for the same options."""
        self.deadline = Deadline(options.timeout)
        self.options = settled(options)
        self.offers = offers or _offers(self.options)
        self.plugins = self.offers.plugins
        self.listener = Listener()
        self.system: System | None = None
        """The one that is being worked on."""
        self.reached = Stages()
        """Its records so far, for a report on a step that crashed."""
        self.warnings: list[str] = []
        self.seconds: dict[str, float] = {}

    def __reduce__(self) -> tuple[type, tuple[Options]]:
        return Session, (self.options,)

    @lazy
    def backend(self) -> Backend:
        backend: Backend = self.offers.use("backends", str(self.options.backend))
        return backend

    def algebra(self, system: System) -> Algebra:
        return algebra_of(system, self.backend)

    @property
    def all_factors(self) -> bool:
        return any(name.lower() == "all" for name in self.options.scaling or ())

    @lazy
    def strategies(self) -> list[Strategy]:
        offered = self.offers.of("strategies")
        names = [name for name in self.options.scaling or () if name.lower() != "all"]
        if self.all_factors or not names:
            names += [name for name in DEFAULT_STRATEGIES if name in offered]
        names += sorted(offered) if self.all_factors else ()
        return [self.offers.choose("strategies", name).item for name in dict.fromkeys(names)]

    def require_choices(self) -> None:
        """A misspelt backend or strategy is refused before any work is done."""
        _ = self.backend, self.strategies

    @contextmanager
    def _timed(self, stage: str) -> Iterator[None]:
        start = perf_counter()
        try:
            yield
        finally:
            self.seconds[stage] = self.seconds.get(stage, 0) + perf_counter() - start

    def call(self, step: str, returns: type[T], own_only: bool = False, **arguments: object) -> T:
        with self.stage(step):
            result: T = self.plugins.call(step, returns, own_only, **arguments)
        return result

    def stage(self, step: str) -> AbstractContextManager[None]:
        """Announces a step, and times it."""
        self.listener.stage(name := step.replace("_", " "))
        return self._timed(name)

    def third_parties(self, *steps: str) -> str:
        """Those that implement one of the steps, for a message; empty if none does."""
        return " or ".join(plugin.origin for plugin in self.plugins.third_parties(*steps))

    def proposals(
        self, kind: str, name: str, stage: str, ask: Callable[[], Any], check: Callable[[Any], T]
    ) -> Generator[T, None, None]:
        """Of a strategy or finder. One that fails is named in a warning, and proposes no more."""
        plugin, _ = self.offers.choose(kind, name)
        propose = self.offers.use(kind, name).propose
        try:
            proposed: Iterable[object] = ask() or ()
            alone = isinstance(proposed, str | dict) or hasattr(proposed, "_fields")
            remaining = islice([proposed] if alone else proposed, _MOST_PROPOSALS)
            while True:
                with self._timed(stage):
                    proposal = next(remaining, None)
                if proposal is None:
                    return
                yield check(proposal)
        except MemoryError:
            raise
        except (Exception, SystemExit) as error:
            what, cause = KINDS[kind][1].split()[-1], self.plugins.describe(error, propose)
            self.warnings.append(f"the {what} {name} of {plugin.origin} failed: {cause}")
