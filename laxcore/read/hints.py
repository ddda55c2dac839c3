"""What to do about input that is understood but out of reach. Every reader says it alike."""

from __future__ import annotations

import re

from laxcore.base.lazy import regex
from laxcore.read.names import BY_COMPONENTS, RATIONAL_IN_FIELDS

FUNCTIONS = regex(
    r"(a|arc)?(sin|cos|tan|cot|sec|csc)h?|exp|log|ln|abs|max|min|(jacobi_?)?[scd]n|wp", re.I
)
OTHER_FUNCTIONS = regex(r"c?tg|c?th|[sc]h|n[scd]|s[cd]|c[sd]|d[sc]")
"""Those of the Russian literature, and Glaisher's quotients. In typed text they are names."""
RESPELL = "Write it with sin, cos, tan, sinh, cosh and tanh, or with sn, cn and dn"
FAMILIES = r"[a-z]*S?KdV|[a-z]*S?BSQ|[a-z]*NLS|NQC"
"""Abbreviations that label equations."""
SECOND_PARAMETER = (
    "For another function of a lattice parameter, bring in a second parameter, as in parameters = "
    '[["p", "q", "k"], ["P", "Q", "K"]], with any relation between them'
)
MATRICES = f"this belongs to vectors or matrices. {BY_COMPONENTS}"
DIFFERENTIAL = (
    "A differential-difference equation is out of scope: laxcore takes equations with shifts only. "
    "Give a fully discrete equation instead, such as the Bäcklund transformation of this one"
)
ONE_SIGN = "this stands for two equations; choose one sign"
LEFT_OUT = "terms are left out here; write them all"


def rational(of_a_field: bool) -> str:
    if of_a_field:
        return RATIONAL_IN_FIELDS
    known = "only exp, roots, the trigonometric and hyperbolic functions, sn, cn and dn are known"
    return f"{known}. {SECOND_PARAMETER}"


def holds_shift(printed: str) -> bool:
    """Whether a formula of another system holds x, x12 or u[n, m], as far as its print shows."""
    return bool(re.search(r"\b[u-z]\b|[A-Za-z]_?\{?(?:12|1|2)\b|[a-z][(\[][^()\[\]]*,", printed))
