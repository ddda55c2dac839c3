"""Does the pair carry the system? The edge equations are assumed, the rest is free.

Fake: the Lax equation holds identically, or on solutions the pair is a gauge transform of one
without fields. Weak: it also holds on another hypersurface, implies only part of the system, or
says nothing of some equation. Strong: none of these. Where the edge equations are the whole system,
nothing is assumed.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import islice

from laxcore.algebra.exact import ExactPoint, as_expr
from laxcore.algebra.modular import Gradient, ModularPoint, Span
from laxcore.algebra.points import at_generic_points, salt
from laxcore.algebra.polynomial import Factor
from laxcore.base.lazy import lazy
from laxcore.base.notes import Note
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.records import FaceScales, Solution, Strength
from laxcore.lattice.sites import C0, SQUARE
from laxcore.method.face.edges import on_both_edges
from laxcore.method.ratio.products import Cell, Products
from laxcore.method.verify.components import Components
from laxcore.method.verify.conditions import Conditions
from laxcore.method.verify.failure import require_scales
from laxcore.method.verify.loops import Loops
from laxcore.method.verify.pair import ProvedPair

_POINTS = 3
"""A rank is taken as deficient only if it is so at this many points, each with its own prime."""


def judge(pair: ProvedPair) -> Strength:
    """The verdict on the even and the odd faces together."""
    each = [_Test(pair.loops, scales, pair.products).run() for scales in pair.scaling.faces()]
    found = together(dict(zip(("on the even faces", "on the odd ones"), each, strict=False)))
    # Where the equations tie the fields in a matrix, the Lax equation as written may hold them
    # only because they were used to write it.
    is_tied = pair.system.reaches_beyond or (pair.face.edges and found.strength == "strong")
    if (
        is_tied
        and found.strength in ("strong", "weak")
        and pair.loops.repeats
        and not pair.system.lattice.terms
    ):
        from laxcore.method.verify.on_solutions import on_solutions

        return on_solutions(pair, found)
    return found


def together(found: Mapping[str, Strength]) -> Strength:
    """From that on each kind of face, after the words that say where."""
    local, (first, *_) = any(own.local for own in found.values()), found.values()
    if unknown := [own for own in found.values() if not own.strength]:
        return unknown[0]
    if len({own.strength for own in found.values()}) > 1:
        each = tuple((where, own.strength) for where, own in found.items())
        return Strength("weak", local, reason=Note("strengths_differ", each=each))
    if first.strength == "weak" and any(own != first for own in found.values()):
        reason = Note("weak_somewhere", where=next(iter(found)), why=first.reason)
        return first._replace(local=local, reason=reason)
    return first._replace(local=local)


class _Test:
    def __init__(self, loops: Loops, scales: FaceScales, sides: Products) -> None:
        self.face, self.system, self.algebra = loops.face, loops.system, loops.algebra
        self.loops, self.scales = loops, scales
        self.conditions = Conditions(self.system, loops.cores, scales, sides, self.algebra)

    def run(self) -> Strength:
        face = self.face
        if self.system.reaches_beyond:
            return self._across_squares()
        if len(face.solution) == 1:
            return self._of_one_equation()
        assumed, implied = self._ranks(face.edges)
        if implied == assumed and (face.only_edges or self._holds_given(face.edges)):
            return self._from_the_edge_equations()
        found = self._by_ranks(assumed, implied)
        if found.strength == "strong" and face.edges and (idle := self._idle_equations()):
            reason = Note("idle_equations", numbers=tuple(idle))
            return Strength("weak", local=True, reason=reason)
        return found

    def _of_one_equation(self) -> Strength:
        equation = self.algebra.equation(*next(iter(self.face.solution.items())))
        search = Components(self.system, self.loops.cores, self.conditions, self.algebra, equation)
        # Modulo relations a gcd is dear, so it is taken only where the quick tests leave a doubt.
        if self._holds_root() and self._ranks({})[1] and not search.meet_a_random_line():
            return Strength("strong", local=True)
        components = search.find()
        if components is None:
            return self._fake_with({})
        if not components:
            return Strength("strong")
        return Strength("weak", False, components, Note("another_component"))

    def _holds_root(self) -> bool:
        cells = [
            a for own in self.conditions.blocks for cell in own for a in (cell.left, cell.right)
        ]
        others = [value.symbols for value in self.face.solution.values()]
        others += [ratio.symbols for ratio in self.conditions.ratios]
        in_others = any(root.name in held for root in self.face.roots for held in others)
        return in_others or self.algebra.holds_root(cells)

    def _from_the_edge_equations(self) -> Strength:
        """The Lax equation follows from the edge equations. It may still say that they close."""
        if fake := self._identity():
            return fake
        if not self.loops.repeats:
            reason = Note("follows_from_unlike_edges")
            return Strength(None, reason=reason)
        if not self.loops.are_scalar():
            found = self._by_ranks(*self._ranks({}))
            return found._replace(
                reason=found.reason and Note("with_nothing_assumed", why=found.reason)
            )
        if not self.face.only_edges:
            return self._fake_with(self.face.edges)
        reason = Note("only_edge_equations")
        return Strength(None, reason=reason)

    def _across_squares(self) -> Strength:
        """Matrices that leave their edges tie several squares, and each equation may come from any.

        That is enough, since the Lax equation holds with all its shifts.
        """
        system, edges = self.system, self.face.edges
        squares = [system.lattice.placing(start) for start in (C0, *system.neighbours)]

        def missing(seed: int) -> tuple[int, bool]:
            span, point = self._span(edges, self._salt + seed)
            return sum(
                not any(
                    point.gradient(equation.renamed(names), self.face.solution) in span
                    for names in squares
                )
                for equation in system.equations
            ), len(span) == len(edges)

        count, gives_nothing = min(islice(at_generic_points(missing), _POINTS))
        if gives_nothing and (fake := self._identity()):
            return fake
        if gives_nothing and edges and self._holds_given(edges):
            return Strength(None, reason=Note("follows_from_several_squares"))
        if not count:
            return Strength("strong", local=True)
        reason = Note("only_combinations")
        return Strength("weak", local=True, reason=reason)

    # Fake

    def _holds_given(self, assumed: Solution) -> bool:
        algebra, values = self.algebra, self.algebra.pairs(assumed)
        return not any(algebra.size(algebra.substitute([c], values)[0]) for c in self.conditions)

    def _identity(self) -> Strength | None:
        return self._fake_with({}) if self._holds_given({}) else None

    def _fake_with(self, assumed: Solution) -> Strength:
        why = Note("holds_given_the_edges" if assumed else "holds_identically")
        reason = Note("refuted", fact=Note("fake"), why=why)
        # The witness meets the edge equations wherever that leaves a non-solution.
        on = {} if self.face.only_edges else self.face.edges
        witness = next(at_generic_points(partial(self._non_solution, on)))
        return Strength("fake", reason=reason, witness=witness)

    def _non_solution(self, assumed: Solution, seed: int) -> Witness:
        system, point = self.system, ExactPoint(self.face.roots, seed)
        point.put(assumed)
        point.require_nonzero(point.value(self.algebra.plain(self.conditions.denominator)))
        require_scales(system, self.scales, point)
        for number, equation in enumerate(system.equations, 1):
            if value := point.value(equation):
                point.require_nonzero(value)
                names = system.shown_at({*system.at(*SQUARE), *point})
                label = Note("equation_is_not_zero", number=number)
                return Witness(point.listing(names), ((label, as_expr(value)),))
        raise ZeroDivisionError

    # A system: compare Jacobian ranks at a solution.

    def _by_ranks(self, assumed: int, implied: int) -> Strength:
        needed = len(self.face.solution)
        if implied == needed:
            return Strength("strong", local=True)
        reason = Note("too_few_conditions", implied=implied - assumed, needed=needed - assumed)
        return Strength("weak", local=True, reason=reason)

    def _idle_equations(self) -> list[int]:
        """The numbers of the edge equations without which the Lax equation follows as well."""
        system, algebra, solved = self.system, self.algebra, self.face.solution.keys()
        tops = [algebra.plain(algebra.fraction(equation)[0]) for equation in system.equations]
        copies = [on_both_edges(system, top) for top in tops]
        idle = [n for n, own in enumerate(copies) if own]
        points = at_generic_points(lambda n: self._span({}, self._salt + n))
        for lax, point in islice(points, _POINTS):
            slopes = [
                [point.gradient(e, solved) for e in own or [top]]
                for own, top in zip(copies, tops, strict=True)
            ]
            for number in list(idle):
                others = Span(
                    point, (s for n, own in enumerate(slopes) if n != number for s in own)
                )
                if len(others) == len(solved) or not lax <= others:
                    idle.remove(number)
            if not idle:
                break
        return [number + 1 for number in idle]

    def _ranks(self, assumed: Solution) -> tuple[int, int]:
        """The rank of the assumed equations, and of those with the Lax equation."""
        implied = 0
        for span, _ in islice(
            at_generic_points(lambda n: self._span(assumed, self._salt + n)), _POINTS
        ):
            if (implied := max(implied, len(span))) == len(self.face.solution):
                break
        return len(assumed), implied

    @lazy
    def _salt(self) -> int:
        return salt(*self.face.solution.values(), *self.loops.cores.entries)

    def _span(self, assumed: Solution, seed: int) -> tuple[Span, ModularPoint]:
        """Of their gradients, at a solution."""
        face, point = self.face, self.face.point(seed)
        # Only derivatives across the solutions count, so those by the solved variables do.
        solved = face.solution.keys()
        span, before = Span(point), -1
        for name, value in assumed.items():
            span.add(point.combine((1, {name: 1}), (-1, point.gradient(value, solved))))
        while before < len(span) < len(solved):
            before, varied = len(span), point.varied(self.system.spectral, len(span))
            for cells, ratio in zip(self.conditions.blocks, self.conditions.ratios, strict=True):
                for gradient in self._gradients(varied, cells, ratio):
                    if span.add(gradient) and len(span) == len(solved):
                        break
        return span, point

    def _gradients(
        self, point: ModularPoint, cells: list[Cell], ratio: Factor
    ) -> Iterator[Gradient]:
        """Of r · left − right. On a solution r = right/left, so no root need be taken."""
        solved, plain = self.face.solution.keys(), self.algebra.plain
        logarithmic = point.logarithmic_gradient(ratio, solved)
        sides = ((plain(cell.left), plain(cell.right)) for cell in cells)
        r = next(
            point.domain.divide(point.value(b), point.value(a)) for a, b in sides if point.value(a)
        )
        for cell in cells:
            left, right = plain(cell.left), plain(cell.right)
            yield point.combine(
                (r * point.value(left), logarithmic),
                (r, point.gradient(left, solved)),
                (-1, point.gradient(right, solved)),
            )
