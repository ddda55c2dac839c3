"""Whole articles, and files of Mathematica that are not in the grammar of the authors' programs."""

import pytest

import laxcore
from reading import BSQ, FACE, H1, KDV, MKDV, assert_read_as, assert_refused

MKDV_TEX = "p(xx_1+x_2x_{12})=q(xx_2+x_1x_{12})"
WITH_ACCENTS = r"(x-\wh{\wt{x}})(\wt x-\wh x)=p-q"


def article(body, preamble=""):
    return (
        f"\\documentclass{{article}}\n{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
    )


def saved(tmp_path, text, name="a.tex"):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path / name


@pytest.mark.parametrize(
    ("preamble", "body"),
    [
        (r"\newcommand{\wt}[1]{\widetilde{#1}} \def\wh{\widehat}", rf"\[ {WITH_ACCENTS} \]"),
        (r"\let\wt\widetilde \let\wh=\widehat", rf"$$ {WITH_ACCENTS} $$"),
        (
            r"\newcommand*\wt[1]{\vphantom{#1}\smash{\widetilde{#1}}} \def\wh#1{{\widehat{#1}}}",
            r"\[ (x-\wh{\wt{x}})({\wt x}-\wh x)=p-q \]",
        ),
        (r"\def\be{\begin{equation}} \def\ee{\end{equation}}", rf"\be {KDV}=p-q \ee"),
        (r"\def\be#1\ee{\begin{align}#1\end{align}}", rf"\be {KDV}&=p-q \ee"),
        (
            r"\newenvironment{eq}{\begin{equation}}{\end{equation}}",
            rf"\begin{{eq}}{KDV}=p-q\end{{eq}}",
        ),
        (r"\newcommand{\d}[2][x]{(#1-#2)}", r"\[ \d{x_{12}}\d[x_1]{x_2}=\d[p]q \]"),
        (r"\def\x(#1,#2){x_{n#1,m#2}}", r"\[ (\x(,)-\x(+1,+1))(\x(+1,)-\x(,+1))=p-q \]"),
        (r"\newcommand{\a}{q} \renewcommand{\a}{p} \providecommand{\a}{0}", rf"\[ {KDV}=\a-q \]"),
        (r"\def\a{p}", rf"{{\def\a{{q}} text}} \[ {KDV}=\a-q \] \def\a{{0}}"),
        (r"\let\old\hat \def\hat#1{\old{#1}}", r"\[ (x-\hat{\tilde x})(\tilde x-\hat x)=p-q \]"),
        (r"\def\a{\ifmmode p\else$q$\fi} \newif\ifdraft", rf"\[ {KDV}=\a-q \]"),
        (r"\def\label#1{\@bsphack\if@filesw\fi}", rf"\[ {KDV}=p-q \label{{a}} \]"),
        (r"\DeclareMathOperator{\Q}{Q}", rf"\[ \Q(x,x_1,x_2,x_{{12}}) = {KDV}-p+q \]"),
        ("", rf"\iffalse \[ x=1 \] \ifx a b \fi \[ x_1=2 \] \else \[ {KDV}=p-q \] \fi"),
        ("", rf"\[ {KDV}=p \iffalse +1 \fi -q \] % \[ x=1 \]"),
        (
            "",
            rf"\begin{{comment}} \[ x=1 \] \end{{comment}} \verb|$$| \[ {KDV}=p-q \\% $$" + "\n\\]",
        ),
        ("", rf"It costs \$5.\\[2mm] For a field $x$ on $\mathbb Z^2$, $H_1$ is ${KDV}=p-q$."),
        (r"\def\loop{\loop} \title{$x=1$}", rf"\[ {KDV}=p-q \] \end{{document}} \[ x=1 \] \loop"),
    ],
)
def test_an_article_is_read_as_tex_reads_it(tmp_path, preamble, body):
    assert_read_as(saved(tmp_path, article(body, preamble)), H1)


def test_an_error_points_into_the_text_as_it_was_written(tmp_path):
    text = article(r"\be \wt{x} - \wt{\foo} = \bad \ee", r"\def\be{\[}\def\ee{\]}\def\wt#1{(#1)}")
    place = assert_refused(saved(tmp_path, text), r"\\foo is not known").place
    assert (place.line, place.text[place.column - 1 :][:4]) == (4, r"\foo")


@pytest.mark.parametrize(
    ("preamble", "body", "words"),
    [
        (r"\def\a{\a\a}", r"\[ \a \]", "macros expand past the limit"),
        (r"\def\a#1{\a{#1#1}}", r"\[ \a x \]", "macros expand past the limit"),
        (r"\ifx\b\c \def\a{p} \else \def\a{q} \fi", rf"\[ {KDV}=\a-q \]", r"\\a is not known"),
        (r"\def\a{p+1}", rf"\[ {KDV}=-{{\a}} \]", "braces"),
        ("", rf"\iffalse \[ {KDV} \]", r"has no \\fi"),
        ("", rf"\begin{{equation}} {KDV}", "never closed"),
        ("", rf"\[ {KDV} \] = p - q", "goes on outside"),
        ("", "Only prose.", "no equation"),
        ("", rf"\[ \begin{{pmatrix}} {KDV} \\ x \end{{pmatrix}} = 0 \]", "by components"),
    ],
)
def test_what_an_article_cannot_say(tmp_path, preamble, body, words):
    assert_refused(saved(tmp_path, article(body, preamble)), words)


EDGES, SQUARE = r"\[ z_1=xx_1-y, \quad z_2=xx_2-y \]", rf"\[ {FACE}=p-q. \]"
PAPER = article(
    f"H1 is\n\\[ {KDV}=p-q, \\]\nmKdV is\n\\[ {MKDV_TEX}, \\]\nand BSQ\n{EDGES}\n{SQUARE}"
)


@pytest.mark.parametrize(
    "body",
    [
        f"The edge equations {EDGES} and, on the face, {SQUARE}",
        rf"\begin{{subequations}} \[ z_1=xx_1-y \] \label{{a}} \[ z_2=xx_2-y \] {SQUARE}"
        rf" \end{{subequations}}",
        f"With $z_1=xx_1-y$ and $z_2=xx_2-y$ for $x$, $y$ and $z$, take ${FACE}=p-q$.",
    ],
)
def test_displays_that_plainly_form_one_system(tmp_path, body):
    assert_read_as(saved(tmp_path, article(body)), BSQ)


@pytest.mark.parametrize(
    "body",
    [
        rf"\[ {KDV}=p-q \] \[ {MKDV_TEX} \]",
        rf"\[ {KDV}=p-q \] \[ (u-u_{{12}})(u_1-u_2)=p-q \]",
        rf"\[ {KDV}=p-q \] has the Miura map \[ w = x_1 - x_2, \quad w_{{12}} = x \]",
        rf"\[ {KDV}=p-q \] where \[ p = a^2 \]",
        rf"\[ {KDV}=p-q \] has the limit \[ \partial_t x = 0 \]",
    ],
)
def test_other_displays_are_listed(tmp_path, body):
    error = assert_refused(saved(tmp_path, article(body)), "there are 2 displays.*--equation N")
    assert f"\n    1  line 4: {KDV}=p-q\n    2  line 4: " in error.cause


def test_displays_are_chosen_by_number(tmp_path, cli):
    path = saved(tmp_path, PAPER)
    assert_read_as(path, H1, equation=1)
    assert_read_as(path, MKDV, equation="2")
    for choice in ("3-4", "3,4", [3, 4], range(3, 5), "3..4"):
        assert_read_as(path, BSQ, equation=choice)
    assert cli("check", path, "--equation", "3", "--equation", "4")[0] == 0
    assert cli("integrals", path, "--equation", "1", "--period", "2,-1")[0] == 0
    assert_refused(path, "5 is asked for, but there are 4 displays", equation=5)
    assert_refused("H1", "displays of one LaTeX source", equation=1)
    assert_refused(H1, "displays of one LaTeX source", equation=1)
    for wrong in ("0", "3-1", "x", True, 1.5):
        with pytest.raises(laxcore.InputError, match="takes a number, a list"):
            laxcore.check(path, equation=wrong)


def test_a_long_list_holds_the_displays_with_shifts(tmp_path):
    body = "text \\[ a = b \\]\n" * 40 + rf"\[ {KDV}=p-q \]"
    error = assert_refused(saved(tmp_path, article(body)), "41 displays")
    assert error.cause.splitlines()[1:] == [f"   41  line 44: {KDV}=p-q"]


@pytest.mark.parametrize(
    "text",
    [
        "(x - x12)(x1 - x2) == p - q",
        "-p + q + (x - x12)(x1 - x2)",
        "ClearAll[x];\nmine := (x - x12)(x1 - x2) + q - p",
        "d = p - q; unused = 3; h1 = {(x[n,m] - x[n+1,m+1])(x[n+1,m] - x[n,m+1]) == d};",
        "Q[x_, x1_, x2_, x12_] := (x - x12)(x1 - x2) - p + q",
        "e = (x - Subscript[x, 12])(Subscript[x, 1] - x[2]) - p + q",
    ],
)
def test_a_mathematica_file_with_one_equation(tmp_path, text):
    assert_read_as(saved(tmp_path, text, "a.m"), H1)


def test_its_names_are_read_as_typed_ones_are(tmp_path):
    path = saved(tmp_path, r"e = (u - u12)(u1 - u2) == \[Alpha] - \[Beta]", "a.wl")
    with pytest.warns(UserWarning, match="alpha and beta as parameters"):
        result = laxcore.check(path)
    assert result.consistent is True
    assert "(u - u12)*(u1 - u2) = alpha - beta\n" in str(result)


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.m", "one = x12 - x; two = x12 + x;", r"more than one formula \(one, two\)"),
        ("a.m", "(* nothing *)", "no equation"),
        ("a.m", "e = x12 - x; laxPairMatrixL = {{1}};", "neither ddEQ nor"),
        ("a.m", "e = (x - x12)(x1 - x2) - f[p,q]", r"f\(p,q\) looks like a function"),
        ("a.m", "e = (x - x12)(x1 - x2) - g[p] + g[q]", "undefined function"),
        ("a.m", "e = x12 == x1 == x", "two equations"),
        ("a.m", "ddEQ = {x[1,1,0] - x[0,0,0]}; laxPairMatrixL = {{{}, 1}, {0, 1}}", "list of rows"),
        ("a.nb", "anything", "Copy As > Input Text"),
        ("a.txt", "(* Content-type: application/vnd.wolfram.mathematica *)", "notebook"),
        ("a.mw", "<?xml?>", "lprint"),
        ("a.pdf", "%PDF", "LaTeX source"),
        ("a.json", f'{{"equations": ["{H1}"], "equations": ["{MKDV}"]}}', "given twice"),
        (
            "a.json",
            f'{{"equations": ["{H1}"], "lax": {{"t": "1", "t": "x"}}}}',
            "'t' is given twice",
        ),
    ],
)
def test_other_files(tmp_path, name, text, words):
    assert_refused(saved(tmp_path, text, name), words)
