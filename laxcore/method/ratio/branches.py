"""What can be asked of scale factors with radicals, whose branches are open.

In block b the two sides of the Lax equation differ by a scalar ω_b. Taking another branch of a
root on one edge multiplies ω_b by a root of unity, in every block that holds this root. So a
product ∏ ω_b^(n_b) must be 1 wherever the roots drop out of it. For one block that is ωⁿ = 1.

One root of unity must serve the whole matrix. Between blocks, therefore, a root also drops out
where it cancels from edge to edge, as that of √(x₁/x) does around the square.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial, reduce
from math import gcd, lcm
from operator import mul

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.integer_vectors import euclid
from laxcore.algebra.polynomial import Factor
from laxcore.lattice.records import Cores, FaceScales, Scaling
from laxcore.lattice.sites import C0, C1, C2
from laxcore.lattice.system import System
from laxcore.method.ratio.products import realised

Weights = dict[int, int]
"""The non-zero n_b, by block."""
_START = {"bottom": C0, "left": C0, "right": C1, "top": C2}
_Radicals = Mapping[object, Fraction]
"""The exponent of each root whose branch is free."""


def _radicals(system: System, cores: Cores, scales: FaceScales, block: int) -> _Radicals:
    """By edge and radicand. A root of parameters is the same wherever it stands."""
    roots: dict[object, Fraction] = {}
    for edge, sign, factor in (
        ("top", 1, scales.top[block]),
        ("left", 1, scales.left[cores.opposite.source("1", block)]),
        ("right", -1, scales.right[block]),
        ("bottom", -1, scales.bottom[cores.opposite.source("2", block)]),
    ):
        for base, exponent in factor.whole_and_roots()[1].powers:
            key = edge, base
            if base.symbols.isdisjoint(system.variables):
                key = "", base.renamed(system.lattice.advancing(_START[edge]))
            signed = exponent if sign > 0 else -exponent
            roots[key] = roots[key] + signed if key in roots else signed
    return roots


def block_order(system: System, cores: Cores, scales: FaceScales, block: int) -> int:
    """The order of the roots of unity that other branches bring into one block."""
    return lcm(*(e.denominator for e in _radicals(system, cores, scales, block).values()))


def root_order(system: System, cores: Cores, scaling: Scaling) -> int:
    """The same for the whole pair."""
    blocks = range(len(cores.blocks))
    return lcm(*(block_order(system, cores, p, b) for p in scaling.faces() for b in blocks))


def rootless(system: System, cores: Cores, scales: FaceScales) -> list[Weights]:
    """Weights that generate all those for which the roots drop out."""
    blocks = range(len(cores.blocks))
    each = _kernel([_radicals(system, cores, scales, b) for b in blocks], [{b: 1} for b in blocks])
    return each + between_blocks(system, cores, scales)


def between_blocks(system: System, cores: Cores, scales: FaceScales) -> list[Weights]:
    """Those among the products of the ω_b/ω_0."""
    if len(cores.blocks) == 1 or all(f.root == 1 for edge in scales for f in edge):
        return []
    roots: list[_Radicals] = [dict(ratio.powers) for ratio in realised(system, cores, scales)]
    return _kernel(roots, [{0: -1, block: 1} for block in range(1, len(cores.blocks))])


def factored(scaling: Scaling, algebra: Algebra) -> Scaling:
    """With irreducible radicands, so that √(xy)/y and √(x/y) are seen to be one root."""

    def of(factor: Factor) -> Factor:
        return Factor.of((f, n * e) for b, e in factor.powers for f, n in algebra.factor(b).powers)

    return scaling.mapped(of)


def weighted(factors: Sequence[Factor], weights: Weights) -> Factor:
    """∏ factors[b]^(n_b)."""
    return reduce(mul, (factors[b] ** n for b, n in weights.items()), Factor())


def _kernel(roots: Sequence[_Radicals], basis: list[Weights]) -> list[Weights]:
    """A basis of the integer combinations of `basis` in which every exponent is an integer."""
    for key in dict.fromkeys(key for own in roots for key in own):
        exponents = [own.get(key, 0).as_integer_ratio() for own in roots]
        order = lcm(*[bottom for _, bottom in exponents])
        whole = [top * order // bottom for top, bottom in exponents]
        left = partial(_left_over, whole, order)
        holding, basis = euclid(basis, left, _added)
        if holding:
            basis.append(_added({}, order // gcd(order, left(holding)), holding))
    return sorted(basis, key=max)


def _left_over(exponents: Sequence[int], order: int, weights: Weights) -> int:
    return sum([n * exponents[block] for block, n in weights.items()]) % order


def _added(a: Weights, times: int, b: Weights) -> Weights:
    return {c: n for c in sorted(a | b) if (n := a.get(c, 0) + times * b.get(c, 0))}
