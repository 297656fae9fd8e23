"""From a parsed script to the parts of a family, its integrals and its point, for any program.

Read `script_state` first, then `commands` or `assigned_families`, for the two ways in which a script states a family.
"""
