"""The work of the search for relations in one sector: reduce what arrives from above, and start new relations."""

from __future__ import annotations

import random
from collections.abc import Iterator
from functools import lru_cache
from math import comb

from azurite.algebra.linear import independent
from azurite.basis.relations.identities import Identities
from azurite.basis.relations.integrands import Boundary, degree_of, integrand, rank_of
from azurite.basis.relations.jobs import Plan, StepJob, StepOutcome
from azurite.basis.relations.newton_polytope import is_regulated
from azurite.basis.sector_job import forms_of_point
from azurite.execution.jobs import Setup
from azurite.family.forms import Forms
from azurite.family.indices import Lines
from azurite.representations.factors import connected_parts
from azurite.representations.lee_pomeransky import lee_pomeransky
from azurite.singular.session import Session

_EXTRA_DEGREES = 2
_HIGHEST_FIELDS = 4

_is_regulated = lru_cache(maxsize=64)(is_regulated)


def take_step(job: StepJob, setup: Setup) -> StepOutcome:
    """Running out of time, or of the degrees within the size limit, is an outcome."""
    family = f"family{job.family}_" if job.family else ""
    label = f"{setup.label}{family}relations_{'_'.join(map(str, job.lines))}"
    session = Session(setup.singular, timeout=setup.timeout, keep=setup.keep_scripts, label=label)
    forms = forms_of_point(job.point)
    ring, polynomial = lee_pomeransky(forms, job.lines)
    symmetries = [tuple(map(job.lines.index, images)) for images in job.symmetries]
    identities = Identities(ring, polynomial, -forms.field(job.point.dimension) / 2, symmetries, session)
    started: list[Boundary] = []
    regulated = not job.draws or _is_regulated(tuple(ring.terms(polynomial)))
    try:
        if job.draws and regulated:
            degree = _source_degree(forms, job.lines) if job.source_degree is None else job.source_degree
            started = identities.without_left_side(job.draws, degree, random.Random(f"{job.point} {job.lines}"))
        reduced, plan = _reduce(job, identities) if job.targets else ([], None)
    except TimeoutError:
        return StepOutcome(None, [], timed_out=True)
    return StepOutcome(reduced, started, regulated, plan=plan)


def _source_degree(forms: Forms, lines: Lines) -> int:
    """The degree of the identities that relations are taken from. Degree 1 has one to spare in all known cases.

    In a product, a relation of one factor is multiplied by each master of the others, and those may have dots.
    """
    parts = connected_parts(forms, lines)
    flows = ([flow[: forms.loops] for line in part for flow in forms.gradients[line - 1]] for part in parts)
    return max(1, sum(len(independent(forms.field, own)) - 1 for own in flows)) if len(parts) > 1 else 1


def _reduce(job: StepJob, identities: Identities) -> tuple[list[tuple[list[int], Boundary]] | None, Plan | None]:
    """Raise the degrees until the targets are combinations of the masters themselves, and of nothing else.

    Identities can be incomplete, and leave monomials that only look independent. The masters are known to be.
    """
    forms, targets = forms_of_point(job.point), [dict(target) for target in job.targets]
    exponent, loops = -forms.field(job.point.dimension) / 2, forms.loops
    for plan in _plans(job, identities, max(sum(monomial) for target in targets for monomial in target)):
        shift = job.shift
        if shift is None:
            shift = max((rank for rank in map(rank_of, job.masters) if loops * rank <= plan.degree), default=0)
        usable = [m for m in job.masters if rank_of(m) <= shift and degree_of(m, loops, shift) <= plan.degree]
        if found := identities.reduce(targets, [integrand(forms, master, exponent, shift) for master in usable], plan):
            named = ((dict(zip(usable, coefficients)), boundary) for coefficients, boundary in found[0])
            return [([known.get(master, 0) for master in job.masters], boundary) for known, boundary in named], found[1]
    return None, None


def _plans(job: StepJob, identities: Identities, lowest: int) -> Iterator[Plan]:
    """More and more identities, up to a little beyond the degree of the targets and of the masters."""
    if job.plan and job.plan.degree >= lowest:
        yield job.plan
    shift = max(map(rank_of, job.masters), default=0) if job.shift is None else job.shift
    highest = max([lowest, *(degree_of(master, job.point.loops, shift) for master in job.masters)]) + _EXTRA_DEGREES
    attempts = [(1, lowest)] if lowest > 1 else []
    attempts += [(min(n, 2 + n - lowest, _HIGHEST_FIELDS), n) for n in range(max(lowest, 1), highest + 1)]
    for field_degree, degree in attempts:
        if comb(len(job.lines) + degree, degree) <= job.most_monomials:
            yield Plan(field_degree, degree, tuple(identities.seeds(field_degree, degree)))
