"""A pair that the user gives, as cores and scale factors."""
