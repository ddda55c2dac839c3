"""A second look at every yes and every no, with numbers alone.

Steps that share code share its faults. These files use no backend and nothing from `method`: they
start again from the equations as they were typed and the matrices as they will be printed. The
pipeline runs them whoever did the steps.
"""
