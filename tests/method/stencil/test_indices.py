"""Quad systems with n and m as numbers."""

from dataclasses import replace

import pytest

import laxcore
from laxcore.method.stencil.indices import _guarded
from laxcore.method.verify.loops import repeats
from laxcore.plugin import Matrix, Symbol, hookimpl
from reading import BSQ, PLAIN

H1 = f"{PLAIN} = a*n - b*m + c"
L = [["x", "a*n + c - k - x*x1"], ["1", "-x1"]]
M = [["x", "b*m - k - x*x2"], ["1", "-x2"]]


@pytest.mark.parametrize(
    "system",
    [
        H1,
        f"{PLAIN} = n^2 - m^3",
        f"{PLAIN} = 1/n - 1/(m + a)",
        "(x[0,0] - x[1,1])*(x[1,0] - x[0,1]) = a*n - q",
        "(u[m,n] - u[m+1,n+1])*(u[m+1,n] - u[m,n+1]) = 2*m - n",
        "n*(x*x1 + x2*x12) - 2*m*(x*x2 + x1*x12) + n^2 - 4*m^2",
        [*BSQ[:2], BSQ[2].replace("- p + q", "- a*n + b*m")],
    ],
)
def test_a_pair_is_derived_and_verified_again(tmp_path, system):
    result = laxcore.derive(system)
    assert (result.consistent, result.holds, result.strength) == (True, True, "strong")
    (saved := tmp_path / "a.toml").write_text(result.write("toml"))
    assert laxcore.verify(saved).holds is True and laxcore.check(saved).consistent is True


def test_the_pair_holds_with_true_shifts():
    pair = laxcore.derive(H1)
    assert str(pair.shift("n*x", 1)) == "(n + 1)*x1"
    residual = pair.reduce(pair.shift(pair.L, 2) * pair.M - pair.shift(pair.M, 1) * pair.L)
    assert residual.tolist() == [["0", "0"]] * 2
    assert str(pair.reduce("(x1 - x[2,1])*(x11 - x12) - a*n + b*m")) == "a + c"


@pytest.mark.parametrize("right", ["n*m", "(n - m)*x", "n - m + (-1)^n", "p[n] - q[m] + n"])
def test_without_side_faces_there_is_no_no(right):
    result = laxcore.check(f"{PLAIN} = {right}")
    assert (result.answer, result.reason.kind) == (None, "no_side_faces_for_indices")


def test_given_faces_must_not_hold_the_index_that_changes_across_them():
    left = "(x - x23)*(x2 - x3) = m - k"
    faces = {"bottom": "(x - x13)*(x1 - x3) = n - k", "left": left}
    assert laxcore.check(f"{PLAIN} = n - m", faces=faces).answer is True
    assert laxcore.check(f"{PLAIN} = n + m", faces=faces).answer is False
    frozen = {"bottom": "(x - x13)*(x1 - x3) = n*m - k", "left": left}
    assert laxcore.check(f"{PLAIN} = n*m - m", faces=frozen).reason.kind == "indices_do_not_stay"


def test_a_given_pair_is_judged_with_true_shifts():
    assert laxcore.verify(H1, L, M).holds is True
    assert laxcore.verify(H1, L, [["x", "b*m + k - x*x2"], M[1]]).holds is False
    # With n and m frozen this one would hold.
    frozen = [["x", "n*m - k - x*x1"], L[1]], [["x", "-k - x*x2"], M[1]]
    assert laxcore.verify(f"{PLAIN} = n*m", *frozen).holds is False
    # This is the gauge by the factor nm + 1, and the next is none.
    assert (
        laxcore.verify(H1, L, M, t="(n*m + m + 1)/(n*m + 1)", s="(n*m + n + 1)/(n*m + 1)").holds
        is True
    )
    assert laxcore.verify(H1, L, M, t="m", s="1").holds is False


def test_screen_takes_them():
    (line,) = laxcore.screen([H1], jobs=1, entropy=True)
    assert (line.consistent, line.suggests) == (True, "integrable")


def test_a_system_gets_no_no_with_frozen_indices():
    def both(text):
        return [text, text.replace("x", "y")]

    faces = {"bottom": "(x - x13)*(x1 - x3) = n - k", "left": "(x - x23)*(x2 - x3) = m - k"}
    faces = {side: both(own) for side, own in faces.items()}
    assert laxcore.check(both(f"{PLAIN} = n - m"), faces=faces).answer is True
    assert laxcore.check(both(f"{PLAIN} = n + m"), faces=faces).answer is None


def test_no_loop_gauge_or_map_treats_an_index_as_a_constant():
    class Watches:
        asked = False

        @hookimpl
        def laxcore_normalise(self):
            self.asked = True

    result = laxcore.derive(H1, plugins=[plugin := Watches()])
    assert not plugin.asked and not repeats(result.stages.face, result.stages.cores)
    for name, is_kept in (("k", True), ("n", False)):
        found = replace(result._derivation, G=Matrix.of([[Symbol(name)]]))
        assert bool(_guarded(found).G) is is_kept
