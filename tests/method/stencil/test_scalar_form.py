"""`derive --scalar`."""

import pytest

import laxcore


def test_the_scalar_form_of_H1(cli):
    assert laxcore.derive("H1", scalar=True).to_dict()["linear"] == [
        "phi[2,0] + (x[2,0] - x[0,0])*phi[1,0] + (k - p)*phi[0,0]",
        "phi[0,1] - phi[1,0] + (x[0,1] - x[1,0])*phi[0,0]",
    ]
    code, out, _ = cli("derive", "H1", "--scalar")
    assert code == 0 and "phi11 + (x11 - x)*phi1 + (k - p)*phi = 0" in out


@pytest.mark.parametrize(
    ("system", "size"),
    [
        *(
            ("mKdV", 2),
            ("H3", 2),
            ("BSQ", 3),
            ("mBSQ", 3),
            ("NLS", 2),
            ("rhombic-H1", 2),
            ("F-V", 2),
        ),
        ("(x - x12)*(x1 - x2) = p[n] - q[m]", 2),
        ("(x - x12)*(x1 - x2) = a*n - b*m", 2),
    ],
)
def test_it_is_verified_again_as_saved(cli, system, size):
    given = ["-e", system] if "=" in system else [system]
    assert cli("derive", *given, "--scalar", "-o", "a.toml")[0] == 0
    report = laxcore.verify("a.toml").to_dict()
    assert (report["holds"], report["free"], report["L"]) == (True, size, None)


def test_radicals_stay_if_their_strategy_is_asked_for():
    result = laxcore.derive("H2", scalar=True, scaling="determinant")
    assert result.answer is True and any(own.has_radical for own in result.linear)


def test_a_script_has_one_spelling_of_the_field():
    exec(laxcore.derive("H1", scalar=True).write("sympy"), names := {})
    assert names["L"][1, 1] == -names["x"][1, 0] and names["linear"][0].has(names["x"][2, 0])


def test_a_pair_that_does_not_cover_the_lattice_has_none():
    result = laxcore.derive("trapezoidal-H1", scalar=True)
    assert (result.answer, result.holds, result.reason.kind) == (None, True, "no_scalar_form")
