"""Reducing given integrals by plain identities, with seeds that grow until they suffice.

No rule says which seeds reduce an integral. Numerators alone mostly need seeds of their own rank and no dots. Dots
mostly need one more dot, on any line, and a rank or two more. A system costs more than all smaller ones that are tried
before it, so the candidates are simply taken by size, and the first that reduces all targets is used.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from itertools import chain

from azurite.algebra.fields import Element, Monomial
from azurite.algebra.sparse import Echelon, Heartbeat
from azurite.compiling.inner_loops import Buffer
from azurite.errors import UnsettledError
from azurite.laporta.seeds import Seeds
from azurite.laporta.system import MOST_TERMS, PlainIdentities

Reductions = dict[int, dict[int, Element]]
"""Some columns, each as a combination of others."""

TOO_MANY = "the identities that would reduce these integrals are too many"
OUT_OF_REACH = "the identities within reach do not reduce these integrals"

_EXTRA_DOTS = 2
_EXTRA_NUMERATORS = 5


def growing_seeds(identities: PlainIdentities, targets: Collection[Monomial], least: int) -> Iterator[Seeds]:
    """Seeds whose identities reach the targets, with at least so many numerators, the smallest sets first."""
    lines = identities.lines
    patterns = {tuple(-e for e in target[:lines]) for target in targets}
    dotted = tuple(
        sorted(p for p in patterns if any(p) and not any(p != q and all(map(int.__le__, p, q)) for q in patterns))
    )
    dots, least = max(map(sum, patterns)), max(least, *(sum(target[lines:]) for target in targets))
    if identities.size(smallest := Seeds(0, least, dotted)) > MOST_TERMS:
        yield smallest  # It will be refused, and even to count the larger ones would take long.
        return
    kinds = [(extra, dotted) for extra in range(_EXTRA_DOTS + 1)] + ([(dots, ())] if 0 < dots <= _EXTRA_DOTS else [])
    ranks = range(least, least + _EXTRA_NUMERATORS + dots + 1) if identities.numerators else [least]
    yield from sorted((Seeds(extra, rank, own) for extra, own in kinds for rank in ranks), key=identities.size)


@dataclass(frozen=True)
class Experience:
    """What the solvers of one factor at several points learn from each other.

    Some attempts were ``futile``. For each set of seeds, ``independent`` has how many identities there were, and those
    that did not follow from others.
    """

    futile: set[object] = field(default_factory=set)
    independent: dict[Seeds, tuple[int, Buffer]] = field(default_factory=dict)


class LaportaSolver:
    """Plain identities, with as many seeds as the targets turn out to need. The last system is kept."""

    def __init__(self, identities: PlainIdentities, heartbeat: Heartbeat, experience: Experience | None = None) -> None:
        self.identities = identities
        self.heartbeat = heartbeat
        self.experience = experience or Experience()
        self._solved: tuple[Seeds, Echelon] | None = None

    def system(self, seeds: Seeds) -> Echelon:
        """The identities of some seeds, solved."""
        if self._solved is None or self._solved[0] != seeds:
            self._solved = None
            if (system := self._solve(seeds)) is None:
                raise UnsettledError(TOO_MANY)
            self._solved = seeds, system
        return self._solved[1]

    def _solve(self, seeds: Seeds) -> Echelon | None:
        return self.identities.solve(seeds, self.heartbeat, self.experience.independent)

    def reduce(
        self, targets: Collection[Monomial], is_final: Callable[[Monomial], bool], numerators: int
    ) -> dict[Monomial, dict[Monomial, Element]]:
        """Each target by final integrals without dots, from seeds with at least so many ``numerators``.

        Targets with different numbers of dots get seeds of their own, as those with many seldom have a high rank too.
        """
        lines, found = self.identities.lines, dict[Monomial, dict[Monomial, Element]]()
        for dots in sorted({sum(target[:lines]) for target in targets}):
            pending = [target for target in targets if sum(target[:lines]) == dots]
            kept = [self._solved[0]] if self._solved else []
            for seeds in chain(kept, growing_seeds(self.identities, pending, numerators)):
                if (attempt := (seeds, *pending)) not in self.experience.futile:
                    if new := self._attempt(seeds, pending, is_final):
                        found |= new
                        break
                    self.experience.futile.add(attempt)
            else:
                raise UnsettledError(OUT_OF_REACH)
        return found

    def convert(self, dots: int, rank: int) -> dict[Monomial, dict[Monomial, int]]:
        """`PlainIdentities.converted`, by the smallest seeds that suffice.

        To shed dots one at a time takes far smaller systems than one that has both many dots and a high rank.
        """
        kept = [self._solved[0]] if self._solved and self._solved[0].dots >= dots else []
        grown = (Seeds(dots + more, k) for more in range(_EXTRA_DOTS + 1) for k in range(1, rank + _EXTRA_DOTS + 1))
        for seeds in chain(kept, sorted(grown, key=self.identities.size)):
            if (attempt := (seeds, dots, rank)) not in self.experience.futile:
                if found := self.identities.converted(seeds, self.system(seeds), dots, rank):
                    return found
                self.experience.futile.add(attempt)
        raise UnsettledError(OUT_OF_REACH)

    def _attempt(
        self, seeds: Seeds, targets: Collection[Monomial], is_final: Callable[[Monomial], bool]
    ) -> dict[Monomial, dict[Monomial, Element]]:
        """The reductions of all targets, or of none."""
        system, columns = self.system(seeds), self.identities.columns(seeds)
        reached = {column: target for target in targets if (column := columns.of(target)) is not None}
        if len(reached) < len(targets):
            return {}
        # Integrals without dots have the lowest columns, in the order of their numerators.
        plain, corner = columns.numerators, (0,) * self.identities.lines
        reduced = dict(zip(reached, system.reduce({column: 1} for column in reached)))
        left = {column for terms in reduced.values() for column in terms}
        final = {column: corner + plain[column] for column in left if column < len(plain)}
        if len(final) < len(left) or not all(map(is_final, final.values())):
            return {}
        found = self._coefficients(reduced)
        return {reached[target]: {final[c]: x for c, x in terms.items()} for target, terms in found.items()}

    def _coefficients(self, reduced: Reductions) -> Reductions:
        """What to report for the residues of some reductions."""
        return reduced
