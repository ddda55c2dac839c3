"""Expressions, equations and matrices of SymPy and Sage. Neither library is imported."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import Any

from laxcore.algebra.expression import ONE, Call, Expr, add, meant, multiply, number, subtract
from laxcore.base import limits
from laxcore.base.errors import InputError, Place
from laxcore.lattice.system import Line
from laxcore.printing.matrix import Matrix
from laxcore.read import functions, hints, sage_rings, statements, text_scanner
from laxcore.read.characters import plain_letters
from laxcore.read.names import USUAL_INDICES
from laxcore.read.scope import Scope
from laxcore.read.tokens import TOO_DEEP, Snippet

_FLOAT = re.compile(r"\b([0-9]+)\.([0-9]*)(?:e[+-]?[0-9]+)?")
_TERM = re.compile(r"(?<=\w)\(([nm](?: [-+] \d+)?)\)")
"""Sage prints every product with *, so p(n + 1) is a function."""
_TYPED_DIGITS = 6
"""A float with more significant digits is taken for the outcome of rounding."""


def library_of(item: object) -> str:
    """An undefined function of SymPy, such as u(n, m), has no module."""
    return (type(item).__module__ or "sympy").partition(".")[0]


def equations(item: Any, place: Place, scope: Scope) -> list[Line]:
    library = library_of(item)
    if isinstance(item, Expr):
        return [Line(meant(item), place)]
    if isinstance(item, int | Fraction) and not isinstance(item, bool):
        return [Line(number(item), place)]
    if library == "sage" and hasattr(item, "nrows"):
        return [line for entry in item.list() for line in equations(entry, place, scope)]
    if library == "sage":
        return _from_sage(item, place, scope)
    if isinstance(item, float):
        return _parsed(_printed(item, scope), place, scope)
    if hasattr(item, "_sympy_") and library == "symengine":
        item = item._sympy_()
    if library == "sympy" and (getattr(item, "is_Poly", False) or hasattr(item, "parent")):
        item = _from_polynomial(item, place)
    if not hasattr(item, "free_symbols"):
        raise InputError(f"a {type(item).__name__} is not a formula or an equation", place)
    if getattr(item, "is_Equality", False):
        left, right = (equations(side, place, scope) for side in (item.lhs, item.rhs))
        if len(left) != len(right):
            raise InputError("the two sides of this equation differ in shape", place)
        scope.sides += [(a.expr, b.expr) for a, b in zip(left, right, strict=True)]
        return [Line(subtract(a.expr, b.expr), place) for a, b in zip(left, right, strict=True)]
    if getattr(item, "is_Matrix", False):
        explicit = item.as_explicit() if hasattr(item, "as_explicit") else item
        return [Line(_tree(entry, place, scope), place) for entry in explicit]
    return [Line(_tree(item, place, scope), place)]


def _from_polynomial(item: Any, place: Place) -> Any:
    """A Poly, or an element of one of SymPy's rings or fields."""
    domain = item.domain if getattr(item, "is_Poly", False) else item.parent().domain
    if domain.is_FiniteField:
        raise InputError(f"this is over {domain}; only characteristic 0 is taken", place)
    return item.as_expr()


def _printed(item: object, scope: Scope) -> str:
    """Python makes 0.3333333333333333 of 1/3 unasked, so the reading notes such a number."""
    text = str(item)
    for match in _FLOAT.finditer(text):
        if len("".join(match.groups()).strip("0")) > _TYPED_DIGITS:
            scope.rounded = scope.rounded or match[0]
    return text


def _parsed(text: str, place: Place, scope: Scope) -> list[Line]:
    snippet, latex = Snippet(plain_letters(text), place.origin, 0), "\\" in text
    if latex:
        from laxcore.read.latex.scanner import scan
    tokens = scan(snippet, set()) if latex else text_scanner.scan(snippet, set())
    return statements.read([statements.Part(snippet, tokens, latex)], scope, plain=True)[0]


def _from_sage(item: Any, place: Place, scope: Scope) -> list[Line]:
    """Its printed form, with the relations of those generators of its ring that occur."""
    relations, text = sage_rings.relations(item, place), _printed(item, scope)
    if "?" in text:
        raise InputError("this holds an algebraic number without a name; use a number field", place)
    if re.search(r"\bI\b", text) and not _has_variable(item, "I"):
        scope.imaginary_unit(place)
    lines = _parsed(_TERM.sub(r"[\1]", text), place, scope)
    held, needed = {name for line in lines for name in line.expr.symbols}, list[Expr]()
    for generators, polynomial in relations:
        (relation,) = (line.expr for line in _parsed(polynomial, place, scope))
        if held.intersection(generators, relation.symbols):
            held.update(relation.symbols)
            needed.insert(0, relation)
            if len(relation.symbols) == 1:  # A number, though its name may be zeta12.
                scope.constants[relation.symbols[0]] = None
    known = [line.expr for line in scope.relations]
    scope.relations += [Line(e, place) for e in dict.fromkeys(needed) if e not in known]
    return lines


def rows(matrix: Any) -> Any:
    """A matrix of SymPy, Sage or laxcore as rows; anything else as it is."""
    if isinstance(matrix, Matrix):
        return list(matrix)
    if hasattr(matrix, "nrows") and hasattr(matrix, "list"):
        return [list(row) for row in matrix.rows()]
    return matrix.tolist() if hasattr(matrix, "tolist") else matrix


def _has_variable(item: Any, name: str) -> bool:
    parts = [item.numerator(), item.denominator()] if not hasattr(item, "variables") else [item]
    return any(str(v) == name for part in parts for v in getattr(part, "variables", tuple)())


def _name(text: str, place: Place, scope: Scope) -> Expr:
    """A symbol may be called x1, x_{12}, δ or \\delta."""
    lines = _parsed(text, place, scope)
    if len(lines) != 1 or len(list(lines[0].expr.nodes())) > 1 or not lines[0].expr.symbols:
        raise InputError(f"the symbol {text!r} is not a name: use letters, digits and _", place)
    return lines[0].expr


def _is_index(node: Any, scope: Scope) -> bool:
    """Whether it is n or n + 1, and no label."""
    letters = {str(symbol) for symbol in getattr(node, "free_symbols", ())}
    return bool(letters) and (node.is_Add or letters <= {*USUAL_INDICES, *scope.letters})


def _tree(node: Any, place: Place, scope: Scope, depth: int = 0) -> Expr:
    if depth > 3 * limits.NESTING:
        raise InputError(TOO_DEEP, place)

    def below(children: Any, scope: Scope = scope) -> list[Expr]:
        return [_tree(child, place, scope, depth + 1) for child in children]

    def kept(symbol: Expr) -> Expr:
        """So that a result can be given in the user's own objects."""
        scope.foreign.setdefault(symbol.symbols[0], node)
        return symbol

    def indices(children: Any) -> list[Expr]:
        found = below(children, apart := Scope())
        scope.foreign = apart.foreign | scope.foreign
        return found

    if scope.known and node in scope.known:
        return kept(scope.symbol(scope.known[node], place))
    kind = type(node).__name__
    if kind == "Indexed" and len(node.indices) == 1 and not _is_index(node.indices[0], scope):
        return kept(_name(f"{node.base}{node.indices[0]}", place, scope))
    if kind == "Indexed":
        return kept(scope.site(str(node.base), indices(node.indices), place))
    if kind == "Idx":
        return _name(str(node), place, scope)
    if node.is_Symbol:
        if not node.is_commutative:
            raise InputError(
                f"{node} does not commute; give a matrix equation entry by entry", place
            )
        return kept(_name(node.name, place, scope))
    if node.is_Rational:
        return number(Fraction(int(node.p), int(node.q)))
    if node.is_Float:
        return number(Fraction(_printed(node, scope)))
    if node.is_Add:
        return add(below(node.args))
    if node.is_Mul:
        return multiply(below(node.args))
    if node.is_Pow:
        base, exponent = below(node.args)
        return scope.power(base, exponent, place)
    if kind == "ImaginaryUnit":
        return kept(scope.imaginary_unit(place))
    if kind in ("Pi", "Exp1"):
        return kept(scope.symbol("pi", place)) if kind == "Pi" else Call("exp", (ONE,))
    undefined = type(node.func).__name__ == "UndefinedFunction"
    if node.is_Function and functions.is_known(kind, scope.takes_logarithms):
        scope.foreign |= {f"{kind}()": node.func} if undefined else {}
        return functions.call(kind, below(node.args), place)
    if undefined and (len(node.args) > 1 or _is_index(node.args[0], scope)):
        return kept(scope.site(kind, indices(node.args), place, "("))
    if kind == "Derivative":
        raise InputError(f"{str(node)[:60]} is a derivative. {hints.DIFFERENTIAL}", place)
    of_a_field = hints.holds_shift(str(node))
    raise InputError(f"{str(node)[:60]} is not rational, and {hints.rational(of_a_field)}", place)
