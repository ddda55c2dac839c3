"""The files that `screen` takes: tables with labels, JSON arrays, and any encoding."""

import json

import pytest

import laxcore
from reading import BSQ, H1, MKDV

WRONG, INDEXED = f"{H1} + x", "(u[n,m] - u[n+1,m+1])*(u[n+1,m] - u[n,m+1]) = p - q"


def screened(tmp_path, name, text, encoding="utf-8"):
    (tmp_path / name).write_bytes(text.encode(encoding))
    return list(laxcore.screen(tmp_path / name, jobs=1))


def answers(results):
    return [(own.line, own.name, own.error or own.consistent) for own in results]


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
def test_a_table_with_a_header(tmp_path, name, delimiter):
    rows = [
        ["Label", "Equation", "constants", "Note"],
        ["H3 (delta=0)", MKDV, "", "see x12 - x1 + 2"],
        [],
        ["", "", "", ""],
        ["", WRONG, "", ""],
        ["3", f'"{INDEXED}"', "", '"a, b; c"'],
        ["4", INDEXED, "", ""],
        ["5", f"{H1} = r", "r", ""],
    ]
    results = screened(tmp_path, name, "\r\n".join(map(delimiter.join, rows)))
    assert answers(results) == [
        *(
            (2, "H3 (delta=0)", True),
            (5, "", False),
            (6, "3", True),
            (7, "4", True),
            (8, "5", False),
        )
    ]


@pytest.mark.parametrize(("name", "delimiter"), [("a.csv", ","), ("a.csv", ";"), ("a.tsv", "\t")])
def test_a_table_without_one(tmp_path, name, delimiter):
    rows = [["A-2", MKDV], [MKDV, "modified KdV", "1984"], ["7", WRONG], ["BSQ", *BSQ], [INDEXED]]
    results = screened(tmp_path, name, "\n".join(map(delimiter.join, rows)))
    assert answers(results) == [
        *(
            (1, "A-2", True),
            (2, "modified KdV", True),
            (3, "7", False),
            (4, "BSQ", True),
            (5, "", True),
        )
    ]


def test_a_label_called_eq1_makes_no_header(tmp_path):
    assert answers(screened(tmp_path, "a.csv", "eq1,(x-x12)(x1-x2)-(p-q)")) == [(1, "eq1", True)]


def test_lines_around_the_data(tmp_path):
    table = f"sep=;\n```csv\nA title\nname;equation\nH1;{H1}\n```\n"
    assert answers(screened(tmp_path, "a.csv", table)) == [(5, "H1", True)]
    array = f'// candidates\n```json\n[\n"{H1}"\n]\n```\n'
    assert answers(screened(tmp_path, "a.json", array)) == [(1, "", True)]


def test_labels_in_a_file_that_is_not_called_a_table(tmp_path):
    results = screened(
        tmp_path, "a.txt", f"mine\t{MKDV}\nH3,{MKDV}\n12\t{MKDV}\n{MKDV}\tthe fourth\n"
    )
    assert [own.error or own.consistent for own in results] == [True] * 4


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"H1,0,5*{H1}", "decimal comma"),
        (f"H1,{H1} + 0,5*x", "decimal comma"),
        (f"H3,{MKDV} + delta*(p^2 - q^2),delta=0", "what the cell 'delta=0' is"),
        (f"name,equation\nH1,{H1} + 0,5*x", "3 cells, and the header 2"),
        ('H1,"x12 - x', "no line of a table"),
        ("H1,x12*x1 - x*x2 + (", "never closed"),
    ],
)
def test_a_row_that_is_not_sure_is_an_error(tmp_path, text, words):
    (result,) = screened(tmp_path, "a.csv", text)
    assert words in result.error


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize("name", ["a.json", "a.txt"])
def test_a_json_array(tmp_path, name, indent):
    items = [H1, {"name": "wrong", "equations": [WRONG]}, BSQ, 7, "x12 + (", MKDV]
    results = answers(screened(tmp_path, name, json.dumps(items, indent=indent)))
    assert results[:3] + results[5:] == [
        (1, "", True),
        (2, "wrong", False),
        (3, "", True),
        (6, "", True),
    ]
    assert "item 4: one JSON object or a list of equations" in results[3][2]
    assert "never closed" in results[4][2]


def test_arrays_that_are_empty_broken_or_one_to_a_line(tmp_path):
    assert screened(tmp_path, "a.json", "[]\n") == []
    first, rest = screened(tmp_path, "a.json", f'["{H1}",\n {{"equations": ]')
    assert (first.consistent, "the rest is not read" in rest.error) == (True, True)
    first, rest = screened(tmp_path, "a.json", f'["{H1}" "{H1}"]')
    assert (first.consistent, "the rest is not read" in rest.error) == (True, True)
    lines = f"{json.dumps(BSQ)}\n{json.dumps([WRONG])}\n"
    assert answers(screened(tmp_path, "a.jsonl", lines)) == [(1, "", True), (2, "", False)]


def test_an_array_may_be_longer_than_a_line_may(tmp_path):
    items = [{"equations": H1, "note": "x" * 900_000}] * 3
    assert answers(screened(tmp_path, "a.json", json.dumps(items))) == [
        (n, "", True) for n in (1, 2, 3)
    ]


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_encodings(tmp_path, encoding):
    text = "name;equation\nBäcklund;(x – x12)·(x1 – x2) = p² – q²\n"
    assert answers(screened(tmp_path, "a.csv", text, encoding)) == [(2, "Bäcklund", True)]


def test_a_long_line_is_not_cut_for_having_more_bytes_than_characters(tmp_path):
    line = H1 + "\u2003" * 700_000 + " + x"
    assert answers(screened(tmp_path, "a.txt", line)) == [(1, "", False)]


@pytest.mark.parametrize("padding", ["", "a", "aa"])
def test_nor_is_a_character_of_a_long_array(tmp_path, padding):
    items = [{"equations": H1.replace("-", "−"), "note": padding + "−" * 400_000}] * 3
    text = json.dumps(items, ensure_ascii=False)
    assert answers(screened(tmp_path, "a.json", text)) == [(n, "", True) for n in (1, 2, 3)]
