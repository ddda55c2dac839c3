"""A pair is judged by the convention that its page states."""

from pathlib import Path

import pytest

import laxcore

pytestmark = pytest.mark.usefixtures("verdict_only")
H1 = r"\[ (u - \hat{\tilde u})(\tilde u - \hat u) = p - q \]"
BODIES = {
    "standard": r"u & {p} - k - u {v} \\ 1 & -{v}",
    "transposed": r"u & 1 \\ {p} - k - u {v} & -{v}",
    "inverse": r"{v} & {p} - k - u {v} \\ 1 & -u",
}


def grids(kind):
    return [
        rf"\begin{{pmatrix}} {BODIES[kind].format(p=p, v=v)} \end{{pmatrix}}"
        for p, v in (("p", r"\tilde u"), ("q", r"\hat u"))
    ]


def page(kind, statement):
    U, V = grids(kind)
    Path("a.tex").write_text(rf"{H1} {statement} \[ U = {U}, \quad V = {V} \]")
    return Path("a.tex")


STANDARD = [
    r"\[ \tilde\phi = U\phi, \quad \hat\phi = V\phi \]",
    r"\[ \phi_{n+1,m} = U_{n,m}\phi_{n,m}, \quad \phi_{n,m+1} = V_{n,m}\phi_{n,m} \]",
    r"\[ \hat{U} V = \tilde{V} U \]",
    r"\[ U_{n,m+1} V_{n,m} - V_{n+1,m} U_{n,m} = 0 \]",
    r"\[ \phi = \tilde\phi U, \quad \phi = \hat\phi V \]",
    r"It follows from $\tilde\phi = U\phi$ and $\hat\phi = V\phi$, with",
]
OTHER = [
    r"\[ \phi = U\tilde\phi, \quad \phi = V\hat\phi \]",
    r"\[ U\tilde\phi = \phi, \quad V\hat\phi = \phi \]",
    r"\[ \tilde\phi = \phi U, \quad \hat\phi = \phi V \]",
    r"\[ \phi(n,m) = U(n,m)\phi(n+1,m), \quad \phi(n,m) = V(n,m)\phi(n,m+1) \]",
    r"\[ V \hat{U} = U \tilde{V} \]",
    r"\[ U_{n,m} V_{n+1,m} - V_{n,m} U_{n,m+1} = 0 \]",
    r"It follows from $\phi = U\tilde\phi$ and $\phi = V\hat\phi$, with",
    r"It is equivalent to $U\tilde V = V\hat U$, where",
]


@pytest.mark.parametrize("statement", STANDARD)
def test_the_standard_convention(statement):
    assert laxcore.verify(page("standard", statement)).strength == "strong"
    assert laxcore.verify(page("inverse", statement)).answer is False


@pytest.mark.parametrize("statement", OTHER)
def test_the_other_lax_equation(statement):
    assert laxcore.verify(page("standard", statement)).answer is False
    for kind in ("transposed", "inverse"):
        result = laxcore.verify(page(kind, statement))
        assert (result.answer, result.strength, result.warnings) == (True, "strong", ())
        assert "whose Lax equation is ML₂ = LM₁" in result.summary


def test_the_statement_says_which_matrix_is_which():
    swapped = r"\[ \hat\phi = U\phi, \quad \tilde\phi = V\phi \]"
    assert laxcore.verify(page("standard", swapped)).answer is False


def test_matrices_without_names():
    def judged(kind, form):
        U, V = grids(kind)
        return laxcore.verify(H1 + form.replace("U", U).replace("V", V)).answer

    backwards = r"\[ \phi = U \tilde\phi, \quad \phi = V \hat\phi \]"
    row = r"\[ \tilde\phi = \phi U, \quad \hat\phi = \phi V \]"
    assert [judged(kind, backwards) for kind in ("inverse", "standard")] == [True, False]
    assert [judged(kind, row) for kind in ("transposed", "standard")] == [True, False]


@pytest.mark.parametrize(
    "statement",
    [
        r"\[ \tilde\phi = U\phi, \quad \phi = V\hat\phi \]",
        r"\[ \tilde\phi = U\phi, \quad \tilde\phi = V\phi \]",
        r"\[ \tilde\phi = U\phi, \quad \hat\phi = V\phi, \quad V \hat{U} = U \tilde{V} \]",
        r"\[ \hat{\tilde\phi} = U\phi, \quad \hat\phi = V\phi \]",
        r"\[ \phi_{n+1,m} = U_{n+1,m}\phi_{n,m}, \quad \phi_{n,m+1} = V_{n,m+1}\phi_{n,m} \]",
    ],
)
def test_what_is_no_usual_convention_is_refused_where_the_pair_is_used(statement):
    with pytest.raises(laxcore.InputError, match="linear problem"):
        laxcore.verify(page("standard", statement))
    assert laxcore.check(page("standard", statement)).answer is True


def test_a_saved_result_is_standard(cli):
    assert cli("verify", page("inverse", OTHER[0]), "-o", "a.json")[0] == 0
    assert '"convention": "inverse"' in Path("a.json").read_text()
    assert laxcore.verify("a.json").answer is True


@pytest.mark.parametrize(
    "formula",
    [
        r"\tilde\phi = U^{-1}\phi",
        r"\phi = U\,T_n\phi",
        r"T_n\phi = \phi U",
        r"V\,T_m(U) = U\,T_n(V)",
        r"U^{-1} V \hat{U} \tilde{V}^{-1} = 1",
    ],
)
def test_so_is_a_statement_in_the_running_text_that_is_not_understood(formula):
    with pytest.raises(laxcore.InputError, match="not sure which linear problem"):
        laxcore.verify(page("standard", f"It follows from ${formula}$, with"))


@pytest.mark.parametrize(
    "formula", [r"\det U = k - p", r"U = U(k)", r"U(k) = U(0) - k E", r"U' = \tilde{G} U G^{-1}"]
)
def test_other_formulas_in_the_running_text_state_no_convention(formula):
    assert laxcore.verify(page("standard", f"Note that ${formula}$, with")).answer is True
