"""From text, files and Python objects to a system. No input is evaluated as code.

`statements` takes the tokens of either scanner through the files below. Each token knows the gap
before it, from none to a new row, and that is all that is kept of the layout. Text that can have no
layout goes from `bare` straight to the parser.

    braces                       removes the braces that TeX does not print
    cells, labels                cut at gaps and punctuation, and drop labels
    remarks                      refuses a condition that could change the verdict
    layout                       joins cells into equations
    heads, abbreviations         drop a name in front, or put in what it stands for
    accents, parser              settle which accent is which shift, and build the formulas
    maps, site_dependence        read (x, y) → (u, v), signs and sequences
    printed_pair, matrix_values  pick out the statements of a pair, and multiply its matrices out
    linear_problem               reads the convention that the page states for the pair
    slips                        looks for what a PDF or a Python string has spoilt

What is not sure is an error at once, or a `Doubt`. `system.suspects` adds those that only the names
show. A doubt is raised there, with two exceptions. If a yes holds for the other meaning too, the
doubt becomes a warning, and is raised in place of every other answer. If the reader can take the
other meaning, the input is read again, and the doubt is raised only if the answers differ.
"""
