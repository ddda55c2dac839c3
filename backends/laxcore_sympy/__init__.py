"""The SymPy backend, on its sparse polynomials rather than its far slower expressions."""

from __future__ import annotations

from laxcore.plugin import Backend, hookimpl
from laxcore_sympy._ring import SympyRing

__all__ = ["SympyRing", "laxcore_backends"]


@hookimpl
def laxcore_backends() -> list[Backend]:
    return [Backend("sympy", SympyRing, "SymPy's sparse polynomials (PolyRing)")]
