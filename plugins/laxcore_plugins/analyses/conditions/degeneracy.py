"""Members that the generic one says nothing of: they divide by zero, lose a corner, or factorise.

For Q = Du + N, linear in a corner u, the root u does not depend on a corner v just if
D ∂N/∂v − N ∂D/∂v vanishes identically. Then Q has lost v, or u and v are in different factors.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Literal, NamedTuple

from laxcore.plugin import Algebra, Element, Polynomial, Power, Site, System, biquadratic
from laxcore_plugins.analyses.conditions.family import Family, Locus

_Place = frozenset[Site]
"""A vertex, or the ends of an edge."""


class Flaw(NamedTuple):
    reason: str
    kind: Literal["no field", "factors", "corner"]
    unless: Sequence[Locus] = ()
    """Where special members may be free of it."""


class _Face(NamedTuple):
    where: str
    site: Site
    side: str
    held_at: set[_Place]
    numbers: list[int]
    """Of the equations that say something."""


class Degeneracy:
    def __init__(self, family: Family) -> None:
        self._family, system, algebra = family, family.system, family.algebra
        self.undefined: list[Locus] = []
        self._faces: list[_Face] = []
        squares = system.on_squares()
        for site, sides in squares.items():
            for side, formulas in sides.items():
                where = f" on the {side} face" * bool(system.faces)
                where += f" where {system.classes.parities(site)}" if len(squares) > 1 else ""
                tops = [algebra.fraction(formula)[0] for formula in formulas]
                numbers = [n for n, top in enumerate(tops) if algebra.size(top)]
                self._faces.append(_Face(where, site, side, self._places(algebra, tops), numbers))
                nodes = (node for own in (*formulas, *system.relations) for node in own.nodes())
                below = {n.base: None for n in nodes if isinstance(n, Power) and n.exponent < 0}
                self.undefined += [family.locus(algebra, algebra.fraction(f)[:1]) for f in below]

    def flaw(self, member: System, algebra: Algebra) -> Flaw | None:
        """That of its generic point."""
        faces = list(self._fractions(member, algebra))
        for face, fractions in faces:
            if not all(self._held(algebra, top) for top, _ in fractions):
                return Flaw(f"an equation holds no field{face.where}", "no field")
        for face, fractions in faces:
            for top, bottom in (own for own in fractions if self._factorises(algebra, own[0])):
                reason = f"{'an' if len(fractions) > 1 else 'the'} equation factorises{face.where}"
                return Flaw(reason, "factors", list(self._without_factor(algebra, top, bottom)))
        for face, fractions in faces:
            if lost := face.held_at - self._places(algebra, [top for top, _ in fractions]):
                first = min(lost, key=sorted)
                labels = [site.label or "0" for site in sorted(first)]
                what = f"corner {labels[0]}" if len(first) == 1 else f"edge {'-'.join(labels)}"
                return Flaw(f"{what} is lost{face.where}", "corner")
        return None

    def branches(self, member: System, algebra: Algebra) -> list[Polynomial]:
        """The factors of a member that is one equation on one kind of face; else nothing."""
        (_, fractions), *others = self._fractions(member, algebra)
        if others or len(member.equations) > 1:
            return []
        return list(dict.fromkeys(map(algebra.plain, self._factors(algebra, fractions[0][0]))))

    def suspects(self, member: System, algebra: Algebra) -> Iterator[Locus]:
        """They hold the special members with a flaw. Past degree 1 in a corner, not all of them."""
        locus = self._family.locus
        for face, fractions in self._fractions(member, algebra):
            tops = [top for top, _ in fractions]
            for place in sorted(face.held_at, key=sorted):
                yield locus(algebra, self._terms_in(algebra, tops, self._at(place)))
            for top in tops:
                yield locus(algebra, self._terms_in(algebra, [top], member.variables))
                yield from (locus(algebra, [w]) for w in self._biquadratics(algebra, top))

    def lower_degrees(self, member: System, algebra: Algebra) -> Iterator[Locus]:
        """Where an equation that could not be solved may become one that can."""
        for _, fractions in self._fractions(member, algebra):
            for top, _ in fractions:
                yield from self._leading(algebra, top)

    def _fractions(
        self, member: System, algebra: Algebra
    ) -> Iterator[tuple[_Face, list[Sequence[Element]]]]:
        squares = member.on_squares()
        for face in self._faces:
            formulas = squares[member.classes.first(face.site)][face.side]
            yield face, [algebra.fraction(formulas[number]) for number in face.numbers]

    def _held(self, algebra: Algebra, a: Element) -> dict[str, int]:
        variables = self._family.system.variables
        return {name: d for name, d in algebra.degrees(a).items() if name in variables}

    def _places(self, algebra: Algebra, tops: Sequence[Element]) -> set[_Place]:
        lattice = self._family.system.lattice
        return {frozenset(lattice.sites_in([n])) for top in tops for n in self._held(algebra, top)}

    def _at(self, place: _Place) -> frozenset[str]:
        return frozenset(self._family.system.at(*sorted(place)))

    @staticmethod
    def _terms_in(
        algebra: Algebra, tops: Sequence[Element], names: frozenset[str]
    ) -> list[Element]:
        return [c for top in tops for m, c in algebra.collect(top, names).items() if m]

    def _factors(self, algebra: Algebra, a: Element) -> list[Element]:
        powers = algebra.factor(algebra.plain(a)).holding(self._family.system.variables).powers
        return [algebra.lift(f) for f, e in powers for _ in range(int(e))]

    def _factorises(self, algebra: Algebra, a: Element) -> bool:
        """The biquadratics also show the factors that need a relation."""
        hidden = algebra.roots and any(map(algebra.is_zero, self._biquadratics(algebra, a)))
        return bool(hidden) or len(self._factors(algebra, a)) > 1

    def _biquadratics(self, algebra: Algebra, a: Element) -> Iterator[Element]:
        held = self._held(algebra, a)
        for u, v in combinations(sorted(held, key=lambda name: (held[name], name)), 2):
            if held[u] == 1:
                yield biquadratic(algebra, a, u, v)

    def _leading(self, algebra: Algebra, a: Element) -> Iterator[Locus]:
        for name in sorted(self._held(algebra, a)):
            yield self._family.locus(algebra, algebra.ring.coefficients(a, name)[-1:])

    def _without_factor(self, algebra: Algebra, a: Element, bottom: Element) -> Iterator[Locus]:
        """A factor may become a constant, or cancel against the denominator."""
        yield from self._leading(algebra, a)
        for f in self._factors(algebra, a):
            name = min(self._held(algebra, f))
            yield self._family.locus(algebra, [algebra.remainder(bottom, f, name)])
