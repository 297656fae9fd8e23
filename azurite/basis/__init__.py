"""The search for a basis: list the sectors, settle each, and name its masters. It knows no files or terminals.

Read `search` first, then `one_sector`.
"""
