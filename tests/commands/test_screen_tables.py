"""Tables as spreadsheets write them: no row vanishes, and no column that may matter is dropped."""

import csv
import io
from pathlib import Path

import pytest

import laxcore
from reading import BSQ, H1, MKDV, PLAIN

WRONG, ROOTED = f"{H1} + x", f"{PLAIN} = p + a^2*q"


def answers(text, name="a.csv"):
    Path(name).write_bytes(text.encode())
    results = laxcore.screen(name, jobs=1)
    return [(own.line, own.name, own.error or own.consistent) for own in results]


def table(*rows, **style):
    csv.writer(text := io.StringIO(), **style).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_a_sheet_with_a_title_line_breaks_and_odd_labels(delimiter, quoting):
    text = table(
        ["Equations", "", "", ""],
        ["Candidates (delta = 0), December\n2026", "", "", ""],
        ["", "", "", ""],
        ["#", "Name", "Equation", "Some\nnotes"],
        ["1", "#1", H1, f'He said "so":\n\n# no comment\n5,B,{WRONG},and no row'],
        ["2", "% of H1", f"{PLAIN}\n  - p + q + x", ""],
        ["#3", "a) BSQ", "\n".join(BSQ), "three lines"],
        ["4", "// x", "'-" + MKDV.replace(" - ", " + "), ""],
        delimiter=delimiter,
        quoting=quoting,
    )
    assert answers(text) == [
        (7, "#1", True),
        (11, "% of H1", False),
        (13, "a) BSQ", True),
        (16, "// x", True),
    ]


def test_a_title_is_remarked_on_and_an_equation_above_the_header_is_a_row(cli):
    assert answers(f"A title\n{WRONG}\nname,equation\nA,{H1}\n")[1:] == [
        (2, "", False),
        (4, "A", True),
    ]
    Path("a.csv").write_text(f"A title,\nname,equation\nA,{H1}\n")
    assert cli("screen", "a.csv")[2] == "laxcore: note: line 1 is taken for a title: A title\n"


def test_rows_without_an_equation_are_errors_and_comments_are_not():
    text = f"name,equation\n# from the paper\n#4,\n#5\ncandidate 6,\n# 7,{H1}\n"
    *empty, last = answers(text)
    assert [(line, "no equation" in error) for line, _, error in empty] == [
        (n, True) for n in (3, 4, 5)
    ]
    assert last == (6, "# 7", True)
    assert [line for line, *_ in answers(f"equation\n# a comment\n#NAME?\n{H1}\n")] == [3, 4]


@pytest.mark.parametrize(("name", "delimiter"), [("a.csv", ","), ("a.txt", "\t")])
def test_numbered_labels_without_a_header(name, delimiter):
    text = f"# name, equation, to be sure\n#1{delimiter}{H1}\n# {WRONG}\n#2, to come\n"
    assert answers(text, name) == [(2, "#1", True)]


def test_a_stray_quote_takes_no_other_row_along():
    first, *others = answers(f'name,equation,note\nA,{H1},"oh\nB,{WRONG},\nC,{H1},"so"\nD,{H1},"\n')
    assert "no line of a table" in first[2]
    assert [(line, answer) for line, _, answer in others[:2]] == [(3, False), (4, True)]
    assert (others[2][0], "no line of a table" in others[2][2]) == (5, True)


def test_a_second_table_has_its_own_header():
    text = f"name,equation,note\nA,{H1},\n\nequation,relation,name\n{ROOTED},a^2 = -1,B\n"
    assert answers(text) == [(2, "A", True), (5, "B", True)]


@pytest.mark.parametrize(
    ("titles", "cells", "consistent"),
    [
        (["Equation A", "2nd equation"], [H1, "y12 = y + y1*y2"], False),
        (["Eq. (1)", "Eq. (2)", "equation III"], BSQ, True),
        (["equation", "Constraint"], [ROOTED, "a^2 = -1"], True),
        (["equation", "relation 1", "relation 2"], [ROOTED, "b^2 = 2", "a^2 = -1"], True),
        (["LHS", "RHS"], [PLAIN, "p - q"], True),
        (["equation", "Constant(s)"], [f"{PLAIN} = r - s", "r, s"], False),
        (["equation", "Bottom face"], [H1, "x + x1 - x3*x13"], False),
    ],
)
def test_columns_that_are_used(titles, cells, consistent):
    assert answers(table(titles, cells)) == [(2, "", consistent)]


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        ("where", "a^2 = -1"),
        ("Nebenbedingung", "a² = −1"),
        ("given", "ab = 1"),
        ("holds", "only if a^2 = -1"),
        ("other", "y12 - y - y1"),
        ("extra", "y1 - y - z"),
        ("and", r"\tilde v = v"),
        ("", "a^2 + 1"),
        ("a", "2"),
        ("value of δ", "0"),
        ("paramters", "p, q"),
        ("Konstanten", "a"),
    ],
)
def test_a_column_that_may_matter_is_refused_by_name(cli, title, cell):
    Path("a.csv").write_bytes(
        table(["equation", title], [H1, ""], [f"{ROOTED} + delta", cell]).encode()
    )
    code, out, err = cli("screen", "a.csv", "--jobs", "1")
    assert (code, out) == (2, f"2\tconsistent\t{H1},\n")
    assert f"a.csv, line 3: the column {repr(title) if title else 2} is not known" in err


def test_columns_that_only_describe():
    cells = {
        "n": "1",
        "equation": f"{PLAIN} - p + q = 0",
        "year": "1984",
        "family": "ABS list, type H",
        "checked": "x",
        "type": "H3 (delta=0)",
        "size": "2x2",
        "order": "n/a",
        "date": "2026-12-01",
        "seen at": "https://example.org/?q=1",
        "equation number": "(3.1)",
        "equation name": "H1",
        "note": "degenerate if p = q",
        "remark": "delta = 0",
    }
    assert answers(table(cells, cells.values())) == [(2, "H1", True)]


@pytest.mark.parametrize(
    ("header", "row", "words"),
    [
        ("equation,note", f"{H1} + 1,5", "decimal comma"),
        ("equation,note", f"{PLAIN} = 0,5*(p - q)", "decimal comma"),
        ("equation,name", f"{H1} + 2,5x", "decimal comma"),
        ("equation,order", f"{H1} + 0,5", "decimal comma"),
        ("equation,order,note", f"{H1} + 1,5", "decimal comma"),
        ("equation,order", f"{H1} + 1,5,", "decimal comma"),
        ("equation,relation,note", f"{ROOTED},a^2 = -1,5", "decimal comma"),
        ("equation,note", f"{ROOTED}, a^2 = -1", "the remark 'a^2 = -1' may be part"),
        ("equation,note", f"{H1},y12 - y - y1*y2", "may be part"),
        ("equation,note", f"{H1},+ x", "may be part"),
        ("equation,note", f"{ROOTED},a² = −1", "may be part"),
        ("equation,note", "$(x - x_{12})(x_1 - x_2) = p - aq$,a = 1", "may be part"),
        ("", f"A,{H1} = 0,5", "decimal comma"),
        ("", f"A,{H1} = 0,5 x", "decimal comma"),
        ("lhs,rhs", f"{PLAIN},", "must both be filled"),
        ("", f"{PLAIN},p - q", "not sure what the cell 'p - q' is"),
    ],
)
def test_a_formula_that_runs_on_gets_no_verdict(header, row, words):
    ((_, _, error),) = answers(f"{header}\n{row}\n")
    assert words in error


@pytest.mark.parametrize(
    "row", [f"{H1} = 0,1984", f"{H1} = 0,3D consistent", f'"{H1} = 0",5', f"{H1} = 0,2026-12-01"]
)
def test_a_remark_may_start_with_a_digit(row):
    assert answers(f"equation,note\n{row}\n") == [(2, "", True)]


def test_the_encoding_may_show_late_in_the_file():
    Path("a.csv").write_bytes(
        b"name,equation\n" + b",\n" * 50_000 + f"Bäcklund,{H1}".encode("cp1252")
    )
    assert [own.name for own in laxcore.screen("a.csv", jobs=1)] == ["Bäcklund"]
