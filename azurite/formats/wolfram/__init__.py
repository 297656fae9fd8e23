"""Mathematica-style files: read as data without Mathematica, and written for it."""
