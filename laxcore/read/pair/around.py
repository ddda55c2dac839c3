"""A given pair on one square of each class. Its four edges may all carry different matrices."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from operator import mul

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.polynomial import Factor
from laxcore.base.errors import InputError, Undecided
from laxcore.base.notes import Note
from laxcore.lattice import square
from laxcore.lattice.edges import Around
from laxcore.lattice.records import Cores, Scaling
from laxcore.lattice.sites import C0, C1, C2, C12, CHECKERBOARD, Site
from laxcore.lattice.system import FAR_KEYS, Lax, Line, System
from laxcore.lattice.variables import spelt
from laxcore.read.pair import table
from laxcore.read.pair.radicals import with_radicals

_Rows = Sequence[Sequence[Line]]


class GivenPair:
    def __init__(self, system: System, algebra: Algebra) -> None:
        self._system, self._algebra, self.lax = system, algebra, table.completed(system)
        self._uneven = system.classes.signs or FAR_KEYS & system.lax.keys()
        self.cores: dict[Site, Cores] = {}
        """Empty if only scale factors are given."""
        self._inside: dict[Site, Scaling] = {}
        if "L" in self.lax and self._uneven:
            self.cores, self._inside = _cores(system, self.lax, algebra)
        elif "L" in self.lax:
            self.cores[C0], self._inside[C0] = table.given_cores(self.lax, algebra)

    def scalings(self, cores: Mapping[Site, Cores]) -> dict[Site, Scaling]:
        """The given t and s, times the radicals that were taken out of the given matrices."""
        algebra, found = self._algebra, dict[Site, Scaling]()
        if not self._uneven and not cores[C0].far:
            return {C0: table.given_scaling(self.lax, cores[C0], self._inside.get(C0), algebra)}
        for site, own in cores.items():
            ones = (Factor(),) * len(own.blocks)
            around = _around(self._system, self.lax, "ts", site)
            outside = (table.per_block(algebra, rows[0], own) if rows else ones for rows in around)
            inside = self._inside[site].faces()[0] if site in self._inside else [ones] * 4
            edges = zip(inside, outside, strict=True)
            found[site] = Scaling.around(*(tuple(map(mul, *edge)) for edge in edges))
        return found


def _around(system: System, lax: Lax, letters: str, site: Site) -> Around[_Rows]:
    """The matrices LM or the factors ts on the four edges, each before its shift. May be empty."""

    def on(key: str, start: Site) -> _Rows:
        rows = lax.get(key + "_odd" * (CHECKERBOARD.at(start) < 0)) or lax.get(key, ())
        return [[square.at(system, line, start) for line in row] for row in rows]

    def far(key: str, step: Site) -> _Rows:
        if (own := spelt(key, step)) not in lax:
            return on(key, site.plus(step))
        for line in (line for row in lax[own] for line in row):
            if not system.lattice.sites_in(line.expr.symbols) <= {step, C12}:
                names = " and ".join(system.at(step, C12)[:: len(system.fields)])
                raise InputError(f"{own} belongs to a far edge, so write it in {names}", line.place)
        return [square.shifted(system, row, C0.minus(step)) for row in on(own, site)]

    first, second = letters[0], letters[1]
    return Around(on(first, site), on(second, site), far(first, C2), far(second, C1))


def _cores(
    system: System, lax: Lax, algebra: Algebra
) -> tuple[dict[Site, Cores], dict[Site, Scaling]]:
    if system.reaches_beyond:
        raise Undecided(Note("matrices_leave_unlike_squares"))
    entries = {
        site: [
            [[with_radicals(algebra, line) for line in row] for row in rows]
            for rows in _around(system, lax, "LM", site)
        ]
        for site in system.classes.sites
    }
    blocks = table.blocks_of([matrix for own in entries.values() for matrix in own])
    cores, inside = {}, dict[Site, Scaling]()
    for site, own in entries.items():
        (L, M, top, right), radicals = zip(
            *(table.split(algebra, m, blocks) for m in own), strict=True
        )
        far = None if (top, right) == (L, M) else Cores(top, right, blocks)
        cores[site], inside[site] = Cores(L, M, blocks, far=far), Scaling.around(*radicals)
    return cores, inside
