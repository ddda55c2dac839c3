"""Degree growth and algebraic entropy."""
