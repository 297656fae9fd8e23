"""Whether an integral that is dependent on its cut stands in for a missing master with fewer lines.

A cut shows an integral only up to its subsectors. Bases of finite integrals make use of that: they have no tadpole,
say, but a second bubble, whose reduction holds the tadpole. So does a list that keeps all leading masters of a
relation. Only the complete reduction can tell, and random points are enough for it.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from itertools import chain

from azurite.algebra.fields import NumberField
from azurite.algebra.linear import independent
from azurite.basis.calculation import Calculation
from azurite.classification.family_set import FamilyIntegral
from azurite.classification.places import place_of
from azurite.errors import InputError, UnsettledError
from azurite.family.points import SECOND_PRIME
from azurite.limits import EQUATIONS, countdown
from azurite.quality.selection import Selection, Surplus
from azurite.reduction.attempts import attempted
from azurite.reduction.growth import count_equations, first_seeds
from azurite.reduction.problem import ExactFamilies
from azurite.reduction.system import System
from azurite.symmetry.classes import Sector

_QUICK = 100_000
"""The equations that take a few seconds."""


def gaps_below(calculation: Calculation, entry: Surplus, missing: Sequence[FamilyIntegral]) -> list[FamilyIntegral]:
    """The missing masters that the whole reduction of an integral can hold. Relations lead on to further sectors."""
    tops, below = list(entry.below if missing and not entry.certain else ()), set[Sector]()
    for top in tops:
        below |= calculation.families.below(top)
        sources = {own for master, own in calculation.relations.dropped.items() if master.sector in below}
        tops += sources.difference(tops)
    return [m for m in missing if m.sector in below and len(m.sector.lines) < len(entry.integral.sector.lines)]


def take_stand_ins(calculation: Calculation, selection: Selection, only_if_quick: bool = False) -> str | None:
    """Let surplus integrals take the place of missing masters where they can. The others are then certainly surplus.

    If that cannot be decided, the selection stays as it is, and the reason is returned.
    """
    spare = [entry for entry in selection.surplus if gaps_below(calculation, entry, selection.missing)]
    if not spare:
        return None
    if calculation.scope.on_cuts or calculation.scope.only_top:
        return "it is only judged on cuts"
    try:
        rows, going = _coefficients(calculation, selection, [entry.integral for entry in spare], only_if_quick)
    except TimeoutError:
        return "its complete reduction took longer than the timeout"
    except (InputError, UnsettledError) as error:
        return str(error)
    field = NumberField(SECOND_PRIME)
    chosen = independent(field, rows)
    replaced = independent(field, [[rows[row][place] for row in chosen] for place in range(len(going))])
    _exchange(calculation, selection, [spare[row] for row in chosen], [going[place] for place in replaced])
    selection.surplus = [entry._replace(certain=True) if entry in spare else entry for entry in selection.surplus]
    return None


def _coefficients(
    calculation: Calculation, selection: Selection, integrals: Sequence[FamilyIntegral], only_if_quick: bool
) -> tuple[list[list[int]], list[FamilyIntegral]]:
    """Those of each integral on the missing masters, and these masters, the most complicated first."""
    if not calculation.basis().complete:
        raise UnsettledError("some sectors are not settled")
    settled, exact = calculation.settled, ExactFamilies(calculation.families)
    if count_equations(exact, first_seeds(exact, integrals)) > (_QUICK if only_if_quick else EQUATIONS):
        raise UnsettledError("its complete reduction would take too long")
    missing = sorted(selection.missing, key=settled.complexity, reverse=True)
    others = (
        FamilyIntegral(s.family, own) for s in settled.masters.keys() - selection.masters for own in settled.masters[s]
    )
    crossed = sorted(set(others).difference(selection.dropped))
    listed = [master for own in selection.masters.values() for master in own if master not in missing]
    masters, targets = exact.as_sums([*missing, *crossed, *listed]), exact.as_sums(integrals)
    rng = random.Random(f"stand-ins {calculation.options.seed}")
    heartbeat = countdown(calculation.runner.setup.timeout)

    def solved(system: System) -> list[dict[int, int]] | None:
        """A coefficient that vanishes by chance would do so at one point only."""
        first, second = (
            system.solve(SECOND_PRIME, system.random_point(SECOND_PRIME, rng), heartbeat) for _ in range(2)
        )
        return first if first and second and [*map(set, first)] == [*map(set, second)] else None

    rows, _, doubtful = attempted(calculation, exact, masters, targets, solved, rng, heartbeat, selection.dropped)
    if doubtful:
        raise UnsettledError("its complete reduction needs identities that may fail in these sectors")
    if any(len(missing) <= place < len(missing) + len(crossed) for row in rows for place in row):
        raise UnsettledError("its complete reduction holds crossed masters, which are left out")
    return [[row.get(place, 0) for place in range(len(missing))] for row in rows], missing


def _exchange(
    calculation: Calculation, selection: Selection, new: Sequence[Surplus], old: Sequence[FamilyIntegral]
) -> None:
    """Only the two sets matter. A master that goes counts as dropped if a relation's leading one comes in."""
    if new:
        calculation.without_stand_ins = [*chain(*selection.masters.values())], dict(selection.dropped)
    for entry, going in zip(sorted(new, key=lambda entry: entry.integral), sorted(old), strict=True):
        coming = entry.integral
        representative = place_of(calculation.families, coming.sector).representative or coming.sector
        selection.masters.setdefault(representative, []).append(coming)
        selection.masters[going.sector].remove(going)
        selection.missing.remove(going)
        selection.surplus.remove(entry)
        if entry.reason == "relation":
            selection.dropped[going] = selection.dropped.pop(coming)
