"""A Mathematica file that holds one equation, or one list of them, under any name or none."""

from __future__ import annotations

from collections.abc import Iterator

from laxcore.algebra.expression import Symbol
from laxcore.base.errors import InputError, Place
from laxcore.read.mathematica.syntax import Node
from laxcore.read.mathematica.values import Definition, Definitions, Value

HOUSEKEEPING = ("Clear", "ClearAll", "Remove", "Needs", "Get", "Print", "Off", "On", "SetDirectory")


def the_equation(file: Definitions) -> tuple[Value, Place]:
    """The one statement that no other uses."""
    bare, defined, used = _bare(file), _defined(file), used_names(file)
    unused = {n: own for n, own in defined.items() if n not in used and any(_names(own.node))}
    if len(bare) + len(unused) != 1:
        lines = (f"line {file.snippet.place(node.token.offset).line}" for node in bare[:10])
        found = ", ".join([*list(unused)[:10], *lines])
        raise InputError(
            "neither ddEQ nor lattice[x_,x1_,x2_,x12_,p_,q_] is defined, and there is "
            + (
                f"more than one formula ({found}). Name the equation: ddEQ = ..."
                if found
                else "no equation"
            ),
            Place(file.snippet.origin),
        )
    file.sites = True
    if bare:
        return file.evaluate(bare[0]), file.snippet.place(bare[0].token.offset)
    ((name, definition),) = unused.items()
    place = file.snippet.place(definition.node.token.offset)
    if name in file.functions:
        return file.apply(name, list(map(Symbol, definition.patterns)), definition.node), place
    return file.value_of(name) or [], place


def used_names(file: Definitions) -> set[str]:
    nodes = (*_bare(file), *(own.node for own in _defined(file).values()))
    return {name for node in nodes for name in _names(node)}


def _bare(file: Definitions) -> list[Node]:
    return [node for node in file.bare if node.token.text not in HOUSEKEEPING]


def _defined(file: Definitions) -> dict[str, Definition]:
    return {name: own[-1] for name, own in file.values.items()} | file.functions


def _names(node: Node) -> Iterator[str]:
    if node.head == "name":
        yield node.token.text
    for argument in node.arguments:
        yield from _names(argument)
