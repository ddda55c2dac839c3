"""Solving polynomial equations in some unknowns by cases, over the complex numbers.

It implements no hook. The shipped plugins share it, and it is no part of the public interface.

>>> from laxcore.plugin import parse
>>> from laxcore_flint import laxcore_backends
>>> space = Space(laxcore_backends()[0], ["a", "b"])
>>> equations = [space.polynomial(parse(f, "").expr) for f in ("a*b - a", "a^2 + 2*b - 4")]
>>> for case in solve(space, Case(), equations):
...     print(dict(case.values), dict(case.relations))
{'a': 0, 'b': 2} {}
{'b': 1} {'a': -2 + a**2}
"""

from laxcore_plugins.cases.solver import Branch, solve, start, step
from laxcore_plugins.cases.space import Case, Space, fresh

__all__ = ["Branch", "Case", "Space", "fresh", "solve", "start", "step"]
