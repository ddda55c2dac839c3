"""Against real passagemath: make test-sage."""

import re
import subprocess
import sys

import pytest

import laxcore

pytestmark = pytest.mark.sage
RESERVED = "(x - x12)*(x1 - x2) = (gamma + I*lambda + e*pi + QQ/2 + matrix)*(p - q)"


@pytest.fixture
def sage():
    import passagemath_singular  # noqa: F401
    import passagemath_symbolics

    return passagemath_symbolics


@pytest.mark.parametrize("system", ["H1", "Q1", "SBSQ", "H3", "Q4", "two-component-H2", RESERVED])
def test_the_script_and_to_sage_give_the_same_matrices(sage, system):
    from sage.repl.preparse import preparse_file

    result = laxcore.derive(system)
    for code in (result.write("sage"), preparse_file(result.write("sage"))):
        names = {"Integer": sage.Integer}
        exec(code, names)
        for key in "LM":
            ours = getattr(result, key).to_sage()
            theirs = names[key]
            assert theirs.dimensions() == ours.dimensions()
            if result.rational:
                assert theirs.change_ring(ours.base_ring()) == ours
            else:
                assert (theirs - ours).expand().is_zero()


def test_sage_itself_confirms_a_pair(sage):
    result = laxcore.derive("Q1")
    L, M = result.L.to_sage(), result.M.to_sage()
    v = L.base_ring().gens_dict()
    x12 = L.base_ring()(result.stages.face.solution["x12"].expr().to_sage())
    L2 = L.apply_map(lambda e: e.subs({v["x"]: v["x2"], v["x1"]: x12}))
    M1 = M.apply_map(lambda e: e.subs({v["x"]: v["x1"], v["x2"]: x12}))
    assert L2 * M == M1 * L


def test_sage_polynomials_and_expressions_are_equations(sage):
    expected = laxcore.derive("H1").L
    x, x1, x2, x12, p, q = sage.PolynomialRing(sage.QQ, "x,x1,x2,x12,p,q").gens()
    assert expected == laxcore.derive((x - x12) * (x1 - x2) / 2 + (q - p) / 2).L
    assert expected == laxcore.derive([x12 - x + (p - q) / (x1 - x2)]).L
    x, x1, x2, x12, p, q, k = sage.SR.var("x,x1,x2,x12,p,q,k")
    equation = (x - x12) * (x1 - x2) == p - q
    assert expected == laxcore.derive(equation).L
    assert laxcore.verify(equation, L=sage.matrix([[x, p - k - x * x1], [1, -x1]])).holds
    assert laxcore.check((x - x12) * (x1 - x2) == sage.I * (p - q)).system.relations


def test_functions_of_parameters_are_sages_own(sage):
    result = laxcore.derive(
        "(x - x12)*(x1 - x2) = sn(p, c) + sin(p) + tanh(p) - sn(q, c) - sin(q) - tanh(q)"
    )
    exec(result.write("sage"), names := {})
    assert (names["L"] - result.L.to_sage()).is_zero()
    assert "jacobi_sn(p, c^2)" in str(names["L"][0, 1])
    again = laxcore.verify(names["equations"], L=names["L"])
    assert again.holds and set(again.system.definitions) == set(result.system.definitions)


def test_a_matrix_of_sage_is_shifted_and_reduced(sage):
    pair = laxcore.derive("Q1")
    L, M = pair.L.to_sage(), pair.M.to_sage()
    assert pair.reduce(pair.shift(L, 2) * M - pair.shift(M, 1) * L).is_zero()


def twisted_mkdv(sage, ring, w):
    """Consistent if w is a cube root of unity, and not for a general w."""
    x, x1, x2, x12, p, q = sage.PolynomialRing(ring, "x,x1,x2,x12,p,q").gens()
    return w * p * (x * x1 + x2 * x12) - q * (x * x2 + x1 * x12)


def test_the_coefficients_keep_their_number_field(sage):
    from sage.rings.number_field.number_field import CyclotomicField, NumberField, QuadraticField

    t = sage.PolynomialRing(sage.QQ, "t").gen()
    plain, twelfth, real = (
        NumberField(t**2 + t + 1, "w"),
        CyclotomicField(12),
        QuadraticField(3, "r"),
    )
    u = sage.PolynomialRing(real, "u").gen()
    tower = real.extension(u**2 + real.gen() * u + 1, "z")
    a, _ = sage.PolynomialRing(sage.QQ, "a,b").gens()
    quotients = t.parent().quotient(t**2 + t + 1, "w"), a.parent().quotient([a**2 + a + 1])
    for ring, w in (
        (plain, plain.gen()),
        (plain.ring_of_integers(), plain.ring_of_integers()(plain.gen())),
        (twelfth, twelfth.gen() ** 4),
        (tower, tower.gen() ** 4),
        *((quotient, quotient.gen(0)) for quotient in quotients),
    ):
        result = laxcore.check(twisted_mkdv(sage, ring, w))
        assert (result.consistent, result.system.fields) == (True, ("x",))
    assert laxcore.check(twisted_mkdv(sage, twelfth, twelfth.gen())).consistent is False


def test_a_finite_field_is_refused(sage):
    from sage.rings.finite_rings.finite_field_constructor import GF

    with pytest.raises(laxcore.InputError, match="characteristic 7"):
        laxcore.check(twisted_mkdv(sage, GF(7), 2))


def test_a_rounded_coefficient_gives_no_no(sage):
    from sage.rings.real_double import RDF
    from sage.rings.real_mpfr import RR

    for ring in (RR, RDF):
        rounded = laxcore.check(twisted_mkdv(sage, ring, ring(1) / 3))
        assert (rounded.consistent, "seems to be rounded" in rounded.reason) == (None, True)
        assert laxcore.check(twisted_mkdv(sage, ring, ring(1) / 4)).consistent is False


def test_sages_numbers_are_accepted_wherever_a_number_is(sage):
    from sage.repl.preparse import preparse_file

    code = """
import laxcore
from laxcore.plugin import *

pair = laxcore.derive("H3", timeout=30, set={"delta": 1/2})
assert pair and laxcore.check("H1", timeout=30.5) and laxcore.check("H1", timeout=61/2)
assert pair.L[0, 1] == pair.L[0][1]
assert next(laxcore.screen(["H1"], jobs=1, timeout=30)).consistent
assert laxcore.compare("H1", backends="flint,sympy", timeout=60)
assert laxcore.verify("H1", t=2, s=1/3)
assert laxcore.derive("H1").gauge([[1, 1/2], [0, 1]], timeout=30)
orbit = dict(orbit=5, values={"p": 1/2, "q": 0.25}, initial=[1, 3, 7/2])
assert laxcore.integrals("H1", (2, -1), **orbit).orbit.steps == 5
assert Matrix.of([[1/2, 3]]).tolist() == [["1/2", "3"]]

def propose(problem):
    yield (problem.determinant("1", 0).holding(problem.system.variables) ** (-1/2)
           * Factor.of([(Polynomial.constant(2), 1)]))

assert laxcore.derive("H2", plugins=Strategy("mine", propose), scaling="mine")

def twice(run, n, h):
    return Report(answer=(type(n), type(h)) == (int, float))

options = [Option("n", type=int), Option("h", type=float)]
assert laxcore.run("twice", n=3, h=1/4, plugins=Command("twice", "", twice, options, ()))
"""
    exec(preparse_file(code), {"Integer": sage.Integer, "RealNumber": sage.RealNumber})


@pytest.mark.parametrize("system", ["rhombic-H1", "(x - x12)*(x1 - x2) = p[n+1] - q[m]"])
def test_signs_and_sequences_go_to_sage_and_back(sage, system):
    pair = laxcore.derive(system)
    exec(pair.write("sage"), script := {})
    assert all(e.is_trivial_zero() for e in (script["L"] - pair.L.to_sage()).list())
    assert laxcore.verify(script["equations"], L=script["L"]).scaling == "given"


@pytest.mark.parametrize(
    "system", ["rhombic-H1", "(x - x12)*(x1 - x2) = exp(i*p) - exp(i*q) + pi*(p - q)"]
)
def test_in_a_process_that_has_not_imported_sage(system):
    codes = [
        f"import laxcore; L = laxcore.derive({system!r}).L.to_sage()",
        laxcore.derive(system).write("sage"),
    ]
    names = [
        subprocess.check_output([sys.executable, "-c", f"{code}\nprint(L.variables())"], text=True)
        for code in codes
    ]
    assert names[0] == names[1]
    assert {*re.findall(r"\w+", names[0])} - {"eps", "n", "m"} == {"k", "p", "x", "x1"}


def test_its_imaginary_unit_comes_back_as_the_systems(sage):
    pair = laxcore.derive("(x - x12)*(x1 - x2) = (pi + i)*(p - q)", relations="i^2 = -1")
    L, M = pair.L.to_sage(), pair.M.to_sage()
    assert pair.reduce(pair.shift(L, 2) * M - pair.shift(M, 1) * L).is_zero()
