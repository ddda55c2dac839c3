"""A report as a data file in the grammar of 2017, which laxcore reads back."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from laxcore.algebra.expression import ONE, Expr, Symbol
from laxcore.algebra.indexed import Term, site_in
from laxcore.lattice.sites import Site
from laxcore.printing.infix import Syntax
from laxcore.printing.matrix import Matrix, uniform
from laxcore.read.hints import FUNCTIONS
from laxcore.read.mathematica.reader import CONSTANTS, FACES, KEYS, MATRICES, SCALARS
from laxcore.read.mathematica.values import CONTEXT
from laxcore.read.names import holds_index
from laxcore.read.reported import Reported
from laxcore.read.system.functions.modulus import JACOBI
from laxcore.report.formats.scripts import nested, remarks
from laxcore.report.formats.with_functions import Functions, constants_in, contents

_FUNCTIONS = Functions({name: "Jacobi" + name.upper() for name in JACOBI}, squared=True)


class _Mathematica(Syntax):
    def symbol(self, symbol: Symbol) -> str:
        """The grammar has three indices. With three, a recurrence would be another equation."""
        if (site := site_in(symbol.name)) and len(site[1]) == 1:
            return self.term(_symbol(site[0]), Term("", "n", *site[1]).subscript)
        if site:
            return self.term(_symbol(site[0]), ",".join(map(str, Site(*site[1]))))
        return super().symbol(symbol)

    def call(self, function: str, arguments: Sequence[Expr]) -> str:
        return f"{function[0].upper()}{function[1:]}[{', '.join(map(self.formula, arguments))}]"


def _symbol(name: str) -> str:
    """A name that could be Mathematica's own (those start with a capital) goes in a context."""
    name = name.replace("_", "$")
    builtin = re.match(r"[CDEIKNO]$|[A-Z][A-Za-z]", name)
    reserved = builtin or name in KEYS or name.startswith("laxcore") or FUNCTIONS.fullmatch(name)
    return CONTEXT + name if reserved else name


def _is_declared(constant: str, numbers: Collection[str]) -> bool:
    """Without that it would be read back as something else."""
    return holds_index(constant) or (constant == "pi" and constant not in numbers)


def _string(text: str) -> str:
    def escaped(c: str) -> str:
        if c.isascii() and c.isprintable():
            return "\\" + c if c in '"\\' else c
        return f"\\:{ord(c):04x}" if ord(c) < 0x10000 else f"\\|{ord(c):06x}"

    return '"' + "".join(map(escaped, text)) + '"'


def write(report: Reported) -> str:
    system, definitions = contents(report, _FUNCTIONS)
    special = constants_in(report, "Pi")

    def spelt(name: str) -> str:
        if system and (own := system.variable_of(name)):
            return f"{_symbol(own.field)}[{','.join(map(str, own.site))}]"
        return special.get(name) or _symbol(name)

    syntax = _Mathematica("^", spelt, square_root="Sqrt[{}]")
    lines = [f"(* {line.replace('*', ' * ')} *)" for line in remarks(report)]

    def define(key: str, value: object) -> None:
        lines.append(f"{key} = {nested(value, syntax, '{}')};")

    if system:
        lines.append(f"nameINPUT = {_string(system.name)};")
        define("ddEQ", system.equations)
        lines.append("ddeEquationListINPUT = ddEQ;")
        if system.parameters:
            define("latticeParameters", [list(map(Symbol, own)) for own in system.parameters])
        define(
            CONSTANTS, [Symbol(name) for name in system.constants if _is_declared(name, special)]
        )
        if system.relations:
            define("parameterRelations", system.relations)
        for side, equations in system.faces:
            define(FACES[side], equations)
        if system.edges:
            rows = (", ".join(map(_symbol, own)) for own in system.edges)
            lines.append("edgeFields = {{" + "}, {".join(rows) + "}};")
    pair = {key: m for key in MATRICES if isinstance(m := definitions.pop(key, None), Matrix)}
    scalars: list[Expr] = []
    for key, matrix in pair.items():
        factor, core = uniform(matrix)
        define(MATRICES[key], core if len(pair) == 2 else matrix)
        scalars += [factor] if len(pair) == 2 else []
    if pair:
        lines.append("explicitScalars = True;")
        for key, factor in zip(SCALARS.values(), scalars or (ONE, ONE), strict=True):
            define(key, factor)
    for key, value in definitions.items():
        define("laxcore" + key.title().replace("_", ""), value)
    return "\n".join(lines) + "\n"
