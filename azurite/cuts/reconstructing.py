"""From a trace to exact functions: it is replayed at many points, on several cores, and reconstructed."""

from __future__ import annotations

import random
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from fractions import Fraction
from math import gcd
from typing import Any

import flint

from azurite.algebra.fields import NumberField
from azurite.algebra.linear import Matrix
from azurite.algebra.rational_functions import Scalar, ScalarField
from azurite.algebra.reconstruction.curves import BlackBox, TooLargeError, values_at
from azurite.algebra.reconstruction.rational import reconstruct
from azurite.algebra.replay import Program, Values
from azurite.algebra.sparse import Heartbeat
from azurite.algebra.traces import Trace
from azurite.errors import UnsettledError
from azurite.execution.activity import announce
from azurite.execution.jobs import Setup
from azurite.execution.runner import Runner
from azurite.family.forms import Forms
from azurite.family.points import SECOND_PRIME

_LEAST_WORK, _MOST_WORK = 20_000_000, 1_000_000_000
"""The multiplications of one job: enough to pay for a thread, and few enough to end within a second."""


@dataclass(frozen=True)
class ReplayJob:
    """A program at some points. It is over too soon for a timeout or a checkpoint of its own."""

    program: Program
    prime: int
    points: Sequence[Values]
    heartbeat: Heartbeat

    @property
    def title(self) -> str:
        return f"{len(self.points)} points modulo {self.prime}"

    def run(self, setup: Setup) -> list[Values | None]:
        self.heartbeat()
        return self.program(self.prime, self.points)

    def report(self, outcome: list[Values | None]) -> str:
        return f"{outcome.count(None)} singular"

    def key(self) -> object:
        return None

    def to_stored(self, outcome: list[Values | None]) -> Any:
        return None

    def from_stored(self, data: Any) -> list[Values | None]:
        return list(data)


@dataclass
class Cores:
    """Where programs run. Compiled ones release Python's lock, so ``jobs`` threads share them without copies."""

    title: str
    runner: Runner
    threads: Executor
    jobs: int
    heartbeat: Heartbeat
    points: int = 0

    def run(self, program: Program, prime: int, points: Sequence[Values]) -> list[Values | None]:
        """The program's results."""
        self.points += len(points)
        announce(self.title, f"reconstructing from {self.points} points")
        share = -(-len(points) // self.jobs) * program.size
        size = 1 + min(max(share, _LEAST_WORK), _MOST_WORK) // program.size
        jobs = [ReplayJob(program, prime, points[i : i + size], self.heartbeat) for i in range(0, len(points), size)]
        self.runner.executor = self.threads if min(len(jobs), self.jobs) > 1 else None
        return [values for outcome in self.runner.run(jobs) for values in outcome]


class PoleError(ArithmeticError):
    """A function is infinite at the given dimension."""


class Functions:
    """A matrix of numbers of a trace, as functions of the symbols of ``field``. The first of these is the dimension."""

    def __init__(self, trace: Trace, rows: Matrix, field: ScalarField, weights: Values, cores: Cores) -> None:
        self._field, self._weights, self._cores = field, weights, cores
        self._nonzero = [[bool(entry) for entry in row] for row in rows]
        # The 1 keeps the results from being empty.
        self._program = Program(trace, [trace.one, *(entry for row in rows for entry in row if entry)])

    def _matrix(self, values: Sequence[Any], zero: Any) -> list[list[Any]]:
        entries = iter(values[1:])
        return [[next(entries) if nonzero else zero for nonzero in row] for row in self._nonzero]

    def at(self, prime: int, point: Values) -> list[list[int]] | None:
        """The residues at one point, or None if some step divides by zero there."""
        (values,) = self._cores.run(self._program, prime, [point])
        return None if values is None else self._matrix(values, 0)

    def _box(self, dimension: Fraction | None) -> BlackBox:
        def box(prime: int, points: Sequence[Values]) -> list[Values | None]:
            if dimension is not None:
                value = int(NumberField(prime)(dimension))
                points = [(value, *point[1:]) for point in points]
            return self._cores.run(self._program, prime, points)

        return box

    def exact(self, dimension: Fraction | None = None) -> list[list[Scalar]]:
        """The functions, with d put in if it is given, or a `PoleError`.

        A step may divide by zero at some d although the results are finite. One limit in d tells which. Then
        d has to stay a variable until the end.
        """
        try:
            if dimension is None or self._is_regular(dimension):
                return self._reconstructed(dimension)
            value = self._field(dimension)
            return [[entry.replaced(self._field.names[0], value) for entry in row] for row in self._reconstructed(None)]
        except TooLargeError:
            cause = "have too many terms; put in numbers with --set, --numeric or --dimension"
        except ZeroDivisionError:
            cause = "cannot be evaluated, since a number that was put in is singular modulo a prime; choose another"
        raise UnsettledError(f"the exact coefficients {cause}")

    def _is_regular(self, dimension: Fraction) -> bool:
        """Whether no step divides by zero at this d. A pole of the results is raised."""
        rng, prime = random.Random("dimension"), SECOND_PRIME
        point = [int(NumberField(prime)(dimension)), *(rng.randrange(1, prime) for _ in self._field.names[1:])]
        if self.at(prime, point) is not None:
            return True
        try:
            values_at(self._box(None), prime, [point], rng)
        except ZeroDivisionError:
            raise PoleError from None
        return False

    def _reconstructed(self, dimension: Fraction | None) -> list[list[Scalar]]:
        return self._matrix(reconstruct(self._field, self._box(dimension), self._weights), self._field.zero)


def mass_dimensions(forms: Forms) -> list[int]:
    """Weights for the symbols that make every denominator homogeneous, if there are any; else zeros.

    Each momentum and each denominator gets a weight too, and every term of the forms is a linear condition on these.
    A symbol that does not occur, such as the dimension, has the weight 0.

    >>> from azurite.family.family import Family, forms_of
    >>> mass_dimensions(forms_of(Family(loop_momenta=["l"], external_momenta=["p"], kinematics={"p^2": "s"},
    ...                                 propagators=["l^2-m^2", "(l+p)^2"])))  # Of m and s.
    [1, 2]
    """
    assert isinstance(forms.field, ScalarField)
    symbols = len(forms.field.names)
    conditions: set[tuple[int, ...]] = {(0,) * (symbols + forms.size + len(forms.rows))}

    def require(entry: Scalar, gained: Sequence[int], lost: Sequence[int]) -> None:
        others = [gained.count(i) - lost.count(i) for i in range(forms.size + len(forms.rows))]
        for above in entry.numerator.monoms():
            for below in entry.denominator.monoms():
                conditions.add((*(int(a - b) for a, b in zip(above[:symbols], below)), *others))

    for a, row in enumerate(forms.gram, forms.loops):
        for b, entry in enumerate(row, forms.loops):
            require(entry, (), (a, b))
    for line, row in enumerate(forms.rows, forms.size):
        for pair, entry in zip([*forms.products, ()], row):
            require(entry, pair, (line,))
    absent = [i for i in range(symbols) if not any(condition[i] for condition in conditions)]
    conditions.update(tuple(int(i == j) for j in range(symbols + forms.size + len(forms.rows))) for i in absent)
    kernel, size = flint.fmpz_mat(sorted(conditions)).nullspace()
    solutions = ([int(kernel[i, k]) for i in range(symbols)] for k in range(size))
    weights = max(solutions, key=lambda weights: sum(map(bool, weights)), default=[0] * symbols)
    divisor = (gcd(*weights) or 1) * (-1 if sum(weights) < 0 else 1)
    return [weight // divisor for weight in weights]
