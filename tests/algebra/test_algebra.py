"""Seeded properties of the algebra, against evaluation in exact rationals and against SymPy."""

from fractions import Fraction
from types import SimpleNamespace

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.domains import RATIONALS, Floats
from laxcore.algebra.elimination import Elimination
from laxcore.algebra.exact import ExactPoint, as_expr
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import Point
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient
from laxcore.algebra.rational import RationalFunctions
from laxcore.algebra.relations import Root
from laxcore.plugin import parse
from laxcore.printing.tidy import Tidy
from laxcore_flint import laxcore_backends
from support import as_sympy, mp, value

NAMES = ("P", "a", "p", "x", "y")
(FLINT,) = laxcore_backends()
ALGEBRA = Algebra(FLINT, NAMES)
POINT = dict(zip(NAMES, map(Fraction, (1009, -2003, 3001, 4999, -7001)), strict=True))


def polynomials(names=NAMES, terms=5):
    monomials = st.dictionaries(st.sampled_from(names), st.integers(1, 2), max_size=3)
    pairs = st.tuples(monomials.map(lambda m: tuple(sorted(m.items()))), st.integers(-3, 3))
    return st.lists(pairs, min_size=1, max_size=terms).map(Polynomial.of).filter(len)


def plain(text):
    return ALGEBRA.plain(ALGEBRA.fraction(parse(text, "test").expr)[0])


@given(polynomials(), polynomials(), polynomials())
def test_cancelling_leaves_coprime_parts_of_the_same_ratio(f, g, h):
    top, bottom = ALGEBRA.cancel([ALGEBRA.lift(f * h), ALGEBRA.lift(g * h)])
    assert ALGEBRA.plain(top) * g == ALGEBRA.plain(bottom) * f
    assert sympy.gcd(as_sympy(ALGEBRA.plain(top)), as_sympy(ALGEBRA.plain(bottom))) == 1


@given(polynomials(), polynomials(), *[polynomials(("a", "p"))] * 3, st.booleans())
def test_substitution_agrees_with_evaluation(f, g, top, other, bottom, shared):
    values = {"x": Quotient(top, bottom), "y": Quotient(other, -bottom if shared else top)}
    point = POINT | {name: value(v, POINT) for name, v in values.items()}
    lifted = {name: ALGEBRA.pair(v) for name, v in values.items()}
    a, b = map(ALGEBRA.plain, ALGEBRA.substitute([ALGEBRA.lift(f), ALGEBRA.lift(g)], lifted))
    assert value(a, POINT) * value(g, point) == value(b, POINT) * value(f, point)
    assert bool(a) == bool(value(f, point))


@given(polynomials(), polynomials())
def test_factors_multiply_back_and_are_irreducible(f, g):
    factor = ALGEBRA.factor(f * g)
    assert ALGEBRA.plain(ALGEBRA.expand(factor)[0]) == f * g
    for base, _ in factor.powers:
        assert sum(n for _, n in sympy.factor_list(as_sympy(base))[1]) <= 1


@pytest.mark.parametrize("relation", ["P^2 - p^3 - a", "2*p*P^2 + P - a", "P^3 - p*P - 2"])
@given(polynomials(), polynomials())
def test_reducing_and_rationalising_keep_a_ratio(relation, f, g):
    roots = [Root("P", plain(relation))]
    algebra, point = Algebra(FLINT, NAMES, roots), ModularPoint(roots, 0)
    assert point.value(roots[0].relation) == 0
    pair = algebra.reduce([algebra.lift(f * f), algebra.lift(g)])
    assume(algebra.size(pair[1]))
    rationalised = algebra.rationalise(pair, pair[1])
    assert all(algebra.plain(a).degree("P") < roots[0].relation.degree("P") for a in pair)
    assert "P" not in algebra.degrees(rationalised[1])
    for form in (pair, rationalised):
        assert point.value(algebra.quotient(form)) == point.value(Quotient(f * f, g))


@given(polynomials(), polynomials(), st.integers(0, 5))
def test_algebraic_numbers_agree_with_floating_point(f, g, seed):
    point = ExactPoint([Root("a", plain("a^2 + a + 1")), Root("P", plain("P^2 - a*p - 1"))], seed)
    numbers = {name: value(as_expr(point[name]), {}, mp.mpf) for name in NAMES}
    assume(
        abs(value(g, numbers, mp.mpf)) > 1e-9
        and abs(value(g, numbers | {"P": -numbers["P"]}, mp.mpf)) > 1e-9
    )
    exact = value(as_expr(point.value(Quotient(f, g))), {}, mp.mpf)
    assert abs(exact - value(Quotient(f, g), numbers, mp.mpf)) < 1e-30


@given(polynomials(terms=9), polynomials(), polynomials(("a", "p")))
def test_tidying_changes_no_value(f, g, c):
    names = SimpleNamespace(symbols=NAMES, variables=frozenset("xy"), constants=("a",))
    tidy = Tidy(names, ALGEBRA.factor)
    # The same coefficient before a field and on its own, with either sign.
    repeated = Polynomial.of((c * plain("x*y - x + 1")).terms + f.terms)
    for formula in (Quotient(f * c, g), repeated, Factor.of([(f, 2), (g, -1)])):
        assert value(tidy(formula), POINT) == value(formula, POINT)


@given(
    st.lists(
        st.one_of(st.just(Polynomial(())), polynomials(("x", "p"), 2)), min_size=16, max_size=16
    )
)
def test_determinant_inverse_and_kernel(entries):
    rows = tuple(tuple(map(Quotient, entries[i : i + 4])) for i in range(0, 16, 4))
    functions, exact, modular = (
        RationalFunctions(ALGEBRA),
        Point(RATIONALS, POINT),
        ModularPoint((), 0),
    )
    matrix = functions.matrix(rows)
    numeric = sympy.Matrix(4, 4, [value(entry, POINT) for entry in entries])
    determinant = matrices.determinant(matrix, functions).plain()
    assert value(determinant, POINT) == numeric.det()
    assert len(matrices.kernel(matrix, 4, functions)) == 4 - numeric.rank()
    for point in (exact, modular):
        numbers, domain = point.matrix(rows), point.domain
        assert matrices.determinant(numbers, domain) == point.value(determinant)
        *_, (last, _) = matrices.characteristic(numbers, 4, domain)
        assert last == point.value(determinant)
        kernel = matrices.transposed(matrices.kernel(numbers, 4, domain), 4)
        assert not any(matrices.entries(matrices.product(numbers, kernel, domain)))
    if numeric.det():
        inverse = functions.plain(matrices.inverse(matrix, functions))
        assert sympy.Matrix([[value(e, POINT) for e in row] for row in inverse]) == numeric.inv()
        assert matrices.inverse(modular.matrix(rows), modular.domain) == modular.matrix(inverse)


@given(polynomials(), polynomials())
def test_the_evaluator_agrees_with_itself_in_every_domain(f, g):
    functions = RationalFunctions(ALGEBRA)
    symbolic = Point(functions, {name: functions.of(ALGEBRA.symbol(name)) for name in NAMES})
    floats = Point(Floats(), {name: float(number) for name, number in POINT.items()})
    modular = ModularPoint((), 0)
    modular.update({name: modular.domain.number(number) for name, number in POINT.items()})
    quotient = Quotient(f, g)
    expected = value(quotient, POINT)
    for formula in (quotient, quotient.expr(), Factor.of([(f, 1), (g, -1)])):
        assert Point(RATIONALS, POINT).value(formula) == expected
        assert value(symbolic.value(formula).plain(), POINT) == expected
        assert modular.value(formula) == modular.domain.number(expected)
        assert floats.value(formula) == pytest.approx(expected)


@given(polynomials(), polynomials())
def test_gradients_and_logarithms(f, g):
    point = ModularPoint((), 1)
    derivative = sympy.together(sympy.diff(as_sympy(Quotient(f, g)), "x"))
    expected = point.value(parse(str(derivative), "test").expr)
    assert point.gradient(Quotient(f, g), {"x"}).get("x", 0) == expected
    a, b = point.value(f), point.value(g)
    assert point.logarithm(-a * b) == (point.logarithm(a) + point.logarithm(b)) % 1009


@given(st.lists(polynomials(("a", "p"), 2), min_size=6, max_size=6))
def test_elimination_solves_linear_systems(c):
    assume(c[0] * c[4] != c[1] * c[3])
    rows = [plain(f"({u})*x + ({v})*y + ({w})") for u, v, w in (c[:3], c[3:])]
    elimination = Elimination(ALGEBRA, {"x": 0, "y": 0})
    assert elimination.solve(map(ALGEBRA.lift, rows)) is None
    point = POINT | {name: value(v, POINT) for name, v in elimination.solution().items()}
    assert [value(row, point) for row in rows] == [0, 0]
