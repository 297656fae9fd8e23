"""Plain integration by parts on a maximal cut, written out for some seeds and solved modulo a prime.

This is Laporta's method (hep-ph/0102033), which both counting and reduction use. Read `system` first.
"""
