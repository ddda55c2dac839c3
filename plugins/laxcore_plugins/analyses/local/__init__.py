"""Local formulas: functions of the fields near one site, as symmetries and conservation laws are.

A search works modulo a prime, at random solutions, and only proposes. `interpolation` restores the
parameters, `proof` decides exactly, and `recheck` starts again from the equations as typed.
"""
