"""Strategies, which propose the scale factors t and s."""
