"""The options of a search, checked once."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from azurite import limits
from azurite.errors import InputError, shorten
from azurite.family.points import LARGEST_PRIME, check_prime
from azurite.limits import require_integer

_PAPER_WORKING_POWER = 3


@dataclass(frozen=True)
class Options:
    """What a result may depend on. A dimension of None is a random one."""

    symmetry: bool = True
    basis: str = "numerators"
    method: str = "auto"
    prime: int = LARGEST_PRIME
    dimension: Fraction | None = None
    numeric: bool = False
    degrees: tuple[int, int] | None = None
    seed: int = 0
    second_opinion: bool = False

    def __post_init__(self) -> None:
        check_prime(self.prime)
        require_integer(self.seed, "the seed")
        if self.basis not in ("numerators", "dots"):
            raise InputError(f"the basis must be 'numerators' or 'dots', not {shorten(self.basis)!r}")
        if self.method not in ("auto", "baikov"):
            raise InputError(f"the method must be 'auto' or 'baikov', not {shorten(self.method)!r}")
        if self.dimension is not None and self.prime and self.dimension.denominator % self.prime == 0:
            raise InputError(f"the dimension {self.dimension} has no value modulo the prime {self.prime}")


@dataclass(frozen=True)
class Scope:
    """Which sectors a search covers, and how far it goes beyond their maximal cuts."""

    lines: object = None
    only_top: bool = False
    global_symmetry: bool = True
    crossings: str | None = None
    on_cuts: bool = False
    effort: float = 1
    verify: bool = False

    def __post_init__(self) -> None:
        if self.crossings not in (None, "all", "identify"):
            raise InputError(f"the crossings must be 'all' or 'identify', not {shorten(self.crossings)!r}")
        if isinstance(self.effort, bool) or not (isinstance(self.effort, int | float) and 0 <= self.effort <= 1e9):
            raise InputError(f"the effort must be a number from 0 to 1e9, not {shorten(self.effort)}")


def fixed_degrees(working: int | None, highest: int | None) -> tuple[int, int] | None:
    """Both degrees if either is given; the other follows the paper's defaults, 3 and 4."""
    for value, what in ((working, "the working power"), (highest, "the highest power")):
        if value is not None:
            require_integer(value, what, 0, limits.IDENTITY_DEGREE)
    if working is None:
        return None if highest is None else (min(highest, _PAPER_WORKING_POWER), highest)
    if highest is not None and highest < working:
        raise InputError(f"the highest power, {highest}, must not be below the working power, {working}")
    return working, working + 1 if highest is None else highest
