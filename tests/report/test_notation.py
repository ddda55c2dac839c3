"""Reports in the author's notation, and formulas alone."""

import re

import pytest

import laxcore
from support import H1, compiled, equations

NOTATIONS = ["input", "shift", "index", "tilde"]
H1_IN = {
    "(u[n,m] - u[n+1,m+1])*(u[n+1,m] - u[n,m+1]) = p - q": ("u[n,m]*u[n+1,m]", "u_{n,m} u_{n+1,m}"),
    "(u(i,j) - u(i+1,j+1))*(u(i+1,j) - u(i,j+1)) = p - q": ("u(i,j)*u(i+1,j)", "u(i,j) u(i+1,j)"),
    "(u00 - u11)*(u10 - u01) = p - q": ("u00*u10", "u_{00} u_{10}"),
    r"(u - \hat{\tilde u})(\tilde u - \hat u) = p - q": ("u*ũ", r"u \tilde{u}"),
    r"(u - \hat{\bar u})(\bar u - \hat u) = p - q": ("u*ū", r"u \bar{u}"),
    "(u - hat(tilde(u)))*(tilde(u) - hat(u)) = p - q": ("u*tilde(u)", r"u \tilde{u}"),
    "(u_n^m - u_{n+1}^{m+1})(u_{n+1}^m - u_n^{m+1}) = p - q": (
        "u_{n}^{m}*u_{n+1}^{m}",
        "u_{n}^{m} u_{n+1}^{m}",
    ),
}


@pytest.mark.parametrize("equation", H1_IN)
def test_the_answer_is_in_the_notation_of_the_question(equation):
    result, (text, latex) = laxcore.derive(equation), H1_IN[equation]
    assert f"p - k - {text} " in str(result) and f"p - k - {text} " in repr(result.L)
    assert f"p - k - {latex} " in result.write("latex")
    assert "p - k - u*u1 " in result.write(notation="shift")
    assert result.to_dict()["L"][0][1] == result.L.tolist()[0][1] == "p - k - u*u1"
    assert "u*u1" in result.write("toml", notation="tilde")
    assert not re.search(r"\bu_?\{?(1|2|12|3)\}?\b", str(laxcore.derive(equation, steps=True)))


def test_the_names_of_the_corners_are_kept():
    result = laxcore.derive("(x - y)*(u - v) = p - q", corners="x,u,v,y")
    assert "p - k - x*u " in str(result) and "q - k - x*v " in str(result)
    assert "p - k - x[n,m]*x[n+1,m] " in result.write(notation="index")


def test_indices_avoid_the_users_names():
    result = laxcore.derive("(x - x12)*(x1 - x2) = n*(p - q)", constants="n")
    text = result.write(notation="index")
    assert "x[i+1,j]" in text and "x[n" not in text


def test_an_unknown_notation_is_refused(cli):
    with pytest.raises(laxcore.InputError, match="one of input, shift, index, tilde"):
        laxcore.derive(H1).write(notation="indices")
    assert cli("derive", "H1", "--notation", "indices")[0] == 2


def test_the_variables_of_a_reduction_are_no_corners():
    report = laxcore.integrals("(y[n,m] - y[n+1,m+1])*(y[n+1,m] - y[n,m+1]) = p - q", (2, 1))
    echo, rest = str(report).split("The reduction")
    assert "(y[n+1,m] - y[n,m+1])" in echo and "y1 → y2" in rest and "[n" not in rest


@pytest.mark.parametrize("notation", NOTATIONS)
@pytest.mark.parametrize("name", ["H3", "Q4", "SBSQ"])
def test_bare_latex_is_read_back(cli, tmp_path, name, notation):
    assert cli("derive", name, "--bare", "--notation", notation, "-o", "pair.tex")[0] == 0
    text = (tmp_path / "pair.tex").read_text()
    displays = re.findall(r"(?s)\\begin\{(equation|align)\}(.*?)\\end\{\1\}\n", text)
    assert "".join(f"\\begin{{{a}}}{b}\\end{{{a}}}\n" for a, b in displays) == text
    labels = [re.search(r"\\label\{(.*?)\}", body)[1] for _, body in displays]
    assert len(set(labels)) == len(labels)
    assert not re.search(r"\\text|--|(?m:^&\\quad (\\big)?/)", text)
    code, out, _ = cli("verify", "pair.tex")
    assert code == 0 and "Strong" in out


@pytest.mark.parametrize("constant", ["L", "M", "t", "s", "ell"])
@pytest.mark.parametrize(("name", "own"), [("Q3", "delta"), ("Q1", "delta"), ("rhombic-H1", "eps")])
def test_also_if_a_constant_has_the_name_of_a_part(tmp_path, name, own, constant):
    pair = laxcore.derive(equations(name)[0].replace(own, constant))
    (tmp_path / "pair.tex").write_text(pair.write("latex", bare=True))
    again = laxcore.verify("pair.tex")
    assert (again.strength, again.system.constants, again.warnings) == ("strong", (constant,), ())


def test_bare_text(cli):
    code, out, err = cli("derive", "H3", "--bare")
    assert (code, err) == (0, "")
    assert out.splitlines()[0] == "p*(x*x1 + x2*x12) - q*(x*x2 + x1*x12) + delta*(p^2 - q^2) = 0"
    assert "delta*(p^2 - k^2)" in out and "Proved" not in out and "option" not in out


def test_a_bare_no_is_told_on_standard_error(cli):
    code, out, err = cli("check", "perturbed-H1", "--bare")
    assert code == 1 and "not consistent" in err and "consistent" not in out


def test_an_accent_that_is_spelt_out_stands_apart_from_the_letter_before():
    result = laxcore.verify(H1, L=[["x", "1"], ["p - k - x*x1", "-x1"]])
    assert "ψ = L tilde(ψ) and ψ = M hat(ψ)" in result.write(notation="tilde")


def test_integrals_are_factored():
    assert str(laxcore.integrals("H1", (2, 1)).integrals[0]).startswith("(y2 - y0)*(")


@pytest.mark.pdflatex
@pytest.mark.parametrize("notation", NOTATIONS)
@pytest.mark.parametrize("bare", [False, True])
@pytest.mark.parametrize("name", ["H3", "Q3", "Q4", "SBSQ", "C-4", "NQC", "Q4-Weierstrass"])
def test_every_notation_compiles_and_stays_on_the_page(tmp_path, name, bare, notation):
    assert "Overfull" not in compiled(tmp_path, laxcore.derive(name), notation=notation, bare=bare)


@pytest.mark.pdflatex
@pytest.mark.parametrize("bare", [False, True])
def test_functions_and_diagnoses_compile(tmp_path, bare):
    Q4 = (
        "sn(p,c)*(x*x1 + x2*x12) - sn(q,c)*(x*x2 + x1*x12) = "
        "sn(p - q,c)*(x*x12 + x1*x2 - sn(p,c)*sn(q,c)*(1 + c^2*x*x1*x2*x12))"
    )
    for report in (
        laxcore.derive(Q4),
        laxcore.derive("(x - x12)*(x1 - x2) = exp(2*p) + sech(p) - exp(2*q) - sech(q)"),
        laxcore.verify(H1, L=[["x", "p + k - 2*x*x1"], ["1", "-x1"]]),
        laxcore.verify(H1, L=[["x", "1"], ["p - k - x*x1", "-x1"]]),
        laxcore.integrals("H3", (3, 1)),
    ):
        assert "Overfull" not in compiled(tmp_path, report, notation="index", bare=bare)
