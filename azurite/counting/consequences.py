"""A head start for a Gröbner basis of quadratic equations: their consequences of low degree, by linear algebra.

The critical equations are a few dozen quadrics in some twenty variables. Their Gröbner basis is a few hundred short
quadrics and cubics, but Singular takes up to a minute to find them, one long polynomial at a time. The sparse solver
finds nearly all of them at once, and Singular then only has to complete and confirm the basis.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from azurite.algebra.fields import NumberField, Polynomial, Ring
from azurite.algebra.sparse import Echelon, Heartbeat, Rows
from azurite.compiling.inner_loops import buffer
from azurite.laporta.seeds import powers_up_to


def with_consequences(ring: Ring, quadrics: Sequence[Polynomial], heartbeat: Heartbeat) -> list[Polynomial]:
    """Members of the same ideal up to degree 3, followed by the quadrics themselves. The field must be finite.

    Each monomial up to degree 4 is an unknown, in Singular's order, and each quadric times a monomial is a relation
    among them (Macaulay's matrix). Where elimination leaves a new quadric, that is multiplied by each variable in turn.

    >>> ring = Ring(NumberField(101), 2)
    >>> x, y = ring.gens
    >>> with_consequences(ring, [x * y - 1, x * x - x], lambda: None)[:2]
    [v1 + 100, v0 + 100]
    """
    assert isinstance(ring.field, NumberField)
    prime, size, powers = ring.field.prime, ring.size, powers_up_to(ring.size, 3)
    times = [powers.raised[variable::size] for variable in range(size)]
    quadratic, cubic = powers.by_degree[2].stop, powers.by_degree[3].stop
    system, used = Echelon(len(powers), prime, heartbeat), set[int]()

    def relations(pivots: Sequence[int]) -> list[dict[int, int]]:
        return [rest | {pivot: prime - 1} for pivot, rest in zip(pivots, system.reduce({p: 1} for p in pivots))]

    system.add(Rows.of({powers.place(m) or 0: int(c) for m, c in ring.terms(own).items()} for own in quadrics))
    degree = 2
    while new := [place for place in range(quadratic) if system.is_pivot(place) and place not in used]:
        rows = _multiples(relations(new), times, degree)
        system.add(rows, rows.by_largest_column(len(powers)))
        used, degree = used.union(new), 1
    multiples = {table[place] for table in times for place in used}
    leading = [place for place in range(cubic) if system.is_pivot(place) and place not in multiples]
    found = ({powers[place]: prime - c for place, c in row.items()} for row in relations(leading))
    return [*map(ring.from_terms, found), *quadrics]


def _multiples(relations: Iterable[dict[int, int]], times: Sequence[Sequence[int]], degree: int) -> Rows:
    """Each relation times every monomial from degree 1 to ``degree``.

    ``times`` has each variable's action on places.
    """
    rows = Rows.of(())
    for relation in relations:
        values, products = buffer(relation.values()), [(0, list(relation))]
        for _ in range(degree):
            products = [(v, [times[v][p] for p in own]) for first, own in products for v in range(first, len(times))]
            for _, places in products:
                rows.columns.extend(places)
                rows.values.extend(values)
                rows.starts.append(len(rows.columns))
    return rows
