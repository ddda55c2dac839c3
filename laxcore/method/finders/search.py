"""Trying the finders in turn, until the verifier proves a pair that is worth having."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from itertools import product
from typing import NamedTuple

from laxcore.algebra.expression import Expr, calls_in
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.signs import SIGNS
from laxcore.lattice.sites import C0, Site
from laxcore.lattice.system import System, entries_of, symbols_in
from laxcore.method.ask import Steps
from laxcore.method.derivation import Derivation
from laxcore.method.finders.problem import FinderProblem, Round, Search
from laxcore.method.finders.workers import Effort, Spread
from laxcore.method.pipeline import as_read
from laxcore.read.draft import Draft
from laxcore.read.source import Source
from laxcore.read.system.adjoined import with_roots
from laxcore.read.system_file import SystemFile
from laxcore.runtime.context import Context
from laxcore.runtime.kinds import Finder
from laxcore.runtime.settings import DEFAULT_FINDERS
from laxcore.saved import saved

_IDLE = "carries nothing along some direction of the lattice, so that any matrices would do"


@saved
class Tried(NamedTuple):
    """One method, and how it ended."""

    method: str
    outcome: str
    """found, lesser, nothing, failed or skipped."""
    detail: str = ""


def shortcomings(found: Derivation) -> list[str] | None:
    """What a proved pair lacks of being worth having; None if there is no such pair."""
    if not (found.answer and (verdict := found.stages.verdict)):
        return None
    lacks = {
        "is only weak": verdict.strength != "strong",
        "is reducible": verdict.irreducible is False,
        "is not shown to be irreducible": verdict.irreducible is None,
        "is not shown to have an essential spectral parameter": not verdict.essential,
    }
    return [words for words, holds in lacks.items() if holds] or [_IDLE] * _is_idle(found)


def _is_idle(found: Derivation) -> bool:
    from laxcore.method.verify.transport import Square, is_idle_in_some_direction

    squares = {
        site: Square(own.face, own.cores)
        for site, own in found.squares.items()
        if own.face and own.cores
    }
    # These come from a cube, whose side faces have already fixed the matrices.
    if squares[C0].face.system.lattice.terms or (found.pair and found.pair.far):
        return False
    with suppress(Undecided):
        return is_idle_in_some_direction(
            lambda site: squares[found.classes.first(Site(site.n % 2, site.m % 2))]
        )
    return False


def wanted(tried: Iterable[Tried]) -> str:
    """What the pair had to be, for the reason of a search that gave none."""
    return Note("wanted_pair", lesser=any(own.outcome == "lesser" for own in tried))


def chosen_finders(context: Context, shipped: bool = True) -> list[Finder]:
    """By default a third party's go first; the `shipped` ones follow, or else only stand in."""
    offers = context.offers
    offered = offers.of("finders")
    usual = sorted(offered.keys() - DEFAULT_FINDERS)
    usual += [name for name in DEFAULT_FINDERS if name in offered and (shipped or not usual)]
    names = dict.fromkeys(context.options.finders or usual)
    return [offers.choose("finders", name).item for name in names]


def find(context: Context, system: System) -> Derivation:
    """A yes or undecided, since no search shows that there is no pair."""
    context.require_choices()
    finders, tried, notes = chosen_finders(context, shipped=False), list[Tried](), list[str]()
    system = replace(system, lax={})
    try:
        for own, found, warnings in searches(context, system, finders, Effort()):
            notes += warnings
            if found:
                return found.noting(*notes)
            tried.append(own)
        names = ", ".join(finder.name for finder in finders) or "none is installed"
        reason: str = Note("no_finder_gave_a_pair", names=names, wanted=wanted(tried))
    except Undecided as obstacle:
        reason = obstacle.reason
    return Derivation("verify", system, reason=reason, notes=tuple(notes))


def searches(
    context: Context, system: System, finders: list[Finder], effort: Effort
) -> Iterator[tuple[Tried, Derivation | None, list[str]]]:
    """Each finder's turns, with its pair and its warnings. Undecided if no square can be solved."""
    steps = Steps(context, system)
    others = steps.faces(context.options.eliminate, any_corner=True)
    effort = effort._replace(size=2) if effort.is_brief else effort
    problem = FinderProblem(system, others.pop(C0), steps.algebra, Search(effort.size), others)
    rounds = [Round([2])] if effort.is_brief else _rounds(range(2, problem.size + 1), effort.orders)
    outcomes = dict[str, str]()
    each = {finder.name: Spread(context, finder.name, effort) for finder in finders}
    for (number, own), finder in product(enumerate(rounds), finders):
        if finder.in_rounds or not number:
            (search := each[finder.name]).round = own._replace(is_first=not number)
            outcome, found = _turn(context, finder, replace(problem, search=search))
            if outcome != "nothing":
                outcomes[finder.name] = outcome
            detail = "; ".join(dict.fromkeys(search.remarks)) or finder.description
            yield (
                Tried(finder.name, outcomes.get(finder.name, outcome), detail),
                found,
                search.warnings,
            )


def _rounds(sizes: Sequence[int], orders: Sequence[int]) -> list[Round]:
    """A symmetry of order N − 1 suggests N × N. Alternation may double it in one direction."""
    likely = [(max(orders) + 1, False), (min(orders) + 1, True)] if orders else []
    rounds = [Round([size], is_late) for size, is_late in likely if size in sizes]
    for is_late in (False, True):
        rounds.append(Round([size for size in sizes if (size, is_late) not in likely], is_late))
    return [own for own in rounds if own.sizes]


def _turn(
    context: Context, finder: Finder, problem: FinderProblem
) -> tuple[str, Derivation | None]:
    context.listener.stage(f"finder {finder.name}")
    ask, judge = partial(finder.propose, problem), partial(judged, context, problem.system)
    search, lesser, failures = problem.search, list[str](), list[str]()
    with closing(context.proposals("finders", finder.name, ask, judge, failures)) as proposals:
        for found in proposals:
            if (lacks := shortcomings(found)) == []:
                return "found", replace(found, finder=finder.name)
            lesser = lesser or lacks or []
    search.remarks += [Note("lesser_pair", lacks=" and ".join(lesser))] * bool(lesser) + failures
    search.warnings += failures
    return "lesser" if lesser else "failed" if failures else "nothing", None


def _formulas(value: object) -> object:
    if isinstance(value, list | tuple):
        return [_formulas(item) for item in value]
    return value.expr() if isinstance(value, Polynomial | Quotient | Factor) else value


def judged(context: Context, system: System, proposal: object) -> Derivation:
    return as_read(context, "pair", with_pair(system, proposal))


def with_pair(system: System, proposal: object) -> System:
    """Raises ValueError if the proposal is malformed."""
    if not isinstance(proposal, Mapping) or "L" not in proposal:
        raise ValueError("it must propose dictionaries with the key L")
    table = {key: _formulas(value) for key, value in proposal.items() if key != "roots"}
    keys = SystemFile(Source("a finder's proposal"))
    if not isinstance(roots := proposal.get("roots", {}), Mapping):
        raise ValueError("its roots must be a dictionary with a relation for each new name")
    relations: dict[str, Expr] = {
        keys.names(name, "roots")[0]: keys.formula(_formulas(relation), "roots").expr
        for name, relation in roots.items()
    }
    system = with_roots(system, relations)
    lax = keys.scope.completed(Draft((), lax=keys.lax(table))).lax
    if calls_in(line.expr for line in entries_of(lax)):
        raise ValueError("it proposed a function; use the system's name for it")
    held = set(symbols_in(entries_of(lax)))
    if unknown := sorted(held.difference(system.symbols, SIGNS)):
        raise ValueError(f"it proposed a pair with {unknown[0]}, which this system does not have")
    return replace(system, lax=lax, convention="")
