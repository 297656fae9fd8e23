"""Mathematica-style files: read as data without Mathematica, and written for it.

Reading goes from `tokens` through `script` and `terms` to `expansion`; start there. `text` is the base of writing.
"""
