"""make docs: writes the parts of the manual that laxcore itself produces."""

import re
import warnings
from pathlib import Path

import nbclient
import nbformat

import laxcore
from laxcore.algebra.expression import ZERO
from laxcore.printing.matrix import Matrix
from laxcore.read import catalogue
from laxcore.report.document import Equation, MatrixEquation, Paragraph
from laxcore.report.formats import markdown

DOCS = Path(__file__).parent
_INTRODUCTION = """\
# The catalogue

The catalogue holds equations, and a known pair for a few of them. laxcore wrote this
page (`make docs`): it derived each other pair with the default settings, and verified them all.
`laxcore derive NAME` gives the full report, and `laxcore verify NAME` that on a stored pair.
For the recurrences and the larger [stencils](stencils.md), which have no cube, the page gives the
verdict of `laxcore entropy NAME`. Off the quad, a subscript lists the steps in each index.
"""


def _report(entry: dict):
    try:
        return (laxcore.verify if "lax" in entry else laxcore.derive)(entry["name"])
    except laxcore.InputError:  # It has no cube.
        return laxcore.entropy(entry["name"])


def _section(entry: dict) -> str:
    result = _report(entry)
    system = result.system
    aliases = f" Also called {', '.join(entry['aliases'])}." if "aliases" in entry else ""
    blocks = [Paragraph(f"{entry['title']}.{aliases}")]
    blocks += [Equation(f, ZERO) for f in system.equations + system.relations]
    matrices = {key: own for key, own in result.definitions().items() if isinstance(own, Matrix)}
    blocks += [MatrixEquation(*item) for item in matrices.items()]
    if linear := getattr(result, "linear", None):
        blocks += [Paragraph("Its linear problem is"), *(Equation(own, ZERO) for own in linear)]
    blocks.append(Paragraph(result.summary))
    # GitHub's Markdown would take the backslashes and stars between $$ for its own.
    text = re.sub(r"(?s)\$\$\n?(.*?)\n?\$\$", r"```math\n\1\n```", markdown.write(blocks))
    return f"## {entry['name']}\n\n{text}"


def catalogue_page() -> str:
    links = ", ".join(f"[{n}](#{n.lower().replace('.', '')})" for n in catalogue.names())
    return "\n".join([_INTRODUCTION, links + "\n", *map(_section, catalogue.entries())])


def notebook() -> nbformat.NotebookNode:
    """The notebook, executed."""
    book = nbformat.read(DOCS / "examples.ipynb", as_version=4)
    nbclient.NotebookClient(book, timeout=120, record_timing=False).execute()
    book.metadata.language_info = {"name": "python"}
    return book


if __name__ == "__main__":
    warnings.filterwarnings("ignore", "no lattice parameter")  # The linear wave equation has none.
    (DOCS / "catalogue.md").write_text(catalogue_page(), encoding="utf-8")
    nbformat.write(notebook(), DOCS / "examples.ipynb")
    orbit = {"orbit": 4000, "values": "p=1/2,q=1/2", "initial": "1,2,1/2"}
    laxcore.integrals("sine-Gordon", (2, -1), plot=DOCS / "orbit.png", **orbit)
    laxcore.solitons("H1", 2, plot=DOCS / "solitons.png")
