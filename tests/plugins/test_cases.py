from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from laxcore.plugin import Domain, Point, Root, parse
from laxcore_flint import laxcore_backends
from laxcore_plugins.cases import Case, Space, solve

FLINT = laxcore_backends()[0]


def solved(*equations, constants="", fixed=()):
    plain = Space(FLINT, "abc", constants)
    roots = [Root(name, plain.polynomial(parse(text, "").expr)) for name, text in fixed]
    space = Space(FLINT, "abc", constants, roots)
    polynomials = [space.polynomial(parse(text, "").expr) for text in equations]
    return space, polynomials, list(solve(space, Case(), polynomials))


def shown(*equations, **options):
    return sorted(
        ", ".join([*(f"{n} = {v}" for n, v in case.values), *(str(f) for _, f in case.relations)])
        for case in solved(*equations, **options)[2]
    )


@pytest.mark.parametrize(
    ("equations", "cases"),
    [
        (["a - 1", "a - 2"], []),
        (["a*b - 1", "a^2*b"], []),
        (["a*b - 1"], ["b = 1/a"]),
        (["a^2 + 1", "b^2 - 3"], ["1 + a**2, -3 + b**2"]),
        (["a^2 - 2", "b^2 - 8"], ["b = -2*a, -2 + a**2", "b = 2*a, -2 + a**2"]),
        (["a^2 - 2", "b^2 - 2*a*b + 2"], ["a = b, -2 + b**2"]),
        (["a^2 + b^2 - 1", "a^2 + b^2 - 2"], []),
        (
            ["a^2 - 2", "b^2 - 3", "c^2 - 6"],
            ["c = -a*b, -2 + a**2, -3 + b**2", "c = a*b, -2 + a**2, -3 + b**2"],
        ),
    ],
)
def test_cases_are_irreducible(equations, cases):
    assert shown(*equations) == cases


def test_constants_are_generic_but_for_their_relations():
    assert shown("(d - 1)*(a - d)", constants="d") == ["a = d"]
    assert shown("a^2 + 1", constants="I", fixed=[("I", "I^2 + 1")]) == ["a = -I", "a = I"]


def test_equations_that_were_put_off_count_too():
    many = [f"(a - b)*(c + {n}*a^2 + {n * n}*b^2 + a*b)" for n in range(1, 90)]
    last = "(c - 1)*(" + " + ".join(f"a^{n}" for n in range(2, 30)) + " + 1)^2"
    space, polynomials, cases = solved(*many, last)
    assert all(space.vanish(polynomials, case) for case in cases)
    assert "b = a, c = 1" in shown(*many, last)


term = st.tuples(st.sampled_from([1, -1, 2]), st.lists(st.sampled_from("abc"), max_size=3))
polynomial = st.lists(term, min_size=2, max_size=3).map(
    lambda terms: " + ".join("*".join([f"({c})", *names]) for c, names in terms)
)


@given(st.lists(polynomial, min_size=1, max_size=3))
def test_the_cases_hold_just_the_solutions(equations):
    space, polynomials, cases = solved(*equations)
    for values in product(range(-2, 3), repeat=3):
        at = Point(Domain(), dict(zip("abc", values, strict=True))).value
        covered = any(
            all(map(at, case.nonzero)) and not any(map(at, space.equations(case))) for case in cases
        )
        assert covered == (not any(map(at, polynomials)))
