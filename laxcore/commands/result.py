"""The result of check, derive and verify."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from laxcore.algebra.formula.expression import Expr
from laxcore.engine.report import Report, witness_keys
from laxcore.formats.write.document import Block
from laxcore.lattice.sites import (
    C123,
)
from laxcore.model.matrix import Matrix
from laxcore.model.records import Cores, Cube, Face, Ratios, Scaling, Verdict, Witness


class Stages(NamedTuple):
    """The record of each step, as far as the run got."""

    face: Face | None = None
    cube: Cube | None = None
    cores: Cores | None = None
    ratios: Ratios | None = None
    scaling: Scaling | None = None
    verdict: Verdict | None = None


class Choice(NamedTuple):
    """A scale factor that a strategy proposed: one formula for each block."""

    strategy: str
    t: tuple[Expr, ...]
    s: tuple[Expr, ...]
    t_odd: tuple[Expr, ...]
    s_odd: tuple[Expr, ...]
    holds: bool
    linked_to: int | None = None
    """The earlier factor, counted from 1, that `a` turns into this one by t → t a₁/a."""
    a: Expr | None = None


class Alternative(NamedTuple):
    """The pair for another choice of eliminated fields, and G from the first pair to it."""

    eliminated: tuple[str, ...]
    pair: Result
    G: Matrix | None


@dataclass(frozen=True, repr=False, kw_only=True)
class Result(Report):
    """Attributes that the run did not reach are None."""

    L: Matrix | None = None
    M: Matrix | None = None
    L_odd: Matrix | None = None
    M_odd: Matrix | None = None
    N: Matrix | None = None
    """L₂M − M₁L = (equation) N, for one equation and rational factors."""
    scaling: str | None = None
    stages: Stages = field(default_factory=Stages)
    alternatives: tuple[Alternative, ...] = ()
    catalogue_pair: str | None = None
    """Of a system that fails the cube: the catalogue entry that holds a pair for it."""
    _command: str = "check"
    _choices: tuple[Choice, ...] = ()
    _all_factors: bool = False
    _steps: bool = False
    _shown: Mapping[object, Expr] = field(default_factory=dict, compare=False)
    """The factored forms of what the report prints from `stages`."""

    @property
    def consistent(self) -> bool | None:
        return self.stages.cube.consistent if self.stages.cube else None

    @property
    def tetrahedron(self) -> bool | None:
        return self.stages.cube.tetrahedron if self.stages.cube else None

    @property
    def holds(self) -> bool | None:
        return self.stages.verdict.holds if self.stages.verdict else None

    @property
    def strength(self) -> str | None:
        return self.stages.verdict.strength if self.stages.verdict else None

    @property
    def irreducible(self) -> bool | None:
        return self.stages.verdict.irreducible if self.stages.verdict else None

    @property
    def rational(self) -> bool | None:
        return self.stages.scaling.rational if self.stages.scaling else None

    @property
    def factors(self) -> tuple[Choice, ...]:
        """The scale factors that verified: with scaling="all", every distinct one."""
        return tuple(choice for choice in self._choices if choice.holds)

    @property
    def witness(self) -> Mapping[str, Expr] | None:
        return self._witness.point if self._witness else None

    @property
    def _witness(self) -> Witness | None:
        last = self.stages.verdict or self.stages.cube
        return last.witness if last else None

    @property
    def summary(self) -> str:
        from laxcore.commands import verdict_sentences

        if self.answer:
            return verdict_sentences.summary(self)
        return " ".join([super().summary, *verdict_sentences.known_pair(self)])

    def gauge(self, G: Any, **options: Any) -> Result:
        """The verified pair G₁ L G⁻¹, G₂ M G⁻¹, for a matrix G in the fields at one site."""
        from laxcore.commands.api import execute
        from laxcore.commands.gauge import transformed

        options = {"backend": self.backend, **options}
        return execute(transformed, (self, G), options, Result(_command="verify"))

    def definitions(self) -> dict[str, Matrix]:
        matrices = {"L": self.L, "M": self.M, "L_odd": self.L_odd, "M_odd": self.M_odd}
        return {key: matrix for key, matrix in matrices.items() if matrix}

    def document(self) -> list[Block]:
        from laxcore.commands import result_document

        return result_document.blocks(self)

    def to_dict(self) -> dict[str, Any]:
        data = super().to_dict()
        face, cube, cores, ratios, _, verdict = self.stages
        data |= {
            "consistent": self.consistent,
            "tetrahedron": self.tetrahedron,
            "orientation": cube and cube.orientation,
            "x123": self._x123() or None,
            "nonzero": face and [str(self._shown[factor]) for factor in face.nonzero],
        }
        if face and face.hidden:
            data["implied_edge_equations"] = [str(self._shown[e]) for e in face.hidden]
        if self.catalogue_pair:
            data["catalogue_pair"] = self.catalogue_pair
        if cube and cube.error_bound is not None:
            data |= {"probable": True, "error_bound": cube.error_bound}
        if self._command != "check":
            data |= {"L": None, "M": None} | {k: m.tolist() for k, m in self.definitions().items()}
            data |= {
                "scaling": self.scaling,
                "rational": self.rational,
                "holds": self.holds,
                "strength": self.strength,
                "psi": [str(self._shown[b]) for b in cores.basis]
                if cores and cores.basis
                else None,
                "eliminated": face and list(face.eliminated("1")),
                "ratio": [str(self._shown[r]) for r in ratios.values]
                if ratios and ratios.values
                else None,
            }
        if verdict:
            data |= {
                "root_of_unity": verdict.root,
                "strength_is_local": verdict.local,
                "also_holds_on": [str(self._shown[c]) for c in verdict.components],
                "spectral": "essential" if verdict.essential else "not shown",
                "irreducible": verdict.irreducible,
                "N": self.N and self.N.tolist(),
                "fault": verdict.fault,
                "entry": verdict.entry and list(verdict.entry),
                "factors": [_choice_keys(choice) for choice in self.factors],
            }
        if self.alternatives:
            data["alternatives"] = [
                {"G": a.G and a.G.tolist()}
                | {k: v for k, v in a.pair.to_dict().items() if k in _OF_AN_ALTERNATIVE}
                for a in self.alternatives
            ]
        return data | witness_keys(self._witness)

    def _x123(self) -> dict[str, str]:
        cube = self.stages.cube
        if not cube or not self.system:
            return {}
        far = {name: cube.solution[name] for name in self.system.at(C123) if name in cube.solution}
        return {name: str(self._shown[v]) for name, v in far.items() if v in self._shown}


_OF_AN_ALTERNATIVE = {
    "eliminated",
    "psi",
    "L",
    "M",
    "L_odd",
    "M_odd",
    "scaling",
    "holds",
    "strength",
}


def _choice_keys(choice: Choice) -> dict[str, Any]:
    parts = {key: getattr(choice, key) for key in ("t", "s", "t_odd", "s_odd")}
    keys: dict[str, Any] = {key: [str(f) for f in part] for key, part in parts.items() if part}
    link = {"linked_to": choice.linked_to, "a": str(choice.a)} if choice.a else {}
    return {"scaling": choice.strategy, **keys, **link}
