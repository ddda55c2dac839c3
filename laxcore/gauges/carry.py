"""The pair of a known system, in the variables of one that matches it."""

from __future__ import annotations

from functools import partial

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import ONE, Expr, Symbol, calls_in, multiply
from laxcore.algebra.indexed import INDICES
from laxcore.algebra.polynomial import Rows
from laxcore.algebra.rational import RationalFunctions
from laxcore.algebra.relations import Root
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.match import Match
from laxcore.lattice.pair import LaxPair
from laxcore.lattice.signs import at_site, piecewise
from laxcore.lattice.sites import ACROSS, C0, PLANE, SQUARE, STEP, Direction, Site
from laxcore.lattice.system import System


def carried(system: System, over: Algebra, match: Match, pair: LaxPair) -> dict[str, object]:
    """L and M up to scale factors, and the `roots`, as a finder proposes them. May be Undecided."""
    held = {name for own in match.map.values() for name in own.symbols} - {*system.constants}
    if calls_in(match.map.values()) or not held.isdisjoint(INDICES):
        raise Undecided(Note("twist_without_period"))
    relations = dict(zip(match.roots, match.relations, strict=True))
    free = Algebra(over.backend, [*over.ring.names, *relations])
    roots = [Root(name, free.plain(free.fraction(own)[0])) for name, own in relations.items()]
    functions = RationalFunctions(Algebra(over.backend, free.ring.names, [*over.roots, *roots]))
    table: dict[str, object] = {"roots": relations}
    for key, direction in zip("LM", PLANE, strict=True):
        each = {s: _on_an_edge(system, functions, match, pair, direction, s) for s in SQUARE}
        size = range(len(each[C0]))
        table[key] = [[piecewise(partial(_entry, each, i, j)) for j in size] for i in size]
    return table


def _entry(each: dict[Site, Rows], i: int, j: int, site: Site) -> Expr:
    return each[site][i][j].expr()


def _on_an_edge(
    system: System,
    functions: RationalFunctions,
    match: Match,
    pair: LaxPair,
    direction: Direction,
    site: Site,
) -> Rows:
    """The known square that lies on ours has this edge too, though it may run backwards."""
    known, placement = pair.system, match.placement
    start, end = (
        next(c for c in SQUARE if placement.site(c) == own) for own in (C0, STEP[direction])
    )
    along, is_far = max(start, end).minus(min(start, end)).label, min(start, end) != C0
    core, factors = pair.on(along, placement.square(site), is_far)
    values = {**match.values, known.along("3")[0]: Symbol(system.along("3")[0])}
    # A further triple that keeps its values, such as P and Q of Q4, keeps its third name too.
    thirds: dict[frozenset[Expr], Expr] = {
        frozenset(map(Symbol, own[:2])): Symbol(own[2]) for own in system.parameters
    }
    for *sides, third in known.parameters[1:]:
        if ours := thirds.get(frozenset(values.get(name, ONE) for name in sides)):
            values[third] = ours
    for old, new in placement.names.items():
        field, corner = system.lattice.variable[new]
        formula = match.map[known.lattice.variable[old].field]
        values[old] = at_site(formula, site.plus(corner)).renamed({field: new})
    names, rows = known.shift(ACROSS[along]) if is_far else {}, []
    for row, factor in zip(core, factors, strict=True):
        relative = (
            (factor / factors[0]).expr()
            if all((f / factors[0]).root == 1 for f in factors)
            else ONE
        )
        entries = {j: multiply([relative, e.expr()]).renamed(names) for j, e in enumerate(row) if e}
        if any(name not in values for own in entries.values() for name in own.symbols):
            raise Undecided(Note("pair_with_more_parameters"))
        rows.append({j: functions(own.replaced(values)) for j, own in entries.items()})
    return functions.plain(rows if start < end else _inverse(rows, functions))


def _inverse(rows: matrices.Sparse, functions: RationalFunctions) -> matrices.Sparse:
    """Without its common denominator, which would hold k."""
    algebra, inverse = functions.algebra, matrices.inverse(rows, functions)
    *tops, _ = algebra.over_one_denominator([own.fraction for own in matrices.entries(inverse)])
    return matrices.refilled(inverse, map(functions.of, algebra.cancel(tops)))
