"""What a referee wants to know of a pair that fails: was another convention meant, or a typo made?

Every answer is an ordinary run of `verify` on the changed pair or system, recheck included.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import filterfalse, islice

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import ONE
from laxcore.algebra.modular import ModularPoint
from laxcore.base.errors import InputError, Undecided
from laxcore.base.lazy import lazy
from laxcore.base.notes import Note, data_of, fact_of
from laxcore.diagnosis import implied
from laxcore.diagnosis.findings import Diagnosis, Implied, Repair
from laxcore.diagnosis.residual import residual
from laxcore.diagnosis.scale_factors import supplied
from laxcore.diagnosis.trial import Trial, solution_of
from laxcore.diagnosis.typos import Typos, has_one_square, with_equation
from laxcore.lattice.records import Face
from laxcore.lattice.sites import C0, Site
from laxcore.lattice.system import SCALE_OF, Lax, Line, System
from laxcore.method.ask import Steps
from laxcore.method.derivation import Derivation
from laxcore.method.pipeline import as_read, with_open_scale
from laxcore.printing.matrix import Matrix
from laxcore.printing.pair import named
from laxcore.printing.tidy import Tidy
from laxcore.read.ask import classify
from laxcore.read.draft import Draft
from laxcore.read.pair.around import GivenPair
from laxcore.read.pair.conventions import LINEAR_PROBLEMS, conventions
from laxcore.read.system.readings import other_readings
from laxcore.runtime.context import Context

_MOST_READINGS = 6
_MOST_IMPLIED = 4
_FEW_EQUATIONS = 6
"""Of more, each is left out in turn only if no edit of the pair gives a strong one."""
_OBSTACLES = Undecided, InputError, ZeroDivisionError


def _holds(found: Derivation) -> bool:
    """So it does for a fake pair, which under another reading may be one with a typo."""
    return bool(found.stages.verdict and found.stages.verdict.holds)


def diagnosed(context: Context, first: Derivation, draft: Draft | None) -> Derivation:
    """The verdict stays. It is given under the reading of the names that explains it best."""
    assert first.system is not None
    context, best, diagnosis = context.but(steps=False), first, Diagnosis()
    for found in filterfalse(_holds, _readings(context, first, draft)):
        own = _Referee(context, found).diagnosis()
        if _worth(own) > _worth(diagnosis):
            best, diagnosis = found, own
        if own.conventions or any(repair.strength == "strong" for repair in own.repairs):
            break
    if _holds(best):  # The transpose of a strong pair can be a fake one.
        diagnosis = _Referee(context, best).other_convention()
    elif not diagnosis.conventions:
        diagnosis = diagnosis._replace(residual=_residual(context, best))
    reason = best.reason
    if diagnosis.conventions:
        reason = Note(
            "other_convention",
            judged=LINEAR_PROBLEMS[first.system.convention or "standard"],
            fact=fact_of(reason),
            as_typed=bool(first.system.convention),
            names=diagnosis.conventions,
            scaled=diagnosis.scaled,
        )
    elif _holds(best):
        return best
    return replace(best, diagnosis=diagnosis, reason=reason, notes=first.notes)


def _worth(diagnosis: Diagnosis) -> tuple[bool, ...]:
    strong = any(repair.strength == "strong" for repair in diagnosis.repairs)
    return bool(diagnosis.conventions), strong, bool(diagnosis.repairs), bool(diagnosis.implied)


def _readings(context: Context, first: Derivation, draft: Draft | None) -> Iterator[Derivation]:
    """If neither p nor q occurs, two constants are likelier the parameters than none are."""
    system = first.system
    assert system is not None
    unlikely = system.unused.issuperset(system.parameters[0][:2]) and "M" not in system.lax
    yield from [first] * (not unlikely)
    others = (own for own in other_readings([draft], [system]) if not own.spectral) if draft else ()
    for reading in islice(others, _MOST_READINGS):
        assert draft is not None
        with suppress(*_OBSTACLES):
            anew = classify(context, reading.applied(draft, system))
            words = {"reading": reading.description(system), "options": reading.options(system)}
            remark = Note("reread_to_explain", **words)
            found = as_read(context, "verify", replace(anew, warnings=(*anew.warnings, remark)))
            if found.answer is first.answer:
                yield found
    yield from [first] * unlikely


def _residual(context: Context, found: Derivation) -> Matrix | None:
    face, _, cores, _, scaling, verdict = found.stages
    if not (face and cores and scaling and verdict):
        return None
    algebra = context.algebra(face.system)
    where = data_of(fact_of(verdict.reason), "entries_not_zero")
    scales = scaling.faces()[-1 if where and where["odd"] else 0]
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
    def __init__(self, context: Context, found: Derivation) -> None:
        assert found.system is not None
        self._context, self._found, self._system = context, found, found.system
        verdict = found.stages.verdict
        self._only_the_scale = bool(verdict and verdict.fault == "scale")

    def other_convention(self) -> Diagnosis:
        system = self._system
        with suppress(*_OBSTACLES):
            self._context.listener.stage("other conventions")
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
        self._context.listener.stage("typos")
        typos = partial(Typos, system, self._lax, self._algebra, self._faces, self._proved)
        if len(system.equations) > _FEW_EQUATIONS:
            repairs = typos().repairs_of_the_pair()
            if any(own.strength == "strong" for own in repairs):
                return Diagnosis(repairs=(*map(self._on_the_page, repairs), *rescaled))
        equations = [
            (own, solution_of(face)) for own, face in islice(self._implied(), _MOST_IMPLIED)
        ]
        points = [(own.number - 1, point) for own, point in equations]
        repairs = typos().repairs(points)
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
        return Steps(self._context, system, self._algebra_of(system)).faces(any_corner=True)

    def _algebra_of(self, system: System) -> Algebra:
        same = system.symbols == self._system.symbols
        return self._algebra if same else self._context.algebra(system)

    @lazy
    def _algebra(self) -> Algebra:
        return self._context.algebra(self._system)

    def _may_hold(self, system: System) -> bool:
        with suppress(*_OBSTACLES):
            return Trial(system, system.lax, self._faces(system)).passes()
        return False

    def _proved(self, system: System) -> Derivation | None:
        """Where the cores are at fault, a cure of those is offered though it need scalars too."""
        system = system if self._only_the_scale else with_open_scale(system)
        with suppress(*_OBSTACLES):
            if (found := as_read(self._context, "verify", system)).answer:
                return found
        return None

    def _implied(self) -> Iterator[tuple[Implied, Face]]:
        system, algebra = self._system, self._algebra
        if not has_one_square(system) or "L" not in system.lax:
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
