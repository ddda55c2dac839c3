"""Step 7: verifying a Lax pair (the paper's section 4.3)."""
