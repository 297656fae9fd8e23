"""Azurite finds a basis of master integrals for a family of Feynman integrals.

The names below are the whole public interface. Each is imported on first use, so that the command line starts
at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from azurite.version import __version__ as __version__

if TYPE_CHECKING:
    from azurite.drawing.graph import feynman_graph as feynman_graph
    from azurite.drawing.pictures import draw as draw
    from azurite.family.family import Family as Family
    from azurite.formats.exporting import export as export
    from azurite.formats.loading import load as load
    from azurite.topology.routing import family_from_graph as family_from_graph

_HOMES = {
    "Family": "family.family",
    "draw": "drawing.pictures",
    "export": "formats.exporting",
    "family_from_graph": "topology.routing",
    "feynman_graph": "drawing.graph",
    "load": "formats.loading",
}

__all__ = sorted(_HOMES)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'azurite' has no attribute {name!r}")
        return getattr(import_module(f"azurite.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
