"""Families pickled by the first release name their notes by this module. The class lives in `azurite.notes`."""

from azurite.notes import Note

__all__ = ["Note"]
