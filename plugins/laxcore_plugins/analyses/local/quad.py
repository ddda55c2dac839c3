"""A quad system as the searches and the proofs need it: its rule, its ring and its patches."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cache, cached_property
from typing import NamedTuple

from laxcore.plugin import (
    DifferenceRing,
    Domain,
    Expr,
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
INDICES = ("n", "m")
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


class Rule(NamedTuple):
    """The fields at one corner in terms of the other three, on one square of each class."""

    corner: Place
    values: Mapping[Place, Mapping[str, Quotient]]


class Quad:
    """Signs sort the sites into classes. A class is named by its `home`, a corner of the square."""

    def __init__(self, run: Run, system: System) -> None:
        self.run, self.system = run, system
        self.bare = system.with_equations(system.equations, system.relations).without_a_cube()
        self.fields = system.fields
        for name in sorted({*INDICES} & {*system.symbols}):
            raise InputError(f"n and m count the sites in these formulas; rename {name}")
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

    def places(self, names: Iterable[str]) -> set[Place]:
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
        cause = "the system has edge equations" if self.run.face(self.bare).edges else ""
        raise Undecided(
            "the search needs a square that gives all fields at one corner as rational functions "
            f"of the other three, and {cause or 'there is no such corner'}"
        )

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
        """The rule as polynomials that vanish, by class."""
        ring, names = self.ring, self.at([self.rule.corner])
        return {
            home: [(ring.symbol(name) - ring(own[name])).plain().numerator for name in names]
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
        ring = self.ring
        for name in [n for n in sorted(f.symbols) if self.place_of(n) and f.degree(n) == 1][:1]:
            with suppress(ZeroDivisionError):
                value = formula.subs({name: ring.symbol(name) - ring(f) / ring(f).diff(name)})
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

    def reduced(self, formula: Rational, step: Place, origin: Place) -> Rational:
        """After a step from `origin`, and in the initial values."""
        moved = formula.shift(Site(*step))
        return self.patch(moved.symbols, origin).reduce(moved)
