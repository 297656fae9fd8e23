"""Writing the solver's elimination into a trace, as far as some targets need it.

The solver works at the trace's own point. It tells which identity gave each relation, and which earlier relations were
subtracted from that. Following this back from the targets leaves a small part of the system, and only that is recorded.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from azurite.algebra import linear
from azurite.algebra.compiled import Buffer, zeros
from azurite.algebra.fields import Element
from azurite.algebra.sparse import Echelon, Heartbeat, Rows
from azurite.algebra.traces import Trace, Traced
from azurite.errors import UnsettledError
from azurite.family.forms import Forms
from azurite.laporta.seeds import Seeds
from azurite.laporta.solver import LaportaSolver, Reductions
from azurite.laporta.system import MOST_ENTRIES, MOST_TERMS, PlainIdentities
from azurite.representations.identities import plain_operators

_LONGEST_TRACE = 8_000_000
"""The most steps, which take some gigabytes."""


class RecordingSolver(LaportaSolver):
    """A solver whose coefficients are `Traced`. The ``identities`` are the exact ``forms`` at the point of the trace."""

    def __init__(
        self,
        identities: PlainIdentities,
        heartbeat: Heartbeat,
        futile: set[object],
        trace: Trace,
        forms: Forms,
        dimension: Element,
    ) -> None:
        super().__init__(identities, heartbeat, futile)
        self._trace = trace
        self._terms = _traced_terms(identities, trace, forms, dimension)

    def _solve(self, seeds: Seeds) -> Echelon | None:
        identities = self.identities
        if identities.size(seeds) > MOST_TERMS:
            return None
        sources = zeros(identities.size(seeds))
        rows, order = identities.rows(seeds, sources)
        system = Echelon(len(identities.columns(seeds)), identities.prime, self.heartbeat)
        pivots = system.add(rows, order, MOST_ENTRIES)
        origins = {pivot: (turn, row) for turn, (pivot, row) in enumerate(zip(pivots, order)) if pivot is not None}
        self._record = _Record(self._trace, self._terms, rows, sources, system, origins, self.heartbeat)
        return system if len(pivots) == len(order) else None

    def _coefficients(self, reduced: Reductions) -> Reductions:
        return self._record.normal_forms(reduced)


def _traced_terms(identities: PlainIdentities, trace: Trace, forms: Forms, dimension: Element) -> list[Traced]:
    """The coefficients of the operators in echelon form: each column of the plain ones, by the leading columns."""
    field: Any = trace
    plain, span = plain_operators(forms, dimension), linear.Span(field)
    terms = dict.fromkeys(term for operator in identities.operators for term in operator)
    columns = {
        term: [trace(operator[term]) if term in operator else trace.zero for operator in plain] for term in terms
    }
    for operator in identities.operators:
        span.add(columns[next(iter(operator))])
    expressed = {term: span.express(column) or [] for term, column in columns.items()}
    return [expressed[term][k] for k, operator in enumerate(identities.operators) for term in operator]


class _Record:
    """One solved system. ``origins`` has the turn and the row of each pivot. Numbers are places in the trace."""

    def __init__(
        self,
        trace: Trace,
        terms: list[Traced],
        rows: Rows,
        sources: Buffer,
        system: Echelon,
        origins: dict[int, tuple[int, int]],
        heartbeat: Heartbeat,
    ) -> None:
        self._trace, self._terms, self._rows, self._sources = trace, terms, rows, sources
        self._system, self._origins, self._heartbeat = system, origins, heartbeat
        self._entries: dict[tuple[int, int], int] = {}
        # For each pivot, -1 over its coefficient, and the other columns with theirs.
        self._relations: dict[int, tuple[int, list[tuple[int, int]]]] = {}

    def normal_forms(self, reduced: Reductions) -> Reductions:
        """The same reductions in the trace, by substituting back. Unknowns that cancel in them are left out."""
        trace, system = self._trace, self._system
        reached, stack = set(reduced), list(reduced)
        while stack:
            new = set(system.relation(stack.pop())) - reached
            reached |= new
            stack += new
        pivots = sorted(filter(system.is_pivot, reached))
        self._write_relations(pivots)
        forms = {column: {column: trace.one.place} for terms in reduced.values() for column in terms}
        for pivot in pivots:
            self._heartbeat()
            (scale, entries), sums = self._relations[pivot], defaultdict[int, list[int]](list)
            for column, entry in entries:
                for final, value in forms.get(column, {}).items():
                    sums[final] += entry, value
            totals = {final: trace.add_products(tuple(step)) for final, step in sums.items()}
            forms[pivot] = {final: trace.add_products((x, scale)) for final, x in totals.items() if trace.values[x]}
        return {target: {final: trace.at(x) for final, x in forms[target].items()} for target in reduced}

    def _write_relations(self, pivots: Iterable[int]) -> None:
        """Record the relations of some pivots, after all that they are made of."""
        parts: dict[int, Buffer] = {}
        while wave := sorted(set(pivots).difference(parts).difference(self._relations)):
            found = self._system.made_of(self._rows, [self._origins[pivot][1] for pivot in wave])
            parts.update(zip(wave, found))
            pivots = set[int]().union(*found)
        for pivot in sorted(parts, key=self._origins.__getitem__):
            self._heartbeat()
            if len(self._trace.values) > _LONGEST_TRACE:
                raise UnsettledError("the identities that would reduce these integrals are too many")
            self._write_relation(pivot, parts[pivot])

    def _write_relation(self, pivot: int, parts: Iterable[int]) -> None:
        """Each entry of the row is kept as a sum of products, and only added up when its turn comes."""
        trace, rows, row, one = self._trace, self._rows, self._origins[pivot][1], self._trace.one.place
        add, sums = trace.add_products, defaultdict[int, list[int]](list)
        for k in range(rows.starts[row], rows.starts[row + 1]):
            sums[rows.columns[k]] += self._entry(self._sources[k], rows.values[k]), one
        for part in parts:
            if part != pivot:
                scale, entries = self._relations[part]
                multiple = add((add(tuple(sums[part])), scale))
                for column, entry in entries:
                    sums[column] += multiple, entry
        scale = (-1 / trace.at(add(tuple(sums[pivot])))).place
        totals = ((column, add(tuple(sums[column]))) for column in dict.fromkeys(self._system.relation(pivot)))
        self._relations[pivot] = scale, [(column, total) for column, total in totals if trace.values[total]]

    def _entry(self, source: int, value: int) -> int:
        """An entry of an identity is a term of an operator times a small integer, which its value shows."""
        if (source, value) not in self._entries:
            term, prime = self._terms[source], self._trace.prime
            power = (value * pow(term.value, -1, prime) + prime // 2) % prime - prime // 2
            self._entries[source, value] = (term * power).place
        return self._entries[source, value]
