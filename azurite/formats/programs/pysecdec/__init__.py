"""The Python scripts of pySecDec, read as data. Read `reading` first."""
