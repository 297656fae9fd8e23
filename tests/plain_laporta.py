"""Laporta's algorithm for a whole two-loop family, uncut and modulo a prime. It shares no code with the package."""

from itertools import combinations, combinations_with_replacement, permutations

import flint

PRIME = 2**61 - 1
DIMENSION = 918273645546372819


def _complexity(integral):
    lines = sum(index > 0 for index in integral)
    return lines, sum(map(abs, integral)) - lines, sum(index - 1 for index in integral if index > 0), integral


class WholeFamily:
    """Denominators q² - m², with each q a vector on two loop momenta and the legs. The first ``lines`` are lines."""

    def __init__(self, momenta, masses, gram, lines, symmetry, depth=3, most_lines=9):
        self.momenta, self.masses, self.gram, self.size = momenta, masses, gram, len(momenta[0])
        self.sectors = [s for n in range(2, min(lines, most_lines) + 1) for s in combinations(range(lines), n)]
        self.pivots = {}
        rows = [row for sector in self.sectors for row in self._identities(sector, depth)]
        rows += self._symmetries(depth) if symmetry else []
        keyed = [
            {_complexity(i): c % PRIME for i, c in row.items() if c % PRIME and _complexity(i)[0] > 1} for row in rows
        ]
        for row in sorted(filter(None, keyed), key=lambda row: (max(row), len(row))):
            if row := self._remainder(row):
                scale = pow(row[max(row)], -1, PRIME)
                self.pivots[max(row)] = {key: c * scale % PRIME for key, c in row.items()}

    def _integrals(self, sector, extras, places):
        for chosen in (c for n in range(extras + 1) for c in combinations_with_replacement(places, n)):
            yield tuple(1 + chosen.count(i) if i in sector else -chosen.count(i) for i in range(len(self.momenta)))

    def _dot(self, p, q):
        """p·q on the scalar products with a loop momentum, and then a constant."""
        pairs = [(a, b) for a in range(2) for b in range(a, self.size)]
        constant = sum(x * y * entry for x, row in zip(p[2:], self.gram) for y, entry in zip(q[2:], row))
        return [p[a] * q[b] + (p[b] * q[a] if a != b else 0) for a, b in pairs] + [constant]

    def _identities(self, sector, depth):
        """∂/∂l_a · v, where v is a loop momentum or a leg."""
        count = len(self.momenta)
        rows = [[*self._dot(q, q)[:-1], self._dot(q, q)[-1] - m] for q, m in zip(self.momenta, self.masses)]
        inverse = flint.nmod_mat([*rows, [0] * count + [1]], PRIME).inv()
        for a in range(2):
            for b in range(self.size):
                v = [2 * (c == b) for c in range(self.size)]
                changes = (flint.nmod_mat([self._dot(q, v) for q in self.momenta], PRIME) * inverse).tolist()
                for seed in self._integrals(sector, depth, range(count)):
                    row = {seed: DIMENSION * (a == b)}
                    for i in (i for i in range(count) if seed[i] and self.momenta[i][a]):
                        for j, c in enumerate(changes[i]):
                            moved = tuple(index + (k == i) - (k == j) for k, index in enumerate(seed))
                            row[moved] = row.get(moved, 0) - seed[i] * self.momenta[i][a] * int(c)
                    yield row

    def _polynomial(self, lines):
        """U + F, at a fixed point of the parameters of these lines."""
        x = [pow(place + 2, 41, PRIME) for place in range(len(lines))]
        form = [
            [sum(t * self.momenta[i][a] * self.momenta[i][b] for t, i in zip(x, lines)) for b in range(self.size)]
            for a in range(self.size)
        ]
        first = form[0][0] * form[1][1] - form[0][1] ** 2
        adjugate, legs = [[form[1][1], -form[0][1]], [-form[0][1], form[0][0]]], range(2, self.size)
        second = first * sum(t * self.masses[i] for t, i in zip(x, lines))
        for e in legs:
            for f in legs:
                flow = sum(form[a][e] * adjugate[a][b] * form[b][f] for a in range(2) for b in range(2))
                second += (flow - first * form[e][f]) * self.gram[e - 2][f - 2]
        return (first + second) % PRIME

    def _symmetries(self, depth):
        """Dots move with their lines wherever U + F stays the same."""
        first, rows = {}, []
        for lines in (order for sector in self.sectors for order in permutations(sector)):
            other = first.setdefault((len(lines), self._polynomial(lines)), lines)
            if other != lines and other == tuple(sorted(other)):
                for integral in self._integrals(lines, depth, lines):
                    image = tuple(integral[lines[other.index(i)]] if i in other else 0 for i in range(len(integral)))
                    rows += [{integral: 1, image: -1}] if image != integral else []
        return rows

    def _remainder(self, row):
        row = dict(row)
        while known := [key for key in row if key in self.pivots]:
            factor = row[pivot := max(known)]
            for key, c in self.pivots[pivot].items():
                if value := (row.get(key, 0) - factor * c) % PRIME:
                    row[key] = value
                else:
                    row.pop(key, None)
        return row

    def reduced(self, combination):
        """A combination of integrals in terms of those that no identity removes."""
        return self._remainder({_complexity(integral): c % PRIME for integral, c in combination.items()})

    def count(self):
        """The number of masters: the integrals with up to two dots or numerators that no identity removes."""
        simple = (i for sector in self.sectors for i in self._integrals(sector, 2, range(len(self.momenta))))
        return sum(_complexity(integral) not in self.pivots for integral in simple)

    def rank(self, integrals):
        """How many of some integrals are independent."""
        rows = [self.reduced({integral: 1}) for integral in integrals]
        keys = sorted({key for row in rows for key in row})
        return flint.nmod_mat([[row.get(key, 0) for key in keys] for row in rows], PRIME).rank() if keys else 0
