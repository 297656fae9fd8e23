"""The number of masters of one factor of a sector, before symmetries, between a lower and an upper bound.

Read `bracket` first.
"""
