"""Step 3: consistency around the cube (the paper's sections 2.1, 3.1 and 4.1)."""
