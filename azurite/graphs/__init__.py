"""Feynman graphs from denominators, and denominators from graphs. No count depends on them.

Read `diagram` first. `routing` goes from a graph to a family, and `sector_graphs` back.
"""
