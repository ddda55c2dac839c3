"""Where a Lax matrix may have zeros and poles: at the singular values, and on the edge factors.

An equation Q that is affine in u and v has the biquadratic ∂Q/∂u ∂Q/∂v − Q ∂²Q/∂u∂v in its other
variables. Where that vanishes, Q no longer ties u to v. Its factors x − z give the singular values
z of a field, with ∞ where its degree drops, and its factors in both ends of an edge are the edge
factors. Every function here is made of ratios of these, so a Möbius map of a field only renames it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations, combinations_with_replacement
from operator import mul

from laxcore.plugin import Algebra, Face, Factor, Polynomial, System, biquadratic
from laxcore_plugins.finders.ansatz.extension import Extension
from laxcore_plugins.finders.ansatz.view import ACROSS, View

INFINITY = Polynomial.constant(1)
"""What x − z becomes there."""
ONE = Factor()


def _ratio(top: Polynomial, bottom: Polynomial) -> Factor:
    return Factor.of([(top, 1), (bottom, -1)])


class Singularities:
    """Those of the sites of one parity. Without signs in the equations, all sites are even."""

    def __init__(self, system: System, extension: Extension) -> None:
        self._system, self.extension = system, extension
        self.values: dict[str, list[Polynomial]] = {field: [] for field in system.fields}
        """For each field, the polynomials x − z. The first z plays the part of ∞."""
        self._edges: dict[str, list[Polynomial]] = {"1": [], "2": []}
        self.next = dict.fromkeys("12", self)
        """Those of the neighbour in each direction."""

    @staticmethod
    def of(
        system: System, faces: Sequence[Face], algebra: Algebra, view: View, flips: str = ""
    ) -> list[Singularities]:
        """`faces` has the square that starts at a site of each parity."""
        extension, names = Extension(algebra, system.symbols), view.names(system)
        each = [Singularities(system, extension) for _ in faces]
        for own, other in zip(each, each[::-1], strict=True):
            own.next |= dict.fromkeys(flips, other)
        for own, face in zip(each, faces, strict=True):
            solution = algebra.pairs(face.solution)
            for h, degrees in _biquadratics(face, algebra):
                for name in (name for name, degree in degrees.items() if h.degree(name) < degree):
                    own._note_value(names.get(name, name), INFINITY)
                for base, _ in algebra.factor(h).holding(system.variables).powers:
                    # What is zero on every solution can be neither a pole nor a unit.
                    if not algebra.vanishes(*algebra.substitute([algebra.lift(base)], solution)):
                        own._note(base.renamed(names))
        for found in (found for s in each for found in (*s.values.values(), *s._edges.values())):
            found[:] = sorted(set(found), key=lambda f: (f != INFINITY, len(f), f.terms))
        return each

    def _at(self, corner: str) -> Singularities:
        return self.next[corner[0]]._at(corner[1:]) if corner else self

    def _note_value(self, name: str, f: Polynomial) -> None:
        field, site = self._system.lattice.variable[name]
        factors = (
            [f] if f == INFINITY else self.extension.linear_factors(f.renamed({name: field}), field)
        )
        self._at(site.label).values[field] += map(positive, factors)

    def _note(self, f: Polynomial) -> None:
        system, held = self._system, f.symbols & self._system.variables
        if not f.symbols.isdisjoint(system.lattice.terms):
            return  # It moves with the terms of a sequence.
        name, *others = held
        if not others:
            self._note_value(name, f)
        for direction, across in ACROSS.items():
            back = {far: near for near, far in system.shift(across).items()}
            for ends, names in ((("", direction), {}), ((across, "12"), back)):
                first, second = (set(system.at(end)) for end in ends)
                if held <= first | second and held & first and held & second:
                    self._at(ends[0])._edges[direction].append(positive(f.renamed(names)))

    def _infinity(self, field: str) -> Polynomial:
        return next(iter(self.values[field]), INFINITY)

    def units(self) -> list[Factor]:
        """The functions of one site without other zeros or poles are products of these."""
        return [_ratio(z, own[0]) for own in self.values.values() for z in own[1:]]

    def edge_units(self, direction: str) -> list[Factor]:
        """The edge factors, each over the power of x − ∞ that gives it degree 0 at both ends."""
        variable = self._system.lattice.variable

        def poles(f: Polynomial) -> Iterator[tuple[Polynomial, int]]:
            for name in f.symbols & self._system.variables:
                field, site = variable[name]
                yield self._at(site.label)._infinity(field).renamed({field: name}), -f.degree(name)

        return [Factor.of([(f, 1), *poles(f)]) for f in self._edges[direction]]

    def chart(self, field: str) -> tuple[Polynomial, Polynomial]:
        """The top and bottom of a Möbius map that takes the first singular values to ∞ and 0."""
        own, infinity = self.values[field], self._infinity(field)
        anywhere = Polynomial.symbol(field) if infinity == INFINITY else INFINITY
        return own[1] if own[1:] else anywhere, infinity

    def on_a_site(self, degree: int) -> list[Factor]:
        """A basis of the functions of one site that have up to `degree` poles, all singular."""
        poles = []
        for field, own in self.values.items():
            poles += [_ratio(*self.chart(field))]
            poles += [_ratio(self._infinity(field), z) for z in own[1:]]
        groups = (g for n in range(degree + 1) for g in combinations_with_replacement(poles, n))
        return list(dict.fromkeys(reduce(mul, group, ONE) for group in groups))

    def on_an_edge(self, direction: str, degree: int, edge_poles: bool = False) -> list[Factor]:
        """Products of such functions at both ends; with `edge_poles`, also over an edge factor."""
        near, shift = self.on_a_site(degree), self._system.shift(direction)
        plain = [a * b.renamed(shift) for b in self.next[direction].on_a_site(degree) for a in near]
        edges = self.edge_units(direction) if edge_poles else []
        return plain + [f / edge for edge in edges for f in plain]


def positive(f: Polynomial) -> Polynomial:
    return f if f.terms[-1][1] > 0 else -f


def _biquadratics(face: Face, algebra: Algebra) -> Iterator[tuple[Polynomial, dict[str, int]]]:
    """Each with the degrees that it would have in its variables, were ∞ not singular."""
    system = face.system
    equations = [algebra.equation(*rule) for rule in face.solution.items()]
    equations += [algebra.fraction(equation)[0] for equation in system.equations]
    for Q in dict.fromkeys(positive(algebra.plain(Q)) for Q in equations if algebra.size(Q)):
        degrees = {name: Q.degree(name) for name in sorted(Q.symbols & system.variables)}
        for u, v in combinations([name for name in degrees if degrees[name] == 1], 2):
            if algebra.size(h := biquadratic(algebra, algebra.lift(Q), u, v)):
                yield algebra.plain(h), {n: 2 * d for n, d in degrees.items() if n not in (u, v)}
