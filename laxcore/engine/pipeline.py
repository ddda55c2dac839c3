"""One run: the plugins, the backend, and the only caller of the steps' hooks."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from time import perf_counter
from typing import Any, TypeVar

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.formula.expression import Expr
from laxcore.algebra.protocol import Backend
from laxcore.base.errors import InputError, Undecided
from laxcore.commands.result import Result
from laxcore.engine.audit import audited_cube, require_true_blocks
from laxcore.engine.options import DEFAULTS, Options
from laxcore.engine.plugins import Plugins, describe
from laxcore.engine.report import Report
from laxcore.evidence.face import recheck_face
from laxcore.formats.read.source import Source
from laxcore.formats.read.system_file import Table
from laxcore.model.records import Cores, Cube, Face, Ratios, Scaling, Verdict
from laxcore.model.system import Draft, System
from laxcore.steps.scale import ScaleProblem, Strategy, checked
from laxcore.steps.system.relations import algebra_of

T = TypeVar("T")
_MOST_PROPOSALS = 1000


class Run:
    """A plugin's command uses `pair`, `algebra` and `announce`; the rest is private."""

    def __init__(self, options: Options) -> None:
        self._given, self._plugins = options, Plugins(options.plugins)
        self._timings: dict[str, float] = {}
        self._warnings: list[str] = []
        self._system: System | None = None
        self._values: dict[str, Expr] = {}
        self._on_stage: Callable[[str], None] = lambda stage: None

    def __reduce__(self) -> tuple[type, tuple[Options]]:
        return Run, (self._options,)

    def pair(self, source: Source) -> Result:
        """The verified pair of the input if it gives one, else the derived pair."""
        from laxcore.engine.derivation import Derivation

        return Derivation(self).result("pair", source)

    def algebra(self, system: System) -> Algebra:
        return algebra_of(system, self._backend)

    def announce(self, stage: str) -> None:
        """Say what is being done, for the terminal and for the report of a run that times out."""
        self._on_stage(stage)

    @cached_property
    def _options(self) -> Options:
        return self._given.settled()

    @cached_property
    def _backend(self) -> Backend:
        backend: Backend = self._plugins.choose("backends", self._options.backend)
        return backend

    @cached_property
    def _strategies(self) -> list[Strategy]:
        names = [name for name in self._options.scaling if name.lower() != "all"]
        if self._all_factors:
            offers = self._plugins.offers("strategies")
            names += [name for name in DEFAULTS["scaling"].split(",") if name in offers]
            names += [name for name in sorted(offers) if name not in names]
        return [self._plugins.choose("strategies", name) for name in dict.fromkeys(names)]

    @property
    def _all_factors(self) -> bool:
        return any(name.lower() == "all" for name in self._options.scaling)

    def _common(self) -> dict[str, Any]:
        """What every report of this run says, however it ends."""
        own = self._system.warnings if self._system else ()
        warnings = tuple(dict.fromkeys([*self._plugins.problems, *own, *self._warnings]))
        return {"system": self._system, "backend": self._options.backend, "warnings": warnings}

    def _step(self, step: str, returns: type[T], **arguments: object) -> T:
        hook, stage = f"laxcore_{step}", step.replace("_", " ")
        self.announce(stage)
        start = perf_counter()
        try:
            result = getattr(self._plugins.manager.hook, hook)(**arguments)
        except (InputError, Undecided, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            if label := self._plugins.culprit(hook, error):
                raise Undecided(
                    f"the plugin {label} failed in {hook}: {describe(error)}"
                ) from error
            raise
        finally:
            self._timings[stage] = self._timings.get(stage, 0) + perf_counter() - start
        if not isinstance(result, returns):
            labels = self._third_parties(step)
            raise Undecided(
                f"the plugin {labels} gave a {type(result).__name__} in {hook}, "
                f"not a {returns.__name__}"
            )
        return result

    # The steps, in order.

    def _read(self, source: Source, with_pair: bool = True, lax: object = None) -> System:
        self._system = self._system_of(self._draft(source, with_pair, lax))
        return self._system

    def _draft(self, source: Source, with_pair: bool = True, lax: object = None) -> Draft:
        """`lax` is a pair given as arguments; it replaces the input's own."""
        self._system = None
        draft, table = self._step("read", Draft, source=source), Table(Source("the options"))
        draft = table.overridden(
            draft if with_pair else replace(draft, lax={}), self._options.declared, lax
        )
        self._values = {
            table.names(name, "set")[0]: table.formula(value, "set").expr
            for name, value in self._options.set.items()
        }
        return table.reading.completed(draft)

    def _system_of(self, draft: Draft) -> System:
        return self._step("system", System, draft=draft, values=self._values)

    def _third_parties(self, step: str) -> str:
        return " or ".join(self._plugins.third_parties(f"laxcore_{step}"))

    def _face(self, system: System, algebra: Algebra, eliminate: Sequence[str]) -> Face:
        face = self._step("solve_face", Face, system=system, algebra=algebra, eliminate=eliminate)
        if self._third_parties("solve_face"):
            face = replace(face, system=system, roots=algebra.roots)
            recheck_face(face)
        return face

    def _cube(self, face: Face, algebra: Algebra, quick: bool = False) -> Cube:
        cube = self._step("check_cube", Cube, face=face, algebra=algebra, quick=quick)
        return audited_cube(face, cube, algebra, quick, self._third_parties("check_cube"))

    def _cores(self, face: Face, cube: Cube, algebra: Algebra) -> Cores:
        cores = self._step("linearise", Cores, face=face, cube=cube, algebra=algebra)
        if plugins := self._third_parties("linearise"):
            require_true_blocks(cores, plugins)
        return cores

    def _ratios(self, face: Face, cores: Cores, algebra: Algebra) -> Ratios:
        return self._step("ratio", Ratios, face=face, cores=cores, algebra=algebra)

    def _proposals(self, strategy: Strategy, problem: ScaleProblem) -> Iterator[Scaling]:
        """A strategy that fails is named in a warning, and the next one has its turn."""
        try:
            proposed: Any = self._step("scale", object, strategy=strategy, problem=problem)
            proposals = islice(
                [proposed] if isinstance(proposed, str | Scaling) else proposed, _MOST_PROPOSALS
            )
            while True:
                start = perf_counter()
                proposal = next(proposals, None)
                self._timings["scale"] += perf_counter() - start
                if proposal is None:
                    return
                yield checked(problem, proposal)
        except MemoryError:
            raise
        except (Exception, SystemExit) as error:
            offered_by = self._plugins.offers("strategies")[strategy.name][0][0]
            self._warnings.append(
                f"the strategy {strategy.name} of {offered_by} failed: {describe(error)}"
            )

    def _verdict(
        self, face: Face, cores: Cores, ratios: Ratios, scaling: Scaling, algebra: Algebra
    ) -> Verdict:
        return self._step(
            "verify",
            Verdict,
            face=face,
            cores=cores,
            ratios=ratios,
            scaling=scaling,
            algebra=algebra,
        )

    def _write(self, report: Report, format: str, standalone: bool = False) -> str:
        name = self._plugins.choose("formats", format)
        return self._step("write", str, report=report, format=name, standalone=standalone)
