"""Families of consistent systems of any size."""

from string import ascii_lowercase


def _labels(count):
    return [a + b for a in ascii_lowercase for b in ascii_lowercase][:count]


def modified_gelfand_dikii(n):
    """n - 1 fields v_1 ... v_(n-1), with v_0 = v_n = 1. The pair is n x n."""
    names = ["v" + label for label in _labels(n - 1)]
    bare, one, two = (["1", *(name + shift for name in names), "1"] for shift in ("", "1", "2"))
    cross = [None] + [
        f"(p*{two[i - 1]}*{one[i]} - q*{one[i - 1]}*{two[i]})" for i in range(1, n + 1)
    ]
    return [f"{bare[i]}12*{bare[i + 1]}*{cross[1]} - {bare[1]}*{cross[i + 1]}" for i in range(1, n)]


def vector_nls(n):
    """2n fields with n corner constraints. The pair is (n + 1) x (n + 1)."""
    labels = _labels(n)
    w = "(p - q" + "".join(f" + (x{c}1 - x{c}2)*y{c}" for c in labels) + ")"
    constraints = [f"y{c}1 - y{c}2 - y{c}*{w}" for c in labels]
    return constraints + [f"x{c}1 - x{c}2 + x{c}12*{w}" for c in labels]


def adler_yamilov(n):
    """The vector NLS in the form of Adler and Yamilov: 2n fields, an (n + 1) x (n + 1) pair."""
    labels = _labels(n)
    w = "(1" + "".join(f" + x{c}*y{c}12" for c in labels) + ")"
    first = [f"x{c}1 - x{c}2 - (p - q)*x{c}/{w}" for c in labels]
    return first + [f"y{c}1 - y{c}2 + (p - q)*y{c}12/{w}" for c in labels]


def matrix_h1(n):
    """(X - X12)(X1 - X2) = p - q for n x n matrices, by components. The pair is 2n x 2n."""
    x = [["x" + a + b for b in ascii_lowercase[:n]] for a in ascii_lowercase[:n]]
    return [
        " + ".join(f"({x[i][m]} - {x[i][m]}12)*({x[m][j]}1 - {x[m][j]}2)" for m in range(n))
        + (" - p + q" if i == j else "")
        for i in range(n)
        for j in range(n)
    ]


def sum_of_constants(n):
    names = ("c" + label.replace("nm", "NM") for label in _labels(n))  # cnm would be c_{nm}.
    return "(" + " + ".join(names) + ")"


def h1_with_constants(n):
    return [f"(x - x12)*(x1 - x2) - (p - q)*{sum_of_constants(n)}"]


def h1_with_powers(n):
    return [f"(x - x12)*(x1 - x2) - (p + 1)^{n} + (q + 1)^{n}"]


def q1_with_powers(n):
    return [f"(p + 1)^{n}*(x - x2)*(x1 - x12) - (q + 1)^{n}*(x - x1)*(x2 - x12)"]


def uncoupled_h1(n):
    return [f"(x{c} - x{c}12)*(x{c}1 - x{c}2) + q - p" for c in _labels(n)]
