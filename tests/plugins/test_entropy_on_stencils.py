"""Degree growth off the quad, and with coefficients that depend on the site."""

import pytest

import laxcore
from laxcore_plugins.analyses.entropy.measure import steady_factor

H1 = "(x[n,m] - x[n+1,m+1])*(x[n+1,m] - x[n,m+1])"
SOMOS_8 = "x[n+4]*x[n-4] = x[n+3]*x[n-3] + x[n+2]*x[n-2] + x[n+1]*x[n-1] + x[n]^2"
SUGGESTS = {
    "Somos-4": "integrable",
    "dPI": "integrable",
    "five-point-Toda": "integrable",
    "Hirota-Miwa": "integrable",
    "Miwa": "integrable",
    "x[n+1] + x[n-1] = a*x[n]/(1 + x[n]^2)": "integrable",
    "x[n+1] + x[n] + x[n-1] = (a*n^2 + b)/x[n] + c": "not integrable",
    "x[n+1] + x[n] + x[n-1] = (a*n + b + d*(-1)^n)/x[n] + c": "integrable",
    "x[n+1] + x[n] + x[n-1] = z[n]/x[n] + c": "not integrable",
    "x[n+1]*x[n-1] = x[n]^2 + a": "linearisable",
    "x[n+1]*x[n-1] = x[n] + sin(a)": "integrable",
    "x[n+1]*x[n] = y[n] + a; y[n+1]*y[n] = x[n+1] + a": "integrable",
    f"{H1} = a*n - b*m + c": "integrable",
    f"{H1} = n*m": "not integrable",
    "(x - x12)*(x1 - x2) = d[m]": "integrable",
    "(x - x12)*(x1 - x2) = d_m": "integrable",
    "u[0,1] - u[0,-1] = v[1,0] - v[-1,0]; v[0,1] - v[0,-1] = u[1,0]*u[-1,0]": "not integrable",
    "x1*x23 - x2*x13 + x3*x12 = x1": "not integrable",
}


@pytest.mark.parametrize("system", SUGGESTS)
def test_growth(system):
    assert laxcore.entropy(system).suggests == SUGGESTS[system]


def test_the_entropy_of_hietarinta_and_viallet():
    report = laxcore.entropy("x[n+1] + x[n-1] = x[n] + a/x[n]^2")
    assert (round(report.entropy, 6), str(report.minimal_polynomial)) == (
        0.962424,
        "z**2 - 3*z + 1",
    )


def test_steady_growth_without_a_formula():
    report = laxcore.entropy(SOMOS_8)
    assert (report.growth, report.entropy, report.suggests) == (
        "exponential",
        None,
        "not integrable",
    )
    assert "no formula fits" in report.summary and round(report.directions[0].factor, 1) == 1.3


@pytest.mark.parametrize("power", [2, 3, 5, 8])
def test_no_power_is_taken_for_steady_growth(power):
    degrees = [(n + 1) ** power for n in range(300)]
    assert not any(steady_factor(degrees[:length]) for length in range(8, 300))


def test_the_directions_are_stated_and_can_be_chosen():
    report = laxcore.entropy("five-point-Toda")
    assert [own.weights for own in report.directions] == [(0, 1), (0, -1), (1, 0), (-1, 0)]
    assert "Each step is solved for x[n,m+1], or for x[n,m-1]" in report.write()
    chosen = laxcore.entropy("Hirota-Miwa", weights="1,1,-1", max_steps=3).to_dict()
    assert (chosen["weights"], chosen["corner"]) == ([1, 1, -1], "x[1,1,0]")
    assert laxcore.entropy("H1", weights=(1, 1)).degrees == laxcore.entropy("H1").degrees
    assert laxcore.entropy(f"{H1} = n", solve_for=2).weights == [-1, 1]


def test_a_direction_in_which_it_is_not_linear_is_left_out():
    report = laxcore.entropy("x[n+1]^2 + x[n-1] = x[n]")
    assert [own.weights for own in report.directions] == [(-1,)]
    neither = laxcore.entropy("x[n+1]^2 + x[n-1]^2 = x[n]")
    assert (neither.answer, neither.reason.kind) == (None, "no_sweep")
    assert laxcore.entropy("five-point-Toda", weights="1,1").reason.kind == "no_highest_site"


@pytest.mark.parametrize(
    "options", [{"weights": "2"}, {"weights": "1,1"}, {"weights": "a"}, {"solve_for": 12}]
)
def test_bad_directions(options):
    with pytest.raises(laxcore.InputError, match="--weights"):
        laxcore.entropy("Somos-4", **options)


@pytest.mark.parametrize("name", ["dPI", "five-point-Toda", "Miwa"])
def test_the_backends_agree(name):
    first, *others = (
        laxcore.entropy(name, max_steps=5, backend=b) for b in ("flint", "sympy", "symengine")
    )
    assert others == [first, first]


@pytest.mark.parametrize(
    ("name", "sites", "arrows"), [("Somos-4", 5, 2), ("Hirota-Miwa", 6, 2), ("H1", 4, 4)]
)
def test_the_plot_shows_the_stencil_and_its_directions(monkeypatch, name, sites, arrows):
    from matplotlib.figure import Figure

    drawn = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: drawn.append(figure))
    laxcore.entropy(name, max_steps=4, plot="a.png")
    stencil = drawn[0].axes[0]
    assert (len(stencil.texts), len(stencil.patches)) == (sites, arrows)


def test_slow_growth_in_three_dimensions_needs_fewer_steps():
    report = laxcore.entropy("x1 + x2 + x3 = x12 + 2*x13 + x23", weights="1,1,0")
    assert (report.growth, len(report.degrees)) == ("bounded", 24)
