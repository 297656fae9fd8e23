"""The search for a basis, from a family to its masters."""

from __future__ import annotations

import time
import warnings
from concurrent.futures import Executor
from typing import Any

from azurite.basis import crosschecks
from azurite.basis.options import Options, fixed_degrees
from azurite.basis.results import Basis, summary
from azurite.basis.sector_job import SectorOutcome, load_engine
from azurite.basis.sector_table import SectorTable, largest_first
from azurite.basis.sweeps import Sweeps
from azurite.errors import AzuriteWarning
from azurite.execution.resources import Path, default_jobs, open_runner
from azurite.execution.runner import Progress, Runner, logger
from azurite.family.family import Family, notes_for, sector_lines, top_lines
from azurite.family.indices import Lines, lines_text
from azurite.family.notes import kinematic_notes
from azurite.family.points import LARGEST_PRIME, parse_dimension
from azurite.notes import Note
from azurite.symmetry.normalisation import is_unimodular
from azurite.version import __version__


def find_masters(
    family: Family,
    lines: object = None,
    *,
    only_top: bool = False,
    on_cuts: bool = False,
    symmetry: bool = True,
    global_symmetry: bool = True,
    basis: str = "numerators",
    method: str = "auto",
    prime: int = LARGEST_PRIME,
    dimension: object = None,
    numeric: bool = False,
    working_power: int | None = None,
    highest_power: int | None = None,
    seed: int = 0,
    verify: bool = False,
    jobs: int | None = None,
    executor: Executor | None = None,
    checkpoint: Path | None = None,
    timeout: float | None = None,
    singular: Path | None = None,
    keep_scripts: Path | None = None,
    progress: Progress | None = None,
) -> Basis:
    """A basis of master integrals for the sector ``lines`` (default: the top sectors) and all subsectors.

    Each sector that is neither scaleless nor equal to another is counted on its maximal cut, between a lower
    and an upper bound. Where those do not meet, `Basis.complete` is false and an `AzuriteWarning` is issued.
    The keywords are the options of ``azurite masters``; ``executor`` runs the sectors in place of local
    processes, and ``progress(done, total)`` is called as they finish.

    >>> from azurite import Family
    >>> sunrise = Family(loop_momenta=["k", "l"], external_momenta=["p"], kinematics={"p^2": "s"},
    ...                  propagators=["k^2-m^2", "l^2-m^2", "(k+l+p)^2-m^2"])
    >>> find_masters(sunrise).masters
    ((1, 1, 1, 0, 0), (1, 1, 1, -2, 0), (1, 1, 0, 0, 0))
    """
    started = time.monotonic()
    value = None if dimension is None else parse_dimension(dimension)
    options = Options(symmetry, basis, method, prime, value, numeric, fixed_degrees(working_power, highest_power), seed)
    tops = top_lines(family, lines)
    if jobs is None:
        jobs = 1 if only_top else default_jobs(max(map(len, tops)), len(family.loop_momenta))
    with open_runner(jobs, executor, checkpoint, timeout, singular, keep_scripts, progress, load_engine) as runner:
        table = SectorTable(family, lines)
        sweeps = _plan(table, only_top, symmetry and global_symmetry, runner)
        outcomes = sweeps.run(options)
        notes = crosschecks.compare_with_generic(sweeps, options, outcomes)
        run: dict[str, Any] = {"azurite": __version__, "seed": seed, "prime": prime}
        if verify:
            objections, other = crosschecks.verify(sweeps, options, outcomes)
            notes += objections
            agreed = all(outcome.result.status == "settled" for outcome in outcomes.values())
            run["verify"] = {"agreed": agreed, "other_polynomial": other}
    run |= {
        "singular": sorted({outcome.singular_version for outcome in outcomes.values()} - {""}),
        "jobs": None if executor else jobs,
        "sectors": len(outcomes),
        "proven": sum(outcome.proven and outcome.result.status == "settled" for outcome in outcomes.values()),
        "resumed": runner.resumed,
        "seconds": round(time.monotonic() - started, 3),
    }
    results = [outcomes[key].result for key in sorted(outcomes, key=largest_first)]
    notes = [*_general_notes(table, options, outcomes), *notes, *(n for r in results for n in r.notes)]
    kept = notes_for(family, lines)
    found = Basis(family, tuple(r for r in results if r.masters or r.status != "settled"), (*kept, *notes), run)
    if not found.complete:
        warnings.warn(f"{summary(found)}; see the notes of the result", AzuriteWarning, stacklevel=2)
    return found


def analyze_sector(family: Family, lines: object = None, **options: Any) -> Basis:
    """The masters of one sector alone, with its own symmetries. It takes the keywords of `find_masters`."""
    return find_masters(family, sector_lines(family, lines), only_top=True, **options)


def _plan(table: SectorTable, only_top: bool, global_symmetry: bool, runner: Runner) -> Sweeps:
    if only_top:
        return Sweeps(table, {top.lines: top for top in table.polynomials if not table.why_zero(top)}, runner)
    classes = table.classes(global_symmetry)
    count = len(classes.representatives)
    logger.info("%d non-zero sectors in %d classes", count + len(classes.mapped), count)
    return Sweeps(table, {lines: found for (_, lines), found in classes.representatives.items()}, runner)


def _general_notes(table: SectorTable, options: Options, outcomes: dict[Lines, SectorOutcome]) -> list[Note]:
    notes = [
        Note("zero-sector", f"sector {lines_text(top.lines)} {reason}, so it has no masters", top.lines)
        for top in table.polynomials
        if (reason := table.why_zero(top))
    ]
    forms = table.forms
    if options.symmetry and (odd := [top for top in table.tops if not is_unimodular(forms, top)]):
        message = (
            f"the squared momenta of {crosschecks.name_sectors(odd)} are not those of a graph, as l1, l2, l1+l2 and "
            "l1-l2 together are not. Symmetries may be missed there, so the basis may not be minimal. "
            "If some of them are numerators, leave those out of the sector"
        )
        notes.append(Note("not-a-graph", message, odd[0]))
    notes += kinematic_notes(table.family, options.numeric)
    if degenerate := [lines for lines, outcome in outcomes.items() if not outcome.isolated]:
        message = (
            f"the critical points of {crosschecks.name_sectors(degenerate)} are not isolated. That is common, and "
            "the basis is complete, but it may not be minimal: such a sector can relate masters of its "
            "subsectors in a way that no maximal cut shows"
        )
        notes.append(Note("non-isolated", message, min(degenerate, key=largest_first)))
    return notes
