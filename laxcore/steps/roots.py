"""The algebra of a system: its relations hold in all three directions, each solved for a root."""

from __future__ import annotations

from laxcore._errors import InputError, Place, Undecided
from laxcore._system import System, fraction_at
from laxcore.algebra.polynomial import Polynomial
from laxcore.algebra.protocol import Backend
from laxcore.algebra.relations import Root
from laxcore.algebra.ring import Algebra


def algebra_of(system: System, backend: Backend) -> Algebra:
    algebra = Algebra(backend, system.symbols)
    for line in system.lines()[1]:
        relation = algebra.plain(fraction_at(algebra, line)[0])
        directions = [d for d in "123" if relation.symbols.intersection(system.along(d))]
        if len(directions) > 1:
            raise InputError(
                "a relation may hold the parameters of one direction only; it is then imposed on "
                "all three",
                line.place,
            )
        if not relation:
            continue  # It follows from the earlier ones.
        _require_irreducible(algebra, relation, line.place)
        own = system.along(directions[0]) if directions else ()
        roots = list(algebra.roots)
        name, position = _root(algebra, relation, own or system.constants)
        for direction in "321" if own else "1":
            names = dict(zip(own, system.along(direction), strict=False))
            roots.insert(position, Root(names.get(name, name), relation.renamed(names)))
        algebra = Algebra(backend, system.symbols, roots)
    return algebra


def _require_irreducible(algebra: Algebra, relation: Polynomial, place: Place) -> None:
    factors = [(base, e) for base, e in algebra.factor(relation).powers if base.symbols]
    if not factors:
        raise InputError("this relation cannot hold", place)
    if len(factors) > 1 or factors[0][1] > 1:
        listed = ", ".join(str(base) for base, _ in factors)
        raise InputError(f"this relation factors ({listed}); give the factor that is zero", place)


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
    raise Undecided("the relations cannot be solved one after another, each for a new symbol")
