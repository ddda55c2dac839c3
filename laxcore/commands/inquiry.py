"""From an input to the answer: read it, do the steps, and put a no to every other reading."""

from __future__ import annotations

from dataclasses import replace

from laxcore.base.errors import InputError, Undecided
from laxcore.base.notes import Note, is_of
from laxcore.lattice.cube import ORIENTATIONS
from laxcore.lattice.records import Face
from laxcore.lattice.system import System
from laxcore.method.cube.numeric import Clashes
from laxcore.method.derivation import Derivation
from laxcore.method.pipeline import as_read
from laxcore.read.ask import classify, read_both_ways
from laxcore.read.draft import Draft, Takes
from laxcore.read.source import Source
from laxcore.read.system.relations import Reducible
from laxcore.runtime.context import Context

_TAKES: dict[str, Takes] = {"verify": "any", "pair": "quad"}
_TAKES |= dict.fromkeys(("check", "derive", "screen"), "cube")


def answer(
    context: Context,
    question: str,
    source: Source | System,
    lax: object = None,
    goes_on: bool = False,
) -> tuple[Derivation, Draft | None]:
    """With the draft, if the answer is for its first reading. A System has no other readings.

    With `goes_on` the caller does more after a no, and so weighs the doubts about the input itself.
    """
    context.require_choices()
    if isinstance(source, System):
        if question == "pair" and (source.dimension or source.indices):
            raise InputError("this needs a quad system, without n and m as numbers", source.origin)
        context.listener.reads(source)
        found, draft = as_read(context, question, source), None
    else:
        takes = "quad" if goes_on else _TAKES[question]
        found, draft = _under_every_reading(context, question, source, lax, takes, goes_on)
        if found.system and not (found.answer or found.consistent or goes_on):
            found, draft = _turned(context, question, source, lax, found.system) or (found, draft)
    # A consistent system whose pair is undecided has had its yes.
    lacks_a_yes = found.answer is False or not (found.answer or found.consistent)
    if found.system and lacks_a_yes and not goes_on:
        found.system.refuse_doubts()
    return found, draft


def _turned(
    context: Context, question: str, source: Source, lax: object, first: System
) -> tuple[Derivation, Draft | None] | None:
    """A shear leaves open which corner is the first, and which direction is that of p or of L."""
    has_matrices = first.dimension == 2 and "L" in first.lax
    for turn in range(not has_matrices, 8) if has_matrices or first.habits.shear else ():
        try:
            found, draft = _under_every_reading(
                context, question, source._replace(turn=turn), lax, "quad", False
            )
        except InputError:
            break
        if (found.answer or found.consistent) and found.system and found.system.habits.shear:
            return found.noting(*[Note("pair_along_the_shear")] * has_matrices), draft
    context.listener.reads(first)
    return None


def _under_every_reading(
    context: Context, question: str, source: Source, lax: object, takes: Takes, goes_on: bool
) -> tuple[Derivation, Draft | None]:
    try:
        with_pair = question in ("verify", "pair")
        draft, others = read_both_ways(context, source, with_pair, lax, takes=takes)
        system = classify(context, draft)
        if question == "screen" and system.dimension:
            raise InputError(
                "screen takes quad systems; use check in three dimensions", system.origin
            )
        for doubt in others if goes_on else ():  # What is still to come would not be compared.
            raise doubt.error
        theirs = {doubt: _gist(context, question, other) for doubt, other in others.items()}
    except Undecided as obstacle:
        return Derivation(question, reason=obstacle.reason), None
    found = _after_rereading(context, question, draft, system)
    for doubt in (doubt for doubt, gist in theirs.items() if gist != found.gist):
        raise doubt.error
    return found, draft if found.system is system else None


def _gist(context: Context, question: str, draft: Draft) -> object:
    """Of the answer under another reading."""
    try:
        return _after_rereading(context, question, draft, classify(context, draft)).gist
    except InputError:
        return None


def _after_rereading(context: Context, question: str, draft: Draft, system: System) -> Derivation:
    context.listener.reads(system)
    try:
        first = as_read(context, question, system)
    except Reducible:  # So are the copies of P² = f(p) as long as P is a constant.
        if other := _reread(context, draft, system, Derivation(question)):
            return other
        raise
    except InputError:  # A misreading is the likelier cause.
        system.refuse_doubts()
        raise
    if first.answer is False or first.consistent is False:
        return _reread(context, draft, system, first) or first
    if is_of(first.reason, "unknown_identity"):  # A no that is held back may be one of names too.
        return _reread(context, draft, system, first, only_a_yes=True) or first
    return first


def _reread(
    context: Context, draft: Draft, system: System, first: Derivation, only_a_yes: bool = False
) -> Derivation | None:
    from laxcore.read.rereading import reread
    from laxcore.read.system.readings import Reading

    face, by_cube = first.stages.face, first.consistent is False

    def judge(reading: Reading, read: list[System]) -> tuple[bool | None, Derivation]:
        if by_cube and face and not reading.imaginary and _still_differs(face, read[0]):
            return False, first
        context.listener.reads(read[0])
        found = as_read(context, first.question, read[0])
        answer = found.consistent if by_cube else found.answer
        return bool(answer) if only_a_yes else answer, found

    anew = reread(context, [draft], [system], judge)
    context.listener.reads(anew.systems[0] if anew else system)
    return anew.outcome if anew else None


def _still_differs(face: Face, system: System) -> bool:
    """Whether copies of the face differ at a random point, with other names as the parameters."""
    is_copied = system.is_autonomous and not (system.faces or system.edges)
    if system.relations or system.definitions or not is_copied:
        return False
    moved = replace(face, system=system)
    try:
        return all(Clashes().differs(moved.copies(orientation)) for orientation in ORIENTATIONS)
    except Undecided:
        return False
