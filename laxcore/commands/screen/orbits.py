"""The symmetries of a family, which let one member speak for up to 63 others.

A move of `equivalence` is a symmetry if it only permutes the unknowns and changes their signs. The
members that these take to each other form an orbit, and its leader is the one that comes first.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.polynomial import Polynomial
from laxcore.commands.screen.equivalence import degrees_in, is_plain, moves
from laxcore.commands.screen.family import Family
from laxcore.lattice.system import fraction_at

_BLOCK = 8192


class Symmetry(NamedTuple):
    shares: tuple[tuple[int, ...], ...]
    """For each unknown and each of its values, what it adds to the index of the image."""
    corner: str = "12"
    """Towards which a member has the degrees that its image has towards 12. Under x → 1/x there is
    none, since the initial values are polynomials."""

    def of(self, digits: Sequence[int]) -> int:
        return sum(own[digit] for own, digit in zip(self.shares, digits, strict=True))


def identity(family: Family) -> Symmetry:
    base, count = len(family.values), len(family.unknowns)
    return Symmetry(tuple(tuple(range(0, base ** (n + 1), base**n)) for n in range(count))[::-1])


def symmetries(family: Family, algebra: Algebra, keeping: str = "") -> list[Symmetry]:
    """Those of one equation that is affine in the unknowns. They form a group.

    `keeping` may be "growth" or "cube", for those that cannot change that verdict.
    """
    system, unknowns, same = family.system, frozenset(family.unknowns), identity(family)
    tied = (name for relation in system.relations for name in relation.symbols)
    if system.equations[1:] or not is_plain(system) or not unknowns.isdisjoint(tied):
        return [same]
    top, bottom = map(algebra.plain, fraction_at(algebra, system.lines()[0][0]))
    parts, degrees = top.collected(unknowns), degrees_in(system, top)
    rest = parts.pop((), Polynomial(()))
    each = [parts.pop(((a, 1),), None) for a in family.unknowns]
    terms = [own for own in each if own]
    place = {f: (n, sign) for n, own in enumerate(terms) for f, sign in ((own, 1), (-own, -1))}
    if parts or len(place) < 2 * len(each) or not unknowns.isdisjoint(bottom.symbols):
        return [same]
    is_multi_affine = len(degrees) == sum(map(top.degree, degrees)) == sum(degrees.values()) == 4
    takes_all = not keeping or (keeping == "growth" and is_multi_affine)
    digit, found = {value: n for n, value in enumerate(family.values)}, {same.shares: same}
    for move, factor in product(moves(system), (1, -1)):
        if not (takes_all or move.only_negates):
            continue
        # A member may share a factor with the denominator, and its image must then do so too.
        if move.inverts and not system.variables.isdisjoint(bottom.symbols):
            continue
        below = move._replace(inverts=False).of(bottom, degrees)
        if below not in (bottom, -bottom) or move.of(rest, degrees) != (rest, -rest)[factor < 0]:
            continue
        try:
            images = [place[move.of(own, degrees)] for own in terms]
            shares = tuple(
                tuple(same.shares[n][digit[factor * sign * value]] for value in family.values)
                for n, sign in images
            )
        except KeyError:  # The image is not in the family.
            continue
        corner = "" if move.inverts else move.source.label or "0"
        found.setdefault(shares, Symmetry(shares, corner))
    return list(found.values())


def leaders(family: Family, group: Sequence[Symmetry]) -> Iterator[tuple[int, int]]:
    """The index of each, with the size of its orbit.

    The last unknowns run through a block. Their share in each image is looked up in a table.
    """
    base, first = len(family.values), len(family.unknowns) - 1
    while first and base ** (len(family.unknowns) - first + 1) <= _BLOCK:
        first -= 1
    gains = [
        [sum(shares) - n for n, shares in enumerate(product(*own.shares[first:]))] for own in group
    ]
    size, heads = len(gains[0]), zip(*(product(*own.shares[:first]) for own in group), strict=True)
    for start, shares in zip(range(0, family.size, size), heads, strict=True):
        # An image comes later just if its gain within the block exceeds its lag.
        lags = sorted(((start - sum(own), n) for n, own in enumerate(shares)), reverse=True)
        left: Sequence[int] = range(size)
        for lag, n in lags:
            gain = gains[n]
            left = [own for own in left if gain[own] >= lag]
        fixed = dict.fromkeys(left, 0)
        for lag, n in lags:
            gain = gains[n]
            for own in [own for own in left if gain[own] == lag]:
                fixed[own] += 1
        yield from ((start + own, len(group) // count) for own, count in fixed.items())
