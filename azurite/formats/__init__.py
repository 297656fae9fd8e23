"""Reading and writing files.

Read `loading` and `kinds` for what comes in: each program has its reader in `programs`, over the parsers in `reading`
and `wolfram`. Read `exporting` for what goes out, through `writing`.
"""
