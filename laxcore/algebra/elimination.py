"""Solving equations one at a time, each for a variable in which it is linear."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.polynomial import Polynomial, Quotient
from laxcore.algebra.protocol import Element
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note


class Elimination:
    """A solution under construction: solved variables as fractions in the free ones.

    `rank` orders the unknowns, in practice by corner. An equation is solved for a variable of
    the highest rank in it, one of `prefer` if possible.
    """

    def __init__(
        self, algebra: Algebra, rank: Mapping[str, int], prefer: Collection[str] = ()
    ) -> None:
        self.algebra, self.rank, self.prefer = algebra, rank, prefer
        self.values: dict[str, RawFraction] = {}
        self.nonzero: list[Polynomial] = []
        self.nonzero_nearby: Callable[[], Iterable[Polynomial]] = tuple
        """What the neighbouring squares divide by. It is asked only if an equation splits."""
        self.forced = True
        """False once a pivot held an unknown, so that another branch of solutions may exist."""
        self._holds: dict[str, set[str]] = {}
        self._position = {name: position for position, name in enumerate(rank)}

    def reduce(self, polynomials: Sequence[Element]) -> list[Element]:
        """The polynomials on the solution, up to a common factor."""
        return self.algebra.substitute(polynomials, self.values)

    def top(self, *polynomials: Element) -> int:
        """The highest rank that occurs, or -1."""
        names, rank = self.algebra.names_in, self.rank
        return max([rank[n] for a in polynomials for n in names(a) if n in rank], default=-1)

    def solve(self, equations: Iterable[Element], lowest: int = 0) -> Element | None:
        """Add equations. Returns one that would restrict the ranks below `lowest`, if any.

        Raises Undecided if some are linear in none of their top variables.
        """
        pending = sorted(equations, key=self._difficulty)
        while pending:
            stuck = []
            for equation in pending:
                equation, denominator = self.reduce([equation, self.algebra.one])
                if self.algebra.is_zero(equation):
                    continue
                if self.top(denominator) >= max(self.top(equation), 0):
                    # Else a factor that only cleared a denominator might be solved for.
                    equation = self.algebra.cancel([equation, denominator])[0]
                if self.top(equation) < lowest:
                    return equation
                if not self._solve(equation, lowest) and not self._solve_factor(equation, lowest):
                    stuck.append(equation)
            if len(stuck) == len(pending):
                raise Undecided(self._obstacle(stuck[0]))
            pending = stuck
        return None

    def assign(self, name: str, value: RawFraction) -> None:
        """Record name = value, which is in lowest terms, and substitute it back."""
        for other, holds in self._holds.items():
            if name in holds:
                fraction = self.algebra.substitute(self.values[other], {name: value})
                if self.algebra.is_zero(fraction[1]):
                    raise Undecided(Note("solution_divides_by_zero", other=other, name=name))
                self._store(other, self.algebra.cancel(fraction))
        self._store(name, value)

    def solution(self) -> dict[str, Quotient]:
        """The plain values, lowest rank first."""
        names = sorted(self.values, key=lambda name: (self.rank[name], self._position[name]))
        return {name: self.algebra.quotient(self.values[name]) for name in names}

    def _store(self, name: str, value: RawFraction) -> None:
        self.values[name] = value
        self._holds[name] = {n for a in value for n in self.algebra.names_in(a)}

    def _unknowns(self, equation: Element) -> dict[str, int]:
        """The variables of the top rank, with their degrees."""
        degrees = self.algebra.degrees(equation)
        top = max((self.rank.get(name, -1) for name in degrees), default=-1)
        return {name: d for name, d in degrees.items() if self.rank.get(name) == top}

    def _difficulty(self, equation: Element) -> tuple[int, int, int]:
        return self.top(equation), len(self._unknowns(equation)), self.algebra.size(equation)

    def _solve(self, equation: Element, lowest: int) -> bool:
        algebra, unknowns = self.algebra, self._unknowns(equation)
        linear = {n: algebra.ring.coefficients(equation, n) for n, d in unknowns.items() if d == 1}
        if not linear:
            return False

        def cost(name: str) -> tuple[int, ...]:
            holds = algebra.degrees(linear[name][1])
            return (
                name not in self.prefer,
                any(other in unknowns for other in holds),
                algebra.size(linear[name][1]),
                sum(other in self.rank for other in holds),
                -self._position[name],
            )

        name = min(linear, key=cost)
        rest, pivot = linear[name]
        if self.rank[name] == max(self.rank.values()) and self.top(pivot) == self.rank[name]:
            common = algebra.gcd([rest, pivot])
            if self._open_factors(common, self.rank[name]):
                return False  # A product of two equations: neither may be dropped.
        self.forced &= self.top(pivot) < lowest
        self.nonzero.append(algebra.plain(pivot))
        self.assign(name, algebra.cancel([-rest, pivot]))
        return True

    def _open_factors(self, a: Element, rank: int) -> list[Element]:
        """The irreducible factors that reach `rank` and are not known to be non-zero."""
        algebra = self.algebra
        if self.top(a) < rank:
            return []
        known = self.reduce([algebra.lift(k) for k in (*self.nonzero, *self.nonzero_nearby())])
        bases = (algebra.lift(base) for base, _ in algebra.factor(algebra.plain(a)).powers)
        return [
            base
            for base in bases
            if self.top(base) >= rank
            and not any(algebra.size(k) and algebra.ring.divide(k, base) is not None for k in known)
        ]

    def _solve_factor(self, equation: Element, lowest: int) -> bool:
        """Solve an equation that has just one factor that can vanish."""
        factors = self._open_factors(equation, self.top(equation))
        if len(factors) != 1:
            return False
        cofactor = equation
        while (smaller := self.algebra.ring.divide(cofactor, factors[0])) is not None:
            cofactor = smaller
        if not self._solve(factors[0], lowest):
            return False
        self.nonzero.append(self.algebra.plain(cofactor))
        return True

    def _obstacle(self, equation: Element) -> str:
        unknowns = sorted(self._unknowns(equation).items())
        if len(self._open_factors(equation, self.top(equation))) > 1:
            names = ", ".join(name for name, _ in unknowns)
            return Note("several_branches", names=names)
        degrees = ", ".join(f"degree {degree} in {name}" for name, degree in unknowns)
        return Note("not_linear", degrees=degrees)
