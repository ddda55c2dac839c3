"""The algebra of a system: its relations hold in all three directions, each solved for a root."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from math import prod

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.exact import ExactPoint
from laxcore.algebra.expression import Call, Expr, Symbol
from laxcore.algebra.indexed import term_of
from laxcore.algebra.points import at_generic_points, draw, salt
from laxcore.algebra.polynomial import Polynomial
from laxcore.algebra.protocol import Backend
from laxcore.algebra.relations import Root
from laxcore.algebra.trager import Norm
from laxcore.base.errors import InputError, Place, Undecided
from laxcore.base.notes import Note
from laxcore.lattice.sites import SPACE
from laxcore.lattice.system import System, numerator_at
from laxcore.printing.infix import TEXT

_SPECIALISATIONS = 4


class Reducible(InputError):
    """The relations hold on several components, on which the answers may differ."""


def algebra_of(system: System, backend: Backend) -> Algebra:
    algebra = Algebra(backend, system.symbols)
    for line in system.lines()[1]:
        relation = numerator_at(algebra, line)
        directions = _directions(system, relation, line.place)
        if len(directions) > 1:
            raise InputError(
                "a relation may hold the parameters of one direction only; it is then imposed on "
                "all three",
                line.place,
            )
        if not relation:
            continue  # It follows from the earlier ones.
        with _of_a_root(system, line.expr):
            _require_irreducible(algebra, relation, line.place)
        own, lattice = next(iter(directions.values()), ()), system.lattice
        roots = list(algebra.roots)
        name, position = _root(algebra, relation, own or system.constants)
        for other in dict.fromkeys(
            lattice.along(d, offset) for d in "321" for offset in lattice.offsets
        ):
            names = dict(zip(own, other, strict=False))
            if (root := Root(names.get(name, name), relation.renamed(names))) not in roots:
                roots.insert(position, root)
        algebra = Algebra(backend, system.symbols, roots)
        with _of_a_root(system, line.expr):
            _require_one_component(system, algebra, line.place)
    return algebra


@contextmanager
def _of_a_root(system: System, relation: Expr) -> Iterator[None]:
    """An error about a relation that the user did not type is put in the user's terms."""
    try:
        yield
    except InputError:
        if relation not in system.functions.identities:
            raise
        root = TEXT.formula(Symbol(relation.symbols[0]).replaced(system.definitions))
        raise Undecided(Note("root_is_rational", root=root)) from None


def _apart_from_the_rest(system: System) -> set[str]:
    """sin² + cos² = 1 and its like stay irreducible whatever relations other names have."""
    named = {name for name, own in system.definitions.items() if isinstance(own, Call)}
    roots = system.definitions.keys() - named
    own = [r for r in system.functions.identities if roots.isdisjoint(r.symbols) and r.symbols[1:]]
    others = {name for r in system.relations if r not in own for name in r.symbols}
    plain = all(others.isdisjoint(r.symbols) for r in own)
    return named if plain and others.isdisjoint(named) else set()


def _directions(system: System, relation: Polynomial, place: Place) -> dict[str, tuple[str, ...]]:
    """Those whose parameters it holds, each with these parameters."""
    lattice = system.lattice
    terms = [term for name in relation.symbols if (term := term_of(name))]
    offsets = {term.offset - lattice.first_terms[term.letter] for term in terms} or {0}
    if len(offsets) > 1:
        raise Undecided(Note("relation_between_terms"))
    along = {direction: lattice.along(direction, min(offsets)) for direction in SPACE}
    held = {d: names for d, names in along.items() if relation.symbols.intersection(names)}
    if terms and len(held) == 1 and len(relation.symbols.intersection(*held.values())) > len(terms):
        cause = (
            "this relation ties a sequence to a parameter that stays the same; give both an index"
        )
        raise InputError(cause, place)
    return held


def _require_irreducible(algebra: Algebra, relation: Polynomial, place: Place) -> None:
    factors = [(base, e) for base, e in algebra.factor(relation).powers if base.symbols]
    if not factors:
        raise InputError("this relation cannot hold", place)
    if len(factors) > 1 or factors[0][1] > 1:
        listed = ", ".join(str(base) for base, _ in factors)
        raise InputError(f"this relation factors ({listed}); give the factor that is zero", place)


def _require_one_component(system: System, algebra: Algebra, place: Place) -> None:
    """Each of a² = 2 and b² = 8 is irreducible, but together they say (b − 2a)(b + 2a) = 0."""
    # If the copies for two directions have one component, so have those for three.
    apart = set(system.lattice.coefficients).difference(system.along("1"), system.along("2"))
    apart |= _apart_from_the_rest(system)
    roots = [root for root in algebra.roots if root.name not in apart]
    if sum(relation.degree(name) > 1 for name, relation in roots) < 2:
        return
    attempts = at_generic_points(partial(_give_a_field, algebra, roots))
    if not any(islice(attempts, _SPECIALISATIONS)):
        names = ", ".join(name for name, relation in roots if relation.degree(name) > 1)
        raise Reducible(
            f"the relations for {names} are reducible together, so they leave several cases open; "
            "give the relations of one case. A name that differs from one direction to the next "
            "must be declared with --parameters",
            place,
        )


def _give_a_field(algebra: Algebra, roots: list[Root], seed: int) -> bool:
    """With numbers for the free symbols: has a sum of the roots the degree of the whole tower?"""
    seed += salt(*(root.relation for root in roots))
    point, names = ExactPoint((), seed, spread=10**4), frozenset(name for name, _ in roots)
    *lower, (name, last) = (
        Root(own, Polynomial.of(point.terms(relation, names).items())) for own, relation in roots
    )
    plain = Algebra(algebra.backend, names)
    weights = [1 + draw(seed, f"weight of {own}") % 50 for own, _ in lower]
    norm = Norm(plain, plain.lift(last), name, lower, weights)
    degree = prod(relation.degree(own) for own, relation in roots)
    return any(base.degree(name) == degree for base, _ in norm.factors.powers)


def _root(algebra: Algebra, relation: Polynomial, names: tuple[str, ...]) -> tuple[str, int]:
    """The symbol to solve for, and where it goes in the tower."""
    roots = algebra.roots
    after = max((i + 1 for i, root in enumerate(roots) if root.name in relation.symbols), default=0)

    def cost(name: str) -> tuple[bool, int, int]:
        leading = algebra.ring.coefficients(algebra.lift(relation), name)[-1]
        return bool(algebra.degrees(leading)), relation.degree(name), -names.index(name)

    for name in sorted(relation.symbols.intersection(names), key=cost):
        users = [i for i, root in enumerate(roots) if name in root.relation.symbols]
        if not users:
            return name, len(roots)
        if users[0] >= after and all(root.name != name for root in roots):
            return name, after
    raise Undecided(Note("relations_form_no_tower"))
