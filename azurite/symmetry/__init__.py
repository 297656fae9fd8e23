"""Which sectors are scaleless and which are equal, with the permutations and momentum maps that show it.

Read `sector_polynomials` first, then `classes`.
"""
