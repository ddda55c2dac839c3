import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from laxcore.plugin import Algebra, Backend, PrimeField
from laxcore_flint import laxcore_backends
from laxcore_sympy import SympyRing

FLINT = laxcore_backends()[0]
PRIME = 2**61 - 1
numbers = st.lists(st.integers(-(2**64), 2**64), max_size=12)


def theirs(coefficients):
    return sympy.Poly(coefficients[::-1] or [0], sympy.Symbol("z"), modulus=PRIME)


@given(numbers, numbers, numbers)
def test_the_plain_default_agrees_with_sympy(f, g, h):
    field, g, h = PrimeField(PRIME), [*g, 1], [*h, 3]
    (a, b, c), (A, B, C) = map(field.polynomial, (f, g, h)), map(theirs, (f, g, h))
    ours = [a + b, a - b, a * b, *field.divide(a, b), field.gcd(a * c, b * c)]
    expected = [A + B, A - B, A * B, *A.div(B), (A * C).gcd(B * C).monic()]
    assert [theirs(field.coefficients(own)) for own in ours] == expected


def test_echelon_form_and_kernel():
    field, rows = PrimeField(7), [[0, 2, 4, 1], [0, 1, 2, 3], [0, 3, 6, 4]]
    assert field.echelon(rows) == [[0, 1, 2, 0], [0, 0, 0, 1]]
    assert field.kernel(rows, 4) == [[1, 0, 0, 0], [0, 5, 1, 0]]


@pytest.mark.parametrize("modulus", [-7, 0, 1, 4, 35, 561, 2**61 + 1, 2**89 - 1])
def test_only_a_small_prime_reaches_the_library(modulus):
    with pytest.raises(ValueError, match="a prime below"):
        Algebra(FLINT, ["x"]).modulo(modulus)


@pytest.mark.parametrize("names", [["x"], ["p[n]"]])
def test_a_backend_without_it_gets_the_default_and_flint_its_own(names):
    assert type(Algebra(Backend("plain", SympyRing), names).modulo(37)) is PrimeField
    assert type(Algebra(FLINT, names).modulo(37)) is not PrimeField


@given(
    st.integers(1, 6).flatmap(
        lambda n: st.lists(
            st.lists(st.integers(-1, 2), min_size=n, max_size=n), min_size=1, max_size=6
        )
    )
)
def test_flint_and_the_default_give_the_same_bases(rows):
    plain, flint = PrimeField(PRIME), Algebra(FLINT, ["x"]).modulo(PRIME)
    assert plain.echelon(rows) == flint.echelon(rows)
    assert plain.kernel(rows, len(rows[0])) == flint.kernel(rows, len(rows[0]))


def test_entries_stay_apart_through_many_steps():
    rows = [[pow(i + 2, j * j + 61, PRIME) for j in range(70)] for i in range(69)]
    (vector,) = PrimeField(PRIME).kernel(rows, 70)
    assert {sum(a * b for a, b in zip(row, vector, strict=True)) % PRIME for row in rows} == {0}
