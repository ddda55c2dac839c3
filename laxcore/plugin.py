"""What a plugin or a backend may import. docs/hooks.md describes each name."""

from laxcore._commands import Command, Option
from laxcore._errors import InputError, Place, Undecided
from laxcore._hookspecs import hookimpl
from laxcore._output import require_writable, write_whole
from laxcore._pipeline import Run
from laxcore._records import Cores, Cube, Face, Ratios, Scaling, Verdict, Witness
from laxcore._report import Report
from laxcore._system import Draft, Line, System
from laxcore.algebra.elimination import Elimination
from laxcore.algebra.expression import Expr, Symbol
from laxcore.algebra.modular import LOGARITHM_MODULUS, ModularPoint, Span
from laxcore.algebra.points import at_generic_points
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient, Term
from laxcore.algebra.protocol import Backend, Element, Ring
from laxcore.algebra.ring import Algebra, Pair
from laxcore.algebra.tidy import Tidy
from laxcore.formats.document import Block, Equation, Heading, Paragraph
from laxcore.formats.source import Source
from laxcore.formats.text_reader import formula as parse
from laxcore.steps.scale import ScaleProblem, Strategy

__all__ = [
    "LOGARITHM_MODULUS",
    "Algebra",
    "Backend",
    "Block",
    "Command",
    "Cores",
    "Cube",
    "Draft",
    "Element",
    "Elimination",
    "Equation",
    "Expr",
    "Face",
    "Factor",
    "Heading",
    "InputError",
    "Line",
    "ModularPoint",
    "Option",
    "Pair",
    "Paragraph",
    "Place",
    "Polynomial",
    "Quotient",
    "Ratios",
    "Report",
    "Ring",
    "Run",
    "ScaleProblem",
    "Scaling",
    "Source",
    "Span",
    "Strategy",
    "Symbol",
    "System",
    "Term",
    "Tidy",
    "Undecided",
    "Verdict",
    "Witness",
    "at_generic_points",
    "hookimpl",
    "parse",
    "require_writable",
    "write_whole",
]
