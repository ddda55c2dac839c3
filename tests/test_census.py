import re

import census

HIROTA = ["x12 - x - 1/x2 + 1/x1", "x12 - x + 1/x2 - 1/x1", "x1*x2*(x12 - x) - 4*x1 + 4*x2"]
H1 = ["(x - x12)*(x1 - x2) - 1", "(x - x12)*(x1 - x2) - x*x1*x2*x12"]


def test_equations_are_sorted_into_classes_and_described():
    found, left_open = census.classes([*HIROTA, *H1])
    assert ({frozenset(own) for own in found}, left_open) == (
        {frozenset(HIROTA), frozenset(H1)},
        [],
    )
    assert census.description(HIROTA[0]) == ("Hirota-KdV", "1, 1", "2 × 2")


def test_the_page_accounts_for_every_integrable_equation():
    text = census.PAGE.read_text(encoding="utf-8")
    members = [int(count) for count in re.findall(r"(?m)^\| `.*` \| (\d+) \|", text)]
    assert sum(members) == 297 and f"fall into {len(members)} classes" in text
