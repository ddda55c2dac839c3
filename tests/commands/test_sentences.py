"""What a report says can be quoted alone: each claim carries its limit."""

import pytest

import laxcore
from laxcore.read import catalogue
from support import CROSS_RATIO, H1, H1_CORE, PAPER

pytestmark = pytest.mark.filterwarnings("ignore:.*lattice parameter")


def said(result, words):
    return words in result.summary and words in " ".join(str(result).split())


def test_strong_names_the_limit_of_its_test():
    # This pair also holds where x12 = -x and x2 = -x1, which is no hypersurface.
    result = laxcore.verify(CROSS_RATIO, L=[["1", "p*(1 + k*x*x1)/(x1 - x)"], ["0", "1"]])
    assert result.strength == "strong"
    assert said(result, "on no other hypersurface; smaller sets are not tested")
    assert "only on solutions" not in str(result)
    assert said(laxcore.derive("BSQ"), "by a local test: given the edge equations")
    assert said(laxcore.derive("mBSQ"), "by a local test: the Lax equation")
    assert said(laxcore.verify([H1, H1.replace("x", "y")], L=H1_CORE), "Weak, by a local test")


def test_the_other_limits():
    assert said(laxcore.derive("H1"), "on all generic solutions")
    assert said(laxcore.derive("H2"), "up to a sign")
    assert "no gauge in n, m and the fields at one" in str(laxcore.derive("H1"))
    assert "not a proof" in laxcore.check("H1", quick=True).summary
    cores = laxcore.verify("H2", L=PAPER["H2"]["core"], up_to_scale=True)
    assert "only up to scale factors" in cores.summary
    assert said(laxcore.gauge("H1", "H1"), "Whether they are Lax pairs is not judged")
    other = {"equations": H1, "lax": {"L": [["x", "p - 2*k - x*x1"], ["1", "-x1"]]}}
    assert said(laxcore.gauge("H1", other), "A G that depends on n and m")


def test_not_consistent_means_with_copies_of_itself():
    assert said(laxcore.derive("perturbed-H1"), "around the cube with copies of itself")
    for entry in catalogue.entries():
        if "consisten" in entry["title"]:
            assert "with copies of itself" in entry["title"]


@pytest.mark.parametrize(
    ("system", "name"),
    [
        ("sine-Gordon", "sine-Gordon"),
        ("u12 - u = (b - a)*(1/u2 - 1/u1)", "Hirota-KdV"),
        ("(x12 - x)*x1*x2 = (p - q)*(x1 - x2)", "Hirota-KdV"),
        ("x12 - x = 1/x2 - 1/x1", "Hirota-KdV"),
        ("x*x1*x2*x12 - 1 = c^2*(x*x12 - x1*x2)", "sine-Gordon"),
        ("x12 - x = (p - q)*(1/x2 + 1/x1)", None),
        ({"name": "sine-Gordon", "equations": H1 + " + x"}, None),
    ],
)
def test_a_pair_in_the_catalogue_is_mentioned(system, name):
    result = laxcore.derive(system)
    assert (result.answer, result.to_dict().get("catalogue_pair")) == (False, name)
    assert said(result, "The catalogue holds a Lax pair") is bool(name)
