"""The relations that made masters drop, for users."""

from __future__ import annotations

import random
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

from azurite.algebra.rational_functions import Scalar
from azurite.basis.calculation import Calculation
from azurite.basis.results import summary
from azurite.basis.run import open_run
from azurite.classification.family_set import FamilyIntegral
from azurite.complete.whole import made_exact, notes_on
from azurite.errors import UnsettledError
from azurite.exact.relation_results import Relation, Relations
from azurite.execution.resources import Path, Resources, usable_cores
from azurite.execution.runner import Progress
from azurite.family.combinations import Term
from azurite.family.family import Family
from azurite.limits import countdown
from azurite.notes import Note
from azurite.reduction.attempts import attempted
from azurite.reduction.checked import checked_functions
from azurite.reduction.problem import ExactFamilies


def relations(
    family: Family | Iterable[Family],
    lines: object = None,
    *,
    crossings: str | None = None,
    symmetry: bool = True,
    global_symmetry: bool = True,
    basis: str = "numerators",
    generic: bool = False,
    effort: float = 1,
    seed: int = 0,
    jobs: int | None = None,
    executor: Executor | None = None,
    checkpoint: Path | None = None,
    timeout: float | None = None,
    singular: Path | None = None,
    keep_scripts: Path | None = None,
    progress: Progress | None = None,
) -> Relations:
    """Each master that `find_masters` drops with the same keywords, exactly, in terms of those that it lists.

    Each relation is the complete reduction of that master. So it holds for the uncut integrals, subsectors included,
    and is checked at a fresh point.

    >>> family = Family(loop_momenta=["k", "l"], external_momenta=["p"], kinematics={"p^2": "m^2"},
    ...                 propagators=["(k+l)^2", "(k+l+p)^2-m^2", "k^2-m^2", "l^2"])
    >>> (relation,) = relations(family)
    >>> relation.integral, relation.coefficients
    ((-1, 1, 1, 1, 0), (m**2, m**2/3, 1/3))
    """
    with open_run(locals()) as run:
        families, remarks = run.keeping_symbols()
        calculation = run.calculate(families)
        found = calculation.basis()
        if not found.complete:
            raise UnsettledError(f"{summary(found)}, so no relations are given; `azurite masters` shows which")
    resources = replace(run.resources, jobs=jobs or usable_cores())
    rules, notes = _reduced(calculation, resources) if found.dropped else ([], [])
    used = [master.family for rule in rules for master in rule]
    found, names = calculation.basis(used), calculation.names(used)
    elements = []
    for dropped, rule in zip(found.dropped, rules):
        terms = tuple(Term(coefficient, other.integral, names[other.family]) for other, coefficient in rule.items())
        elements.append(Relation(dropped.integral, dropped.family, terms, dropped))
    return Relations(replace(found, notes=(*found.notes, *remarks, *notes)), tuple(elements))


def _reduced(calculation: Calculation, resources: Resources) -> tuple[list[dict[FamilyIntegral, Scalar]], list[Note]]:
    """The masters that are gone, by all that stay, the most complicated first. Crossed ones may not be listed."""
    exact, settled = ExactFamilies(calculation.families), calculation.settled
    every = (FamilyIntegral(sector.family, own) for sector, masters in settled.masters.items() for own in masters)
    kept = sorted(set(every).difference(calculation.relations.dropped), key=settled.complexity)
    masters, targets = exact.as_sums(kept), exact.as_sums(calculation.gone)
    rng = random.Random(f"relations {calculation.options.seed}")
    remaining = countdown(resources.timeout)
    record = partial(checked_functions, weights=exact.weights, rng=rng, heartbeat=remaining)
    try:
        functions, relates_masters, doubtful = attempted(calculation, exact, masters, targets, record, rng, remaining)
        rows = made_exact(functions, {}, resources, remaining, remedies="Put in numbers for some symbols with --set")
    except TimeoutError:
        raise UnsettledError("the exact relations took longer than the timeout") from None
    return [{kept[place]: row[place] for place in reversed(row)} for row in rows], notes_on(relates_masters, doubtful)
