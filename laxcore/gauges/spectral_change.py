"""Two pairs may differ by a gauge only after a change k → f(k) in one of them.

Around a closed path, tr(T²)/(tr T)² of the first at f(k) then equals that of the second at k. So
κ − f(k) is a factor of their difference, with κ in the place of k in the first.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from laxcore.algebra.polynomial import Quotient, renamed_rows
from laxcore.gauges.search import SITES, ByDirection, GaugeProblem
from laxcore.lattice.paths import Loop
from laxcore.lattice.sites import C123

# Past these, the products in all parameters could take far longer than the verdict did.
_LARGEST_SIZE, _MOST_TERMS = 3, 120


class SpectralChange(GaugeProblem):
    def candidates(self) -> Iterator[tuple[int, Quotient, ByDirection]]:
        """The number of the pair to change, f(k), and that pair with f(k) put in."""
        system, algebra, functions = self.system, self.algebra, self.functions
        k, kappa = system.along("3")[0], system.lattice.starting_at(C123)[0]
        entries = [
            e for pair in self.pairs for rows in pair.values() for row in rows for e in row if e
        ]
        is_tied = any(k in relation.symbols for _, relation in algebra.roots)
        terms = sum(len(e.numerator) + len(e.denominator) for e in entries)
        if is_tied or self.size > _LARGEST_SIZE or terms > _MOST_TERMS:
            return
        for path, solution in islice(self.loops(), 1):
            each = self.along(path, self.values(solution, (0, 0), SITES, {}))
            invariants = [Loop(T, functions).over_trace(2) for T in each]
            for number, (own, other) in enumerate((invariants, invariants[::-1])):
                gap = functions.lift(own.plain().renamed({k: kappa})) - other
                for base, _ in algebra.factor(gap.plain().numerator).powers if gap else ():
                    if base.degree(kappa) == 1 and k in base.symbols:
                        rest, slope = algebra.ring.coefficients(algebra.lift(base), kappa)
                        changed = {
                            d: functions.plain(
                                functions.matrix(
                                    renamed_rows(rows, {k: kappa}), {kappa: (-rest, slope)}
                                )
                            )
                            for d, rows in self.pairs[number].items()
                        }
                        yield number + 1, algebra.quotient((-rest, slope)), changed
