"""The small algorithms that several steps and plugins share."""

import random
from fractions import Fraction
from math import gcd

import pytest

from laxcore.algebra.domains import RATIONALS
from laxcore.algebra.surds import Surd, Surds
from laxcore.plugin import Loop, Undecided, in_turn, integer_vectors, matrices, parse


def test_surds_combine_only_the_powers_of_one_radicand():
    def of(text):
        values = {"a": 2, "b": 3}
        terms = Surds(RATIONALS).of(
            parse(text, "").expr, lambda f: f.evaluate(RATIONALS, values.get)
        )
        return [term for term in terms if term.coefficient]

    half = Fraction(1, 2)
    assert of("(sqrt(a) + sqrt(b))*(sqrt(a) - sqrt(b))") == [Surd(-1)]
    assert of("sqrt(a)*sqrt(b)/sqrt(a*b)") == [Surd(Fraction(1, 6), {2: half, 3: half, 6: half})]
    with pytest.raises(Undecided):
        of("1/(sqrt(a) + 1)")


def test_euclid_keeps_the_lattice_and_leaves_the_gcd():
    rng, unit = random.Random(0), [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
    for _ in range(50):
        c = [rng.randint(-30, 30) for _ in unit]

        def form(vector, c=c):
            return sum(a * b for a, b in zip(c, vector, strict=True))

        first, kernel = integer_vectors.euclid(unit, form, integer_vectors.plus)
        assert (abs(form(first)), list(map(form, kernel))) == (gcd(*c), [0, 0])
        rows = [dict(enumerate(vector)) for vector in (first, *kernel)]
        assert abs(matrices.determinant(rows, RATIONALS)) == 1


def test_the_invariants_of_a_loop_survive_a_gauge_and_a_scale():
    T, G = [{0: 1, 1: 2}, {1: 3, 2: 1}, {0: 5, 2: 4}], [{0: 1, 2: 7}, {1: 2}, {0: 3, 2: 1}]
    scaled = [{j: 3 * entry for j, entry in row.items()} for row in T]
    plain, gauged = Loop(T, RATIONALS), Loop.of([G, scaled], [G], RATIONALS)
    for j in (1, 2, 3):
        assert gauged.trace(j) == 3**j * plain.trace(j)
        assert gauged.over_trace(j) == plain.over_trace(j)
        assert gauged.over_determinant(j) == plain.over_determinant(j)


def test_a_long_walk_needs_no_recursion_and_a_circle_is_refused():
    assert list(in_turn([5000], lambda n: [n - 1] * bool(n))) == list(range(5001))
    with pytest.raises(Undecided):
        list(in_turn([0], lambda n: [(n + 1) % 3]))
