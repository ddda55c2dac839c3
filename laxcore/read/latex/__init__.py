"""LaTeX as it stands in papers: its macros, its displays, and the tokens of a formula."""
