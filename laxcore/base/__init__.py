"""What every layer may use: the errors, and the limits on the input."""
