"""A second opinion on a symmetry or a law of a scalar equation, from the texts of a report alone.

It works in exact fractions, on a solution that it grows itself.
"""

import re
import tomllib
from fractions import Fraction
from functools import cache
from math import prod
from random import Random

from support import ROOT, value

ROWS = tomllib.loads((ROOT / "tests/data/symmetries.toml").read_text(encoding="utf-8"))
CORNERS = {"x": (0, 0), "x1": (1, 0), "x2": (0, 1), "x12": (1, 1)}
SITES = [(0, 0), (3, 0), (0, 5), (7, 1)]


class Solution(dict):
    """Of an equation that is a Möbius function of each corner, from values on the two axes."""

    def __init__(self, equation, site):
        self.equation, self.site, self.random = equation, site, Random(str(site))
        names = set(re.findall(r"[A-Za-z]\w*", equation)) - CORNERS.keys()
        self.constants = {name: self.draw() for name in sorted(names)}

    def draw(self):
        return Fraction(self.random.randrange(2, 10**6))

    def with_corner(self, square, site, z):
        """The equation on a square, with z at one site."""
        at = {name: (square[0] + i, square[1] + j) for name, (i, j) in CORNERS.items()}
        corners = {name: z if own == site else self[own] for name, own in at.items()}
        return value(self.equation, self.constants | corners)

    def moebius(self, square, site):
        """Its a, b and c as (a w + b)/(c w + 1) with w = z − 7, from three values."""
        (z, f), *others = ((z, self.with_corner(square, site, Fraction(z + 7))) for z in (1, 2, 3))
        (A, B, C), (D, E, F) = ((w - z, z * f - w * g, g - f) for w, g in others)
        a, c = (C * E - B * F) / (A * E - B * D), (A * F - C * D) / (A * E - B * D)
        return a, f * (c * z + 1) - a * z, c

    def __missing__(self, site):
        if 0 in site:
            return self.setdefault(site, self.draw())
        a, b, _ = self.moebius(tuple(n - (n > 0) for n in site), site)
        return self.setdefault(site, 7 - b / a)

    def at(self, formula, step=(0, 0), log=None):
        solution, (n, m) = self, step

        class Field:
            def __getitem__(self, site):
                return solution[n + int(site[0]), m + int(site[1])]

        indices = {"n": Fraction(self.site[0] + n), "m": Fraction(self.site[1] + m)}
        return value(formula, self.constants | indices | {"x": Field(), "log": log})


@cache
def solutions(equation):
    return [Solution(equation, site) for site in SITES]


def is_symmetry(equation, G):
    def term(solution, corner):
        a, _, c = solution.moebius((0, 0), corner)
        return a / (c * (solution[corner] - 7) + 1) * solution.at(G, corner)

    return not any(sum(term(own, c) for c in CORNERS.values()) for own in solutions(equation))


def is_law(equation, F, G):
    """Each logarithm is set to 1 in turn and the others to 0, which shows its factor."""

    def parts(solution, formula, step, sign):
        arguments = []
        rational = solution.at(formula, step, lambda a: arguments.append(a) or 0)
        logs = [
            (abs(a), sign * (solution.at(formula, step, lambda b, a=a: int(a == b)) - rational))
            for a in set(arguments)
        ]
        return sign * rational, logs

    for own in solutions(equation):
        placed = (F, (1, 0), 1), (F, (0, 0), -1), (G, (0, 1), 1), (G, (0, 0), -1)
        rational, logs = zip(*(parts(own, *one) for one in placed), strict=True)
        if sum(rational) or prod(a ** int(4 * e) for some in logs for a, e in some) != 1:
            return False
    return True


def after_a_moebius_map(equation):
    return re.sub(r"\bx(1|2|12)?\b", r"((2*\g<0> + 1)/(\g<0> + 3))", equation)
