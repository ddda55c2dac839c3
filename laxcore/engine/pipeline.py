"""The only caller of the steps' hooks. No record leaves here before it has passed its audit.

The hooks promise a plugin the paper's setting: fields on the vertices, and one equation on every
face. On any other lattice laxcore does the steps itself.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from laxcore.algebra.arithmetic import Algebra
from laxcore.base.errors import Doubt, InputError, Undecided
from laxcore.engine.audit import audited_cube, require_true_blocks
from laxcore.engine.options import Options
from laxcore.engine.session import Session
from laxcore.evidence.cube import refutes_one_equation
from laxcore.formats.read import corners
from laxcore.formats.read.source import Source
from laxcore.formats.read.system_file import SystemFile
from laxcore.lattice.sites import C0, C12, SQUARE, Site
from laxcore.model.draft import Draft
from laxcore.model.records import Cores, Cube, Face, Ratios, Scaling, Verdict
from laxcore.model.system import System, fraction_at
from laxcore.steps.cube.consistency import Cubes, check_ways
from laxcore.steps.cube.ways import ways
from laxcore.steps.face.branches import Branches, branches
from laxcore.steps.face.neighbours import require_extension

if TYPE_CHECKING:
    from laxcore.steps.system.moebius import Moebius

T = TypeVar("T")
_STEPS = ("solve_face", "check_cube", "linearise", "ratio", "verify", "strength", "spectral")


def read(
    session: Session,
    source: Source,
    with_pair: bool = True,
    lax: object = None,
    constants: Sequence[str] = (),
) -> Draft:
    """With the options put in. `lax` is a pair given as arguments; it replaces the input's own.

    `constants` are names that a command needs to be such, though the user did not declare them.
    """
    draft, others = read_both_ways(session, source, with_pair, lax, constants)
    for doubt in others:
        raise doubt.error
    return draft


def read_both_ways(
    session: Session,
    source: Source,
    with_pair: bool = True,
    lax: object = None,
    constants: Sequence[str] = (),
) -> tuple[Draft, dict[Doubt, Draft]]:
    """The usual reading; and the other of a/bc and its like, where that is a system too.

    The caller must refuse unless they all get one answer.
    """
    draft, others = _read(session, source, with_pair, lax, constants), dict[Doubt, Draft]()
    doubts = {own.cause: own for own in draft.doubts[::-1] if own.two_ways}
    if not doubts:
        return draft, others

    def settled(own: Draft) -> Draft:
        return replace(own, doubts=tuple(doubt for doubt in own.doubts if not doubt.two_ways))

    for cause, doubt in doubts.items():
        with suppress(InputError):
            other = _read(session, source._replace(otherwise=cause), with_pair, lax, constants)
            classify(session, other := settled(other))
            others[doubt] = other
    # Where no other system was found, the author may still have meant one.
    unmatched = [own._replace(firm=False) for own in doubts.values() if own not in others]
    warnings = [f"{own.place}: {own.cause}; the answer is the same either way" for own in others]
    draft = settled(draft)
    return replace(
        draft, doubts=(*draft.doubts, *unmatched), warnings=(*draft.warnings, *warnings)
    ), others


def _read(
    session: Session, source: Source, with_pair: bool, lax: object, constants: Sequence[str]
) -> Draft:
    session.system, options = None, session.options
    draft = session.call("read", Draft, source=source, displays=options.equation)
    if not with_pair and (draft.lax or draft.doubts):
        draft = draft.without_pair()
    if options.declared or options.set or lax or constants:
        draft = _with_options(draft, options, lax, constants, source.otherwise)
    if draft.maps:
        from laxcore.formats.read.maps import placed

        return placed(draft)
    return draft if draft.literal or draft.edges else corners.commuted(corners.lettered(draft))


def _with_options(
    draft: Draft, options: Options, lax: object, constants: Sequence[str], otherwise: str
) -> Draft:
    keys = SystemFile(Source("the options", otherwise=otherwise))
    draft = keys.overridden(draft, options.declared, lax)
    if constants:
        draft = _with_constants(draft, constants)
    if options.set:
        given = options.set.items()
        values = {keys.names(name, "set")[0]: keys.formula(v, "set").expr for name, v in given}
        draft = replace(draft, values=values)
    return keys.with_corners(keys.scope.completed(draft), options.declared.get("corners", ()))


def _with_constants(draft: Draft, names: Sequence[str]) -> Draft:
    parameters = {name for own in draft.parameters or [("p", "q")] for name in own}
    for name in (name for name in names if name in parameters and name not in draft.constants):
        raise InputError(
            f"{name} is a lattice parameter, which changes from face to face. If it is meant to "
            "be the same on all, declare it with --constants"
        )
    return replace(draft, constants=(*draft.constants, *names))


def classify(session: Session, draft: Draft) -> System:
    return session.call("system", System, draft=draft, values=draft.values)


def third_parties(session: Session, system: System, *steps: str) -> str:
    """Those that are asked about this system in one of the steps."""
    return session.third_parties(*steps) if system.is_plain else ""


def plainer_fields(session: Session, system: System, algebra: Algebra) -> Moebius | None:
    """For a system in disguise. A third party is promised the system as it was typed."""
    if len(system.fields) < 2 or not system.is_plain or system.reaches_beyond:
        return None
    from laxcore.steps.system import disguise

    equations = [fraction_at(algebra, line)[0] for line in system.lines()[0]]
    if not any(disguise.is_dense(system, algebra, equation) for equation in equations):
        return None
    strategies = (session.offers.choose("strategies", own.name) for own in session.strategies)
    if session.third_parties(*_STEPS, "scale") or not all(own.plugin.is_own for own in strategies):
        return None
    with session.stage("solve_face"):
        return disguise.plainer_fields(system, algebra, equations)


def _step(session: Session, step: str, returns: type[T], face: Face, **arguments: object) -> T:
    return session.call(step, returns, not face.system.is_plain, face=face, **arguments)


def solve_face(
    session: Session,
    system: System,
    algebra: Algebra,
    eliminate: Sequence[str],
    site: Site | None = None,
) -> Face:
    """With signs, that at `site`."""
    if not system.is_plain:
        from laxcore.steps.system.square import square_at

        if system.classes.signs and site is None:
            raise Undecided("the system holds signs such as (-1)^n, so its squares are not alike")
        if others := session.third_parties(*_STEPS):
            session.warnings.append(
                f"the plugin {others} is not asked: a step can be replaced only for fields on "
                "the vertices, with the same equations on every face"
            )
        system = square_at(system, site or C0)
    face = session.call(
        "solve_face", Face, not system.is_plain, system=system, algebra=algebra, eliminate=eliminate
    )
    if third_parties(session, system, "solve_face"):
        from laxcore.evidence.face import recheck_face

        face = replace(face, system=system, roots=algebra.roots)
        recheck_face(face)
    return face


def solve_face_any_way(
    session: Session, system: System, algebra: Algebra, eliminate: Sequence[str]
) -> Face:
    """For corner 12, or else for another. A pair needs a solved square, but no direction."""
    try:
        return solve_face(session, system, algebra, eliminate)
    except Undecided as obstacle:
        if not system.is_plain or system.reaches_beyond or isinstance(obstacle, Branches):
            raise
        for names in map(system.lattice.reflection, SQUARE[1:]):
            equations = tuple(equation.renamed(names) for equation in system.equations)
            with suppress(Undecided):
                face = solve_face(session, replace(system, equations=equations), algebra, ())
                if set(face.solution) == set(system.at(C12)) and not face.edges:
                    solution = {names.get(n, n): v.renamed(names) for n, v in face.solution.items()}
                    nonzero = tuple(f.renamed(names) for f in face.nonzero)
                    return replace(face, system=system, solution=solution, nonzero=nonzero)
        raise


def solve_faces(
    session: Session, system: System, algebra: Algebra, eliminate: Sequence[str]
) -> dict[Site, Face]:
    """One of each class."""
    faces = {}
    for site in system.classes.sites:
        try:
            faces[site] = solve_face(session, system, algebra, eliminate, site)
        except Undecided as obstacle:
            if not system.classes.signs:
                raise
            raise Undecided(f"where {system.classes.parities(site)}, {obstacle}") from None
    return faces


def check_cubes(
    session: Session, faces: Mapping[Site, Face], algebra: Algebra, quick: bool = False
) -> Cubes:
    system = faces[C0].system
    if system.functions.no_cube:
        raise Undecided(system.functions.no_cube)
    if system.is_plain:
        cube = _step(session, "check_cube", Cube, faces[C0], algebra=algebra, quick=quick)
        plugins = session.third_parties("check_cube")
        return Cubes(system.classes, {C0: audited_cube(faces[C0], cube, algebra, quick, plugins)})
    with session.stage("check_cube"):
        classes, over = check_ways(ways(faces, algebra), algebra, quick)
    for site, cube in over.items():
        over[site] = audited_cube(faces[system.classes.first(site)], cube, algebra, quick, "")
        for face in () if cube.consistent else (*faces.values(), *cube.faces):
            require_extension(face, algebra)
    return Cubes(classes, over)


def refuted_by_numbers(session: Session, system: System) -> Cube | None:
    """A no without a solved face, for one who needs no more. None says nothing."""
    from laxcore.steps.cube import sieve

    if session.options.eliminate or system.rounded or system.functions.no_refutation:
        return None
    if session.third_parties("solve_face", "check_cube") or not (cube := sieve.refuted(system)):
        return None
    if not refutes_one_equation(system, cube):
        return None
    algebra = Algebra(session.backend, system.equations[0].symbols)
    return None if branches(system, algebra, algebra.fraction(system.equations[0])[0]) else cube


def linearise(session: Session, face: Face, cube: Cube, algebra: Algebra) -> Cores:
    cores = _step(session, "linearise", Cores, face, cube=cube, algebra=algebra)
    if plugins := third_parties(session, face.system, "linearise"):
        require_true_blocks(cores, plugins)
    if face.system.functions.sums:
        from laxcore.steps.linearise.as_printed import with_sums_restored

        return with_sums_restored(face.system, cores, algebra)
    return cores


def ratio(session: Session, face: Face, cores: Cores, algebra: Algebra) -> Ratios:
    return _step(session, "ratio", Ratios, face, cores=cores, algebra=algebra)


def verify(
    session: Session, face: Face, cores: Cores, ratios: Ratios, scaling: Scaling, algebra: Algebra
) -> Verdict:
    """The one record that is audited later: that needs the matrices as they will be printed."""
    return _step(
        session,
        "verify",
        Verdict,
        face,
        cores=cores,
        ratios=ratios,
        scaling=scaling,
        algebra=algebra,
    )
