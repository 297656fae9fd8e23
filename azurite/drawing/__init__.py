"""Pictures of graphs and of bases.

Read `pictures` first, then `layout`.
"""
