"""Pairs without the cube: finders propose them, and the pipeline judges each."""
