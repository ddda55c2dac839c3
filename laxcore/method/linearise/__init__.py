"""Step 4: the cores of L and M (the paper's sections 2.2, 3.2 and 4.2)."""
