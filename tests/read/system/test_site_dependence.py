"""What depends on the site is never taken for a constant, in any notation or command."""

import pytest

import laxcore
from reading import KDV, PLAIN, assert_refused
from support import H1_CORE

INDEXED = "(u_{n,m} - u_{n+1,m+1})(u_{n+1,m} - u_{n,m+1})"
TILDE = r"(u - \hat{\tilde u})(\tilde u - \hat u)"
COMMANDS = {
    "check": laxcore.check,
    "derive": laxcore.derive,
    "discover": laxcore.discover,
    "entropy": laxcore.entropy,
    "compare": laxcore.compare,
    "verify": lambda system: laxcore.verify(system, L=H1_CORE),
    "gauge": lambda system: laxcore.gauge(system, "H1"),
    "integrals": lambda system: laxcore.integrals(system, (2, -1)),
    "conditions": lambda system: laxcore.conditions(system, "c"),
}


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_refuses_a_bare_index(command):
    with pytest.raises(laxcore.InputError, match=r"m is a lattice index.*--constants m"):
        COMMANDS[command](f"{PLAIN} = (p - q)*(m + c)")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (f"{PLAIN} = (p - q)*n", "n"),
        (f"{KDV} = (p - q) m^2", "m"),
        (f"{TILDE} = n (p - q)", "n"),
        (rf"{TILDE} = (p - q) \epsilon_{{nm}}", "epsilon_nm"),
        (f"{PLAIN} = (p - q)*b_mn", "b_mn"),
    ],
)
def test_only_a_declaration_makes_it_a_constant(text, name):
    assert f"--constants {name}" in str(assert_refused(text, "lattice index"))
    (line,) = laxcore.screen([text], jobs=1)
    assert line.consistent is None and "lattice index" in line.error
    assert laxcore.check(text, constants=name).answer is True


@pytest.mark.parametrize(
    "text",
    [
        f"{INDEXED} = (p - q) c_{{n,m}}",
        f"{INDEXED} = (p - q) c_{{nm}}",
        f"{INDEXED} = (p - q) c_{{n+m}}",
        f"{PLAIN} = (p - q)*c[n,m]",
        f"{PLAIN} = (p - q)*2^n",
        f"{PLAIN} = (p - q)*exp(n)",
        f"{PLAIN} = pn - qm",
    ],
)
def test_other_dependence_on_the_site_is_refused(text):
    with pytest.raises(laxcore.InputError):
        laxcore.check(text)


def test_beside_other_indices_n_is_a_constant():
    equation = "(u[i,j] - u[i+1,j+1])*(u[i+1,j] - u[i,j+1]) = (p - q)*{}"
    assert laxcore.check(equation.format("n")).system.constants == ("n",)
    assert laxcore.check(equation.format("j")).system.indices == ("m",)


@pytest.mark.parametrize("left", [INDEXED, TILDE, KDV])
def test_a_subscript_makes_a_sequence_for_the_degrees(left):
    # With constants this is H1 again. With sequences it is not integrable.
    growth = laxcore.entropy(rf"{left} = \alpha_n \beta_m", solve_for=12)
    assert (growth.degrees[:5], growth.suggests) == ([1, 2, 4, 8, 16], "not integrable")


def test_sequences_have_no_periodic_reduction():
    report = laxcore.integrals(f"{TILDE} = a_n - b_m", (3, -1))
    assert report.answer is None and "sequence" in report.reason


def test_discover_does_not_freeze_a_sequence():
    frozen = "u_{n+1,m+1} - u_{n,m} = a_n b_m (1/u_{n,m+1} - 1/u_{n+1,m})"
    assert laxcore.discover(frozen, insist=True).answer is None


def test_the_lax_equation_shifts_a_subscript():
    L = [["x", "p - k - x*x1"], ["1", "-x1"]]
    M = [["x", "q - k - x*x2"], ["1", "-x2"]]
    moving = ([[entry.replace("k", "k_m") for entry in row] for row in own] for own in (L, M))
    assert laxcore.verify(f"{PLAIN} = p - q", *moving).answer is False


def test_shift_moves_a_subscript():
    result = laxcore.derive(f"{INDEXED} = p_n - q_m")
    assert str(result.shift("p_n*q_m", 1)) == "p[n+1]*q[m]"
    for formula in ("n*u", "c_m*u"):
        with pytest.raises(laxcore.InputError, match="depends on the site"):
            result.shift(formula, 1)


@pytest.mark.parametrize("suffix", ["json", "toml", "m"])
@pytest.mark.parametrize("name", ["n", "c_n", "c_nm"])
def test_a_saved_result_remembers_the_declaration(cli, suffix, name):
    equation = f"{PLAIN} = (p - q)*{name}"
    assert cli("derive", "-e", equation, "--constants", name, "-o", f"a.{suffix}")[0] == 0
    assert laxcore.verify(f"a.{suffix}").answer is True


def test_an_index_that_is_added_to_a_saved_result_is_no_constant(cli, tmp_path):
    assert cli("derive", "H1", "-o", "a.m")[0] == 0
    text = (tmp_path / "a.m").read_text()
    (tmp_path / "a.m").write_text(text.replace("ddEQ = {", "ddEQ = {n + "))
    assert laxcore.check("a.m").system.indices == ("n",)
