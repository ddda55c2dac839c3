"""The command `integrals`, and its report."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from laxcore.plugin import (
    Block,
    Equation,
    Expr,
    Face,
    Factor,
    Heading,
    InputError,
    Paragraph,
    Quotient,
    Report,
    Result,
    Run,
    Site,
    Source,
    Symbol,
    System,
    Tidy,
    Undecided,
    require_drawable,
)
from laxcore_plugins.analyses.integrals import monodromy, selection
from laxcore_plugins.analyses.integrals import orbit as orbits
from laxcore_plugins.analyses.integrals.reduction import Reduction
from laxcore_plugins.analyses.integrals.shortened import Shortened

_LONGEST_PERIOD = 200
Vector = tuple[int, int]


@dataclass(frozen=True, repr=False, kw_only=True)
class Integrals(Report):
    period: Vector
    variables: tuple[str, ...] = ()
    sites: Mapping[str, tuple[str, Vector]] = field(default_factory=dict)
    """For each variable, its field and site (n, m)."""
    shift: Vector | None = None
    """The lattice step that the map makes."""
    map: tuple[Expr, ...] = ()
    integrals: tuple[Expr, ...] = ()
    two_step_invariants: tuple[Expr, ...] = ()
    orbit: orbits.Orbit | None = None

    @property
    def summary(self) -> str:
        if not self.answer:
            return super().summary
        count = len(self.integrals)
        return (
            f"The reduction of period {self.period} is a map of dimension {len(self.variables)}, "
            f"with {count} functionally independent integral{'s' * (count > 1)} proved. "
            "It may have more."
        )

    @property
    def own_names(self) -> tuple[str, ...]:
        return self.variables

    def formulas(self) -> list[Block]:
        """The map as well, with a prime for the image."""
        images = zip(self.variables, self.map, strict=True)
        own = [Equation(Symbol(re.sub(r"(?=_?\d+$)", "_prime", v, count=1)), f) for v, f in images]
        count, blocks = len(self.integrals + self.two_step_invariants), super().formulas()
        return [*blocks[: len(blocks) - count], *own, *blocks[len(blocks) - count :]]

    def definitions(self) -> dict[str, Sequence[Expr]]:
        variables = tuple(Symbol(name) for name in self.variables)
        return {"variables": variables, "map": self.map, "integrals": self.integrals} | (
            {"two_step_invariants": self.two_step_invariants} if self.two_step_invariants else {}
        )

    def to_dict(self) -> dict[str, Any]:
        keys = ("variables", "map", "integrals", "two_step_invariants")
        return (
            super().to_dict()
            | {"period": list(self.period), "shift": self.shift and list(self.shift)}
            | {key: [str(item) for item in getattr(self, key)] for key in keys}
            | {"sites": {name: [f, n, m] for name, (f, (n, m)) in self.sites.items()}}
            | {"orbit": self.orbit and self.orbit._asdict()}
        )

    def document(self) -> list[Block]:
        blocks = super().document()
        if self.variables:
            where: list[str | Expr] = []
            for name, (own, site) in self.sites.items():
                where += [", ", Symbol(name), " = ", Symbol(own), str(site)]
            blocks += [
                Heading(f"The reduction of period {self.period}"),
                Paragraph("The staircase holds ", *where[1:], "."),
                Paragraph(
                    f"The map, of dimension {len(self.variables)}, is the shift by {self.shift}:"
                ),
                *(
                    Paragraph(Symbol(v), " → ", image)
                    for v, image in zip(self.variables, self.map, strict=True)
                ),
            ]
        if self.answer is False:
            blocks += [Heading("No integrals from this pair"), Paragraph(self.summary)]
        for heading, remark, letter, formulas in (
            (
                "Integrals",
                "Each is proved invariant under the map, and they are functionally independent. "
                "There may be more.",
                "I",
                self.integrals,
            ),
            (
                "Not integrals",
                "These are invariant only after two steps.",
                "J",
                self.two_step_invariants,
            ),
        ):
            if formulas:
                blocks += [Heading(heading), Paragraph(remark)]
                blocks += [Equation(Symbol(f"{letter}{n}"), f) for n, f in enumerate(formulas, 1)]
        if self.orbit:
            blocks.append(Heading(f"An orbit up to step {self.orbit.steps}, in floating point"))
            for n, (start, drift) in enumerate(
                zip(self.orbit.values, self.orbit.drift, strict=True), 1
            ):
                blocks.append(
                    Paragraph(
                        Symbol(f"I{n}"),
                        f" starts at {start:.12g}, and its relative drift is {drift:.1e}.",
                    )
                )
        return blocks


def _period(given: object) -> Vector:
    parts = [
        str(part).strip().replace("−", "-")
        for part in orbits.items(given.strip("()") if isinstance(given, str) else given)
    ]
    if len(parts) != 2 or not all(re.fullmatch(r"[+-]?0*[1-9][0-9]*", part) for part in parts):
        raise InputError(f"the period is two non-zero integers, as in --period 3,-1; got {given}")
    if any(len(part.lstrip("+-0")) > 9 for part in parts) or (
        sum(abs(int(part)) for part in parts) > _LONGEST_PERIOD
    ):
        shown = ",".join(part[:12] + "..." * (len(part) > 12) for part in parts)
        raise InputError(f"the period {shown} is past the limit of {_LONGEST_PERIOD} for |A| + |B|")
    A, B = map(int, parts)
    return A, B


def _steps(orbit: object, others: Mapping[str, object]) -> int:
    if orbit is None:
        if used := [name for name, given in others.items() if given is not None]:
            raise InputError(f"--{used[0]} needs --orbit N")
        return 0
    if not re.fullmatch(r"[0-9]{1,7}", str(orbit)) or not 0 < int(str(orbit)) <= orbits.MOST_STEPS:
        raise InputError(f"--orbit takes a number of steps from 1 to {orbits.MOST_STEPS:,}")
    return int(str(orbit))


def _in_steps(system: System, period: Vector) -> Vector:
    """After a shear, the period in the user's indices is another in directions 1 and 2."""
    A, B, _ = system.habits.as_read(Site(*period))
    if not (A and B):
        raise InputError(f"the period {period[0]},{period[1]} lies along an edge of the squares")
    return A, B


def _require_periodic(pair: Result, period: Vector, steps: Vector) -> None:
    A, B = period
    if pair.stages_at(Site(*steps)) is not pair.stages_at(Site()):
        raise InputError(
            f"the period {A},{B} changes a sign such as (-1)^n, so the lattice does not repeat "
            f"after it. It does after {2 * A},{2 * B}"
        )


def _require_determined(face: Face) -> None:
    system = face.system
    if system.edges:
        raise Undecided("the staircase is built only for fields on the vertices")
    if system.lattice.sequences:
        raise Undecided(
            "with sequences such as p[n] the lattice does not repeat, so there is no map"
        )
    if free := [name for name in system.at("12") if name not in face.solution]:
        raise Undecided(f"a face leaves {', '.join(free)} free, so the staircase gives no map")
    if any(name not in system.at("12") and name not in face.edges for name in face.solution):
        raise Undecided(
            "the system constrains corners 0, 1 and 2, or its pair leaves the square, so the "
            "staircase gives no map"
        )


def integrals(
    run: Run, source: Source, period: object, orbit: object = None, **drawing: object
) -> Integrals:
    report, steps = Integrals(period=_period(period)), _steps(orbit, drawing)
    if isinstance(path := drawing["plot"], str | os.PathLike):
        require_drawable(os.fspath(path), [source.origin])
    pair = run.pair(source)
    face, _, cores, _, scaling, verdict = pair.stages

    def typed(step: Vector) -> Vector:
        n, m, _ = pair.system.habits.as_typed(Site(*step)) if pair.system else Site(*step)
        return n, m

    try:
        if face is None:
            raise Undecided(pair.reason)
        _require_periodic(pair, report.period, in_steps := _in_steps(face.system, report.period))
        for corner in ("", "1", "2", "12"):
            _require_determined(pair.stages_at(Site.of(corner)).face or face)
        run.announce("staircase")
        reduction = Reduction(pair, run.algebra(face.system), in_steps)
        tidy, images = Tidy(reduction, reduction.algebra.factor), reduction.images()
        report = replace(
            report,
            variables=tuple(reduction.free),
            sites={name: (f, typed(site)) for name, (f, site) in reduction.sites().items()},
            shift=typed(reduction.shift),
            map=tuple(map(tidy, images)),
        )
        if steps:  # Refuse missing values before the long part.
            orbits.start(
                reduction, _needed(reduction, images), drawing["values"], drawing["initial"]
            )
        if pair.answer is False and verdict:
            return replace(
                report,
                answer=False,
                reason=f"{pair.reason}; no integrals are taken from such a pair",
            )
        if not (pair and cores and scaling):
            raise Undecided(
                f"there is no Lax pair to use ({pair.reason}); give one under [lax], or save one "
                "with laxcore discover -o FILE"
            )
        if pair.L2:
            raise Undecided(
                "L2 and M1 are not the shifts of L and M, so the pair is not one of this lattice. "
                "Give the lattice of mirror images, with signs such as (-1)^(n+m)"
            )
        run.announce("monodromy")
        candidates = list(monodromy.candidates(reduction, pair))
        run.announce("invariance")
        found, two_step = selection.select(reduction, candidates)
    except Undecided as obstacle:
        return replace(report, reason=str(obstacle))
    short = Shortened(reduction, tidy)
    report = replace(
        report, integrals=tuple(map(short, found)), two_step_invariants=tuple(map(short, two_step))
    )
    if steps:
        run.announce("orbit")
        first = orbits.start(
            reduction, _needed(reduction, [*images, *found]), drawing["values"], drawing["initial"]
        )
        chosen = orbits.items(drawing["axes"]) or reduction.free[:2]
        axes = [orbits.formula(reduction, axis, "--axes", list(first)) for axis in chosen]
        if len(axes) != 2:
            raise InputError("--axes takes two formulas, as in y0-y1,y1-y2")
        walked, points = orbits.iterate(reduction.free, images, found, axes, first, steps)
        report = replace(report, orbit=walked)
        if walked.steps < steps:
            report = replace(
                report,
                warnings=(f"the orbit meets a pole or overflows in step {walked.steps + 1}",),
            )
        if isinstance(path, str | os.PathLike):
            title = f"{face.system.name or 'Orbit'}, period {report.period}"
            orbits.plot(os.fspath(path), points, [str(tidy(axis)) for axis in axes], title)
    if not found:
        moving = any(candidate.holding(reduction.variables).powers for candidate in candidates)
        cause = "gave no function that one step keeps" if moving else "hold no field"
        reason = f"the invariants of the monodromy {cause}; the map may have integrals all the same"
        return replace(report, reason=reason)
    return replace(report, answer=True)


def _needed(reduction: Reduction, formulas: Sequence[Quotient | Factor]) -> list[str]:
    held = set(reduction.free).union(*(formula.symbols for formula in formulas))
    for name, relation in reversed(reduction.face.roots):
        held |= relation.symbols if name in held else set()
    return [name for name in reduction.symbols if name in held]
