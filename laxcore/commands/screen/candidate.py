"""The verdict on one candidate."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from laxcore.base.errors import InputError, Undecided
from laxcore.engine import pipeline
from laxcore.engine.failures import show_traceback
from laxcore.engine.rereading import reread, still_differs
from laxcore.engine.session import Session
from laxcore.engine.worker import failure
from laxcore.formats.read.source import Source, source_of
from laxcore.lattice.sites import C0
from laxcore.model.draft import Draft
from laxcore.model.records import Cube, Face
from laxcore.model.system import System
from laxcore.steps.system.readings import Reading

_ECHO = 1000


@dataclass(frozen=True)
class Screened:
    """The verdict on one candidate. `error` is set if it was malformed, timed out or crashed."""

    line: int
    input: str
    name: str = ""
    consistent: bool | None = None
    tetrahedron: bool | None = None
    reason: str | None = None
    witness: Mapping[str, str] | None = None
    error: str | None = None
    error_bound: float | None = None
    warnings: tuple[str, ...] = ()
    plugins: tuple[str, ...] = ()
    degrees: tuple[int, ...] = ()
    growth: str | None = None
    entropy: float | None = None
    suggests: str | None = None
    growth_reason: str | None = None
    """Why `growth` is None, if it was asked for."""
    unfinished: bool | None = None
    """True if time or memory ran out, or the work crashed, so that another try may get further."""

    def to_dict(self) -> dict[str, Any]:
        data = {key: value for key, value in vars(self).items() if value not in (None, "", ())}
        data |= {"witness": dict(self.witness)} if self.witness else {}
        own: dict[str, object] = {} if self.error else {"consistent": self.consistent}
        own |= {"growth": None} if self.growth_reason else {}
        return {
            "schema": 1,
            **data,
            **own,
            **({"probable": True} if self.error_bound is not None else {}),
        }


Candidate = tuple[int, object]
"""A line number, and what `laxcore.check` takes or the InputError of an unreadable line."""


def whole_text(candidate: object) -> str:
    if isinstance(candidate, Source):
        candidate = candidate.text or candidate.items[0]
    return str(candidate).strip()


def echo(candidate: object) -> str:
    """How a candidate is quoted in its result."""
    return whole_text(candidate)[:_ECHO]


def _cube(session: Session, system: System) -> tuple[Face | None, Cube]:
    if cube := pipeline.refuted_by_numbers(session, system):
        return None, cube
    algebra = session.algebra(system)
    faces = pipeline.solve_faces(session, system, algebra, session.options.eliminate)
    return faces[C0], pipeline.check_cubes(session, faces, algebra, session.options.quick).verdict


def _under_every_reading(session: Session, draft: Draft, found: dict[str, Any]) -> Cube:
    """`found` gets the name and the warnings, however it ends."""
    system = pipeline.classify(session, draft)
    found.update(name=system.name, warnings=system.warnings)
    try:
        face, cube = _cube(session, system)
    except (InputError, Undecided):
        system.refuse_doubts()
        raise

    def judge(reading: Reading, systems: list[System]) -> tuple[bool | None, Cube | Undecided]:
        try:
            other = (
                cube
                if face and still_differs(face, reading, systems[0])
                else _cube(session, systems[0])[1]
            )
        except Undecided as obstacle:
            return None, obstacle
        return other.consistent, other

    if cube.consistent or not (anew := reread(session, [draft], [system], judge)):
        return cube
    found.update(warnings=anew.systems[0].warnings)
    if isinstance(anew.outcome, Undecided):
        raise anew.outcome
    return anew.outcome


def _gist(session: Session, draft: Draft) -> object:
    """What two readings must share: their verdicts, or the way in which they have none."""
    try:
        cube = _under_every_reading(session, draft, {})
    except (InputError, Undecided) as obstacle:
        return isinstance(obstacle, Undecided)
    return cube.consistent, cube.tetrahedron


def _judged(session: Session, line: int, candidate: object) -> Screened:
    found: dict[str, Any] = {"line": line, "input": echo(candidate)}
    try:
        if isinstance(candidate, InputError):
            raise candidate
        draft, others = pipeline.read_both_ways(session, source_of(candidate), with_pair=False)
        for doubt, other in others.items():
            if _gist(session, other) != _gist(session, draft):
                raise doubt.error
        cube = _under_every_reading(session, draft, found)
    except InputError as error:
        cause = f"{error.place}: {error.cause}" if error.place else error.cause
        return Screened(**found, error=cause)
    except Undecided as obstacle:
        return Screened(**found, reason=str(obstacle))
    except Exception as error:
        if session.options.traceback:
            show_traceback(error)
        return Screened(**found, error=failure(error), unfinished=True)
    return Screened(
        **found,
        consistent=cube.consistent,
        tetrahedron=cube.tetrahedron,
        reason=cube.reason or None,
        witness=cube.witness and {name: str(value) for name, value in cube.witness.point.items()},
        error_bound=cube.error_bound,
    )


def _with_growth(session: Session, found: Screened, candidate: object) -> Screened:
    from laxcore.commands.screen.growth import growth_of

    try:
        return replace(found, **growth_of(session, source_of(candidate)))
    except InputError as error:
        return replace(found, growth_reason=error.cause)
    except Exception as error:
        if session.options.traceback:
            show_traceback(error)
        return replace(found, growth_reason=failure(error), unfinished=True)


def screened(session: Session, line: int, candidate: object) -> Iterator[tuple[Screened, bool]]:
    """The result so far, and whether it is the last. It names the plugins of this line only."""
    plugins = session.plugins
    before = dict(plugins.took_part)

    def named(found: Screened) -> Screened:
        return replace(found, plugins=tuple(plugins.took_part)) if plugins.took_part else found

    found = _judged(session, line, candidate)
    if session.options.with_growth and not found.error:
        yield named(found), False
        found = _with_growth(session, found, candidate)
    yield named(found), True
    plugins.took_part = before
