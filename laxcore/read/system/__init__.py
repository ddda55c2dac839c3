"""Step 1: from what was read to a system, its relations and any pair given with it."""
