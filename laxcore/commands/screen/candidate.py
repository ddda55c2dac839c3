"""The verdict on one candidate."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from laxcore.base.errors import InputError
from laxcore.base.notes import is_of
from laxcore.commands import inquiry
from laxcore.lattice.system import System
from laxcore.read.source import Source, source_of
from laxcore.runtime.context import Context, Listener
from laxcore.runtime.failures import show_traceback
from laxcore.runtime.worker import failure
from laxcore.saved import saved

_ECHO = 1000


@saved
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


class _Latest(Listener):
    """A line that ends in an error still gets the name and the warnings of its system."""

    system: System | None = None

    def reads(self, system: System) -> None:
        self.system = system


def _judged(context: Context, latest: _Latest, line: int, candidate: object) -> Screened:
    latest.system, notes = None, tuple[str, ...]()
    try:
        if isinstance(candidate, InputError):
            raise candidate
        found, _ = inquiry.answer(context, "screen", source_of(candidate))
        latest.system, notes, cube = found.system, found.notes, found.stages.cube
        own: dict[str, Any] = {"reason": str(found.reason)}
        if cube and found.answer is not None:
            own = {key: getattr(cube, key) for key in ("consistent", "tetrahedron", "error_bound")}
            point = cube.witness and {
                name: str(value) for name, value in cube.witness.point.items()
            }
            own |= {"reason": str(cube.reason) or None, "witness": point}
    except InputError as error:
        own = {"error": f"{error.place}: {error.cause}" if error.place else error.cause}
    except Exception as error:
        if context.options.traceback:
            show_traceback(error)
        own = {"error": failure(error), "unfinished": True}
    if system := latest.system:
        # Without an answer there is none that is the same either way.
        void = ("same_either_way",) if "error" in own else ()
        warnings = (str(note) for note in (*system.warnings, *notes) if not is_of(note, *void))
        own |= {"name": system.name, "warnings": tuple(warnings)}
    return Screened(line, echo(candidate), **own)


def _with_growth(context: Context, found: Screened, candidate: object) -> Screened:
    from laxcore.commands.growth import growth

    try:
        measured, _ = growth(context, source_of(candidate))
        own = {key: getattr(measured, key) for key in ("degrees", "growth", "entropy", "suggests")}
        return replace(found, **own, growth_reason=measured.reason)
    except InputError as error:
        return replace(found, growth_reason=error.cause)
    except Exception as error:
        if context.options.traceback:
            show_traceback(error)
        return replace(found, growth_reason=failure(error), unfinished=True)


def screened(context: Context, batch: Iterable[Candidate]) -> Iterator[tuple[Screened, bool]]:
    """Each result so far, and whether it is its line's last. It names the plugins of that line."""
    context, plugins = context.heard_by(latest := _Latest()), context.plugins
    _ = context.backend
    before = dict(plugins.took_part)

    def named(found: Screened) -> Screened:
        return replace(found, plugins=tuple(plugins.took_part)) if plugins.took_part else found

    for line, candidate in batch:
        found = _judged(context, latest, line, candidate)
        if context.options.with_growth and not found.error:
            yield named(found), False
            found = _with_growth(context, found, candidate)
        yield named(found), True
        plugins.took_part = dict(before)
