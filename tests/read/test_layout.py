"""Breaks, columns, labels, braces and names in front are layout, and no part of the equation."""

import pytest

import laxcore
from reading import BSQ, FACE, H1, KDV, MKDV, PLAIN, assert_read_as, assert_refused, read

MKDV_TEX = "p(xx_1+x_2x_{12})-q(xx_2+x_1x_{12})"


def inside(environment, body):
    return rf"\begin{{{environment}}} {body} \end{{{environment}}}"


@pytest.mark.parametrize(
    "text",
    [
        inside("eqnarray", rf"&& {KDV} - \nonumber \\ && \qquad -\,p + q = 0"),
        inside("align", rf"{KDV} - p + {{}} \\[2mm] & {{}} + q &= 0"),
        inside("align*", rf"{KDV} &= \\ &= p - q"),
        inside("align", r"(x-x_{12}) \cdot \\ \times (x_1-x_2) = p-q"),
        inside("align", r"(x - \\ - x_{12})(x_1-x_2) = p-q"),
        inside("align", r"\left(x - \right. \\ \left. - x_{12}\right)(x_1-x_2) = p-q"),
        inside("eqnarray", rf"\lefteqn{{{KDV} -}} \\ && - p + q = 0"),
        inside("eqnarray", rf"{KDV} \\ && \mbox{{}} - p + q &=& 0"),
        inside("multline*", r"(x-x_{12}) \\ (x_1-x_2) \\ = p-q"),
        inside("equation", inside("split", r"&(x-x_{12}) \\ &\quad (x_1-x_2) = p-q")),
        inside("multline", r"Q = (x-x_{12}) \\ (x_1-x_2) - p + q = 0"),
        inside("align", rf"Q &= {KDV} \\ &\quad - p + q = 0"),
        inside("align", rf"Q &= {KDV} \\ &\quad + q - p = 0"),
        rf"$$\eqalign{{ {KDV} &- \cr &- p + q = 0 \cr}} \eqno(2.1)$$",
        rf"\[ \fl \boxed{{ {KDV} = p-q }} \]",
        rf"\[ \displaystyle{{ {KDV} = p-q, }} \qquad n,m \in \mathbb{{Z}}, \quad p \neq q. \]",
        rf"\[ {KDV} = p-q \quad \text{{for all }} (n,m) \in \mathbb{{Z}}^2 \]",
        rf"\begin{{IEEEeqnarray}}{{rCl}} {KDV} & = & p-q \end{{IEEEeqnarray}}",
        rf"\[ \begin{{array}}[t]{{r@{{}}l}} {KDV} &= p-q \end{{array}} \]",
        f"{PLAIN} +\n  + q - p",
        f"{PLAIN} =\n= p - q",
    ],
)
def test_one_equation_over_several_rows(text):
    assert_read_as(text, H1)


@pytest.mark.parametrize(
    "body",
    [
        r"z_1 &= xx_1-y & z_2 &= xx_2-y \\ FACE &= p-q",
        r"z_1 = xx_1-y \qquad z_2 = xx_2-y \qquad FACE = p-q",
        r"z_1 = xx_1-y \hspace{1cm} z_2 = xx_2-y ~~~ FACE = p-q",
        r"z_1 = xx_1-y \quad\text{and}\quad z_2 = xx_2-y, \\ FACE = p-q",
        r"z_1-xx_1+y = 0 & -(xx_2-y)+z_2 = 0 \\ FACE = p-q",
        r"(a) \quad z_1 = xx_1-y \qquad (b) \quad z_2 = xx_2-y \\ (c) \quad FACE = p-q",
        r"z_1 &= xx_1-y && (2.1a) \\ z_2 &= xx_2-y && (2.1b) \\ FACE &= p-q && (2.1c)",
        r"z_1 &= xx_1 \\ &- y \\ z_2 &= xx_2-y \\ \intertext{together with} FACE &= p-q",
        r"\text{BSQ:} \left\{ \begin{array}{l} z_1 = xx_1-y \\ z_2 = xx_2-y \\ FACE = p-q "
        r"\end{array} \right.",
        r"\left. \begin{split} z_1 &= xx_1-y \\ z_2 &= xx_2-y \\ FACE &= p-q \end{split} \right\}",
    ],
)
def test_a_system_in_columns_and_rows(body):
    assert_read_as(inside("align", body.replace("FACE", FACE)), BSQ)


LABELS = [
    *(
        "(H3)",
        r"{\rm (H3)}",
        r"\text{(H3)}",
        r"(\mathrm{H}3)",
        r"(H_3)",
        r"{\bf H3}",
        r"\mathrm{H3}",
    ),
    *(r"\textbf{modified KdV}", r"\mbox{H3}_{\delta=0}", r"(\text{H3})_\delta", "(A-2)", "(lmKdV)"),
    *("(3)", "(2.1a)", "(A.12)", "(ii)", "(II)", "(B)", "[H3]", "H3", "H_3", "mKdV"),
]


@pytest.mark.parametrize("label", LABELS)
def test_a_label_at_either_end(label):
    for body in (
        rf"{label} \quad & {MKDV_TEX} = 0",
        rf"{label}: {MKDV_TEX} = 0",
        rf"{MKDV_TEX} \qquad {label}",
        rf"{MKDV_TEX} = 0, \quad {label}",
    ):
        assert_read_as(inside("align", body), MKDV)


@pytest.mark.parametrize(
    "text",
    [
        f"(H3) {MKDV}",
        f"{MKDV} (H3)",
        f"H3: {MKDV}",
        f"H3(δ=0):  {MKDV}",
        f"modified KdV: {MKDV}",
        f"Bäcklund's Painlevé form: {MKDV}",
        f"H3\t{MKDV}",
        f"17\t{MKDV}\tsome remark",
        f"H3, {MKDV}",
        f"H3\n{MKDV}",
        f"1. {MKDV}",
        f"{MKDV} = 0 (2.1)",
        f"{MKDV}    (2.1a)",
        f"{MKDV} = 0.\n(12)",
        f"(1.1)   {MKDV}",
        inside("align", r"p(xx_1+x_2x_{12}) - \qquad (H3) \\ - q(xx_2+x_1x_{12})"),
        inside("align", r"p(xx_1+x_2x_{12}) \\ (H3) \qquad - q(xx_2+x_1x_{12})"),
        rf"H_3 & {MKDV_TEX}",
    ],
)
def test_labels_in_typed_text_and_between_rows(text):
    assert_read_as(text, MKDV)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (inside("align", rf"p&{KDV} = p-q"), f"p*{PLAIN} - p + q"),
        (inside("align", rf"A_1 & {KDV} = A_2(p-q)"), f"A1*{PLAIN} - A2*(p - q)"),
        (inside("multline", rf"{KDV} = (p-q) \\ (a-2)"), f"{PLAIN} - (p - q)*(a - 2)"),
        ("(A - 2)(x - x12)(x1 - x2) = (p - q)(B - 1)", f"(A - 2)*{PLAIN} - (p - q)*(B - 1)"),
        (f"{PLAIN} - P + Q = 0 (Q1)", f"{PLAIN} - P + Q"),
        (f"(2)*{PLAIN} = (p - q)*(3)", f"2*{PLAIN} - 3*(p - q)"),
        ("c1  (x - x12)  (x1 - x2)\t= p - -q", f"c1*{PLAIN} - p - q"),
        (
            "c = x1*z - y1 = x2*z - y2; x12*x = c*z12*y*y12",
            ["c - x1*z + y1", "x1*z - y1 - x2*z + y2", "x12*x - c*z12*y*y12"],
        ),
        (r"{x_1}^2 + {p+q} - {x}{x_{12}} - 1/{pq} = {-2}", "x1^2 + p + q - x*x12 - 1/(p*q) + 2"),
        (
            r"{{x-x_{12}} \over {p-q}} = {1 \over x_1{-}x_2} + {x^2}^3",
            "(x - x12)/(p - q) - 1/(x1 - x2) - x^6",
        ),
        ("p*{x - x_{12}} - {x1 + x2}", "p*(x - x12) - x1 - x2"),
    ],
)
def test_what_only_looks_like_layout_is_kept(text, expected):
    assert_read_as(text, expected)


@pytest.mark.parametrize(
    "text",
    [
        f"Q = {KDV} - p + q = 0",
        rf"Q \equiv {KDV} = p - q",
        rf"Q := {KDV} - p + q",
        rf"Q_{{H_1}} \coloneqq {KDV} - p + q",
        rf"\mathbb{{Q}} \doteq {KDV} - p + q = 0.",
        rf"\mathcal{{F}} = {KDV} - p + q",
        rf"{{\cal F}}(x, x_1, x_2, x_{{12}}; p, q) = {KDV} - p + q",
        rf"Q^{{\pm}}_{{\mathfrak p,\mathfrak q}}(x, \ldots, x_{{12}})"
        rf"\stackrel{{\rm def}}{{=}} {KDV}-p+q",
        rf"\operatorname{{Q}}\left(x, x_1, x_2, x_{{12}}\right) = {KDV} - p + q = 0",
        rf"\text{{H1}}: \quad Q_{{n,m}} = {KDV} - p + q = 0",
        rf"{KDV} - p + q =: Q",
        rf"\[ Q(x,x_1,x_2,x_{{12}}) = 0, \qquad Q(x,x_1,x_2,x_{{12}}) = {KDV} - p + q \]",
        rf"Q = 0, \quad Q := {KDV} - p + q",
        r"\[ AB = p - q, \quad \text{where} \quad A = x-x_{12}, \quad B = x_1-x_2 \]",
        rf"{KDV} \doteq p - q",
        f"eq = {H1}",
        f"eqn1 = {PLAIN} == p - q",
        f"eq := {PLAIN} = p - q;",
        f"H1 := {H1}:",
        "w := x - x12:\neq := w*(x1 - x2) = p - q:",
        f"Q := (x, x1, x2, x12) -> {H1};",
        f"restart; eq := {H1};",
        f"eq = Eq({PLAIN}, p - q)",
        rf"q(x, x_1, x_{{12}}, x_2) := {KDV} = p - q \,",
        rf"\[ eq = {KDV} - p + q \]",
        "eq := (x - x[12])*(x[1] - x[2]) = p - q;",
    ],
)
def test_a_name_in_front(text):
    assert assert_read_as(text, H1).constants == ()


def test_a_named_list_is_a_system_and_a_field_is_no_name():
    assert_read_as(f"sys := {{{', '.join(e + ' = 0' for e in BSQ)}}};", BSQ)
    assert_read_as([f"eq{n} = {e}" for n, e in enumerate(BSQ, 1)], BSQ)
    assert_read_as("x12 := x + (p - q)/(x2 - x1)", "x12 - x - (p - q)/(x2 - x1)")
    assert_read_as(f"Q = {PLAIN} - p*P + q*Q = 0", f"{PLAIN} - p*P + q*Q")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{PLAIN} -\n  - p + q", "repeats the minus"),
        (f"{PLAIN} − − p + q", "repeats the minus"),
        (f"{PLAIN}−−p+q", "repeats the minus"),
        (rf"{KDV} -\ -p+q \,", "repeats the minus"),
        (f"eq := {H1}; other := x12 - x1;", "makes 2 for 1 field"),
        (inside("equation", f"{KDV} -\n -p + q"), "repeats the minus"),
        (inside("align", rf"{KDV} - \\ + p + q"), "repeats the minus"),
        (inside("align", r"(p+q)(x-x_{12}) \\ (x_1-x_2) = p^2-q^2"), "makes 2 for 1 field"),
        ("(p + q)(x - x12)\n(x1 - x2) = p^2 - q^2", "makes 2 for 1 field"),
        (inside("align", rf"(H1) \quad {KDV}=p-q \\ (H3) \quad {MKDV_TEX}=0"), "one at a time"),
        (inside("align", r"z_1 &= xx_1 & z_2 &= xx_2 \\ &-y & &-y"), "which of the equations"),
        (inside("align", r"z_1 = xx_1-y \\ -z_2 \\ + xx_2 - y = 0"), "ends the equation above"),
        (inside("align", r"z_1 &= xx_1-y & -z_2 &= y-xx_2"), "new equation starts here"),
        (rf"z_1 = xx_1-y \; z_2 = xx_2-y, {FACE} = p-q", "second equation may start here"),
        (rf"z_1-xx_1+y = 0 \; z_2-xx_2+y = 0, {FACE} = p-q", "ends at 0"),
        (rf"{KDV} = p-q \qquad \delta", "follows this gap"),
        (f"{PLAIN} = a\tp", "follows this gap"),
        (inside("align", rf"{KDV} &= p-q & \delta"), "follows this gap"),
        (rf"{KDV} = p-q \text{{ thus }}", "the word thus"),
        (rf"{KDV} = p-q \quad \text{{if $n$ is even}}", "by cases"),
        (rf"{MKDV_TEX} = \delta x, \quad \delta \in \{{0,1\}}", "--set"),
        (f"{PLAIN} = p - q (2.1a)", "label or an equation number"),
        (f"(1.1) {H1}", "label or an equation number"),
        (f"[B2] {MKDV}", "looks like a label"),
        (f"B2  {MKDV}", "looks like a label"),
        (f"(E) {MKDV}", "looks like a label"),
        (inside("align", f"3 & {MKDV_TEX}"), "looks like a label"),
        (f"H3 - {MKDV}", "a label before a dash"),
        (f"H3 {MKDV}", "H3 looks like a label"),
        (f"p:q = {PLAIN}", "only a label may stand before a colon"),
        (rf"{KDV} + q - {{p+1}}", "does not print these braces"),
        (rf"{KDV} + q - {{{{p+1}}}}", "does not print these braces"),
        (r"{x-x_{12}}{x_1-x_2} = p-q", "does not print these braces"),
        (rf"{KDV} = {{2p}}^2 - q", "does not print these braces"),
        (rf"{KDV} = p{{-q}}", "does not print these braces"),
        (r"(x-x_1)(x_2-x_{12})/(x-x_2)(x_1-x_{12}) = p/q", r"read as \(a/b\)\*c"),
        (rf"{KDV} = p \pm q", "choose one sign"),
        (f"A := B + x; B := A; {PLAIN} = A", "refers to itself"),
        (f"A := p; A := q; {PLAIN} = A", "defined twice"),
        (rf"{KDV} = p-q \quad \text{{with}} \quad a = 1", "no equation holds it"),
        (r"{\cal F}(x, x_1, x_2, x_{12}; p, q) = 0", "only its name"),
    ],
)
def test_what_is_not_sure_is_refused(text, words):
    assert_refused(text, words)


def test_the_error_shows_the_place():
    error = assert_refused(f"# H1\n{KDV} + q\n  - {{p+1}}", "braces")
    assert (error.place.line, error.place.column) == (3, 5)
    assert str(error).endswith("\n      - {p+1}\n        ^")


def test_a_report_echoes_the_two_sides():
    typed = "(x - x12)*(x1 - x2) = a*(p - q)"
    result = laxcore.check(typed, relations="a^2 = 2")
    assert f"    {typed}\n" in str(result)
    assert "    a^2 = 2\n" in str(result)
    assert r"(x_{1} - x_{2}) = a (p - q) \]" in result.write("latex")
    assert result.to_dict()["system"]["equations"] == ["(x - x12)*(x1 - x2) - a*(p - q)"]
    assert f"    {typed}\n" in str(laxcore.derive(result))
    assert f"    {PLAIN} = p - q\n" in str(laxcore.check(typed, set={"a": 1}))
    digits = laxcore.check("(x00 - x11)*(x10 - x01) = p - q")
    assert "    (x00 - x11)*(x10 - x01) = p - q\n" in str(digits)
    assert f"    {PLAIN} = p - q\n" in digits.write(notation="shift")
    assert read(H1).as_typed(read(H1).equations)[0][1].value == 0
