"""Greek letters: their characters, and the names that LaTeX knows."""

_SMALL = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho"
_SMALL += " varsigma sigma tau upsilon phi chi psi omega"
GREEK = {chr(0x3B1 + i): name for i, name in enumerate(_SMALL.split())}
GREEK |= {letter.upper(): name.title() for letter, name in GREEK.items() if letter != "ς"}
LATEX_LETTERS = frozenset(
    [*_SMALL.replace("omicron ", "").split(), "ell", "hbar"]
    + [f"var{name}" for name in ("epsilon", "theta", "phi", "rho", "pi")]
    + ["Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega"]
)
