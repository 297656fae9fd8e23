"""The number of masters of one factor of a sector, before symmetries, between a lower and an upper bound.

Read `bounds` first: it has the rule that decides a count. `scheduler` picks the steps, which come from the sources
`critical_points` and `regulated_lines` (lower bounds), and `proofs` and `survivors` (upper bounds).
`consequences` solves hard critical equations, and `location` goes on from a count to the ranks of the masters.
"""
