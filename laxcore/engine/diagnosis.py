"""What a referee wants to know of a pair that fails: was another convention meant, or a typo made?

Every answer is an ordinary run of `verify` on the changed pair or system, recheck included.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import filterfalse, islice

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.formula.expression import ONE
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.tidy import Tidy
from laxcore.base.errors import InputError, Undecided
from laxcore.base.lazy import lazy
from laxcore.engine import pipeline
from laxcore.engine.order import as_read, with_open_scale
from laxcore.engine.session import Session
from laxcore.engine.typos import Typos, with_equation
from laxcore.lattice.sites import C0, Site
from laxcore.model.derivation import Derivation
from laxcore.model.diagnosis import Diagnosis, Implied, Repair
from laxcore.model.draft import Draft
from laxcore.model.matrix import Matrix
from laxcore.model.pair import named
from laxcore.model.records import Face
from laxcore.model.system import SCALE_OF, Lax, Line, System
from laxcore.steps.diagnose import implied
from laxcore.steps.diagnose.conventions import LINEAR_PROBLEMS, conventions
from laxcore.steps.diagnose.residual import residual
from laxcore.steps.diagnose.scale_factors import supplied
from laxcore.steps.diagnose.trial import Trial, solution_of
from laxcore.steps.system.given_around import GivenPair
from laxcore.steps.system.readings import other_readings

_MOST_READINGS = 6
_MOST_IMPLIED = 4
_OBSTACLES = Undecided, InputError, ZeroDivisionError


def _holds(found: Derivation) -> bool:
    """So it does for a fake pair, which under another reading may be one with a typo."""
    return bool(found.stages.verdict and found.stages.verdict.holds)


def diagnosed(session: Session, first: Derivation, draft: Draft | None) -> Derivation:
    """The verdict stays. It is given under the reading of the names that explains it best."""
    assert first.system is not None
    warnings, reached, options = list(session.warnings), session.reached, session.options
    session.options = replace(options, steps=False)
    best, diagnosis = first, Diagnosis()
    try:
        for found in filterfalse(_holds, _readings(session, first, draft)):
            own = _Referee(session, found).diagnosis()
            if _worth(own) > _worth(diagnosis):
                best, diagnosis = found, own
            if own.conventions or any(repair.strength == "strong" for repair in own.repairs):
                break
        if _holds(best):  # The transpose of a strong pair can be a fake one.
            diagnosis = _Referee(session, best).other_convention()
        elif not diagnosis.conventions:
            diagnosis = diagnosis._replace(residual=_residual(session, best))
    finally:
        session.warnings, session.reached, session.options = warnings, reached, options
    session.system, reason = best.system, best.reason
    if diagnosis.conventions:
        *others, last = diagnosis.conventions
        names = f"conventions {', '.join(others)} and {last}" if others else f"convention {last}"
        fact = reason.partition(":")[0] if best.answer is False else reason
        judged = LINEAR_PROBLEMS[first.system.convention or "standard"]
        pair = "the pair as it was typed" if first.system.convention else "the pair"
        reason = f"with {judged}, {fact}; but {pair} is proved under the {names}"
        reason += ", once scale factors are supplied" * diagnosis.scaled
    elif _holds(best):
        return best
    return replace(best, diagnosis=diagnosis, reason=reason)


def _worth(diagnosis: Diagnosis) -> tuple[bool, ...]:
    strong = any(repair.strength == "strong" for repair in diagnosis.repairs)
    return bool(diagnosis.conventions), strong, bool(diagnosis.repairs), bool(diagnosis.implied)


def _readings(session: Session, first: Derivation, draft: Draft | None) -> Iterator[Derivation]:
    """If neither p nor q occurs, two constants are likelier the parameters than none are."""
    system = first.system
    assert system is not None
    unlikely = system.unused.issuperset(system.parameters[0][:2]) and "M" not in system.lax
    yield from [first] * (not unlikely)
    others = (own for own in other_readings([draft], [system]) if not own.spectral) if draft else ()
    for reading in islice(others, _MOST_READINGS):
        assert draft is not None
        with suppress(*_OBSTACLES):
            anew = pipeline.classify(session, reading.applied(draft, system))
            remark = (
                f"this is read with {reading.description(system)}, which explains the failure "
                f"best. To make it certain use {reading.options(system)}"
            )
            found = as_read(session, "verify", replace(anew, warnings=(*anew.warnings, remark)))
            if found.answer is first.answer:
                yield found
    yield from [first] * unlikely


def _residual(session: Session, found: Derivation) -> Matrix | None:
    face, _, cores, _, scaling, verdict = found.stages
    if not (face and cores and scaling and verdict):
        return None
    algebra = session.algebra(face.system)
    scales = scaling.faces()[-1 if "on an odd face" in verdict.reason else 0]
    with suppress(Undecided, ZeroDivisionError):
        return residual(face, cores, scales, algebra, Tidy(face.system, algebra.factor_cheaply))
    return None


def _as_mended(own: Implied, point: ModularPoint, repairs: Sequence[Repair]) -> Implied:
    """The user's equation with its typo mended reads better than a polynomial."""
    for repair in repairs:
        with suppress(ZeroDivisionError):
            if repair.sides and repair.entry == own.number and not point.value(repair.value):
                return Implied(own.number, repair.value, repair.strength, repair.scaled)
    return own


class _Referee:
    def __init__(self, session: Session, found: Derivation) -> None:
        assert found.system is not None
        self._session, self._found, self._system = session, found, found.system
        verdict = found.stages.verdict
        self._only_the_scale = bool(verdict and verdict.fault == "scale")

    def other_convention(self) -> Diagnosis:
        system = self._system
        with suppress(*_OBSTACLES):
            self._session.listener.stage("other conventions")
            for names, other in conventions(system) if "L" in system.lax else ():
                if self._may_hold(other) and (found := self._proved(other)):
                    return Diagnosis(names, found.strategy != "given")
        return Diagnosis()

    def diagnosis(self) -> Diagnosis:
        system = self._system
        if "L" not in self._lax:
            return Diagnosis()
        if (other := self.other_convention()).conventions:
            return other
        rescaled = self._rescaled() if self._only_the_scale else ()
        if rescaled and "t" not in system.lax:
            return Diagnosis(repairs=rescaled)
        self._session.listener.stage("typos")
        equations = [
            (own, solution_of(face)) for own, face in islice(self._implied(), _MOST_IMPLIED)
        ]
        points = [(own.number - 1, point) for own, point in equations]
        repairs = Typos(system, self._lax, self._algebra, self._faces, self._proved).repairs(points)
        implied = tuple(_as_mended(*own, repairs) for own in equations)
        return Diagnosis(repairs=(*map(self._on_the_page, repairs), *rescaled), implied=implied)

    def _on_the_page(self, repair: Repair) -> Repair:
        if self._system.convention and isinstance(repair.entry, tuple):
            return repair._replace(entry=repair.entry[::-1])
        return repair

    def _rescaled(self) -> tuple[Repair, ...]:
        """The strategies' factors, for the matrices as they were typed and proved as such."""
        system, algebra = self._system, self._algebra
        bare = replace(system, lax={k: rows for k, rows in system.lax.items() if k in SCALE_OF})
        found = self._proved(replace(bare if bare.lax else system, up_to_scale=True))
        if not found:
            return ()
        tidy = Tidy(system, algebra.factor_cheaply)
        factors = supplied(found, GivenPair(bare, algebra) if bare.lax else None, tidy)
        lines = {k: (tuple(Line(f, system.origin) for f in own),) for k, own in factors.items()}
        if not (exact := self._proved(replace(bare, lax={**bare.lax, **lines}, up_to_scale=False))):
            return ()
        assert exact.stages.verdict is not None
        before, value = system.lax["t"][0][0].expr if "t" in system.lax else ONE, factors["t"][0]
        entry, strength = 1 if factors["t"][1:] else None, str(exact.stages.verdict.strength)
        repair = Repair("t", entry, before, value, "scale", (before, value), strength)
        return (repair._replace(factors=tuple(factors.items())),)

    @lazy
    def _lax(self) -> Lax:
        """With the derived cores, if only scale factors are given."""
        system = self._system
        cores = {} if "L" in system.lax else named(self._found.pair)
        return {
            key: tuple(tuple(Line(entry, system.origin) for entry in row) for row in matrix.core)
            for key, matrix in cores.items()
        } | dict(system.lax)

    def _faces(self, system: System) -> Mapping[Site, Face]:
        session, algebra = self._session, self._algebra_of(system)
        if system.is_plain:
            return {C0: pipeline.solve_face_any_way(session, system, algebra, ())}
        return pipeline.solve_faces(session, system, algebra, ())

    def _algebra_of(self, system: System) -> Algebra:
        same = system.symbols == self._system.symbols
        return self._algebra if same else self._session.algebra(system)

    @lazy
    def _algebra(self) -> Algebra:
        return self._session.algebra(self._system)

    def _may_hold(self, system: System) -> bool:
        with suppress(*_OBSTACLES):
            return Trial(system, system.lax, self._faces(system)).passes()
        return False

    def _proved(self, system: System) -> Derivation | None:
        """Where the cores are at fault, a cure of those is offered though it need scalars too."""
        system = system if self._only_the_scale else with_open_scale(system)
        with suppress(*_OBSTACLES):
            if (found := as_read(self._session, "verify", system)).answer:
                return found
        return None

    def _implied(self) -> Iterator[tuple[Implied, Face]]:
        system, algebra = self._system, self._algebra
        if not system.is_plain or system.reaches_beyond or "L" not in system.lax:
            return
        for index in range(len(system.equations)):
            with suppress(*_OBSTACLES):
                pair = GivenPair(system, algebra)
                scales = pair.scalings(pair.cores)[C0].faces()[0] if "t" in pair.lax else None
                for own in implied.candidates(system, index, pair.cores[C0], scales, algebra):
                    equation = Tidy(system, algebra.factor_cheaply).equation(own)
                    edited = with_equation(system, index, equation)
                    if len(system.lattice.sites_in(own.symbols)) > 2 or len(system.equations) > 1:
                        found = self._proved(edited)
                        if found and (face := found.stages.face) and found.stages.verdict:
                            strength = str(found.stages.verdict.strength)
                            yield (
                                Implied(index + 1, equation, strength, found.strategy != "given"),
                                face,
                            )
