"""What a plugin or a backend may import. docs/hooks.md describes each name."""

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.arithmetic import RawFraction as Pair
from laxcore.algebra.domains import Domain, Floats, Residues
from laxcore.algebra.elimination import Elimination
from laxcore.algebra.formula.expression import Expr, Number, Power, Product, Sum, Symbol
from laxcore.algebra.formula.printing import Syntax
from laxcore.algebra.functions import Polynomials, RationalFunctions
from laxcore.algebra.modular import LOGARITHM_MODULUS, ModularPoint, Span
from laxcore.algebra.points import Point, at_generic_points
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient, Term
from laxcore.algebra.prime_field import PrimeField
from laxcore.algebra.protocol import Backend, Element, Ring
from laxcore.algebra.relations import Root
from laxcore.algebra.tidy import Tidy
from laxcore.base.errors import InputError, Place, Undecided
from laxcore.commands.result.report import Result
from laxcore.commands.run import Run
from laxcore.engine.command import USUAL_OPTIONS, Command, Input, Option
from laxcore.engine.finders import Finder, FinderProblem
from laxcore.engine.hookspecs import hookimpl
from laxcore.engine.report import Report
from laxcore.engine.strategies import ScaleProblem, Strategy
from laxcore.formats.dispatch import Format
from laxcore.formats.read.source import Source
from laxcore.formats.read.text import formula as parse
from laxcore.formats.write.document import (
    Block,
    Equation,
    Heading,
    MatrixEquation,
    Paragraph,
    Table,
)
from laxcore.formats.write.files import require_writable, write_whole
from laxcore.formats.write.pictures import picture, require_drawable
from laxcore.lattice.cube import ORIENTATIONS, Side
from laxcore.lattice.paths import monodromy
from laxcore.lattice.sites import Site
from laxcore.lattice.staircase import Staircase, Step
from laxcore.lattice.variables import Lattice
from laxcore.model.draft import Draft
from laxcore.model.matrix import Matrix
from laxcore.model.records import Cores, Cube, Face, Ratios, Scaling, Strength, Verdict, Witness
from laxcore.model.system import Line, System
from laxcore.steps.verify.pair import ProvedPair

__all__ = [
    "LOGARITHM_MODULUS",
    "ORIENTATIONS",
    "USUAL_OPTIONS",
    "Algebra",
    "Backend",
    "Block",
    "Command",
    "Cores",
    "Cube",
    "Domain",
    "Draft",
    "Element",
    "Elimination",
    "Equation",
    "Expr",
    "Face",
    "Factor",
    "Finder",
    "FinderProblem",
    "Floats",
    "Format",
    "Heading",
    "Input",
    "InputError",
    "Lattice",
    "Line",
    "Matrix",
    "MatrixEquation",
    "ModularPoint",
    "Number",
    "Option",
    "Pair",
    "Paragraph",
    "Place",
    "Point",
    "Polynomial",
    "Polynomials",
    "Power",
    "PrimeField",
    "Product",
    "ProvedPair",
    "Quotient",
    "RationalFunctions",
    "Ratios",
    "Report",
    "Residues",
    "Result",
    "Ring",
    "Root",
    "Run",
    "ScaleProblem",
    "Scaling",
    "Side",
    "Site",
    "Source",
    "Span",
    "Staircase",
    "Step",
    "Strategy",
    "Strength",
    "Sum",
    "Symbol",
    "Syntax",
    "System",
    "Table",
    "Term",
    "Tidy",
    "Undecided",
    "Verdict",
    "Witness",
    "at_generic_points",
    "hookimpl",
    "matrices",
    "monodromy",
    "parse",
    "picture",
    "require_drawable",
    "require_writable",
    "write_whole",
]
