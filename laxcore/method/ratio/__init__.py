"""Step 5: the ratio that the scale factors must meet (the paper's sections 2.3 and 3.3)."""
