"""The commands of LaTeX, AMS-LaTeX and plain TeX that occur in formulas, by what they do."""

from __future__ import annotations

from laxcore.read import hints
from laxcore.read.latex.displays import DISPLAYS
from laxcore.read.tokens import Gap


def _each(names: str, meaning: str) -> dict[str, str]:
    return dict.fromkeys(names.split(), meaning)


ACCENTS = {
    name: name for name in ("tilde", "hat", "bar", "check", "breve", "dot", "acute", "grave")
}
ACCENTS |= {"widetilde": "tilde", "widehat": "hat", "widecheck": "check"}
ACCENTS |= _each("overline widebar", "bar") | {
    name.title(): name for name in ("tilde", "hat", "bar")
}
ACCENTS |= _each("underline underbar", "below bar") | _each("undertilde utilde", "below tilde")
ACCENTS["underhat"] = "below hat"
STYLES = (
    _each("mathrm mathit mathsf mathtt mathnormal", "roman")
    | _each("mathbf boldsymbol bm pmb mathbfit symbf Bold bold vec overrightarrow", "bold")
    | _each("mathcal mathscr mathbb mathfrak mathds Bbb frak", "script")
    | {"operatorname": "operator"}
)
SWITCHES = _each("rm it sf sl", "roman") | _each("bf boldmath", "bold") | {"cal": "script"}
"""They set the style up to the end of their group."""
SCRIPT_PREFIX = _each("mathcal cal mathscr", "cal") | _each("mathbb mathds Bbb", "bb")
SCRIPT_PREFIX |= _each("mathfrak frak", "frak")
"""A script P is another name than P."""
TEXTS = frozenset(
    [
        "text",
        "textrm",
        "textbf",
        "textit",
        "textsf",
        "textsc",
        "textup",
        "textnormal",
        "emph",
        "mbox",
        "hbox",
        "intertext",
        "shortintertext",
    ]
)
UNSEEN = frozenset(
    [
        "left",
        "right",
        "middle",
        "nonumber",
        "notag",
        "displaystyle",
        "textstyle",
        "scriptstyle",
        "dsp",
        "allowbreak",
        "nobreak",
        "displaybreak",
        "fl",
        "mathstrut",
        "strut",
        "limits",
        "nolimits",
        "protect",
        "relax",
        "small",
        "footnotesize",
        "MoveEqLeft",
        "!",
        "/",
        "eqalign",
        "eqalignno",
        "displaylines",
        "cases",
        "lefteqn",
        "boxed",
        "smash",
        "ensuremath",
        "shoveleft",
        "shoveright",
        "mathrel",
        "mathbin",
        "mathop",
    ]
    + [size + side for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")]
)
"""Braces after one of these are bare ones."""
UNSEEN_WITH_ARGUMENT = frozenset(
    [
        "label",
        "tag",
        "vspace",
        "phantom",
        "hphantom",
        "vphantom",
        "color",
        "textcolor",
        "skew",
        "noalign",
    ]
)
GAPS = {
    **dict.fromkeys((",", "thinspace"), Gap.SPACE),
    **dict.fromkeys(("quad", "qquad", "hfill", "hfil"), Gap.QUAD),
    **dict.fromkeys(("\\", "cr", "newline", "tabularnewline"), Gap.ROW),
}
THICK_SPACES = frozenset(("~", ";", ":", ">", " ", "\n", "enspace"))
"""Several in a row make a wider gap."""
LENGTHS = frozenset(("hspace", "mspace", "hskip", "mskip", "kern", "mkern"))
EMS = {"em": 1, "ex": 0.43, "pt": 0.1, "mm": 0.28, "cm": 2.8, "in": 7.2, "mu": 1 / 18}
SIGNS = (
    _each("cdot times ast", "*")
    | _each("doteq equiv coloneqq coloneq eqqcolon triangleq", "define")
    | _each("in ne neq le leq ge geq leqslant geqslant forall", "condition")
    | _each("to mapsto longmapsto rightarrow longrightarrow", "arrow")
    | {"colon": "colon", "div": "/"}
)
BRACKETS = {"{": "\\{", "lbrace": "\\{", "lbrack": "[", "}": "\\}", "rbrace": "\\}", "rbrack": "]"}
FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac")
ONE_EQUATION = ("multline", "multlined", "split", "dmath")
LAYOUTS = (
    *(*DISPLAYS, *ONE_EQUATION, "aligned", "alignedat", "gathered", "array", "subequations"),
    *("cases", "dcases", "rcases", "matrix", "math", "center", "document"),
)
WITH_COLUMNS = ("array", "alignat", "alignedat", "IEEEeqnarray")
REFUSED = (
    _each("pm mp", hints.ONE_SIGN)
    | _each("dots ldots cdots sum prod", hints.LEFT_OUT)
    | _each("langle otimes dagger top wedge det", hints.MATRICES)
    | _each("underset underaccent", "write a step backwards with \\underline or \\undertilde")
    | _each("partial ddot", f"this is a derivative. {hints.DIFFERENTIAL}")
)
