"""The lattice as data: sites, variables, shifts, the cube, paths and the staircase."""
