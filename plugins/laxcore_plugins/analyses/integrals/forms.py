"""A closed 2-form that the map keeps. The search proposes; `is_invariant` and `is_closed` prove.

For one multi-affine equation, the terms du ∧ dv/h(u, v) on the edges of a square cancel on its
solutions, where h is the biquadratic of the edge. So their sum along the staircase is tried first.
The other ansatz has the terms df ∧ dg, where f and g are variables, reciprocals or logarithms.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, islice
from typing import Any, NamedTuple

from laxcore.plugin import (
    SQUARE,
    ModularPoint,
    Point,
    Polynomial,
    Quotient,
    Rational,
    Span,
    at_generic_points,
    biquadratic,
    integer_vectors,
    matrices,
)
from laxcore_plugins.analyses.integrals.reduction import Reduction

Form = Mapping[tuple[int, int], Rational]
"""The coefficients of dyᵢ ∧ dyⱼ for i < j that are not zero. The numbers count the variables."""
OneForm = Mapping[int, Rational]
_MOST_ONE_FORMS, _MOST_EXACT_POINTS, _MOST_TERMS = 44, 12, 300


class Ansatz(NamedTuple):
    """Its terms are the wedge products of some `pairs` of `factors`."""

    factors: Sequence[OneForm]
    pairs: Sequence[tuple[int, int]]


def differential(f: Rational, names: Sequence[str]) -> dict[int, Rational]:
    held = f.symbols
    return {i: f.diff(name) for i, name in enumerate(names) if name in held}


def _wedge(a: Mapping[int, Any], b: Mapping[int, Any]) -> Iterator[tuple[tuple[int, int], Any]]:
    for i, first in a.items():
        for j, second in b.items():
            if i != j:
                yield ((i, j), first * second) if i < j else ((j, i), -(first * second))


def _total(terms: Iterable[tuple[Any, Any]]) -> dict[Any, Any]:
    total: dict[Any, Any] = {}
    for key, value in terms:
        total[key] = total[key] + value if key in total else value
    return {key: value for key, value in total.items() if value}


def as_matrix(form: Mapping[tuple[int, int], Any], size: int) -> matrices.Sparse:
    rows: matrices.Sparse = [{} for _ in range(size)]
    for (i, j), entry in sorted(form.items()):
        rows[i][j], rows[j][i] = entry, -entry
    return rows


# The proof


def is_closed(form: Form, names: Sequence[str]) -> bool:
    terms = (
        (tuple(sorted((i, j, k))), -slope if i < k < j else slope)
        for (i, j), entry in form.items()
        for k, slope in differential(entry, names).items()
        if k not in (i, j)
    )
    return not _total(terms)


def is_invariant(reduction: Reduction, form: Form) -> bool:
    rows, terms = _jacobian(reduction), [(key, -entry) for key, entry in form.items()]
    for (i, j), entry in form.items():
        moved = reduction.advanced(entry)
        terms += [(key, moved * minor) for key, minor in _total(_wedge(rows[i], rows[j])).items()]
    return not _total(terms)


def _jacobian(reduction: Reduction) -> list[dict[int, Rational]]:
    return [differential(reduction.rationals(own), reduction.free) for own in reduction.images]


# The search


def on_the_edges(reduction: Reduction) -> Ansatz | None:
    system, functions, factors = reduction.system, reduction.rationals, list[OneForm]()
    if system.fields[1:]:
        return None
    corners, over, scales = system.at(*SQUARE), reduction.face_algebra, list[Rational]()
    for direction, site, _ in reduction.staircase.steps():
        ends, names = system.at("", direction), reduction.at(site)
        Q = over.equation(*next(iter(reduction.face_at(site).solution.items())))
        if any(over.degrees(Q).get(name) != 1 for name in corners):
            return None
        h = biquadratic(over, Q, *(name for name in corners if name not in ends))
        u, v = (reduction.free.index(names[end]) for end in ends)
        if not functions(over.plain(h).renamed(names)):
            return None
        # Relations can hide a long constant factor of h, of which only the ratios matter.
        (short,) = over.without_hidden_content([h], corners)
        scales.append(functions(over.quotient(over.free_of((short, h), corners) or ())))
        ratio = (scales[-1] / scales[0]).fraction
        for root, _ in reversed(over.roots):
            ratio = functions.algebra.free_of_root(ratio[::-1], root)[::-1]
        weight = Rational(functions, ratio) / functions(over.plain(short).renamed(names))
        factors += [{u: weight}, {v: functions.one}]
    return Ansatz(factors, [(i, i + 1) for i in range(0, len(factors), 2)])


def letters(reduction: Reduction, poles: Sequence[Polynomial]) -> list[Rational]:
    """The variables, and the reciprocals of those poles that are linear in just one of them."""
    functions, variables = reduction.rationals, reduction.variables
    simple = (f for f in poles if sum(map(f.degree, f.symbols & variables)) == 1)
    return [*map(functions.symbol, reduction.free), *(1 / functions(f) for f in simple)]


def logarithmic(reduction: Reduction, f: Polynomial) -> dict[int, Rational]:
    value = reduction.rationals(f)
    return {i: slope / value for i, slope in differential(value, reduction.free).items()}


def of_differentials(reduction: Reduction, poles: Sequence[Polynomial]) -> Ansatz | None:
    factors = [logarithmic(reduction, f) for f in poles]
    factors += [differential(f, reduction.free) for f in letters(reduction, poles)]
    if len(factors) > _MOST_ONE_FORMS:
        return None
    pairs = combinations(range(len(factors)), 2)
    return Ansatz(factors, [(a, b) for a, b in pairs if len({*factors[a], *factors[b]}) > 1])


class Search:
    """For constant coefficients: modulo a prime, and then exactly on the terms that are needed."""

    def __init__(self, reduction: Reduction, ansatz: Ansatz) -> None:
        self._reduction, self._ansatz = reduction, ansatz
        self._factors, self._jacobian = (
            [{i: entry.plain() for i, entry in row.items()} for row in rows]
            for rows in (ansatz.factors, _jacobian(reduction))
        )

    def forms(self) -> Iterator[Form]:
        """They are linearly independent, and the shortest come first."""
        reduction, pairs = self._reduction, self._ansatz.pairs
        base = ModularPoint(reduction.face.roots, "forms")
        points = at_generic_points(
            lambda seed: self._rows(base.varied(reduction.free, seed), pairs)
        )
        field, rows, rank = reduction.algebra.modulo(base.prime), list[list[int]](), -1
        while len(rows) > rank:
            rank, more = len(rows), (row for own in islice(points, 8) for row in own)
            dense = [[row.get(n, 0) % base.prime for n in range(len(pairs))] for row in more]
            rows = field.echelon(rows + dense)
        span = Span(base)
        values = list(islice(at_generic_points(lambda seed: self._terms(base, seed)), 3))
        for vector in sorted(field.kernel(rows, len(pairs)), key=lambda own: sum(map(bool, own))):
            support = [n for n, c in enumerate(vector) if c]
            sample = (
                (f"{k} {key}", vector[n] * value)
                for k, own in enumerate(values)
                for n in support
                for key, value in own[n]
            )
            if span.add(_total(sample)):
                terms = [pairs[n] for n in support]
                numbers = [integer_vectors.small(vector[n], base.prime) for n in support]
                yield self._form(terms, numbers if all(numbers) else self._exact(terms))

    def _terms(self, base: ModularPoint, seed: int) -> list[list[tuple[tuple[int, int], int]]]:
        factors = _at(base.varied(self._reduction.free, ("terms", seed)), self._factors)
        return [list(_wedge(factors[a], factors[b])) for a, b in self._ansatz.pairs]

    def _rows(self, point: Point, pairs: Sequence[tuple[int, int]]) -> list[dict[int, Any]]:
        """For each dyᵢ ∧ dyⱼ, what the map changes in each term."""
        reduction, used = self._reduction, sorted({n for own in pairs for n in own})
        factors = [self._factors[n] for n in used]
        image = Point(point.domain, {name: point[name] for name in reduction.symbols})
        image.update(zip(reduction.free, map(point.value, reduction.images), strict=True))
        pulled = matrices.product(_at(image, factors), _at(point, self._jacobian), point.domain)
        before, after = (dict(zip(used, own, strict=True)) for own in (_at(point, factors), pulled))
        rows: dict[tuple[int, int], dict[int, Any]] = {}
        for n, (a, b) in enumerate(pairs):
            change = _total([*_wedge(after[a], after[b]), *_wedge(before[b], before[a])])
            for key, value in change.items():
                rows.setdefault(key, {})[n] = value
        return list(rows.values())

    def _exact(self, pairs: Sequence[tuple[int, int]]) -> list[Rational]:
        """The coefficients, where they hold parameters. They are unique up to a factor."""
        reduction, functions = self._reduction, self._reduction.rationals

        def rows(seed: int) -> list[dict[int, Any]]:
            numbers = reduction.algebra.numbers(reduction.free, seed)
            values = {name: Rational(functions, own) for name, own in numbers.items()}
            return sorted(self._rows(functions.point(values), pairs), key=len)

        echelon = matrices.Echelon(functions)
        for row in (
            row for own in islice(at_generic_points(rows), _MOST_EXACT_POINTS) for row in own
        ):
            longest = max(
                map(functions.size, matrices.entries([*echelon.rows.values()])), default=0
            )
            if len(echelon) == len(pairs) - 1 or longest > _MOST_TERMS:
                break
            echelon.add(row)
        vector, *others = matrices.kernel(echelon.rows.values(), len(pairs), functions)
        return [vector.get(n, functions.integer(0)) for n in range(len(pairs)) if not others]

    def _form(self, pairs: Sequence[tuple[int, int]], coefficients: Sequence[Any]) -> Form:
        factors = self._ansatz.factors
        terms = zip(coefficients, (_wedge(factors[a], factors[b]) for a, b in pairs), strict=False)
        total = _total((key, entry * c) for c, own in terms for key, entry in own)
        return _primitive(self._reduction, total)


def _at(point: Point, rows: Sequence[Mapping[int, Quotient]]) -> matrices.Sparse:
    return [{i: point.value(entry) for i, entry in row.items()} for row in rows]


def _primitive(reduction: Reduction, form: Form) -> Form:
    """Without a constant factor that all coefficients have above the line, or all below it."""
    algebra, variables = reduction.algebra, reduction.variables
    if not form:
        return form
    sides = zip(*(entry.fraction for entry in form.values()), strict=True)
    top, bottom = (
        algebra.gcd(c for a in side for c in algebra.collect(a, variables).values())
        for side in sides
    )
    scale = Rational(reduction.rationals, (bottom, top))
    first = (form[min(form)] * scale).plain()
    scale *= reduction.tidy.sign(first.numerator) * reduction.tidy.sign(first.denominator)
    return {key: entry * scale for key, entry in form.items()}


def added(forms: Iterable[Form]) -> Form:
    """With different weights, so that its rank is likely to be the highest among their sums."""
    return _total((key, a * n) for n, own in enumerate(forms, 1) for key, a in own.items())
