"""Any integrals in terms of a basis, with all subsectors: as a linear system that can be solved anywhere, or recorded.

It knows the masters, but not how they were found. Read `growth` first: it writes the `equations` for some `seeding`,
and raises the seeds wherever more than masters is left. The equations are those of the `operators` of each sector, and
a few of its `symmetries`. What the targets need of them is a `system`, whose trace is `checked`. `problem` is the data
that all of this starts from, and `attempts` is how other parts call it.
"""
