"""Equations and pairs with (−1)ⁿ, (−1)ᵐ and (−1)ⁿ⁺ᵐ, and the mirror images that lead to them."""

import re

import pytest

import laxcore
from lattices import (
    BSQ,
    CUBES,
    EVEN,
    H1,
    ODD,
    RHOMBIC,
    assert_no,
    assert_read_back,
    assert_true_pair,
)
from laxcore.certificate.pair import recheck_pair
from laxcore.lattice.edges import OnEdges
from laxcore.method.ask import Steps
from laxcore.method.cube.routes import prove
from laxcore.plugin import CubeProblem, Matrix, Site, Undecided, Verdict, parse
from laxcore.runtime.context import Context
from laxcore.runtime.options import Options
from reading import PLAIN, read
from support import H1_CORE, value

EVEN_L = [["x + eps*(p - k)*x1", "p - k - x*x1"], ["1", "-x1"]]
ODD_L = [["x", "p - k - x*x1"], ["1", "-x1 - eps*(p - k)*x"]]


@pytest.mark.parametrize(
    "system", ["rhombic-H1", "rhombic-H2", "rhombic-H3", f"{PLAIN} = p*(-1)^n - q*(-1)^m"]
)
def test_the_pair_holds_on_every_class(system, tmp_path):
    assert_true_pair(result := laxcore.derive(system))
    report = result.to_dict()
    assert (result.strength, report["spectral"], result.irreducible) == (
        "strong",
        "essential",
        True,
    )
    assert (result.rational, result.tetrahedron) == (True, True)
    assert "(-1)**" in str(report["L"])
    assert report.keys().isdisjoint(("L2", "M1", "L_odd"))
    assert "on every class of face" in result.summary
    assert_read_back(result, tmp_path)


def test_a_system_whose_edge_equations_hold_signs():
    system = [re.sub(r"\by(12)?\b", r"(-1)^(n+m)*\g<0>", equation) for equation in BSQ]
    assert_true_pair(laxcore.derive(system))
    assert_no(laxcore.check([*system[:2], BSQ[2]]))


@pytest.mark.parametrize(
    "system",
    [
        RHOMBIC.replace(ODD, EVEN),
        RHOMBIC.replace(ODD, "(1 - (-1)^n)/2"),
        RHOMBIC.replace("+ (1 -", "- (1 -"),
        f"{PLAIN} = p*(-1)^m - q*(-1)^n",
    ],
)
def test_one_spoilt_sign_is_a_no(system):
    point = assert_no(result := laxcore.derive(system))
    assert value(result.system.equations[0], point) == 0
    assert "however the signs are continued" in " ".join(str(result).split())


def test_the_proof_alone_tells_the_ways_apart():
    """(−1)ⁿ⁺ᵐ⁺ˡ closes the rhombic cube, and (−1)ⁿ⁺ᵐ on every layer does not."""
    context, system = Context.of(Options.of()), read(RHOMBIC)
    steps = Steps(context, system)
    first, _, second, *_ = steps.ways(steps.faces())
    found = [
        prove(CubeProblem(way(Site(n))), steps.algebra).consistent
        for way in (first, second)
        for n in (0, 1)
    ]
    assert found == [True, True, False, False]


def test_a_pair_given_class_by_class_gets_its_scale_factors():
    lax = {"L": EVEN_L, "L_odd": ODD_L, "up_to_scale": True}
    result = laxcore.verify({"equations": RHOMBIC, "lax": lax})
    assert_true_pair(result)
    assert result.L == laxcore.derive(RHOMBIC).L


@pytest.mark.parametrize(("sign", "site"), [("n", (1, 0)), ("m", (0, 1))])
def test_a_pair_must_hold_on_every_class(sign, site):
    equation = f"{H1} + (1 - (-1)^{sign})*x"
    point = assert_no(result := laxcore.verify(equation, L=H1_CORE))
    assert ((point["n"], point["m"]), result.stages.verdict.fault) == (site, "core")
    assert value(result.system.equations[0], point) == 0


def test_no_no_where_the_next_square_rules_the_witness_out():
    """The odd squares make x₁ = x on their bottom edge, which is the top of an even square."""
    result = laxcore.verify(f"{EVEN}*({H1} + x) + {ODD}*(x1 - x)", L=H1_CORE)
    assert (result.answer, "need not be one on the lattice" in result.reason) == (None, True)


def test_the_recheck_sees_a_wrong_sign_in_the_printed_pair():
    result = laxcore.derive(RHOMBIC)
    face = result.stages.face

    def printed(change):
        rows = (
            [[parse(change(e), "").expr for e in row] for row in m.tolist()]
            for m in (result.L, result.M)
        )
        return OnEdges.uniform(list(map(Matrix.of, rows)))

    recheck_pair(face, printed(str), Verdict(True, strength="strong"))
    with pytest.raises(Undecided, match="fails at a random point"):
        recheck_pair(face, printed(lambda e: e.replace("n + m", "n")), Verdict(True))


def test_a_gauge_with_signs_does_not_make_a_parameter_essential():
    """This is G₁ L G⁻¹ for G = diag(k, 1) at the even sites, and the pair of H1 at k = 0."""
    here, there = f"({EVEN}*k + {ODD})", f"({EVEN} + {ODD}*k)"
    result = laxcore.verify(
        H1, L=[[f"x*{there}/{here}", f"(p - x*x1)*{there}"], [f"1/{here}", "-x1"]]
    )
    assert_true_pair(result)
    assert (result.to_dict()["spectral"], result.irreducible) == ("not shown", True)


def test_a_constant_that_one_class_lacks_is_no_spectral_parameter():
    system = f"{H1} + a*{ODD}*x"
    assert laxcore.check(system).stages_at(Site()).face.system.spectral == {"k"}


def test_a_product_of_signs_makes_no_further_classes():
    result = laxcore.check(RHOMBIC.replace("^(n+m)", "^n*(-1)^m"))
    assert result.stages_at(Site(1, 1)) is result.stages_at(Site())
    assert result.stages_at(Site(1, 0)) is not result.stages_at(Site())


@pytest.mark.parametrize(
    "system",
    [
        CUBES["rhombic"]["equations"],
        "p*(x*x1 + x2*x12) - q*(x*x2 + x1*x12) = (q^2 - p^2)*(delta + x*x12/(p*q))",
        "x12 = x - (p - q)*(1 + eps*x1*x2)/(x1 - x2)",
    ],
)
def test_a_cube_that_closes_with_mirror_images(system):
    assert_no(result := laxcore.check(system))
    (hint,) = result.to_dict()["site_dependent"]
    pasted = str(result).partition("proved to be consistent:\n")[2]
    for text in (hint, pasted):
        assert_true_pair(laxcore.derive(text))
    point = assert_no(result) | {"x12": 3, "n": 0, "m": 0}
    assert value(hint, point) == value(result.system.equations[0], point)


@pytest.mark.filterwarnings("ignore:no lattice parameter")
def test_the_parameters_may_have_other_names():
    result = laxcore.check(f"{PLAIN} = (alpha - beta)*(1 + eps*x1*x2)")
    assert "It is read with --parameters alpha,beta." in str(result)
    assert laxcore.check(list(result.site_dependent)).answer is True


def test_the_mirror_images_of_a_system():
    rhombic = CUBES["rhombic"]["equations"]
    result = laxcore.check([rhombic, H1.replace("x", "y")])
    assert (result.answer, str(result.site_dependent[1])) == (False, H1.replace("x", "y"))
    assert laxcore.check(list(result.site_dependent)).answer is True


@pytest.mark.parametrize("name", ["perturbed-H1", "Hirota-KdV", "sine-Gordon"])
def test_one_that_does_not_gets_no_such_hint(name):
    result = laxcore.check(name)
    assert (result.answer, result.site_dependent) == (False, None)
