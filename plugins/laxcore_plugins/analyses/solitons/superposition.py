"""N solitons, by the formula of permutability.

Level j holds the solutions with the first j − 1 solitons and one more. Each is a step of the
transformation from the one before, so it solves the equation, as long as nothing divides by zero.

Multiplied out, the result has Hirota's form: a mean of the 2ᴺ solutions that have each weight at 0
or at ∞. Its weights are products over pairs of solitons. It is used where that is proved too.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product
from math import prod

from laxcore.plugin import Element, Quotient, Rational, Root, System
from laxcore_plugins.analyses.solitons.backlund import Backlund, Rules, primed
from laxcore_plugins.analyses.solitons.constants import put
from laxcore_plugins.analyses.solitons.seeds import Fields, Seed
from laxcore_plugins.analyses.solitons.soliton import Soliton, mean, on_corners, weight_of

_MOST_PRODUCTS = 10**9
"""Of the numbers of terms of the solutions in one identity."""
_MOST_MULTIPLIED_OUT = 4
"""Solitons. The formula for more is far shorter level by level."""
Choice = tuple[tuple[int, int], ...]
"""Some solitons by their numbers, each with 0 or 1 for one of its ends."""
CORNERS = ("", "1", "2", "12")


def levels(count: int) -> Iterator[tuple[tuple[int, ...], int, int]]:
    """The solitons of a solution, and the two that a square of permutability adds to them."""
    numbers = range(1, count + 1)
    return ((tuple(range(1, i)), i, j) for i, j in combinations(numbers, 2))


class Superposition:
    def __init__(
        self, system: System, seed: Seed, backlund: Backlund, soliton: Soliton, count: int
    ) -> None:
        self.system, self.backlund, self.soliton, self.count = system, backlund, soliton, count
        self.numbers = range(1, count + 1)
        stems = {
            n: seed.letters(n.rstrip("_0123456789") + "k") if _clashes(system, n) else n
            for n in soliton.names
        }
        self.names = {i: {name: f"{stem}{i}" for name, stem in stems.items()} for i in self.numbers}
        """For each soliton, its copy of each constant."""
        self.wave = seed.letters("rho", "w")
        self.roots = [
            Root(names[name], relation.renamed(names))
            for names in self.names.values()
            for name, relation in soliton.roots
        ]
        constants = seed.constants.with_roots(*self.roots)
        self.seed = seed._replace(constants=constants)
        self.ring = constants.ring([*system.symbols, *(self.weight(i) for i in self.numbers)])
        self._ends: dict[Choice, Fields] = {(): seed.at(self.ring)}

    def weight(self, i: int) -> str:
        return f"{self.wave}{i}"

    def of(self, i: int, formula: Quotient) -> Rational:
        return self.ring(formula.renamed(self.names[i]))

    def spectral(self, i: int, primes: int = 0) -> dict[str, Quotient]:
        """The values of the parameters of its step."""
        ring, given = self.ring, self.soliton.spectral
        names = primed(self.backlund.spectral, primes).items()
        return {new: self.of(i, given.get(k) or ring.symbol(k).plain()).plain() for k, new in names}

    def _rules(self, i: int, j: int) -> Rules:
        values = {**self.seed.values, **self.spectral(i, 1), **self.spectral(j, 2)}
        return put(self.ring, self.backlund.permutability, values)

    def _permuted(self, i: int, j: int, *solutions: Fields) -> dict[str, Rational]:
        rules, placed = self._rules(i, j), on_corners(self.system, CORNERS[:3], solutions)
        names = zip(self.system.fields, self.system.at("12"), strict=True)
        return {field: self.ring(rules[name]).subs(placed) for field, name in names}

    def one(self, i: int, weight: Rational | int) -> dict[str, Rational]:
        return mean(self.end(((i, 0),)), self.end(((i, 1),)), weight)

    # Hirota's form

    def moved(self, choice: Choice) -> dict[str, Rational]:
        """The seed after the steps of these ends."""
        steps: dict[str, Rational] = {}
        for i, side in choice:
            for term, step in self.soliton.steps[side].items():
                own, is_multiplied = self.of(i, step), term in self.seed.multiplied
                before = steps.get(term, int(is_multiplied))
                steps[term] = own * before if is_multiplied else own + before
        return self.seed.at(self.ring, steps)

    def end(self, choice: Choice) -> Fields:
        """The solution with each of these weights at 0 or at ∞. Mostly it is the moved seed."""
        if choice not in self._ends:
            self._ends[choice] = guess = self.moved(choice)
            if choice[1:]:
                *first, a, b = choice
                square = [self.end((*first, *own)) for own in ((), (a,), (b,))]
                if (found := self._permuted(a[0], b[0], *square)) != guess:
                    self._ends[choice] = found
        return self._ends[choice]

    def interaction(self) -> Quotient | None:
        """The A of 1 + ρ₁ + ρ₂ + Aρ₁ρ₂, if the form is proved. Each ρ takes up a constant."""
        try:
            pair = self._pair_of_solitons() if 1 < self.count <= _MOST_MULTIPLIED_OUT else None
            if pair and all(self._is_permutable(pair, count) for count in self.numbers[1:]):
                return self.seed.constants.shortened(
                    (pair[1, 1] / (pair[1, 0] * pair[0, 1])).plain()
                )
        except ZeroDivisionError:
            pass
        return None

    def _pair_of_solitons(self) -> dict[tuple[int, int], Rational] | None:
        """The weights of the four ends of the first two."""

        def weight(i: int, j: int, side: int) -> Rational | None:
            """What becomes of the weight 1 of soliton i, beside this end of soliton j."""
            ones = {i: self.one(i, 1), j: self.end(((j, side),))}
            ends = (self.end(tuple(sorted([(i, own), (j, side)]))) for own in (0, 1))
            return weight_of(self.seed, self._permuted(1, 2, self.end(()), ones[1], ones[2]), *ends)

        first, second, both = weight(1, 2, 0), weight(2, 1, 0), weight(1, 2, 1)
        if not (first and second and both):
            return None
        first, second, both = (
            self.ring(self.seed.constants.shortened(own.plain())) for own in (first, second, both)
        )
        return {(0, 0): self.ring(1), (1, 0): first, (0, 1): second, (1, 1): both * second}

    def _is_permutable(self, pair: Mapping[tuple[int, int], Rational], count: int) -> bool:
        """For the last square with so many solitons. Any other is the same in other names."""
        first, i, j = tuple(range(1, count - 1)), count - 1, count
        square = [first, (*first, i), (*first, j), (*first, i, j)]
        weights = [{own: self._weights(pair, own) for own in choices(each)} for each in square]
        ends = [{own: self.end(own) for own in each} for each in weights]
        rules, ring = self._rules(i, j), self.ring
        algebra = ring.algebra

        def summed(
            weights: Mapping[Choice, Quotient], ends: Mapping[Choice, Fields], field: str
        ) -> list[Element]:
            values = [algebra.pair(own[field].plain()) for own in ends.values()]
            *tops, bottom = algebra.over_one_denominator(values)
            *own, _ = algebra.over_one_denominator(list(map(algebra.pair, weights.values())))
            top = sum((a * b for a, b in zip(own, tops, strict=True)), algebra.zero)
            return algebra.reduce([top, sum(own, algebra.zero) * bottom])

        fractions = [
            {f: summed(*own, f) for f in self.system.fields}
            for own in zip(weights, ends, strict=True)
        ]
        placed = on_corners(self.system, CORNERS, fractions)
        equations = [algebra.equation(name, rules[name]) for name in self.system.at("12")]
        degrees = ((n, e) for n, e in algebra.degrees(equations[0]).items() if n in placed)
        if first and prod(algebra.size(placed[n][0]) ** e for n, e in degrees) > _MOST_PRODUCTS:
            return False
        is_finite = not any(algebra.is_zero(bottom) for _, bottom in placed.values())
        return is_finite and all(algebra.vanishes_at(own, placed) for own in equations)

    def _weights(self, pair: Mapping[tuple[int, int], Rational], choice: Choice) -> Quotient:
        factors = [self.ring.symbol(self.weight(i)) for i, side in choice if side]
        for (i, a), (j, b) in combinations(choice, 2):
            factors.append(self.ring(pair[a, b].plain().renamed(self.as_pair(i, j))))
        total: Rational = self.ring.product(factors)
        return total.plain()

    def as_pair(self, i: int, j: int) -> dict[str, str]:
        """The renaming of solitons 1 and 2 to these."""
        each = ((self.names[1], self.names[i]), (self.names[2], self.names[j]))
        return {old[name]: new[name] for old, new in each for name in old}


def choices(solitons: Sequence[int]) -> list[Choice]:
    """Those with the fewest weights at ∞ first."""
    every = (
        tuple(zip(solitons, own, strict=True)) for own in product((1, 0), repeat=len(solitons))
    )
    return sorted(every, key=lambda own: sum(side for _, side in own))


def _clashes(system: System, name: str) -> bool:
    """Whether it could be mistaken once a digit follows it."""
    return name[-1].isdigit() or any(
        own != name == own.rstrip("0123456789") for own in system.symbols
    )
