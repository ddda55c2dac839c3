"""The recheck off the quad. It starts from the equations as typed, and does its own elimination."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from laxcore.algebra.expression import ONE, Expr, multiply
from laxcore.algebra.indexed import AXES, site_in
from laxcore.algebra.relations import Root
from laxcore.base.notes import Note
from laxcore.certificate.arithmetic import RecheckPoint
from laxcore.certificate.points import Setting, fault, shows, signs_at
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.sites import C0, Site, lowest
from laxcore.lattice.system import System, entries_of
from laxcore.lattice.variables import Variable, advanced

Sources = Sequence[tuple[int, Site]]
"""Linear equations, each by its position and its shift."""


class Numbers(NamedTuple):
    """Values that are claimed to be a solution."""

    values: Mapping[str, Any]
    prime: int

    def point(self) -> RecheckPoint:
        point = RecheckPoint((), "recheck")
        point.prime = self.prime
        point.update(self.values)
        return point


def _shifted(system: System, point: RecheckPoint, formula: Expr, step: Site) -> dict[str, str]:
    """The renaming under which the formula has its value after a step."""
    names = signs_at(point, step)
    for name in (name for name in formula.symbols if name not in names):
        if own := site_in(name):
            names[name] = Variable(own[0], Site(*own[1]).plus(step)).indexed(system.dimension)
        elif name in system.indices:
            names[name] = f"{name} after {step}"
            point[names[name]] = point[name] + step[AXES.index(name)]
        else:
            names[name] = advanced(name, step)
    return names


def _solves(system: System, point: RecheckPoint) -> bool:
    """Whether every equation holds wherever all its names have values."""
    known, listed = set(point), [own for own in map(site_in, point) if own]
    for equation in system.equations:
        field, first = next(own for own in map(site_in, equation.symbols) if own)
        for step in (Site(*site).minus(Site(*first)) for name, site in listed if name == field):
            names = _shifted(system, point, equation, step)
            is_inside = all(names[n] in known for n in equation.symbols if n.endswith("]"))
            if is_inside and point.value(equation, names):
                return False
    return not any(map(point.value, system.relations))


def _rows(system: System, point: RecheckPoint, sources: Sources) -> Iterator[dict[Site, int]]:
    lines = entries_of(system.lax)
    point.update({"0": 0, "1": 1})
    for number, step in sources:
        formula = lines[number].expr
        waves = {n: own.site for n in formula.symbols if (own := Variable.named(n, [system.wave]))}
        names = _shifted(system, point, formula, step) | dict.fromkeys(waves, "0")
        yield {site.plus(step): point.value(formula, names | {n: "1"}) for n, site in waves.items()}


def _pivots(
    rows: Iterator[dict[Site, int]], point: RecheckPoint, order: Callable[[Site], Any]
) -> set[Site]:
    """The highest site of each equation that follows from these."""
    basis: dict[Site, dict[Site, int]] = {}
    for row in rows:
        while row := {site: c % point.prime for site, c in row.items() if c % point.prime}:
            if (top := max(row, key=order)) not in basis:
                basis[top] = row
                break
            ratio = point.quotient(row[top], basis[top][top])
            row |= {site: row.get(site, 0) - ratio * c for site, c in basis[top].items()}
    return set(basis)


def forces_zero(
    system: System, roots: Sequence[Root], witness: Witness, sources: Sources, at: Site
) -> bool:
    def claim(point: RecheckPoint) -> bool:
        rows = _rows(system, point, sources)
        return _solves(system, point) and at in _pivots(rows, point, lambda s: (s != at, s))

    return shows(Setting(system, roots), witness, claim)


def has_rank(system: System, sources: Sources, rank: int, point: RecheckPoint) -> bool:
    """At least this one, at a solution."""
    return (
        _solves(system, point) and len(_pivots(_rows(system, point, sources), point, tuple)) >= rank
    )


def recheck_scalar(
    system: System,
    numbers: Numbers,
    sources: Sources,
    leaders: Sequence[Site],
    order: Callable[[Site], Any],
) -> None:
    """Nothing may follow for the free sites, nor for any shift of them."""
    point = numbers.point()
    if not _solves(system, point):
        raise fault(Note("recheck_off_the_quad", what="the solution that was used"))
    rows = list(_rows(system, point, sources))
    low = lowest(site for row in rows for site in row)
    for site in _pivots(iter(rows), point, order):
        if not any(min(site.minus(low).minus(own)) >= 0 for own in leaders):
            raise fault(
                Note("recheck_off_the_quad", what="the compatibility of the linear problem")
            )


def _residual(
    system: System, point: RecheckPoint, steps: Sequence[Site], origin: Site
) -> set[tuple[int, int]]:
    """The entries of L₂M − M₁L that are not zero."""

    def matrix(key: str, scale: str, step: Site) -> list[dict[int, int]]:
        rows, step = system.lax[key], step.plus(origin)
        factors = [line.expr for line in system.lax[scale][0]] if scale in system.lax else [ONE]
        entries = (
            [multiply([t, e]) for e, _ in row]
            for row, t in zip(rows, factors * len(rows), strict=False)
        )
        return [
            {j: point.value(e, _shifted(system, point, e, step)) for j, e in enumerate(row)}
            for row in entries
        ]

    left = point.product(matrix("L", "t", steps[1]), matrix("M", "s", C0))
    right = point.product(matrix("M", "s", steps[0]), matrix("L", "t", C0))
    return {(i, j) for i, row in enumerate(left) for j in row if row[j] != right[i][j]}


def recheck_matrices(system: System, numbers: Numbers, steps: Sequence[Site]) -> None:
    if not _solves(system, point := numbers.point()) or _residual(system, point, steps, C0):
        raise fault(Note("recheck_off_the_quad", what="the Lax equation"))


def entry_differs(
    system: System,
    roots: Sequence[Root],
    witness: Witness,
    steps: Sequence[Site],
    origin: Site,
    entry: tuple[int, int],
) -> bool:
    def claim(point: RecheckPoint) -> bool:
        return _solves(system, point) and entry in _residual(system, point, steps, origin)

    return shows(Setting(system, roots), witness, claim)


# Four dimensions


def _clash(faces: Sequence[Expr], point: RecheckPoint, order: Sequence[str]) -> str | None:
    """The first variable that gets two values. Each face gives its last, in which it is linear."""
    solved = set[str]()
    tops = [max((n for n in own.symbols if n in order), key=order.index) for own in faces]
    for name, face in sorted(zip(tops, faces, strict=True), key=lambda own: order.index(own[0])):
        at = point.function(face, name, {})
        value = point.quotient(at(0), at(0) - at(1))
        if name in solved and point[name] != value:
            return name
        point[name] = value
        solved.add(name)
    return None


def recheck_hypercube(
    system: System,
    roots: Sequence[Root],
    faces: Sequence[Expr],
    order: Sequence[str],
    refutation: tuple[Witness, str] | None,
) -> None:
    """`faces` are the eight polynomials. The first must be the equation as it was typed."""
    typed = {n: n[:-1] + ",0]" for n in system.variables}

    def claim(point: RecheckPoint) -> bool:
        if (clash := _clash(faces, point, order)) or refutation:
            return bool(refutation) and clash == (refutation and refutation[1])
        return not any(map(point.value, faces)) and not point.value(system.equations[0], typed)

    if refutation:
        is_confirmed = shows(Setting(system, roots), refutation[0], claim)
    else:
        is_confirmed = claim(RecheckPoint(roots, ("recheck", str(system.equations))))
    if not is_confirmed:
        raise fault(Note("recheck_off_the_quad", what="the verdict in four dimensions"))
