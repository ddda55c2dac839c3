"""Step 2: solving the equations on one face (the paper's section 3.1)."""
