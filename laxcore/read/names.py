"""Which names are fields, under whichever notation, and which readings are doubtful."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import permutations, product

from laxcore.base.errors import InputError, Place
from laxcore.base.lazy import regex
from laxcore.lattice.sites import C0, C1, C2, C12, CUBE, SQUARE
from laxcore.lattice.variables import spelt

_BINARY = {"00": C0, "10": C1, "01": C2, "11": C12}
_BINARY_NAME = regex(r"(.*?[^_])_?([01][01])")
_ORIGIN = regex(r"[A-Za-z]+_?0")
_AFTER_LETTERS = regex(r"[0-9_]")
PlaceOf = Callable[[str], Place]
BY_COMPONENTS = (
    "Give such a system by components, with a field for each entry and an equation for each "
    "entry, or pass an equation of SymPy matrices from Python"
)
RATIONAL_IN_FIELDS = (
    "equations must be rational in the fields. Change to a field in which this one is, as "
    "w = exp(i*x) does for sin(x), and w = exp(x) for sinh(x)"
)
BY_SITE = (
    "A coefficient may depend on the site as a rational function of the indices, through (-1)^n, "
    "(-1)^m and (-1)^(n+m), and through sequences such as p[n] and q[m]"
)
AS_A_NUMBER = "{} is a lattice index, and stands here as a number"
WAVES = frozenset(("psi", "Psi", "phi", "Phi", "varphi", "chi"))
"""The usual names of a wave function."""
USUAL_INDICES = {"n": 0, "m": 1}
CORNERS = "If the corners have names of their own, list them in the order 0, 1, 2, 12: --corners"


@lru_cache(maxsize=1024)
def letters_of(name: str) -> str:
    """The x of x12, x_n and x_prime."""
    return name if name.isalpha() else _AFTER_LETTERS.split(name, maxsplit=1)[0]


@lru_cache(maxsize=1024)
def _spellings(field: str) -> Mapping[str, str]:
    plain = {spelt(field, site): spelt(field, site) for site in SQUARE}
    return plain | {f"{field}_{site.label}": spelt(field, site) for site in SQUARE[1:]}


def _stem(name: str, shift: str) -> str:
    return name.removesuffix(shift).removesuffix("_") if name.endswith(shift) else ""


def infer_fields(names: Sequence[str], known: Sequence[str]) -> list[str]:
    """A field occurs with the shift 12, or both bare and shifted."""
    return list(_fields_among(tuple(names), tuple(known)))


@lru_cache(maxsize=128)  # A screening has thousands of equations in the same names.
def _fields_among(names: Sequence[str], known: Sequence[str]) -> Sequence[str]:
    fields = list(known)
    claimed = {spelling for field in fields for spelling in _spellings(field)}
    binary = _binary_stems(name for name in names if name not in claimed)
    # Beside u10, the name u01 is no shift of u0.
    by_steps = any(name.endswith(("12", "02")) for name in names if name not in claimed)
    if not by_steps and any({"10", "01"} <= codes for codes in binary.values()):
        origins = [
            name.removesuffix("0").removesuffix("_") + "00"
            for name in names
            if _ORIGIN.fullmatch(name)
        ]
        for stem in _binary_stems(name for name in (*names, *origins) if name not in claimed):
            fields.append(stem)
            claimed.update(stem + gap + code for gap in ("", "_") for code in (*_BINARY, "0"))
    # Longest first: u112 makes u1 a field, and then u12 is its shift and no sign of a field u.
    longest_first, held = sorted(dict.fromkeys(names), key=len, reverse=True), set(names)
    for shift in ("12", "1", "2"):
        for name in longest_first:
            stem = _stem(name, shift)
            if shift == "12" and stem not in held and stem + "1" in held and stem + "11" in held:
                stem += "1"  # u1, u11 and u12, without u.
            if stem and not {name, stem} & claimed and (shift == "12" or stem in held):
                fields.append(stem)
                claimed.update(_spellings(stem))
    if len(fields) > len(known):
        return fields
    return fields + [stem for stem in binary if stem not in fields]


def _binary_stems(names: Iterable[str]) -> dict[str, set[str]]:
    """The u of u00, u10, u01, u11, with the pairs of digits that it has."""
    seen: dict[str, set[str]] = {}
    for name in names:
        if match := _BINARY_NAME.fullmatch(name):
            seen.setdefault(match[1], set()).add(match[2])
    return {stem: shifts for stem, shifts in seen.items() if len(shifts) > 1}


def standard_names(fields: Sequence[str], names: Collection[str]) -> dict[str, str]:
    """For every spelling of a field at a corner, its name in the form x, x1, x2, x12."""
    return dict(_standard_names(tuple(fields), frozenset(names)))


@lru_cache(maxsize=128)
def _standard_names(fields: Sequence[str], names: Collection[str]) -> Mapping[str, str]:
    standard: dict[str, str] = {}
    for field in fields:
        if field not in names and field + "0" in names:
            standard[field + "0"] = field
        if field not in names and field + "_0" in names:
            standard[field + "_0"] = field
        # Beside x1 or x12, the name x11 can only be a second step in direction 1.
        binary = [field + gap + code for gap in ("", "_") for code in ("00", "10", "01")]
        if not any(name in names for name in _spellings(field)):
            binary += [field + "0", field + "_0"]
        if any(name in names for name in binary):
            for code, corner in _BINARY.items():
                standard[field + code] = standard[f"{field}_{code}"] = spelt(field, corner)
    for field in fields:
        standard.update(_spellings(field))
    return standard


def third_layer(fields: Sequence[str]) -> dict[str, str]:
    """The same for the corners 3, 13, 23 and 123, with their digits in any order."""
    return {
        field + gap + "".join(digits): spelt(field, corner)
        for field, corner, gap in product(fields, CUBE[4:], ("", "_"))
        for digits in permutations(corner.label)
    }


def refuse_off_the_square(others: Sequence[str], fields: Sequence[str], place: PlaceOf) -> None:
    for field in fields:
        tails = {name: name[len(field) :] for name in others if name.startswith(field)}
        off = {
            name: tail.lstrip("_") for name, tail in tails.items() if re.fullmatch(r"_?\d+", tail)
        }
        for name, digits in off.items():
            remedy = (
                f"Write a further site with indices, as {field}[n+2,m]. If it is a constant, "
                f"rename it; if {field} is no field, list the fields with --fields"
            )
            if digits in ("3", "4"):
                remedy = f"{CORNERS} A,B,C,D. {remedy}"
            raise InputError(
                f"{name} looks like the field {field} at a point off the quadrilateral, whose "
                f"corners are {field}, {field}1, {field}2 and {field}12. {remedy}",
                place(name),
            )


def pieces(name: str, known: Collection[str]) -> list[str]:
    """Two or more known names that, run together, spell `name`; or nothing."""
    ways: dict[int, list[str]] = {0: []}
    longest = max(map(len, known), default=0)
    for end in range(1, len(name) + 1):
        for start in range(max(0, end - longest), end):
            piece = name[start:end]
            if start in ways and piece != name and piece in known:
                ways.setdefault(end, [*ways[start], piece])
    return ways.get(len(name), [])


def refuse_run_together(suspects: Iterable[str], known: Collection[str], place: PlaceOf) -> None:
    for name in suspects:
        parts = pieces(name, known)
        if not parts and re.match(r"([A-Za-z]+(12|1|2))+[A-Za-z](12|1|2)$", name):
            parts = re.findall(r"[A-Za-z]+\d+", name)
        if parts:
            raise InputError(
                f"{name} would be read as one name. For the product write {'*'.join(parts)}; "
                "if it is one name, declare it with --constants or --fields",
                place(name),
            )


def holds_index(name: str, letters: Collection[str] = tuple(USUAL_INDICES)) -> bool:
    """Whether it is a lattice index, or has one in its subscript, as a_nm and a2n have."""
    _, *subscripts = _AFTER_LETTERS.split(name)
    return name in letters or any(
        own and len(set(own)) == len(own) and set(own).issubset(letters) for own in subscripts
    )
