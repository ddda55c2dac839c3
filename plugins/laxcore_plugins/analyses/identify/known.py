"""A known system, with unknowns in the place of its constants, laid on the user's square."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import permutations

from laxcore.plugin import SQUARE, Factor, Placement, Polynomial, Site, Undecided
from laxcore_plugins.analyses.identify.covariants import Covariants, Form, Key
from laxcore_plugins.analyses.identify.shape import Shape

_Table = list[tuple[tuple[tuple[str, int], ...], int]]


class Equations:
    """Those of a shape as forms, and for one multi-affine equation its covariants."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.is_scalar = len(shape.system.equations) == len(shape.system.fields) == 1
        self._numbers: dict[Polynomial, int] = {}

    @cached_property
    def forms(self) -> dict[Site, list[Form]]:
        variables = sorted(self.shape.variables)
        each = self.shape.equations.items()
        return {site: [Form.of(f, variables) for f in own] for site, own in each}

    def require_one_branch(self) -> None:
        """A known system might be a factor, which no comparison of coefficients would show."""
        shape = self.shape
        for f in {f for own in shape.equations.values() for f in own}:
            factors = shape.algebra.factor_cheaply(f, shape.variables) if f else Factor()
            if [e for _, e in factors.holding(frozenset(shape.variables)).powers] != [1]:
                raise Undecided("an equation factors or holds no field; give one factor at a time")

    @cached_property
    def covariants(self) -> dict[Site, Covariants]:
        """Empty unless it is one multi-affine quad equation."""
        shape = self.shape
        if shape.system.dimension or not self.is_scalar:
            return {}
        if any([d for _, d in own[0].degrees] != [1] * 4 for own in self.forms.values()):
            return {}
        distinct = {f for (f,) in shape.equations.values()}
        each = {f: Covariants(shape.algebra, f, shape.variables) for f in distinct}
        return {site: each[f] for site, (f,) in shape.equations.items()}

    @cached_property
    def is_linear(self) -> bool:
        """In its constants, which are then easy to solve for."""
        constants = self.shape.constants
        terms = (m for own in self.shape.equations.values() for f in own for m, _ in f.terms)
        return all(sum(e for name, e in m if name in constants) < 2 for m in terms)

    @cached_property
    def has_anchors(self) -> bool:
        """Whether ∞ is a root of a covariant, whatever the constants are."""
        forms = (own.form(key) for own in self.covariants.values() for key in own.keys)
        return any(f.degree(name) < whole for f, degrees in forms for name, whole in degrees)

    def table(self, site: Site, constants: Mapping[str, str] | None = None) -> list[_Table]:
        """Each equation with a number for each coefficient, which renames far more quickly."""

        def number(f: Polynomial) -> int:
            f = f.renamed(constants) if constants else f
            return f.sign * self._numbers.setdefault(
                f if f.sign > 0 else -f, len(self._numbers) + 1
            )

        variables = frozenset(self.shape.variables)
        return [
            [(m, number(c)) for m, c in f.collected(variables).items()]
            for f in self.shape.equations[site]
        ]

    @cached_property
    def symmetries(self) -> list[dict[str, str]]:
        """The permutations of the corners that keep a scalar quad equation on every square."""
        corners, each = self.shape.variables, (self.table(site)[0] for site in self.shape.sites)
        tables = [{frozenset(m): c for m, c in own} for own in each]

        def keeps(
            f: Mapping[str, str], sign: int, table: Mapping[frozenset[tuple[str, int]], int]
        ) -> bool:
            return all(
                table.get(frozenset((f[n], e) for n, e in m)) == sign * c for m, c in table.items()
            )

        every = (dict(zip(corners, own, strict=True)) for own in permutations(corners))
        return [f for f in every if all(keeps(f, 1, own) or keeps(f, -1, own) for own in tables)]

    @cached_property
    def keys(self) -> list[Key]:
        """Those of the covariants, without the images of earlier ones under its symmetries."""
        every = self.covariants[SQUARE[0]].keys
        return [k for k in every if k == min(tuple(map(f.__getitem__, k)) for f in self.symmetries)]


def _key(tables: Sequence[_Table], names: Mapping[str, str]) -> object:
    """Equal for two lists of equations if they differ only in their order and their signs."""
    renamed = (
        sorted((sorted((names.get(n, n), e) for n, e in m), c) for m, c in own) for own in tables
    )
    return sorted([(m, c * (1 if own[0][1] > 0 else -1)) for m, c in own] for own in renamed)


def distinct(known: Equations, ours: Equations, placements: list[Placement]) -> list[Placement]:
    """Without those that a symmetry of either system, or p ↔ q, takes to an earlier one."""
    if not placements[1:]:
        return placements
    shape, seen, kept = known.shape, list[object](), []
    turned = {a: b for own in shape.system.parameters for a, b in (own[:2], own[1::-1])}
    tied = {f if f.sign > 0 else -f for f in (*dict(shape.roots).values(), *shape.divisors)}
    images = {g if (g := f.renamed(turned)).sign > 0 else -g for f in tied}
    # With sequences or n in a coefficient, the direction of a step matters too.
    is_directed = bool(shape.system.sequences or shape.indices or ours.shape.system.sequences)
    renamings = [{}, turned] if images == tied and not is_directed else [{}]
    tables = [{site: known.table(site, own) for site in shape.sites} for own in renamings]
    mirrors: list[Mapping[str, str]] = [{}]
    if ours.covariants and ours.shape.system.is_autonomous and not (shape.has_signs or is_directed):
        x, _, _, x12 = ours.shape.variables
        sites = {name: ours.shape.variable(name).site for name in ours.shape.variables}
        mirrors = [f for f in ours.symmetries if sites[f[x]].plus(sites[f[x12]]) == SQUARE[3]]

    def key(
        own: Placement, table: Mapping[Site, list[_Table]], mirror: Mapping[str, str]
    ) -> object:
        names = {old: mirror.get(new, new) for old, new in own.names.items()}
        squares = [own.square(site) for site in SQUARE] if shape.has_signs else shape.sites
        return own.steps * is_directed, [_key(table[site], names) for site in squares]

    for placement in placements:
        if key(placement, tables[0], {}) not in seen:
            seen += [key(placement, table, mirror) for table in tables for mirror in mirrors]
            kept.append(placement)
    return kept
