"""Reading and writing files. Each program has a module in `programs`, or a folder, over the parsers in `reading`.

Read `loading` first for what comes in, and `exporting` for what goes out.
"""
