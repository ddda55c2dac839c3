"""The witness of a pair that fails: a solution, an entry, and the two values there."""

from __future__ import annotations

from itertools import islice
from typing import Any, NamedTuple

from laxcore.algebra.domains import RATIONALS
from laxcore.algebra.exact import ExactPoint, as_expr
from laxcore.algebra.expression import Expr, multiply, power
from laxcore.algebra.points import Point, at_generic_points
from laxcore.algebra.polynomial import Factor
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.paths import lax_sides
from laxcore.lattice.records import Cores, Face, FaceScales, Scaling, Verdict
from laxcore.lattice.sites import ACROSS, PLANE, SQUARE
from laxcore.lattice.system import System
from laxcore.method.ratio.branches import Weights, block_order, root_order, rootless, weighted
from laxcore.method.ratio.products import scale_bases, scale_of_sides

_Entry = tuple[int, int]


class _Block(NamedTuple):
    """One block of rows of L₂M and M₁L at a point."""

    cells: dict[_Entry, tuple[Any, Any]]
    """The entries of the products of the cores."""
    left: Factor
    right: Factor
    """The scale factors before them."""
    order: int


def failure(face: Face, cores: Cores, scaling: Scaling, fault: str) -> Verdict:
    """The verdict on a pair that is known to fail, through its "core" or its "scale"."""
    attempts = at_generic_points(lambda seed: _at(face, cores, scaling, fault, seed))
    for verdict in islice(attempts, 50):
        if verdict:
            return verdict
    raise Undecided(Note("no_failing_point"))


def _at(face: Face, cores: Cores, scaling: Scaling, fault: str, seed: int) -> Verdict | None:
    system, point = face.system, ExactPoint(face.roots, seed)
    point.put(face.solution)
    for formula in face.nonzero:
        point.require_nonzero(point.value(formula))
    for equation in system.equations:
        if point.value(equation):
            raise Undecided(Note("face_is_no_solution"))
    require_scales(system, scaling.faces()[0], point)
    near = point.matrix(cores.L), point.matrix(cores.M)
    far = (point.matrix(cores.opposite.along(d), system.shift(ACROSS[d])) for d in PLANE)
    left, right = lax_sides([*near, *far], RATIONALS)

    for odd, scales in enumerate(scaling.faces()):
        blocks = []
        for number, rows in enumerate(cores.blocks):
            cells = {
                (i, j): (left[i].get(j, 0), right[i].get(j, 0))
                for i in rows
                for j in sorted(left[i].keys() | right[i].keys())
            }
            factors = scale_of_sides(system, cores, scales, number)
            blocks.append(_Block(cells, *factors, block_order(system, cores, scales, number)))
        cause = "fault_of_core"
        if fault == "scale":
            cause = "fault_of_blocks" if len(blocks) > 1 else "fault_of_scale"
        shown = [(block, e) for block in blocks if (e := _wrong_entry(point, block, fault))][:1]
        if not shown and fault == "scale":
            cause, shown = (
                "fault_of_branches",
                _clash(point, blocks, rootless(system, cores, scales)),
            )
        if shown:
            i, j = shown[0][1]
            values = tuple(value for item in shown for value in _values(point, *item))
            names = system.shown_at({*system.at(*SQUARE), *point})
            entries = tuple((i + 1, j + 1) for _, (i, j) in shown)
            fact = Note("entries_not_zero", entries=entries, odd=bool(odd))
            return Verdict(
                holds=False,
                root=root_order(system, cores, scaling),
                fault=fault,
                entry=(i + 1, j + 1),
                reason=Note("refuted", fact=fact, why=Note(cause)),
                witness=Witness(point.listing(names), values),
            )
    return None


def require_scales(system: System, scales: FaceScales, point: Point) -> None:
    """Raise ZeroDivisionError where a scale factor is zero or undefined on an edge of the face."""
    for base, names in scale_bases(system, scales):
        point.require_nonzero(point.value(base, names))


def _wrong_entry(point: ExactPoint, block: _Block, fault: str) -> _Entry | None:
    """An entry at which the sides differ, whatever the branches."""
    root, ratio = block.order, point.value((block.left / block.right) ** block.order)
    gaps = {place: ratio * a**root - b**root for place, (a, b) in block.cells.items()}
    wrong = {place: gap for place, gap in gaps.items() if gap}
    if fault == "core":
        outliers = _outliers(block.cells)
        wrong = {p: gap for p, gap in wrong.items() if p in outliers} or (
            outliers if root > 1 else wrong if outliers else {}
        )
    for place, gap in wrong.items():
        point.require_nonzero(gap)
        return place
    return None


def _clash(
    point: ExactPoint, blocks: list[_Block], basis: list[Weights]
) -> list[tuple[_Block, _Entry]]:
    """One entry from each of some blocks, which no choice of branches makes right together."""
    places = [next((p for p, cell in b.cells.items() if all(cell)), None) for b in blocks]
    for weights in basis:
        total = point.value(weighted([block.left / block.right for block in blocks], weights))
        shown = []
        for number, n in weights.items():
            if (place := places[number]) is None:
                raise ZeroDivisionError
            a, b = blocks[number].cells[place][:: 1 if n > 0 else -1]
            total = total * point.domain.divide(a, b) ** abs(n)
            shown.append((blocks[number], place))
        if total - 1:
            point.require_nonzero(total - 1)
            # An entry whose sides plainly differ comes first.
            return sorted(shown, key=lambda item: not _differ(point, *item))
    return []


def _differ(point: ExactPoint, block: _Block, entry: _Entry) -> bool:
    ratio, (a, b) = block.left / block.right, block.cells[entry]
    return ratio.root == 1 and bool(point.value(ratio) * a - b)


def _values(point: ExactPoint, block: _Block, entry: _Entry) -> list[tuple[str, Expr]]:
    place, (a, b) = {"row": entry[0] + 1, "column": entry[1] + 1}, block.cells[entry]
    return [
        (Note("entry_of_a_side", side="L₂M", **place), _times(point, block.left, a)),
        (Note("entry_of_a_side", side="M₁L", **place), _times(point, block.right, b)),
    ]


def _outliers(cells: dict[tuple[int, int], tuple[Any, Any]]) -> dict[tuple[int, int], Any]:
    """The entries that do not have the ratio which most of them share, and by how much."""
    references = [cell for cell in cells.values() if all(cell)][:12]
    options = [{p: a * d - b * c for p, (a, b) in cells.items()} for c, d in references]
    options = options or [{place: a + b for place, (a, b) in cells.items()}]
    return min(({p: gap for p, gap in gaps.items() if gap} for gaps in options), key=len)


def _times(point: ExactPoint, factor: Factor, value: Any) -> Expr:
    whole, rest = factor.whole_and_roots()
    roots = [power(as_expr(point.value(base)), e) for base, e in rest.powers]
    return multiply([as_expr(value * point.value(whole)), *roots])
