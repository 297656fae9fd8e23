"""The search for a basis. It knows no files or terminals. Read `search` first, then `one_sector`.

The number of masters that is printed for a sector comes about in four steps:

1. `azurite.counting.bounds.verdict` settles the count of each factor of the sector, on its maximal cut.
2. `one_sector` multiplies those.
3. `naming` takes out what the sector's own symmetries relate, and picks the simplest integrals.
4. `relations` drops the masters that an identity of a larger sector relates to others.
"""
