"""Judging a list of integrals as a basis, and exchanging masters for preferred or better ones.

All of it is linear algebra on maximal cuts, modulo a prime and with d left free. Read `coefficients` first, then
`exchange`; `check` and `other_masters` are the two uses.
"""
