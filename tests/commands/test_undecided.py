"""Guards that stand between an input and a verdict which nothing would prove."""

from pathlib import Path

import pytest

import laxcore
from reading import H1, PLAIN
from support import H1_CORE, turned

pytestmark = [pytest.mark.usefixtures("verdict_only"), pytest.mark.filterwarnings("ignore:no latt")]
SIGNED, SEQUENCES = f"{PLAIN} = p*(-1)^n - q*(-1)^m", f"{PLAIN} = p[n] - q[m]"
SHIFTED = [["x1", "p - k - x1*x11"], ["1", "-x11"]], [["x1", "q - k - x1*x12"], ["1", "-x12"]]
L_N, M_M = (
    [["x", f"{p} - k - x*{u}"], ["1", f"-{u}"]] for p, u in (("p[n]", "x1"), ("q[m]", "x2"))
)
BACKWARDS = [["u[n-1,m]", "p[n] - k"], ["1", "u[n,m]"]], [["u[n,m]", "q[m]"], ["1", "1"]]


def with_pair(equation, L, M=None, **more):
    return {"equations": equation, "lax": {"L": L, "M": M or turned(L), **more}}


def with_rules(rules):
    Path("a.m").write_text(
        "ddEQ = {(u[0,0,0] - u[1,1,0])*(u[1,0,0] - u[0,1,0]) - g[p] + g[q]};\n"
        f"paramEquivalences = {{{rules}}};"
    )
    return Path("a.m")


CASES = {
    "a function of a function": lambda: laxcore.check(f"{PLAIN} = sin(exp(p)) - q"),
    "holds the sign": lambda: laxcore.check(f"{PLAIN} = exp(p*(-1)^n) - q"),
    "under a root": lambda: laxcore.check(f"{PLAIN} = sqrt(p + (-1)^n) - q"),
    "stands in a function": lambda: laxcore.conditions(f"{PLAIN} = sin(a*p) - sin(q)", "a"),
    "pi": lambda: laxcore.conditions(f"{PLAIN} = p - q + (a^2 + sin(pi/5))*x", "a"),
    "branches of its roots": lambda: laxcore.verify(H1, L=H1_CORE, t="sqrt(x^(2/3))"),
    "leave their own edges": lambda: laxcore.verify(SIGNED, *SHIFTED),
    "next squares are not alike": lambda: laxcore.verify(SEQUENCES.replace("x", "u"), *BACKWARDS),
    "off its own edge": lambda: laxcore.gauge(with_pair(H1, *SHIFTED), "H1"),
    "the same terms": lambda: laxcore.gauge(
        with_pair(SEQUENCES, L_N, M_M),
        with_pair(SEQUENCES, [["x", "p[n+1] - k"], ["1", "x1"]], M_M),
    ),
    "differ from one direction": lambda: laxcore.check(with_rules("g[p] -> p^2, g[q] -> q^3")),
    "gives no map": lambda: laxcore.integrals(with_pair(H1, *SHIFTED), (2, -1)),
    "degree 2": lambda: laxcore.integrals("multi-quadratic-KdV", (2, -1)),
}


@pytest.mark.parametrize("words", CASES)
def test_it_is_undecided_with_the_cause(words):
    report = CASES[words]()
    assert report.answer is None and words in report.reason, report.reason
