"""Commands that ask further questions about a system."""
