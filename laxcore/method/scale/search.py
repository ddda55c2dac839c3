"""Trying the strategies' proposals in turn. None is used unless it verifies."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from typing import NamedTuple

from laxcore.algebra.polynomial import Factor
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.pair import LaxPair
from laxcore.lattice.records import Ratios, Scaling, Verdict
from laxcore.lattice.sites import C0, STEP, Site
from laxcore.lattice.system import System
from laxcore.method.ask import Steps
from laxcore.method.scale.problem import ScaleProblem


class Attempt(NamedTuple):
    """A pair that was tried. Without one, the strategy proposed nothing."""

    strategy: str
    pair: LaxPair | None = None
    verdicts: Mapping[Site, Verdict] = {}
    """On each square. A proposal has none unless it holds on all."""
    linked_to: int | None = None
    a: Factor | None = None
    """The factors are those of that earlier attempt that holds, counted from 1, times a₁/a."""


def attempts(steps: Steps, problem: ScaleProblem) -> Iterator[Attempt]:
    """Every distinct proposal of the chosen strategies. Ends in Undecided if none verifies."""
    context, system, failures = steps.context, problem.system, list[str]()
    for block in problem.blocks:
        problem.determinant("1", block)  # Singular cores are no strategy's fault.
    tried, verified = set[tuple[Scaling, ...]](), dict[object, Scaling]()
    for strategy in context.strategies:
        ask = partial(context.ask, "scale", object, strategy=strategy, problem=problem)
        check, proposed, before = partial(_checked, problem), False, len(steps.notes)
        for pair in context.proposals("strategies", strategy.name, ask, check, steps.notes):
            proposed, scalings = True, tuple(problem.on_squares(pair))
            essence = tuple(_up_to_constants(system, own) for own in scalings)
            if scalings in tried or essence in verified:
                continue
            tried.add(scalings)
            if not (verdicts := _verdicts(steps, problem, pair)):
                yield Attempt(strategy.name, pair)
                continue
            gauges = enumerate((_gauge(system, old, scalings[0]) for old in verified.values()), 1)
            link = next(((number, a) for number, a in gauges if a is not None), ())
            verified[essence] = scalings[0]
            yield Attempt(strategy.name, pair, verdicts, *link)
        failures += steps.notes[before:]
        if not proposed:
            yield Attempt(strategy.name)
    if not verified:
        names, uneven = tuple(own.name for own in context.strategies), len(problem.edges) > 2
        raise Undecided(
            Note("no_scale_factor", names=names, failures=tuple(failures), uneven=uneven)
        )


def _verdicts(steps: Steps, problem: ScaleProblem, pair: LaxPair) -> dict[Site, Verdict]:
    if not problem.fits(pair):
        return {}
    verdicts = {
        site: steps.verdict(own.face, own.cores, Ratios(own.ratios), scaling)
        for own, (site, (_, scaling)) in zip(problem.squares, pair.squares.items(), strict=True)
    }
    return verdicts if all(verdict.holds for verdict in verdicts.values()) else {}


def _checked(problem: ScaleProblem, proposal: object) -> LaxPair:
    """Raises ValueError if the proposal is malformed."""
    if isinstance(proposal, str | Factor | list):
        proposal = problem.scaling(proposal)
    if isinstance(proposal, Scaling):
        if proposal.t2 or proposal.s1:
            raise ValueError("it proposed factors for the far edges of one square; use by_edge")
        _require_in_place(problem, proposal, 4 if proposal.t_odd or proposal.s_odd else 2)
        return problem.pair(proposal)
    if not isinstance(proposal, LaxPair) or [c for c, _ in proposal.squares.values()] != [
        own.cores for own in problem.squares
    ]:
        raise ValueError(f"it proposed a {type(proposal).__name__}, not a Scaling or a formula")
    for scaling in problem.on_squares(proposal):
        _require_in_place(problem, Scaling(*scaling.faces()[0]), 4)
    return proposal


def _require_in_place(problem: ScaleProblem, scaling: Scaling, count: int) -> None:
    system = problem.system
    if any(len(part) != len(problem.blocks) for part in scaling[:count]):
        raise ValueError("it proposed a Scaling without one factor for each block")
    for part, direction in zip(scaling[:count], "1212", strict=False):
        allowed = (set(system.symbols) - system.variables).union(system.at(C0, STEP[direction]))
        if system.reaches_beyond:  # Then the factor may go wherever its matrix does.
            allowed.update(*(e.symbols for row in problem.cores.along(direction) for e in row))
        if not all(isinstance(f, Factor) and f.symbols <= allowed for f in part):
            raise ValueError(
                "it proposed a factor that is not a function of the fields on its own edge"
            )


def _up_to_constants(system: System, scaling: Scaling) -> tuple[Factor, ...]:
    """What is left of the factors without their signs and the parts that hold no field."""
    return tuple(
        Factor.of((base if base.sign > 0 else -base, e) for base, e in held.powers)
        for held in (factor.holding(system.variables) for factor in scaling.factors)
    )


def _gauge(system: System, old: Scaling, new: Scaling) -> Factor | None:
    """The function a with new = old · a₁/a up to a constant, if there is one.

    >>> import laxcore
    >>> first, second, *_ = laxcore.derive("mKdV", scaling="all").factors
    >>> first.t, second.t, second.a
    ((1/x,), (1/x1,), 1/x)
    """
    if old.t_odd or new.t_odd or new.t2:
        return None
    both = zip(_up_to_constants(system, new), _up_to_constants(system, old), strict=True)
    changes = [n / o for n, o in both]
    a = changes[0].where(lambda base: system.lattice.sites_in(base.symbols) == {C0}) ** -1
    t, s = ((a.renamed(system.shift(direction)) / a,) * len(new.t) for direction in "12")
    return a if tuple(changes) == _up_to_constants(system, Scaling(t, s)) else None
