"""Gauges between the pairs of one system: the verdict on two, the alternatives, a user's own G."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice
from typing import NamedTuple

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import Expr
from laxcore.base.errors import InputError, Place, Undecided
from laxcore.base.notes import Note
from laxcore.certificate.gauge import recheck_difference, recheck_gauge
from laxcore.gauges import transform
from laxcore.gauges.search import ByDirection, GaugeProblem
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.records import Cores, Face, Scaling
from laxcore.lattice.sites import C0, C1
from laxcore.lattice.system import FAR_KEYS, System
from laxcore.method.derivation import Derivation
from laxcore.method.face.neighbours import edges_are_complete
from laxcore.method.pipeline import as_read
from laxcore.method.verify.loops import repeats
from laxcore.printing.matrix import Matrix, tidy_matrix
from laxcore.printing.tidy import Tidy
from laxcore.read.ask import classify, read
from laxcore.read.pair import table
from laxcore.read.source import Source
from laxcore.runtime.context import Context
from laxcore.saved import saved

_MOST_ALTERNATIVES = 64
Scaled = tuple[Cores, Scaling]


@saved
class Changed(NamedTuple):
    """With `value` for k in one of two pairs, the second is G₁ L G⁻¹ of the first."""

    pair: int
    value: Expr
    G: Matrix


class Equivalence(NamedTuple):
    answer: bool
    reason: str = ""
    G: Matrix | None = None
    scalar: Expr | None = None
    witness: Witness | None = None
    changed: Changed | None = None


def require_one_pair(system: System, *cores: Cores) -> None:
    """Gauges are worked out for one L and one M, which serve the whole lattice."""
    if system.classes.signs or FAR_KEYS & system.lax.keys() or any(own.far for own in cores):
        raise Undecided(Note("gauge_needs_one_pair"))


def between(context: Context, face: Face, algebra: Algebra, a: Scaled, b: Scaled) -> Equivalence:
    context.listener.stage("gauge")
    require_one_pair(face.system, a[0], b[0])
    if len(a[0].L) != len(b[0].L):
        return Equivalence(False, Note("other_sizes", first=len(a[0].L), second=len(b[0].L)))
    foldable = transform.is_foldable(a[1]) and transform.is_foldable(b[1])
    pairs = [
        transform.folded(algebra, *x) if foldable else transform.unscaled(x[0]) for x in (a, b)
    ]
    problem = GaugeProblem(face, algebra, *pairs)
    closes = edges_are_complete(face) and repeats(face, a[0]) and repeats(face, b[0])
    if foldable and closes and (difference := problem.difference()):
        path, witness = difference
        face.system.require_exact_numbers()
        recheck_difference(face, witness, path, *pairs)
        reason = Note("monodromies_differ")
        return Equivalence(False, reason, witness=witness, changed=_changed(face, algebra, pairs))
    found = problem.find()
    if found and not foldable:
        first, second = ((cores.blocks, scaling.relative()) for cores, scaling in (a, b))
        found = found if first == second and not a[1].is_mixed_by(found[0], a[0]) else None
    if not found:
        raise Undecided(Note("no_gauge_found"))
    tidy = Tidy(face.system, algebra.factor_cheaply)
    G = tidy_matrix(tidy, found[0])
    recheck_gauge(face, G, *pairs)
    return Equivalence(True, G=G, scalar=tidy(found[1]))


def _changed(face: Face, algebra: Algebra, pairs: Sequence[ByDirection]) -> Changed | None:
    from laxcore.gauges.spectral_change import SpectralChange

    tidy = Tidy(face.system, algebra.factor_cheaply)
    with suppress(Undecided, ZeroDivisionError):
        for number, value, changed in SpectralChange(face, algebra, *pairs).candidates():
            both = (changed, pairs[1]) if number == 1 else (pairs[0], changed)
            if found := GaugeProblem(face, algebra, *both).find():
                recheck_gauge(face, G := tidy_matrix(tidy, found[0]), *both)
                return Changed(number, tidy(value), G)
    return None


def with_alternatives(context: Context, first: Derivation) -> Derivation:
    """With the pair for every choice of eliminated fields, `first` first."""
    face, _, cores, _, scaling, _ = first.stages
    assert face is not None and cores is not None and scaling is not None
    system, own, algebra = (
        face.system.whole or face.system,
        face.eliminated("1"),
        context.algebra(face.system),
    )
    far = {} if system.edges else dict(zip(system.at(C1), system.fields, strict=True))
    tied = {n for name, value in face.edges.items() if name in far for n in (name, *value.symbols)}
    choices = combinations([field for name, field in far.items() if name in tied], len(own))
    found, notes = [], []
    for choice in [own, *islice((c for c in choices if c != own), _MOST_ALTERNATIVES)]:
        try:
            other = first if choice == own else as_read(context, "derive", system, choice)
        except InputError:
            continue  # The edge equations cannot be solved for these fields.
        G, stages = None, other.stages
        if stages.cores and stages.scaling:
            try:
                scaled = stages.cores, stages.scaling
                G = between(context, face, algebra, (cores, scaling), scaled).G
            except Undecided as obstacle:
                notes.append(Note("with_eliminated", names=", ".join(choice), what=obstacle.reason))
        found.append((choice, other, G))
    return replace(first, alternatives=tuple(found)).noting(*notes)


def gauged_table(
    context: Context, found: Derivation, source: Source, G: object
) -> dict[str, object]:
    """The [lax] table of G₁ L G⁻¹ and G₂ M G⁻¹. `source` is that of the system."""
    face, _, cores, _, scaling, _ = found.stages
    if not (face and cores and scaling):
        raise InputError(f"there is no pair to transform: {found.reason}")
    require_one_pair(face.system, cores)
    system, place = (
        classify(context, read(context, source, lax={"L": G})),
        Place("G"),
    )
    size = len(cores.L)
    require_one_pair(system)
    if any(line.expr.has_radical for row in system.lax["L"] for line in row):
        raise InputError("G must be free of radicals", place)
    rows = table.given_cores(table.completed(system), context.algebra(system))[0].L
    held = frozenset().union(*(entry.symbols for row in rows for entry in row))
    if len(rows) != size or system.lattice.sites_in(held) - {C0}:
        kind = "without fields" if system.edges else "in the unshifted fields"
        raise InputError(f"G must be a {size} × {size} matrix {kind}", place)
    system = replace(system, constants=tuple(sorted({*system.constants, *face.system.constants})))
    algebra, foldable = context.algebra(system), transform.is_foldable(scaling)
    pair = transform.folded(algebra, cores, scaling) if foldable else transform.unscaled(cores)
    try:
        pair = transform.transformed(system, algebra, pair, rows)
    except ZeroDivisionError:
        raise InputError("G is singular", place) from None
    if not foldable and scaling.is_mixed_by(rows, cores):
        raise InputError(
            "G mixes blocks whose scale factors differ by a radical or by parity", place
        )
    lax: dict[str, object] = {
        key: [[entry.expr() for entry in row] for row in matrix]
        for key, matrix in zip("LM", pair.values(), strict=True)
    }
    for key, part in scaling._asdict().items():
        if part:
            lax[key] = [factor.expr() for factor in (part[:1] if foldable else cores.by_row(part))]
    return lax
