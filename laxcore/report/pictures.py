"""Pictures, for the commands that draw. matplotlib is optional, and is imported last."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from laxcore.base.errors import InputError, Place
from laxcore.report.files import require_writable, write_whole


def _kind(path: str) -> str:
    return os.path.splitext(path)[1][1:].lower() or "png"


def require_drawable(path: str, inputs: Iterable[str]) -> None:
    """Before the work is done."""
    from importlib.util import find_spec

    if find_spec("matplotlib") is None:
        raise InputError('--plot needs matplotlib: in the laxcore folder run pip install ".[plot]"')
    if _kind(path) not in ("png", "pdf", "svg", "eps", "jpg"):
        raise InputError("the picture can be a .png, .pdf, .svg, .eps or .jpg file", Place(path))
    require_writable(path, list(inputs))


@contextmanager
def picture(path: str, size: tuple[float, float]) -> Iterator[Any]:
    """A matplotlib figure, which is written whole when the block ends."""
    from matplotlib.figure import Figure

    yield (figure := Figure(figsize=size, layout="constrained"))
    figure.savefig(image := io.BytesIO(), format=_kind(path), dpi=120)
    write_whole(path, image.getvalue())
