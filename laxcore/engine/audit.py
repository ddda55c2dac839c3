"""How far the record of a step is believed: a verdict must pass here before it is reported.

Every yes is checked at random points and every witness is evaluated, whoever did the step. Some
claims no point can test, such as that no other hypersurface exists, or that the other orientation
of the cube fails too. Where a third party makes those, the default step is asked as well.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from laxcore.algebra.arithmetic import Algebra
from laxcore.base.errors import Undecided
from laxcore.evidence import cube as cube_evidence
from laxcore.evidence import pair as pair_evidence
from laxcore.evidence.points import fault
from laxcore.lattice.sites import C0, PLANE, Site
from laxcore.model.pair import LaxPair
from laxcore.model.records import Cores, Cube, Face, Scaling, Verdict
from laxcore.model.system import System
from laxcore.steps.cube import consistency
from laxcore.steps.face.neighbours import require_extension
from laxcore.steps.ratio.products import ratios
from laxcore.steps.verify.lax_equation import verify


def audited_cube(face: Face, cube: Cube, algebra: Algebra, quick: bool, plugins: str) -> Cube:
    """`plugins` names the third parties that implement the step, if any do."""
    if cube.consistent:
        cube = cube if quick else replace(cube, error_bound=None)
        orientation = cube_evidence.closing_orientation(face, cube)
        cube = replace(cube, orientation=orientation, sides=cube_evidence.six_faces(orientation))
        return _with_our_details(face, cube, algebra) if plugins else cube
    if plugins:
        ours = consistency.check_cube(face, algebra, quick=True)
        if ours.consistent:
            raise Undecided(f"the plugin {plugins} says not consistent, but the routes agree")
        cube = replace(cube, sides=ours.sides) if cube_evidence.refutes(face, cube) else ours
    require_exact_numbers(face.system)
    if not cube_evidence.refutes(face, cube):
        raise fault("the witness does not show that the cube fails")
    require_extension(face, algebra)
    return cube


def require_exact_numbers(system: System) -> None:
    """Before a no: the smallest change of a coefficient can spoil a cube or a pair."""
    if system.functions.no_refutation:
        raise Undecided(system.functions.no_refutation)
    if system.rounded:
        raise Undecided(
            f"the floating-point number {system.rounded} seems to be rounded, and rounding alone "
            "may be why the test fails. Give it exactly, as a fraction such as Rational(1, 3) or "
            "as a name with a relation"
        )


def _with_our_details(face: Face, cube: Cube, algebra: Algebra) -> Cube:
    consistency.require_determined(face)
    if cube.error_bound is not None:
        ours = consistency.check_cube(face, algebra, quick=True)
        bound = max(cube.error_bound, ours.error_bound or 0)
        return replace(cube, tetrahedron=None, error_bound=bound)
    if cube.tetrahedron is None:
        return cube
    return replace(cube, tetrahedron=consistency.tetrahedron(face, cube.solution))


def require_true_blocks(cores: Cores, plugins: str) -> None:
    """The proofs go block by block, so the blocks must be those of the matrices."""
    every_row = sorted(i for rows in cores.blocks for i in rows) == list(range(len(cores.L)))
    if not every_row or any(
        entry and j not in cores.blocks[cores.source(direction, block)]
        for direction in PLANE
        for block, rows in enumerate(cores.blocks)
        for i in rows
        for j, entry in enumerate(cores.along(direction)[i])
    ):
        raise Undecided(f"the plugin {plugins} gives blocks that are not those of its matrices")


def audited_verdict(
    face: Face,
    cores: Cores,
    scaling: Scaling,
    verdict: Verdict,
    printed: LaxPair,
    algebra: Algebra,
    plugins: str,
    site: Site = C0,
) -> Verdict:
    """`site` is where the square starts, for the signs in the printed pair."""
    if verdict.holds:
        pair_evidence.recheck_pair(face, printed, verdict, site)
    if plugins:
        ours = None
        with suppress(Undecided):
            ours = verify(face, cores, ratios(face, cores, algebra), scaling, algebra)
        verdict = _second_opinion(face, printed, verdict, ours, plugins)
    if not verdict.holds or verdict.strength == "fake":
        require_exact_numbers(face.system)
        has_none = pair_evidence.is_by_a_gauge(face, verdict)
        if not (has_none or pair_evidence.refutes(face, printed, verdict, site)):
            raise fault("the witness does not show what is said of the pair")
        require_extension(face, algebra)
    return verdict


def _second_opinion(
    face: Face, printed: LaxPair, theirs: Verdict, ours: Verdict | None, plugins: str
) -> Verdict:
    """The plugin's verdict, without what the default step does not bear out."""
    if theirs.strength not in (None, "strong", "weak", "fake"):
        raise Undecided(f"the plugin {plugins} gives a strength that laxcore does not know")
    if ours is None:
        return replace(theirs, essential=False, irreducible=None, essential_part=0, cofactor=None)
    if ours.holds != theirs.holds or len({ours.strength, theirs.strength} - {None}) > 1:
        said, found = (v.strength or ("holds" if v.holds else "fails") for v in (theirs, ours))
        raise Undecided(f"on this pair the plugin {plugins} says '{said}', and laxcore '{found}'")
    if not theirs.holds or theirs.strength == "fake":
        return theirs if pair_evidence.refutes(face, printed, theirs) else ours
    return replace(
        ours,
        strength=theirs.strength,
        local=ours.local or theirs.local or not ours.strength,
        reason=theirs.reason or ours.reason,
        essential=ours.essential and theirs.essential,
        cofactor=theirs.cofactor and ours.cofactor,
    )
