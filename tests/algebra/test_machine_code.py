"""Machine code is kept between runs, and a damaged or unwritable cache costs time only."""

import subprocess
import sys

SCRIPT = """
import sys
from pathlib import Path
from azurite.algebra import compiled, machine_code
from azurite.algebra.sparse import Echelon, Rows
machine_code._folders = lambda: [Path("/dev/null/closed"), Path(sys.argv[1])]
compiled.INTERPRETED_STEPS = 0
system = Echelon(2, 7)
system.add(Rows.of([{1: 2, 0: 1}]))
print(system.reduce([{1: 1}]), "numba" in sys.modules)
"""


def test_only_the_first_run_needs_numba(tmp_path):
    def run():
        return subprocess.run([sys.executable, "-c", SCRIPT, tmp_path], capture_output=True, text=True).stdout.strip()

    assert [run(), run()] == ["[{0: 3}] True", "[{0: 3}] False"]
    (stored,) = tmp_path.iterdir()
    stored.write_bytes(stored.read_bytes()[:-20])
    assert [run(), run()] == ["[{0: 3}] True", "[{0: 3}] False"]
