"""Reports as scripts for SymPy, Sage and Maple. A user's text only ever stands inside a string."""

from __future__ import annotations

import keyword
import re
import textwrap
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

from laxcore.algebra.expression import POWER, Expr, calls_in
from laxcore.algebra.indexed import SIGNS, site_in, term_of
from laxcore.printing.convert import need_the_symbolic_ring
from laxcore.printing.infix import Syntax
from laxcore.printing.matrix import Matrix, renamed_matrix
from laxcore.read.reported import Reported
from laxcore.read.system.functions.modulus import JACOBI
from laxcore.report.document import taking_part
from laxcore.report.formats.with_functions import Functions, constants_in, contents

_AS_THEY_ARE = Functions()
_PLAIN = str.maketrans({"₁": "1", "₂": "2", "₃": "3", "−": "-", "⁻": "^-", "¹": "1"})
_MAPLE_KEYWORDS = re.compile(
    "and|assuming|break|by|catch|description|do|done|elif|else|end|error|export|fi|finally|for|"
    "from|global|if|implies|in|intersect|local|minus|mod|module|next|not|od|option|options|or|"
    "proc|quit|read|return|save|stop|subset|then|to|try|union|until|use|uses|while|xor"
)


def remarks(report: Reported) -> list[str]:
    """The verdict, as lines of plain ASCII for a comment."""
    words = f"{report.summary} {taking_part(report.plugins)}".translate(_PLAIN)
    text = "".join(c if " " <= c <= "~" and c != "\\" else " " for c in words)
    return ["Written by laxcore.", "", *textwrap.wrap(text, 90)]


def nested(value: object, syntax: Syntax, brackets: str = "[]") -> str:
    """A formula, or lists of them with one row to a line."""
    if isinstance(value, Expr):
        return syntax.formula(value)
    if not isinstance(value, Iterable):
        return str(value)
    items = [nested(item, syntax, brackets) for item in value]
    rows = not all(isinstance(item, Expr) for item in value) or sum(map(len, items)) > 80
    return brackets[0] + (",\n    " if rows else ", ").join(items) + brackets[1]


def _formulas(value: object) -> list[Expr]:
    if isinstance(value, Expr):
        return [value]
    return [f for item in value for f in _formulas(item)] if isinstance(value, Iterable) else []


def _renamed(value: Any, names: Mapping[str, str]) -> object:
    if isinstance(value, Matrix):
        return renamed_matrix(value, names)
    return value.renamed(names) if isinstance(value, Expr) else [_renamed(v, names) for v in value]


def _contents(
    report: Reported, functions: Functions
) -> tuple[dict[str, object], list[str], list[str]]:
    """What to define, and the symbols and the sequences that it holds."""
    values: dict[str, object] = {}
    system, definitions = contents(report, functions)
    if system:
        values = {"equations": system.equations}
        values |= {"relations": system.relations} if system.relations else {}
        values |= dict(system.faces)
    values |= definitions
    held = {name for formula in _formulas(values.values()) for name in formula.symbols}
    if system and not system.dimension and any(map(site_in, held)):
        # x cannot be a symbol beside x[2,0].
        far = {name: own.indexed(2) for name in held if (own := system.variable_of(name))}
        values = {key: _renamed(own, far) for key, own in values.items()}
        held = {far.get(name, name) for name in held}
    terms = [term for name in held if (term := term_of(name))]
    names = {own for name in held if not name.endswith("]") for own in SIGNS.get(name, (name,))}
    names -= constants_in(report).keys()
    stems = {name.partition("[")[0] for name in held if name.endswith("]")}
    return values, sorted(names | {term.letter for term in terms}), sorted(stems)


def _free(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "_"
    return name


def _python(
    report: Reported,
    imports: list[str],
    declare: Callable[[list[str], list[str], bool], list[str]],
    fraction: str,
    matrix: str,
    sequence: tuple[str, str],
    function: Callable[[str], list[str]],
    syntax_of: type[Syntax] = Syntax,
    functions: Functions = _AS_THEY_ARE,
) -> str:
    """`sequence` has the import that a sequence needs, and the name that this imports.

    `function` gives the lines that bring in a function, pi or I.
    """
    values, names, sequences = _contents(report, functions)
    called = sorted({call.function for call in calls_in(_formulas(values.values()))} - {POWER})
    imports = imports + list(dict.fromkeys(line for name in called for line in function(name)))
    constants = constants_in(report)
    imports += [line for name in constants.values() for line in function(name)]
    imports = imports + [f"from {sequence[0]} import {sequence[1]}"] * bool(sequences)
    imported = [name for line in imports for name in line.partition(" import ")[2].split(", ")]
    # Sage's preparser writes Integer(2) for 2.
    reserved = {*keyword.kwlist, *imported, *called, *values, "title", "ring", "SR", "Integer"}
    every = [*names, *sequences]
    variable = {n: _free(n + "_", {*reserved, *every}) if n in reserved else n for n in every}
    syntax = syntax_of("**", (variable | constants).__getitem__, fraction)
    lines = [f"# {line}".rstrip() for line in remarks(report)] + [*imports, ""]
    lines.append(f"title = {(report.system.name if report.system else '')!a}")
    symbolic = bool(constants) or need_the_symbolic_ring(_formulas(values.values()))
    lines += declare([variable[name] for name in names], names, symbolic) if names else []
    lines += [f"{variable[name]} = {sequence[1]}({name!r})" for name in sequences]
    for key, value in values.items():
        text = nested(value, syntax)
        lines.append(f"{key} = {matrix.format(text) if isinstance(value, Matrix) else text}")
    return "\n".join(lines) + "\n"


def _sympy(report: Reported) -> str:
    def declare(variables: list[str], names: list[str], symbolic: bool) -> list[str]:
        return [f"[{', '.join(variables)}] = symbols({names})"]

    def function(name: str) -> list[str]:
        if name in JACOBI:  # SymPy does not have these.
            return ["from sympy import Function", f"{name} = Function({name!r})"]
        return [f"from sympy import {name}"]

    return _python(
        report,
        ["from sympy import Matrix, Rational, symbols"],
        declare,
        "Rational({}, {})",
        "Matrix({})",
        ("sympy", "IndexedBase"),
        function,
    )


class _WithFunctions(Syntax):
    """Sage has no indexed names, so a sequence is a function there."""

    def term(self, sequence: str, subscript: str) -> str:
        return f"{sequence}({subscript})"


def _sage(report: Reported) -> str:
    def declare(variables: list[str], names: list[str], symbolic: bool) -> list[str]:
        if symbolic:
            return [
                "from sage.symbolic.ring import SR",
                "ring = SR",
                f"[{', '.join(variables)}] = [SR.symbol(name) for name in {names}]",
            ]
        return [
            f"ring = PolynomialRing(QQ, {len(names)}, {names}).fraction_field()",
            f"[{', '.join(variables)}] = ring.gens()",
        ]

    def function(name: str) -> list[str]:
        if name in ("pi", "I"):
            return [f"from sage.symbolic.constants import {name}"]
        plain = "log" if name in ("exp", "log") else "hyperbolic" if name.endswith("h") else "trig"
        return [f"from sage.functions.{'jacobi' if 'jacobi' in name else plain} import {name}"]

    imports = [
        "try:",
        "    import sage.all",
        "except ImportError:  # passagemath, installed in parts",
        "    try:",
        "        import sage.all__sagemath_symbolics",
        "    except ImportError:",
        "        import sage.all__sagemath_modules",
        "from sage.matrix.constructor import matrix",
        "from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing",
        "from sage.rings.rational_field import QQ",
    ]
    return _python(
        report,
        imports,
        declare,
        "QQ(({}, {}))",
        "matrix(ring, {})",
        ("sage.symbolic.function_factory", "function"),
        function,
        _WithFunctions,
        Functions({name: "jacobi_" + name for name in JACOBI}, squared=True),
    )


def _maple(report: Reported) -> str:
    functions = Functions({name: "Jacobi" + name.upper() for name in JACOBI})
    values, symbols, sequences = _contents(report, functions)
    names = symbols + sequences
    spelt = {name: f"`{name}`" for name in names if _MAPLE_KEYWORDS.fullmatch(name)}
    # A local name Pi would hide the number.
    spelt |= constants_in(report, ":-Pi" if "Pi" in names else "Pi")
    syntax = Syntax("^", lambda name: spelt.get(name, name))
    title = "".join(
        c if c.isprintable() else " " for c in (report.system.name if report.system else "")
    )
    lines = [f"# {line}".rstrip() for line in remarks(report)]
    # Maple's own constants and functions, such as gamma, D and I, give way to local names.
    if own := [
        name for name in names if name in ("D", "I", "O") or (len(name) > 1 and name.isalpha())
    ]:
        lines.append(f"local {', '.join(map(syntax.name, own))}:")
    quoted = title.replace("\\", "\\\\").replace('"', '\\"')
    lines.append(f'{_free("title", names)} := "{quoted}":')
    for key, value in values.items():
        text = nested(value, syntax)
        text = f":-Matrix({text})" if isinstance(value, Matrix) else text
        lines.append(f"{_free('images' if key == 'map' else key, names)} := {text};")
    return "\n".join(lines) + "\n"


WRITERS = {"sympy": _sympy, "sage": _sage, "maple": _maple}
