"""The command line: arguments, progress and exit codes. It knows no mathematics.

Read `main` first, then any module of `commands`.
"""
