"""The stages of a search: classify the sectors, settle each class, find the relations, and list what is left."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from azurite.basis import crosschecks
from azurite.basis.identification import identified
from azurite.basis.options import Options, Scope
from azurite.basis.results import Basis, Dropped
from azurite.basis.search_notes import NOT_MINIMAL, notes_of_sectors, notes_on_input, notes_on_signs
from azurite.basis.sweeps import Sweeps
from azurite.classification.family_set import (
    FamilyIntegral,
    FamilySet,
    distinct_names,
    in_order,
)
from azurite.errors import InputError
from azurite.execution.runner import Runner, logger
from azurite.family.family import Family, allows_sector_relations, allows_sector_symmetries
from azurite.family.points import LARGEST_PRIME, SECOND_PRIME
from azurite.hidden_relations.descent import SettledSectors
from azurite.hidden_relations.search import RelationsFound, find_relations, notes_on, open_question, settled_sectors
from azurite.masters.results import SectorResult
from azurite.notes import Note
from azurite.symmetry.classes import Sector
from azurite.version import __version__


class Calculation:
    """A finished search. ``outcomes`` has the masters on cuts, and ``relations`` those of them that drop.

    ``listed`` are the representatives that the result covers: all, unless crossings are identified. Later steps
    may add ``remarks``, which end the notes.
    ``inspect`` is shown the families before the long work starts, and may refuse them.
    """

    def __init__(
        self,
        given: Sequence[Family],
        options: Options,
        scope: Scope,
        runner: Runner,
        inspect: Callable[[FamilySet], object] = lambda _: None,
    ) -> None:
        by_symmetry = options.symmetry and scope.global_symmetry and allows_sector_relations(*given)
        # From here on, the option only stands for the symmetries inside a sector.
        options = replace(options, symmetry=options.symmetry and allows_sector_symmetries(*given))
        if scope.crossings == "identify" and not by_symmetry:
            raise InputError("crossings can only be identified by the symmetries between sectors, which are turned off")
        self.options, self.scope, self.runner = options, scope, runner
        self.remarks: list[Note] = []
        # Where adopted masters stand in for some of subsectors: a basis without that, and what drops beside it.
        self.without_stand_ins: tuple[list[FamilyIntegral], dict[FamilyIntegral, Sector]] | None = None
        given, self._notes = distinct_names(given)
        self.families = FamilySet(
            given, scope.lines, by_symmetry=by_symmetry, only_top=scope.only_top, crossed=bool(scope.crossings)
        )
        inspect(self.families)
        sweeps = Sweeps(self.families, runner)
        logger.info("%d classes of non-zero sectors to settle", len(sweeps.sectors))
        self.outcomes = sweeps.run(options)
        self._notes += crosschecks.compare_with_generic(sweeps, options, self.outcomes)
        self._run: dict[str, Any] = {"azurite": __version__, "seed": options.seed, "prime": options.prime}
        if scope.verify:
            objections, other = crosschecks.verify(sweeps, options, self.outcomes)
            self._notes += objections
        self._run["resumed"] = runner.resumed
        self.relations = self._relations(LARGEST_PRIME, options.seed)
        if scope.verify:
            self._compare(self._relations(SECOND_PRIME, options.seed + 1))
            agreed = all(outcome.result.status == "settled" for outcome in self.outcomes.values())
            self._run["verify"] = {"agreed": agreed, "other_polynomial": other}
        self.listed = sorted(self.families.classes.representatives, key=in_order)
        if scope.crossings == "identify":
            self.listed, remarks = identified(self.families, self.outcomes, bool(self.relations.dropped))
            self._notes += remarks

    @cached_property
    def sources(self) -> set[Sector]:
        """The representatives whose critical points are not isolated."""
        families = self.families
        return {s for s in families.classes.representatives if not self.outcomes[families.settled_as(s)].isolated}

    @cached_property
    def settled(self) -> SettledSectors:
        """What the search for relations works with."""
        return settled_sectors(self.families, self.outcomes, self.options.symmetry, self.scope.effort)

    @property
    def _stays_on_cuts(self) -> str | None:
        """The option that leaves out the search for relations, if one does."""
        reasons = self.scope.on_cuts, self.scope.only_top, self.options.method == "baikov"
        return next((name for name, on in zip(("--on-cuts", "--only-top", "--method baikov"), reasons) if on), None)

    def _relations(self, prime: int, seed: int) -> RelationsFound:
        if self._stays_on_cuts or not self.sources:
            return RelationsFound()
        return find_relations(self.settled, self.sources, self.runner, self.scope.effort, prime, seed)

    def _compare(self, second: RelationsFound) -> None:
        """A master only drops if it does in both runs. A sector in which they differ is not settled."""
        first = self.relations
        late = {sector: why for run in (first, second) for sector, why in run.open.items() if why == "timeout"}
        differing = {master.sector for master in first.dropped.keys() ^ second.dropped.keys()}
        for sector in () if late else sorted(differing, key=in_order):
            message = f"the relations of the second run drop other masters in sector {self.families.label(sector)}"
            self._notes.append(Note("verify-differs", message, sector.lines))
            crosschecks.unsettle(self.outcomes, self.families.settled_as(sector))
        first.dropped = {master: source for master, source in first.dropped.items() if master in second.dropped}
        first.open |= second.open

    @cached_property
    def _results(self) -> dict[Sector, SectorResult]:
        """The listed sectors, without the masters that drop."""
        results = {}
        for sector in self.listed:
            result = self.outcomes[self.families.settled_as(sector)].result
            kept = (
                master
                for master in result.masters
                if FamilyIntegral(sector.family, master) not in self.relations.dropped
            )
            results[sector] = replace(result, masters=tuple(kept))
        return results

    @property
    def _shown(self) -> dict[Sector, SectorResult]:
        return {s: result for s, result in self._results.items() if result.masters or result.status != "settled"}

    @cached_property
    def gone(self) -> list[FamilyIntegral]:
        """The masters that drop from the listed sectors, in the order of those."""
        masters = (master for master in self.relations.dropped if master.sector in self._results)
        return sorted(masters, key=lambda master: (in_order(master.sector), self.settled.complexity(master)))

    @property
    def masters(self) -> list[FamilyIntegral]:
        """Those of the `basis`, in its order."""
        return [FamilyIntegral(sector.family, own) for sector, result in self._shown.items() for own in result.masters]

    def adopt(
        self, masters: Mapping[Sector, Sequence[FamilyIntegral]], dropped: Mapping[FamilyIntegral, Sector]
    ) -> None:
        """List other ``masters`` for some classes. Each goes under its own sector, which may be any of its class."""
        results = dict(self._results)
        for representative in masters.keys() & results.keys():
            results[representative] = replace(results[representative], masters=())
            for master in masters[representative]:
                own = results.get(master.sector, SectorResult(master.sector.lines, ()))
                results[master.sector] = replace(own, masters=(*own.masters, master.integral))
        self._results = {sector: results[sector] for sector in sorted(results, key=in_order)}
        self.relations.dropped = dict(dropped)
        gone = (master for master in dropped if master.sector in results or master.sector not in self.settled.masters)
        self.gone = sorted(gone, key=lambda master: in_order(master.sector))

    def names(self, needed: Iterable[int] = ()) -> dict[int, str | None]:
        """The name of each family of the result by its position, or None for a single one.

        Of the crossed families it has those with a part in the basis, and those ``needed`` beside them.
        """
        sectors = [*self._shown, *(m.sector for m in self.gone), *(self.relations.dropped[m] for m in self.gone)]
        places = sorted({*range(len(self.families.given)), *(sector.family for sector in sectors), *needed})
        return {place: self.families.members[place].name if len(places) > 1 else None for place in places}

    def basis(self, needed: Iterable[int] = ()) -> Basis:
        """The result, with the families of `names`."""
        families, outcomes, dropped, names = self.families, self.outcomes, self.relations.dropped, self.names(needed)
        notes = self._all_notes()
        certain = [outcome for outcome in outcomes.values() if outcome.result.status == "settled"]
        run = self._run | {
            "singular": sorted({outcome.singular_version for outcome in outcomes.values()} - {""}),
            "sectors": len(outcomes),
            "proven": sum(outcome.proven for outcome in certain),
        }
        first, *others = map(families.family, names)
        return Basis(
            first,
            tuple(replace(result, family=names[sector.family]) for sector, result in self._shown.items()),
            notes,
            run,
            len(certain) == len(outcomes) and not any(note.code in NOT_MINIMAL for note in notes),
            tuple(Dropped(m.integral, dropped[m].lines, names[m.family], names[dropped[m].family]) for m in self.gone),
            tuple(others),
            tuple(filter(None, map(families.crossing, names))),
        )

    def _all_notes(self) -> tuple[Note, ...]:
        families = self.families
        notes = notes_on_input(families, self.options, self.scope)
        if self._stays_on_cuts and self.sources:
            notes.append(open_question(families, self.sources, f"{self._stays_on_cuts} looks for no such relations"))
        notes += [*notes_on(families, self.relations), *self._notes]
        if self.options.symmetry:
            notes += notes_on_signs(families, self.outcomes)
        return tuple(dict.fromkeys([*notes, *notes_of_sectors(families, self.listed, self.outcomes), *self.remarks]))
