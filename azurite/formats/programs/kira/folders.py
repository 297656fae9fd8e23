"""Where Kira keeps its two files."""

import os
from pathlib import Path

KEYS = ("integralfamilies", "kinematics")


def find_file(folder: Path, key: str) -> Path | None:
    """``KEY.yaml`` in a folder or in its ``config``."""
    candidates = (place / f"{key}{suffix}" for place in (folder, folder / "config") for suffix in (".yaml", ".yml"))
    return next((path for path in candidates if os.path.isfile(path)), None)
