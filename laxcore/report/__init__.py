"""What a command returns, the words for what was found, and the output formats."""
