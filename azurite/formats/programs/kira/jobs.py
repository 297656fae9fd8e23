"""The job files of Kira and Reduze, which say what sectors a run reduces."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from azurite.errors import InputError, Text, shorten
from azurite.formats.kinds import KIRA_JOB, kind_of
from azurite.formats.reading.beside import texts_in
from azurite.formats.reading.located import Items, Pairs, listed, pair, plain_key, scalar, scalars
from azurite.formats.reading.yaml_tree import parse_yaml
from azurite.notes import Note

_NOT_MODELLED = {
    "set_zero_sectors": "list those sectors under zero_sectors in integralfamilies.yaml",
    "extra_relations": "only integration by parts and symmetries relate the masters here",
    "input_system": "only integration by parts and symmetries relate the masters here",
    "select_masters_reduction": "all masters are listed",
    "numerical_points": "the masters are those of generic values; --set specialises a symbol",
    "deselect": "those sectors are counted too",
    "deselect_recursively": "those sectors are counted too",
    "deselect_independents": "those sectors are counted too",
    "t_restriction": "sectors with any number of lines are counted",
}


@dataclass
class Jobs:
    """What some job files ask for: pairs of a family and a sector. An empty text stands for all, or for the default."""

    files: list[str] = field(default_factory=list)
    requests: list[tuple[Text, Text]] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    def sectors(self, family: str) -> list[Text]:
        """The sectors that are asked of one family."""
        return [sector for name, sector in self.requests if name in ("", family)]

    def add(self, text: str, file: str) -> None:
        """Take in one job file."""
        before = len(self.requests)
        jobs = [job for job in listed(_get(parse_yaml(text, file), "jobs"), "jobs") if isinstance(job, Pairs)]
        # Reduze's other jobs select sectors too, which counts if nothing is reduced.
        reductions = [settings for job in jobs if (settings := _get(job, "reduce_sectors"))]
        for settings in reductions or [settings for job in jobs for _, settings in job]:
            selection = _get(settings, "sector_selection")
            self.requests += _requests(settings, selection)
            for key in (key for key in _NOT_MODELLED if _get(settings, key) or _get(selection, key)):
                message = f"{key} in {Path(file).name} is not followed: {_NOT_MODELLED[key]}"
                self.notes.append(Note("ignored-setting", message))
        self.files += [Path(file).name] * (len(self.requests) > before)

    def note_unknown(self, families: Sequence[str]) -> None:
        """Reduze's jobs may name crossed families, which ``integralfamilies.yaml`` does not list."""
        if unknown := sorted({name for name, _ in self.requests}.difference(families, [""])):
            message = f"the jobs name {shorten(', '.join(unknown))}, which integralfamilies.yaml lacks"
            self.notes.append(Note("ignored-setting", f"{message}; for crossed families, give --crossings all"))


def jobs_in(folder: Path) -> Jobs:
    """The job files of a run's folder. One that cannot be read leaves a note."""
    jobs = Jobs()
    for path, text in texts_in(folder, (".yaml", ".yml")):
        try:
            if kind_of(text) is KIRA_JOB:
                jobs.add(text, str(path))
        except InputError as error:
            jobs.notes.append(Note("ignored-top-sector", f"the sectors of a job file are ignored: {error}"))
    return jobs


def _get(mapping: Any, key: str) -> Any:
    found = (
        (value for name, value in mapping if plain_key(name) == plain_key(key))
        if isinstance(mapping, Pairs)
        else iter(())
    )
    return next(found, None) or Items([], None)


def _requests(settings: Any, selection: Any) -> Iterator[tuple[Text, Text]]:
    for entry in listed(_get(settings, "reduce"), "reduce"):
        names, sectors = (scalars(_get(entry, key), key) or [Text("")] for key in ("topologies", "sectors"))
        yield from ((name, sector) for name in names for sector in sectors)
    for key in ("select_recursively", "select"):
        for entry in listed(_get(selection, key), key):
            name, sector = pair(entry, "[family, sector]")
            yield scalar(name, "a family"), scalar(sector, "a sector")
