"""Each guard of the proof of a soliton, with the step before it made to fail."""

from dataclasses import replace

import pytest

import laxcore
from laxcore.plugin import Polynomial, Quotient, Site, Symbol, expression
from laxcore_plugins.analyses.solitons import backlund, command, seeds, soliton
from laxcore_plugins.analyses.solitons.constants import Constants
from laxcore_plugins.analyses.solitons.recheck import passes_the_recheck
from laxcore_plugins.analyses.solitons.superposition import Superposition

NUMBERS = "(x - x12)*(x1 - x2) = 5"

pytestmark = pytest.mark.filterwarnings("ignore:no lattice parameter")


def changed(monkeypatch, owner, name, change):
    own = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given: change(own(*given)))


def assert_undecided(words, *given):
    report = laxcore.solitons(*given)
    assert (report.answer, report.solution) == (None, {}) and words in report.reason


def test_a_seed_is_proved(monkeypatch):
    changed(monkeypatch, seeds, "found", lambda every: (own._replace(values={}) for own in every))
    assert_undecided("the seed that was found is no solution", "H1", 0)


def test_so_is_the_users_seed_at_the_values_that_were_solved_for(monkeypatch):
    seed = "(-1)^n*a/2 + (-1)^m*b/2"
    assert laxcore.solitons("H1", 0, seed=seed).answer is True
    changed(monkeypatch, command, "own_seeds", lambda every: (s._replace(values={}) for s in every))
    assert "the seed that was found is no solution" in laxcore.solitons("H1", 0, seed=seed).reason


def test_a_plane_wave_is_proved(monkeypatch):
    changed(monkeypatch, soliton, "weight_of", lambda own: own and own * 2)
    assert_undecided("not solved by plane waves", "H1")


def test_side_faces_must_keep_the_equation(monkeypatch):
    """The faces (x − y₁)(x₁ − y) = k and (x − y₂)(x₂ − y) = k − gap commute for any gap."""

    def faces(_, algebra, *__):
        x, k = map(algebra.symbol, "xk")
        ends = {"1": (algebra.symbol("x1"), k), "2": (algebra.symbol("x2"), k - gap)}
        maps = {d: [-x, x * far - c, -algebra.one, far] for d, (far, c) in ends.items()}
        yield {(d, Site()): list(map(algebra.plain, own)) for d, own in maps.items()}

    monkeypatch.setattr(backlund, "_faces", faces)
    gap = 5
    assert laxcore.solitons(NUMBERS).answer is True
    gap = 6
    assert_undecided("no Bäcklund transformation", NUMBERS)


def test_the_steps_must_commute_in_both_directions(monkeypatch):
    step = backlund._Lemmas._step

    def other(self, direction, x, far, y, primes=0):
        return step(self, direction, x, far, y, primes) + (direction == "2" and primes == 2)

    monkeypatch.setattr(backlund._Lemmas, "_step", other)
    assert_undecided("not solved by plane waves", NUMBERS)  # Only a degenerate one is left.


def test_two_solitons_that_are_one_divide_by_zero(monkeypatch):
    start = Superposition.__init__

    def alike(self, *given):
        start(self, *given)
        self.names[2], self.weight = self.names[1], lambda _: "rho1"

    monkeypatch.setattr(Superposition, "__init__", alike)
    assert_undecided("divides by zero", "H1", 2)


def test_the_formula_of_permutability_is_tried_at_a_point(monkeypatch):
    wrong = {"x12": Quotient(Polynomial.symbol("x1"))}
    changed(monkeypatch, command, "from_the_cube", lambda own: own._replace(permutability=wrong))
    assert_undecided("check at a point", "H1", 2)


def test_hirotas_form_is_used_only_where_it_is_proved(monkeypatch):
    changed(monkeypatch, Superposition, "_pair_of_solitons", lambda own: own | {(1, 1): own[1, 0]})
    report = laxcore.solitons("H1", 2)
    assert report.answer is True and "A12" not in report.abbreviations


def test_a_shorter_form_is_proved(monkeypatch):
    monkeypatch.setattr(Constants, "_fits", lambda _, ring, *__: iter([(ring(2), ring(1))]))
    assert laxcore.solitons("Q3-0").answer is True


def test_what_is_printed_is_rechecked(monkeypatch):
    wrong = {"x": Symbol("rho1")}
    changed(monkeypatch, command.Writer, "solitons", lambda _: wrong)
    assert_undecided("recheck", "H1")


def test_phases_that_only_move_together_are_not_independent():
    report = laxcore.solitons("H1", 2)
    both = expression.add([Symbol("c1"), Symbol("c2")])
    tied = {n: own.replaced({"c1": both, "c2": both}) for n, own in report.abbreviations.items()}
    assert passes_the_recheck(report, report.system, ())
    assert not passes_the_recheck(replace(report, abbreviations=tied), report.system, ())
