"""Exact algebra, each algorithm once: over any backend, or over any domain of numbers."""
