"""Files as people save them, and the data files of the Mathematica programs."""

import io
import random
import warnings
from contextlib import suppress

import pytest

import laxcore
from laxcore.read.source import from_stream
from support import H1, assert_true_pair, same

TOML = """\
# Q1, with its δ
name = "Q1"
equations = ["p*(x - x2)*(x1 - x12) - q*(x - x1)*(x2 - x12) + delta^2*p*q*(p - q)"]
fields = ["x"]
parameters = [["p", "q", "k"]]

[lax]
L = [["k*x - (k - p)*x1", "-p*(x*x1 - delta^2*k*(k - p))"], ["p", "(k - p)*x - k*x1"]]
t = "1/(delta*p + x - x1)"
"""
TEXT = "# Q1, with its δ\n\np (x - x2)(x1 - x12) - q (x - x1)(x2 - x12)\n  + δ^2 p q (p - q) = 0\n"
LATEX = r"""\documentclass{article} % costs $5
\begin{document} The equation for $x$ is
\begin{equation}\begin{split}
  p(x - x_2)(x_1 - x_{12}) &- q(x - x_1)(x_2 - x_{12}) \\ &+ \delta^2pq(p - q) = 0.
\end{split}\end{equation}
\end{document}
"""
NEW = """\
(* Q1 (* a comment in a comment *) δ *)
ddEQ = {p (x[0,0,0] - x[0,1,0])(x[1,0,0] - x[1,1,0])
  - q (x[0,0,0] - x[1,0,0])(x[0,1,0] - x[1,1,0]) + \\[Delta]^2 p q (p - q)};
nameINPUT = "Q1 \\"first\\"";
ddeEquationListINPUT = ddEQ
laxPairMatrixL = {}; laxPairMatrixM = {};
tFunc = 1/(delta p + x[0,0,0] - x[1,0,0]);
sFunc = 1/(delta q + x[0,0,0] -
  x[0,1,0]);
"""
OLD = """\
name = Q1
square[a_] := a^2;
If[delta === 0, lattice[u_,u1_,u2_,u12_,a_,b_] := u == 0];
If[delta =!= 0,
  lattice[u_,u1_,u2_,u12_,a_,b_] :=
    a (u - u2)(u1 - u12) + square[delta] a b (a - b) == b (u - u1)(u2 - u12)];
candidateL = 1/(delta p + x - x1) {{k x - (k - p) x1, -p (x x1 - delta^2 k (k - p))},
  {p, (k - p) x - k x1}};
tchoice = 17 x;
LaxPairGiven = True; byhand = False;
"""
SAMPLES = {"q1.toml": TOML, "q1.txt": TEXT, "q1.tex": LATEX, "new.m": NEW, "old.m": OLD}
SAVED = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be without a mark": lambda text: text.encode("utf-16-be"),
    "crlf and ctrl-z": lambda text: text.replace("\n", "\r\n").encode() + b"\x1a",
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "in a fence": lambda text: f"```toml\n{text}\n```\n".encode(),
    "blank lines": lambda text: f"\n\n{text}\n \n".encode(),
}


def saved(tmp_path, name, text):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path / name


@pytest.mark.parametrize("how", SAVED)
@pytest.mark.parametrize("name", SAMPLES)
def test_any_way_of_saving_and_any_extension(tmp_path, name, how):
    expected = laxcore.derive("Q1").L
    for path in (tmp_path / name.upper(), tmp_path / "no-extension"):
        path.write_bytes(SAVED[how](SAMPLES[name]))
        assert expected == laxcore.derive(path).L


@pytest.mark.parametrize("name", ["q1.toml", "new.m", "old.m"])
def test_the_pair_in_a_file(tmp_path, name):
    result = laxcore.verify(saved(tmp_path, name, SAMPLES[name]))
    assert_true_pair(result)
    assert result.scaling == "given"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_short_texts_with_many_signs_keep_their_encoding(encoding):
    for text in ("(x − x12)(x1 − x2) = p−1 − q−1\n", "(ũ−û)(u−û̃)=α−β\n", "2 × 2 − x₁₂\n"):
        assert from_stream(io.BytesIO(text.encode(encoding)), "").text == text
    assert from_stream(io.BytesIO(b"x\x96p\xb2\r\n\x1a"), "").text == "x–p²\n"


def test_a_string_without_spaces_is_a_formula_if_it_has_a_shift():
    for text in ("x12-x-a/x1", "u11-u00-a/u10", "u[1,1]-u[0,0]-a/u[1,0]"):
        assert laxcore.check(text, constants="a").system.constants == ("a",)
    for text in ("data/run12", "my-file"):
        with pytest.raises(laxcore.InputError, match="neither a catalogue name nor a file"):
            laxcore.check(text)


def test_the_unseen_spaces_of_a_paste_are_spaces_but_in_a_string(tmp_path):
    text = f"name\xa0= 'a\xa0\"b' # it's\nequations =\xa0[\u200b\"{H1}\"]"
    assert laxcore.check(saved(tmp_path, "a.toml", text)).system.name == 'a\xa0"b'


def test_one_string_where_a_list_is_expected(tmp_path):
    text = (
        'Equations = "(u - u12)*(u1 - u2) = a*A - b*B"\nfields = "u"\n'
        'parameters = "a, b; A, B"\nrelations = "A^2 = a"'
    )
    system = laxcore.check(saved(tmp_path, "a.toml", text)).system
    assert (system.name, system.fields, system.parameters) == (
        "a",
        ("u",),
        (("a", "b", "k"), ("A", "B", "K")),
    )


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.toml", f'name = "a"\nequatons = ["{H1}"]', "line 2: .* Did you mean equations"),
        ("a.toml", f'equations = ["{H1}"]\nrelation = "P = p"', "Did you mean relations"),
        ("a.toml", f'equations = ["{H1}"]\n[lax]\nT = "1"', "line 3: .* Did you mean t"),
        ("a.toml", f'equations = [\n  "{H1}",\n  "x + ) 1",\n]', "line 3, column 8"),
        ("a.toml", 'equations = ["x12 = \\frac{x}{p}"]', "single quotes"),
        ("a.toml", 'equations = ["x12 = \\delta x"]', "single quotes"),
        ("a.toml", "equations = [“x12 = x”]", "straight quotes"),
        ("a.toml", "equations = [[1, 2]]", "formulas in quotes"),
        ("a.toml", f'schema = 2\nequations = ["{H1}"]', "upgrade"),
        ("a.toml", f'equations = ["{H1}"]\nparameters = ["p"]', "two or three names"),
        ("a.toml", f'equations = ["{H1}"]\nparameters = ["p", "p", "k"]', "two parameters"),
        ("a.toml", f'equations = ["{H1}"]\nfields = ["x", "y"]', "y occurs in no equation"),
        ("a.txt", "# nothing\n", "no equation"),
        ("a.txt", "\0\0\0\1\2", "not a text file"),
        (
            "a.m",
            "(* early *) late *)\nddEQ = {x[1,1,0]};",
            "line 1, column 18: .* closes no comment",
        ),
        ("a.m", "(* open\nddEQ = {x[1,1,0]};", "never closed"),
        ("a.m", "ddEQ = {(x1,0,0] - 1)};", "no opening bracket"),
        ("a.m", "ddEQ = {x[1,1,1] - x[0,0,0]};", "on an octahedron or on a cube"),
        ("a.m", "ddEQ = {Sin[x[1,1,0]] - x[0,0,0]};", "sin is a function of a field"),
        ("a.m", "ddEQ = {Log[p] x[1,1,0] - x[0,0,0]};", "Log is one of Mathematica's functions"),
        ("a.m", "ddEQ = {f[x[1,1,0]] - x[0,0,0]};", "undefined function"),
        ("a.m", "ddEQ = x[1,1,0]\n - x[0,0,0];", "would drop this line"),
        ("a.m", "a := b; b := a; ddEQ = {a};", "refers to itself"),
        ("a.m", "ddEq = {x[1,1,0] - x[0,0,0]};", "Did you mean ddEQ"),
    ],
)
def test_bad_files(tmp_path, name, text, words):
    with pytest.raises(laxcore.InputError, match=words):
        laxcore.check(saved(tmp_path, name, text))


def test_mathematica_flags(tmp_path):
    wrong = NEW.replace("delta q +", "2 q +")
    assert laxcore.verify(saved(tmp_path, "a.m", wrong)).holds is False
    misspelt = saved(tmp_path, "a.m", wrong + "explicitFactors = False")
    with pytest.raises(laxcore.InputError, match="Write explicitScalars"):
        laxcore.verify(misspelt)
    with pytest.warns(UserWarning, match="explicitFactors is ignored"):  # It asks for no pair.
        assert laxcore.check(misspelt).answer is True
    with pytest.raises(laxcore.InputError, match="no Lax pair"):
        laxcore.verify(saved(tmp_path, "a.m", wrong + "explicitScalars = False"))
    assert laxcore.verify(saved(tmp_path, "a.m", OLD + "byhand = True")).holds is False


def test_mathematica_sees_definitions_as_mathematica_does(tmp_path):
    text = (
        "c = 1; d = c; c = 2; "
        "lattice[x_,x1_,x2_,x12_,p_,q_] := (x-x12)(x1-x2) == c d e p^-2*3 - 30/q^2; e = 5"
    )
    assert same(
        laxcore.check(saved(tmp_path, "a.m", text)).system.equations[0],
        "(x - x12)*(x1 - x2) - 30/p^2 + 30/q^2",
    )


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("term", "rules", "consistent"),
    [
        ("g[p] - g[q]", "", True),
        ("G[-p,-a] - G[-q,-a]", "", True),
        ("G[a,b] (p - q)", "", True),
        ("g[p] - h[q]", "", False),
        ("G[-p,-q]", "", False),
        ("G[p,q]", "G[p,q] -> G[k,q] - G[k,p], G[p,k] -> -G[k,p], G[q,k] -> -G[k,q]", True),
        ("G[p,q]", "G[p,q] -> p^2 - q^2, G[p,k] -> p^2 - k^2, G[q,k] -> q^2 - k^2", True),
        ("G[p,q]", "G[p,q] -> G[p,k] + G[q,k]", None),
    ],
)
def test_undefined_functions_are_renamed_from_face_to_face(tmp_path, term, rules, consistent):
    text = (
        f"ddEQ = {{(x[0,0,0] - x[1,1,0])(x[1,0,0] - x[0,1,0]) + {term}}};\n"
        f"paramEquivalences = {{{rules}}};"
    )
    result = laxcore.derive(saved(tmp_path, "a.m", text))
    assert result.consistent is consistent
    if consistent:
        assert_true_pair(result)


PIECES = [
    *"()[]{}^_*/+-=,;.\"'\\#%&$\n 0129xpq",
    "(*",
    "*)",
    "\\frac",
    "x12",
    "^-1",
    "^0",
    "sqrt",
    "²",
    "\u0303",
    ":=",
    "->",
    "\\\\",
    "/0",
]


@pytest.mark.parametrize("name", [*SAMPLES, "q1.json"])
def test_fuzzing_finds_no_traceback(tmp_path, name):
    """A hang would stop the test run; each of these takes milliseconds."""
    rng, sample = random.Random(name), SAMPLES.get(name) or laxcore.derive("H1").write("json")
    accepted = 0
    for _ in range(250):
        text = sample
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(["", *PIECES]) + text[at + rng.choice([0, 0, 1, 1, 5]) :]
        with suppress(laxcore.InputError), warnings.catch_warnings(action="ignore"):
            command = laxcore.check if name.endswith(("txt", "tex")) else laxcore.verify
            assert str(command(saved(tmp_path, name, text)))
            accepted += 1
    assert 0 < accepted < 250
