"""Two pairs can be compared only on one system, in which every name means the same."""

from __future__ import annotations

from dataclasses import replace

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import Expr
from laxcore.base.errors import InputError, Place, Undecided
from laxcore.base.notes import Note
from laxcore.gauges.equivalence import require_one_pair
from laxcore.lattice.records import Face
from laxcore.lattice.system import System
from laxcore.method.ask import Steps
from laxcore.read.ask import classify
from laxcore.runtime.context import Context

_SECOND = " of the second"


class OtherSystem(InputError):
    """The two differ, at least under their own names."""


def shared(context: Context, a: System, b: System, origin: str) -> tuple[System, System, System]:
    """The one system that both files must have, with the constants of both; and the two again."""
    for own in (a, b):
        require_one_pair(own)
    if a.reaches_beyond or b.reaches_beyond:
        raise Undecided(Note("matrix_off_its_edge"))
    if (set(a.fields), a.own_parameters, a.edges) != (set(b.fields), b.own_parameters, b.edges):
        raise OtherSystem("its fields or parameters are not those of the first file", Place(origin))
    if a.definitions or b.definitions:
        a, b = _with_the_same_functions(context, a, b, origin)
    constants = tuple(sorted({*a.constants, *b.constants}))
    if a.lattice.terms != b.lattice.terms:
        raise Undecided(Note("other_terms_of_sequences"))
    for own, other in ((a, b), (b, a)):
        own = replace(own, constants=constants)
        algebra = context.algebra(own)
        formulas = [*other.equations, *other.relations]
        if not _satisfies(Steps(context, own, algebra).face(), algebra, formulas):
            raise OtherSystem("its system is not that of the first file", Place(origin))
    return replace(a, constants=constants, rounded=a.rounded or b.rounded), a, b


def _with_the_same_functions(
    context: Context, a: System, b: System, origin: str
) -> tuple[System, System]:
    """They get their names together, or exp(k) and exp(2k) would count as unrelated."""
    from laxcore.gauges.renamings import draft_of

    first, second = draft_of(a), draft_of(b)
    if {own.expr for own in first.relations} != {own.expr for own in second.relations}:
        raise OtherSystem("its relations are not those of the first file", Place(origin))
    if first.faces or second.faces:
        raise Undecided(Note("functions_with_given_faces"))
    lax = {**first.lax, **{key + _SECOND: rows for key, rows in second.lax.items()}}
    # A name that either file declares a constant is not √−1 or π.
    plain = a.plain_constants | b.plain_constants
    joint = replace(
        first,
        equations=first.equations + second.equations,
        constants=tuple(name for name in ("i", "I", "pi") if name in plain),
        lax=lax,
        habits=a.habits,
    )
    both, count = classify(context, joint), len(a.equations)

    def part(own: System, equations: slice, tail: str) -> System:
        return replace(
            both,
            name=own.name,
            equations=both.equations[equations],
            places=(own.origin,) * (len(own.equations) + len(both.relations)),
            lax={key: both.lax[key + tail] for key in own.lax},
            warnings=own.warnings,
            doubts=own.doubts,
            rounded=own.rounded,
        )

    return part(a, slice(count), ""), part(b, slice(count, None), _SECOND)


def _satisfies(face: Face, algebra: Algebra, formulas: list[Expr]) -> bool:
    """Whether the formulas vanish on the solutions of the face."""
    solution = algebra.pairs(face.solution)
    try:
        fractions = [algebra.substitute(algebra.fraction(f), solution) for f in formulas]
    except ZeroDivisionError:
        return False
    return all(algebra.size(bottom) and algebra.is_zero(top) for top, bottom in fractions)
