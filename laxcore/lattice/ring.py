"""The difference ring of a lattice: rational functions of the fields at all sites, with shifts.

A shift moves every field, and acts on a coefficient by its rule. It leaves a constant or a
parameter alone, flips a sign such as (−1)ⁿ, takes p[n] to p[n+1], and adds 1 to the index n.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import Any

from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.indexed import AXES, INDICES, sign, term_of
from laxcore.algebra.polynomial import Polynomial, Quotient
from laxcore.algebra.protocol import Backend, Element
from laxcore.algebra.rational import Rational, RationalFunctions
from laxcore.algebra.relations import Root
from laxcore.base.errors import InputError
from laxcore.lattice.signs import SIGNS, signs_at
from laxcore.lattice.sites import C0, Site
from laxcore.lattice.system import System
from laxcore.lattice.variables import Variable, advanced, translation

_SIGNS = tuple(sign([index]) for index in INDICES)
"""(−1)ⁿ and (−1)ᵐ. Their product is the third sign."""


class DifferenceRing(RationalFunctions):
    """A backend's ring has finitely many names, so `algebra` is widened as new ones are met.

    Each of `parameters` has one name for every direction. `roots` are the relations. With a
    `dimension`, every variable is named with that many indices, as in a system off the quad.

    >>> import laxcore_flint
    >>> ring = DifferenceRing(*laxcore_flint.laxcore_backends(), ["x"], [("p", "q", "r")])
    >>> x, n, p, term, flip = map(ring.symbol, ["x", "n", "p", "a[n]", "(-1)**n"])
    >>> (n * x + flip * term).shift(1) == (n + 1) * x.shift(1) - flip * ring.symbol("a[n+1]")
    True
    >>> ring.placed(p * x.shift(1), [3, 1], Site(0, 1))
    r*x23
    """

    def __init__(
        self,
        backend: Backend,
        fields: Sequence[str],
        parameters: Sequence[Sequence[str]] = (),
        constants: Iterable[str] = (),
        roots: Sequence[Root] = (),
        dimension: int = 0,
    ) -> None:
        """`constants` are needed only for names that look like a variable or an index."""
        self.fields, self.parameters = tuple(fields), tuple(map(tuple, parameters))
        self.dimension = dimension
        self._constants = frozenset(constants).union(*self.parameters)
        names = (name for _, relation in roots for name in relation.symbols)
        super().__init__(Algebra(backend, [*self.fields, *names], roots))
        self._relations = tuple(roots)

    @staticmethod
    def of_system(system: System, algebra: Algebra) -> DifferenceRing:
        fields = [own.name for own in system.lattice.fields]
        backend, roots = algebra.backend, algebra.roots
        return DifferenceRing(
            backend, fields, system.parameters, system.constants, roots, system.dimension
        )

    def field(self, name: str, *site: int) -> Rational:
        return self.symbol(self._name(Variable(name, Site(*site))))

    def variable(self, name: str) -> Variable | None:
        """None for a coefficient."""
        return None if name in self._constants else Variable.named(name, self.fields)

    def _name(self, variable: Variable) -> str:
        if variable.field not in self.fields:
            raise ValueError(f"{variable.field} is none of the fields {', '.join(self.fields)}")
        return self._free(variable.indexed(self.dimension))

    def _free(self, name: str) -> str:
        if name in self._constants:
            raise InputError(f"{name} is a constant, and also a shift of a field; rename it")
        return name

    # Shifts

    def translation(self, names: Iterable[str], step: Site) -> dict[str, str]:
        """What a step makes of the variables and the terms among these names."""
        moved = translation(names, step, self.variable, self.dimension)
        return {old: self._free(new) if new != old else new for old, new in moved.items()}

    def shifted(self, a: Rational, direction: Any, steps: int) -> Rational:
        is_site = isinstance(direction, tuple)
        step = Site(*(steps * n for n in direction)) if is_site else C0.shifted(direction, steps)
        moved = self.lift(a.plain().renamed(self.translation(a.symbols, step)))
        held = moved.symbols - self._constants
        if flipped := {s: -self.symbol(s) for s in held & {*_SIGNS} if SIGNS[s].at(step) < 0}:
            moved = moved.subs(flipped)
        steps_of = dict(zip(AXES[: self.dimension or 2], step, strict=False))
        return moved.subs({n: self.symbol(n) + steps_of[n] for n in held & steps_of.keys()})

    def placed(self, a: Rational, directions: Sequence[int], base: Site = C0) -> Rational:
        """With these directions and their parameters playing 1, 2, …, and the origin at `base`."""
        names = {
            own[old]: own[new - 1] for own in self.parameters for old, new in enumerate(directions)
        }
        for name in a.symbols:
            if own := self.variable(name):
                if any(own.site[len(directions) :]):
                    raise ValueError(f"{name} lies in more than {len(directions)} directions")
                site = C0
                for direction, steps in zip(directions, own.site, strict=False):
                    site = site.shifted(direction, steps)
                names[name] = self._name(own._replace(site=site))
            elif term_of(name) or name in {*SIGNS, *INDICES} - self._constants:
                raise ValueError(f"{name} belongs to the plane, so it cannot be turned")
        return self.lift(a.plain().renamed(names)).shift(base)

    # The backend's ring

    def lift(self, quotient: Quotient, values: Mapping[str, RawFraction] | None = None) -> Rational:
        if (both := sign(INDICES)) in quotient.symbols:
            value: Rational = self.point({both: self.product(map(self.symbol, _SIGNS))}).value(
                quotient
            )
            return value
        self.widen(quotient.symbols)
        return super().lift(quotient, values)

    def widen(self, names: Iterable[str]) -> None:
        """So that `algebra` has these names, and the relations of their signs and terms."""
        if not (new := sorted(set(names).difference(self.algebra.ring.names))):
            return
        roots = list(self.algebra.roots)
        for name in new:
            if name in _SIGNS:
                roots.append(Root(name, Polynomial.of([(((name, 2),), 1), ((), -1)])))
            roots += [root for root in self._relations_of(name) if root not in roots]
        tied = (name for _, relation in roots for name in relation.symbols)
        self.algebra = Algebra(self.algebra.backend, [*self.algebra.ring.names, *new, *tied], roots)

    def _relations_of(self, name: str) -> list[Root]:
        """Those among the terms that have the index of this one, from those at any other index."""
        if not (term := term_of(name)):
            return []
        own = [
            (t, r) for r in self._relations if (t := term_of(r.name)) and t.letter == term.letter
        ]
        roots = []
        for known, (root, relation) in own:
            if known.offset == own[0][0].offset:
                step = Site(**{term.letter: term.offset - known.offset})
                names = {n: advanced(n, step) for n in relation.symbols}
                roots.append(Root(names[root], relation.renamed(names)))
        return roots

    def require_unit(self, a: Element) -> None:
        """1 + (−1)ⁿ is not zero, and yet nothing can be divided by it."""
        algebra = self.algebra
        super().require_unit(a)
        held = [name for name in _SIGNS if name in algebra.names_in(a)]
        for values in product((1, -1), repeat=len(held)) if held else ():
            at = {s: (algebra.constant(n), algebra.one) for s, n in zip(held, values, strict=True)}
            super().require_unit(*algebra.substitute([a], at))


def with_signs_at(origin: Site | None, formula: Rational) -> Rational:
    return formula if origin is None else formula.subs(signs_at(origin))
