"""The command `transform`: a change of variables in a system and in its pair."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import Expr, Symbol, calls_in, denominators_in
from laxcore.algebra.indexed import AXES, INDICES, SIGNS, sign
from laxcore.algebra.polynomial import Polynomial, Quotient
from laxcore.base.errors import InputError, Place, Undecided
from laxcore.commands.result import Result
from laxcore.commands.run import Run
from laxcore.hooks import hookimpl
from laxcore.lattice.signs import moved_by
from laxcore.lattice.sites import C0
from laxcore.lattice.system import LINEAR, SCALE_OF, System
from laxcore.lattice.variables import Variable, advanced
from laxcore.printing.tidy import Names, Tidy
from laxcore.read.reported import lax_table
from laxcore.read.source import Source
from laxcore.report.document import Block, Heading, Paragraph, system_formulas
from laxcore.report.report import Report
from laxcore.runtime.command import USUAL_OPTIONS, Command, Option

_PLACE = Place("--map")
_UNFINISHED = "The work on the pair was not finished."
_LEFT_BEHIND = "The pair is left behind: it would hold n or m, and could not be proved so."


@dataclass(frozen=True, repr=False, kw_only=True)
class Transformed(Report):
    """`system` is the new one."""

    map: Mapping[str, Expr] = field(default_factory=dict)
    pair: Result | None = None
    """The verdict on the new pair, if the system had one."""
    without: str = "The system had no pair to carry along."
    """Why there is no pair."""

    @property
    def L(self) -> Any:
        return self.pair.L if self.pair is not None else None

    @property
    def M(self) -> Any:
        return self.pair.M if self.pair is not None else None

    @property
    def wave(self) -> str | None:
        return self.pair.wave if self.pair is not None else None

    @property
    def summary(self) -> str:
        if not self.answer:
            return super().summary
        return "The variables are changed. " + (
            self.without if self.pair is None else self.pair.summary
        )

    def to_dict(self) -> dict[str, Any]:
        pair, own = self.pair.to_dict() if self.pair is not None else {}, super().to_dict()
        texts = {name: str(formula) for name, formula in self.map.items()}
        return dict.fromkeys("LM") | pair | own | {"map": texts}

    def definitions(self) -> Mapping[str, Any]:
        return self.pair.definitions() if self.pair is not None else {}

    def formulas(self) -> list[Block]:
        if self.pair is not None:
            return self.pair.formulas()
        return system_formulas(self.system) if self.system else []

    def document(self) -> list[Block]:
        blocks = super().document()
        if not self.answer:
            return blocks
        put = (Paragraph(own, " was put for ", Symbol(name), ".") for name, own in self.map.items())
        rest = self.pair.document()[len(blocks) :] if self.pair is not None else []
        none = [Paragraph(self.without)]
        return [*blocks, Heading("Change of variables"), *put, *(rest or none)]


def transform(run: Run, source: Source, map: Sequence[object]) -> Transformed:
    (aside := run.aside()).warnings = run.warnings
    old = aside.read(source, "any")
    old.refuse_doubts()
    change = _Change(run, old, map)
    new = run.aside().read(Report(system=change.system()), "any" if old.dimension else "cube")
    report = Transformed(answer=True, system=new, map=change.typed)
    run.provisional(lambda: replace(report, without=_UNFINISHED))
    held = {name for own in change.typed.values() for name in own.symbols} - {*old.constants}
    has_indices = not held.isdisjoint(AXES[: old.dimension or 2])
    # A pair with n or m in it is of less use than that of the new cube.
    if has_indices and not (old.lax or old.dimension) and (derived := run.aside().derive(new)):
        return replace(report, pair=derived)
    if (table := _pair(run.aside(), source, old)) is None:
        return report
    lax: dict[str, object] = {"wave": old.wave} if LINEAR in table else {}
    for key, rows in table.items():
        own = [[change.applied(entry) for entry in row] for row in rows]
        lax[key] = own if key in SCALE_OF else [row[0] for row in own] if key == LINEAR else own[0]
    # The proof is far shorter in the old fields.
    (judge := Run(replace(run.context, chart=change.chart(new)))).warnings = run.warnings
    if not has_indices:
        pair = judge.verify(new, lax)
        return replace(report, system=pair.system or new, pair=pair)
    with suppress(InputError):
        pair = judge.verify(replace(new, indices=AXES[: old.dimension or 2]), lax)
        if pair.answer is not None:
            return replace(report, system=pair.system or new, pair=pair)
    return replace(report, without=_LEFT_BEHIND)


def _pair(
    run: Run, source: Source, system: System
) -> Mapping[str, Sequence[Sequence[Expr]]] | None:
    """Its own, or else that of the cube."""
    with suppress(InputError, Undecided):
        if system.lax:
            return (
                lax_table(run.pair(source) if not system.dimension else run.verify(source)) or None
            )
        if not system.dimension and (derived := run.derive(source)):
            return lax_table(derived)
    return None


class _Change:
    def __init__(self, run: Run, system: System, items: Sequence[object]) -> None:
        self._run, self._system = run, system
        self._formulas: dict[str, Expr] = {}
        """By field, in the old names."""
        self._renamed: dict[str, str] = {}
        for item in items:
            self._add(*_sides(item))
        self.typed = {
            name: own.renamed(self._new_names(own)) for name, own in self._formulas.items()
        }
        self._require_invertible()

    def _origin(self, field: str) -> str:
        return Variable(field, C0).indexed(self._system.dimension)

    def _add(self, left: object, right: object) -> None:
        system, run = self._system, self._run
        name, formula = run.expression(system, left), run.expression(system, right)
        variable = system.variable_of(name.name) if isinstance(name, Symbol) else None
        if not variable or variable.site != C0 or variable.field not in system.fields:
            raise InputError(
                f"before the equals sign stands one of the fields {', '.join(system.fields)}",
                _PLACE,
            )
        if variable.field in self._formulas:
            raise InputError(f"{variable.field} is given two formulas", _PLACE)
        if calls_in([formula]):
            raise InputError("the formula must be rational", _PLACE)
        held = [own for name in formula.symbols if (own := system.variable_of(name))]
        edge = dict(system.lattice.fields)
        if any(own.site != C0 or edge[own.field] != edge[variable.field] for own in held):
            raise InputError(
                "the formula may hold only fields at the same site, without shifts", _PLACE
            )
        if not held:
            known = {*system.symbols, *INDICES, *self._renamed.values()}
            new = [name for name in formula.symbols if name.isidentifier() and name not in known]
            if len(new) != 1 or not new[0].isalpha():
                cause = (
                    f"write the formula in {variable.field}, which then stands for the new field"
                )
                raise InputError(f"it is not clear which name is the new field; {cause}", _PLACE)
            self._renamed[variable.field] = new[0]
            formula = formula.renamed({new[0]: self._origin(variable.field)})
        self._formulas[variable.field] = formula

    def _require_invertible(self) -> None:
        ring, fields = self._run.ring(self._system), list(self._formulas)
        try:
            images = [ring(self._formulas[name]) for name in fields]
            rows = [
                dict(enumerate(own.diff(self._origin(name)) for name in fields)) for own in images
            ]
            ring.require_unit(matrices.determinant(rows, ring).top)
        except ZeroDivisionError:
            raise InputError(
                "this map cannot be inverted, or divides by zero at some sites", _PLACE
            ) from None

    def _new_names(self, formula: Expr) -> dict[str, str]:
        system, names = self._system, {}
        for name in formula.symbols:
            if (own := system.variable_of(name)) and own.field in self._renamed:
                names[name] = own._replace(field=self._renamed[own.field]).indexed(system.dimension)
        return names

    def _substituted(self, formula: Expr) -> Expr:
        system, values = self._system, {}
        for name in formula.symbols:
            if (variable := system.variable_of(name)) and (
                image := self._formulas.get(variable.field)
            ):
                step = variable.site
                names = {
                    n: own.moved(step).indexed(system.dimension)
                    if (own := system.variable_of(n))
                    else advanced(n, step)
                    for n in image.symbols
                }
                counted = [n for n in INDICES if n not in system.constants]
                values[name] = moved_by(image.renamed(names), step, counted)
        return formula.replaced(values)

    def chart(self, new: System) -> dict[str, Quotient]:
        """Those of the maps that are Möbius maps of one field, the same at all sites."""
        if new.dimension or new.edges:
            return {}
        algebra, maps = self._run.algebra(new), {}
        for old, formula in self.typed.items():
            name = self._renamed.get(old, old)
            if {*formula.symbols} <= {name, *new.constants}:
                own = algebra.quotient(algebra.cancel(algebra.fraction(formula)))
                if max(own.numerator.degree(name), own.denominator.degree(name)) == 1:
                    maps[name] = own
        return maps

    def applied(self, formula: Expr) -> Expr:
        new = self._substituted(formula)
        return new.renamed(self._new_names(new))

    def _equation(self, equation: Expr) -> Expr:
        """Multiplied out, without denominators and constant factors."""
        system, ring = self._system, self._run.ring(self._system)
        top = ring(equation := self._substituted(equation)).top
        below = (own for own in denominators_in(equation) if SIGNS.keys().isdisjoint(own.symbols))
        poles = [ring(own).top for own in below]
        algebra = ring.algebra
        top = algebra.without_factors_of(top, poles) if algebra.size(top) else top
        variables = frozenset(filter(system.variable_of, algebra.names_in(top)))
        content = algebra.factor(
            algebra.plain(algebra.gcd(algebra.collect(top, variables).values()))
        )
        # 1 + (−1)ⁿ is zero at some sites, so it stays.
        content = content.where(lambda base: len(base) == 1 or base.symbols.isdisjoint(SIGNS))
        f = _with_one_sign(algebra.plain(algebra.ring.divide(top, algebra.expand(content)[0])))
        symbols = tuple(
            dict.fromkeys(
                [
                    *sorted(f.symbols - {*system.symbols} - variables),
                    *system.symbols,
                    *sorted(variables),
                ]
            )
        )
        constants = tuple(
            n for n in symbols if n in system.constants or n not in {*system.symbols, *variables}
        )
        # The ring has the signs of n and of m, but not their product.
        factor = Algebra(algebra.backend, symbols).factor_cheaply
        new = Tidy(Names(symbols, variables, constants), factor).equation(f)
        return new.renamed(self._new_names(new))

    def system(self) -> System:
        old = self._system
        faces = [(side, list(map(self._equation, own))) for side, own in old.faces]
        new = old.with_equations(map(self._equation, old.equations), old.relations, faces)
        held = {name for own in (*new.equations, *self._formulas.values()) for name in own.symbols}
        counted = {name for own in new.equations for name in own.symbols} - {*old.constants}
        known = {*old.symbols, *INDICES, *self._renamed.values()}
        added = sorted(
            n for n in held if n.isidentifier() and n not in known and not old.variable_of(n)
        )
        fields = tuple(self._renamed.get(name, name) for name in old.fields)
        return replace(
            new,
            name="",
            fields=fields,
            edges=tuple(tuple(self._renamed.get(name, name) for name in own) for own in old.edges),
            constants=(*new.constants, *(n for n in added if not Variable.named(n, fields))),
            indices=tuple(n for n in AXES if n in counted),
            habits=old.habits._replace(names={}, foreign={}) if self._renamed else old.habits,
        )


def _sides(item: object) -> tuple[object, object]:
    if isinstance(item, tuple) and len(item) == 2:
        return item
    left, *right = re.split(r"=|->|→|\\to\b|\\mapsto\b", str(item))
    if len(right) != 1:
        raise InputError("this takes a field and a formula, as in x=1/x", _PLACE)
    return left, right[0]


def _with_one_sign(f: Polynomial) -> Polynomial:
    """(−1)ⁿ⁺ᵐ in the place of (−1)ⁿ(−1)ᵐ."""
    both = {(sign([index]), 1) for index in INDICES}
    return Polynomial.of(
        (tuple(sorted({*m} - both | {(sign(INDICES), 1)})) if both <= {*m} else m, c)
        for m, c in f.terms
    )


@hookimpl
def laxcore_commands() -> list[Command]:
    help = "Put FORMULA for the field x. One for each field that changes."
    option = Option("map", "x=FORMULA", help, required=True, multiple=True)
    shared = [name for name in USUAL_OPTIONS if name != "steps"]
    summary = "Change the variables in a system and in its pair."
    return [
        Command("transform", summary, transform, [option], shared=shared, unfinished=Transformed())
    ]
