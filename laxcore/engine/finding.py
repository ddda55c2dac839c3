"""Trying the finders in turn, until the verifier proves a pair that is worth having."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from time import monotonic
from typing import NamedTuple

from laxcore.algebra.formula.expression import Expr, calls_in
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient
from laxcore.base.errors import Undecided
from laxcore.engine import pipeline
from laxcore.engine.finders import Finder, FinderProblem
from laxcore.engine.order import as_read
from laxcore.engine.session import Session
from laxcore.engine.settings import DEFAULT_FINDERS
from laxcore.engine.spreading import Effort, Spread
from laxcore.formats.read.source import Source
from laxcore.formats.read.system_file import SystemFile
from laxcore.lattice.signs import SIGNS
from laxcore.lattice.sites import C0, Site
from laxcore.model.derivation import Derivation
from laxcore.model.draft import Draft
from laxcore.model.system import System, entries_of, symbols_in
from laxcore.steps.system.adjoined import with_roots

_IDLE = "carries nothing along some direction of the lattice, so that any matrices would do"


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
    from laxcore.steps.verify.transport import Square, is_idle_in_some_direction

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
    lesser = "; only lesser pairs turned up" * any(own.outcome == "lesser" for own in tried)
    return f"proved, strong and irreducible, with an essential spectral parameter{lesser}"


def chosen_finders(session: Session, shipped: bool = True) -> list[Finder]:
    """By default a third party's go first; the `shipped` ones follow, or else only stand in."""
    offers = session.offers
    offered = offers.of("finders")
    usual = sorted(offered.keys() - DEFAULT_FINDERS)
    usual += [name for name in DEFAULT_FINDERS if name in offered and (shipped or not usual)]
    names = dict.fromkeys(session.options.finders or usual)
    return [offers.choose("finders", name).item for name in names]


def find(session: Session, system: System) -> Derivation:
    """A yes or undecided, since no search shows that there is no pair."""
    session.require_choices()
    finders, tried = chosen_finders(session, shipped=False), list[Tried]()
    session.system = system = replace(system, lax={})
    try:
        for own, found in searches(session, system, finders, Effort()):
            if found:
                return found
            tried.append(own)
    except Undecided as obstacle:
        return Derivation("verify", system, reason=str(obstacle))
    names = ", ".join(finder.name for finder in finders) or "none is installed"
    return Derivation(
        "verify", system, reason=f"no finder ({names}) gave a pair that is {wanted(tried)}"
    )


def searches(
    session: Session, system: System, finders: list[Finder], effort: Effort
) -> Iterator[tuple[Tried, Derivation | None]]:
    """Each finder's turn, with its pair. Undecided if the system cannot be solved on a square."""
    algebra = session.algebra(system)
    face = pipeline.solve_face_any_way(session, system, algebra, session.options.eliminate)
    since = monotonic()
    for finder in finders:
        search = Spread(session, finder.name, effort, since)
        outcome, found = _turn(
            session, finder, FinderProblem.of(system, face, algebra, search), search.remarks
        )
        yield Tried(finder.name, outcome, "; ".join(search.remarks) or finder.description), found


def _turn(
    session: Session, finder: Finder, problem: FinderProblem, remarks: list[str]
) -> tuple[str, Derivation | None]:
    session.listener.stage(stage := f"finder {finder.name}")
    ask, judge = partial(finder.propose, problem), partial(_judged, session, problem.system)
    outcome, lesser = "nothing", list[str]()
    with closing(session.proposals("finders", finder.name, stage, ask, judge)) as proposals:
        for found in proposals:
            if (lacks := shortcomings(found)) == []:
                return "found", replace(found, finder=finder.name)
            lesser = lesser or lacks or []
    if lesser:
        outcome = "lesser"
        remarks.append(f"it gave a pair that {' and '.join(lesser)}")
    failures = [w for w in session.warnings if w.startswith(f"the finder {finder.name} of ")]
    remarks += failures[-1:]
    return "failed" if failures and not lesser else outcome, None


def _formulas(value: object) -> object:
    if isinstance(value, list | tuple):
        return [_formulas(item) for item in value]
    return value.expr() if isinstance(value, Polynomial | Quotient | Factor) else value


def _judged(session: Session, system: System, proposal: object) -> Derivation:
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
    return as_read(session, "pair", replace(system, lax=lax, convention=""))
