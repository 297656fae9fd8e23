"""What all readers share: telling formats apart, parsing YAML, finding a run's files, and finishing a family.

Read `offers` first for what a reader returns, and then `draft`.
"""
