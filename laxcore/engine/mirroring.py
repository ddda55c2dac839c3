"""After a cube fails: is there a consistent system of its mirror images to offer?"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from laxcore.algebra.arithmetic import Algebra
from laxcore.base.errors import InputError, Undecided
from laxcore.engine import pipeline
from laxcore.engine.session import Session
from laxcore.model.draft import Draft
from laxcore.model.records import Face
from laxcore.model.system import System
from laxcore.steps.cube.mirror import mirror_images, mirrored
from laxcore.steps.system.readings import other_readings

_MOST_READINGS = 12


def consistent_mirror_images(
    session: Session, draft: Draft, face: Face, algebra: Algebra
) -> System | None:
    """A random point suggests the system with signs, and the ordinary check proves it."""
    images = mirror_images(face, algebra)
    readings = _readings(session, draft, face.system) if images else ()
    suggested = filter(None, (mirrored(own, images) for own in readings))
    return next((system for system in suggested if _is_consistent(session, system)), None)


def _is_consistent(session: Session, system: System) -> bool:
    warnings, algebra = list(session.warnings), session.algebra(system)
    try:
        faces = pipeline.solve_faces(session, system, algebra, ())
        return pipeline.check_cubes(session, faces, algebra).verdict.consistent
    except (Undecided, InputError):
        return False
    finally:
        session.warnings = warnings  # New ones are about a system that the user did not give.


def _readings(session: Session, draft: Draft, system: System) -> Iterator[System]:
    """A paper's α and β are the lattice parameters, though no yes has shown that."""
    yield system
    for reading in islice(
        () if system.relations else other_readings([draft], [system]), _MOST_READINGS
    ):
        with suppress(InputError):
            if not reading.imaginary:
                yield pipeline.classify(session, reading.applied(draft, system))
