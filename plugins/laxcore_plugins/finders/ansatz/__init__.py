"""Finding the coefficients of a pair whose entries are combinations of known functions.

It implements no hook. The shipped finders share it, and it is no part of the public interface.

    singular       the functions: their poles lie where the equation is singular
    extension      a square root, if those values need one
    chart          the field in which they are ∞, 0 and 1
    sample         random solutions modulo a prime
    lax_equation   L₂M = M₁L there, as quadrics in the coefficients
    numeric        its solutions, by quadrics, as far as worth finds them promising
    exact          the same few terms again, with symbolic parameters
    proposal       back from the mirror of view, in the gauge of shortest and of shears
"""

from laxcore_plugins.cases import fresh
from laxcore_plugins.finders.ansatz.chart import Chart, without_conjugates
from laxcore_plugins.finders.ansatz.lax_equation import Ansatz, Cell, Known, Unknowns
from laxcore_plugins.finders.ansatz.proposal import Proposal, proposals
from laxcore_plugins.finders.ansatz.shape import Shape
from laxcore_plugins.finders.ansatz.shears import sheared
from laxcore_plugins.finders.ansatz.singular import ONE, Singularities
from laxcore_plugins.finders.ansatz.square import Square, flips_of, obstacle
from laxcore_plugins.finders.ansatz.view import ACROSS, VIEWS, View
from laxcore_plugins.finders.ansatz.worth import Numbers

__all__ = [
    "ACROSS",
    "ONE",
    "VIEWS",
    "Ansatz",
    "Cell",
    "Chart",
    "Known",
    "Numbers",
    "Proposal",
    "Shape",
    "Singularities",
    "Square",
    "Unknowns",
    "View",
    "flips_of",
    "fresh",
    "obstacle",
    "proposals",
    "sheared",
    "without_conjugates",
]
