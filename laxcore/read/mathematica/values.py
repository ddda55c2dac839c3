"""The values that a Mathematica data file defines. Only what is asked for is worked out."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, NoReturn, TypeAlias

from laxcore.algebra.expression import (
    MINUS_ONE,
    Expr,
    Number,
    Product,
    Symbol,
    add,
    multiply,
    negate,
    number,
    subtract,
)
from laxcore.algebra.size import refuse_too_large
from laxcore.base import limits
from laxcore.printing.letters import GREEK
from laxcore.read import functions, hints
from laxcore.read.abbreviations import SWOLLEN, TOO_NESTED
from laxcore.read.mathematica.syntax import Node, statements
from laxcore.read.names import USUAL_INDICES
from laxcore.read.scope import Scope
from laxcore.read.text_scanner import with_index
from laxcore.read.tokens import Snippet, checked_power, checked_product

Value: TypeAlias = "Expr | list[Value]"
CONTEXT = "laxcore`"
"""Under this context a user's name keeps clear of Mathematica's own, such as E."""
_END = 10**9


class Definition(NamedTuple):
    time: int
    """The number of its statement, since `=` sees the definitions that precede it."""
    node: Node
    delayed: bool
    patterns: tuple[str, ...] = ()


class Call(NamedTuple):
    """An undefined function at some arguments."""

    function: str
    arguments: tuple[Expr, ...]

    def __str__(self) -> str:
        return f"{self.function}[{', '.join(map(str, self.arguments))}]"


class Definitions:
    def __init__(self, snippet: Snippet, scope: Scope) -> None:
        self.snippet, self.scope = snippet, scope
        self.values: dict[str, list[Definition]] = {}
        self.functions: dict[str, Definition] = {}
        self.calls: dict[str, Call] = {}
        """By the stand-in symbol that `evaluate` puts in their place."""
        self.bare: list[Node] = []
        """The statements that define nothing."""
        self.sites = False
        """Whether u[n+1, m] is a lattice point. In the authors' files it is a function."""
        self._time = self._depth = 0
        self._budget = limits.EXPANSION + len(snippet.text)
        self._known: dict[tuple[int, int], tuple[Value, int]] = {}
        """The value and size of a definition, by its time and the time at which it is asked for."""
        self._active: set[int] = set()
        for statement in statements(snippet):
            self._execute(statement)

    def fail(self, cause: str, node: Node) -> NoReturn:
        self.snippet.fail(cause, node.token.offset)

    def _execute(self, node: Node) -> None:
        self._time += 1
        if node.head == ";":
            for part in node.arguments:
                self._execute(part)
        elif node.head == "call" and node.token.text == "If" and len(node.arguments) in (3, 4):
            _, condition, *branches = node.arguments
            for branch in branches[:1] if self._is_true(condition) else branches[1:]:
                self._execute(branch)
        elif node.head in ("=", ":="):
            target, body = node.arguments
            while body.head == "=":  # a = b = c
                self._execute(body)
                body = body.arguments[0]
                self._time += 1
            patterns = [a.token.text for a in target.arguments[1:] if a.head == "name"]
            definition = Definition(self._time, body, node.head == ":=")
            if target.head == "name":
                self.values.setdefault(target.token.text, []).append(definition)
            elif (
                target.head == "call"
                and sum(p[-1] == "_" for p in patterns) == len(target.arguments) - 1
            ):
                names = tuple(p[:-1] for p in patterns)
                self.functions[target.token.text] = definition._replace(patterns=names)
            else:
                self.fail("only name = ... and f[a_, b_] := ... can be defined", target)
        else:
            self.bare.append(node)

    def _is_true(self, node: Node) -> bool:
        if node.head in ("===", "=!=", "==", "!="):
            left, right = (self.evaluate(side) for side in node.arguments)
            if len(node.head) == 3 or (isinstance(left, Number) and isinstance(right, Number)):
                return (left == right) == (node.head in ("===", "=="))
        elif (value := self.evaluate(node)) in (Symbol("True"), Symbol("False")):
            return value == Symbol("True")
        self.fail("this condition is neither True nor False", node)

    def last(self, key: str) -> Definition | None:
        return self.values[key][-1] if key in self.values else None

    def value_of(self, key: str) -> Value | None:
        definition = self.last(key)
        return self._defined(definition, {}) if definition else None

    def _defined(self, definition: Definition, local: Mapping[str, Value]) -> Value:
        if definition.time in self._active:
            self.fail("this definition refers to itself", definition.node)
        key = definition.time, self._time
        if key in self._known and not local:
            self._spend(self._known[key][1], definition.node)
            return self._known[key][0]
        self._active.add(definition.time)
        value = self.evaluate(
            definition.node, local, _END if definition.delayed else definition.time
        )
        self._active.remove(definition.time)
        self._known[key] = value, _size(value)
        if not isinstance(value, list):
            refuse_too_large(value, self.snippet.place(definition.node.token.offset))
        if local:
            self._spend(self._known[key][1], definition.node)
        return value

    def apply(self, function: str, arguments: Sequence[Value], node: Node) -> Value:
        definition = self.functions[function]
        if len(arguments) != len(definition.patterns):
            self.fail(
                f"{function} takes {len(definition.patterns)} arguments, not {len(arguments)}", node
            )
        return self._defined(definition, dict(zip(definition.patterns, arguments, strict=True)))

    def scalar(self, value: Value, node: Node) -> Expr:
        if isinstance(value, list):
            self.fail("a list stands where a formula is expected", node)
        return value

    def evaluate(
        self, node: Node, local: Mapping[str, Value] | None = None, time: int = _END
    ) -> Value:
        self._depth += 1
        if self._depth > 2 * limits.NESTING:
            self.fail(TOO_NESTED, node)
        value = self._evaluate(node, local or {}, time)
        self._depth -= 1
        return value

    def _evaluate(self, node: Node, local: Mapping[str, Value], time: int) -> Value:
        self._spend(1, node)
        if node.head == "number":
            return self.snippet.number(node.token)
        if node.head == "name":
            return self._name(node, local, time)
        if node.head == "call" and node.token.text == "If" and len(node.arguments) == 4:
            return self.evaluate(
                node.arguments[2 if self._is_true(node.arguments[1]) else 3], local, time
            )
        operands = node.arguments[node.head == "call" :]
        values = [self.evaluate(argument, local, time) for argument in operands]
        if node.head == "list":
            return values
        if node.head == "call":
            return self._call(node, values)
        place = self.snippet.place(node.token.offset)
        operations: dict[str, Callable[[list[Expr]], Expr]] = {
            "+": add,
            "*": lambda a: checked_product(a, place),
            "-": lambda a: negate(a[0]),
            "/": lambda a: multiply(
                checked_power(part, MINUS_ONE, place)
                for part in (a[0].parts if isinstance(a[0], Product) else a)
            ),
            "^": lambda a: self.scope.power(a[0], a[1], place),
            "==": self._equation,
        }
        if node.head == "==" and node.arguments[1].head == "==":
            self.fail("write a == b == c as two equations", node)
        if node.head not in operations:
            self.fail(f"{node.token.text[:30]} cannot stand in a formula", node)
        return self._threaded(operations[node.head], values, node)

    def _equation(self, sides: list[Expr]) -> Expr:
        self.scope.sides.append((sides[0], sides[1]))
        return subtract(*sides)

    def _spend(self, steps: int, node: Node) -> None:
        self._budget -= steps
        if self._budget < 0:
            self.fail(SWOLLEN, node)

    def _threaded(
        self, operation: Callable[[list[Expr]], Expr], values: list[Value], node: Node
    ) -> Value:
        """Arithmetic goes through lists entry by entry, as in scalar × matrix."""
        lengths = {len(value) for value in values if isinstance(value, list)}
        if len(lengths) > 1:
            self.fail("these lists differ in length", node)
        if not lengths:
            return operation([self.scalar(value, node) for value in values])
        length = lengths.pop()
        self._spend(length * _size(values), node)
        return [
            self._threaded(operation, [v[i] if isinstance(v, list) else v for v in values], node)
            for i in range(length)
        ]

    def _name(self, node: Node, local: Mapping[str, Value], time: int) -> Value:
        text, place = node.token.text, self.snippet.place(node.token.offset)
        if text in local:
            self._spend(_size(local[text]), node)
            return local[text]
        if definitions := self.values.get(text):
            earlier = [definition for definition in definitions if definition.time < time]
            return self._defined((earlier or definitions)[-1], {})
        if text == "Pi":
            return self.scope.symbol("pi", place)
        return (
            self.scope.imaginary_unit(place)
            if text == "I"
            else self.scope.symbol(self._spelt(node), place)
        )

    def _spelt(self, node: Node) -> str:
        def letter(match: re.Match[str]) -> str:
            return match[2] if match[1] else match[2].lower()

        text = re.sub(r"\\\[(Capital)?([A-Za-z]+)\]", letter, node.token.text.removeprefix(CONTEXT))
        name = "".join(GREEK.get(c, c) for c in text)
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9$]*", name):
            self.fail(f"{node.token.text[:30]} cannot be a name here", node)
        return name.replace("$", "_")

    def _is_index(self, argument: Expr) -> bool:
        known = {*USUAL_INDICES, *self.scope.letters}
        return len(argument.symbols) == 1 and argument.symbols[0] in known

    def _call(self, node: Node, values: list[Value]) -> Value:
        function, place = node.token.text, self.snippet.place(node.token.offset)
        if function in self.functions:
            return self.apply(function, values, node)
        arguments = tuple(self.scalar(value, node) for value in values)
        if function == "Sqrt" and len(arguments) == 1:
            return checked_power(arguments[0], number(Fraction(1, 2)), place)
        if functions.KNOWN.fullmatch(function) and function[0].isupper():
            return functions.call(function, arguments, place, squared=True)
        if function in ("Expand", "Factor", "Simplify", "Together") and len(arguments) == 1:
            return arguments[0]
        if (
            self.sites
            and function == "Subscript"
            and len(arguments) > 1
            and isinstance(arguments[0], Symbol)
        ):
            name, arguments = arguments[0].name, arguments[1:]
            if len(arguments) == 1 and not self._is_index(arguments[0]):
                return self.scope.symbol(with_index(name, str(arguments[0])), place)
        elif hints.FUNCTIONS.fullmatch(function) or re.match("[A-Z][a-z]{2}", function):
            remedy = hints.rational(any(hints.holds_shift(str(own)) for own in arguments))
            self.fail(f"{function} is one of Mathematica's functions, and {remedy}", node)
        else:
            name = self._spelt(node)
        if self.sites and [type(argument) for argument in arguments] == [Number]:
            return self.scope.symbol(with_index(name, str(arguments[0])), place)
        is_term = len(arguments) == 1 and self._is_index(arguments[0])
        if is_term or (
            len(arguments) > 1 and (self.sites or not any(a.symbols for a in arguments))
        ):
            return self.scope.site(name, arguments, place)
        call = Call(name, arguments)
        self.calls[str(call)] = call
        return self.scope.symbol(str(call), place)


def _size(value: Value) -> int:
    return sum(map(_size, value)) if isinstance(value, list) else sum(1 for _ in value.nodes())
