"""Which masters on cuts a relation removes, and in which sectors that question stays open.

Only a sector whose critical points are not isolated is a *source* of relations. Dropping a needed master is far
worse than keeping a spare one, so a source is left out wherever its relations are in doubt.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import groupby
from math import comb

from azurite.classification.family_set import FamilyIntegral, FamilySet, lines_of_largest
from azurite.execution.runner import Runner
from azurite.hidden_relations.combinations import Obstacle
from azurite.hidden_relations.descent import Descent, SettledSectors, smallest
from azurite.hidden_relations.in_step import side_by_side
from azurite.masters.jobs import Outcomes
from azurite.notes import Note
from azurite.symmetry.classes import Sector

_MONOMIALS = 1000
"""The most unknowns in one system, at the default effort."""

_WORK = 8_000_000
"""The most that all sectors may cost together, at the default effort. One with N unknowns costs N²."""

_CLASSES = 200
"""With more classes of sectors than this, the limit grows in proportion, as the time to settle them does."""

_REASONS: dict[Obstacle, str] = {
    "unregulated": "the dimension does not regulate all integrals there, as with a massless light-like linear line, "
    "so such a relation could be false",
    "cut": "the family has cut lines, or sectors that are zero only by declaration, and such a relation need not "
    "survive that",
    "too-large": "the search for such relations is too large; --effort 10 allows one that is ten times larger",
    "incomplete": "the identities in Feynman parameters are incomplete in a subsector, so the search could not end",
    "timeout": "the search for such relations took longer than the timeout",
    "unsettled": "some of those subsectors are not settled",
}


@dataclass
class RelationsFound:
    """The masters that drop, each with the source of its relation, and the sources that were not examined."""

    dropped: dict[FamilyIntegral, Sector] = field(default_factory=dict)
    open: dict[Sector, Obstacle] = field(default_factory=dict)


def settled_sectors(families: FamilySet, outcomes: Outcomes, symmetry: bool, effort: float) -> SettledSectors:
    """The masters on cuts, and the symmetries that go with them.

    Where sectors are not mapped to each other, the symmetries of one would still equate its subsectors. They are
    then used only in sectors with masters, whose count rests on them.
    """
    results = {sector: outcomes[families.settled_as(sector)].result for sector in families.classes.representatives}
    masters = {sector: result.masters for sector, result in results.items() if result.status == "settled"}
    symmetries = {
        sector: families.symmetries(sector) if symmetry and (families.by_symmetry or own) else ()
        for sector, own in masters.items()
    }
    cut = {sector for sector in results if _is_cut(families, sector)}
    return SettledSectors(families, masters, symmetries, cut, round(_MONOMIALS * effort**0.5))


def _is_cut(families: FamilySet, sector: Sector) -> bool:
    family, lines = families.members[sector.family].table.family, set(sector.lines)
    declared = (zero for zero in family.zero_sectors if zero and set(zero) <= lines)
    polynomial = families.classes.representatives[sector]
    return bool(family.cut) or any(not polynomial.restricted(zero).is_scaleless() for zero in declared)


def find_relations(
    settled: SettledSectors, sources: Collection[Sector], runner: Runner, effort: float, prime: int, seed: int
) -> RelationsFound:
    """Search the ``sources`` at one random point.

    Two random relations are drawn from each. Once a random one follows from the others found, so do all of that
    source. So the fruitful ones are searched again until each gives fewer than were drawn. A crossed source gives the
    crossed relations, so it is only searched if the uncrossed one gave any.
    """
    families, findings = settled.families, RelationsFound()
    own = [sector for sector in sources if (origin := families.settled_as(sector)) == sector or origin not in sources]
    findings.open |= {sector: "cut" for sector in own if sector in settled.cut}
    findings.open |= {sector: "unsettled" for sector in own if sector not in settled.masters}
    draws = dict.fromkeys(_affordable(settled, set(own).difference(findings.open), effort), 2)
    findings.open |= {sector: "too-large" for sector in own if sector not in draws and sector not in findings.open}
    descent, searched = Descent.at_random(settled, prime, seed), set(draws)
    while draws:
        ((found, blocked),) = side_by_side([descent.relations(draws)], runner)
        findings.open |= blocked
        findings.dropped = {master: relation.source for master, relation in found.items()}
        gained = Counter(findings.dropped.values())
        again = {sector: 2 * number + 1 if number == draws[sector] else number + 1 for sector, number in gained.items()}
        crossed = {
            copy: number
            for sector, number in again.items()
            for copy in sorted(families.crossed_copies.get(sector, ()))
            if copy in settled.masters and copy not in searched
        }
        is_done = not crossed and all(number < draws[sector] for sector, number in gained.items())
        draws = {} if is_done else again | crossed
        searched.update(crossed)
    return findings


def _affordable(settled: SettledSectors, sources: Iterable[Sector], effort: float) -> list[Sector]:
    """The sources up to the largest size at which the estimated work is within the limit.

    A relation reaches the subsectors of its source with one more degree for each line that they lack. Neither a
    clock nor the order of the families enters.
    """
    limit = effort * _WORK * max(1, len({*map(settled.families.settled_as, settled.masters)}) / _CLASSES)
    chosen: list[Sector] = []
    unknowns: dict[Sector, int] = {}
    for size, group in groupby(sorted(sources, key=smallest), key=lambda source: len(source.lines)):
        more = list(group)
        reached = set().union(*map(settled.families.below, more))
        unknowns |= {sector: comb(size + 1, len(sector.lines)) for sector in reached}
        if sum(number**2 for number in unknowns.values()) > limit:
            break
        chosen += more
    return chosen


def open_question(families: FamilySet, sectors: Collection[Sector], reason: str) -> Note:
    """The note that the masters below some sectors may be related."""
    message = (
        f"the basis may not be minimal: the critical points of {families.name_sectors(sectors)} are "
        "not isolated, so masters of subsectors can be related in a way that no maximal cut shows. "
        f"They are all kept, since {reason}"
    )
    return Note("non-isolated", message, lines_of_largest(sectors))


def notes_on(families: FamilySet, findings: RelationsFound) -> list[Note]:
    """One note for each kind of obstacle."""
    blocked = {kind: [sector for sector, own in findings.open.items() if own == kind] for kind in _REASONS}
    return [open_question(families, sectors, _REASONS[kind]) for kind, sectors in blocked.items() if sectors]
