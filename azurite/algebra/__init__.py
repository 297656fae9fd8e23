"""Fields, rings, rational functions, elimination, and reconstruction from values. It knows no physics.

Read `fields` first: `linear` works over any field of that module. `sparse`, `replay` and
`reconstruction` work modulo a prime, on plain integers.
"""
