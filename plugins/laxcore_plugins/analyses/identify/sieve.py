"""The ways to lay a known system on ours that no invariant rules out. Each test is exact."""

from __future__ import annotations

from laxcore.plugin import SQUARE, ModularPoint, Placement, Polynomial, Run, Undecided, matrices
from laxcore_plugins.analyses.identify.covariants import discriminant, invariants
from laxcore_plugins.analyses.identify.known import Equations, distinct
from laxcore_plugins.analyses.identify.relations import Relations, on_the_square
from laxcore_plugins.analyses.identify.shape import is_like, placements
from laxcore_plugins.analyses.identify.unknowns import Budget, Cases
from laxcore_plugins.cases import Case, Space

_SHORT, _FOR_A_TEST, _FEW_CONSTANTS = 100, 5000, 4


class Sieve:
    def __init__(self, run: Run, ours: Equations, budget: Budget) -> None:
        self.ours, self._shape, self.budget = ours, ours.shape, budget
        self.relations = Relations(run, ours.shape)
        self._placements: dict[object, list[Placement]] = {}

    def fitting(self, known: Equations, is_generic: bool = False) -> list[Placement]:
        """With `is_generic`, only those on which ours is no more degenerate than the family.

        For several equations, that is where ours as typed hold the same variables as the known.
        """
        if known.is_scalar != self.ours.is_scalar or not is_like(known.shape, self._shape):
            return []
        if (key := (*known.shape.positions.items(), known.shape.sites)) not in self._placements:
            self._placements[key] = list(placements(known.shape, self._shape))
        every = self._placements[key]
        if not known.is_scalar:
            return distinct(
                known,
                self.ours,
                [own for own in every if self._has_relations(known, own, is_generic)],
            )
        left = [own for own in every if self._is_as_degenerate(known, own, is_generic)]
        return [
            own
            for own in distinct(known, self.ours, left)
            if is_generic or self._may_be_special(known, own)
        ]

    def _may_be_special(self, known: Equations, placement: Placement) -> bool:
        """Whether some values of its constants make it as degenerate as the user's equation."""
        if not (self.ours.covariants and known.covariants) or known.shape.size > _FEW_CONSTANTS:
            return True
        names, shape, site = placement.names, known.shape, SQUARE[0]
        ours, theirs = self.ours.covariants[site], known.covariants[placement.square(site)]
        if not shape.constants:
            point = ModularPoint(self._shape.roots, "invariants")
            a = invariants(shape.equations[placement.square(site)][0], shape.variables, point)
            b = invariants(
                self._shape.equations[site][0], [names[n] for n in shape.variables], point
            )
            return len(matrices.Echelon(point.domain, (dict(enumerate(own)) for own in (a, b)))) < 2
        x, x1, x2, x12 = shape.variables
        whole, algebra = shape.equations[placement.square(site)][0], shape.algebra
        cases = Cases(Space(shape.backend, shape.constants), Budget(_FOR_A_TEST)).where(
            shape.divisors
        )
        found, kept = [Case()], [whole]
        for key in ((x, x1), (x, x2), (x, x12))[: 2 + (len(whole) < _SHORT)]:
            if not ours.form(own := tuple(names[n] for n in key)).polynomial:
                continue
            h, equations = theirs.form(key).polynomial, list[Polynomial]()
            if (
                rank := next((n for n, zero in enumerate(ours.minors(own)) if not any(zero)), None)
            ) is not None:
                equations += theirs.minors(key)[rank]
            if not ours.form(own[:1]).polynomial:
                r = algebra.plain(discriminant(algebra, algebra.lift(h), key[1]))
                equations += r.collected(frozenset([x])).values()
            kept += [algebra.plain(theirs.raw(key))] if len(whole) < _SHORT else []
            if not any(equations):
                continue
            parts = [[*f.collected(frozenset(shape.variables)).values()] for f in kept]
            every = (new for old in found for new in cases.within(old, equations))
            try:
                found = [c for c in every if not any(cases.space.vanish(f, c) for f in parts)]
            except Undecided:
                break
            if not found:
                return False
        return True

    def _is_as_degenerate(self, known: Equations, placement: Placement, is_generic: bool) -> bool:
        names, has_signs = placement.names, known.shape.has_signs or self._shape.has_signs
        is_generic |= not known.shape.constants
        for site in SQUARE if has_signs else SQUARE[:1]:
            square = placement.square(site)
            degrees = sorted((names[n], d) for n, d in known.forms[square][0].degrees)
            if tuple(degrees) != self.ours.forms[site][0].degrees:
                return False
            if not (self.ours.covariants and known.covariants):
                continue
            ours, theirs = self.ours.covariants[site].degeneracy, known.covariants[square]
            for key in (own for own in known.keys if not (own[2:] and has_signs)):
                own, *others = (ours(tuple(names[f[n]] for n in key)) for f in known.symmetries)
                if set(others) - {own} or own < theirs.degeneracy(key):
                    return False
                if is_generic and own > theirs.degeneracy(key):
                    return False
        return True

    def _has_relations(self, known: Equations, placement: Placement, as_typed: bool) -> bool:
        relations, forms = self.relations, known.forms[SQUARE[0]]
        supports = [frozenset(placement.names[n] for n, _ in f.degrees) for f in forms]
        if as_typed:
            return all(own in relations.typed for own in supports)
        # On one square, so many equations cannot tie more variables than that.
        most = sum(len(on_the_square(known.shape, f)) for f, _ in forms)
        return relations.codimension <= most and all(map(relations.count, supports))
