"""Settling one sector: count each factor, then name the masters."""

from __future__ import annotations

import random
from math import prod

from azurite.basis.bracket import Bracket
from azurite.basis.critical import CriticalSpace
from azurite.basis.jobs import Job, Outcome, Setup, forms_of_point
from azurite.basis.kernels import Kernel, Kind
from azurite.basis.naming import Space, choose_masters
from azurite.basis.reducers import NumericReducer
from azurite.basis.results import SectorResult, Status
from azurite.basis.spaces import SectorSpace
from azurite.family.errors import UnsettledError
from azurite.family.fields import Monomial
from azurite.family.indices import Integral, integral_with, lines_text
from azurite.family.notes import Note
from azurite.representations.factors import split
from azurite.singular.session import Session


def run_job(job: Job, setup: Setup) -> Outcome:
    """The one function that every executor calls."""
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
        work.doubt(str(error))
    except ZeroDivisionError:
        work.doubt("an identity is singular at this point")
    if status == "settled" and work.doubts:
        status = "unsettled"
        work.note("unsettled", f"is not settled: {work.doubts[0]}")
    return Outcome(
        SectorResult(job.lines, tuple(masters), status, tuple(work.notes)),
        before_symmetry=work.count,
        isolated=all(bracket.isolated for bracket in work.brackets),
        other_polynomial=all(set(bracket.kernels) != {"momentum"} for bracket in work.brackets),
        log=tuple(f"lines {lines_text(b.factor.lines)}: {'; '.join(b.log)}" for b in work.brackets),
        singular_version="" if status == "timeout" else session.process.version,
    )


def settled_reducer(bracket: Bracket, kinds: tuple[Kind, ...] = ("momentum", "baikov")) -> NumericReducer:
    """A reducer from the first kind of identities that can be brought down to the bracket's count."""
    for kernel in map(bracket.kernel, kinds):
        while kernel.count != bracket.upper and not kernel.is_stable(4) and kernel.advance(bracket.lower):
            bracket.log.append(kernel.describe())
        if kernel.basis is not None and kernel.count == bracket.upper:
            return NumericReducer(bracket.factor, bracket.dimension, kernel, kernel.basis)
    raise UnsettledError(f"no identities in numerators come down to the {bracket.upper} masters counted")


class _Work:
    def __init__(self, job: Job, session: Session) -> None:
        self.job = job
        self.session = session
        self.forms = forms_of_point(job.point)
        self.brackets: list[Bracket] = []
        self.notes: list[Note] = []
        self.doubts: list[str] = []
        self.count: int | None = None

    def note(self, code: str, text: str) -> None:
        self.notes.append(Note(code, f"sector {lines_text(self.job.lines)} {text}", self.job.lines))

    def doubt(self, reason: str) -> None:
        self.doubts.append(reason)

    def masters(self) -> list[Integral]:
        job = self.job
        space = self._fixed_degrees(*job.degrees) if job.degrees else self._bracketed()
        if not self.count:
            return []
        corner = integral_with(job.lines, len(self.forms.rows))
        if space is None:
            return [corner[: job.point.size]]
        generators = [dict(zip(job.lines, images)) for images in job.symmetries]
        numerators = tuple(line for line in range(1, job.point.size + 1) if line not in job.lines)
        choices = [job.lines] if job.basis == "dots" else [numerators, job.lines]
        masters = choose_masters(space, generators, job.lines, len(corner), choices)
        if job.basis != "dots" and any(index > 1 for master in masters for index in master):
            self.note("dots", "has masters with raised propagators, since its numerators do not span it")
        return [master[: job.point.size] for master in masters]

    def _new_brackets(self) -> list[Bracket]:
        """Small factors come first, as one without masters makes the others irrelevant."""
        dimension, rng = self.forms.field(self.job.point.dimension), random.Random(str(self.job.lines))
        factors = sorted(split(self.forms, self.job.lines), key=lambda factor: factor.forms.loops)
        return [Bracket(factor, dimension, self.session, rng) for factor in factors]

    def _bracketed(self) -> Space | None:
        """Count, and return the space to name masters in; None if there is at most the corner integral."""
        paper, reducers = self.job.method == "baikov", []
        for bracket in self._new_brackets():
            self.brackets.append(bracket)
            if not bracket.settle(self.job.second_opinion).settled:
                upper = "unknown" if bracket.upper is None else bracket.upper
                self.doubt(
                    f"the lower bound is {bracket.lower} and the upper bound {upper}, before symmetries"
                )
            if paper:
                reducers.append(settled_reducer(bracket, ("baikov",)))
            if bracket.upper == 0:
                self.count, self.doubts, self.brackets = 0, [], [bracket]
                return None
        if any(bracket.upper is None for bracket in self.brackets):
            return None
        self.count = prod(bracket.upper or 0 for bracket in self.brackets)
        if not paper and all(bracket.critical == bracket.upper for bracket in self.brackets):
            if self.count == 1:
                return None
            space = CriticalSpace(self.forms, self.job.lines, self.session)
            if space.size != self.count:
                raise UnsettledError(f"it has {space.size} critical points, but its factors {self.count}")
            return space
        return SectorSpace(self.forms, reducers or [settled_reducer(bracket) for bracket in self.brackets])

    def _fixed_degrees(self, working: int, highest: int) -> Space | None:
        """The paper's recipe: whatever survives up to the working degree is a master."""
        reducers = []
        for bracket in self._new_brackets():
            self.brackets.append(bracket)
            kernel: Kernel = bracket.kernel("baikov" if self.job.method == "baikov" else "momentum")
            kernel.highest = highest
            basis: list[Monomial] = [m for m in kernel.run(highest).monomials if sum(m) <= working]
            bracket.log.append(f"{len(basis)} survive to degree {working}")
            reducers.append(NumericReducer(bracket.factor, bracket.dimension, kernel, basis, fixed=True))
            if not basis:
                break
        self.count = prod(len(reducer.basis) for reducer in reducers)
        return SectorSpace(self.forms, reducers)
