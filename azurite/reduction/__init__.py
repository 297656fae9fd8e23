"""The integrals of one sector in terms of a basis, on its maximal cut and at one point.

Read `sector_space` first, then `reducers`.
"""
