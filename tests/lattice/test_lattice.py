"""Sites, shifts, classes of site and the staircase, as data."""

import pytest

from laxcore.algebra.domains import RATIONALS
from laxcore.lattice.cube import ORIENTATIONS, SIDES, SixFaces
from laxcore.lattice.edges import OnEdges
from laxcore.lattice.paths import monodromy
from laxcore.lattice.sites import C0, C1, C2, C12, C123, CUBE, SQUARE, Sign, Site
from laxcore.lattice.staircase import Staircase
from laxcore.lattice.variables import Field, Lattice, Variable, spelt
from laxcore.plugin import parse

PLAIN = Lattice([Field("x"), Field("y")], [("p", "q", "k")])


def moved(text, names):
    return str(parse(text, "test").expr.renamed(names))


def test_a_corner_is_its_shifts_in_any_order():
    assert [Site.of(site.label) for site in CUBE] == list(CUBE)
    assert Site.of("312") == C123
    with pytest.raises(ValueError, match="a digit for each shift"):
        Site.of("10")
    assert Site.of("144") == Site(1, 0, 0, 2, 0) == C1.shifted(4, 2)
    assert Site.of("14").minus(Site.of("4")) == C1


def test_every_site_has_names_of_its_own():
    sites = [Site(n, m, h) for n in range(-12, 13) for m in range(-12, 13) for h in range(3)]
    names = {spelt(field, site) for site in sites for field in ("x", "x_1")}
    assert len(names) == 2 * len(sites)
    assert all(Variable.named(spelt("x", site), ["y", "x"]) == ("x", site) for site in sites)


def test_shifts_and_the_turn():
    assert moved("p*x1*y + q*x2", PLAIN.shift("2")) == "p*x12*y2 + q*x22"
    assert moved("p*x1*y12 + k", PLAIN.turn) == "q*x2*y12 + k"


def test_a_sequence_is_shifted_along_its_own_direction_only():
    lattice = Lattice([Field("x")], [("p", "q", "k"), ("a", "b", "c")], terms=["p[n+1]", "q[m]"])
    assert moved("p[n]*p[n+1]*q[m]*a*x", lattice.shift("1")) == "p[n+1]*p[n+2]*q[m]*a*x1"
    assert moved("p[n]*p[n+1]*q[m]*a*x", lattice.shift("2")) == "p[n]*p[n+1]*q[m+1]*a*x2"
    assert moved("p[n]*p[n+1]*q[m+1]*a", lattice.turn) == "q[m]*q[m+1]*p[n+1]*b"
    assert moved("p[n+1]*q[m]*q[m+1]", SIDES["top"].names(lattice)) == "p[n+1]*k*k_next"


@pytest.mark.parametrize(
    ("sites", "edge"),
    [({C0, C2}, "1"), ({C1, C12}, "1"), ({C0, C1}, "2"), ({C0, C12}, None), (set(SQUARE), None)],
)
def test_where_a_field_may_live(sites, edge):
    assert Field.seen_at("x", sites) == Field("x", edge)


@pytest.mark.parametrize("orientation", ORIENTATIONS)
def test_three_faces_meet_at_each_corner(orientation):
    cube = SixFaces(PLAIN, orientation, "ABCDEF")
    corners = [names[name] for _, _, names in cube for name in ("x", "x1", "x2", "x12")]
    assert sorted(corners) == sorted(3 * [spelt("x", site) for site in CUBE])
    assert [face for _, face, names in cube if "x123" in names.values()] == ["D", "E", "F"]


def test_one_square_of_each_class():
    assert OnEdges.uniform("LM").faces() == [("L", "M", "L", "M")]
    assert OnEdges.alternating("LM", "lm").faces() == [("L", "M", "l", "m"), ("l", "m", "L", "M")]
    classes = [(a, b) for a in (1, -1) for b in (1, -1)]
    both = OnEdges((Sign(("1",)), Sign(("2",))), {(d, c): c for d in "12" for c in classes})
    assert sorted(face.bottom for face in both.faces()) == sorted(classes)
    assert both.around(Site(3, 2)) == ((-1, 1), (-1, 1), (-1, -1), (1, 1))


def test_the_first_edge_of_a_path_acts_first():
    upper, lower = [{0: 1, 1: 2}, {1: 1}], [{0: 1}, {0: 3, 1: 1}]
    assert monodromy([upper, lower], RATIONALS) == [{0: 1, 1: 2}, {0: 3, 1: 7}]


@pytest.mark.parametrize("period", [(2, -1), (3, 2), (-4, 6), (2, 2)])
def test_the_staircase_holds_each_site_of_its_levels_once(period):
    staircase = Staircase(*period)
    count = abs(period[0]) + abs(period[1])
    assert [staircase.index(staircase.site(i)) for i in range(count)] == list(range(count))
    assert staircase.index(Site(*period)) == 0
    ends = [
        step.site.shifted(step.direction) if step.backwards else step.site
        for step in staircase.steps()
    ]
    assert sorted(map(staircase.index, ends)) == list(range(count))
