"""The field in which a scalar equation is shortest: its singular values lie at ∞, 0 and 1.

After a Möbius map the equation has every term, and solving for its side faces would not end. And
where the singular values need a root, an ansatz in x would hide common factors in its entries.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from laxcore.plugin import Algebra, Element, Face, FinderProblem, Moebius, Polynomial, Quotient
from laxcore_plugins.finders.ansatz.proposal import Proposal
from laxcore_plugins.finders.ansatz.singular import Singularities
from laxcore_plugins.finders.ansatz.view import VIEWS


def without_conjugates(
    problem: FinderProblem, propose: Callable[[FinderProblem], Iterable[Mapping[str, object]]]
) -> Iterator[Mapping[str, object]]:
    """What is proposed for the problem; in a chart, if the singular values need a root."""
    system = problem.system
    is_plain = system.is_autonomous and not (system.fields[1:] or problem.algebra.roots)
    if is_plain and (chart := Chart(problem, None)).roots:
        for found in propose(chart.problem(problem)):
            yield from chart.proposals(found)
    else:
        yield from propose(problem)


class Chart:
    """X = (ax + b)/(cx + d), under the name of x."""

    def __init__(self, problem: FinderProblem, Q: Polynomial | None) -> None:
        """The equation Q helps where there is only one singular value."""
        system, face, over = problem.system, problem.face, problem.algebra
        singular, (x,) = Singularities.of(system, [face], over, VIEWS[0])[0], system.fields
        self.algebra, self.roots = singular.extension.algebra, singular.extension.added
        algebra, self._corners = self.algebra, system.at("", "1", "2", "12")
        top, bottom = map(algebra.lift, singular.chart(x))
        for third in singular.values[x][2:3]:
            root = algebra.ring.coefficients(algebra.lift(third), x)
            there = algebra.substitute([top, bottom], {x: (-root[0], root[1])})
            top, bottom = top * there[1], bottom * there[0]
        if Q and len(singular.values[x]) < 2:
            # With no second singular value, 0 goes to the mean of the constant solutions.
            moved = self._in(self._change(top, bottom), Q).renamed(dict.fromkeys(self._corners, x))
            parts = algebra.ring.coefficients(algebra.reduce([algebra.lift(moved)])[0], x)
            if len(parts) > 1:
                lead, second = parts[-1] * algebra.constant(len(parts) - 1), parts[-2]
                top, bottom = lead * top + second * bottom, lead * bottom
        self._map = self._change(top, bottom)

    def of(self, Q: Polynomial) -> Polynomial:
        """An equation, in X."""
        return self._in(self._map, Q)

    def problem(self, old: FinderProblem) -> FinderProblem:
        """The same in X, with the root as a constant."""
        algebra, ((corner, value),) = self.algebra, old.face.solution.items()
        Q = self.of(algebra.plain(algebra.equation(corner, value)))
        rest, slope = algebra.ring.coefficients(algebra.lift(Q), corner)
        system = old.system.with_equations([Q.expr()], [own.expr() for _, own in self.roots])
        system = replace(system, constants=(*old.system.constants, *dict(self.roots)))
        face = Face(system, {corner: algebra.quotient([-rest, slope])}, {}, (), self.roots)
        return replace(old, system=system, face=face, algebra=algebra)

    def proposals(self, found: Mapping[str, Any]) -> Iterator[Proposal]:
        """From X to x. Beside a root no gcd finds a common denominator, so it is found in X."""
        values = {name: own.expr() for name, own in self._map.back.values.items()}
        cores: Proposal = {"roots": dict(self.roots) | found["roots"]}
        algebra = Algebra(self.algebra.backend, [*self.algebra.ring.names, *found["roots"]])
        scales: Proposal = {key: found[key] for key in "ts" if key in found}
        for key, scale in ("Lt", "Ms"):
            size, entries = len(found[key]), [own for row in found[key] for own in row]
            if isinstance(entries[0], Quotient):
                whole = algebra.over_one_denominator(list(map(algebra.pair, entries)))
                *tops, bottom = algebra.substitute(whole, algebra.pairs(self._map.back.values))
                entries, below = (
                    [algebra.plain(a) for a in tops],
                    algebra.factor(algebra.plain(bottom)),
                )
                scales[scale] = f"({scales.get(scale, 1)})/({below})"
            else:
                entries = [own.replaced(values) for own in entries]
            cores[key] = [entries[i : i + size] for i in range(0, len(entries), size)]
        yield from [cores | scales, cores] if scales else [cores]

    def back(self, entries: Sequence[Polynomial]) -> list[Polynomial]:
        """A matrix in x, up to a factor."""
        algebra = self.algebra
        cleared = self._map.back.cleared(list(map(algebra.lift, entries)))
        return list(map(algebra.plain, algebra.cancel(cleared)))

    def _change(self, *fraction: Element) -> Moebius:
        algebra, x = self.algebra, self._corners[0]
        chart = algebra.quotient(algebra.cancel(algebra.reduce(fraction)))
        return Moebius(algebra, {x: chart}, dict.fromkeys(self._corners, x))

    def _in(self, change: Moebius, Q: Polynomial) -> Polynomial:
        algebra, (moved,) = self.algebra, change.forward.cleared([self.algebra.lift(Q)])
        content = algebra.gcd(algebra.collect(moved, self._corners).values())
        (moved,) = algebra.without_hidden_content(
            algebra.cancel([moved, content])[:1], self._corners
        )
        return algebra.plain(moved)
