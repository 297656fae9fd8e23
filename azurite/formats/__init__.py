"""Reading and writing files, with a folder or a module for each program.

Read `loading` first for what comes in, and `exporting` for what goes out.
"""
