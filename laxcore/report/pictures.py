"""Pictures, for the commands that draw. matplotlib is optional, and is imported last."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from laxcore.base.errors import InputError, Place
from laxcore.report.files import require_writable, write_whole


def _kind(path: str) -> str:
    return os.path.splitext(path)[1][1:].lower() or "png"


def require_drawable(path: object, inputs: Iterable[str]) -> bool:
    """Whether a picture is wanted, before the work is done. True asks for one without a file."""
    from importlib.util import find_spec

    if path is None or path is False:
        return False
    if find_spec("matplotlib") is None:
        raise InputError('--plot needs matplotlib: in the laxcore folder run pip install ".[plot]"')
    if path is True:
        return True
    if not isinstance(path, str | os.PathLike):
        raise InputError("--plot takes the name of a file")
    if _kind(name := os.fspath(path)) not in ("png", "pdf", "svg", "eps", "jpg"):
        raise InputError("the picture can be a .png, .pdf, .svg, .eps or .jpg file", Place(name))
    require_writable(name, list(inputs))
    return True


@contextmanager
def picture(
    path: object, size: tuple[float, float], keep: Callable[[bytes], object] | None = None
) -> Iterator[Any]:
    """A matplotlib figure, which is written whole when the block ends. `keep` gets it as PNG."""
    from matplotlib.figure import Figure

    @cache
    def rendered(kind: str) -> bytes:
        figure.savefig(image := io.BytesIO(), format=kind, dpi=120)
        return image.getvalue()

    yield (figure := Figure(figsize=size, layout="constrained"))
    if isinstance(path, str | os.PathLike):
        write_whole(name := os.fspath(path), rendered(_kind(name)))
    if keep:
        keep(rendered("png"))
