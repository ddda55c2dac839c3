"""A verdict does not depend on how its question is written. The examples are seeded."""

import re

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import laxcore
from support import CROSS_RATIO, H1, H1_CORE, IDENTITY, MIURA_L, PAPER, as_sympy, equations

pytestmark = [
    pytest.mark.filterwarnings("ignore::UserWarning"),
    pytest.mark.usefixtures("verdict_only"),
]
quick = settings(max_examples=25)


def case(name, spoilt=False):
    """Equations, L, t; consistent, holds, strength."""
    *others, last = equations(name)
    system = [*others, f"{last} + p*x^2" if spoilt else last]
    verdict = (False, False, None) if spoilt else (True, True, "strong")
    return system, PAPER[name]["core"], PAPER[name]["t"][0], verdict


SYSTEMS = [case(n, s) for n in ("BSQ", "SBSQ", "A-2", "mBSQ", "NLS") for s in (False, True)]
SYSTEMS.append((["x1 - x - p*y*y1", "x2 - x - q*y*y2"], MIURA_L, "1", (True, True, "weak")))
SCALARS = [case(name, spoilt) for name in ("H1", "mKdV", "Q1") for spoilt in (False, True)]
SCALARS += [
    ([CROSS_RATIO], [["1", "p/(x1 - x)"], ["0", "1"]], "1", (True, True, "weak")),
    ([H1], IDENTITY, "1", (True, True, "fake")),
    ([H1], H1_CORE, "x", (True, False, None)),
]


def verdict(system, L, t, **options):
    pair = laxcore.verify(system, L=L, t=t, **options)
    return laxcore.check(system, **options).consistent, pair.holds, pair.strength


def on_the_square(system):
    """With the edge equations also on their far edges."""
    polynomials = [as_sympy(equation) for equation in system]
    for own, across in ("12", "21"):
        for e in system:
            if not re.search(rf"[xyz]1?{across}|[xyz]12", e):
                shift = lambda m, a=across: m[1] + "".join(sorted(m[2] + a))  # noqa: E731
                polynomials.append(as_sympy(re.sub(rf"\b([xyz])({own}|)\b", shift, e)))
    return polynomials


@quick
@given(st.sampled_from(SYSTEMS), st.data())
def test_recombining_the_equations(example, data):
    system, L, t, expected = example
    system = data.draw(st.permutations(system))
    for _ in range(2):
        i, j = data.draw(st.permutations(range(len(system))))[:2]
        factor = data.draw(st.sampled_from(["1", "-2", "p", "(q + 3)"]))
        system[i] = f"3*({system[i]}) + {factor}*({system[j]})"
    assert verdict(system, L, t) == expected


@pytest.mark.parametrize(("system", "L", "t", "expected"), SYSTEMS[:8])
def test_solving_for_corner_12(system, L, t, expected):
    far = [e for e in on_the_square(system) if "12" in str(e)]
    unknowns = sorted({s for e in far for s in e.free_symbols if s.name.endswith("12")}, key=str)
    (solved,) = sympy.solve(far, unknowns, dict=True)
    assert verdict([f"{name} = {sympy.factor(v)}" for name, v in solved.items()], L, t) == expected


@quick
@given(st.sampled_from(SYSTEMS + SCALARS), st.data())
def test_solving_each_equation_for_another_variable(example, data):
    system, L, t, expected = example
    solved = []
    for equation in system:
        top = sympy.numer(sympy.together(as_sympy(equation))).expand()
        linear = [s for s in top.free_symbols if s.name[0] in "xyz" and sympy.degree(top, s) == 1]
        name = data.draw(st.sampled_from(sorted(linear, key=str)))
        solved.append(f"{name} = -({top.coeff(name, 0)})/({top.coeff(name, 1)})")
    assert verdict(solved, L, t) == expected


@quick
@given(st.sampled_from([e for e in SYSTEMS + SCALARS if e[3][1]]), st.data())
def test_a_gauge(example, data):
    system, L, t, _ = example
    pair, size = laxcore.verify(system, L=L, t=t), range(len(L))
    entry = st.sampled_from(["0", "1", "x", "x + 2", "k", "k*x"])
    order = data.draw(st.permutations(size))
    G = [
        [data.draw(entry) if j < i else "x" if i == j == 0 else str(int(i == j)) for j in size]
        for i in order
    ]
    before, after = pair.to_dict(), (moved := pair.gauge(G)).to_dict()
    for key in ("holds", "strength", "spectral", "irreducible"):
        assert after[key] == before[key]
    assert moved.answer is pair.answer


@quick
@given(
    st.sampled_from(SYSTEMS + SCALARS),
    st.permutations(["u", "w", "theta", "N", "E"]),
    st.sampled_from([("p", "q"), ("alpha", "beta"), ("a", "b"), ("r1", "r2")]),
    st.sampled_from(["k", "lambda", "mu"]),
    st.booleans(),
)
def test_renaming(example, fields, parameters, spectral, declared):
    system, L, t, expected = example
    names = dict(zip("xyzpqk", [*fields[:3], *parameters, spectral], strict=True))

    def renamed(text):
        return re.sub(r"\b([xyzpqk])(\d*)\b", lambda m: names[m[1]] + m[2], text)

    options = {"parameters": [*parameters, spectral]} if declared else {}
    L = [list(map(renamed, row)) for row in L]
    assert verdict(list(map(renamed, system)), L, renamed(t), **options) == expected
