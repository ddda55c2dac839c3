"""The single edits after which a failing pair is proved. A random point sifts them first."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import Expr, Power, Product, subtract
from laxcore.algebra.modular import ModularPoint
from laxcore.base.errors import InputError, Undecided
from laxcore.base.lazy import lazy
from laxcore.diagnosis.edits import KINDS, Alphabet, Edit, edits
from laxcore.diagnosis.findings import Repair
from laxcore.diagnosis.trial import Trial
from laxcore.lattice.records import Face
from laxcore.lattice.signs import SIGNS, at_site
from laxcore.lattice.sites import C0, C1, C2, C12, SQUARE, Site
from laxcore.lattice.square import square_at
from laxcore.lattice.system import FAR_KEYS, SCALE_OF, Lax, Line, System, entries_of, symbols_in
from laxcore.lattice.variables import spelt
from laxcore.method.derivation import Derivation
from laxcore.method.face.neighbours import require_vertex_fields
from laxcore.method.face.solve import solve_roughly

# These keep the search to seconds, and unlike a clock they give the same answer on every machine.
_MOST_TRIALS = 4_000
"""For each kind of edit."""
_MOST_SOLVED = 600
_MOST_PROOFS = 8
_Candidate = tuple[Repair, System]
_Solutions = Sequence[tuple[int, ModularPoint]]
"""The index of an equation, and a solution of what the pair implies in its place."""
_ENDS = {"L": (C0, C1), "M": (C0, C2), "L2": (C2, C12), "M1": (C1, C12)}
_ENDS |= {SCALE_OF[key]: ends for key, ends in _ENDS.items()}


class Typos:
    """`lax` is the system's pair, with derived cores if it gives only scale factors."""

    def __init__(
        self,
        system: System,
        lax: Lax,
        algebra: Algebra,
        faces: Callable[[System], Mapping[Site, Face]],
        proved: Callable[[System], Derivation | None],
    ) -> None:
        self._system, self._lax, self._faces, self._proved = system, lax, faces, proved
        self._algebra, self._seen = algebra, list[object]()

    def repairs(self, implied: _Solutions) -> tuple[Repair, ...]:
        cheap = (
            candidate
            for kind in KINDS
            for candidate in (*self._in_the_pair(kind), *self._towards(implied, kind))
        )
        return self._best(cheap) or self._best(self._by_solving())

    def repairs_of_the_pair(self) -> tuple[Repair, ...]:
        return self._best(own for kind in KINDS for own in self._in_the_pair(kind))

    def _best(self, candidates: Iterator[_Candidate]) -> tuple[Repair, ...]:
        """A strong pair with an essential k is likelier meant, and then the shorter formula."""
        ranked = []
        for repair, system in islice(candidates, _MOST_PROOFS):
            if (found := self._proved(system)) and (verdict := found.stages.verdict):
                scaled, strength = found.strategy != "given", str(verdict.strength)
                lacks = strength != "strong", not verdict.essential, not verdict.irreducible
                growth = len(str(repair.value)) - len(str(repair.before))
                rank = (*lacks, KINDS.index(repair.kind), growth)
                ranked.append((rank, repair._replace(strength=strength, scaled=scaled)))
        return tuple(repair for _, repair in sorted(ranked, key=lambda item: item[0]))

    def _is_new(self, mark: object) -> bool:
        self._seen.append(mark)
        return mark not in self._seen[:-1]

    @lazy
    def _constants(self) -> list[str]:
        system = self._system
        held = {*symbols_in([*system.lines()[0], *entries_of(self._lax)]), system.along("3")[0]}
        held.update(name for own in system.parameters if held.intersection(own) for name in own)
        return [name for name in system.symbols if name in held and name not in system.variables]

    def _alphabet(self, formula: Expr, sites: Sequence[Site]) -> Alphabet:
        system, lattice = self._system, self._system.lattice
        shifts = {
            name: [own for site in sites if (own := spelt(field, site)) != name]
            for name in formula.symbols
            if name in system.variables
            for field in [lattice.variable[name].field]
        }
        shifts |= {name: [*SIGNS.keys() - {name}] for name in formula.symbols if name in SIGNS}
        return Alphabet(shifts, [*self._constants, *lattice.at(*sites)])

    # In the pair

    @lazy
    def _trial(self) -> Trial | None:
        for system in (self._system, replace(self._system, lax={})):
            with suppress(Undecided, InputError):
                return Trial(self._system, self._lax, self._faces(system))
        return None

    def _in_the_pair(self, kind: str) -> Iterator[_Candidate]:
        system, trial = self._system, self._trial
        if not trial:
            return
        cells = (
            (key, i, j, line, edit)
            for key, rows in system.lax.items()
            for sites in [self._sites(key)]
            for i, row in enumerate(rows)
            for j, line in enumerate(row)
            if trial.suspects((key, i, j))
            for edit in edits(line.expr, kind, self._alphabet(line.expr, sites))
            if key in SCALE_OF
            or _constant_factors(edit.value, system) <= _constant_factors(line.expr, system)
        )
        for key, i, j, line, edit in islice(cells, _MOST_TRIALS):
            if trial.passes((key, i, j), edit.value) and self._is_new(
                trial.mark((key, i, j), edit.value)
            ):
                rows = [list(row) for row in system.lax[key]]
                rows[i][j] = Line(edit.value, line.place)
                entry = (i + 1, j + 1) if key in SCALE_OF else j + 1 if len(rows[0]) > 1 else None
                edited = replace(system, lax={**system.lax, key: tuple(map(tuple, rows))})
                yield Repair(key, entry, line.expr, edit.value, kind, edit[2:]), edited

    def _sites(self, key: str) -> list[Site]:
        """The ends of its edge; and the others that it holds more than once, which are no slip."""
        lattice, lines = self._system.lattice, entries_of({key: self._system.lax[key]})
        held = [site for line in lines for site in lattice.sites_in(line.expr.symbols)]
        ends = _ENDS[key.removesuffix("_odd")]
        return list(dict.fromkeys([*ends, *(site for site in held if held.count(site) > 1)]))

    # In the equations

    def _edited(self, index: int, kind: str) -> Iterator[tuple[Edit, tuple[Expr, Expr]]]:
        ((left, right),) = self._system.as_typed(self._system.equations[index : index + 1])
        for side in (left, right):
            for edit in edits(side, kind, self._alphabet(side, SQUARE)):
                yield edit, (edit.value, right) if side is left else (left, edit.value)

    def _candidate(self, index: int, edit: Edit, sides: tuple[Expr, Expr]) -> _Candidate:
        system, value = self._system, subtract(*sides)
        before = system.equations[index]
        both = (*system.as_typed((before,)), sides)
        repair = Repair("equation", index + 1, before, value, edit.kind, edit[2:], sides=both)
        return repair, with_equation(system, index, value)

    def _towards(self, implied: _Solutions, kind: str) -> Iterator[_Candidate]:
        """The edits that vanish where an implied equation does."""
        for index, point in implied:
            elsewhere = ModularPoint(point.roots, "elsewhere")
            for edit, sides in islice(self._edited(index, kind), _MOST_TRIALS):
                with suppress(ZeroDivisionError):
                    if (value := subtract(*sides)).has_radical or point.value(value):
                        continue
                    if self._is_new((index, elsewhere.domain.power(elsewhere.value(value), 2))):
                        yield self._candidate(index, edit, sides)

    def _by_solving(self) -> Iterator[_Candidate]:
        """No gcd shows what should stand on an edge, or where the squares differ. So solve anew."""
        system = self._system
        try:
            require_vertex_fields(system, mixed=True)
        except Undecided:
            return  # No slip of the pen gives two fields the look of living on edges.
        simple = has_one_square(system)
        indices = [
            index
            for index, equation in enumerate(system.equations)
            if not simple
            or (len(system.equations) > 1 and len(system.lattice.sites_in(equation.symbols)) < 4)
        ]
        every = ((i, *own) for kind in KINDS for i in indices for own in self._edited(i, kind))
        found = ""
        for index, edit, sides in islice(filter(self._is_tame, every), _MOST_SOLVED):
            if found not in ("", edit.kind):
                return  # Each trial is dear, and the later kinds are less likely.
            repair, edited = self._candidate(index, edit, sides)
            with suppress(Undecided, InputError, ZeroDivisionError):
                squares = {site: square_at(edited, site) for site in edited.classes.sites}
                faces = {site: solve_roughly(own, self._algebra) for site, own in squares.items()}
                if Trial(edited, self._lax, faces).passes() and self._is_new(
                    [face.solution for face in faces.values()]
                ):
                    found = edit.kind
                    yield repair, edited

    def _is_tame(self, edited: tuple[int, Edit, tuple[Expr, Expr]]) -> bool:
        """No root, and no field of a higher degree than before, which makes solving explode."""
        index, _, sides = edited
        if (value := subtract(*sides)).has_radical:
            return False
        with suppress(InputError, ZeroDivisionError):
            old, new = (
                self._algebra.degrees(self._algebra.fraction(at_site(own, C0))[0])
                for own in (self._system.equations[index], value)
            )
            return all(new[name] <= old.get(name, 1) for name in self._system.variables & {*new})
        return False


def _constant_factors(formula: Expr, system: System) -> int:
    """How many names stand in its factors without fields. In a scale factor they are idle."""
    if system.variables.isdisjoint(formula.symbols):
        return len(set(formula.symbols).difference(SIGNS))
    if isinstance(formula, Power):
        return _constant_factors(formula.base, system)
    parts = formula.parts if isinstance(formula, Product) else ()
    return sum(_constant_factors(part, system) for part in parts)


def has_one_square(system: System) -> bool:
    """Whether there is one Lax equation, in four corners. A gcd then shows what it implies."""
    further = system.reaches_beyond or FAR_KEYS & system.lax.keys()
    return system.is_autonomous and not (system.edges or system.faces or further)


def with_equation(system: System, index: int, equation: Expr) -> System:
    equations = (*system.equations[:index], equation, *system.equations[index + 1 :])
    return replace(system, equations=equations)
