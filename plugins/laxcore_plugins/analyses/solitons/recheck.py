"""The formulas as they are printed, in the equations as they were typed, modulo a prime."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from laxcore.plugin import INDICES, ModularPoint, Root, Site, Span, System, at_generic_points
from laxcore_plugins.analyses.local.duals import Dual, Duals
from laxcore_plugins.analyses.solitons.report import Solitons


class _WithPowers(Duals):
    def call(self, function: str, arguments: list[Any]) -> Dual:
        base, index = arguments
        return self.power(base, index.value)


def passes_the_recheck(report: Solitons, system: System, roots: Sequence[Root]) -> bool:
    """Whether they hold at some sites, and their derivatives by the phases are independent there.

    The second is a proof.
    """
    phases = report.phases
    formulas = [*report.values.items(), *report.abbreviations.items(), *report.solution.items()]

    def attempt(seed: int) -> bool:
        point = ModularPoint(roots, ("the recheck", seed))
        domain, span = _WithPowers(point.prime), Span(point)

        def values_at(site: Site) -> dict[str, Dual]:
            values = {n: domain.integer(steps) for n, steps in zip(INDICES, site, strict=False)}

            def value(name: str) -> Dual:
                if name in values:
                    return values[name]
                return Dual(point.prime, point[name], [int(name == own) for own in phases])

            for name, own in formulas:
                values[name] = own.evaluate(domain, value)
            return {name: value(name) for name in {*system.symbols, *system.fields}}

        # A solution without constants has its poles at fixed sites, so each attempt takes others.
        for start in (Site(n + 5 * seed, 2 * n + n * n % 3) for n in range(len(phases) + 2)):
            square = {corner: values_at(start.plus(corner)) for corner in system.stencil}
            here = dict(next(iter(square.values())))
            for name, (field, corner) in system.lattice.variable.items():
                here |= {name: square[corner][field]} if corner in square else {}
            if any(own.evaluate(domain, here.__getitem__).value for own in system.equations):
                return False
            for own in (values[field] for values in square.values() for field in system.fields):
                span.add({name: own.slope(n) for n, name in enumerate(phases)})
        return len(span) == len(phases)

    return next(at_generic_points(attempt))
