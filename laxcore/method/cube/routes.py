"""Going around the cube with symbols (the paper's section 4.1).

The cube is consistent if the differences of its routes vanish identically. For a map from x and y₁
to x₂ and y, the two routes are the two sides of the Yang-Baxter relation R₂₃R₁₃R₁₂ = R₁₂R₁₃R₂₃.
"""

from __future__ import annotations

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.exact import ExactPoint
from laxcore.algebra.points import at_generic_points
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.records import Cube
from laxcore.lattice.walk import Clash, Condition, Solved
from laxcore.method.cube import numeric
from laxcore.method.cube.problem import CubeProblem


def prove(problem: CubeProblem, algebra: Algebra) -> Cube:
    """The verdict on six faces, which may each carry another system.

    >>> import laxcore
    >>> laxcore.check("H1").stages.cube.solution["x123"].symbols == {*"pqk", "x1", "x2", "x3"}
    True
    """
    solved = problem.routes(algebra)
    if not (condition := next(solved.conditions(), None)):
        return problem.closes(solved.solution())
    if problem.walk.explicit:
        return numeric.counterexample(problem)
    return _refutation(problem, solved, condition)


def _refutation(problem: CubeProblem, solved: Solved, condition: Condition) -> Cube:
    """A point at which the condition is not zero."""
    (_, failing, name, first), pieces = condition, problem.walk.pieces
    if not solved.forced:
        raise Undecided(Note("one_solution_fails", side=failing.label))
    solution, target = solved.solution(), failing.names[name]

    def attempt(seed: int) -> Cube:
        point = ExactPoint(problem.front.roots, seed)
        point.put(solution)
        for piece in pieces[: pieces.index(failing) + 1]:
            for factor in piece.nonzero:
                point.require_nonzero(point.value(factor, piece.names))
        result = point.value(failing.solution[name], failing.names)
        point.require_nonzero(point[target] - result)
        clash = Clash(target, ((first, point[target]), (failing.label, result)))
        return numeric.refutation(problem, clash, point)

    return next(at_generic_points(attempt))
