"""The search for a basis, from some families to their masters."""

from __future__ import annotations

import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any

from azurite.basis.calculation import Calculation
from azurite.basis.family_set import as_families
from azurite.basis.options import Options, Scope, fixed_degrees
from azurite.basis.results import Basis, summary
from azurite.basis.sector_job import load_engine
from azurite.basis.stated_point import (
    Search,
    at_stated_point,
    keeping_symbols,
    search_at_stated_point,
    stated_point,
    without_stated_point,
)
from azurite.errors import AzuriteWarning
from azurite.execution.resources import Path, default_jobs, open_runner
from azurite.execution.runner import Progress, Runner
from azurite.family.family import Family, sector_lines, top_lines
from azurite.family.points import LARGEST_PRIME, parse_dimension
from azurite.notes import Note

Entries = Sequence[tuple[str | None, object]]
"""A user's integrals, each with the name of its family, if that is given."""


def find_masters(
    family: Family | Iterable[Family],
    lines: object = None,
    *,
    only_top: bool = False,
    on_cuts: bool = False,
    crossings: str | None = None,
    symmetry: bool = True,
    global_symmetry: bool = True,
    basis: str = "numerators",
    improve: bool = False,
    prefer: Iterable[object] | Basis | None = None,
    method: str = "auto",
    prime: int = LARGEST_PRIME,
    dimension: object = None,
    numeric: bool = False,
    generic: bool = False,
    working_power: int | None = None,
    highest_power: int | None = None,
    effort: float = 1,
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
    Then the masters drop that a relation between sectors removes. A list of families gets one basis for all.

    As many integrals of ``prefer`` as are independent become masters; they are given as to `check_basis`. With
    ``improve``, masters are then exchanged until the denominators of a reduction factorise in d.

    The keywords are the options of ``azurite masters``; ``executor`` runs the sectors in place of local
    processes, and ``progress(done, total)`` is called as they finish.

    >>> from azurite import Family
    >>> sunrise = Family(loop_momenta=["k", "l"], external_momenta=["p"], kinematics={"p^2": "s"},
    ...                  propagators=["k^2-m^2", "l^2-m^2", "(k+l+p)^2-m^2"])
    >>> find_masters(sunrise).masters
    ((1, 1, 1, 0, 0), (1, 1, 1, -2, 0), (1, 1, 0, 0, 0))
    """
    value = None if dimension is None else parse_dimension(dimension)
    options = Options(symmetry, basis, method, prime, value, numeric, fixed_degrees(working_power, highest_power), seed)
    scope = Scope(lines, only_top, global_symmetry, crossings, on_cuts, effort, verify)
    given, entries = as_families(family, lines), []
    if prefer is not None or improve:  # A plain search is spared these imports.
        from azurite.basis.quality.other_masters import prefer_and_improve
        from azurite.basis.quality.placement import as_entries, integrals_in

        entries = [] if prefer is None else as_entries(prefer)
    if jobs is None:
        jobs = 1 if only_top and len(given) == 1 else jobs_for(given, lines)

    def search(
        families: Sequence[Family], patience: float | None, first: Entries = (), improving: bool = False
    ) -> Basis:
        """With ``patience`` it is a mere comparison, which needs no checks. The integrals ``first`` are preferred."""
        started, limit, kept, own = time.monotonic(), timeout, keep_scripts, (options, scope)
        if patience is not None:
            limit, kept = min(timeout or patience, patience), None
            own = replace(options, numeric=False), replace(scope, verify=False)
        with open_runner(jobs, executor, checkpoint, limit, singular, kept, progress, load_engine) as runner:
            calculation = Calculation(families, *own, runner, lambda found: first and integrals_in(found, first))
            notes = prefer_and_improve(calculation, first, improving) if first or improving else []
            found = calculation.basis()
        facts = {"jobs": None if executor else jobs, "seconds": round(time.monotonic() - started, 3)}
        return replace(found, notes=(*found.notes, *notes), run={**found.run, **facts})

    if not (entries or improve):
        found = search_at_stated_point(given, search, generic)
    elif generic or not stated_point(given):
        found = search(without_stated_point(given), None, entries, improve)
    else:
        # Small numbers hide bad denominators, so the masters are chosen with symbols if the point is ordinary.
        # Even there, other masters than the plain ones can be dependent.
        (families, remarks), at_point = keeping_symbols(given, search), at_stated_point(given)
        found = search(families, None, entries, improve)
        if not remarks and found.complete:
            chosen = as_entries(found)
            if not set(chosen) <= set(as_entries(search(at_point, None, chosen))):
                found = search(at_point, None, entries, improve)
                message = (
                    "the masters chosen for generic values are dependent at the script's point, so these are for it"
                )
                remarks = [Note("special-point", f"{message}; --generic gives the others")]
        found = replace(found, notes=(*found.notes, *remarks))
    if not found.complete:
        warnings.warn(f"{summary(found)}; see the notes of the result", AzuriteWarning, stacklevel=2)
    return found


def plain_search(
    options: Options,
    scope: Scope,
    timeout: float | None,
    start: Callable[[float | None], AbstractContextManager[Runner]],
) -> Search:
    """A search for the default masters. ``start`` opens a runner with some limit on the time for a sector."""

    def search(families: Sequence[Family], patience: float | None) -> Basis:
        with start(timeout if patience is None else min(timeout or patience, patience)) as runner:
            return Calculation(families, options, scope, runner).basis()

    return search


def jobs_for(families: Sequence[Family], lines: object) -> int:
    """How many processes to use by default. Twice the families count as one more line."""
    more = len(families).bit_length() - 1
    return max(default_jobs(max(map(len, top_lines(f, lines))) + more, len(f.loop_momenta)) for f in families)


def analyze_sector(family: Family, lines: object = None, **options: Any) -> Basis:
    """The masters of one sector alone, with its own symmetries. It takes the keywords of `find_masters`."""
    return find_masters(family, sector_lines(family, lines), only_top=True, **options)
