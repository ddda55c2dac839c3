"""A pair with unknown coefficients, and what L₂M = M₁L asks of them at random solutions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import count, product
from typing import NamedTuple

from laxcore.plugin import Factor
from laxcore_plugins.finders.ansatz.quadrics import Form, Quadric
from laxcore_plugins.finders.ansatz.sample import Combination, Products, Sample
from laxcore_plugins.finders.ansatz.shape import Shape


class Cell(NamedTuple):
    """The coefficient of one power of k in one entry of L (direction 1) or M (direction 2)."""

    direction: str
    power: int
    row: int
    column: int


class Known(NamedTuple):
    """A function times a number modulo the prime."""

    function: Factor
    constant: int


class Ansatz(NamedTuple):
    shape: Shape
    cells: Mapping[Cell, Mapping[Factor, Form]]
    """For each its functions, each with a coefficient."""
    ratios: tuple[Known, ...] = ()
    """If given, the equation is L₂M = r M₁L, with an r for each parity. Scale factors mend that."""

    def ratio(self, row: int) -> Known:
        return self.ratios[self.shape.parity(row)] if self.ratios else Known(Factor(), 1)


Component = list[tuple[Cell, Cell]]
"""One entry of L₂M − M₁L at one order in k: the cells that it multiplies, the shifted first."""


class Unknowns:
    """Numbers them from 1. Of two that serve equally well, the later is solved for."""

    def __init__(self) -> None:
        self._numbers = count(1)

    def span(self, functions: Iterable[Factor]) -> dict[Factor, Form]:
        return {f: {next(self._numbers): 1} for f in functions}


def components(cells: Iterable[Cell]) -> list[Component]:
    found: dict[tuple[int, int, int], Component] = {}
    for far, near in product(cells, repeat=2):
        if far.direction != near.direction and far.column == near.row:
            found.setdefault((far.power + near.power, far.row, near.column), []).append((far, near))
    return list(found.values())


def is_linear(ansatz: Ansatz, component: Component) -> bool:
    def is_known(cell: Cell) -> bool:
        return all(form.keys() == {0} for form in ansatz.cells[cell].values())

    return all(is_known(far) or is_known(near) for far, near in component)


def quadrics(sample: Sample, ansatz: Ansatz, component: Component) -> Iterator[Quadric]:
    """The products of functions are written in a basis, and each coefficient must vanish."""
    terms = {cell: _fewest_terms(ansatz.cells[cell]) for cells in component for cell in cells}
    blocks = [(far.direction, tuple(terms[far]), tuple(terms[near])) for far, near in component]
    ratio = ansatz.ratio(component[0][0].row)
    coordinates = sample.coordinates(
        tuple(sorted(dict.fromkeys(blocks), key=_rank)), ratio.function
    )
    equations: dict[int, Quadric] = {}
    for (far, near), block in zip(component, blocks, strict=True):
        sign = 1 if far.direction == "1" else -ratio.constant
        forms = product(terms[far].values(), terms[near].values())
        for (left, right), own in zip(forms, coordinates[block], strict=True):
            for (u, a), (v, b) in product(left.items(), right.items()):
                key = (u, v) if u <= v else (v, u)
                for element, c in own.items():
                    f = equations.setdefault(element, {})
                    f[key] = f.get(key, 0) + sign * a * b * c
    for f in equations.values():
        if f := {key: rest for key, c in f.items() if (rest := c % sample.prime)}:
            yield f


def _fewest_terms(cell: Mapping[Factor, Form]) -> dict[Combination, Form]:
    """Collected by the functions, or by the unknowns."""
    by_unknown: dict[int, list[tuple[Factor, int]]] = {}
    for f, form in cell.items():
        for u, c in form.items():
            by_unknown.setdefault(u, []).append((f, c))
    if len(by_unknown) >= len(cell):
        return {((f, 1),): form for f, form in cell.items()}
    terms: dict[Combination, Form] = {}
    for u, own in by_unknown.items():
        terms.setdefault(tuple(own), {})[u] = 1
    return terms


def _rank(block: Products) -> tuple[str, int, int]:
    return block[0], len(block[1]), len(block[2])
