import csv
import json
import subprocess
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from functools import cache
from itertools import islice, product

import pytest
import sympy

import laxcore
from laxcore.commands.run import Run
from laxcore.commands.screen import orbits
from laxcore.commands.screen.family import Family
from laxcore.plugin import InputError
from laxcore.runtime.context import Context
from laxcore.runtime.options import Options
from laxcore_plugins.analyses.entropy.bound import EVIDENCE, bound_for
from support import H1, LAXCORE, equations

AROUND_H1 = "(x - x12)*(x1 - x2) = a*p + b*q + c*x"
AROUND_HIROTA = "x12 - x = a/x2 + b/x1"
DEGENERATE, REPEATED = "it factorises or has lost a corner", "its class has an earlier line"
MONOMIALS = list(product((0, 1), repeat=4))


def general(monomials):
    names = [f"c{chr(97 + n)}" for n in range(len(monomials))]
    corners = ("x", "x1", "x2", "x12")
    terms = (
        "*".join([name, *(x for x, e in zip(corners, own, strict=True) if e)])
        for name, own in zip(names, monomials, strict=True)
    )
    return " + ".join(terms), names


def screened(family, unknowns, values="-1,0,1", **options):
    results = laxcore.screen(family=family, unknowns=unknowns, values=values, jobs=2, **options)
    return list(results), dict(results.counts)


def gist(result):
    keys = "consistent", "tetrahedron", "degrees", "growth", "entropy", "suggests"
    return bool(result.error), *(getattr(result, key) for key in keys)


def read(formula, unknowns, values="-1,0,1"):
    context = Context.of(Options.of())
    return context, Family.read(context, formula, unknowns, values)


def test_every_member_has_its_values_and_the_verdict_of_its_text():
    results, counts = screened(AROUND_H1, "a,b,c")
    values = [dict(zip("abc", own, strict=True)) for own in product(["-1", "0", "1"], repeat=3)]
    assert [(own.line, own.values) for own in results] == list(enumerate(values, 1))
    assert [own.line for own in results if own.consistent] == [8, 20] and not counts
    assert list(map(gist, results)) == list(map(gist, laxcore.screen(r.input for r in results)))
    assert results[7].to_dict()["values"] == {"a": "-1", "b": "1", "c": "0"}


def test_a_member_is_quoted_with_its_functions():
    (result,), _ = screened("(x - x12)*(x1 - x2) = a*sin(p) - sin(q)", "a", "1")
    assert result.consistent and result.input == "(x - x12)*(x1 - x2) - (sin(p) - sin(q))"


def test_the_options_for_reading_apply_to_every_member():
    family = "(u - u12)*(u1 - u2) = a*(alpha + j^2*beta) + g*u"
    options = {"parameters": "alpha,beta", "relations": ["j^2 = -1"], "set": {"g": 0}}
    results, counts = screened(family, "a", [0, Fraction(1, 2), 2], keep="consistent", **options)
    assert [own.values for own in results] == [{"a": "1/2"}, {"a": "2"}]
    assert counts == {"undecided": 1}


def test_a_system_and_a_member_that_divides_by_zero():
    family = [*equations("BSQ")[:2], f"{equations('BSQ')[2]} + b*x/a"]
    results, _ = screened(family, "a,b", "0..1")
    assert [own.consistent for own in results] == [None, None, True, False]
    assert "divides by zero" in results[0].error


@pytest.mark.parametrize(
    ("family", "unknowns", "values", "kept"),
    [
        (AROUND_HIROTA, "a,b", "-1,0,1", 2),
        (AROUND_HIROTA, "a,b", "-1,1,2", 2),
        ("x12 - x = 1/(a*x2) + b^3/x1", "a,b", "-1,0,1", 2),
        ("a*x*x12*(x1 + x2) + b*x1*x2*(x + x12) + 1", "a,b", "0,1", 3),
        ("x12 - x = cos(a)/x2 - 1/x1", "a", "0", 1),
        ("x12 - x = sqrt(a)/x2 - 2/x1", "a", "1,4", 1),
        # x → 1/x is a symmetry of this family, and changes the degrees.
        ("(x - x12)*(x1 - x2) + a + b*x*x1*x2*x12", "a,b", "0,1", 3),
    ],
)
def test_what_is_kept_is_what_the_full_verdict_on_every_member_gives(
    family, unknowns, values, kept
):
    every, _ = screened(family, unknowns, values, entropy=True)
    results, counts = screened(family, unknowns, values, keep="integrable")
    expected = [own for own in every if own.suggests == "integrable"]
    assert [(r.line, r.input, gist(r)) for r in results] == [
        (r.line, r.input, gist(r)) for r in expected
    ]
    assert len(results) == kept and len(results) + sum(counts.values()) == len(every)


def test_a_follower_gets_its_own_degrees():
    terms = "a*x*x1*x2 + b*x*x1*x12 + c*x*x2*x12 + d*x1*x2*x12"
    results, _ = screened(f"{terms} + 1", "a,b,c,d", "0,1", keep="integrable")
    assert len({own.degrees for own in results}) > 1
    for own in results:
        assert list(own.degrees) == laxcore.entropy(own.input, solve_for=12).degrees


def test_those_that_are_not_kept_are_counted_by_their_evidence():
    results, counts = screened(AROUND_HIROTA, "a,b", keep="integrable,linearisable")
    assert [own.values for own in results] == [{"a": "-1", "b": "1"}, {"a": "1", "b": "-1"}]
    assert counts == {EVIDENCE: 6, DEGENERATE: 1}
    _, counts = screened(AROUND_HIROTA, "a,b", keep="integrable", disable="degree-bound")
    assert counts == {"not integrable": 2, DEGENERATE: 5}


def test_consistent_members_get_their_growth_and_undecided_ones_can_be_kept():
    results, counts = screened(AROUND_H1, "a,b,c", keep="consistent", entropy=True)
    assert [(own.line, own.growth) for own in results] == [(8, "quadratic"), (20, "quadratic")]
    assert counts == {"not consistent": 24, "undecided": 1}
    assert [own.line for own in screened(AROUND_H1, "a,b,c", keep="undecided")[0]] == [14]


def test_a_reflection_may_change_the_cube_so_it_does_not_speak_for_a_member():
    family = "a*(x*x1 + x2*x12) + b*(x*x2 + x1*x12) + c*(x*x12 + x1*x2) + d*x + e*x1 + f*x2 + g*x12"
    every, _ = screened(family, "a,b,c,d,e,f,g", "0,1")
    results, _ = screened(family, "a,b,c,d,e,f,g", "0,1", keep="consistent")
    assert [own.line for own in results] == [own.line for own in every if own.consistent] != []


@cache
def smallest_image(coefficients):
    """Of a multi-affine equation, by brute force on its 16 coefficients."""
    images = []
    for n, m, turns, sign, inverts in product((0, 1), (0, 1), (0, 1), (1, -1), (0, 1)):
        corners = [(i ^ n, j ^ m)[:: 1 - 2 * turns] for j in (0, 1) for i in (0, 1)]
        moved = {
            tuple(own[i + 2 * j] ^ inverts for i, j in corners): c * sign ** sum(own)
            for own, c in zip(MONOMIALS, coefficients, strict=True)
        }
        first = next((moved[own] for own in MONOMIALS if moved[own]), 1)
        images.append([Fraction(moved[own], first) for own in MONOMIALS])
    return tuple(min(images))


@pytest.mark.parametrize(
    ("monomials", "values"),
    [
        ([(0, 0, 0, 0), (1, 0, 0, 1), (0, 1, 1, 0), (1, 1, 1, 1)], (-1, 1, 2)),
        ([(1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1), (1, 1, 1, 1)], (-1, 1)),
        ([(1, 1, 0, 0), (1, 0, 1, 0), (0, 0, 0, 1), (0, 1, 1, 1)], (-2, -1, 1, 2)),
    ],
)
def test_distinct_gives_the_first_member_of_each_class(monomials, values):
    firsts = {}
    for line, own in enumerate(product(values, repeat=len(monomials)), 1):
        given = dict(zip(monomials, own, strict=True))
        firsts.setdefault(smallest_image(tuple(given.get(m, 0) for m in MONOMIALS)), line)
    results, counts = screened(*general(monomials), values, distinct=True)
    assert [own.line for own in results] == list(firsts.values())
    assert counts == {REPEATED: line - len(firsts)}


def test_the_orbits_of_the_equations_of_degree_two():
    context, family = read(*general([own for own in MONOMIALS if sum(own) <= 2]))
    group = orbits.symmetries(family, context.algebra(family.system), "growth")
    leaders = list(orbits.leaders(family, group))
    assert (len(group), sum(size for _, size in leaders)) == (32, 3**11)
    for index, size in leaders[::50]:
        images = {own.of(family.digits(index)) for own in group}
        assert (min(images), len(images)) == (index, size)


@pytest.mark.parametrize(
    ("formula", "keeping", "count"),
    [
        ("a*x + b*x1 + c*x2 + d*x12", "growth", 16),
        ("a*x + b*x1 + c*x2 + d*x12", "cube", 2),
        ("a*x^2 + b*x1^2 + c*x2^2 + d*x12^2", "growth", 2),
        ("a*x + b*x1 + c*x2 + d*x12 + x*x1 + 1", "growth", 4),
        ("a*x + b*x1 + c*x2 + d*x12 + a*b", "growth", 1),
        ("(a*x + b*x1 + c*x2 + d*x12)/(x1 + 2*x2 + 1)", "growth", 4),
        ("(a*x + b*x1 + c*x2 + d*x12)/(a + 1)", "growth", 1),
        ("a*x + b*x1 + c*x2 + d*x12 + (-1)^n", "growth", 1),
    ],
)
def test_a_symmetry_keeps_the_family_and_the_verdict(formula, keeping, count):
    context, family = read(formula, "a,b,c,d")
    assert len(orbits.symmetries(family, context.algebra(family.system), keeping)) == count


def test_keep_and_distinct_on_lines():
    lines = [
        f"{H1} + x",
        H1,
        "3*(x - x12)*(x2 - x1) = 3*(q - p)",
        "(1/x - 1/x12)*(1/x1 - 1/x2) = p - q",
        "(x - x12)*(x1 - x2) = 2*(p - q)",
        "x12 + (",
    ]
    results = laxcore.screen(lines, keep="consistent", distinct=True, jobs=1)
    assert [own.line for own in results] == [2, 5]
    assert results.counts == {REPEATED: 2, "not consistent": 1, "error": 1}


@pytest.mark.parametrize("name", ["H1", "H3", "Q2", "Q3", "Hirota-KdV", "Tzitzeica", "Q4"])
def test_the_bound_lets_known_equations_pass(name):
    context = Context.of(Options.of())
    system = (run := Run(context)).read(name)
    assert bound_for(run, system, [])([]) is None


def test_the_bound_looks_in_every_direction_and_is_not_for_other_equations():
    def test_of(formula):
        context, family = read(formula, "a")
        return bound_for(Run(context), family.system, ["a"])

    general_one, names = general(MONOMIALS)
    context, family = read(general_one, names)
    assert bound_for(Run(context), family.system, names)([Fraction(n * n + 2) for n in range(16)])
    assert test_of("x12 - x = 1/x2 + a/x1")([Fraction(-1, 2)]) == EVIDENCE
    assert test_of("(x12 - x - 1/x2 - 2/x1)/a")([Fraction(0)]) is None
    for formula in (
        "x12 - x = a/x2^2 - 1/x1",
        "x12 - x = a*I/x2 - 1/x1",
        "x12 = a*(-1)^n*x + x1*x2",
    ):
        assert test_of(formula) is None


def test_a_plugin_may_bring_its_own_cheap_test(tmp_path):
    (plugin := tmp_path / "wary.py").write_text(
        "from laxcore.plugin import hookimpl\n"
        "@hookimpl\ndef laxcore_growth_test():\n"
        "    return lambda values: 'ab > 0' if values[0] * values[1] > 0 else None\n"
    )
    results, counts = screened(AROUND_HIROTA, "a,b", "-1,1,2", keep="integrable", plugins=[plugin])
    assert [own.line for own in results] == [2, 4]
    assert counts == {"ab > 0": 5, "not integrable": 2}


def test_on_an_executor():
    with ProcessPoolExecutor(2) as executor:
        results, counts = screened(AROUND_HIROTA, "a,b", keep="integrable", executor=executor)
    assert ([own.line for own in results], sum(counts.values())) == ([3, 7], 7)


def test_a_huge_family_is_not_listed_first():
    formula, names = general(MONOMIALS)
    results = laxcore.screen(family=formula, unknowns=names, values=range(-2, 3), jobs=1)
    assert [own.line for own in islice(results, 3)] == [1, 2, 3]
    results.close()


def test_symbols_and_numbers_of_sympy():
    a, p, q, x, x1, x2, x12 = sympy.symbols("a p q x x1 x2 x12")
    family = (x - x12) * (x1 - x2) - p + a * q
    results, _ = screened(family, [a], [sympy.Rational(1, 2), 1, 1.0], keep="consistent")
    assert [own.values for own in results] == [{"a": "1"}]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"unknowns": "a,z"}, "the unknown z is not a constant"),
        ({"unknowns": "p"}, "p is a lattice parameter"),
        ({"values": "0,p"}, "rational numbers"),
        ({"values": "2..-2"}, "a range"),
        ({"values": "0,...,3"}, "rational numbers"),
        ({"values": ""}, "from 1 to"),
        ({"values": None}, "needs --unknowns and --values"),
        ({"keep": "nice"}, "--keep takes"),
        ({"candidates": [H1]}, "either a FILE"),
        ({"family": None}, "either a FILE"),
        ({"family": None, "candidates": [H1]}, "go with --family"),
        ({"family": "x12 - x = a/2x1 + b + c"}, "brackets"),
    ],
)
def test_bad_options_are_refused_at_once(options, cause):
    with pytest.raises(InputError, match=cause):
        laxcore.screen(**{"family": AROUND_H1, "unknowns": "a,b,c", "values": "0,1", **options})


def command(folder, *more, code=0):
    family = "--family", AROUND_HIROTA, "--unknowns", "a,b", "--values=-2..2"
    done = subprocess.run(
        [*LAXCORE, "screen", *family, *more], cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == code, done.stderr
    return done


@pytest.mark.parametrize("name", ["kept.jsonl", "kept.csv", "kept.txt"])
def test_a_run_goes_on_with_or_without_its_progress(name, tmp_path):
    path, more = tmp_path / name, ("--keep", "integrable", "-o", name)
    counts = command(tmp_path, *more).stderr
    assert "kept 4 of 25" in counts and f"not kept, {EVIDENCE}: 20" in counts
    whole = path.read_bytes()
    for has_progress in (True, False):
        path.write_bytes(whole[: -len(whole.splitlines()[-1]) * 3 // 2])
        assert command(tmp_path, *more).stderr.endswith(counts)
        assert path.read_bytes() == whole
        (tmp_path / f"{name}.progress").unlink(missing_ok=not has_progress)
    assert "left as it is" in command(tmp_path, *more, "--distinct", code=2).stderr
    assert path.read_bytes() == whole


def test_work_that_is_noted_is_not_done_again(tmp_path):
    (tmp_path / "loud.py").write_text(
        "from laxcore.plugin import hookimpl\n"
        "@hookimpl\ndef laxcore_growth():\n    print('measuring')\n"
    )
    more = "--keep", "linearisable", "--plugin", "loud.py", "-o", "kept.txt"
    assert "measuring" in command(tmp_path, *more).stderr
    again = command(tmp_path, *more).stderr
    assert "measuring" not in again and "not kept, integrable: 4" in again


def test_another_file_in_the_place_of_the_progress_is_left_alone(tmp_path):
    (other := tmp_path / "kept.txt.progress").write_text("My notes on the progress.\n")
    assert "progress" in command(tmp_path, "--distinct", "-o", "kept.txt", code=2).stderr
    assert other.read_text() == "My notes on the progress.\n"


def test_each_format_has_the_values(tmp_path):
    def first(format):
        return command(tmp_path, "--keep", "integrable", "--format", format).stdout.splitlines()

    assert json.loads(first("json")[0])["values"] == {"a": "-2", "b": "2"}
    assert next(csv.DictReader(first("csv")))["values"] == "a = -2, b = 2"
    assert first("text")[0].split("\t")[3].startswith("a = -2, b = 2; growth quadratic")
