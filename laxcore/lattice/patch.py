"""A patch: equations on a finite piece of the lattice, and what is true on their solutions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import product
from typing import Any

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.exact import ExactPoint, as_expr
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import Point, at_generic_points
from laxcore.algebra.polynomial import Polynomial
from laxcore.algebra.rational import Operand, Rational
from laxcore.algebra.relations import Root
from laxcore.base.errors import Degenerate, Undecided
from laxcore.base.lazy import lazy
from laxcore.base.notes import Note
from laxcore.lattice.outcomes import Outcome, Proved, Refuted, Witness
from laxcore.lattice.records import Face
from laxcore.lattice.ring import DifferenceRing, with_signs_at
from laxcore.lattice.signs import SIGNS, signs_at
from laxcore.lattice.sites import C0, C12, SQUARE, Site
from laxcore.lattice.variables import Variable
from laxcore.lattice.walk import Condition, Implicit, Piece, Solved, Walk


def outwards(site: Site) -> Any:
    """The usual order of the sites. On quadrilaterals it leaves the two axes as initial values."""
    return sum(map(abs, site)), len(site), site[::-1]


class Patch:
    """Its solutions are generic: they are those on which none of `divisors` vanishes.

    With `origin`, the signs have the values of that site, in the equations and in every formula.

    >>> import laxcore_flint
    >>> ring = DifferenceRing(*laxcore_flint.laxcore_backends(), ["x"])
    >>> x = ring.field("x")
    >>> wave = x * x.shift(1).shift(2) - x.shift(1) * x.shift(2)
    >>> patch = Patch.of([wave, wave.shift(1)])
    >>> patch.reduce(ring.field("x", 2, 1))
    x11*x2/x
    >>> quotient = x.shift(2) / x
    >>> patch.judge(quotient.shift(1, 2) - quotient).answer, patch.judge(quotient - 1).answer
    (True, False)
    """

    def __init__(self, ring: DifferenceRing, walk: Walk, origin: Site | None = None) -> None:
        self.ring, self._walk, self._origin = ring, walk, origin

    @staticmethod
    def of(
        equations: Iterable[Rational],
        order: Callable[[Site], Any] = outwards,
        origin: Site | None = None,
    ) -> Patch:
        """Each equation must be linear in a field at its last site, as `order` sorts the sites."""
        given = [with_signs_at(origin, own) for own in equations]
        if not given or not isinstance(ring := given[0].ring, DifferenceRing):
            raise ValueError("a patch needs equations from a DifferenceRing")
        held = {name for own in given for name in own.symbols}
        if held & SIGNS.keys():
            raise ValueError("the equations hold signs, so a patch of them needs its origin")
        site_of = {name: own.site for name in sorted(held) if (own := ring.variable(name))}
        sites = sorted(set(site_of.values()), key=order)
        rank = {name: sites.index(site) for name, site in site_of.items()}
        pieces = [_piece(ring(own), rank, str(n)) for n, own in enumerate(given, 1) if own]
        return Patch(ring, Walk(sorted(pieces, key=lambda own: own.lowest), rank), origin)

    @staticmethod
    def around(
        ring: DifferenceRing,
        face_at: Callable[[Site], Face],
        names: Iterable[str],
        origin: Site | None = None,
    ) -> Patch:
        """The squares that the variables among `names` need. `face_at` has them solved."""
        first, names = face_at(origin or C0), list(names)
        edge = dict(first.system.lattice.fields)

        def ends(own: Variable) -> tuple[Site, Site]:
            return own.site, own.site.shifted(d) if (d := edge[own.field]) else own.site

        def piece(start: Site) -> Piece:
            face = face_at(start.plus(origin or C0))
            lattice = face.system.lattice
            solution = {n: v for n, v in face.solution.items() if lattice.site_of(n) in SQUARE}
            names = ring.translation([*lattice.at(*SQUARE), *lattice.terms], start)
            return Piece(solution, names, face.nonzero, str(start[:2]))

        sites = [C12, *(end for n in names if (own := ring.variable(n)) for end in ends(own))]
        if first.system.edges:  # A map of the edges can be followed only in its own direction.
            squares = _squares(sites, at_least=True)
            rules = Walk(map(piece, squares), {}).in_turn(names)
            pieces = [Piece({name: value.renamed(there)}) for name, value, there in rules]
            pieces += [piece(start)._replace(solution={}) for start in squares]
            rank = {name: 0 for own in pieces for name in own.solution}
            return Patch(ring, Walk(pieces, rank, explicit=True), origin)

        def ordered(starts: Iterable[Site], order: Callable[[Site], Any]) -> Patch:
            pieces = list(map(piece, starts))
            held = {name: ring.variable(name) for own in pieces for name in own.names.values()}
            in_order = sorted({own.site for own in held.values() if own}, key=order)
            rank = {name: in_order.index(own.site) for name, own in held.items() if own}
            return Patch(ring, Walk(pieces, rank), origin)

        # An equation on an edge ties even the sites of one axis.
        ties = any(first.system.lattice.site_of(name) in SQUARE[:3] for name in first.solution)
        starts = {start for site in sites for start in _squares([site], ties)}
        patch = ordered(sorted(starts, key=_from_the_origin), outwards)
        with suppress(Undecided):
            if min(map(min, starts)) >= 0 or not patch.conditions:
                return patch
        # The square cannot be solved backwards, so the initial values lie further back.
        return ordered(sorted(_squares(sites, ties), key=_forwards), _forwards)

    # The solution

    @lazy
    def _names(self) -> set[str]:
        return set(self._walk.rank).union(*(piece.held for piece in self._walk.pieces))

    @property
    def _roots(self) -> list[Root]:
        self.ring.widen(self._names)
        return [root for root in self.ring.algebra.roots if root.name not in SIGNS]

    @lazy
    def _solved(self) -> tuple[Solved, list[Condition], list[Polynomial]]:
        """In a ring of the patch's own names, since every further one slows the gcds."""
        held = self._names.union(*(relation.symbols for _, relation in self._roots))
        algebra = Algebra(self.ring.algebra.backend, held, self._roots)
        solved = Solved(self._walk, algebra)
        conditions, divisors = list(solved.conditions()), []
        for divisor, value in solved.divisors():
            if algebra.is_zero(value):
                raise Degenerate(Note("patch_divides_by_zero", divisor=divisor))
            divisors += [algebra.plain(value)] * bool(algebra.degrees(value))
        return solved, conditions, divisors

    @lazy
    def values(self) -> dict[str, Rational]:
        """Of the variables that are solved for, in the others. May raise Undecided."""
        return {name: self.ring(value) for name, value in self._solved[0].solution().items()}

    @property
    def conditions(self) -> list[Rational]:
        """What must vanish, if the initial values are to have a solution."""
        solved, conditions, _ = self._solved
        return [self.ring(solved.algebra.plain(own.polynomial)) for own in conditions]

    @property
    def divisors(self) -> list[Rational]:
        return list(map(self.ring, dict.fromkeys(self._solved[2])))

    def reduce(self, formula: Operand) -> Rational:
        """The normal form, in the initial values. May raise ZeroDivisionError."""
        return with_signs_at(self._origin, self.ring(formula)).subs(self.values)

    def point(self, seed: object) -> ModularPoint:
        """A random solution modulo a prime, mostly without algebra. May divide by zero."""
        roots = self._roots
        try:
            clash = bool(self._walk.at(point := ModularPoint(roots, seed)))
        except Implicit:
            clash = bool(self.conditions)
            self._filled(point := ModularPoint(roots, seed))
        if clash:
            raise Undecided(Note("patch_has_conditions"))
        return point

    def _filled(self, point: Point) -> None:
        solved, _, divisors = self._solved
        for divisor in divisors:
            point.require_nonzero(point.value(divisor))
        point.put(solved.solution())

    # Verdicts

    def closes(self) -> Outcome:
        """Whether the equations agree wherever two of them give one variable."""
        try:
            if not (conditions := self.conditions):
                return Proved()
            equation = self._solved[1][0].piece.label
            return self._refuted(conditions[0], Note("patch_does_not_close", equation=equation))
        except Undecided as obstacle:
            return obstacle

    def judge(
        self, formula: Operand, nonzero: Iterable[Rational] = (), at: Iterable[tuple[str, int]] = ()
    ) -> Outcome:
        """Whether it vanishes on the solutions. A no is about this patch, and no larger one.

        The witness of a no has the initial values `at`, and none of `nonzero` vanishes there.
        """
        try:
            rest = self.reduce(formula)
            if self.conditions:
                raise Undecided(Note("patch_has_conditions"))
            if not rest:
                return Proved()
            # The formula itself, which may have a pole where its normal form has none.
            typed = with_signs_at(self._origin, self.ring(formula))
            return self._refuted(typed, Note("formula_is_not_zero"), list(nonzero), list(at))
        except ZeroDivisionError:
            return Degenerate(Note("formula_divides_by_zero"))
        except Undecided as obstacle:
            return obstacle

    def _refuted(
        self,
        rest: Rational,
        reason: Note,
        nonzero: Sequence[Rational] = (),
        at: Sequence[tuple[str, int]] = (),
    ) -> Refuted:
        """With a point at which `rest` is not zero."""
        solved, conditions, _ = self._solved
        if conditions and not solved.forced:
            raise Undecided(Note("more_solutions_of_the_faces"))

        def attempt(seed: int) -> Witness:
            point = ExactPoint(self._roots, seed)
            point.update([*signs_at(SQUARE[seed % 4]).items(), *at])
            self._filled(point)
            for own in nonzero:
                point.require_nonzero(own.at(point))
            point.require_nonzero(value := rest.at(point))
            listed = sorted(point.keys() - (SIGNS.keys() - rest.symbols))
            return Witness(point.listing(listed), ((Note("value_there"), as_expr(value)),))

        return Refuted(reason, next(at_generic_points(attempt)))


def _piece(equation: Rational, rank: Mapping[str, int], label: str) -> Piece:
    """Solved for one of its highest variables."""
    algebra, plain = equation.algebra, equation.plain()
    held = sorted(plain.numerator.symbols & rank.keys())
    highest = max(map(rank.__getitem__, held), default=-1)
    for name in (n for n in held if rank[n] == highest and plain.numerator.degree(n) == 1):
        rest, pivot = algebra.ring.coefficients(equation.top, name)
        if not any(n in rank for n in algebra.degrees(algebra.gcd([rest, pivot]))):
            nonzero = algebra.plain(pivot), plain.denominator
            return Piece(
                {name: algebra.quotient(algebra.cancel([-rest, pivot]))},
                {},
                nonzero,
                label,
                highest,
            )
        raise Undecided(Note("equation_factorises", which=f"equation {label}", example=""))
    raise Undecided(Note("not_linear_in_the_last_site", equation=label))


def _squares(sites: Sequence[Site], at_least: bool) -> list[Site]:
    """The starts of those in the rectangle over the origin and the sites; `at_least` one."""
    spans = [(0, *(site[i] for site in sites)) for i in (0, 1)]
    ranges = (range(min(own), max(own)) or range(at_least) for own in spans)
    return [Site(*start) for start in product(*ranges)]


def _from_the_origin(start: Site) -> Any:
    return sum(abs(2 * n + 1) for n in start[:2]), start != C0, start


def _forwards(site: Site) -> Any:
    return sum(site), site.m
