"""After a pair fails: its residual, and guesses at what was meant. The engine proves each guess."""
