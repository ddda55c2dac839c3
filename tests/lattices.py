"""Systems outside the paper's setting, and a judge of their reports that uses no step."""

import random

import laxcore
from laxcore.plugin import Site
from support import mp, shifted, value

H1 = "(x - x12)*(x1 - x2) + q - p"
H2 = "(x - x12)*(x1 - x2) + (q - p)*(x + x1 + x2 + x12 + p + q)"
BSQ = ["z1 = x*x1 - y", "z2 = x*x2 - y", "(x2 - x1)*(z - x*x12 + y12) = p - q"]
EVEN, ODD = "(1 + (-1)^(n+m))/2", "(1 - (-1)^(n+m))/2"
RHOMBIC = f"(x - x12)*(x1 - x2) + (q - p)*(1 + eps*({EVEN}*x1*x2 + {ODD}*x*x12))"
F_V = ["x2 = y + (p - q)/(x - y)", "y1 = x + (p - q)/(x - y)"]
ADLER = "(x, y) -> (y - (p - q)/(x + y), x + (p - q)/(x + y))"
HIROTA = "x12 - x = (p[n] - q[m+1])/x2 - (p[n+1] - q[m])/x1"
HIROTA_PAIR = {
    "L": [["(p[n] - q[m])/x - x1", "p[n] - k"], ["1", "0"]],
    "M": [["(p[n] - q[m])/x", "p[n] - k"], ["1", "x"]],
}


def cube(front, **faces):
    return {"equations": front, "faces": faces}


CUBES = {
    "rhombic": cube(
        "(x - x12)*(x1 - x2) = (p - q)*(1 + eps*x1*x2)",
        bottom="(x - x13)*(x1 - x3) = (p - k)*(1 + eps*x1*x3)",
        top="(x2 - x123)*(x12 - x23) = (p - k)*(1 + eps*x2*x123)",
        right="(x1 - x123)*(x12 - x13) = (q - k)*(1 + eps*x1*x123)",
        back="(x3 - x123)*(x13 - x23) = (p - q)*(1 + eps*x3*x123)",
    ),
    "H2 to H1": cube(H2, bottom="x + x1 + p = 2*x3*x13", back="(x3 - x123)*(x13 - x23) = p - q"),
    "Q1": cube(
        "p*(x - x2)*(x1 - x12) - q*(x - x1)*(x2 - x12) = eps*p*q*(p - q)",
        bottom="(x - x1)*(x3 - x13) = p*(1 + eps*x3*x13)",
        back="p*(x3 - x23)*(x13 - x123) = q*(x3 - x13)*(x23 - x123)",
    ),
    "sine-Gordon": cube(
        "x*x1*x2*x12 - p*q*(x*x12 - x1*x2) = 1",
        bottom="x13*(p*x1 - k*x3) = x*(p*x3 - k*x1)",
        left="x*x23*(q*k - x2*x3) = q*k*x2*x3 - 1",
    ),
}
_TINY = mp.mpf(10) ** -30


class _Sequence:
    def __init__(self, stem):
        self.stem = stem

    def __getitem__(self, index):
        rng = random.Random(f"{self.stem}{int(index)}")
        return mp.mpc(rng.uniform(-2, 2), rng.uniform(-2, 2))


def _solution(result, n, m):
    system, rng = result.system, random.Random(5)
    point = {name: mp.mpc(rng.uniform(-2, 2), rng.uniform(-2, 2)) for name in system.symbols}
    point |= {stem: _Sequence(stem) for stem in system.lattice.sequences} | {"n": n, "m": m}
    solution = result.stages_at(Site(n, m)).face.solution
    return point | {name: value(v, point, mp.mpf) for name, v in solution.items()}, solution


def _commutes(report, point):
    def at(key, across=""):
        where = point
        if across and key + across in report:
            key += across
        elif across:
            index = "nm"[across == "2"]
            where = shifted(point, report["system"]["fields"], across) | {index: point[index] + 1}
        return mp.matrix([[value(entry, where, mp.mpf) for entry in row] for row in report[key]])

    left, right, order = at("L", "2") * at("M"), at("M", "1") * at("L"), report["root_of_unity"]
    assert abs(mp.det(left)) > _TINY
    size = max(abs(entry) for entry in left) ** order
    return all(abs(a**order - b**order) < _TINY * size for a, b in zip(left, right, strict=True))


def assert_true_pair(result):
    """On four squares, the printed matrices commute on a solution and not off it."""
    assert result.answer is True, result.reason
    report = result.to_dict()
    for site in ((0, 0), (1, 0), (0, 1), (3, 5)):
        point, solved = _solution(result, *site)
        assert all(abs(value(e, point, mp.mpf)) < _TINY for e in report["system"]["equations"])
        assert _commutes(report, point)
        assert not _commutes(report, point | {name: point[name] * 2 for name in solved})


def assert_no(result):
    """With two values that differ."""
    report = result.to_dict()
    assert result.answer is False, result.reason
    assert len(set(report["witness_values"].values())) == 2
    return {name: value(number, {}) for name, number in report["witness"].items()}


def assert_read_back(result, folder):
    for suffix, name in ((".json", "json"), (".toml", "toml"), (".m", "mathematica")):
        (path := folder / f"saved{suffix}").write_text(result.write(name), encoding="utf-8")
        again = laxcore.verify(path)
        assert (again.answer, again.scaling, again.strength) == (True, "given", result.strength)
        assert again.system.edges == result.system.edges
        assert dict(again.system.faces).keys() == dict(result.system.faces).keys()
        assert (again.L2 is None) == (result.L2 is None)
