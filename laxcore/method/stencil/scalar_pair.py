"""The verdict on scalar equations for a wave function, for a system on any stencil.

It is not enough that some wave function satisfies them. The linear problem of Hirota-Miwa with a
wrong sign can still be solved by the field itself. So the solutions must also be as many as a
linear problem has: infinitely many in three dimensions, and at least two in the plane.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from itertools import product

from laxcore.algebra.polynomial import Quotient
from laxcore.base.errors import InputError, Undecided
from laxcore.base.notes import Note
from laxcore.certificate import stencil as certificate
from laxcore.certificate.points import Setting, shows
from laxcore.lattice.findings import Compatibility
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.ring import DifferenceRing
from laxcore.lattice.sites import C0, Site, lowest
from laxcore.lattice.system import LINEAR, Line, System, entries_of
from laxcore.lattice.variables import Variable
from laxcore.method.stencil.coefficients import Lazy, Leaf, SolutionField
from laxcore.method.stencil.evidence import filled, numbers_of, rational_at, strength_of, witnesses
from laxcore.method.stencil.operators import Completion, free_sites, mixed_area, orders


def operators_of(system: System, ring: DifferenceRing) -> list[dict[Site, Quotient]]:
    """The coefficient of the wave function at each site."""
    found = []
    for line in entries_of(system.lax):
        sites = {
            n: own.site for n in line.expr.symbols if (own := Variable.named(n, [system.wave]))
        }
        equation = rational_at(ring, line).plain()
        terms = equation.numerator.collected(frozenset(sites))
        is_linear = terms and all([n for _, n in monomial] == [1] for monomial in terms)
        if not is_linear or equation.denominator.symbols & sites.keys():
            cause = f"this is no homogeneous linear equation for {system.wave}"
            raise InputError(f"{cause}: each term must hold it once, as a factor", line.place)
        found.append(
            {
                sites[name]: ring(Quotient(own, equation.denominator)).plain()
                for ((name, _),), own in terms.items()
            }
        )
    if len(found) < 2:
        raise InputError(
            "a linear problem needs two equations, or three in three dimensions", line.place
        )
    return found


def completed(
    given: Sequence[Mapping[Site, Leaf]], field: SolutionField
) -> tuple[Completion, bool]:
    """If possible in an order of the sites in which nothing new follows; and whether it is."""
    operators = [{site: Lazy.of(own) for site, own in terms.items()} for terms in given]
    begun, obstacles = list[Completion](), list[Undecided]()
    for order in orders(field.ring.dimension):
        try:
            completion = Completion(operators, field, order)
            if not completion.grows():
                return completion, True
            begun.append(completion)
        except Undecided as obstacle:
            obstacles.append(obstacle)
    for completion in begun:
        try:
            while completion.grows():
                pass
        except Undecided as obstacle:
            obstacles.append(obstacle)
        else:
            return completion, False
    raise obstacles[-1]


def recheck(system: System, field: SolutionField, completion: Completion) -> tuple[Site, ...]:
    """Of a completion that leaves the wave function free somewhere. It gives the leading sites."""
    leaders, sources = (
        tuple(sorted(completion.basis, key=completion.order)),
        sorted(completion.sources),
    )
    solution = filled(field.sweep, field.point, _placed(system, sources))
    certificate.recheck_scalar(system, numbers_of(solution), sources, leaders, completion.order)
    return leaders


def judge_scalar(system: System, field: SolutionField) -> Compatibility:
    given, dimension = operators_of(system, field.ring), system.dimension
    completion, as_given = completed(given, field)
    if completion.forces_zero:
        # The zeros on the way may be long, and ranks need none of them.
        by_ranks = completion.zeros and dimension == 3 and _few_solutions(system, field, given, 1)
        return by_ranks or _forced_to_vanish(system, field, completion)
    leaders = recheck(system, field, completion)
    count = len(free) if (free := free_sites(leaders, dimension)) else None
    is_first_order = all(len(own) == 2 for own in given) and count == 1
    is_too_few = not is_first_order and count and (dimension == 3 or (dimension, count) == (2, 1))
    if count and is_too_few and (refuted := _few_solutions(system, field, given, count)):
        return refuted
    # Further equations may follow, and yet leave all the solutions that the stencils allow.
    is_whole = not count or dimension == 1 or (len(given) == 2 and count >= mixed_area(*given))
    if not (as_given or is_whole or is_too_few):
        raise Undecided(Note("only_a_part_is_compatible"))
    conditions = field.conditions(completion.zeros)
    if is_too_few or not (as_given or conditions):
        return Compatibility(False, free=count)
    basis = completion.basis.items()
    monic = [c.join("/", own.terms[top]) for top, own in basis for c in own.terms.values()]
    strength = strength_of(field, conditions, monic if len(basis) >= min(2, dimension) else [])
    if conditions and is_first_order and dimension > 1:
        raise Undecided(Note("one_free_value"))
    return Compatibility(True, strength, leaders, count)


def _forced_to_vanish(
    system: System, field: SolutionField, completion: Completion
) -> Compatibility:
    field.conditions(completion.zeros)
    last = completion.basis[C0]
    origin = field.classes[field.zeros(last.terms[C0]).index(False)]
    sources, roots = sorted(last.shift(origin).sources), field.ring.algebra.roots

    def shown(witness: Witness) -> bool:
        return certificate.forces_zero(system, roots, witness, sources, origin)

    witness = next(witnesses(field, _placed(system, sources), shown))
    return Compatibility(False, witness=witness, vanishes_at=origin)


def _few_solutions(
    system: System, field: SolutionField, given: Sequence[Iterable[Site]], count: int
) -> Compatibility | None:
    """By ranks alone, at one solution. `count` is the number of values that seem to be free.

    More solutions would show on a patch, since the sites within s steps tell s + 1 of them apart,
    if there are so many. And a rank can only be lower at one solution than it is in general.
    """
    if system.classes.signs:
        return None
    span = max(sum(site.minus(lowest(own))) for own in given for site in own)
    for size, measure in product(range(max(count, 2), max(count, span) + 3), (sum, max)):
        box = (Site(*own) for own in product(range(size + 1), repeat=system.dimension))
        patch = {site for site in box if measure(site) <= size}
        steps = (
            (n, site.minus(lowest(own))) for n, own in enumerate(given) for site in sorted(patch)
        )
        sources = [(n, step) for n, step in steps if all(s.plus(step) in patch for s in given[n])]
        most = size if system.dimension == 3 else count
        placed, rank = _placed(system, sources), len(patch) - most
        numbers = numbers_of(filled(field.sweep, field.point, placed))
        if certificate.has_rank(system, sources, rank, numbers.point()):
            claim = partial(certificate.has_rank, system, sources, rank)
            setting = Setting(system, field.ring.algebra.roots)
            witness = next(witnesses(field, placed, partial(shows, setting, claim=claim)))
            return Compatibility(False, free=most, witness=witness)
    return None


def _placed(system: System, sources: Iterable[tuple[int, Site]]) -> list[tuple[Line, Site]]:
    return [(system.lax[LINEAR][n][0], step) for n, step in sources]
