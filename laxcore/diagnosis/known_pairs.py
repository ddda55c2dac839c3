"""A system that fails the cube may still have a Lax pair. Does the catalogue hold one for it?"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import permutations, product

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import ONE, Expr, Symbol
from laxcore.algebra.indexed import holds_site
from laxcore.lattice.records import Face
from laxcore.lattice.sites import C0, C1, C2, C12, SQUARE
from laxcore.lattice.variables import spelt
from laxcore.read import catalogue
from laxcore.read.names import infer_fields
from laxcore.read.text import formula

_TURNED = (C0, C2, C1, C12)


def catalogue_pair(face: Face, algebra: Algebra) -> str | None:
    """The entry with a pair whose equations are these, under any names and in either direction."""
    system = face.system
    for entry in catalogue.entries():
        if "L" not in entry.get("lax", ()) or len(entry["equations"]) != len(face.solution):
            continue
        equations = [formula(text, entry["name"]).expr for text in entry["equations"]]
        held = [name for equation in equations for name in equation.symbols]
        fields = infer_fields(held, [])
        if len(fields) != len(system.fields) or any(map(holds_site, held)):
            continue
        for own, corners in product(permutations(system.fields), (SQUARE, _TURNED)):
            names = {
                spelt(old, a): Symbol(spelt(new, b))
                for old, new in zip(fields, own, strict=True)
                for a, b in zip(SQUARE, corners, strict=True)
            }
            if _is_a_case_of(face, algebra, equations, names):
                return str(entry["name"])
    return None


def _is_a_case_of(
    face: Face, algebra: Algebra, equations: list[Expr], fields: Mapping[str, Expr]
) -> bool:
    """Whether, with their other parameters at 1, one value of the last gives the face's system."""
    *others, last = sorted({n for e in equations for n in e.symbols} - fields.keys()) or [""]
    unknown, solution = face.system.along("3")[0], algebra.pairs(face.solution)
    names = {**fields, **dict.fromkeys(others, ONE), last: Symbol(unknown)}
    values = []
    for equation in equations:
        top, bottom = algebra.substitute(algebra.fraction(equation.replaced(names)), solution)
        linear = algebra.ring.coefficients(top, unknown)
        if algebra.is_zero(bottom) or (algebra.size(top) and len(linear) != 2):
            return False
        values += [algebra.free_of(linear, face.system.variables)] if algebra.size(top) else []
    return all(value and values[0] and algebra.equal(value, values[0]) for value in values)
