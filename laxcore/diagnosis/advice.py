"""After a cube of copies fails: has the catalogue a pair, and are the mirror images consistent?"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from laxcore.base.errors import InputError
from laxcore.diagnosis.known_pairs import catalogue_pair
from laxcore.diagnosis.mirror import mirror_images, mirrored
from laxcore.lattice.system import System
from laxcore.method.derivation import Derivation
from laxcore.method.pipeline import as_read
from laxcore.read.ask import classify
from laxcore.read.draft import Draft
from laxcore.read.system.readings import other_readings
from laxcore.runtime.context import Context

_MOST_READINGS = 12


def advised(context: Context, found: Derivation, draft: Draft) -> Derivation:
    """A random point suggests the system with signs, and the ordinary check proves it."""
    face, system = found.stages.face, found.system
    if not (face and system and system.is_autonomous) or system.faces or system.edges:
        return found
    algebra = context.algebra(system)
    images = mirror_images(face, algebra)
    readings = _readings(context, draft, system) if images else ()
    suggested = filter(None, (mirrored(own, images) for own in readings))
    proved = next((own for own in suggested if _is_consistent(context, own)), None)
    return replace(found, catalogue_pair=catalogue_pair(face, algebra), mirrored=proved)


def _is_consistent(context: Context, system: System) -> bool:
    with suppress(InputError):
        return bool(as_read(context.but(quick=False, eliminate=()), "screen", system).answer)
    return False


def _readings(context: Context, draft: Draft, system: System) -> Iterator[System]:
    """A paper's α and β are the lattice parameters, though no yes has shown that."""
    yield system
    for reading in islice(
        () if system.relations else other_readings([draft], [system]), _MOST_READINGS
    ):
        with suppress(InputError):
            if not reading.imaginary:
                yield classify(context, reading.applied(draft, system))
