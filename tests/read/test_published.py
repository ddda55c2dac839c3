"""Formulas with the spelling and layout that they have in published sources."""

import pytest

import laxcore
from reading import assert_read_as, assert_refused, read

pytestmark = pytest.mark.filterwarnings("ignore")

CROSS_RATIO = "alpha1*(x - x2)*(x1 - x12) - alpha2*(x - x1)*(x2 - x12)"
KDV = "(v - v12)*(v1 - v2)"


@pytest.mark.parametrize(
    ("text", "expected", "consistent"),
    [
        pytest.param(
            r"\eqalign{\quad\mathcal{Q}_{p,q}(v,\tilde{v},\hat{v},\hat{\tilde{v}}):="
            r"[p(v\hat{v}+\tilde{v}\hat{\tilde{v}})-q(v\tilde{v}+\hat{v}\hat{\tilde{v}})]^{2}\\ "
            r"-4[(v-\hat{\tilde{v}})(\tilde{v}-\hat{v})+p-q][(v-\hat{\tilde{v}})(\tilde{v}-\hat{v})"
            r"+(p-q)v\tilde{v}\hat{v}\hat{\tilde{v}}].} (1)",
            f"(p*(v*v2 + v1*v12) - q*(v*v1 + v2*v12))^2"
            f" - 4*({KDV} + p - q)*({KDV} + (p - q)*v*v1*v2*v12)",
            None,
            id="arXiv:1112.6205",
        ),
        pytest.param(
            r"(2) \mathbb{D}\doteq(p-q+u_{n,m+1}-u_{n+1,m})\,(p+q-u_{n+1,m+1}+u_{n,m})"
            r"-(p^{2}-q^{2})=0.",
            "(p - q + u2 - u1)*(p + q - u12 + u) - p^2 + q^2",
            True,
            id="arXiv:math-ph/0701079",
        ),
        pytest.param(
            r"\displaystyle\mathbb{Q}\doteq\alpha_{1}\,(x_{n,m}-x_{n,m+1})\,"
            "(x_{n+1,m}-x_{n+1,m+1})-\n"
            r"\displaystyle\qquad\,-\,\alpha_{2}\,(x_{n,m}-x_{n+1,m})\,(x_{n,m+1}-x_{n+1,m+1})=0.",
            CROSS_RATIO,
            True,
            id="arXiv:math-ph/0701044",
        ),
        pytest.param(
            r"(u_{n+1,m+1}+1)(u_{n,m+1}-1)=\theta(u_{n+1,m}+1)(u_{n,m}-1), (1)",
            "(u12 + 1)*(u2 - 1) - theta*(u1 + 1)*(u - 1)",
            False,
            id="arXiv:1906.04503",
        ),
    ],
)
def test_what_is_read(text, expected, consistent):
    assert_read_as(text, expected)
    assert laxcore.check(text).consistent is consistent


@pytest.mark.parametrize(
    ("text", "words"),
    [
        pytest.param(
            r"F_{n,m}(u_{n+1,m},u_{n,m},u_{n,m+1},u_{n+1,m+1})=0,\quad n,m\in\hbox{\Sets Z}, (1)",
            "only its name",
            id="arXiv:1405.1835",
        ),
        pytest.param(
            r"u_{i+1,j+1}=f(u_{i+1,j},u_{i,j+1},u_{i,j}). (2)",
            "looks like a function.*rational in the fields",
            id="arXiv:solv-int/9902016",
        ),
    ],
)
def test_what_is_refused(text, words):
    assert_refused(text, words)


def test_the_non_autonomous_hirota_kdv():
    """arXiv:2209.12376"""
    found = read(
        r"u_{l+1,m+1}-u_{l,m}=\dfrac{\beta_{m+1}-\alpha_{l}}{u_{l,m+1}}"
        r"-\dfrac{\beta_{m}-\alpha_{l+1}}{u_{l+1,m}}, (1.1)"
    )
    assert str(found.equations[0]) == (
        "u12 - u - ((beta[m+1] - alpha[n])/u2 - (beta[m] - alpha[n+1])/u1)"
    )
    assert (found.parameters, found.doubts) == ((("alpha", "beta", "k"),), ())
