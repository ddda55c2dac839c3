"""Changes of variables: each pushes a system forward, and pulls what is found there back."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace

from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.expression import Expr, divide
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient, Rows
from laxcore.algebra.protocol import Element
from laxcore.lattice.records import Cores, Scaling, Solution
from laxcore.lattice.signs import SIGNS
from laxcore.lattice.sites import C0, C1, C2, C12, Site
from laxcore.lattice.system import System


class Change(ABC):
    """It has an inverse, so it takes solutions to solutions and identities to identities."""

    @abstractmethod
    def push(self, system: System) -> System:
        """The same equations in the new variables, which keep the names of the old."""

    @abstractmethod
    def pull(self, formula: Quotient) -> Quotient:
        """A function of the new variables, in the old ones."""

    @abstractmethod
    def pull_solution(self, solution: Solution) -> dict[str, Quotient]:
        """Both sides of each name = value change."""


class Mirror(Change):
    """The reflection of the lattice that takes `corner` of the square to corner 0.

    Signs have period 2, so they stay. The terms of a sequence come in the opposite order.

    >>> import laxcore
    >>> system = laxcore.check("x12 = x + x1*x2").system
    >>> Mirror(system, Site(1, 0)).push(system).equations
    (x2 - (x1 + x*x12),)
    """

    def __init__(self, system: System, corner: Site) -> None:
        lattice = system.lattice
        held = {name for equation in system.equations for name in equation.symbols}
        self.names: dict[str, str] = {}
        """The renaming, which is its own inverse."""
        for direction, near, far in (("1", (C0, C2), (C1, C12)), ("2", (C0, C1), (C2, C12))):
            if not corner.along(direction):
                continue
            # Of fields on edges, only those parallel to the mirror change their place.
            here, there = lattice.at(*near), lattice.at(*far)
            mirror = dict(zip(here + there, there + here, strict=True))
            terms = [lattice.along(direction, offset) for offset in lattice.offsets]
            used = [i for i, own in enumerate(terms) if held & (set(own) - set(terms[i - 1]))]
            terms = terms[min(used) : max(used) + 1] if used else []
            for ours, theirs in zip(terms, reversed(terms), strict=True):
                mirror |= zip(ours, theirs, strict=True)
            self.names = mirror | {old: mirror.get(new, new) for old, new in self.names.items()}

    def push(self, system: System) -> System:
        equations = tuple(equation.renamed(self.names) for equation in system.equations)
        return replace(system, equations=equations, yang_baxter=False)

    def pull(self, formula: Quotient) -> Quotient:
        return formula.renamed(self.names)

    def pull_solution(self, solution: Solution) -> dict[str, Quotient]:
        return {self.names.get(name, name): self.pull(value) for name, value in solution.items()}


class Moebius(Change):
    """A map u = (ax + b)/(cx + d) of each field, the same at all sites.

    `maps` has u in terms of x, by field, and `fields` says which map each variable undergoes.

    >>> import laxcore, laxcore_flint
    >>> system = laxcore.check("1/x + 1/x12 = 1/x1 + 1/x2").system
    >>> algebra = Algebra(*laxcore_flint.laxcore_backends(), system.symbols)
    >>> inverse = Quotient(Polynomial.constant(1), Polynomial.symbol("x"))
    >>> change = Moebius(algebra, {"x": inverse}, dict.fromkeys(system.variables, "x"))
    >>> change.push(system).equations
    (x - x1 + x12 - x2,)
    """

    def __init__(
        self, algebra: Algebra, maps: Mapping[str, Quotient], fields: Mapping[str, str]
    ) -> None:
        def everywhere(own: Mapping[str, Quotient]) -> dict[str, Quotient]:
            return {
                n: own[field].renamed({field: n}) for n, field in fields.items() if field in own
            }

        if any(own.symbols & (fields.keys() - {field}) for field, own in maps.items()):
            raise ValueError("the map of a field may hold no other variable")
        inverses = {field: _inverse(algebra, field, own) for field, own in maps.items()}
        u, x = everywhere(maps), everywhere(inverses)
        self._algebra, self.back = algebra, Substitution(algebra, u, x)
        """From formulas in the fields u to those in the fields x."""
        self.forward = Substitution(algebra, x, u)

    def push(self, system: System) -> System:
        algebra, forward = self._algebra, self.forward

        def pushed(equation: Expr) -> Expr:
            if SIGNS.keys().isdisjoint(equation.symbols):
                sides = (algebra.plain(side) for side in algebra.fraction(equation))
                return divide(*(forward.zeros(side).expr() for side in sides))
            return equation.replaced({name: own.expr() for name, own in forward.values.items()})

        faces = tuple((side, tuple(map(pushed, own))) for side, own in system.faces)
        new = replace(system, equations=tuple(map(pushed, system.equations)), faces=faces, sides=())
        # A constant that stands in the maps alone does not become a spectral parameter.
        vars(new).update(unused=system.unused, lattice=system.lattice, classes=system.classes)
        return new

    def pull(self, formula: Quotient) -> Quotient:
        return self.back.quotient(formula)

    def pull_solution(self, solution: Solution) -> dict[str, Quotient]:
        return self.back.solution(solution)


def _inverse(algebra: Algebra, field: str, quotient: Quotient) -> Quotient:
    rows = [algebra.ring.coefficients(part, field) for part in algebra.pair(quotient)]
    (b, a, *_), (d, c, *_) = ([*row, algebra.zero] for row in rows)
    if max(map(len, rows)) > 2 or algebra.vanishes(a * d - b * c):
        raise ValueError(f"{quotient} is no Möbius map of {field}")
    u = algebra.symbol(field)
    return algebra.quotient([d * u - b, a - c * u])


class Substitution:
    """One direction of the change: `values` gives the old variables in terms of the new."""

    def __init__(self, algebra: Algebra, values: Solution, inverses: Solution) -> None:
        self._algebra, self.values, self._inverses = algebra, values, inverses
        self._variables = frozenset(values)
        self._lifted = algebra.pairs(values)

    def cleared(self, polynomials: Sequence[Element]) -> list[Element]:
        """Up to a common factor."""
        return self._algebra.substitute(polynomials, self._lifted)

    def zeros(self, polynomial: Polynomial) -> Polynomial:
        """The numerator, without a number as a factor."""
        return self._algebra.plain(*self.cleared([self._algebra.lift(polynomial)])).primitive()

    def _fraction(self, value: Quotient) -> RawFraction:
        return self._algebra.cancel(self.cleared(self._algebra.pair(value)))

    def quotient(self, value: Quotient) -> Quotient:
        if value.symbols.isdisjoint(self.values):
            return value
        return self._algebra.quotient(self._fraction(value))

    def rows(self, rows: Rows) -> Rows:
        return tuple(tuple(map(self.quotient, row)) for row in rows)

    def factor(self, factor: Factor) -> Factor:
        total = Factor()
        for base, exponent in factor.powers:
            total *= self._algebra.factor_quotient(self.quotient(Quotient(base))) ** exponent
        return total

    def solution(self, solution: Solution) -> dict[str, Quotient]:
        """Both sides of name = value change."""
        algebra, changed = self._algebra, {}
        for name, value in solution.items():
            fraction = self._fraction(value)
            if name in self._inverses:
                outer = algebra.pair(self._inverses[name])
                fraction = algebra.cancel(algebra.substitute(outer, {name: fraction}))
            changed[name] = algebra.quotient(fraction)
        return changed

    def unexpanded(self, name: str, value: Quotient | Expr) -> Expr:
        """The same for one value, with nothing multiplied out."""
        held = {n: self.values[n].expr() for n in value.symbols if n in self.values}
        inner = (value if isinstance(value, Expr) else value.expr()).replaced(held)
        outer = self._inverses.get(name)
        return outer.expr().replaced({name: inner}) if outer else inner

    def basis(self, cores: Cores) -> tuple[Polynomial, ...]:
        """Of ψ. The denominator of each block takes up those of the maps."""
        algebra, basis = self._algebra, dict(enumerate(cores.basis))
        for rows in cores.blocks if basis else ():
            cleared = self.cleared([algebra.lift(basis[i]) for i in rows])
            basis.update(zip(rows, map(algebra.plain, cleared), strict=True))
        return tuple(basis.values())

    def scaling(self, scaling: Scaling) -> Scaling:
        """Before a whole matrix, a constant that the change brings in may go, as it cancels."""

        def changed(factor: Factor) -> Factor:
            own = factor.holding(self._variables)
            return factor / own * self.factor(own).holding(self._variables)

        return scaling.mapped(
            self.factor if scaling.t[1:] or scaling.t_odd or scaling.t2 else changed
        )

    def cores(self, cores: Cores) -> Cores:
        return Cores(
            self.rows(cores.L),
            self.rows(cores.M),
            cores.blocks,
            self.basis(cores),
            self.solution(cores.dependent),
            cores.far and self.cores(cores.far),
            self.rows(cores.matrix),
        )
