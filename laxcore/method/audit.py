"""How far the record of a step is believed: a verdict must pass here before it is reported.

Every yes is checked at random points and every witness is evaluated, whoever did the step. Some
claims no point can test, such as that no other hypersurface exists, or how likely a probable yes
is. Where a third party makes those, laxcore's own step is asked as well.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace

from laxcore.algebra.arithmetic import Algebra
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.certificate import cube as of_the_cube
from laxcore.certificate import pair as of_the_pair
from laxcore.certificate.points import fault
from laxcore.lattice.records import Cores, Cube, Face, Scaling, Verdict
from laxcore.lattice.sites import C0, PLANE, Site
from laxcore.method.cube.consistency import Cubes
from laxcore.method.cube.problem import CubeProblem, tetrahedron
from laxcore.method.cube.ways import orientations
from laxcore.method.face.neighbours import require_extension
from laxcore.method.ratio.products import ratios
from laxcore.method.verify.lax_equation import verify
from laxcore.printing.pair import PrintedPair


def audited_cubes(faces: Mapping[Site, Face], cubes: Cubes, algebra: Algebra, quick: bool) -> Cubes:
    first, over = faces[C0].system.classes.first, {}
    for site, cube in cubes.over.items():
        face = faces[first(site)]
        if cube.consistent:
            over[site] = _closed(face, cube, quick)
            continue
        face.system.require_exact_numbers()
        if not of_the_cube.refutes(face, over.setdefault(site, cube)):
            raise fault(Note("recheck_of_the_clash"))
        for own in (face, *(f for f in (*faces.values(), *cube.faces) if f is not face)):
            require_extension(own, algebra)
    return cubes._replace(over=over)


def _closed(face: Face, cube: Cube, quick: bool) -> Cube:
    cube = cube if quick else replace(cube, error_bound=None)
    orientation = of_the_cube.closing_orientation(face, cube)
    return replace(cube, orientation=orientation, sides=of_the_cube.six_faces(orientation))


def is_about(problem: CubeProblem, cube: Cube) -> bool:
    """Whether a third party's record answers the question. It may be one about copies of the front.

    Where those are the only way to fill the cube, they may lie in either orientation.
    """
    system = problem.system
    if not (system.classes.signs or system.faces) and len(orientations(problem.front)) > 1:
        return True
    if cube.orientation != problem.orientation:
        return False
    with suppress(Undecided):
        return not cube.consistent or bool(_closed(problem.front, cube, problem.quick))
    return False


def their_cube(
    problem: CubeProblem, cube: Cube, ours: Callable[[], Cube], quick: bool, plugins: str
) -> Cube:
    """A third party's record, without what it cannot show. `ours` is the quick verdict."""
    face = problem.front
    if not cube.consistent:
        if (own := ours()).consistent:
            raise Undecided(Note("plugin_denies_the_cube", plugins=plugins))
        if not of_the_cube.refutes(face, cube):
            return own
        return replace(cube, sides=of_the_cube.six_faces(cube.orientation))
    cube = _closed(face, cube, quick)
    problem.require_determined()
    if cube.error_bound is not None:
        bound = max(cube.error_bound, ours().error_bound or 0)
        return replace(cube, tetrahedron=None, error_bound=bound)
    if cube.tetrahedron is None:
        return cube
    return replace(cube, tetrahedron=tetrahedron(face, cube.solution))


def require_true_blocks(cores: Cores, plugins: str) -> None:
    """The proofs go block by block, so the blocks must be those of the matrices."""
    every_row = sorted(i for rows in cores.blocks for i in rows) == list(range(len(cores.L)))
    if (
        not every_row
        or cores.opposite.blocks != cores.blocks
        or any(
            entry and j not in cores.blocks[cores.source(direction, block)]
            for direction in PLANE
            for block, rows in enumerate(cores.blocks)
            for i in rows
            for j, entry in enumerate(cores.along(direction)[i])
        )
    ):
        raise Undecided(Note("plugin_gives_wrong_blocks", plugins=plugins))
    if cores.far:
        require_true_blocks(cores.far, plugins)


def audited_verdict(
    face: Face,
    cores: Cores,
    scaling: Scaling,
    verdict: Verdict,
    printed: PrintedPair,
    algebra: Algebra,
    plugins: str,
    site: Site = C0,
) -> Verdict:
    """`site` is where the square starts, for the signs in the printed pair."""
    if verdict.holds:
        of_the_pair.recheck_pair(face, printed, verdict, site)
    if plugins:
        ours = None
        with suppress(Undecided):
            ours = verify(face, cores, ratios(face, cores, algebra), scaling, algebra)
        verdict = _second_opinion(face, printed, verdict, ours, plugins)
    if not verdict.holds or verdict.strength == "fake":
        face.system.require_exact_numbers()
        has_none = of_the_pair.is_by_a_gauge(face, verdict)
        if not (has_none or of_the_pair.refutes(face, printed, verdict, site)):
            raise fault(Note("recheck_of_the_witness"))
        require_extension(face, algebra)
    return verdict


def _second_opinion(
    face: Face, printed: PrintedPair, theirs: Verdict, ours: Verdict | None, plugins: str
) -> Verdict:
    """The plugin's verdict, without what the default step does not bear out."""
    if theirs.strength not in (None, "strong", "weak", "fake"):
        raise Undecided(Note("plugin_gives_unknown_strength", plugins=plugins))
    if ours is None:
        return replace(theirs, essential=False, irreducible=None, essential_part=0, cofactor=None)
    if ours.holds != theirs.holds or len({ours.strength, theirs.strength} - {None}) > 1:
        said, found = (v.strength or ("holds" if v.holds else "fails") for v in (theirs, ours))
        raise Undecided(Note("plugin_disagrees", plugins=plugins, said=said, found=found))
    if not theirs.holds or theirs.strength == "fake":
        return theirs if of_the_pair.refutes(face, printed, theirs) else ours
    return replace(
        ours,
        strength=theirs.strength,
        local=ours.local or theirs.local or not ours.strength,
        reason=theirs.reason or ours.reason,
        essential=ours.essential and theirs.essential,
        cofactor=theirs.cofactor and ours.cofactor,
    )
