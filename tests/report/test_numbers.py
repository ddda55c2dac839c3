"""π and √−1 are each program's own constants, and a name that only looks like one is not."""

import pytest
import sympy

import laxcore

KDV = "(x - x12)*(x1 - x2)"
x, x1, x2, x12, p, q = sympy.symbols("x x1 x2 x12 p q")
BOTH = {"equations": f"{KDV} = (pi + i)*(p - q)", "relations": "i^2 = -1"}


def constants(result):
    """Those of SymPy in L, by the script and by to_sympy, which must agree."""
    exec(result.write("sympy"), script := {})
    assert (script["L"] - result.L.to_sympy()).expand().is_zero_matrix
    return {own for own in (sympy.pi, sympy.I) if script["L"].has(own)}


@pytest.mark.parametrize(
    "system",
    [
        BOTH,
        f"{KDV} = exp(i*p) - exp(i*q) + sin(pi*p) - sin(pi*q)",
        (x - x12) * (x1 - x2) - (sympy.pi + sympy.I) * (p - q),
    ],
)
def test_they_are_kept_also_through_a_file(tmp_path, system):
    result = laxcore.derive(system)
    assert constants(result) == constants(laxcore.verify(result)) == {sympy.pi, sympy.I}
    for format, name in (("toml", "a.toml"), ("json", "a.json"), ("mathematica", "a.m")):
        (tmp_path / name).write_text(result.write(format), encoding="utf-8")
        assert constants(laxcore.verify(name)) == {sympy.pi, sympy.I}
    L, M = result.L.to_sympy(), result.M.to_sympy()
    assert result.reduce(result.shift(L, 2) * M - result.shift(M, 1) * L).is_zero_matrix


@pytest.mark.parametrize(
    ("system", "options"),
    [
        (f"{KDV} = (pi + I)*(p - q)", {"constants": "pi"}),
        (f"{KDV} = (pi + i)*(p - q)", {"relations": ["pi^2 = 2", "i^2 = -2"]}),
        (f"{KDV} = (I + i)*(p - q)", {"relations": "i^2 = -1"}),
        ((x - x12) * (x1 - x2) - sympy.Symbol("pi") * (p - q), {}),
    ],
)
def test_names_that_only_look_like_them(tmp_path, system, options):
    result = laxcore.derive(system, **options)
    (tmp_path / "a.m").write_text(result.write("mathematica"))
    assert constants(result) == constants(laxcore.verify("a.m")) == set()


def test_the_other_languages():
    result = laxcore.derive(BOTH)
    for format in ("maple", "mathematica"):
        script = result.write(format)
        assert "(Pi + I)*(p - q)" in script
        assert not [
            word for word in ("local I", "local pi", "laxcore`", "elations") if word in script
        ]
    assert "from sage.symbolic.constants import I\n" in result.write("sage")
