"""From a search, finished or not, to its report."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

from laxcore.plugin import Expr, Polynomial, Quotient
from laxcore_plugins.analyses.conditions.judge import Kind
from laxcore_plugins.analyses.conditions.report import Conditions, Values
from laxcore_plugins.analyses.conditions.search import Found, Search
from laxcore_plugins.cases import Branch, Case

_MOST_SHOWN, _MOST_TERMS = 8, 12
"""Of the polynomials of a case that is still being solved. Without the others it is only larger."""


class Outcome:
    def __init__(self, search: Search) -> None:
        self._search, self._family = search, search.family

    def report(self) -> Conditions:
        search, family = self._search, self._family
        solutions, degenerate, unjudged, stuck = (
            [self._found(own) for own in sorted(self._largest(kind), key=self._order)]
            for kind in (Kind.SOLUTION, Kind.DEGENERATE, Kind.UNJUDGED, Kind.OPEN)
        )
        waiting = [
            *(
                self._case(case)._replace(reason="not yet checked")
                for case in dict.fromkeys(search.cases)
            ),
            *map(self._branch, reversed(search.branches)),
        ]
        unknowns, complete = family.space.unknowns, not (stuck or waiting)
        reason = f"a case is left open: {stuck[0].reason}" if stuck else ""
        answer = bool(solutions) if complete and (solutions or not unjudged) else None
        if complete and not solutions:
            reason = (
                f"there are no values of {', '.join(unknowns)} for which it is consistent around "
                f"the cube{', except perhaps degenerate ones' * bool(unjudged)}"
            )
        return Conditions(
            answer=answer,
            reason=reason,
            system=family.system,
            unknowns=unknowns,
            solutions=tuple(solutions),
            degenerate=(*unjudged, *degenerate),
            open=(*stuck, *waiting),
            complete=complete,
        )

    def _largest(self, kind: Kind) -> list[Found]:
        """The search merges only what is settled."""
        every, lies_in = self._search.of(kind), self._family.space.lies_in
        return [
            own
            for own in every
            if kind is not Kind.OPEN
            or not any(other is not own and lies_in(own.case, other.case) for other in every)
        ]

    def _order(self, found: Found) -> tuple[object, ...]:
        return found.case.codimension, found.judgement.reason, str(found.case)

    def _signless(self, polynomials: Iterable[Polynomial]) -> tuple[Expr, ...]:
        tidy = self._family.tidy
        return tuple(min(tidy(f), tidy(-f), key=lambda own: len(str(own))) for f in polynomials)

    def _values(self, values: Iterable[tuple[str, Quotient]]) -> dict[str, Expr]:
        return {name: self._family.tidy(value) for name, value in values}

    def _case(self, case: Case) -> Values:
        bound = {name for name, _ in (*case.values, *case.relations)}
        return Values(
            self._values(case.values),
            self._signless(relation for _, relation in case.relations),
            self._signless(case.nonzero),
            free=tuple(name for name in self._family.space.unknowns if name not in bound),
        )

    def _found(self, found: Found) -> Values:
        case, (kind, member, reason, _, check), holes = found
        assert member is not None
        own, factors = self._case(case), self._family.space.factors
        single = (f for hole in holes if len(hole) == 1 for f in factors(hole[0]))
        nonzero = sorted({*case.nonzero, *single}, key=lambda f: (len(f), f.terms))
        cube = check.stages.cube if check else None
        return own._replace(
            nonzero=self._signless(nonzero),
            not_all_zero=tuple(self._signless(hole) for hole in holes if len(hole) > 1),
            system=member,
            reason=reason,
            consistent={Kind.SOLUTION: True, Kind.DEGENERATE: False}.get(kind),
            orientation=cube.orientation if cube else None,
            tetrahedron=cube.tetrahedron if cube else None,
        )

    def _branch(self, branch: Branch) -> Values:
        def shown(polynomials: Iterable[Polynomial]) -> tuple[Expr, ...]:
            return tuple(
                f.expr() for f in islice(polynomials, _MOST_SHOWN) if len(f) <= _MOST_TERMS
            )

        names = self._family.space.unknowns
        return Values(
            self._values((name, branch.values[name]) for name in names if name in branch.values),
            shown(branch.equations()),
            shown(sorted(branch.nonzero, key=lambda f: (len(f), f.terms))),
            free=tuple(name for name in names if name not in branch.values),
            reason="not yet solved; further relations may hold",
        )
