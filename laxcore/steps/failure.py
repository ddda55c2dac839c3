"""The witness of a pair that fails: a solution, an entry, and the two values there."""

from __future__ import annotations

from itertools import islice
from typing import Any

from laxcore._errors import Undecided
from laxcore._records import Cores, Face, Scaling, Verdict, Witness
from laxcore._system import SQUARE
from laxcore.algebra import matrices
from laxcore.algebra.exact import ExactPoint, as_expr
from laxcore.algebra.expression import Expr, multiply, power
from laxcore.algebra.points import at_generic_points
from laxcore.algebra.polynomial import Factor
from laxcore.steps.paths import at_point
from laxcore.steps.ratio import root_order, scale_of_sides

_CAUSES = {
    "core": "the matrices themselves are at fault, and no scale factors can mend them",
    "scale": "the matrices are right up to a scalar, and only the scale factors are at fault",
}


def failure(face: Face, cores: Cores, scaling: Scaling, fault: str) -> Verdict:
    """The verdict on a pair that is known to fail, through its "core" or its "scale"."""
    attempts = at_generic_points(lambda seed: _at(face, cores, scaling, fault, seed))
    for verdict in islice(attempts, 50):
        if verdict:
            return verdict
    raise Undecided("the Lax equation was not proved, but no point was found at which it fails")


def _at(face: Face, cores: Cores, scaling: Scaling, fault: str, seed: int) -> Verdict | None:
    system, point = face.system, ExactPoint(face.roots, seed)
    point.put(face.solution)
    for formula in face.nonzero:
        point.require_nonzero(point.value(formula))
    for equation in system.equations:
        if point.value(equation):
            raise Undecided("the solution of the face does not satisfy the equations")
    left = matrices.product(at_point(point, cores.L, system.shift("2")), at_point(point, cores.M))
    right = matrices.product(at_point(point, cores.M, system.shift("1")), at_point(point, cores.L))
    root = root_order(system, cores, scaling)

    for odd, parity in enumerate(scaling.parities()):
        for block, rows in enumerate(cores.blocks):
            cells = {
                (i, j): (left[i].get(j, 0), right[i].get(j, 0))
                for i in rows
                for j in sorted(left[i].keys() | right[i].keys())
            }
            before_left, before_right = scale_of_sides(system, cores, parity, block)
            for base, _ in before_left.powers + before_right.powers:
                point.require_nonzero(point.value(base))
            ratio = point.value((before_left / before_right) ** root)
            gaps = {place: ratio * a**root - b**root for place, (a, b) in cells.items()}
            wrong = {place: gap for place, gap in gaps.items() if gap}
            if fault == "core":
                outliers = _outliers(cells)
                wrong = {p: gap for p, gap in wrong.items() if p in outliers} or (
                    outliers if root > 1 else wrong if outliers else {}
                )
            for (i, j), gap in wrong.items():
                point.require_nonzero(gap)
                where = f"entry ({i + 1}, {j + 1})"
                values = (
                    (f"{where} of L₂M", _times(point, before_left, cells[i, j][0])),
                    (f"{where} of M₁L", _times(point, before_right, cells[i, j][1])),
                )
                square = {*system.at(*SQUARE), *point}
                names = [n for n in system.symbols if n in square or n not in system.variables]
                return Verdict(
                    holds=False,
                    root=root,
                    fault=fault,
                    entry=(i + 1, j + 1),
                    reason=f"{where} of L₂M − M₁L is not zero on a solution"
                    f"{' on an odd face' if odd else ''}: {_CAUSES[fault]}",
                    witness=Witness(point.listing(names), values),
                )
    return None


def _outliers(cells: dict[tuple[int, int], tuple[Any, Any]]) -> dict[tuple[int, int], Any]:
    """The entries that do not have the ratio which most of them share, and by how much."""
    references = [cell for cell in cells.values() if all(cell)][:12]
    options = [{p: a * d - b * c for p, (a, b) in cells.items()} for c, d in references]
    options = options or [{place: a + b for place, (a, b) in cells.items()}]
    return min(({p: gap for p, gap in gaps.items() if gap} for gaps in options), key=len)


def _times(point: ExactPoint, factor: Factor, value: Any) -> Expr:
    whole = Factor(tuple(item for item in factor.powers if item[1].denominator == 1))
    roots = [power(as_expr(point.value(base)), e) for base, e in (factor / whole).powers]
    return multiply([as_expr(value * point.value(whole)), *roots])
