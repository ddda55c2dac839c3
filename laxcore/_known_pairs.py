"""A system that fails the cube may still have a Lax pair. Does the catalogue hold one for it?"""

from __future__ import annotations

from contextlib import suppress
from itertools import permutations, product

from laxcore import _catalogue
from laxcore._records import Face, lifted_solution
from laxcore._system import SQUARE
from laxcore.algebra.expression import Expr
from laxcore.algebra.points import at_generic_points
from laxcore.algebra.ring import Algebra
from laxcore.formats.text_reader import formula
from laxcore.steps.names import infer_fields

_MOST_NAMES = 6
_TURNED = ("", "2", "1", "12")


def satisfies(face: Face, algebra: Algebra, formulas: list[Expr]) -> bool:
    """Whether the formulas vanish on the solutions of the face: an exact test."""
    solution = lifted_solution(algebra, face.solution)
    try:
        fractions = [algebra.substitute(algebra.fraction(f), solution) for f in formulas]
    except ZeroDivisionError:
        return False
    return all(algebra.size(bottom) and not algebra.size(top) for top, bottom in fractions)


def catalogue_pair(face: Face, algebra: Algebra) -> str | None:
    """The entry with a pair whose equations are these, under any names and in either direction."""
    system, point = face.system, next(at_generic_points(face.point))
    held = {name for equation in system.equations for name in equation.symbols}
    ours = [name for name in system.symbols if name in held and name not in system.variables]
    for entry in _catalogue.entries():
        if "lax" not in entry or len(entry["equations"]) != len(face.solution):
            continue
        equations = [formula(text, entry["name"]).expr for text in entry["equations"]]
        symbols = list(dict.fromkeys(name for e in equations for name in e.symbols))
        fields = infer_fields(symbols, [])
        theirs = [n for n in symbols if n not in {f + c for f in fields for c in SQUARE}]
        if len(fields) != len(system.fields) or len(ours) > _MOST_NAMES:
            continue
        for own_fields, parameters, corners in product(
            permutations(system.fields), permutations(ours, len(theirs)), (SQUARE, _TURNED)
        ):
            names = dict(zip(theirs, parameters, strict=True)) | {
                old + a: new + b
                for old, new in zip(fields, own_fields, strict=True)
                for a, b in zip(SQUARE, corners, strict=True)
            }
            with suppress(ZeroDivisionError):
                if not any(point.value(e, names) for e in equations) and satisfies(
                    face, algebra, [e.renamed(names) for e in equations]
                ):
                    return str(entry["name"])
    return None
