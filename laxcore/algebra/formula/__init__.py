"""Formulas as trees, and how one prints itself as text, LaTeX, SymPy or Sage."""
