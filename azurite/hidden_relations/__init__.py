"""The relations among masters that no maximal cut shows, found from the boundary terms of identities.

Read `identities` first, then `descent`. `search` decides which masters drop. Their exact coefficients come from the
complete reduction, in `azurite.exact.relations`. Symmetries are not found here: those between sectors are in
`azurite.classification`, and those inside one in `azurite.masters.symmetry_relations`.
"""
