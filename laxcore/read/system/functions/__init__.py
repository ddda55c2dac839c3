"""Functions and roots of parameters become names with relations, so that all is rational."""
