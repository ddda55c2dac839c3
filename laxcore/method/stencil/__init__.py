"""The steps that need no quad: four dimensions, and linear problems on any stencil."""
