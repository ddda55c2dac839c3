"""From an input to the answer: read it, do the steps, and put a no to every other reading."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from laxcore.base.errors import InputError, Undecided
from laxcore.engine import pipeline
from laxcore.engine.order import as_read
from laxcore.engine.session import Session
from laxcore.formats.read.source import Source
from laxcore.model.derivation import Derivation
from laxcore.model.draft import Draft
from laxcore.model.system import System
from laxcore.steps.system.relations import Reducible

_Outcome = tuple[Derivation, list[str]]
"""With the warnings that it gave rise to."""


def answer(
    session: Session,
    question: str,
    source: Source | System,
    lax: object = None,
    only_equations: bool = False,
    meanwhile: Callable[[Derivation], None] = lambda _: None,
) -> Derivation:
    """A System is read already, so no other reading of it is tried.

    With `only_equations` the caller goes on after a no: it needs no advice, and weighs the doubts.
    `meanwhile` gets the verdict on a pair that fails, before the search for the cause begins.
    """
    session.require_choices()
    if isinstance(source, System):
        session.system = source
        found, draft = as_read(session, question, source), None
    else:
        found, draft = _under_every_reading(session, question, source, lax, not only_equations)
    if only_equations:
        return found
    # A consistent system whose pair is undecided has had its yes.
    if found.system and (found.answer is False or not (found.answer or found.consistent)):
        found.system.refuse_doubts()
    if question == "verify" and not found.answer and found.system and found.system.lax:
        from laxcore.engine.diagnosis import diagnosed

        meanwhile(found)
        found = diagnosed(session, found, draft)
    if found.answer and found.question == "derive" and session.options.alternatives:
        from laxcore.engine.equivalence import alternatives

        found = replace(found, alternatives=alternatives(session, found))
    return found


def _under_every_reading(
    session: Session, question: str, source: Source, lax: object, advise: bool
) -> tuple[Derivation, Draft | None]:
    """With the draft, if the answer is for its first reading."""
    try:
        draft, others = pipeline.read_both_ways(
            session, source, question in ("verify", "pair"), lax
        )
        system = pipeline.classify(session, draft)
        for doubt in () if advise else others:  # More is to come, which would not be compared.
            raise doubt.error
        theirs = {doubt: _gist(session, question, other) for doubt, other in others.items()}
    except Undecided as obstacle:
        return Derivation(question, reason=str(obstacle)), None
    session.system = system
    found = _after_rereading(session, question, draft, system, advise)
    for doubt in (doubt for doubt, gist in theirs.items() if gist != found.gist):
        raise doubt.error
    return found, draft if found.system is system else None


def _gist(session: Session, question: str, draft: Draft) -> object:
    """Of the answer under another reading."""
    warnings = list(session.warnings)
    try:
        system = pipeline.classify(session, draft)
        return _after_rereading(session, question, draft, system, False).gist
    except InputError:
        return None
    finally:
        session.warnings = warnings


def _after_rereading(
    session: Session, question: str, draft: Draft, system: System, advise: bool
) -> Derivation:
    try:
        first = as_read(session, question, system)
    except Reducible:  # So are the copies of P² = f(p) as long as P is a constant.
        if other := _reread(session, draft, system, Derivation(question)):
            return other
        raise
    except InputError:  # A misreading is the likelier cause.
        system.refuse_doubts()
        raise
    if first.answer is not False and first.consistent is not False:
        # A no that is only held back may be a matter of names too.
        held_back = first.reason and first.reason == system.functions.no_refutation
        other = _reread(session, draft, system, first, only_a_yes=True) if held_back else None
        return other or first
    if other := _reread(session, draft, system, first):
        return other
    if advise and first.consistent is False and (face := first.stages.face) and system.is_plain:
        from laxcore.engine.known_pairs import catalogue_pair
        from laxcore.engine.mirroring import consistent_mirror_images

        algebra = session.algebra(system)
        mirrored = consistent_mirror_images(session, draft, face, algebra)
        return replace(first, catalogue_pair=catalogue_pair(face, algebra), mirrored=mirrored)
    return first


def _reread(
    session: Session, draft: Draft, system: System, first: Derivation, only_a_yes: bool = False
) -> Derivation | None:
    from laxcore.engine.rereading import reread, still_differs
    from laxcore.steps.system.readings import Reading

    face, warnings, by_cube = first.stages.face, session.warnings, first.consistent is False

    def judge(reading: Reading, read: list[System]) -> tuple[bool | None, _Outcome]:
        if by_cube and face and still_differs(face, reading, read[0]):
            return False, (first, warnings)
        session.system, session.warnings = read[0], list(warnings)
        found = as_read(session, first.question, read[0])
        answer = found.consistent if by_cube else found.answer
        return bool(answer) if only_a_yes else answer, (found, session.warnings)

    if anew := reread(session, [draft], [system], judge):
        session.system, (found, session.warnings) = anew.systems[0], anew.outcome
        return found
    session.system, session.warnings = system, warnings
    return None
