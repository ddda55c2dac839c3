"""Signs in the names that an input was not read as its author meant."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

from laxcore.algebra.expression import Expr, Product, Sum, Symbol, subtract
from laxcore.base.errors import Doubt, Place
from laxcore.base.lazy import lazy
from laxcore.lattice.sites import SQUARE
from laxcore.lattice.variables import spelt
from laxcore.printing.infix import over_and_under
from laxcore.printing.letters import LATEX_LETTERS
from laxcore.read.draft import Draft
from laxcore.read.names import (
    AS_A_NUMBER,
    BY_COMPONENTS,
    BY_SITE,
    CORNERS,
    USUAL_INDICES,
    holds_index,
    letters_of,
    pieces,
)
from laxcore.read.system.parameters import partners

_WITH_INDICES = "If that is meant, write the fields with their indices, as x[n+1,m]"
_DECLARE = "if it is a constant, declare it with --constants"


def _is_letter(name: str) -> bool:
    return (len(name) == 1 and name.isalpha()) or name in LATEX_LETTERS


class Suspects:
    """`standard_of` is as from names.standard_names, and `constants` are those not declared."""

    def __init__(
        self,
        draft: Draft,
        fields: Sequence[str],
        standard_of: Mapping[str, str],
        constants: Sequence[str],
        in_equations: Collection[str],
    ) -> None:
        self.draft, self.fields, self.standard_of = draft, fields, standard_of
        self.constants = [name for name in constants if name in in_equations]
        self.open_names, self.names = constants, in_equations
        written = {standard_of[name]: name for name in in_equations if name in standard_of}
        self.corners = {
            field: {c.label: written[spelt(field, c)] for c in SQUARE if spelt(field, c) in written}
            for field in fields
        }
        """For each field, how it is written at each corner where it occurs."""

    def doubts(self) -> list[Doubt]:
        own = [d for d in self.draft.doubts if not d.constant or d.constant in self.open_names]
        if self.draft.literal:
            return own
        checks = (self._bold, self._lone, self._short, self._look_alike, self._flat, self._split)
        checks_here = [c for c in checks if c != self._short or not self.draft.dimension]
        return [*own, *(doubt for check in checks_here for doubt in check())]

    def of_constants(self, parameters: Sequence[str], names: Sequence[str]) -> list[Doubt]:
        """Those that may depend on the site, or be products. `names` are all but the fields."""
        return [
            *self._indexed(),
            *(() if self.draft.literal else self._products(parameters, names)),
        ]

    def _indexed(self) -> Iterator[Doubt]:
        letters = self.draft.indices or USUAL_INDICES
        for name in (name for name in self.open_names if holds_index(name, letters)):
            from laxcore.read.system.functions.modulus import moduli

            if name not in moduli(line.expr for line in self.draft.lines):
                cause = AS_A_NUMBER if name in letters else "{} carries a lattice index"
                remedy = _WITH_INDICES if name in letters else BY_SITE
                remedy += f". If it is a constant, say so: --constants {name}"
                yield Doubt(cause.format(name), remedy, self._place(name))

    def _products(self, parameters: Sequence[str], names: Sequence[str]) -> Iterator[Doubt]:
        indices = [*(self.draft.indices or USUAL_INDICES)][:2]
        varying = {
            *self.standard_of,
            *(() if set(parameters).isdisjoint(names) else parameters[:2]),
        }
        varying.update(name for name in parameters if name in names)
        known = {*varying, *names}
        with_index = {own[-1] for own in self.open_names if _is_letter(own[:-1])} & {*indices}
        for name in self.open_names:
            if len(name) < 2 or letters_of(name) in LATEX_LETTERS:
                continue
            cuts = [(name[:at], name[at:]) for at in range(1, len(name))]
            # A letter that occurs nowhere else may still be a factor, as the a of ax is.
            ways = (
                own
                for own in cuts
                if varying.intersection(own) and all(p in varying or _is_letter(p) for p in own)
            )
            parts = pieces(name, known) or list(next(ways, ()))
            if parts:
                remedy = f"For the product write {'*'.join(parts)}; {_DECLARE}"
                # A yes for any constant is one for a product of constants.
                firm = not varying.isdisjoint(parts)
                yield Doubt(f"{name} is read as one constant", remedy, self._place(name), firm=firm)
            for stem, tail in (own for own in cuts if _is_letter(own[0])):
                has_twin = tail in indices and with_index - {tail}
                if has_twin or "".join(indices) in (tail, name):
                    cause = f"{name} may be {stem} with the lattice index {tail}, or their product"
                    yield Doubt(cause, f"{BY_SITE}; {_DECLARE}", self._place(name))

    def _place(self, name: str) -> Place:
        return self.draft.places.get(name, self.draft.equations[0].place)

    def _bold(self) -> Iterator[Doubt]:
        for field, corners in self.corners.items():
            if letters_of(field) in self.draft.bold and field not in self.draft.fields:
                yield Doubt(
                    f"the field {field} is bold, so it may be a vector or a matrix",
                    f"{BY_COMPONENTS}. If it is a number, say so: --fields {','.join(self.fields)}",
                    self._place(next(iter(corners.values()), field)),
                )

    def _lone(self) -> Iterator[Doubt]:
        """In Q = ..., the Q may name the equation, or a part of another one."""
        for sides in self.draft.sides:
            for side, other in (sides, sides[::-1]):
                if not isinstance(side, Symbol) or side.name not in self.constants:
                    continue
                name, in_front = side.name, side is sides[0]
                if self._counts[name] > 1:
                    if in_front and len(self.draft.equations) > len(self.fields):
                        cause = f"{name} is read as a constant, but may be short for the other side"
                        yield Doubt(
                            cause, f"If so, write {name} := ...; {_DECLARE}", self._place(name)
                        )
                elif self._field_factors(other) == 1:
                    letter = len(letters_of(name)) == 1 or letters_of(name) in LATEX_LETTERS
                    yield Doubt(  # A yes for any constant is one for 0.
                        f"{name} occurs once, alone on one side, so it may be the equation's name",
                        f"If so, write 0 in its place; {_DECLARE}",
                        self._place(name),
                        firm=name[0].isupper() or (in_front and not letter),
                    )

    @lazy
    def _counts(self) -> Counter[str]:
        nodes = (node for line in self.draft.lines for node in line.expr.nodes())
        return Counter(node.name for node in nodes if isinstance(node, Symbol))

    def _field_factors(self, expr: Expr) -> int:
        """A product of several is no equation if it is set to zero."""
        over = over_and_under(expr)[1] if isinstance(expr, Product) else [expr]
        held = [part for part in over if not self.standard_of.keys().isdisjoint(part.symbols)]
        return len(held) if any(isinstance(part, Sum) for part in held) else 0

    def _short(self) -> Iterator[Doubt]:
        """Fields at too few corners."""
        if not self.draft.edges and all(
            corners.keys() <= {""} for corners in self.corners.values()
        ):
            cause = f"the field {self.fields[0]} is never shifted"
            yield Doubt(cause, f"{CORNERS} A,B,C,D", self._place(self.fields[0]))
        # With an equation for each, they are fields whatever corners they lack.
        spare = len(self.fields) > len(self.draft.equations)
        whole = spare and any(len(corners) > 2 for corners in self.corners.values())
        shapes = [corners.keys() for corners in self.corners.values()]
        on_edges = [{"", "1"}, {"", "2"}]  # Together they are the x, x2, y, y1 of an edge map.
        on_edges *= all(shape in shapes for shape in on_edges)
        for field, corners in self.corners.items():
            if not corners or not whole or field in self.draft.fields or corners.keys() in on_edges:
                continue
            name = corners[max(corners)]
            if corners.keys() == {""}:
                cause = f"the field {field} is never shifted"
                remedy = f"Write a constant without indices. {BY_SITE}"
                yield Doubt(cause, remedy, self._place(name))
            elif corners.keys() == {"", "2"} and field not in self.draft.shifted:
                yield self._flattened(name, field, f"{field} is read as a field, but {name}")
            elif len(corners) == 1 or corners.keys() in ({"", "1"}, {"", "2"}):
                cause = f"{field} is read as a field, but occurs only as "
                cause += " and ".join(corners.values())
                remedy = f"If it is one, list the fields with --fields; {_DECLARE}, or rename it"
                yield Doubt(cause, remedy, self._place(name))

    def _look_alike(self) -> Iterator[Doubt]:
        """Constants that may be a corner which a field lacks, or the field in another guise."""
        for field, corners in self.corners.items():
            missing = [spelt(field, corner) for corner in SQUARE if corner.label not in corners]
            missing *= not (self.draft.edges or self.draft.dimension)
            for name in self.constants:
                marked = name.startswith(field + "_")
                alike = (
                    name.lower().startswith(letters_of(field).lower())
                    and letters_of(name) not in LATEX_LETTERS
                )
                if marked or (missing and alike and len(letters_of(name)) <= len(field) + 2):
                    lacks = f", which never occurs as {' or '.join(missing)}" * bool(missing)
                    yield Doubt(
                        f"{name} is read as a constant, but looks like the field {field}{lacks}",
                        f"If it is a corner, write it as the others, or use --corners; {_DECLARE}",
                        self._place(name),
                    )

    def _flat(self) -> Iterator[Doubt]:
        for name in self.constants:
            stem = name[:-1]
            numbered = name[-1] in "23456789" and stem + "1" not in self.names
            beside = stem in self.names or (stem in ("p", "q") and stem + "3" in self.names)
            if numbered and (beside or self._has_bare_partner(stem)):
                yield self._flattened(name, stem, name)

    def _has_bare_partner(self, stem: str) -> bool:
        """As p2 has in q². Other letters are no lattice parameters beside p and q."""
        if stem in ("p", "q") or "p" in self.names or "q" in self.names:
            return {"p": "q", "q": "p"}.get(stem) in self.names
        return any(stem in partners(name) or name in partners(stem) for name in self.constants)

    def _flattened(self, name: str, stem: str, subject: str) -> Doubt:
        cause = f"{subject} may be {stem}^{name[-1]} with its exponent flattened by a paste"
        return Doubt(cause, f"If so, write {stem}^{name[-1]}; {_DECLARE}", self._place(name))

    def _split(self) -> Iterator[Doubt]:
        equations, fields = len(self.draft.equations), len(self.fields)
        if self.draft.breaks and equations > fields:
            sided = {subtract(*sides) for sides in self.draft.sides}
            yield Doubt(
                f"a new equation is read from here, which makes {equations} for "
                f"{fields} field{'s' * (fields > 1)}",
                "To carry an equation on, put its operator (* or \\times) at the break. Give "
                "unrelated equations one at a time, and end each equation of a system with ;",
                self.draft.breaks[0],
                # If all or none have an =, no row can be a factor of the next.
                firm=fields == 1
                or 0 < sum(line.expr in sided for line in self.draft.equations) < equations,
            )
