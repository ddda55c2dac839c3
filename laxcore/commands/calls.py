"""What the Python functions share: their keyword arguments, and how a call is carried out."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import Any, ParamSpec, TypeVar, cast

from laxcore.base.errors import suggestion
from laxcore.engine.execution import Task, carried_out
from laxcore.engine.options import KEYWORDS, Options
from laxcore.engine.report import Report
from laxcore.engine.session import Session

P = ParamSpec("P")
T = TypeVar("T")
R = TypeVar("R", bound=Report)
Names = str | Sequence[str]
"""A list, or one string with commas."""
Symbols = str | Sequence[object]
"""Names, or symbols of SymPy or Sage; lists of them for several parameters."""
Displays = int | str | Sequence[int]
"""A number, a list of them, or text such as "1,3" and "1-3"."""
Tables = Mapping[str, Mapping[str, object]]

_OPTIONS = """
Keyword arguments that all functions share:
    backend: flint, sympy, symengine, or one that a plugin adds.
    scaling: the strategies for scale factors to try, in order, or "all".
    eliminate: the fields that the edge equations remove.
    alternatives: derive the pair for every such choice.
    steps: have the report show the derivation step by step.
    quick: check the cube at random points only, so that a yes is only probable.
    fields: the fields, where the names do not show them.
    corners: one field's names at 0, 1, 2 and 12, as "x,u,v,y"; a list of such for several.
    equation: the display to take from a LaTeX source; several for a system.
    parameters: those of directions 1, 2 and 3, as "p,q,k" or "p,q,k; P,Q,K".
    constants: names to take as constants, whatever they look like.
    relations: equations among the parameters or constants.
    faces: other equations for faces of the cube, by side: bottom, left, top, right or back.
    edges: the fields on the edges of directions 1 and 2, as "x,y"; a list of such for several.
    yang_baxter: the names of a map (x, y) -> (u, v), as "x,y,u,v"; a list for several components.
    set: values of constants, by name.
    plugins: Python files, modules or objects to load as plugins.
    disable: plugins to switch off; an empty list overrides the settings.
    order: plugins that implement one step, in the order in which they are asked.
    finders: the pair finders to try, in order.
    plugin_options: for the name of a plugin, a dictionary of its own options.
    timeout: seconds after which the answer is undecided.
    memory: the most memory to take before it is undecided, as "500M" or in bytes.
    traceback: print the traceback of a plugin that fails.
"""


def with_options(function: Callable[P, T]) -> Callable[P, T]:
    """Document the shared options, and offer the right name for a misspelt keyword."""
    code = function.__code__
    known = list(code.co_varnames[: code.co_argcount + code.co_kwonlyargcount])

    @wraps(function)
    def call(*arguments: P.args, **keywords: P.kwargs) -> T:
        for key in () if code.co_flags & inspect.CO_VARKEYWORDS else keywords.keys() - known:
            raise TypeError(f"there is no option {key!r}.{suggestion(key, known)}")
        return function(*arguments, **keywords)

    call.__doc__ = f"{inspect.getdoc(function)}\n{_OPTIONS}"
    return call


def options_in(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Those among a function's locals() that were given."""
    given = ((key, arguments[key]) for key in KEYWORDS)
    return {key: value for key, value in given if value is not None and value is not False}


def warned(report: R, depth: int = 4) -> R:
    """`depth` counts the calls from the user's own line."""
    for message in report.warnings:
        warnings.warn(message, stacklevel=depth)
    return report


def execute(task: Task, arguments: tuple[object, ...], options: dict[str, Any], unfinished: R) -> R:
    report = carried_out(Session(Options.of(**options)), task, arguments, unfinished)
    return warned(cast(R, report), 5)
