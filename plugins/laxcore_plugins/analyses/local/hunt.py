"""What the two searches share: the fields that they work in, the known poles, and the report."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, Generic

from laxcore.plugin import InputError, LaxPair, Source, Undecided
from laxcore_plugins.analyses.local import riccati
from laxcore_plugins.analyses.local.disguise import Disguise
from laxcore_plugins.analyses.local.poles import Pool
from laxcore_plugins.analyses.local.quad import DIRECTIONS, Quad
from laxcore_plugins.analyses.local.question import R


class Hunt(Generic[R]):
    def __init__(self, quad: Quad, source: Source, report: R) -> None:
        self.quad, self._source, self.report = quad, source, report
        self.disguise = Disguise(quad)
        self.pool = Pool(self.disguise.plain.quad)
        # For a system, the first densities show the poles more quickly than the derivatives do.
        if quad.fields[1:] and self.disguise.plain.quad is quad and (pair := self.pair):
            for law in (own for d in DIRECTIONS for own in riccati.laws(quad, pair, d, 2)):
                for _, home, log in law.slots:
                    self.pool.add(quad.ring(log or 1), home)

    @cached_property
    def pair(self) -> LaxPair | None:
        """The input's own, or that of the cube. What is said on the way is not needed."""
        run, pair = self.quad.run, None
        warnings = list(run.warnings)
        with suppress(InputError, Undecided):
            pair = result.lax_pair if (result := run.pair(self._source)) else None
        run.warnings[:] = warnings
        run.is_about(self.quad.system)
        fits = pair and pair.covers_the_lattice and pair.system.fields == self.quad.fields
        return pair if fits else None

    def update(self, **changes: Any) -> None:
        """If the time runs out, the report is given as it then stands."""
        self.report = replace(self.report, **changes)
        self.quad.run.provisional(lambda: replace(self.report.judged(), system=self.quad.system))

    def doubt(self, sentence: str) -> None:
        self.update(undecided=(*self.report.undecided, sentence))
