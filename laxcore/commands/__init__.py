"""The built-in commands, their reports, and the Python functions that call them."""
