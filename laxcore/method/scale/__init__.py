"""Step 6: the scale factors (the paper's sections 2.3 and 3.3)."""
