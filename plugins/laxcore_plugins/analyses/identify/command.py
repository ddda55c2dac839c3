"""The command `identify`: against the catalogue, or against a second system."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from laxcore.plugin import (
    INDICES,
    Factor,
    InputError,
    Match,
    Polynomial,
    Run,
    Source,
    System,
    Tidy,
    Undecided,
)
from laxcore_plugins.analyses.identify.covariants import discriminant
from laxcore_plugins.analyses.identify.known import Equations
from laxcore_plugins.analyses.identify.matching import (
    BRIEF,
    THOROUGH,
    USUAL,
    Matching,
    catalogue,
    equations_of,
)
from laxcore_plugins.analyses.identify.report import Biquadratic, Identification

_LONG = 60
_SHARED, _SHARE = 50_000.0, 0.8


def identify(run: Run, source: Source, *more: Source) -> Identification:
    if more[1:]:
        raise InputError(f"identify takes one system or two, not {len(more) + 1}")
    others = [next(run.readings(own, takes="any"))[0].without_a_cube() for own in more]
    run.warnings += [warning for own in others for warning in own.warnings]
    readings = run.readings(source, takes="any")
    system, words = next(readings)
    if (report := _judged(run, system.without_a_cube(), others)).answer is not True:
        for own in (system, *others):
            own.refuse_doubts()
        for other, its_words in readings if {"I", "i"}.intersection(system.constants) else ():
            if other.parameters == system.parameters and other.relations != system.relations:
                report, words = _judged(run, other.without_a_cube(), others), its_words
                break
    if report.answer is not True and (wider := _with_more_fields(run, system)):
        report, words = _judged(run, wider, others), f"the fields {', '.join(wider.fields)}"
    if words:
        run.warn(f"this is read with {words}")
    if system.faces:
        run.warn("only the front face is used; the other faces play no part")
    return report


def _with_more_fields(run: Run, system: System) -> System | None:
    """In a mirror a field may stand only at corners 1 and 2, and so be taken for two constants."""
    stems = [n[:-1] for n in system.constants if n[-1] == "1" and n[:-1] + "2" in system.constants]
    if not stems or len(system.equations) < len(system.fields) + len(stems):
        return None
    keys = {"equations": system.equations, "fields": (*system.fields, *stems)}
    keys |= {"relations": system.relations, "parameters": system.parameters}
    return run.read(keys).without_a_cube()


def _judged(run: Run, system: System, others: Sequence[System]) -> Identification:
    report = Identification(system=system)
    try:
        matching = Matching(run, system)
        report = replace(report, biquadratics=tuple(_biquadratics(matching.typed)))
        known = [equations_of(run, own) for own in others] or list(catalogue(run, system))
        for own in known[: len(others)]:
            own.require_one_branch()
        if others and (match := matching.as_named(known[0])):
            return replace(report, answer=True, matches=(match,))
        report = _compared(run, matching, known, report)
        if report.matches:
            return report
        for name, cause in report.undecided.items():
            raise Undecided(f"no match was found, but {name} is not ruled out: {cause}")
        for typed in (system, *others):
            typed.require_exact_numbers()
        if system.indices:
            raise Undecided("no match was found, but maps that hold n or m were not tried")
    except Undecided as obstacle:
        return replace(report, reason=obstacle.reason)
    which = (others[0].name or "the second system") if others else "a catalogue system"
    reason = (
        f"it is not {which} in other variables, for any values of the constants at which that "
        "neither factors nor drops in degree"
    )
    converse = None
    with suppress(Undecided):
        converse = Matching(run, others[0]).match(matching.typed, USUAL) if others else None
    return replace(report, answer=False, reason=reason, changes=_changes(system), converse=converse)


def _compared(
    run: Run, matching: Matching, known: Sequence[Equations], report: Identification
) -> Identification:
    """The likeliest go first. After a match, the rest share one budget.

    What is left open gets more work only if the verdict depends on it.
    """
    found, sizes = list[Match](), {own.shape.system.name: own.shape.size for own in known}
    known, shared = (
        sorted(known, key=lambda own: (not matching.is_generic(own), own.shape.size)),
        _SHARED,
    )
    for terms in (USUAL, THOROUGH):
        doubts = dict[Equations, str]()
        for own in known:
            run.announce(f"comparing with {own.shape.system.name or 'the second system'}")
            allowed = max(shared * _SHARE, BRIEF) if found else terms
            try:
                match = matching.match(own, allowed)
            except Undecided as obstacle:
                match, doubts[own] = None, obstacle.reason
            shared -= (allowed - matching.left) * bool(found)
            if match:
                found.append(match)
                found.sort(key=lambda own: (sizes[own.known.name], _length(own)))
                run.provisional(lambda: replace(report, answer=True, matches=tuple(found)))
        if found or not (known := list(doubts)):
            break
    undecided = {own.shape.system.name or "the second system": why for own, why in doubts.items()}
    return replace(report, answer=bool(found) or None, matches=tuple(found), undecided=undecided)


def _length(match: Match) -> tuple[bool, int]:
    """Of two families with as many constants, one that needs no twist and no root goes first."""
    held = {name for own in match.map.values() for name in own.symbols}
    return any(name in INDICES or "**" in name for name in held), len(match.roots)


def _changes(system: System) -> str:
    if system.dimension:
        return "a Möbius map of the field, and the reflections and exchanges of the axes"
    if system.equations[1:] or system.fields[1:]:
        return (
            "a Möbius map of each field, a permutation of the fields and a symmetry of the "
            "square, with no twist"
        )
    twists = "a twist of period 2 in n and m, with constants that do not alternate"
    if not system.classes.signs:
        twists = "a twist by AⁿBᵐ, for Möbius maps A and B that commute and keep the equation"
    if not set(INDICES).isdisjoint(system.symbols):
        twists = "no twist, since n or m is a constant here"
    return f"a Möbius map and a symmetry of the square, together with {twists}"


def _biquadratics(equations: Equations) -> Iterator[Biquadratic]:
    shape = equations.shape
    algebra = shape.algebra

    def factored(f: Polynomial) -> Factor:
        """Long ones would take more time than the search."""
        return algebra.factor_cheaply(f) if len(f) < _LONG else Factor.of([(f, 1)])

    tidy = Tidy(shape.system, factored)
    for site in shape.system.classes.sites if equations.covariants else ():
        x, x1, x2, x12 = shape.variables
        for u, v in ((x, x1), (x, x2), (x2, x12), (x1, x12), (x, x12), (x1, x2)):
            covariants = equations.covariants[site]
            h = covariants.form((u, v)).polynomial
            h = h if not h or tidy.sign(h) > 0 else -h
            # The discriminants at one corner differ by a constant factor, as long as h squared.
            r = {
                a: algebra.plain(discriminant(algebra, algebra.lift(h), b))
                if len(h) < _LONG
                else covariants.form((a,)).polynomial
                for a, b in ((u, v), (v, u))
            }
            discriminants = {name: tidy(own) for name, own in r.items()}
            yield Biquadratic((u, v), tidy(h), discriminants, site if shape.has_signs else None)
