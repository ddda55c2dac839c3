"""An exception in one line, with the place in a plugin's own code where it came from."""

from __future__ import annotations

import sys
from types import FrameType

_NOT_A_PLUGIN = {"laxcore", "pluggy", "click", *sys.stdlib_module_names}


def frames(error: BaseException) -> list[tuple[FrameType, int]]:
    """Each with its line, the outermost first."""
    found, entry = [], error.__traceback__
    while entry:
        found.append((entry.tb_frame, entry.tb_lineno))
        entry = entry.tb_next
    return found


def defined_at(function: object) -> str:
    code = getattr(getattr(function, "func", function), "__code__", None)
    return f" ({code.co_filename}, line {code.co_firstlineno})" if code else ""


def describe(error: BaseException, function: object = None) -> str:
    """`function` is the plugin's, for an error that only its result or its arguments caused."""
    places = [
        (package, f" ({frame.f_code.co_filename}, line {line})")
        for frame, line in frames(error)
        if (package := str(frame.f_globals.get("__name__")).partition(".")[0]) not in _NOT_A_PLUGIN
    ]
    # The first package on the way is the plugin, and later ones are libraries that it called.
    own = [place for package, place in places if package == places[0][0]]
    text = f"{type(error).__name__}: {error}".rstrip(": ")
    return text + (own[-1] if own else defined_at(function))


def show_traceback(error: BaseException) -> None:
    import traceback

    traceback.print_exception(error)
