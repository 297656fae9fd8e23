"""The one gateway to Singular: find the binary, render a template, run it, read the answer."""
