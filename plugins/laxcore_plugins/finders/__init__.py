"""Finders, which propose pairs for a system that need not be consistent around the cube."""
