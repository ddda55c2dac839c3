"""Equations in disguise, and a judge of the matches of `identify` that uses floats alone."""

import random
import re
from itertools import chain

import sympy

from laxcore.read import catalogue
from laxcore.read.known import known_system
from support import as_sympy, mp, value

CORNERS = ("", "1", "2", "12")
SYMMETRIES = ("0123", "1032", "2301", "3210", "0213", "2031", "1302", "3120")
_TINY = mp.mpf(10) ** -35


def disguised(name, seed, numbers=(), mirrors=SYMMETRIES):
    """After a Möbius map of each field, a permutation of them, and a symmetry of the square."""
    rng, entry = random.Random(seed), catalogue.find(name)
    fields = list(known_system(name).fields)
    others, mirror, maps = rng.sample(fields, len(fields)), rng.choice(mirrors), {}
    for field, other in zip(fields, others, strict=True):
        a, b, c, d = rng.sample([-5, -3, -2, 1, 2, 3, 7], 4)
        maps[field] = f"(({a}*{other}# + {b})/({c}*{other}# + {d + (a * d == b * c)}))"

    def moved(found):
        return maps[found[1]].replace("#", CORNERS[int(mirror[CORNERS.index(found[2] or "")])])

    texts = [re.sub(rf"\b({'|'.join(fields)})(12|1|2)?\b", moved, e) for e in entry["equations"]]
    for constant, number in dict(numbers).items():
        texts = [re.sub(rf"\b{constant}\b", f"({number})", text) for text in texts]
    kept = () if numbers else ("parameters", "relations")
    return {"equations": texts} | {key: entry[key] for key in kept if key in entry}


def _solve(relations, point):
    """Each for a name that has no value yet, or else for its last name."""
    for relation in relations:
        names = re.findall(r"[A-Za-z]\w*", relation)
        name = next((n for n in names if n not in point), None) or max(names, key=str.isupper)
        parts = sympy.Poly(as_sympy(relation), sympy.Symbol(name)).all_coeffs()
        point[name] = mp.polyroots(
            [value(c, point, mp.mpf) for c in parts], maxsteps=900, extraprec=400
        )[-1]


def assert_true_match(report, match, known=None):
    """On five squares, the known equations vanish on a solution of the input, and not off it."""
    rng, system = random.Random(5), report["system"]
    known, fields = known or catalogue.find(match["name"]), system["fields"]

    def draw():
        return mp.mpc(rng.uniform(-2, 2), rng.uniform(-2, 2))

    point = {name: draw() for name in [*system["constants"], *chain(*system["parameters"])]}
    turned = {own[0]: own[1] for own in system["parameters"]}
    copies = [re.sub(r"\w+", lambda n: turned.get(n[0], n[0]), own) for own in system["relations"]]
    _solve(dict.fromkeys([*system["relations"], *copies, *match["relations"]]), point)
    constants = {name: value(own, point, mp.mpf) for name, own in match["values"].items()}
    for relation in known.get("relations", ()):
        assert abs(value(relation, constants, mp.mpf)) < _TINY
    steps = [re.sub(r"^\D+", "", name) for name in match["corners"]]
    for n, m in ((0, 0), (1, 0), (0, 1), (3, 5), (-2, 4)):
        here = point | {"n": n, "m": m} | {f + c: draw() for f in fields for c in CORNERS}

        def residuals(*far, here=here):
            at = here | {f + "12": v for f, v in zip(fields, far, strict=True)}
            return [value(own, at, mp.mpf) for own in system["equations"]]

        def known_residuals(far, here=here):
            at, images = here | {f + "12": v for f, v in zip(fields, far, strict=True)}, {}
            for corner, step in zip(CORNERS, steps, strict=True):
                site = {"n": at["n"] + ("1" in step), "m": at["m"] + ("2" in step)}
                there = at | site | {f: at[f + step] for f in fields}
                images |= {f + corner: value(own, there, mp.mpf) for f, own in match["map"].items()}
            is_turned = {*steps[0]} ^ {*steps[1]} == {"2"}
            site = {"n": at["m" if is_turned else "n"], "m": at["n" if is_turned else "m"]}
            return [abs(value(e, constants | images | site, mp.mpf)) for e in known["equations"]]

        far = _root(residuals, len(fields), draw)
        assert max(known_residuals(far)) < _TINY
        assert max(known_residuals([own + 1 for own in far])) > 1e-15


def _root(residuals, count, draw):
    for _ in range(30):
        try:
            return list(
                mp.findroot(residuals, [draw() for _ in range(count)], maxsteps=60, verify=True)
            )
        except (ValueError, ZeroDivisionError):
            continue
    raise AssertionError("no solution was found")
