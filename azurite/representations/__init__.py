"""The Baikov and Lee-Pomeransky polynomials, the factors of a sector, and its identities. Nothing is solved here.

Read `factors` first, then `identities`.
"""
