"""Adding names to a system. A function of p is a lattice parameter, with partners for q and k."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from laxcore.algebra.expression import Expr, Symbol
from laxcore.algebra.indexed import INDICES, Term, stem_of, term_of
from laxcore.base.errors import InputError, Undecided
from laxcore.lattice.sites import CUBE, SPACE, Direction
from laxcore.lattice.system import Line, System, entries_of, symbols_in
from laxcore.lattice.variables import Lattice, unused
from laxcore.printing.infix import TEXT


class Tied(Undecided):
    """No function of one direction's parameters will do for it."""


class Column(NamedTuple):
    """The parameters of one direction; of sequences, the terms at one offset."""

    direction: Direction
    offset: int = 0


FIRST = Column("1")


def formulas_of(system: System) -> Iterator[Expr]:
    yield from (*system.equations, *system.relations)
    yield from (formula for _, own in system.faces for formula in own)
    yield from (line.expr for line in entries_of(system.lax))


class NewNames:
    """Each function is written for direction 1, and moved from there."""

    def __init__(self, system: System) -> None:
        self.system, self._lattice = system, system.lattice
        self._column = {
            name: Column(direction, offset)
            for offset in sorted(self._lattice.offsets, key=abs, reverse=True)
            for direction in SPACE
            for name in self._lattice.along(direction, offset)
        }
        self._taken = {*system.symbols, *map(stem_of, system.symbols)}
        self._triples: dict[Expr, tuple[str, ...]] = {}
        self._names: dict[Expr, dict[Column | None, str]] = {}
        self.identities: list[Expr] = []
        """Each is for the last new name that it holds."""

    def column_of(self, formula: Expr, whole: Expr) -> Column | None:
        """None for a constant. `whole` is what the user typed around it."""
        held = {name: self._column[name] for name in formula.symbols if name in self._column}
        shifted = {own for name, own in held.items() if own.offset or term_of(name)}
        if len({own.direction for own in held.values()}) > 1 or len(shifted) > 1:
            meant = TEXT.formula(whole.replaced(self.system.definitions))
            raise Tied(
                f"{meant} ties the parameters of two directions in a way that no addition theorem "
                "undoes, so the equation cannot be laid on the other faces of the cube"
            )
        return next(iter(shifted or held.values()), None)

    def moved(self, formula: Expr, old: Column | None, new: Column | None) -> Expr:
        if not old or not new:
            return formula
        along = self._lattice.along
        return formula.renamed(dict(zip(along(*old), along(*new), strict=True)))

    def name(self, meaning: Expr, prefix: str, label: Expr, column: Column | None) -> Symbol:
        """For `meaning`, moved to `column`. It is called after `label`, moved likewise."""
        if meaning not in self._names:
            self._names[meaning] = self._new(meaning, prefix, label)
        names = self._names[meaning]
        return Symbol(names[None] if None in names else names[column or FIRST])

    def _new(self, meaning: Expr, prefix: str, label: Expr) -> dict[Column | None, str]:
        def fresh(formula: Expr) -> str:
            plain = formula.renamed({name: stem_of(name) for name in formula.symbols})
            words = re.findall(r"\w+", str(plain).replace("*", "").replace("/", "_over_"))
            wanted = "_".join([prefix, *words])[:40].rstrip("_")
            self._taken.add(name := unused([wanted, wanted + "_new"], self._taken))
            return name

        if not self.column_of(meaning, meaning):
            return {None: fresh(label)}
        triple = tuple(fresh(self.moved(label, FIRST, Column(d))) for d in SPACE)
        lattice, self._triples[meaning] = self._lattice, triple
        terms = [
            str(Term(stem, letter, lattice.first_terms[letter]))
            for stem, letter, d in zip(triple, INDICES, SPACE, strict=False)
            if any(map(term_of, self.moved(meaning, FIRST, Column(d)).symbols))
        ]
        own = Lattice((), [triple], CUBE, terms, list(lattice.first_terms.values()))
        columns = (Column(d, offset) for d in SPACE for offset in lattice.offsets)
        return {column: own.along(*column)[0] for column in columns}

    def finished(self, change: Callable[[Expr], Expr], **functions: object) -> System:
        """With every formula changed, and without the new names that none then holds."""
        system = self.system

        def line(own: Line) -> Line:
            try:
                return Line(change(own.expr), own.place)
            except ZeroDivisionError:
                raise InputError("this divides by zero", own.place) from None
            except InputError as error:
                raise InputError(error.cause, own.place) from None

        equations, relations = ([line(own) for own in part] for part in system.lines())
        faces = {side: list(map(line, own)) for side, own in system.face_lines().items()}
        lax = {k: tuple(tuple(map(line, row)) for row in rows) for k, rows in system.lax.items()}
        in_faces = [own for lines in faces.values() for own in lines]
        held = set(symbols_in([*equations, *relations, *in_faces, *entries_of(lax)]))
        identities, kept = self._needed(held)
        relations += [Line(own, system.origin) for own in identities]
        meanings = {
            name: self.moved(meaning, FIRST, column).replaced(system.definitions)
            for meaning in kept
            for column, name in self._names[meaning].items()
        }
        constants = [self._names[meaning].get(None) for meaning in kept]
        return replace(
            system,
            equations=tuple(own.expr for own in equations),
            relations=tuple(own.expr for own in relations),
            faces=tuple((side, tuple(own.expr for own in lines)) for side, lines in faces.items()),
            places=tuple(own.place for own in (*equations, *relations, *in_faces)),
            lax=lax,
            sides=tuple((change(a), change(b)) for a, b in system.sides),
            parameters=(*system.parameters, *filter(None, map(self._triples.get, kept))),
            constants=(*system.constants, *filter(None, constants)),
            functions=system.functions._replace(
                definitions={**system.definitions, **meanings},
                identities=(*system.functions.identities, *identities),
                **functions,  # type: ignore[arg-type]
            ),
        )

    def _needed(self, held: set[str]) -> tuple[list[Expr], list[Expr]]:
        """The identities and the meanings. cos p alone is a free name, and needs no sin p."""
        meaning_of: Mapping[str, Expr] = {
            name: meaning for meaning, names in self._names.items() for name in names.values()
        }
        used = {meaning_of[name] for name in held if name in meaning_of}
        groups = [
            [meaning_of[n] for n in own.symbols if n in meaning_of] for own in self.identities
        ]
        identities = []
        for identity, own in zip(self.identities, groups, strict=True):
            related = {meaning for group in groups if own[:1] == group[:1] for meaning in group}
            if used.issuperset(own[-1:]) and (len(own) < 2 or len(related & used) > 1):
                identities.append(identity)
        used.update(meaning_of[n] for own in identities for n in own.symbols if n in meaning_of)
        return identities, [meaning for meaning in self._names if meaning in used]
