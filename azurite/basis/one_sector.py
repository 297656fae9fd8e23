"""Settling one sector: count the masters of each factor, then name those of their product."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from math import comb, prod

from azurite.basis.naming import choose_masters
from azurite.basis.results import SectorResult, Status
from azurite.basis.sector_job import SectorJob, SectorOutcome, forms_of_point
from azurite.counting.bounds import Bounds, Proof, verdict
from azurite.counting.problem import Problem
from azurite.counting.proofs import triangle_rule
from azurite.counting.scheduler import settle
from azurite.counting.syzygy_identities import Kind, SyzygyIdentities
from azurite.errors import UnsettledError
from azurite.execution.activity import announce
from azurite.execution.jobs import Setup
from azurite.family.indices import Integral, Lines, integral_with, lines_text
from azurite.notes import Note
from azurite.reduction.critical_space import CriticalSpace
from azurite.reduction.reducers import LaportaReducer, Reducer, SyzygyReducer
from azurite.reduction.sector_space import SectorSpace
from azurite.reduction.symmetry_relations import Space
from azurite.representations.factors import Factor, split
from azurite.singular.session import Session

_MOST_MONOMIALS_ON_REQUEST = 100_000
_WORTH_ANNOUNCING = 50
"""The cost, in milliseconds, from which the progress display hears of a step."""


@dataclass
class _Record:
    """The latest bounds of each factor, which outlive a timeout."""

    bounds: dict[Lines, Bounds] = field(default_factory=dict)

    def product(self) -> tuple[int, int | None]:
        """The lower and the upper bound for the sector, before symmetries."""
        uppers = [bounds.upper for bounds in self.bounds.values()]
        upper = None if None in uppers or not uppers else prod(count or 0 for count in uppers)
        return prod(bounds.lower for bounds in self.bounds.values()) if uppers else 0, upper

    def __str__(self) -> str:
        lower, upper = self.product()
        return f"the lower bound is {lower} and the upper one {'none yet' if upper is None else f'about {upper}'}"


def settle_sector(job: SectorJob, setup: Setup) -> SectorOutcome:
    """Whatever goes wrong short of a failure of Singular is the status of this one sector."""
    label = setup.label + re.sub(r"\W+", "_", job.title)
    session = Session(setup.singular, timeout=setup.timeout, keep=setup.keep_scripts, label=label)
    record, masters, remark = _Record(), [], None
    status: Status = "unsettled"
    try:
        masters = _masters(job, session, record)
        if all(map(verdict, record.bounds.values())):
            status = "settled"
    except TimeoutError:
        status, remark = "timeout", f"took longer than {setup.timeout:g} s, so its masters are missing"
    except UnsettledError as error:
        remark = f"is not settled: {error}"
    except ZeroDivisionError:
        remark = "is not settled: an identity is singular at this point"
    remarks = {}
    if status != "settled":
        remarks[str(status)] = (remark or "is not settled") + (
            f"; before symmetries, {record}" if record.bounds else ""
        )
    if job.basis != "dots" and any(index > 1 for master in masters for index in master):
        remarks["dots"] = "has masters with raised propagators, since its numerators do not span it"
    notes = tuple(Note(code, f"sector {lines_text(job.lines)} {text}", job.lines) for code, text in remarks.items())
    every = list(record.bounds.values())
    return SectorOutcome(
        SectorResult(job.lines, tuple(masters), status, notes, None if status == "settled" else record.product()),
        isolated=all(map(_is_isolated, every)),
        proven=status == "settled" and bool(every) and all(verdict(bounds) == "proven" for bounds in every),
        decided_by=" ".join(map(_decided_by, every)),
        log=tuple(
            f"lines {lines_text(lines)}: {'; '.join(map(str, bounds.findings))}: {verdict(bounds) or 'open'}"
            for lines, bounds in record.bounds.items()
        ),
        singular_version="" if status == "timeout" else session.process.version,
    )


def _is_isolated(bounds: Bounds) -> bool:
    """Where regulated lines made the bounds meet, what was seen on the way there does not concern this factor."""
    return bounds.isolated or (bounds.critical is not None and verdict(bounds) == "bounds meet")


def _decided_by(bounds: Bounds) -> str:
    """The identities that gave the upper bound."""
    proofs = [found.syzygies for found in bounds.of_type(Proof) if found.upper is not None]
    return proofs[-1] if proofs else "+".join(bounds.gaps)


def _masters(job: SectorJob, session: Session, record: _Record) -> list[Integral]:
    """Small factors come first, as one without masters makes the others irrelevant."""
    forms = forms_of_point(job.point)
    wants_syzygies = job.method == "baikov" or job.dimension is not None
    if not wants_syzygies and not job.degrees and (none_left := triangle_rule(forms, job.lines)):
        record.bounds = {job.lines: none_left}
        return []
    factors = sorted(split(forms, job.lines), key=lambda factor: factor.forms.loops)
    problems = [Problem(f, forms.field(job.point.dimension), session, job.second_opinion) for f in factors]
    record.bounds = {} if job.degrees else {factor.lines: Bounds() for factor in factors}
    reducers: list[Reducer | None] = []
    for problem in problems:
        lines = problem.factor.lines

        def watch(bounds: Bounds, cost: float, lines: Lines = lines) -> None:
            record.bounds[lines] = bounds
            if cost > _WORTH_ANNOUNCING:
                announce(job.title, str(record))

        if job.degrees:
            reducers.append(_at_degrees(job, problem.factor, session, _paper_kind(job), *job.degrees))
        else:
            bounds = record.bounds[lines] = settle(problem, watch)
            reducers.append(_reducer_on_request(job, problem, bounds) if wants_syzygies and verdict(bounds) else None)
        if not reducers[-1].basis if reducers[-1] else verdict(bounds) and not bounds.upper:
            record.bounds = {key: found for key, found in record.bounds.items() if key == lines}
            return []
    if not job.degrees and not record.product()[1]:
        return []
    counted = [record.bounds.get(factor.lines, Bounds()) for factor in factors]
    if any(reducers) or any(bounds.critical != bounds.upper for bounds in counted):
        chosen = [reducer or LaportaReducer(problem, b) for reducer, problem, b in zip(reducers, problems, counted)]
        return _name(job, SectorSpace(forms_of_point(job.point.modular()), chosen))
    count = record.product()[0]
    if count == 1:
        return [integral_with(job.lines, job.point.size)]
    space = CriticalSpace(forms, job.lines, session)
    if space.size != count:
        raise UnsettledError(f"it has {space.size} critical points, but its factors have {count}")
    return _name(job, space)


def _name(job: SectorJob, space: Space) -> list[Integral]:
    generators = [dict(zip(job.lines, images)) for images in job.symmetries]
    numerators = tuple(line for line in range(1, job.point.size + 1) if line not in job.lines)
    choices = [job.lines] if job.basis == "dots" else [numerators, job.lines]
    masters = choose_masters(space, generators, job.lines, len(job.point.rows), choices)
    return [master[: job.point.size] for master in masters]


def _paper_kind(job: SectorJob) -> Kind:
    return "baikov" if job.method == "baikov" else "momentum"


def _reducer_on_request(job: SectorJob, problem: Problem, bounds: Bounds) -> Reducer | None:
    """A reducer from syzygies, for the paper's recipe or for a dimension that changes the basis; else None."""
    factor, session, count = problem.factor, problem.session, bounds.upper or 0
    kinds: list[Kind] = ["baikov"] if job.method == "baikov" else ["momentum", "baikov"]
    for kind in kinds:
        identities = SyzygyIdentities(factor, problem.dimension, kind, session)
        if found := identities.basis(count, 1 if bounds.critical == count else 2):
            break
    else:
        raise UnsettledError(f"no identities without dots come down to the {count} masters counted")
    generic = SyzygyReducer(factor, problem.dimension, identities, *found, fixed=False)
    if job.dimension is None:
        return generic
    # Identities that sufficed at a generic d get one more degree at the user's, before they count as changed.
    working = max(map(sum, generic.basis), default=0) + bool(generic.basis)
    for highest in (generic.highest, generic.highest + 1):
        special = _at_degrees(job, factor, session, kind, working, highest)
        if special.basis == generic.basis:
            return generic if job.method == "baikov" else None
    return special


def _at_degrees(job: SectorJob, factor: Factor, session: Session, kind: Kind, working: int, highest: int) -> Reducer:
    """The paper's recipe: whatever survives up to the working degree is a master."""
    dimension = factor.forms.field(job.point.dimension if job.dimension is None else job.dimension)
    identities = SyzygyIdentities(factor, dimension, kind, session)
    if comb(identities.size + highest, highest) > _MOST_MONOMIALS_ON_REQUEST:
        raise UnsettledError(f"degree {highest} in {identities.size} numerators is too large a system")
    basis = [monomial for monomial in identities.eliminate(highest).monomials if sum(monomial) <= working]
    return SyzygyReducer(factor, dimension, identities, basis, highest, fixed=True)
