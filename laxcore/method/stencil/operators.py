"""Are some linear equations for one wave function compatible on the solutions?

Each is a polynomial in the shifts, whose coefficients are functions on the solutions. Buchberger's
algorithm for such operators finds all that follows from them. Either the wave function must vanish,
or the result is a Gröbner basis: then the wave function is free at the sites below its leading
terms, and the equations give the rest without contradiction.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import permutations, product
from typing import Any, NamedTuple

from laxcore.algebra.polynomial import NOUGHT
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.sites import C0, Site, highest, lowest
from laxcore.method.stencil.coefficients import Lazy, SolutionField

Order = Callable[[Site], Any]
_MOST_STEPS = 600
_ZERO = Lazy.of(NOUGHT)


class Operator(NamedTuple):
    terms: dict[Site, Lazy]
    sources: frozenset[tuple[int, Site]]
    """The given equations that it is made of, each by its position and its shift."""

    def shift(self, step: Site) -> Operator:
        terms = {site.plus(step): own.shift(step) for site, own in self.terms.items()}
        return Operator(terms, frozenset((n, own.plus(step)) for n, own in self.sources))


def orders(dimension: int) -> Iterator[Order]:
    """Lexicographic ones, with the last direction first as a rule; then the same by degree."""
    for graded, directions in product((0, 1), permutations(reversed(range(dimension)))):
        yield lambda site, g=graded, d=directions: (g * sum(site), *(site[i] for i in d))  # type: ignore[misc]


def lies_beyond(site: Site, leader: Site) -> bool:
    return min(site.minus(leader)) >= 0


class Completion:
    """Done with numbers. It is exact once all of `zeros` are proved to vanish."""

    def __init__(
        self, given: Sequence[dict[Site, Lazy]], field: SolutionField, order: Order
    ) -> None:
        self._field, self.order, self._steps = field, order, 0
        self.basis: dict[Site, Operator] = {}
        """By leading site."""
        self.zeros: list[Lazy] = []
        self.sources: set[tuple[int, Site]] = set()
        """Every shift of a given equation that was used."""
        self._pairs: list[tuple[Operator, Operator]] = []
        for n, terms in enumerate(given):
            kept = {site: own for site, own in terms.items() if not self._is_zero(own)}
            self._add(Operator(kept, frozenset([(n, C0)])))

    @property
    def forces_zero(self) -> bool:
        return C0 in self.basis

    def grows(self) -> bool:
        """Go on until one more equation follows. False if none does."""
        while self._pairs and not self.forces_zero:
            self._pairs.sort(key=lambda pair: self.order(self._meeting(pair)), reverse=True)
            top = self._meeting(pair := self._pairs.pop())
            if all(any(own is other for other in self.basis.values()) for own in pair):
                first, second = (own.shift(top.minus(self._leader(own))) for own in pair)
                if self._add(self._cancelled(first, second, top)):
                    return True
        return False

    def _meeting(self, pair: Sequence[Operator]) -> Site:
        return highest(map(self._leader, pair))

    def _leader(self, operator: Operator) -> Site:
        return max(operator.terms, key=self.order)

    def _is_zero(self, a: Lazy) -> bool:
        if is_zero := all(self._field.zeros(a)):
            self.zeros.append(a)
        return is_zero

    def _cancelled(self, operator: Operator, other: Operator, site: Site) -> Operator:
        """Less the multiple of `other` that removes this site."""
        if (steps := self._steps + 1) > _MOST_STEPS:
            raise Undecided(Note("completion_is_long", steps=_MOST_STEPS))
        self._steps, terms = steps, dict(operator.terms)
        ratio = terms.pop(site).join("/", other.terms[site])
        for there in sorted(other.terms.keys() - {site}):
            terms[there] = terms.get(there, _ZERO).join("-", ratio.join("*", other.terms[there]))
            if self._is_zero(terms[there]):
                del terms[there]
        self.sources |= operator.sources | other.sources
        return Operator(terms, operator.sources | other.sources)

    def _add(self, operator: Operator) -> bool:
        """Whether anything was left of it."""
        waiting, is_new = [operator], False
        while waiting and not self.forces_zero:
            own = waiting.pop()
            while own.terms:
                own = own.shift(C0.minus(lowest(own.terms)))  # A shift has an inverse.
                top = self._leader(own)
                if (below := next((s for s in self.basis if lies_beyond(top, s)), None)) is None:
                    break
                own = self._cancelled(own, self.basis[below].shift(top.minus(below)), top)
            if own.terms:
                is_new, leader = True, self._leader(own)
                if leader != C0 and any(self._field.zeros(own.terms[leader])):
                    raise Undecided(Note("leading_coefficient_alternates"))
                waiting += [self.basis.pop(s) for s in list(self.basis) if lies_beyond(s, leader)]
                self._pairs += [(own, other) for other in self.basis.values()]
                self.basis[leader] = own
                self.sources |= own.sources
        return is_new


def free_sites(leaders: Sequence[Site], dimension: int) -> list[Site] | None:
    """None if there are infinitely many."""
    on_axes = [[own[d] for own in leaders if sum(own) == own[d]] for d in range(dimension)]
    if not all(on_axes):
        return None
    box = (Site(*own) for own in product(*(range(min(own)) for own in on_axes)))
    return [site for site in box if not any(lies_beyond(site, own) for own in leaders)]


def mixed_area(first: Collection[Site], second: Collection[Site]) -> int:
    """The number of solutions that two compatible equations on these sites have as a rule.

    With constant coefficients, that is Bernstein's count of the roots of two polynomials.

    >>> mixed_area([Site(0), Site(1), Site(2)], [Site(0), Site(1), Site(0, 1)])
    2
    """
    # Each edge of the first polygon counts with the height of the second above it.
    total = 0
    for a, b in permutations(first, 2):
        normal = b.m - a.m, a.n - b.n
        on_it = [own for own in first if own.level(normal) >= a.level(normal)]
        is_edge = all(own.level(normal) == a.level(normal) for own in on_it)
        if is_edge and {a, b} == {min(on_it), max(on_it)}:
            total += max(own.level(normal) for own in second)
    return total
