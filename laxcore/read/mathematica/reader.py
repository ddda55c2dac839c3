"""Data files of the Mathematica programs of Hereman (2009) and Bridgman and Hereman (2017)."""

from __future__ import annotations

import re
from dataclasses import replace
from difflib import get_close_matches

from laxcore.algebra.expression import Symbol
from laxcore.base.errors import Doubt, InputError, Place
from laxcore.base.notes import Note
from laxcore.lattice.cube import OTHER_FACES
from laxcore.lattice.sites import CUBE, SQUARE
from laxcore.lattice.system import Lax, Line, entries_of, symbols_in
from laxcore.lattice.variables import spelt
from laxcore.read import hints
from laxcore.read.draft import Draft
from laxcore.read.mathematica.equation import HOUSEKEEPING, the_equation, used_names
from laxcore.read.mathematica.functions import Functions
from laxcore.read.mathematica.values import Definitions, Value
from laxcore.read.names import holds_index, pieces
from laxcore.read.scope import Scope
from laxcore.read.source import Source
from laxcore.read.tokens import Snippet

MATRICES = {"L": "laxPairMatrixL", "M": "laxPairMatrixM"}
MATRICES |= {"L_odd": "laxPairMatrixLOdd", "M_odd": "laxPairMatrixMOdd"}
MATRICES |= {"L2": "laxPairMatrixL2", "M1": "laxPairMatrixM1"}
SCALARS = {"t": "tFunc", "s": "sFunc"}
CONSTANTS = "latticeConstants"
_SAVED = "(* Written by laxcore. *)"
FACES = {side: f"{side}Face" for side in OTHER_FACES}
_MATRICES_2009 = {"L": "candidateL", "M": "candidateM"}
_SCALARS_2009 = {"t": "tchoice", "s": "schoice"}
_EQUATIONS = ("ddeEquationListINPUT", "ddEQ", "lattice")
_FLAGS = {"explicitScalars": True, "LaxPairGiven": False, "byhand": False}
"""With their defaults."""
_OF_THE_PAIR = {
    *MATRICES.values(),
    *SCALARS.values(),
    *_MATRICES_2009.values(),
    *_SCALARS_2009.values(),
    *_FLAGS,
}
KEYS = [
    *MATRICES.values(),
    *SCALARS.values(),
    *FACES.values(),
    "edgeFields",
    CONSTANTS,
    *_MATRICES_2009.values(),
    *_SCALARS_2009.values(),
    *("ddEQ", "ddeEquationListINPUT", "nameINPUT", "explicitScalars", "paramEquivalences"),
    *("name", "lattice", "LaxPairGiven", "byhand", "latticeParameters", "parameterRelations"),
]


def read(source: Source) -> Draft:
    return _File(source).draft()


class _File:
    def __init__(self, source: Source) -> None:
        self.source, self.scope = source, Scope()
        self.file = Definitions(Snippet(source.text, source.origin), self.scope)

    def draft(self) -> Draft:
        file, scope = self.file, self.scope
        key = next((k for k in _EQUATIONS[:2] if k in file.values), "")
        if key:
            equations = self._lines(key)
            lax = self._lax(MATRICES, SCALARS if self._flag("explicitScalars") else {})
        elif "lattice" in file.functions:
            equations = self._lattice()
            lax = self._lax(
                _MATRICES_2009 if self._flag("LaxPairGiven") else {},
                _SCALARS_2009 if self._flag("byhand") else {},
            )
        else:
            return self._one_equation()
        self._question_what_is_ignored()
        parameters, edges = (
            [tuple(str(line.expr) for line in row) for row in self._rows(key)]
            for key in ("latticeParameters", "edgeFields")
        )
        relations = self._lines("parameterRelations")
        scope.corners = CUBE
        faces = {side: lines for side, key in FACES.items() if (lines := self._lines(key))}

        fields = {
            spelt(field, corner)
            for field in scope.shifted
            for corner in (CUBE if faces else SQUARE)
        }
        lattice = parameters[0] if parameters else ("p", "q", "k")
        functions = Functions(file, lattice, fields)

        def resolved(lines: tuple[Line, ...]) -> tuple[Line, ...]:
            try:
                return tuple(Line(functions.resolved(expr), place) for expr, place in lines)
            except ZeroDivisionError:
                raise InputError("with its rules this divides by zero", lines[0].place) from None

        equations, relations = resolved(equations), resolved(relations)
        lax = {key: tuple(map(resolved, rows)) for key, rows in lax.items()}
        if functions.triples:
            parameters = [*(parameters or [lattice[:2]]), *functions.triples]
        draft = Draft(
            equations,
            self._name(),
            tuple(sorted(scope.shifted)),
            tuple(parameters),
            relations=relations,
            lax=lax,
            literal=True,
            up_to_scale="t" not in lax,  # The authors' programs then work the scalars out.
            faces={side: resolved(lines) for side, lines in faces.items()},
            edges=tuple(edges),
        )
        return self._with_constants(scope.completed(draft), {*fields, *lattice})

    def _one_equation(self) -> Draft:
        """It is not one of the authors' files, so its names are read as typed ones are."""
        file, scope = self.file, self.scope
        near = self._misspelt()
        if not set(_EQUATIONS).isdisjoint(near.values()) or not file.values.keys().isdisjoint(
            set(KEYS) - {"name"}
        ):
            cause = "neither ddEQ nor lattice[x_,x1_,x2_,x12_,p_,q_] is defined."
            guesses = (self._ignored(key, own) for key, own in near.items())
            raise InputError(" ".join([cause, *guesses]), Place(self.source.origin))
        equations = self._flat(*the_equation(file))
        for key in file.calls:
            cause = f"{key} is an undefined function. Write it out. {hints.SECOND_PARAMETER}"
            raise InputError(cause, scope.places[key])
        return scope.completed(Draft(equations, self._name()))

    def _misspelt(self) -> dict[str, str]:
        """The definitions that nothing uses, and for each the key that it is like."""
        used, by_case = used_names(self.file), {key.lower(): key for key in KEYS}
        return {
            key: by_case[near]
            for key in self.file.values
            if key not in KEYS and key not in used and len(key) > 3
            for near in get_close_matches(key.lower(), by_case, 1, 0.7)
        }

    def _ignored(self, key: str, meant: str) -> Note:
        return Note("key_is_ignored", place=self._place(key), key=key, meant=meant)

    def _question_what_is_ignored(self) -> None:
        """It is refused, unless the file means the same with it."""
        file, scope = self.file, self.scope
        for key, meant in self._misspelt().items():
            given = meant in file.values or meant in ("name", "nameINPUT", *_EQUATIONS)
            place = self._place(key)
            scope.warnings.append(self._ignored(key, meant))
            if not given and file.values[key][-1].node.token.text != str(_FLAGS.get(meant)):
                doubt = Doubt(f"the key {key} is not known", f"Write {meant}, or remove it", place)
                scope.doubts.append(doubt._replace(of_the_pair=meant in _OF_THE_PAIR))
        for node in file.bare:
            place, cause = file.snippet.place(node.token.offset), "this statement defines nothing"
            if node.head == "string" or (node.head == "call" and node.token.text in HOUSEKEEPING):
                scope.warnings.append(Note("statement_is_ignored", place=place))
            else:
                remedy = "Remove it; or, if it carries on the line above, move its operator there"
                scope.doubts.append(Doubt(cause, remedy, place))

    def _with_constants(self, draft: Draft, known: set[str]) -> Draft:
        """Mathematica takes pq for one name, so it is one here too, with a warning."""
        names = symbols_in([*draft.equations, *entries_of(draft.lax)])
        doubtful = {
            name: parts for name in names if name not in known and (parts := pieces(name, known))
        }
        remarks = [
            f"{name} is read as one constant, not as {'*'.join(p)}" for name, p in doubtful.items()
        ]
        declared = [str(line.expr) for line in self._lines(CONSTANTS)]
        if CONSTANTS not in self.file.values and self.source.text.startswith(_SAVED):
            # A result that was saved before the key existed. In it, an n was a constant.
            known = known.union(*draft.parameters)
            declared = [name for name in names if holds_index(name) and name not in known]
        return replace(
            draft, constants=(*declared, *doubtful), warnings=(*draft.warnings, *remarks)
        )

    def _place(self, key: str) -> Place:
        return self.file.snippet.place(self.file.values[key][-1].node.token.offset)

    def _flag(self, key: str) -> bool:
        value = self.file.value_of(key)
        if value not in (None, Symbol("True"), Symbol("False")):
            raise InputError(f"{key} must be True or False", self._place(key))
        return _FLAGS[key] if value is None else value == Symbol("True")

    def _name(self) -> str:
        definition = self.file.last("nameINPUT") or self.file.last("name")
        if definition is None or definition.node.head not in ("string", "name"):
            return self.source.name
        text = definition.node.token.text
        if definition.node.head == "name":
            return text

        def unescaped(match: re.Match[str]) -> str:
            return chr(min(int(match[1][1:], 16), 0x10FFFF)) if len(match[1]) > 1 else match[1]

        return re.sub(r'\\(:[0-9a-fA-F]{4}|\|[0-9a-fA-F]{6}|["\\])', unescaped, text[1:-1])

    def _flat(self, value: Value | None, place: Place) -> tuple[Line, ...]:
        if isinstance(value, list):
            return tuple(line for part in value for line in self._flat(part, place))
        return () if value is None else (Line(value, place),)

    def _lines(self, key: str) -> tuple[Line, ...]:
        if key not in self.file.values:
            return ()
        shown = "ddEQ" if key == "ddeEquationListINPUT" and "ddEQ" in self.file.values else key
        return self._flat(self.file.value_of(key), self._place(shown))

    def _rows(self, key: str) -> tuple[tuple[Line, ...], ...]:
        value = self.file.value_of(key)
        if value is None:
            return ()
        if not isinstance(value, list) or not all(map(_is_row, value)):
            raise InputError(
                f"{key} must be a list of rows, such as {{{{a, b}}, {{c, d}}}}", self._place(key)
            )
        return tuple(self._flat(row, self._place(key)) for row in value)

    def _lattice(self) -> tuple[Line, ...]:
        node = self.file.functions["lattice"].node
        self.scope.shifted["x"] = None
        arguments = [Symbol(name) for name in ("x", "x1", "x2", "x12", "p", "q")]
        return self._flat(
            self.file.apply("lattice", arguments, node), self.file.snippet.place(node.token.offset)
        )

    def _lax(self, matrices: dict[str, str], scalars: dict[str, str]) -> Lax:
        lax = {ours: self._rows(theirs) for ours, theirs in matrices.items()}
        lax |= {
            ours: (lines,) for ours, theirs in scalars.items() if (lines := self._lines(theirs))
        }
        return {key: rows for key, rows in lax.items() if rows}


def _is_row(value: Value) -> bool:
    return isinstance(value, list) and bool(value) and not any(isinstance(v, list) for v in value)
