"""A reader for each program. Kira, which is written for too, has its folder one level up.

Read `blade` first: it is the shortest whole reader. `scripts` lists the readers of Mathematica-style files.
"""
