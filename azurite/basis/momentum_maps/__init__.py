"""The public `symmetries` and `sector_maps`: exact changes of momenta, which no search for a basis needs.

Read `symmetries` first. The maps themselves are found in `azurite.symmetry`.
"""
