"""The built-in commands, their reports, and the `Run` that every command works with."""
