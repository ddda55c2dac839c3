"""Expression trees: formulas as the user wrote them and as laxcore prints them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from operator import attrgetter, is_not
from typing import Any, Protocol

from laxcore.algebra.domains import Domain
from laxcore.base.lazy import lazy
from laxcore.saved import saved


@saved
class Expr:
    """A formula. `str()` gives it in Python syntax."""

    def __str__(self) -> str:
        from laxcore.printing.infix import PYTHON

        return PYTHON.formula(self)

    def __repr__(self) -> str:
        return str(self)

    def _repr_latex_(self) -> str:
        from laxcore.printing.latex import formula

        return f"$\\displaystyle {formula(as_shown(self))}$"

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def _latex(self, printer: Any) -> str:
        """For sympy.latex."""
        return str(printer._print(self.to_sympy()))

    def to_sympy(self) -> Any:
        from laxcore.printing.convert import to_sympy

        return to_sympy(self)

    def to_sage(self) -> Any:
        from laxcore.printing.convert import to_sage

        return to_sage(self)

    def nodes(self) -> Iterator[Expr]:
        """This node and all below it, in reading order."""
        stack: list[Expr] = [self]
        while stack:
            node = stack.pop()
            yield node
            if below := node.below:
                stack += below[::-1]

    @property
    def below(self) -> tuple[Expr, ...]:
        return ()

    @lazy
    def symbols(self) -> tuple[str, ...]:
        """The names that occur, in reading order."""
        found: dict[str, None] = {}
        _collect((self,), found)
        return tuple(found)

    @property
    def has_radical(self) -> bool:
        return any(map(is_root, self.nodes()))

    def evaluate(self, domain: Domain, value_of: Callable[[str], Any]) -> Any:
        """The value in `domain`, given that of each name."""
        if isinstance(self, Symbol):
            return value_of(self.name)
        if isinstance(self, Number):
            return domain.number(self.value)
        values = [
            value_of(part.name) if type(part) is Symbol else part.evaluate(domain, value_of)
            for part in self.below
        ]
        if isinstance(self, Product):
            return domain.product(values)
        if isinstance(self, Sum):
            return domain.sum(values)
        if isinstance(self, Call):
            return domain.call(self.function, values)
        assert isinstance(self, Power)
        return domain.power(values[0], self.exponent)

    def replaced(self, values: Mapping[str, Expr]) -> Expr:
        if isinstance(self, Symbol):
            return values.get(self.name, self)
        if isinstance(self, Sum):
            return add(part.replaced(values) for part in self.parts)
        if isinstance(self, Product):
            return multiply(part.replaced(values) for part in self.parts)
        if isinstance(self, Power):
            return power(self.base.replaced(values), self.exponent)
        return self.mapped(lambda part: part.replaced(values))

    def mapped(self, change: Callable[[Expr], Expr]) -> Expr:
        """With each of the nodes just below this one changed."""
        if isinstance(self, Sum | Product):
            return (add if isinstance(self, Sum) else multiply)(map(change, self.parts))
        if isinstance(self, Power):
            return power(change(self.base), self.exponent)
        if isinstance(self, Call):
            return Call(self.function, tuple(map(change, self.arguments)))
        return self

    def renamed(self, names: Mapping[str, str]) -> Expr:
        return renaming(names)(self)

    def __getstate__(self) -> dict[str, object]:
        """Without what is worked out on demand."""
        kept = getattr(self, "__dataclass_fields__", vars(self))
        return {key: value for key, value in vars(self).items() if key in kept}


@dataclass(frozen=True, repr=False)
class Number(Expr):
    """An exact one."""

    value: Fraction
    below = ()

    @lazy
    def plain(self) -> Fraction | int:
        """An integer if it is one, since those are far faster."""
        return self.value.numerator if self.value.denominator == 1 else self.value


@dataclass(frozen=True, repr=False)
class Symbol(Expr):
    """A field at a site, a parameter or a constant."""

    name: str
    spelling: Spelling | None = field(default=None, compare=False, kw_only=True)
    """In a result: how the user writes the names of its system."""
    below = ()


@dataclass(frozen=True, repr=False)
class Sum(Expr):
    """A difference is a sum with a factor −1."""

    parts: tuple[Expr, ...]
    below = property(attrgetter("parts"))

    def __hash__(self) -> int:
        return self._hash

    @lazy
    def _hash(self) -> int:
        return hash(self.parts)


@dataclass(frozen=True, repr=False)
class Product(Expr):
    """A number, if there is one, is the first part."""

    parts: tuple[Expr, ...]
    below = property(attrgetter("parts"))


@dataclass(frozen=True, repr=False)
class Power(Expr):
    """A quotient has a negative exponent, and a radical a fractional one."""

    base: Expr
    exponent: Fraction

    @property
    def below(self) -> tuple[Expr, ...]:
        return (self.base,)

    @lazy
    def degree(self) -> int:
        """The exponent if it is a natural number, else 0."""
        return max(self.exponent.numerator, 0) * (self.exponent.denominator == 1)


@dataclass(frozen=True, repr=False)
class Call(Expr):
    """A function of parameters, as it is read and shown. The steps get names in its place."""

    function: str
    arguments: tuple[Expr, ...]
    below = property(attrgetter("arguments"))


POWER = "pow"
"""The function of a `Call` that stands for aⁿ. Its arguments are a and the index."""


def _collect(parts: tuple[Expr, ...], found: dict[str, None]) -> None:
    for part in parts:
        if isinstance(part, Symbol):
            found[part.name] = None
        elif below := part.below:
            _collect(below, found)


def renaming(names: Mapping[str, str]) -> Callable[[Expr], Expr]:
    """One name for another simplifies nothing. A part that formulas share is renamed once."""
    symbols: dict[str, Expr] = {}
    done: dict[int, tuple[Expr, Expr]] = {}

    def renamed(expr: Expr) -> Expr:
        if isinstance(expr, Symbol):
            if (name := expr.name) in names and name not in symbols:
                symbols[name] = Symbol(names[name])
            return symbols.get(name, expr)
        if not (below := expr.below):
            return expr
        if id(expr) not in done:
            parts = tuple(map(renamed, below))
            done[id(expr)] = (
                expr,
                _with_parts(expr, parts) if any(map(is_not, parts, below)) else expr,
            )
        return done[id(expr)][1]

    return renamed


def _with_parts(expr: Expr, parts: tuple[Expr, ...]) -> Expr:
    if isinstance(expr, Power):
        return Power(parts[0], expr.exponent)
    if isinstance(expr, Call):
        return Call(expr.function, parts)
    return Sum(parts) if isinstance(expr, Sum) else Product(parts)


class Spelling(Protocol):
    """How the user writes the names of one system."""

    numbers: Mapping[str, str]
    """From those that are π and √−1, to "pi" and "I"."""

    def shown(self, expr: Expr) -> Expr:
        """In the user's functions, with every name `Spelt`."""

    def meant(self, expr: Expr) -> Expr:
        """With the functions in the place of their names, and plain symbols."""

    def foreign(self, name: str) -> Any:
        """The user's own object of SymPy for a name, or None."""


@dataclass(frozen=True, repr=False, eq=False)
class Spelt(Symbol):
    """A symbol as it is printed. It is equal to the plain one."""

    text: str
    latex: str
    width: float
    """In LaTeX, roughly, in letters."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Symbol) and other.name == self.name

    __hash__ = Symbol.__hash__


def calls_in(formulas: Iterable[Expr]) -> list[Call]:
    """In reading order, with repeats."""
    return [node for formula in formulas for node in formula.nodes() if isinstance(node, Call)]


def denominators_in(formula: Expr) -> list[Expr]:
    """As they are written, the inner ones too."""
    powers = (node for node in formula.nodes() if isinstance(node, Power))
    return list(dict.fromkeys(own.base for own in powers if own.exponent < 0))


def is_root(node: Expr) -> bool:
    return isinstance(node, Power) and node.exponent.denominator > 1


def spelling_of(expr: Expr) -> Spelling | None:
    return next((n.spelling for n in expr.nodes() if isinstance(n, Symbol) and n.spelling), None)


def as_shown(expr: Expr) -> Expr:
    """A formula of a result, as its report shows it."""
    return spelling.shown(expr) if (spelling := spelling_of(expr)) else expr


def meant(expr: Expr) -> Expr:
    """A formula of a result, as input for another run."""
    return spelling.meant(expr) if (spelling := spelling_of(expr)) else expr


_SMALL = {n: Number(Fraction(n)) for n in range(-99, 100)}


def number(value: int | Fraction) -> Number:
    if type(value) is Fraction:
        return Number(value)
    small = _SMALL.get(value) if isinstance(value, int) else None
    return small or Number(Fraction(value))


ZERO, ONE, MINUS_ONE = number(0), number(1), number(-1)


def add(terms: Iterable[Expr]) -> Expr:
    parts: list[Expr] = []
    for term in terms:
        if isinstance(term, Sum):
            parts += term.parts
        elif not isinstance(term, Number) or term.plain:
            parts.append(term)
    for part in parts:
        if not isinstance(part, Number):
            return part if len(parts) == 1 else Sum(tuple(parts))
    return number(sum(part.value for part in parts if isinstance(part, Number)))


def multiply(factors: Iterable[Expr]) -> Expr:
    coefficient: Fraction | int = 1
    parts: list[Expr] = []
    for factor in factors:
        for part in factor.parts if isinstance(factor, Product) else (factor,):
            if isinstance(part, Number):
                coefficient *= part.plain
            else:
                parts.append(part)
    # 0/(x - x) must stay, so that it can be refused.
    if not parts or (coefficient == 0 and not any(map(_divides, parts))):
        return number(coefficient)
    if coefficient != 1:
        parts.insert(0, number(coefficient))
    return parts[0] if len(parts) == 1 else Product(tuple(parts))


def _divides(expr: Expr) -> bool:
    return any(isinstance(node, Power) and node.exponent < 0 for node in expr.nodes())


def power(base: Expr, exponent: int | Fraction) -> Expr:
    """Raises ZeroDivisionError for a negative power of the number 0."""
    if exponent == 1 or (isinstance(base, Number) and base.value == 1):
        return base
    exponent = number(exponent).value
    if exponent.denominator == 1:
        if isinstance(base, Number):
            return Number(base.value**exponent.numerator)
        if isinstance(base, Power):
            return power(base.base, base.exponent * exponent)
    return Power(base, exponent)


def negate(expr: Expr) -> Expr:
    return Product((MINUS_ONE, expr)) if type(expr) is Symbol else multiply((MINUS_ONE, expr))


def subtract(left: Expr, right: Expr) -> Expr:
    return add((left, negate(right)))


def divide(top: Expr, bottom: Expr) -> Expr:
    parts = bottom.parts if isinstance(bottom, Product) else (bottom,)
    return multiply((top, *(power(part, -1) for part in parts)))
