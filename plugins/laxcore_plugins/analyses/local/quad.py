"""A quad system as the searches and the proofs need it: its rule, its ring and its patches."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, cached_property
from typing import NamedTuple

from laxcore.plugin import (
    AXES,
    DifferenceRing,
    Domain,
    Expr,
    Face,
    Factor,
    InputError,
    Mirror,
    Patch,
    Polynomial,
    Quotient,
    Rational,
    Root,
    Run,
    Site,
    System,
    Undecided,
    Variable,
    matrices,
)

Place = tuple[int, int]
"""A site, counted from that of a formula. The innermost loops are too hot for `Site`."""
HERE: Place = (0, 0)
CORNERS: tuple[Place, ...] = (HERE, (1, 0), (0, 1), (1, 1))
DIRECTIONS = (1, 2)


def plus(a: Place, b: Place) -> Place:
    return a[0] + b[0], a[1] + b[1]


def minus(a: Place, b: Place) -> Place:
    return a[0] - b[0], a[1] - b[1]


def on_row(direction: int, along: int, across: int = 0) -> Place:
    """A row runs along `direction`, and `across` counts the rows."""
    return (along, across) if direction == 1 else (across, along)


def sign_at(twist: Place, place: Place) -> int:
    """A twist (a, b) is the factor (−1) to the power an + bm."""
    return -1 if (twist[0] * place[0] + twist[1] * place[1]) % 2 else 1


class Edge(NamedTuple):
    """An equation on the edge from the origin, and a field at each end in which it is linear."""

    equation: Polynomial
    near: str
    far: str


class Rule(NamedTuple):
    """The fields at one corner in terms of the other three, on one square of each class."""

    corner: Place
    values: Mapping[Place, Mapping[str, Quotient]]
    edges: Mapping[int, Edge] = {}
    """By direction, for a system with edge equations. The values then need them to hold."""


def refuse_constant_indices(system: System) -> None:
    """In a formula, a constant called n could not be told from the index."""
    axes = AXES[: system.dimension or 2]
    for name in sorted({*axes} & {*system.symbols} - {*system.indices}):
        raise InputError(f"{' and '.join(axes)} count the sites in these formulas; rename {name}")


class Quad:
    """Signs sort the sites into classes. A class is named by its `home`, a corner of the square."""

    def __init__(self, run: Run, system: System) -> None:
        self.run, self.system = run, system
        self.bare = system.with_equations(system.equations, system.relations).without_a_cube()
        self.fields = system.fields
        refuse_constant_indices(system)
        held = {name for own in system.equations for name in own.symbols}
        self._roots: list[Root] = []
        for root in reversed(run.algebra(self.bare).roots):
            if root.name in held or (
                root.relation.symbols & held and root.name not in system.spectral
            ):
                held |= root.relation.symbols
                self._roots.insert(0, root)
        self.constants = sorted(
            name for name in held if name.isidentifier() and not system.variable_of(name)
        )
        """And the parameters: all that no shift changes."""
        self.ring, self.has_relations = self.new_ring(), bool(self._roots)
        classes = self.bare.classes
        firsts = {own: classes.first(Site(*own)) for own in CORNERS}
        self._homes = {own: (site.n, site.m) for own, site in firsts.items()}
        self.homes: list[Place] = list(dict.fromkeys(self._homes.values()))
        self._patches: dict[object, Patch] = {}
        self.on_patches: dict[Patch, dict[tuple[Expr, Place], Rational]] = {}
        """The values of polynomials there, which many formulas share."""
        self.name, self.moved_name = cache(self._name), cache(self._moved_name)
        self.relations = cache(self._relations)

    def new_ring(self) -> DifferenceRing:
        system, fields = self.system, [own.name for own in self.system.lattice.fields]
        backend, roots = self.run.backend, self._roots
        return DifferenceRing(backend, fields, system.parameters, system.constants, roots)

    # Sites and names

    def home(self, place: Place) -> Place:
        return self._homes[place[0] % 2, place[1] % 2]

    @cached_property
    def twists(self) -> list[Place]:
        """Enough of them for every function of period 2, given those that depend on the class."""
        if len(self.homes) == 2:
            return [HERE, (0, 1) if self.home((0, 1)) == HERE else (1, 0)]
        return [HERE] if self.homes[1:] else list(CORNERS)

    def _name(self, field: str, place: Place) -> str:
        if (name := Variable(field, Site(*place)).name) in self.system.constants:
            raise InputError(f"{name} is a constant, and also a shift of a field; rename it")
        return name

    def at(self, places: Iterable[Place]) -> list[str]:
        """The names of all fields there."""
        return [self.name(field, place) for place in places for field in self.fields]

    def place_of(self, name: str) -> Place | None:
        """None for a coefficient."""
        variable = self.ring.variable(name)
        return variable and (variable.site.n, variable.site.m)

    def places_in(self, names: Iterable[str]) -> set[Place]:
        return set(filter(None, map(self.place_of, names)))

    def _moved_name(self, name: str, step: Place) -> str:
        return self.ring.translation([name], Site(*step))[name]

    def moved(self, polynomial: Polynomial, step: Place) -> Polynomial:
        """Up to its sign."""
        moved = polynomial.renamed({n: self.moved_name(n, step) for n in polynomial.symbols})
        return moved if moved.sign > 0 else -moved

    def _relations(self, name: str) -> tuple[Root, ...]:
        """Those of the system, and those of a term such as p[n+5]."""
        if name.isidentifier() or not self._roots or self.place_of(name):
            return tuple(self._roots)
        (ring := self.new_ring()).widen([name])
        return ring.algebra.roots

    # The equations

    def solved_for(self, corner: Place) -> Rule | None:
        mirror = Mirror(self.bare, Site(*minus((1, 1), corner)))
        system = mirror.push(self.bare)
        with suppress(Undecided):
            faces = {home: self.run.face(system, Site(*home)) for home in self.homes}
            values = {home: mirror.pull_solution(face.solution) for home, face in faces.items()}
            if all(own.keys() == {*self.at([corner])} for own in values.values()):
                return Rule(corner, values)
        return None

    @cached_property
    def rule(self) -> Rule:
        """With it, any values on two axes extend to a solution. May raise Undecided."""
        if self.system.edges:
            raise Undecided("the search takes only fields on the vertices")
        if rule := next(filter(None, map(self.solved_for, CORNERS[::-1])), None):
            return rule
        face = self.run.face(self.bare, Site())
        corner = {name: own for name, own in face.solution.items() if self.place_of(name) == (1, 1)}
        edges = {d: own for d in DIRECTIONS if (own := self._edge(face, on_row(d, 1)))}
        is_whole = len(corner) == len(self.fields) == len(face.solution) - len(edges)
        if is_whole and not self.homes[1:]:
            return Rule((1, 1), {HERE: corner}, edges)
        raise Undecided(
            "the search needs a square that gives all fields at one corner as rational functions "
            "of the other three, with at most one equation on each edge"
        )

    def _edge(self, face: Face, end: Place) -> Edge | None:
        for far in (name for name in self.at([end]) if name in face.edges):
            equation = (self.ring.symbol(far) - self.ring(face.edges[far])).plain().numerator
            linear = [name for name in self.fields if equation.degree(name) == 1]
            if linear and self.places_in(equation.symbols) == {HERE, end}:
                near = min(linear, key=lambda own: len(str(self.ring(equation).diff(own))))
                return Edge(equation, near, far)
        return None

    def given_by_edges(self, direction: int, row: Iterable[Place]) -> dict[str, Polynomial]:
        """The variables of a row that those nearer to the origin give, each with its equation."""
        edge, given = self.rule.edges.get(direction), {}
        for place in sorted(row, key=lambda own: -abs(own[direction - 1])):
            if edge and (along := place[direction - 1]):
                start = on_row(direction, along - (along > 0), place[2 - direction])
                name = self.moved_name(edge.far if along > 0 else edge.near, start)
                given[name] = self.moved(edge.equation, start)
        return given

    def free_on(self, direction: int, row: Sequence[Place]) -> list[str]:
        """The other variables."""
        given = self.given_by_edges(direction, row)
        return [name for name in self.at(row) if name not in given]

    def solved(self, f: Polynomial, name: str) -> Rational:
        """The value of a name in which f is linear, where f vanishes."""
        return self.ring.symbol(name) - self.ring(f) / self.ring(f).diff(name)

    def solutions_extend(self) -> bool:
        """Whether any two edges at a corner lie in a square, so that a patch can be enlarged."""
        with suppress(Undecided):
            return bool(self.rule)
        faces = [self.run.face(self.bare, Site(*home)) for home in self.homes]
        if self.system.edges:
            return all(len(face.solution) <= 2 * len(self.system.edges) for face in faces)
        return all({*self.at([(1, 1)]), *face.edges}.issuperset(face.solution) for face in faces)

    @cached_property
    def equations(self) -> dict[Place, list[Polynomial]]:
        """The rule as polynomials that vanish, by class: one for each field, then the edges'."""
        ring, names = self.ring, self.at([self.rule.corner])
        edges = [own.equation for own in self.rule.edges.values()]
        return {
            home: [(ring.symbol(n) - ring(own[n])).plain().numerator for n in names] + edges
            for home, own in self.rule.values.items()
        }

    @cached_property
    def scalings(self) -> list[dict[str, Fraction]]:
        """A basis of the weights of the fields for which all equations are homogeneous."""
        rows = (
            {
                i: self.weight(Polynomial.of([term]), {f: 1}) - self.weight(own, {f: 1})
                for i, f in enumerate(self.fields)
            }
            for equations in self.equations.values()
            for own in equations
            for term in own.terms
        )
        kernel = matrices.kernel(rows, len(self.fields), Domain())
        return [{self.fields[i]: weight for i, weight in own.items()} for own in kernel]

    def weight(self, f: Polynomial, scaling: Mapping[str, Fraction | int]) -> Fraction:
        """That of its first term."""
        variables = ((self.ring.variable(name), e) for name, e in f.terms[0][0])
        return Fraction(sum(e * scaling.get(own.field, 0) for own, e in variables if own))

    def exponents(self, formula: Rational) -> dict[Polynomial, int]:
        """Those of its irreducible factors that hold a field."""
        algebra, names = formula.algebra, frozenset(filter(self.place_of, formula.symbols))
        total = Factor()
        for side, sign in zip(formula.fraction, (1, -1), strict=True):
            if names.intersection(algebra.degrees(side)):
                whole = algebra.plain(*algebra.without_hidden_content([side], names))
                total *= algebra.factor_cheaply(whole, names) ** sign
        return {f: int(e) for f, e in total.holding(names).powers}

    def on_zeros(self, formula: Rational, f: Polynomial) -> Rational | None:
        """Its value where f vanishes, if that is a constant. f must be linear in some field."""
        for name in [n for n in sorted(f.symbols) if self.place_of(n) and f.degree(n) == 1][:1]:
            with suppress(ZeroDivisionError):
                value = formula.subs({name: self.solved(f, name)})
                return value if value.symbols <= {*self.constants} else None
        return None

    def patch(self, names: Iterable[str], origin: Place) -> Patch:
        """The squares that these variables need, where the signs are those of `origin`."""
        wanted = frozenset(filter(self.place_of, names))
        if (key := (wanted, self.home(origin))) not in self._patches:
            self.ring.widen(wanted)
            formulas = [self.ring.one, *map(self.ring.symbol, wanted)]
            self._patches[key] = self.run.patch(self.bare, formulas, Site(*key[1]))
        return self._patches[key]

    def after_a_step(self, formula: Rational, step: Place, origin: Place) -> Rational:
        """After a step from `origin`, and in the initial values."""
        moved = formula.shift(Site(*step))
        return self.patch(moved.symbols, origin).reduce(moved)
