"""``python -m azurite``."""

import sys

from azurite.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
