"""Settling one sector: count each factor, then name the masters."""

from __future__ import annotations

from math import comb, prod

from azurite.basis.naming import choose_masters
from azurite.basis.results import SectorResult, Status
from azurite.basis.sector_job import SectorJob, SectorOutcome, forms_of_point
from azurite.counting.bracket import Bracket
from azurite.counting.syzygy_identities import Kind, SyzygyIdentities
from azurite.errors import UnsettledError
from azurite.execution.jobs import Setup
from azurite.family.indices import Integral, integral_with, lines_text
from azurite.notes import Note
from azurite.reduction.critical_space import CriticalSpace
from azurite.reduction.reducers import NumericReducer, Reducer, settled_reducer
from azurite.reduction.sector_space import SectorSpace
from azurite.reduction.symmetry_relations import Space
from azurite.representations.factors import Factor, split
from azurite.singular.session import Session

_MOST_MONOMIALS_ON_REQUEST = 100_000


def settle_sector(job: SectorJob, setup: Setup) -> SectorOutcome:
    """Whatever goes wrong short of a failure of Singular is the status of this one sector."""
    label = f"{setup.label}sector_{'_'.join(map(str, job.lines))}"
    session = Session(setup.singular, timeout=setup.timeout, keep=setup.keep_scripts, label=label)
    work = _Work(job, session)
    masters: list[Integral] = []
    status: Status = "settled"
    try:
        masters = work.masters()
    except TimeoutError:
        status = "timeout"
        work.note("timeout", f"took longer than {setup.timeout:g} s, so its masters are missing")
    except UnsettledError as error:
        work.doubts.append(str(error))
    except ZeroDivisionError:
        work.doubts.append("an identity is singular at this point")
    if status == "settled" and work.doubts:
        status = "unsettled"
        work.note("unsettled", f"is not settled: {work.doubts[0]}")
    return SectorOutcome(
        SectorResult(job.lines, tuple(masters), status, tuple(work.notes)),
        isolated=all(bracket.isolated for bracket in work.brackets),
        proven=status == "settled" and bool(work.brackets) and all(b.proven for b in work.brackets),
        decided_by=" ".join(str(bracket.decided_by) for bracket in work.brackets),
        log=tuple(f"lines {lines_text(b.factor.lines)}: {'; '.join(b.log)}" for b in work.brackets),
        singular_version="" if status == "timeout" else session.process.version,
    )


class _Work:
    def __init__(self, job: SectorJob, session: Session) -> None:
        self.job = job
        self.session = session
        self.forms = forms_of_point(job.point)
        self.brackets: list[Bracket] = []
        self.notes: list[Note] = []
        self.doubts: list[str] = []
        self.kinds: tuple[Kind, ...] = ("baikov",) if job.method == "baikov" else ("momentum", "baikov")

    def note(self, code: str, text: str) -> None:
        self.notes.append(Note(code, f"sector {lines_text(self.job.lines)} {text}", self.job.lines))

    def masters(self) -> list[Integral]:
        """Small factors come first, as one without masters makes the others irrelevant."""
        job, reducers = self.job, []
        for factor in sorted(split(self.forms, job.lines), key=lambda factor: factor.forms.loops):
            count, reducer = self._at_degrees(factor, *job.degrees) if job.degrees else self._count(factor)
            if count == 0:
                self.doubts, self.brackets = [], self.brackets[-1:]
                return []
            reducers.append(reducer)
        if any(bracket.upper is None for bracket in self.brackets):
            return []
        if any(reducers) or any(bracket.critical != bracket.upper for bracket in self.brackets):
            chosen = [reducer or settled_reducer(self.brackets[f], self.kinds) for f, reducer in enumerate(reducers)]
            return self._name(SectorSpace(self.forms, chosen))
        count = prod(bracket.lower for bracket in self.brackets)
        if count == 1:
            return [integral_with(job.lines, job.point.size)]
        space = CriticalSpace(self.forms, job.lines, self.session)
        if space.size != count:
            raise UnsettledError(f"it has {space.size} critical points, but its factors have {count}")
        return self._name(space)

    def _name(self, space: Space) -> list[Integral]:
        job = self.job
        generators = [dict(zip(job.lines, images)) for images in job.symmetries]
        numerators = tuple(line for line in range(1, job.point.size + 1) if line not in job.lines)
        choices = [job.lines] if job.basis == "dots" else [numerators, job.lines]
        masters = choose_masters(space, generators, job.lines, len(self.forms.rows), choices)
        if job.basis != "dots" and any(index > 1 for master in masters for index in master):
            self.note("dots", "has masters with raised propagators, since its numerators do not span it")
        return [master[: job.point.size] for master in masters]

    def _count(self, factor: Factor) -> tuple[int | None, Reducer | None]:
        """The count, and a reducer if the options ask for the masters to come from identities."""
        job = self.job
        bracket = Bracket(factor, self.forms.field(job.point.dimension), self.session, job.second_opinion)
        self.brackets.append(bracket)
        if not bracket.settle().settled:
            upper = "none" if bracket.upper is None else f"about {bracket.upper}"
            self.doubts.append(f"before symmetries, the lower bound is {bracket.lower} and the upper one {upper}")
            return bracket.upper or None, None
        if job.method != "baikov" and job.dimension is None:
            return bracket.upper, None
        reducer = settled_reducer(bracket, self.kinds)
        if job.dimension is None:
            return bracket.upper, reducer
        # Identities that sufficed at a generic d get one more degree at the user's, before they count as changed.
        working = max(map(sum, reducer.numerators), default=0) + bool(reducer.numerators)
        for highest in (reducer.kernel.highest, reducer.kernel.highest + 1):
            count, special = self._at_degrees(factor, working, highest, reducer.kernel.kind)
            if special.numerators == reducer.numerators:
                return count, reducer if job.method == "baikov" else None
        return count, special

    def _at_degrees(self, factor: Factor, working: int, highest: int, kind: Kind | None = None) -> tuple[int, Reducer]:
        """The paper's recipe: whatever survives up to the working degree is a master."""
        job = self.job
        dimension = self.forms.field(job.point.dimension if job.dimension is None else job.dimension)
        kernel = SyzygyIdentities(factor, dimension, kind or self.kinds[0], self.session)
        if comb(kernel.size + highest, highest) > _MOST_MONOMIALS_ON_REQUEST:
            raise UnsettledError(f"degree {highest} in {kernel.size} numerators is too large a system")
        kernel.highest = highest
        basis = [monomial for monomial in kernel.run(highest).monomials if sum(monomial) <= working]
        return len(basis), NumericReducer(factor, dimension, kernel, basis, fixed=True)
