"""The safe parser of what users write, and metered arithmetic on it. It knows no families.

Read `syntax` first, then `evaluation`.
"""
