"""After a pair fails: its residual, and guesses at what was meant. Each guess is verified."""
