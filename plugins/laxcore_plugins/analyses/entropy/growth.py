"""The growth of the degrees for other commands, which need no more directions than settle it."""

from __future__ import annotations

from laxcore.plugin import Growth, Run, Source, Undecided, hookimpl

_HIGH, _STEEP, _EARLY = 5000, 1.3, 6


@hookimpl(trylast=True)
def laxcore_growth(run: Run, source: Source, hasty: bool) -> Growth:
    from laxcore_plugins.analyses.entropy.command import entropy

    # Most systems that are not integrable show it in the first direction.
    for corners in ("12", None):
        try:
            report = entropy(run, source, corners, None, None, None)
        except Undecided as obstacle:
            return Growth(reason=obstacle.reason)
        unfitted = [own for own in report.directions if not own.fit]
        is_steep = any(
            len(degrees) > _EARLY and degrees[-1] > max(_HIGH, _STEEP * degrees[-2])
            for _, degrees, *_ in unfitted
        )
        if report.is_exponential or (hasty and is_steep):
            break
    causes = (own.reason for own in unfitted if own.corner == report.corner)
    return Growth(
        tuple(report.degrees or ()),
        report.growth,
        report.entropy,
        report.suggests,
        report.reason or next(causes, None),
        report.is_exponential or is_steep,
        report.system,
    )
