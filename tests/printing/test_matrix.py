from fractions import Fraction

import pytest
import sympy

import laxcore
from laxcore.lattice.sites import Site
from laxcore.plugin import Matrix, Polynomial, Symbol
from laxcore.printing.pair import named


def test_a_matrix_of_formulas_plain_data_and_numbers():
    matrix = Matrix.of(
        [[Symbol("x"), Polynomial.symbol("p"), sympy.Rational(1, 2)], [0, Fraction(3), -1]]
    )
    assert (matrix.shape, matrix.tolist()) == ((2, 3), [["x", "p", "1/2"], ["0", "3", "-1"]])
    assert str(matrix[sympy.Integer(0)][sympy.Integer(1)]) == "p"


@pytest.mark.parametrize(
    ("rows", "error"), [([], ValueError), ([[1], [1, 2]], ValueError), ([[0.5]], TypeError)]
)
def test_what_is_no_exact_matrix_is_refused(rows, error):
    with pytest.raises(error):
        Matrix.of(rows)


def test_the_odd_matrices_are_a_view_of_the_pair():
    result = laxcore.derive("H2", scaling="alternating")
    pair = result._derivation.pair
    assert list(named(pair)) == ["L", "M", "L_odd", "M_odd"]
    assert (pair.on("1", Site(3, 2)), pair.on("2", Site(-1, 1))) == (result.L_odd, result.M)
    assert result.L_odd != result.L
