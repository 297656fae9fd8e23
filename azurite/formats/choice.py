"""Picking one of the families that a file holds."""

from collections.abc import Sequence

from azurite.errors import InputError, shorten


def choose(names: Sequence[str], wanted: str | None) -> int:
    """The position of the ``wanted`` name, which may be left out if there is only one."""
    if wanted in names:
        return names.index(wanted)
    if wanted is None and len(names) == 1:
        return 0
    shown = ", ".join(
        shorten(name) + (f" (line {line})" if (line := getattr(name, "line", None)) else "") for name in names[:30]
    ) + (", ..." if len(names) > 30 else "")
    file = getattr(names[0], "file", None)
    if wanted is None:
        raise InputError(f"there are {len(names)} families here; choose one with --family: {shown}", file)
    raise InputError(f"there is no family '{shorten(wanted)}', only {shown}", file)
