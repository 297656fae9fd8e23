"""The one public function that writes."""

from __future__ import annotations

from azurite.basis.results import Basis
from azurite.family.family import Family
from azurite.formats.bases import write_basis
from azurite.formats.families import write_family


def export(source: Family | Basis, format: str) -> str:
    """A family or a basis as the text of another program's file.

    A family has the formats ``yaml``, ``json``, ``kira`` and ``mathematica``; a basis has ``kira``, ``fire``,
    ``mathematica`` and ``latex``.

    >>> tadpole = Family(loop_momenta=["l"], propagators=["l^2 - m^2"], name="tadpole")
    >>> export(tadpole, "yaml").splitlines()[-3:]
    ['propagators:', '  - l^2-m^2', 'top_sectors: [[1]]']
    """
    if isinstance(source, Family):
        return write_family(source, format).text
    if isinstance(source, Basis):
        return write_basis(source, format)
    raise TypeError(f"export takes a Family or a Basis, not {type(source).__name__}")
