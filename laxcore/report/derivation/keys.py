"""The JSON keys of check, derive and verify."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from laxcore.algebra.expression import Expr
from laxcore.diagnosis.findings import Diagnosis
from laxcore.method.derivation import Choice, Derivation
from laxcore.printing.pair import named
from laxcore.report.derivation import values
from laxcore.report.report import witness_keys

_OF_AN_ALTERNATIVE = {
    "eliminated",
    "psi",
    "L",
    "M",
    "L_odd",
    "M_odd",
    "L2",
    "M1",
    "scaling",
    "holds",
    "strength",
}


def keys(found: Derivation) -> dict[str, Any]:
    (face, cube, cores, _, _, verdict), shown = found.stages, found.shown
    data: dict[str, Any] = {
        "consistent": found.consistent,
        "tetrahedron": cube and cube.tetrahedron,
        "orientation": cube and cube.orientation,
        "x123": {name: str(value) for name, value in values.corner_123(found).items()} or None,
        "nonzero": face and list(map(str, values.nonzero(found))),
    }
    if found.mirrored:
        data["site_dependent"] = list(map(str, found.mirrored.equations))
    if face and face.hidden:
        data["implied_edge_equations"] = [str(shown[e]) for e in face.hidden]
    if found.catalogue_pair:
        data["catalogue_pair"] = found.catalogue_pair
    if found.system and found.system.convention:
        data["convention"] = found.system.convention
    if found.finder:
        data["method"] = found.finder
    if cube and cube.error_bound is not None:
        data |= {"probable": True, "error_bound": cube.error_bound}
    if found.question != "check":
        data |= {"L": None, "M": None} | {k: m.tolist() for k, m in named(found.pair).items()}
        data |= {
            "scaling": found.strategy,
            "rational": found.rational,
            "holds": verdict and verdict.holds,
            "strength": verdict and verdict.strength,
            "psi": [str(shown[b]) for b in cores.basis] if cores and cores.basis else None,
            "eliminated": face and list(face.eliminated("1")),
            "ratio": list(map(str, values.ratios(found))) or None,
        }
    if cores and cores.matrix:
        data["psi_matrix"] = [[str(shown[entry]) for entry in row] for row in cores.matrix]
    if verdict:
        data |= {
            "root_of_unity": verdict.root,
            "strength_is_local": verdict.local,
            "also_holds_on": [str(shown[c]) for c in verdict.components],
            "spectral": found.spectral,
            "spectral_parameter": values.has_spectral_parameter(found),
            "irreducible": verdict.irreducible,
            "N": found.N and found.N.tolist(),
            "fault": verdict.fault,
            "entry": verdict.entry and list(verdict.entry),
            "factors": [_choice_keys(choice) for choice in found.factors],
        }
    if found.G:
        data["G"] = found.G.tolist()
    if found.diagnosis:
        data |= _diagnosis_keys(found.diagnosis)
    if found.alternatives:
        data["alternatives"] = [
            {"G": G and G.tolist()}
            | {k: v for k, v in keys(other).items() if k in _OF_AN_ALTERNATIVE}
            for _, other, G in found.alternatives
        ]
    return data | witness_keys(found.witness)


def _choice_keys(choice: Choice) -> dict[str, Any]:
    parts = {key: getattr(choice, key) for key in ("t", "s", "t_odd", "s_odd", "t2", "s1")}
    keys: dict[str, Any] = {key: [str(f) for f in part] for key, part in parts.items() if part}
    link = {"linked_to": choice.linked_to, "a": str(choice.a)} if choice.a else {}
    return {"scaling": choice.strategy, **keys, **link}


def _as_typed(factors: Sequence[Expr]) -> str | list[str]:
    return str(factors[0]) if len(factors) == 1 else list(map(str, factors))


def _diagnosis_keys(diagnosis: Diagnosis) -> dict[str, Any]:
    repairs = [
        {
            "where": own.where,
            "entry": list(own.entry) if isinstance(own.entry, tuple) else own.entry,
            "value": str(own.value),
            "before": str(own.before),
            "kind": own.kind,
            "strength": own.strength,
            "scaled": own.scaled,
        }
        | ({"factors": {key: _as_typed(f) for key, f in own.factors}} if own.factors else {})
        for own in diagnosis.repairs
    ]
    implied = [
        {
            "entry": own.number,
            "value": str(own.equation),
            "strength": own.strength,
            "scaled": own.scaled,
        }
        for own in diagnosis.implied
    ]
    return {
        "conventions": list(diagnosis.conventions),
        "repairs": repairs,
        "implied": implied,
        "residual": diagnosis.residual and diagnosis.residual.tolist(),
    }
