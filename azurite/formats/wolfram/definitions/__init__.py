"""From a parsed script to the parts of a family, its integrals and its point, for any program.

Read `moment` first, then `stage`.
"""
