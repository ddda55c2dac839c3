"""The rules that take a staircase one step further, towards one corner of the square.

A reflection of the lattice makes that corner 12. The staircase is then the diagonals n + m = 0
and 1, and each square gives its corner 12 from the other three.
"""

from __future__ import annotations

from collections.abc import Mapping

from laxcore.plugin import (
    SQUARE,
    Face,
    Mirror,
    Piece,
    Polynomial,
    Quotient,
    Run,
    Site,
    Solved,
    System,
    Undecided,
    Walk,
    piecewise,
)

C0, C1, C2, C12 = SQUARE
Solution = Mapping[str, Quotient]
_TIED = "the edge equations tie the sites of one diagonal together"


def reflected(system: System, corner: Site) -> System:
    """The same lattice with `corner` in the place of 12."""
    bare = system.with_equations(system.equations, system.relations)
    return Mirror(system, C12.minus(corner)).push(bare)


def mirror_images(system: System) -> System:
    """The lattice on which each square is the mirror image of its neighbours."""
    images = [reflected(system, C12.minus(site)).equations for site in SQUARE]
    each = (dict(zip(SQUARE, own, strict=True)) for own in zip(*images, strict=True))
    return system.with_equations((piecewise(own.__getitem__) for own in each), system.relations)


class Evolution:
    """Towards corner 12. Raises Undecided if a staircase does not determine the next."""

    def __init__(self, run: Run, system: System) -> None:
        self.system, self.algebra = system, run.algebra(system)
        self._faces = {site: run.face(system, site) for site in system.classes.sites}
        far = system.at(C2, C12) + system.at(C1, C12) if system.edges else system.at(C12)
        self._steps, self._starts = dict[Site, Solution](), dict[Site, Solution]()
        self._on_sites = {
            site: {name: value for name, value in face.edges.items() if name in system.at(C0)}
            for site, face in self._faces.items()
        }
        for site, face in self._faces.items():
            if any(name not in face.solution for name in far):
                raise Undecided("a square does not give all of it as a rational function")
            if any(name not in far and name not in face.edges for name in face.solution):
                raise Undecided("an equation ties the other three corners together")
            self._steps[site] = {name: face.solution[name] for name in far}
            self._starts[site] = self._from_two_edges(site)

    def step(self, square: Site) -> Solution:
        """Corner 12 from the other corners; for fields on edges, the far edges from the near."""
        return self._steps[self.system.classes.first(square)]

    def up_to_symmetry(self) -> object:
        """The step of one plain equation, whichever way the staircase is read and whatever the
        sign of the field. None for other systems.
        """
        system = self.system
        if system.fields[1:] or system.edges or not system.is_autonomous or self.face(C0).edges:
            return None
        _, x1, x2, x12 = names = system.at(*SQUARE)
        Q = self.algebra.plain(self.algebra.equation(x12, self.step(C0)[x12]))
        odd = (sum(e for name, e in monomial if name in names) % 2 for monomial, _ in Q.terms)
        negated = Polynomial.of((m, -c if n else c) for (m, c), n in zip(Q.terms, odd, strict=True))
        each = (own.renamed(turn) for own in (Q, negated) for turn in ({}, {x1: x2, x2: x1}))
        return frozenset(own for f in each for own in (f, -f))

    def start(self, square: Site) -> Solution:
        """What the edge equations fix of corner 12, given corners 1 and 2."""
        return self._starts[self.system.classes.first(square)]

    def on_a_site(self, site: Site) -> Solution:
        """What equations among the fields of one site fix there."""
        return self._on_sites[self.system.classes.first(site)]

    def face(self, square: Site) -> Face:
        return self._faces[self.system.classes.first(square)]

    def _from_two_edges(self, square: Site) -> Solution:
        system = self.system
        if not any(face.edges for face in self._faces.values()):
            return {}
        pieces = [
            _on_edge(self.face(square.shifted(across)), along, across)
            for along, across in (("1", "2"), ("2", "1"))
        ]
        solved = Solved(Walk(pieces, system.lattice.ranks(SQUARE)), self.algebra)
        if any(solved.together()):
            raise Undecided(_TIED)
        solution, far = solved.solution(), system.at(C12)
        on_sites = sum(len(self.on_a_site(square.plus(corner))) for corner in (C1, C2))
        if sum(name not in far for name in solution) > on_sites:
            raise Undecided(_TIED)
        return {name: value for name, value in solution.items() if name in far}


def _on_edge(face: Face, along: str, across: str) -> Piece:
    """The equations of the near edge `along`, as the square before it in `across` names them."""
    system, own = face.system, set(face.system.at("", along))
    solution = {name: value for name, value in face.edges.items() if name in own}
    if not all(value.symbols & system.variables <= own for value in solution.values()):
        raise Undecided(_TIED)
    return Piece(solution, system.shift(across))
