"""Undefined functions of the lattice parameters, such as g[p] and G[-p,-q], as parameters.

g[p] becomes one more parameter of each direction. G[-p,-q] belongs to two directions, so it is
written in terms of such parameters, in a way that keeps the relations among its values on the
faces of the cube and adds none.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from laxcore.algebra.expression import ZERO, Expr, Symbol, multiply, subtract
from laxcore.algebra.modular import ModularPoint
from laxcore.base.errors import InputError, Undecided
from laxcore.base.notes import Note
from laxcore.lattice.variables import unused
from laxcore.read.mathematica.syntax import Node
from laxcore.read.mathematica.values import Call, Definitions

_ROUNDS = 10


class Functions:
    def __init__(self, file: Definitions, lattice: Sequence[str], fields: Collection[str]) -> None:
        self.file, self.lattice, self.fields = file, tuple(lattice), fields
        self.triples: list[tuple[str, ...]] = []
        self._names: dict[str, str] = {}
        self._rules: dict[str, Expr] = {}
        self._point = ModularPoint((), "rules")
        if definition := file.last("paramEquivalences"):
            node = definition.node
            for rule in node.arguments if node.head == "list" else (node,):
                self._add_rule(rule)

    def _add_rule(self, rule: Node) -> None:
        file = self.file
        if rule.head not in ("->", ":>"):
            file.fail("paramEquivalences must be a list of rules, such as G[q,p] -> -G[p,q]", rule)
        left, right = (file.scalar(file.evaluate(side), side) for side in rule.arguments)
        if not isinstance(left, Symbol):
            file.fail("the left side of a rule must be a name or one undefined function", rule)
        self._rules[left.name] = right

    def resolved(self, expr: Expr) -> Expr:
        """`expr` with every undefined function replaced."""
        special = [name for name in expr.symbols if name in self.file.calls or name in self._rules]
        return expr.replaced({name: self._resolve(name) for name in special}) if special else expr

    def _ruled(self, expr: Expr) -> Expr:
        for _ in range(_ROUNDS):
            if not self._rules.keys() & expr.symbols:
                return expr
            if sum(1 for _ in expr.nodes()) > 10_000:
                break
            expr = expr.replaced(self._rules)
        raise InputError(
            "the rules of paramEquivalences go round in a circle", self.file.snippet.place(0)
        )

    def _at(self, call: Call, old: Sequence[int], new: Sequence[int]) -> Symbol:
        """The stand-in of the same function in other directions."""
        names = {self.lattice[i]: self.lattice[j] for i, j in zip(old, new, strict=True)}
        moved = Call(call.function, tuple(argument.renamed(names) for argument in call.arguments))
        self.file.calls[str(moved)] = moved
        return Symbol(str(moved))

    def _resolve(self, key: str) -> Expr:
        call = self.file.calls.get(key)
        if call is None:
            return self._constant(self._ruled(Symbol(key)), key)
        held = list(dict.fromkeys(name for a in call.arguments for name in a.symbols))
        if any(name in self.fields or name in self.file.calls for name in held):
            raise InputError(
                f"{key} is an undefined function of more than parameters",
                self.file.scope.places[key],
            )
        own = [self.lattice.index(name) for name in held if name in self.lattice]
        if len(own) > 2:
            raise Undecided(Note("function_of_three_directions", key=key))
        others = [(), [(0,), (1,), (2,)], [(0, 1), (0, 2), (1, 2)]][len(own)]
        values = [self._ruled(self._at(call, own, new)) for new in others]
        here = self._ruled(Symbol(key))
        if not own:
            return Symbol(self._name(key)) if here == Symbol(key) else self._constant(here, key)
        untouched = values == [self._at(call, own, new) for new in others]
        if untouched and len(own) == 1:
            return Symbol(self._triple([str(value) for value in values])[own[0]])
        if not self.file.calls.keys() & here.symbols:
            renamings = (
                {self.lattice[i]: self.lattice[j] for i, j in zip(own, new, strict=True)}
                for new in others
            )
            if all(self._equal(here.renamed(n), v) for n, v in zip(renamings, values, strict=True)):
                return here
        if len(own) == 2:
            return self._of_two(call, own, here, values, untouched)
        raise Undecided(Note("rules_differ", key=key))

    def _of_two(
        self, call: Call, own: list[int], here: Expr, values: list[Expr], untouched: bool
    ) -> Expr:
        front, bottom, left = values
        stems = [f"{call.function}[{name}]" for name in self.lattice]
        label = str(self._at(call, own, (0, 1)))
        differences = (bottom, left, ZERO)
        independent = len({*bottom.symbols, *left.symbols} & self.file.calls.keys()) == 2
        if (
            independent
            and len(bottom.symbols) == len(left.symbols) == 1
            and self._equal(front, subtract(bottom, left))
            and self._equal(here, subtract(*(differences[i] for i in own)))
        ):
            g = self._triple([f"{stem} {label}" for stem in stems])
            self._tell(Note("function_is_a_difference", label=label, first=g[0], second=g[1]))
            return subtract(*(Symbol(g[i]) for i in own))
        # On the three faces a(p) b(q), a(p) b(k) and a(q) b(k) are as independent as any symbols.
        if untouched and own[0] < own[1]:
            a, b = (self._triple([f"{stem} {label} {part}" for stem in stems]) for part in "ab")
            self._tell(Note("function_is_free", label=label, first=a[0], second=b[1]))
            return multiply([Symbol(a[own[0]]), Symbol(b[own[1]])])
        raise Undecided(Note("function_of_two_directions", label=label))

    def _constant(self, value: Expr, key: str) -> Expr:
        if key in self.lattice or any(
            n in self.lattice or n in self.file.calls for n in value.symbols
        ):
            raise Undecided(Note("rule_holds_more", key=key))
        return value

    def _equal(self, a: Expr, b: Expr) -> bool:
        try:
            return not (a.has_radical or b.has_radical or self._point.value(subtract(a, b)))
        except ZeroDivisionError:
            return False

    def _tell(self, remark: str) -> None:
        self.file.scope.warnings.append(remark)

    def _triple(self, keys: Sequence[str]) -> tuple[str, ...]:
        triple = tuple(map(self._name, keys))
        if triple not in self.triples:
            self.triples.append(triple)
        return triple

    def _name(self, key: str) -> str:
        """G[-p, -a] is called G_p_a, unless that is taken."""
        if key not in self._names:
            words = re.findall(r"[A-Za-z0-9]+", key.partition("]")[0]) or ["f"]
            taken = {*self.file.scope.places, *self._names.values()}
            name = "_".join(word if word[0].isalpha() else f"n{word}" for word in words)
            self._names[key] = unused([name, *(f"{name}_{c}" for c in "bcdefgh")], taken)
        return self._names[key]
