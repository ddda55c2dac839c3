"""How a formula is printed: factored, in the notation of the input, as text or LaTeX."""
