"""Iterating the map in floating point. This illustrates the integrals; it proves nothing."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from laxcore.plugin import (
    Factor,
    Floats,
    InputError,
    Place,
    Point,
    Polynomial,
    Quotient,
    parse,
    saved,
)
from laxcore_plugins.analyses.integrals.reduction import Reduction

MOST_STEPS = 1_000_000
Values = Mapping[str, float]
_FLOATS = Floats()


@saved
class Orbit(NamedTuple):
    steps: int
    """Fewer than were asked for if the orbit met a pole."""
    values: tuple[float, ...]
    """Of the integrals, at the start."""
    drift: tuple[float, ...]
    """For each integral, the largest |I − I₀| / max(1, |I₀|)."""
    last: tuple[float, ...]


def value(formula: Polynomial | Quotient | Factor, point: Values) -> float:
    return float(Point(_FLOATS, point).value(formula))


def items(given: object) -> list[object]:
    if isinstance(given, str):
        return [part for part in given.split(",") if part.strip()]
    return list(given) if isinstance(given, list | tuple) else [] if given is None else [given]


def named_values(given: object) -> dict[str, object]:
    """From a dictionary, or from text such as p=2,q=1."""
    typed = (str(own).partition("=")[::2] for own in items(given))
    pairs = given.items() if isinstance(given, Mapping) else typed
    return {str(name).strip(): number for name, number in pairs}


def formula(
    reduction: Reduction, given: object, option: str, names: Sequence[str] = ()
) -> Quotient:
    expr, place = parse(given, option)
    if expr.has_radical or not set(expr.symbols) <= set(names):
        wanted = (
            f"rational formulas in {', '.join(names)}"
            if names
            else "numbers such as 3, -0.25 or 2/7"
        )
        raise InputError(f"{expr} will not do: give {wanted}", place)
    try:
        return reduction.algebra.quotient(reduction.algebra.fraction(expr))
    except ZeroDivisionError:
        raise InputError("this divides by zero", place) from None


def start(
    reduction: Reduction, needed: Sequence[str], values: object, initial: object
) -> dict[str, float]:
    """The parameters and initial data as numbers."""
    given = named_values(values)
    if initial is not None:
        if len(items(initial)) != len(reduction.free):
            raise InputError(
                f"give {len(reduction.free)} numbers, for {', '.join(reduction.free)}",
                Place("--initial"),
            )
        given |= zip(reduction.free, items(initial), strict=True)
    if unknown := [name for name in given if name not in reduction.symbols]:
        raise InputError(
            f"{unknown[0]} is not a symbol here; the orbit needs {', '.join(needed)}",
            Place("--values"),
        )
    if missing := [name for name in needed if name not in given]:
        raise InputError(
            f"the orbit needs values for {', '.join(missing)}: use --values and --initial"
        )
    try:
        point = {
            name: value(formula(reduction, number, "--values"), {})
            for name, number in given.items()
        }
        for name, relation in reduction.face.roots:
            if relation.symbols <= point.keys():
                point[name] = _polished(name, relation, point)
    except OverflowError:
        raise InputError("a value is too large for floating point", Place("--values")) from None
    return point


def _polished(name: str, relation: Polynomial, point: Values) -> float:
    """The root of a relation near the given value, by the secant method."""
    a, b = point[name] + 1e-6 * (1 + abs(point[name])), point[name]
    for _ in range(60):
        fa, fb = (value(relation, {**point, name: x}) for x in (a, b))
        if fa == fb:
            break
        a, b = b, b - fb * (b - a) / (fb - fa)
    if abs(b - point[name]) > 0.01 * (1 + abs(b)) or abs(a - b) > 1e-9 * (1 + abs(b)):
        raise InputError(f"the values do not meet the relation {relation} = 0", Place("--values"))
    return b


def iterate(
    names: Sequence[str],
    images: Sequence[Quotient],
    integrals: Sequence[Factor],
    axes: Sequence[Quotient],
    first: Values,
    steps: int,
) -> tuple[Orbit, list[list[float]]]:
    """The orbit, and its points on the axes."""
    point, drift = dict(first), [0.0] * len(integrals)
    try:
        initial = [value(integral, point) for integral in integrals]
        drawn = [[value(axis, point) for axis in axes]]
    except (ArithmeticError, ValueError):
        raise InputError("an integral or an axis has a pole at these initial values") from None
    while len(drawn) <= steps:
        try:
            moved = point | {
                name: value(image, point) for name, image in zip(names, images, strict=True)
            }
            now = [value(integral, moved) for integral in integrals]
            spot = [value(axis, moved) for axis in axes]
        except (ArithmeticError, ValueError):
            break
        if not all(map(math.isfinite, [*moved.values(), *now])):
            break
        drift = [
            max(d, abs(a - b) / max(1, abs(b))) for d, a, b in zip(drift, now, initial, strict=True)
        ]
        point = moved
        drawn.append(spot)
    return Orbit(
        len(drawn) - 1, tuple(initial), tuple(drift), tuple(point[n] for n in names)
    ), drawn
