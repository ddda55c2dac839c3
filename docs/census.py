"""make census: sorts what `screen` has kept into classes, and writes the table of census.md."""

import json
import re
import sys
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import starmap
from pathlib import Path

import sympy

import laxcore

PAGE = Path(__file__).with_name("census.md")
_HIGHEST_ORDER = 2


def invariants(equation):
    """The moduli of its discriminants. No change that `identify` tries can alter them."""
    biquadratics = laxcore.identify(equation, equation).biquadratics
    quartics = (item for own in biquadratics for item in own.discriminants.items())
    return frozenset(starmap(_modulus, quartics))


def _modulus(name, quartic):
    """I³/J² for the two classical invariants of a quartic, and the multiplicities of its roots."""
    polynomial = sympy.Poly(quartic.to_sympy(), sympy.Symbol(name))
    e, d, c, b, a = map(polynomial.nth, range(5))
    I = 12 * a * e - 3 * b * d + c**2  # noqa: E741
    J = 72 * a * c * e + 9 * b * c * d - 27 * a * d**2 - 27 * b**2 * e - 2 * c**3
    finite = [n for f, n in polynomial.sqf_list()[1] for _ in range(f.degree())]
    return str(I**3 / J**2), polynomial.is_zero or tuple(
        sorted(filter(None, [*finite, 4 - sum(finite)]))
    )


def is_the_same(first, other):
    """True, False or None. A twist may lead only one way, so both are tried."""
    report = laxcore.identify(other, first)
    if report.answer is None:
        return laxcore.identify(first, other).answer
    return report.answer or bool(report.converse)


def classes(equations, each=map):
    """Each class starts with its shortest equation. With them, the pairs that were left open."""
    alike, found, left_open = {}, [], []
    equations = sorted(equations, key=lambda own: (len(re.findall(r"x\d*", own)), len(own)))
    for equation, key in zip(equations, each(invariants, equations), strict=True):
        alike.setdefault(key, []).append(equation)
    for left in alike.values():
        while left:
            first, *others = left
            answers = dict(zip(others, each(partial(is_the_same, first), others), strict=True))
            found.append([first, *(own for own in others if answers[own])])
            left_open += [(first, own) for own in others if answers[own] is None]
            left = [own for own in others if not answers[own]]
    place = {own: n for n, members in enumerate(found) for own in members}
    return found, [(a, b) for a, b in left_open if place[a] != place[b]]


def _lowest_order(report, direction):
    proved = [own.order for own in report.symmetries if own.direction == direction]
    ruled_out = {own.order for own in report.ruled_out if own.direction == direction}
    least = min(set(range(1, _HIGHEST_ORDER + 2)) - ruled_out)
    if not proved:
        return f"≥ {least}"
    return str(least) if min(proved) == least else f"≤ {min(proved)}"


def description(equation):
    """Its name, the orders of its symmetries, and the size of its pair."""
    matches, symmetries = laxcore.identify(equation).matches, laxcore.symmetries(equation)
    pair = laxcore.discover(equation, jobs=1)
    return (
        matches[0].name if matches else "",
        ", ".join(_lowest_order(symmetries, direction) for direction in (1, 2)),
        f"{len(pair.L)} × {len(pair.L)}" if pair else "none found",
    )


def _positive(equation):
    """A sum of monomials, with a plus in front."""
    return equation[1:].translate(str.maketrans("+-", "-+")) if equation[0] == "-" else equation


def table(found, descriptions):
    rows = sorted(zip(descriptions, found, strict=True), key=lambda own: (not own[0][0], own[0]))
    lines = ["| equation, equal to 0 | members | name | orders | pair |", "|---|---|---|---|---|"]
    for (name, orders, size), members in rows:
        lines.append(f"| `{_positive(members[0])}` | {len(members)} | {name} | {orders} | {size} |")
    return "\n".join(lines)


def main(path):
    results = [json.loads(line) for line in Path(path).read_text(encoding="utf-8").splitlines()]
    growths = Counter(own["growth"] for own in results)
    print(", ".join(f"{count} {growth}" for growth, count in growths.most_common()), flush=True)
    integrable = [own["input"] for own in results if own["suggests"] == "integrable"]
    with ProcessPoolExecutor(initializer=warnings.simplefilter, initargs=["ignore"]) as workers:
        found, left_open = classes(integrable, workers.map)
        descriptions = list(workers.map(description, [members[0] for members in found]))
    named = sum(bool(name) for name, *_ in descriptions)
    summary = (
        f"The {len(integrable)} integrable equations fall into {len(found)} classes, and {named} "
        "of these have a name."
    )
    doubts = [f"- `identify` leaves open whether `{a}` is `{b}`." for a, b in left_open]
    print(summary, *doubts, sep="\n")
    text, mark = PAGE.read_text(encoding="utf-8"), "<!-- make census writes the rest. -->\n"
    parts = filter(None, [summary, table(found, descriptions), "\n".join(doubts)])
    PAGE.write_text(text.partition(mark)[0] + mark + "\n" + "\n\n".join(parts) + "\n", "utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
