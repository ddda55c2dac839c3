"""The equations on one square of a lattice whose squares differ.

Where all squares are alike, an equation on one edge is simply copied to the opposite edge. With
signs the copy comes from the next square, so it is shifted first and listed with the others.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from laxcore.algebra.expression import ZERO
from laxcore.base.errors import InputError
from laxcore.lattice.signs import at_site, moved_by
from laxcore.lattice.sites import CUBE, OPPOSITE_EDGES, Site
from laxcore.lattice.system import Line, System

Ends = tuple[Site, Site]


def shifted(
    system: System, lines: Iterable[Line], step: Site, signs: Site | None = None
) -> list[Line]:
    """Moved by a step, with their coefficients. The signs take the step `signs`, if that is set."""
    lattice = system.lattice
    names = {**lattice.moving({c: c.plus(step) for c in CUBE}), **lattice.advancing(step)}
    return [Line(moved_by(expr.renamed(names), signs or step), place) for expr, place in lines]


def on_edge(system: System, lines: Iterable[Line], ends: Ends) -> list[Line]:
    return [
        line for line in lines if set() < system.lattice.sites_in(line.expr.symbols) <= set(ends)
    ]


def at(system: System, line: Line, site: Site) -> Line:
    """With the values of the signs at this site."""
    try:
        return Line(at_site(line.expr, site), line.place)
    except ZeroDivisionError:
        cause = f"this divides by zero where {system.classes.parities(site)}"
        raise InputError(cause, line.place) from None


def front(system: System) -> tuple[list[Line], bool]:
    """Its equations, and whether those on all four edges are among them."""
    typed = system.lines()[0]
    if system.edges or not (system.classes.signs or system.faces):
        return typed, False
    lines, complete = list(typed), bool(system.classes.signs)
    for edges in OPPOSITE_EDGES.values():
        if system.faces and all(on_edge(system, typed, ends) for ends in edges):
            complete = True  # The next square may be a mirror image, so each edge keeps its own.
            continue
        for own, other in (edges, edges[::-1]):
            lines += shifted(system, on_edge(system, typed, own), other[0].minus(own[0]))
    return (lines, True) if complete else (typed, False)


def one_face(system: System, lines: Sequence[Line], site: Site, complete: bool) -> System:
    """These equations, in the corners of the front face, as a system without signs."""
    places = {own.expr: own.place for own in (at(system, line, site) for line in lines)}
    places.pop(ZERO, None)
    if not places:
        raise InputError(f"this says 0 = 0 where {system.classes.parities(site)}", lines[0].place)
    of_relations = (line.place for line in system.lines()[1])
    return replace(
        system,
        equations=tuple(places),
        places=(*places.values(), *of_relations),
        lax={},
        whole=system,
        complete=complete,
    )


def square_at(system: System, site: Site) -> System:
    """The system on the square that starts at `site`."""
    lines, complete = front(system)
    return one_face(system, lines, site, complete) if complete or system.classes.signs else system
