"""Exact reductions, dimension shifts and differential equations on a maximal cut.

Read `maximal_cut` first.
"""
