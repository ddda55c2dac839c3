import pickle

from laxcore.base.errors import InputError, Place, suggestion


def test_an_error_shows_its_place_also_after_crossing_to_another_process():
    error = pickle.loads(pickle.dumps(InputError("no", Place("a.txt", 2, 3, "x +* y"))))
    assert str(error) == "a.txt, line 2, column 3: no\n    x +* y\n      ^"


def test_a_suggestion_keeps_the_case_of_the_choice():
    assert suggestion("mkvd", ["H1", "mKdV"]) == " Did you mean mKdV?"
    assert suggestion("zzz", ["H1", "mKdV"]) == ""
