"""Data files in the grammar of the two Mathematica programs."""
