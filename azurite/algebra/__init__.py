"""Fields, rings, rational functions, elimination, and reconstruction from values. It knows no physics.

Read `fields` first: every algorithm of the package is written for any field of that module.
"""
