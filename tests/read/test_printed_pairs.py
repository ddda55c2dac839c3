"""An equation and its matrices in one LaTeX file. Each pair is compared with what it should be."""

from pathlib import Path

import pytest

import laxcore
from reading import values

H1 = r"(x - x_{12})(x_1 - x_2) = p - q"
L = [["x", "p - k - x*x1"], ["1", "-x1"]]
M = [["x", "q - k - x*x2"], ["1", "-x2"]]


def grid(body, environment="pmatrix"):
    return rf"\begin{{{environment}}} {body} \end{{{environment}}}"


BODY_L, BODY_M = r"x & p - k - x x_1 \\ 1 & -x_1", r"x & q - k - x x_2 \\ 1 & -x_2"
GRID_L, GRID_M = grid(BODY_L), grid(BODY_M)
CORNER = grid(r"0 & 1 \\ 0 & 0")
FREE_L, FREE_M = (grid(own.replace("- k ", "")) for own in (BODY_L, BODY_M))


def paper(*displays):
    text = "\nand\n".join(rf"\begin{{equation}} {own} \end{{equation}}" for own in displays)
    Path("paper.tex").write_text(text)
    return Path("paper.tex")


def assert_pair(result, L=L, M=M):
    assert result.holds is True
    for found, expected in ((result.L, L), (result.M, M)):
        assert list(map(values, found)) == list(map(values, expected))


FORMS = {
    "pmatrix": [f"L = {GRID_L}", f"M = {GRID_M}"],
    "bmatrix": [f"L = {grid(BODY_L, 'bmatrix')}", f"M = {grid(BODY_M, 'bmatrix')}"],
    "array": [
        rf"L = \left(\begin{{array}}{{cc}} {BODY_L} \end{{array}}\right)",
        rf"M = \left[\begin{{array}}{{c|c}} {BODY_M} \\ \end{{array}}\right].",
    ],
    "matrix in brackets": [
        rf"L = \left( {grid(BODY_L, 'matrix')} \right)",
        rf"M = \big( {grid(BODY_M, 'smallmatrix')} \big)",
    ],
    "plain TeX": [r"L = \pmatrix{x & p - k - x x_1 \cr 1 & -x_1}", f"M = {GRID_M}"],
    "space between rows": [
        "L = " + grid(r"x & p - k - x x_1 \\[2mm] 1 & -x_1 \\"),
        "M = " + grid(r"x & q - k - x x_2 \\ 1 & -x_2 ."),
    ],
    "one display": [rf"L = {GRID_L}, \qquad M = {GRID_M}."],
    "with and": [rf"L = {GRID_L} \quad\text{{and}}\quad M = {GRID_M}"],
    "aligned": [rf"\begin{{aligned}} L &= {GRID_L}, \\ M &= {GRID_M} \end{{aligned}}"],
    "M first": [f"M = {GRID_M}", f"L = {GRID_L}"],
    "U and V": [f"U = {GRID_L}", f"V = {GRID_M}"],
    "V first": [f"V = {GRID_M}", f"U = {GRID_L}"],
    "any two": [f"B = {GRID_M}", f"W = {GRID_L}"],
    "calligraphic": [rf"\mathcal{{L}} = {GRID_L}", rf"\mathcal{{M}} = {GRID_M}"],
    "bold": [rf"\mathbf{{U}} = {GRID_L}", rf"\mathbf{{V}} = {GRID_M}"],
    "numbered": [f"L^{{(1)}} = {GRID_L}", f"L^{{(2)}} = {GRID_M}"],
    "with subscripts": [f"L_1 = {GRID_L}", f"L_2 = {GRID_M}"],
    "with arguments": [f"L(x, x_1; p, k) = {GRID_L}", f"M(x, x_2; q, k) = {GRID_M}"],
    "of k": [f"U(k) = {GRID_L}", f"V(k) = {GRID_M}"],
    "at a site": [f"L_{{n,m}} = {GRID_L}", f"M_{{n,m}} = {GRID_M}"],
    "a sum": [f"L = {FREE_L} - k {CORNER}", rf"M = {FREE_M} - {CORNER} \cdot k"],
    "named parts": ["U = A - k B, \\quad V = C - kB", f"A = {FREE_L}, B = {CORNER}, C = {FREE_M}"],
    "a product": [
        "L = " + grid(r"1 & x \\ 0 & 1") + grid(r"0 & p - k \\ 1 & -x_1"),
        f"M = {GRID_M}",
    ],
    "the identity": [
        "L = " + grid(r"x - k & p - k - x x_1 \\ 1 & -x_1 - k") + " + k I",
        "M = " + grid(r"x - k & q - k - x x_2 \\ 1 & -x_2 - k") + r" + k \mathbb{1}",
    ],
    "on a wave": [rf"\psi_1 = {GRID_L} \psi", rf"\psi_2 = {GRID_M} \psi"],
    "on a wave, with accents": [rf"\hat\phi = {GRID_M} \phi, \quad \tilde\phi = {GRID_L} \phi"],
    "the linear problem": [
        r"\psi_1 = L \psi, \quad \psi_2 = M \psi",
        f"L = {GRID_L}",
        f"M = {GRID_M}",
        "L_2 M - M_1 L = 0",
    ],
    "entries named": [
        "L = " + grid(r"x & \ell_{12} \\ 1 & -x_1"),
        r"\ell_{12} = p - k - x x_1",
        "M = " + grid(r"x & w \\ 1 & -x_2") + r", \quad w = q - k - x x_2",
    ],
    "M by symmetry": [f"L = {GRID_L}"],
    "V by symmetry": [f"U = {GRID_L}"],
    "a factor left open": [rf"L = \gamma {GRID_L}", rf"M = \gamma' {GRID_M}"],
}


@pytest.mark.filterwarnings("ignore:.*left open")
@pytest.mark.parametrize("form", FORMS)
def test_forms_of_one_pair(form):
    assert_pair(laxcore.verify(paper(H1, *FORMS[form])))


def test_the_equation_may_come_last():
    assert_pair(laxcore.verify(paper(*FORMS["U and V"], H1)))


def test_empty_entries_are_zero():
    corner = grid(r" & 1 \\ & ")
    assert_pair(laxcore.verify(paper(H1, f"L = {FREE_L} - k {corner}", f"M = {GRID_M}")))


@pytest.mark.parametrize("fields", [("u_{n,m}", "u_{n+1,m}", "u_{n,m+1}", "u_{n+1,m+1}"),
                                    ("u", r"\tilde u", r"\hat{u}", r"\hat{\tilde u}")])  # fmt: skip
def test_other_notations_and_the_authors_names(fields):
    u, u1, u2, u12 = fields
    result = laxcore.verify(
        paper(
            rf"({u} - {u12})({u1} - {u2}) = \alpha - \beta",
            "V = " + grid(rf"{u} & \beta - \lambda - {u} {u2} \\ 1 & -{u2}"),
            "U = " + grid(rf"{u} & \alpha - \lambda - {u} {u1} \\ 1 & -{u1}"),
        )
    )
    assert (result.holds, result.strength) == (True, "strong")
    assert result.to_dict()["L"][1][1] == "-u1"
    assert "\n    U = [" in result.write() and "\n    V = [" in result.write()


MKDV = "p (x x_1 + x_2 x_{12}) = q (x x_2 + x_1 x_{12})"
MKDV_L, MKDV_M = grid(r"k x & -p x x_1 \\ p & -k x_1"), grid(r"k x & -q x x_2 \\ q & -k x_2")


@pytest.mark.parametrize(
    ("t", "s", "holds"),
    [
        (r"\frac{1}{x}", r"\frac1x", True),
        (r"\frac{1}{\sqrt{x x_1}}", r"\frac{1}{\sqrt{x x_2}}", True),
        ("x_1^{-1}", "x_2^{-1}", True),
        (r"\frac{1}{x}", r"\frac{1}{x_2}", False),
        ("x", "x", False),
    ],
)
def test_a_scalar_in_front_is_the_scale_factor(t, s, holds):
    result = laxcore.verify(paper(MKDV, f"L = {t} {MKDV_L}", f"M = {s} {MKDV_M}"))
    assert result.holds is holds


def test_a_scale_factor_defined_beside_the_matrix():
    displays = [f"L = t {MKDV_L}", f"M = s {MKDV_M}", r"t = \frac{1}{x}, \quad s = %s"]
    assert laxcore.verify(paper(MKDV, *displays[:2], displays[2] % "1/x")).holds is True
    assert laxcore.verify(paper(MKDV, *displays[:2], displays[2] % "1/x_2")).holds is False


def test_a_root_of_the_spectral_parameter_in_some_entries():
    rows = r"x + \sqrt\lambda & p - 2\lambda - x x_1 - \sqrt\lambda (x + x_1) \\ 1 & %s"
    first = rows % r"-x_1 - \sqrt{\lambda}"
    second = first.replace("x_1", "x_2").replace("p -", "q -")
    assert laxcore.verify(paper(H1, f"L = {grid(first)}", f"M = {grid(second)}")).holds is True
    wrong = first.replace(r"x + \sqrt", r"x - \sqrt")
    assert laxcore.verify(paper(H1, f"L = {grid(wrong)}", f"M = {grid(second)}")).holds is False


@pytest.mark.parametrize("i", ["i", r"\mathrm{i}", r"\imath", r"{\rm i}"])
def test_the_imaginary_unit(i):
    first = rf"x & {i} (p - k - x x_1) \\ -{i} & -x_1"
    second = first.replace("x_1", "x_2").replace("p -", "q -")
    wrong = first.replace(rf"\\ -{i}", rf"\\ {i}")
    for U, holds in ((first, True), (wrong, False)):
        with pytest.warns(UserWarning, match="read with i as the imaginary unit"):
            result = laxcore.verify(paper(H1, f"U = {grid(U)}", f"V = {grid(second)}"))
        assert result.holds is holds


def test_relations_printed_for_each_direction():
    result = laxcore.verify(
        paper(
            "(x - x_{12})(x_1 - x_2) = P^2 - Q^2",
            r"P^2 = p^3 + 1, \quad Q^2 = q^3 + 1",
            "L = " + grid(r"x & p^3 - k - x x_1 \\ 1 & -x_1"),
            "M = " + grid(r"x & q^3 - k - x x_2 \\ 1 & -x_2"),
        )
    )
    assert result.holds is True
    assert len(result.system.relations) == 1


def test_a_constant_may_have_a_matrix_name_in_lower_case():
    equation = "(x - x_{12})(x_1 - x_2) = p - q + 0 a"
    assert_pair(laxcore.verify(paper(equation, f"A = {GRID_L}", f"B = {GRID_M}")))


def test_a_typo_in_a_printed_pair_is_found():
    wrong = GRID_L.replace("p - k", "p + k")
    result = laxcore.verify(paper(H1, f"U = {wrong}", f"V = {GRID_M}"))
    assert result.holds is False
    assert ("L", (1, 2)) in [(own.where, tuple(own.entry)) for own in result.repairs]


def test_the_other_commands_read_the_equation_of_such_a_file():
    file = paper(H1, *FORMS["U and V"])
    assert laxcore.check(file).consistent is True
    assert laxcore.derive(file).holds is True


@pytest.mark.parametrize(
    ("displays", "words"),
    [
        ([f"L = {GRID_L}", f"L = {GRID_M}"], "L is defined twice"),
        ([f"U = {GRID_L}", f"V = {GRID_M}", f"W = {CORNER}"], "3 matrices .U, V, W."),
        ([rf"L = {GRID_L} + k \sigma_3", f"M = {GRID_M}"], "sigma_?3 is added to a matrix"),
        ([f"L = {GRID_L}^{{-1}}", f"M = {GRID_M}"], "only be added and multiplied"),
        ([f"L = {GRID_L}^T", f"M = {GRID_M}"], "exponent|power"),
        (["L = " + grid(r"x & p \\ 1"), f"M = {GRID_M}"], "rows?"),
        ([f"L = {GRID_L} + " + grid(r"1&0&0\\0&1&0\\0&0&1"), f"M = {GRID_M}"], "size|shape"),
        (["L = " + grid(r"x & p = 1 \\ 1 & x_1"), f"M = {GRID_M}"], "not an equation"),
        (["L = " + grid(rf"x & {GRID_L} \\ 1 & x_1"), f"M = {GRID_M}"], "[Mm]atri"),
        ([f"A = {GRID_L} + B", "B = k A", f"M = {GRID_M}", "L = A"], "refers to itself"),
        ([f"A = {GRID_L}", r"L = \tilde{A}", f"M = {GRID_M}"], "write it out"),
        ([r"L = \begin{pmatrix} x & p \\ 1 & x_1", f"M = {GRID_M}"], "never closed|not closed"),
        (["L = " + grid(""), f"M = {GRID_M}"], "empty|no entries"),
    ],
)
def test_what_cannot_be_read_is_refused(displays, words):
    with pytest.raises(laxcore.InputError, match=words):
        laxcore.verify(paper(H1, *displays))
