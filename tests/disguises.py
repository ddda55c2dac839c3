"""Systems after a change of variables that changes nothing but their looks."""

import random
import re

FIELD = re.compile(r"\b([a-z]+?)(12|1|2|3)?\b")


def moebius_maps(fields, seed):
    """(a, b, c, d) of (ax + b)/(cx + d) for each field: all non-zero, and no two maps alike."""
    rng, maps = random.Random(seed), {}
    while len(maps) < len(fields):
        a, b, c, d = own = tuple(rng.choice([-1, 1]) * rng.randint(1, 9) for _ in range(4))
        if a * d != b * c and own not in maps.values():
            maps[fields[len(maps)]] = own
    return maps


def disguised(equations, maps):
    """With each field put through its map."""

    def mapped(match):
        if match[1] not in maps:
            return match[0]
        a, b, c, d = maps[match[1]]
        return f"(({a}*{match[0]} + ({b}))/({c}*{match[0]} + ({d})))"

    return [FIELD.sub(mapped, equation) for equation in equations]
