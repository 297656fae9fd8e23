"""Exact reductions, dimension shifts and differential equations on a maximal cut.

Read `maximal_cut` first. Each result is a short computation on `samples`, which `reconstructing` makes exact.
"""
