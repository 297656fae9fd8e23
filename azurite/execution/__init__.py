"""Running any jobs: here, in worker processes or on a cluster, with checkpoints and progress. It knows no mathematics.

Read `runner` first.
"""
