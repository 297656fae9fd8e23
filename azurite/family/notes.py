"""What the user of a basis should know about the external momenta.

Families pickled by the first release name the class `Note` by this module, so it must stay importable from here.
"""

from azurite.family.family import Family
from azurite.family.points import sample_rank, spanning_gram
from azurite.notes import Note

__all__ = ["Note", "kinematic_notes"]

_SPACE_TIME = 4

_AUXILIARY_LEG = (
    "Sectors are counted with an auxiliary leg where they need one, which gives the relations that Lorentz invariance "
    "implies. Programs that use integration by parts with the family's own momenta alone, such as FIRE or Kira, "
    "can find more masters"
)


def kinematic_notes(family: Family, numeric: bool = False) -> list[Note]:
    """Notes on a vanishing Gram determinant, and on more independent legs than four dimensions allow.

    With ``numeric``, they concern the point under ``numerics``.
    """
    legs, limit = len(family.external_momenta), family.external_dimension
    generic = len(spanning_gram(family))
    at_sample = numeric and set(family.symbols) <= set(family.numerics)
    rank = sample_rank(family) if at_sample else min(generic, limit or generic)
    notes = []
    if rank < legs:
        where = " at the point under numerics" if at_sample else f" for external_dimension {limit}"
        message = (
            f"the Gram determinant of the external momenta vanishes{where if generic == legs else ''}, "
            f"so the family has no Baikov representation. {_AUXILIARY_LEG}"
        )
        notes.append(Note("zero-gram", message))
    if limit is None and generic > _SPACE_TIME:
        message = (
            f"the external momenta span {generic} dimensions, as all invariants are taken to be independent. "
            f"In {_SPACE_TIME} dimensions they are not, and there can be fewer masters: "
            f"give --external-dimension {_SPACE_TIME} for that count, which is the one in the literature"
        )
        notes.append(Note("external-dimension", message))
    return notes
