"""A reader for each program, and `native` for our own files. Kira, which has writers too, is one folder up.

Read `blade` first: it is the shortest whole reader. A new one for Mathematica-style files is listed in `scripts`,
and the word that gives its files away in `azurite.formats.reading.recognition`.
"""
