import json
import re
import subprocess
import tomllib

import pytest

import laxcore
from families import modified_gelfand_dikii
from laxcore.plugin import Report, Table
from support import H1, OFF_THE_QUAD, QUADS, as_sympy, compiled, equations

pytestmark = pytest.mark.filterwarnings("ignore:no lattice parameter")
HOSTILE = (
    'a%b \\input{x} "q" \'r\' *) (* $\\x$ _ ^ ~ # & {\n__import__("os") \x1b[2J é δ 漢 `b` <i>'
)
RESERVED = {
    "name": HOSTILE,
    "equations": ["(E - E12)*(E1 - E2) = (gamma + I*lambda + D*L + a_b*Matrix + do)*(N - S)/3"],
    "parameters": ["N", "S", "O"],
}
CASES = [
    ("Q3", {}),
    ("Q4", {}),
    ("SBSQ", {}),
    ("SBSQ", {"scaling": "determinant"}),
    ("H3", {"scaling": "alternating"}),
    ("two-component-H2", {}),
    ("two-component-H2", {"scaling": "determinant"}),
    ("two-component-H2", {"scaling": "alternating"}),
    (RESERVED, {}),
]


@pytest.mark.parametrize("suffix", ["toml", "m", "json"])
@pytest.mark.parametrize(("system", "options"), CASES)
def test_what_is_written_reads_back_and_verifies(tmp_path, system, options, suffix):
    result, path = laxcore.derive(system, **options), tmp_path / f"pair.{suffix}"
    path.write_text(result.write({"m": "mathematica"}.get(suffix, suffix)), encoding="utf-8")
    again = laxcore.verify(path)
    assert (again.answer, again.scaling, again.strength, again.warnings) == (
        True,
        "given",
        "strong",
        (),
    )
    assert (again.system.name, again.system.parameters) == (
        result.system.name,
        result.system.parameters,
    )
    assert again.system.constants == result.system.constants
    assert (again.rational, again.L_odd is None) == (result.rational, result.L_odd is None)
    if result.rational:
        assert again.L.tolist() == result.L.tolist()


@pytest.mark.parametrize(("system", "options"), CASES)
def test_the_sympy_script_gives_the_same_matrices(system, options):
    result, names = laxcore.derive(system, **options), {}
    exec(result.write("sympy"), names)
    assert names["title"] == result.system.name
    for key, matrix in result.definitions().items():
        assert (
            (names[key] - matrix.to_sympy())
            .subs(
                {
                    s: 2 + len(s.name) + ord(s.name[0]) % 7 * ord(s.name[-1])
                    for s in names[key].free_symbols
                }
            )
            .expand()
            .is_zero_matrix
        )
        assert names[key].free_symbols == matrix.to_sympy().free_symbols


def test_to_sympy_is_the_json():
    result = laxcore.derive("H3")
    assert (result.L.to_sympy() - as_sympy(result.to_dict()["L"])).expand().is_zero_matrix


def test_a_title_stays_text():
    result = laxcore.derive(RESERVED)
    assert tomllib.loads(result.write("toml"))["name"] == HOSTILE
    assert json.loads(result.write("json"))["system"]["name"] == HOSTILE
    assert "\x1b" not in str(result) + result._repr_markdown_()
    latex = result.write("latex")
    assert latex.isascii()
    assert "\\input" not in latex
    assert not re.search(r"(?<!\\)%", latex)
    (line,) = [line for line in result.write("maple").splitlines() if "input" in line]
    assert re.fullmatch(r'title := "([^"\\]|\\["\\])*":', line)
    assert result._repr_markdown_().startswith("**`")


def test_unseen_characters_in_a_title_come_back_from_toml(tmp_path):
    title = "a\x85b\u2028c\x9bd\te"
    text = laxcore.check({"name": title, "equations": equations("H1")}).write("toml")
    (tmp_path / "a.toml").write_text(text)
    assert (text.isascii(), laxcore.check("a.toml").system.name) == (True, title)


def test_letters_of_other_alphabets_survive_latex():
    latex = laxcore.check({"name": "Łoś Ж 漢", "equations": equations("H1")}).write("latex")
    assert latex.isascii()
    assert re.search(r"\\L\{\}o\\'\{s\} .*wncyb10.*\\char17\b.* \{\[\}U\+6F22\]", latex)


@pytest.mark.pdflatex
def test_and_can_be_found_in_the_pdf(tmp_path):
    title = "Жуков и Цветаева, Їжак; Łukasz Wałęsa, Erdős, Đoković, Αλφά"
    log = compiled(tmp_path, laxcore.check({"name": title, "equations": equations("H1")}))
    assert "Missing character" not in log + (tmp_path / "a.log").read_text(errors="replace")
    text = subprocess.check_output(["pdftotext", "a.pdf", "-"], encoding="utf-8")
    assert text.startswith("Жуков и Цветаева, Їжак;")


def test_reserved_names_survive():
    result = laxcore.derive(RESERVED)
    assert "laxcore`E[0,0,0]" in result.write("mathematica")
    maple = result.write("maple")
    assert "local D, I, Matrix, O, `do`, gamma, lambda:" in maple
    assert "\nL_ := :-Matrix(" in maple
    assert "\\gamma" in result.write("latex")


def test_the_text_report_of_a_worked_example():
    assert str(laxcore.derive("mKdV").L) == "1/x * [ k*x   -p*x*x1 ]\n      [ p     -k*x1   ]"
    text = str(laxcore.derive("SBSQ", steps=True))
    assert re.findall(r"^The (\w+) face", text, re.MULTILINE) == [
        "front",
        "bottom",
        "left",
        "right",
        "top",
        "back",
    ]
    assert text.count("x123 =") == 4
    for words in (
        "Fields: x, y, z.",
        "ψ = (f, g, F)",
        "z3 = ",
        "The cores",
        "s t₂/(t s₁) =",
        "The factors tried",
        "Assumed non-zero",
    ):
        assert words in text


def test_psi_avoids_the_users_letters():
    assert "ψ = (psi1, psi2)" in str(laxcore.derive(H1.replace("x", "f")))


def test_results_render_in_a_notebook():
    result = laxcore.derive("mKdV")
    assert r"\frac{1}{x} \begin{bmatrix}" in result.L._repr_latex_()
    assert r"L = \frac{1}{x} \begin{bmatrix}" in result._repr_markdown_()


@pytest.mark.parametrize(
    "format", ["text", "json", "toml", "latex", "mathematica", "maple", "sage", "sympy"]
)
def test_every_outcome_can_be_written(format):
    reports = [
        laxcore.check("perturbed-H1", steps=True),
        laxcore.derive("multi-quadratic-KdV", steps=True),
        laxcore.derive("linear-wave", steps=True),
        laxcore.derive("BSQ", alternatives=True, scaling="all"),
        laxcore.verify("H1", t="x", steps=True),
        laxcore.gauge("H1", "H1"),
    ]
    for report, words in zip(
        reports, ("consistent", "degree 2", "fake", "L", "scale", "G"), strict=True
    ):
        text = report.write(format)
        assert words in text
        if format in ("sympy", "sage"):
            compile(text, format, "exec")
        if format == "toml":
            assert tomllib.loads(text)["equations"]


@pytest.mark.pdflatex
@pytest.mark.parametrize("steps", [False, True])
@pytest.mark.parametrize("name", QUADS)
def test_the_catalogue_compiles_and_stays_on_the_page(tmp_path, name, steps):
    report = laxcore.derive(name, steps=steps, scaling="all" if steps else None)
    assert "Overfull" not in compiled(tmp_path, report)


@pytest.mark.pdflatex
def test_other_reports_compile(tmp_path):
    for report in (
        laxcore.derive(RESERVED),
        laxcore.derive(modified_gelfand_dikii(12)),
        laxcore.derive("C-4", alternatives=True),
        laxcore.verify("H2", t="x*(p + x + x1)^(-1/2)"),
        laxcore.verify("sine-Gordon"),
        laxcore.gauge(
            "H1", {"equations": equations("H1"), "lax": {"L": [["x", "1"], ["k", "x1"]]}}
        ),
        laxcore.integrals("H1", (4, -1)),
        laxcore.compare("H1"),
    ):
        assert "Overfull" not in compiled(tmp_path, report)


def test_a_zeroth_power_is_printed():
    assert "x^{0}" in laxcore.derive("(x - x12)*(x1 - x2) = p - q*x^0").write("latex")


@pytest.mark.parametrize("rows", [[], [[]], [[], []]])
def test_a_table_without_cells_has_the_one_column_that_latex_needs(rows):
    class Empty(Report):
        def document(self):
            return [Table(rows)]

    assert "\\begin{tabular}{l}" in Empty().write("latex")


@pytest.mark.parametrize(
    ("name", "entry", "text"),
    [
        ("H3", (0, 1), "-(p*x*x1 + delta*(p**2 - k**2))"),
        ("Q1", (0, 0), "k*x + (p - k)*x1"),
        ("H1", (0, 1), "p - k - x*x1"),
    ],
)
def test_the_terms_of_an_entry_are_grouped_as_in_the_papers_tables(name, entry, text):
    assert str(laxcore.derive(name).L.core[entry[0]][entry[1]]) == text


@pytest.mark.pdflatex
@pytest.mark.parametrize("name", OFF_THE_QUAD)
def test_reports_off_the_quad_compile(tmp_path, name):
    reports = [laxcore.entropy(name, max_steps=6)]
    reports += [laxcore.derive(name)] if reports[0].system.dimension == 3 else []
    assert not any("Overfull" in compiled(tmp_path, report) for report in reports)
