"""The relations among masters that no maximal cut shows, found from the boundary terms of identities.

Read `identities` first, then `descent`. `search` decides which masters drop, and `exact` gives the coefficients.
Sectors that are simply equal by a symmetry are not found here, but in `azurite.symmetry.classes`.
"""
