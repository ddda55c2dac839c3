"""The verdict on one candidate."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from laxcore.base.errors import InputError
from laxcore.base.notes import is_of
from laxcore.commands import inquiry
from laxcore.commands.screen.family import Member
from laxcore.commands.screen.keep import Keep
from laxcore.lattice.system import System
from laxcore.read.source import Header, Row, Source, source_of
from laxcore.runtime.context import Context, Listener
from laxcore.runtime.failures import show_traceback
from laxcore.runtime.worker import failure
from laxcore.saved import saved

_ECHO = 1000
_FOR_A_SELECTION = ("equivalence_class", "by_corner")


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
    values: Mapping[str, str] | None = None
    """Of the unknowns, if it is a member of a family."""
    equivalence_class: str | None = field(default=None, repr=False, compare=False)
    """For `--distinct`."""
    by_corner: Mapping[str, Sequence[Any]] | None = field(default=None, repr=False, compare=False)
    """The degrees, growth, entropy and suggestion towards each corner, for the rest of an orbit."""

    @staticmethod
    def about(line: int, candidate: object, **found: Any) -> Screened:
        own = _bare(candidate)
        values = {a: str(v) for a, v in own.values.items()} if isinstance(own, Member) else None
        return Screened(line, echo(candidate), values=values, **found)

    @staticmethod
    def from_plain(data: Mapping[str, Any]) -> Screened:
        """From its attributes, after they have been through JSON."""
        own: dict[str, Any] = {k: tuple(v) if isinstance(v, list) else v for k, v in data.items()}
        return Screened(**own)

    def to_dict(self) -> dict[str, Any]:
        public = ((key, value) for key, value in vars(self).items() if key not in _FOR_A_SELECTION)
        data = {key: value for key, value in public if value not in (None, "", ())}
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


class Prepared(NamedTuple):
    """A candidate of a selection, with what is known of it already."""

    candidate: object
    keep: Keep
    growth: Sequence[Any] | None = None
    result: Screened | None = None


def _bare(candidate: object) -> object:
    return candidate.candidate if isinstance(candidate, Prepared) else candidate


def _source(candidate: object) -> Source:
    return own.source if isinstance(own := _bare(candidate), Member) else source_of(own)


def header_of(candidate: object) -> Header | None:
    """If it is a row of a table."""
    row = own.items[0] if isinstance(own := _bare(candidate), Source) and own.items else None
    return row.header if isinstance(row, Row) else None


def whole_text(candidate: object) -> str:
    if isinstance(candidate := _bare(candidate), Source):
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
        if isinstance(unreadable := _bare(candidate), InputError):
            raise unreadable
        found, _ = inquiry.answer(context, "screen", _source(candidate))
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
    return Screened.about(line, candidate, **own)


def _with_growth(context: Context, found: Screened, candidate: object) -> Screened:
    from laxcore.commands.growth import growth

    if isinstance(candidate, Prepared) and candidate.growth:
        degrees, kind, entropy, suggests = candidate.growth
        return replace(
            found, degrees=tuple(degrees), growth=kind, entropy=entropy, suggests=suggests
        )
    try:
        measured, _ = growth(context, _source(candidate))
        own = {key: getattr(measured, key) for key in ("degrees", "growth", "entropy", "suggests")}
        if isinstance(candidate, Prepared) and measured.corners:
            own["by_corner"] = {corner: towards[:4] for corner, towards in measured.corners.items()}
        return replace(found, **own, growth_reason=measured.reason)
    except InputError as error:
        return replace(found, growth_reason=error.cause)
    except Exception as error:
        if context.options.traceback:
            show_traceback(error)
        return replace(found, growth_reason=failure(error), unfinished=True)


def _with_class(context: Context, found: Screened, system: System | None, keep: Keep) -> Screened:
    from laxcore.commands.screen.equivalence import class_of

    if found.error or not (system and keep.distinct and keep.keeps(found)):
        return found
    return replace(found, equivalence_class=class_of(system, context.algebra(system)))


def screened(context: Context, batch: Iterable[Candidate]) -> Iterator[tuple[Screened, bool]]:
    """Each result so far, and whether it is its line's last. It names the plugins of that line."""
    context, plugins = context.heard_by(latest := _Latest()), context.plugins
    _ = context.backend
    before = dict(plugins.took_part)

    def named(found: Screened) -> Screened:
        return replace(found, plugins=tuple(plugins.took_part)) if plugins.took_part else found

    for line, candidate in batch:
        if isinstance(candidate, Prepared) and candidate.result:
            yield candidate.result, True
            continue
        found = _judged(context, latest, line, candidate)
        system = latest.system
        if context.options.with_growth and not found.error:
            yield named(found), False
            found = _with_growth(context, found, candidate)
        if isinstance(candidate, Prepared):
            found = _with_class(context, found, system, candidate.keep)
        yield named(found), True
        plugins.took_part = dict(before)
