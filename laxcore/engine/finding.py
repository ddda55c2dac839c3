"""Trying the finders in turn, until the verifier proves a pair that is worth having."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from laxcore.algebra.polynomial import Factor, Polynomial, Quotient
from laxcore.base.errors import Undecided
from laxcore.engine import pipeline
from laxcore.engine.finders import FinderProblem
from laxcore.engine.order import as_read
from laxcore.engine.session import Session
from laxcore.formats.read.source import Source
from laxcore.formats.read.system_file import SystemFile
from laxcore.lattice.signs import SIGNS
from laxcore.model.derivation import Derivation
from laxcore.model.draft import Draft
from laxcore.model.system import System, entries_of, symbols_in

_WANTED = "proved, strong and irreducible, with an essential spectral parameter"


def find(session: Session, system: System) -> Derivation:
    """A yes or undecided, since no search shows that there is no pair."""
    session.require_choices()
    names = session.options.finders or sorted(session.offers.of("finders"))
    finders = [session.offers.choose("finders", name).item for name in dict.fromkeys(names)]
    session.system = system = replace(system, lax={})
    lesser = False
    try:
        algebra = session.algebra(system)
        face = pipeline.solve_face(session, system, algebra, session.options.eliminate)
    except Undecided as obstacle:
        return Derivation("verify", system, reason=str(obstacle))
    for finder in finders:
        session.listener.stage(stage := f"finder {finder.name}")
        ask = partial(finder.propose, FinderProblem(system, face, algebra))
        judge = partial(_judged, session, system)
        for found in session.proposals("finders", finder.name, stage, ask, judge):
            verdict = found.stages.verdict
            if found.answer and verdict:
                if verdict.strength == "strong" and verdict.irreducible and verdict.essential:
                    return replace(found, finder=finder.name)
                lesser = True
    tried = ", ".join(finder.name for finder in finders) or "none is installed"
    reason = f"no finder ({tried}) gave a pair that is {_WANTED}"
    return Derivation("verify", system, reason=reason + "; only lesser pairs turned up" * lesser)


def _formulas(value: object) -> object:
    if isinstance(value, list | tuple):
        return [_formulas(item) for item in value]
    return value.expr() if isinstance(value, Polynomial | Quotient | Factor) else value


def _judged(session: Session, system: System, proposal: object) -> Derivation:
    """Raises ValueError if the proposal is malformed."""
    if not isinstance(proposal, Mapping) or "L" not in proposal:
        raise ValueError("it must propose dictionaries with the key L")
    table = {key: _formulas(value) for key, value in proposal.items()}
    keys = SystemFile(Source("a finder's proposal"))
    lax = keys.scope.completed(Draft((), lax=keys.lax(table))).lax
    held = set(symbols_in(entries_of(lax)))
    if unknown := sorted(held.difference(system.symbols, SIGNS)):
        raise ValueError(f"it proposed a pair with {unknown[0]}, which this system does not have")
    return as_read(session, "verify", replace(system, lax=lax))
