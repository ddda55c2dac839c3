"""What a command's function is given to work with, and how that function is called."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from laxcore.algebra.arithmetic import Algebra
from laxcore.base.errors import InputError, Undecided
from laxcore.commands.result.report import Result, result_of
from laxcore.engine import failures, inquiry, pipeline
from laxcore.engine.command import Command
from laxcore.engine.execution import Writer, carried_out
from laxcore.engine.offers import Offers
from laxcore.engine.options import LOADING, Options
from laxcore.engine.report import Report, finished
from laxcore.engine.session import Session
from laxcore.formats.read.source import source_of
from laxcore.lattice.sites import Site
from laxcore.model.records import Face
from laxcore.model.system import System

if TYPE_CHECKING:
    from laxcore.steps.cube.conditions import CubeConditions


class Run:
    """Where a method takes a system, that is a Source, a System, or what `laxcore.derive` takes."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def read(self, source: object) -> System:
        """The system, with the options applied. No step is done on it yet."""
        session = self._session
        if not isinstance(source, System):
            source = pipeline.classify(session, pipeline.read(session, source_of(source)))
        session.system = source
        session.warnings += source.warnings
        return source

    def readings(
        self, source: object, constants: Sequence[str] = ()
    ) -> Iterator[tuple[System, str]]:
        """The system without its pair, under each reading that the input leaves open.

        The usual one comes first. Each other comes with the words that set it apart.
        """
        from laxcore.engine.rereading import every_reading

        if isinstance(source, System):
            return iter([(source, "")])
        draft = pipeline.read(self._session, source_of(source), False, constants=constants)
        return every_reading(self._session, draft, constants)

    def algebra(self, system: System) -> Algebra:
        return self._session.algebra(system)

    def face(self, source: object, site: Site | None = None) -> Face:
        """The system solved on one quadrilateral; with signs, that at `site`. May be Undecided."""
        system, eliminate = self.read(source), self._session.options.eliminate
        return pipeline.solve_face(self._session, system, self.algebra(system), eliminate, site)

    def conditions(self, source: object) -> CubeConditions:
        """The polynomials that vanish if the cube closes."""
        from laxcore.steps.cube.conditions import CubeConditions

        session, system = self._session, self.read(source)
        algebra = session.algebra(system)
        if obstacle := system.functions.no_cube or system.functions.no_refutation:
            raise Undecided(obstacle)

        def fronts() -> dict[Site, Face]:
            faces = pipeline.solve_faces(session, system, algebra, session.options.eliminate)
            self.announce("the conditions of the cube")
            return faces

        return CubeConditions(fronts, algebra)

    def check(self, source: object) -> Result:
        return self._answer("check", source)

    def derive(self, source: object) -> Result:
        return self._answer("derive", source)

    def verify(self, source: object, lax: Mapping[str, object] | None = None) -> Result:
        """`lax` has the keys of a [lax] table, and replaces the input's own pair."""
        if lax and isinstance(source, System):
            source = Report(system=source)  # The pair may bring constants of its own.
        return self._answer("verify", source, lax)

    def pair(self, source: object) -> Result:
        """The verified pair of the input if it gives one, else the derived pair."""
        return self._answer("pair", source)

    def find(self, source: object) -> Result:
        """The first pair of a finder that is strong and irreducible, with an essential k."""
        from laxcore.engine.finding import find

        return result_of(self._session, find(self._session, self.read(source)))

    def announce(self, stage: str, fraction: float | None = None) -> None:
        """Say what is being done, for the terminal and for the report of a run that times out."""
        self._session.listener.stage(stage, fraction)

    def provisional(self, report: Callable[[], Report]) -> None:
        """`report()` is given if the time runs out. It is called now, and only under a limit."""
        self._session.listener.provisional(report)

    def note(self, text: str) -> None:
        """A remark for the terminal, which is no part of the report."""
        self._session.listener.note(text)

    def warn(self, text: str) -> None:
        self._session.warnings.append(text)

    def _answer(self, question: str, source: object, lax: object = None) -> Result:
        session, given = self._session, source if isinstance(source, System) else source_of(source)
        found = inquiry.answer(session, question, given, lax)
        result = result_of(session, found)
        session.warnings += found.system.warnings if found.system else ()
        return result


def session_of(run: Run) -> Session:
    """For the built-in commands that start workers or list plugins."""
    return run._session


def on_a_run(session: Session, function: Callable[..., Report], *arguments: object) -> Report:
    """The task of a Python function."""
    return function(Run(session), *arguments)


def offers_for(name: str, given: Mapping[str, Any]) -> Offers:
    """The plugins as the options `given` load them, but for any that are the command's own."""

    def load(keys: Iterable[str]) -> Offers:
        return Session(Options.of(**{key: given.get(key) for key in keys})).offers

    try:
        offers = load(LOADING)
    except InputError:  # If the fault is no option of the command's own, it will show again.
        offers = load(["plugins"])
    if name not in offers.of("commands"):
        return offers
    own = {option.keyword for option in offers.choose("commands", name).item.options}
    return load(set(LOADING) - own) if own.intersection(LOADING) else offers


def perform(
    session: Session,
    name: str,
    inputs: Sequence[object],
    values: Mapping[str, object],
    write: Writer | None = None,
) -> Any:
    """The command's report, or the lines of one that streams its results.

    A report that is finished under supervision is written there too, and comes as `write` gives it.
    """
    command: Command = session.offers.use("commands", name)
    if command.supervised:
        return carried_out(session, _called, (name, inputs, values), unfinished_of(command), write)
    outcome = _called(session, name, inputs, values)
    return finished(session, outcome) if isinstance(outcome, Report) else outcome


def unfinished_of(command: Command) -> Report:
    return command.unfinished if isinstance(command.unfinished, Report) else Report()


def _called(
    session: Session, name: str, inputs: Sequence[object], values: Mapping[str, object]
) -> Any:
    # It is looked up by name, since another process may not be able to import its function.
    plugin, command = session.offers.choose("commands", name)
    try:
        outcome = command.function(Run(session), *inputs, **values)
        if len(inputs) > 1:  # No one system heads the report, unless the command chose one.
            session.system = None
    except Undecided as obstacle:
        return replace(unfinished_of(command), reason=str(obstacle))
    except (InputError, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        if plugin.is_own:
            raise
        cause = f"failed in the command {name}: {session.plugins.describe(error, command.function)}"
    else:
        if isinstance(outcome, Report) or (not command.supervised and hasattr(outcome, "__iter__")):
            return outcome
        where = failures.defined_at(command.function)
        cause = f"gave a {type(outcome).__name__} in the command {name}{where}, not a Report"
    return replace(unfinished_of(command), reason=f"the plugin {plugin.origin} {cause}")
