"""The gateway to the Singular binary: find it, render a template, run it, read typed results. It knows no physics.

Read `computations` first, beside the programs in ``singular_templates/``.
"""
