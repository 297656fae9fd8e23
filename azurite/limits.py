"""Bounds on input, far above real use, that keep a mistaken file from exhausting the machine."""

import math
import time
from collections.abc import Callable

from azurite.errors import InputError, shorten

FILE_BYTES = 10_000_000
FAMILIES = 5000
ENTRIES = 500_000
TOKENS = 1_000_000
PYTHON_TOKENS = 200_000
STEPS = 200_000
STEPS_PER_TOKEN = 10
EXPRESSION_CHARACTERS = 20_000
NESTING = 60
EXPONENT = 64
DEGREE = 128
TERMS = 20_000
POSSIBLE_TERMS = 1_000_000
WORK = 10_000_000
DIGITS = 300
LOOPS = 8
EXTERNAL_MOMENTA = 12
SYMBOLS = 100
LINES = 24
SECTORS = 1000
INDEX = 50
IDENTITY_DEGREE = 10
TENSOR_RANK = 12
NUMERATOR_TERMS = 500_000
SEEDS = 500_000
POWERS = 60
EQUATIONS = 8_000_000
LIST_BYTES = 100_000_000
LIST_DIGITS = 2000
LIST_DEGREE = 500
LIST_TERMS = 10_000_000
WORK_PER_CHARACTER = 200


def require(amount: int, limit: int, what: str) -> None:
    """Refuse an ``amount`` of ``what`` above its ``limit``."""
    if amount > limit:
        raise InputError(f"{what} is above the limit of {limit}")


def require_integer(value: object, what: str, least: float = -math.inf, most: float = math.inf) -> None:
    """Refuse anything but an integer in a range."""
    if isinstance(value, bool) or not isinstance(value, int) or not least <= value <= most:
        bounds = f" from {least} to {most}" if most < math.inf else f" from {least}" if least > -math.inf else ""
        raise InputError(f"{what} must be an integer{bounds}, not {shorten(value)}")


def countdown(seconds: float | None) -> Callable[[], float | None]:
    """A function that gives the seconds left from now on, or None without a limit.

    After them it raises TimeoutError.
    """
    started = time.monotonic()

    def remaining() -> float | None:
        if seconds is None:
            return None
        if (left := seconds - (time.monotonic() - started)) <= 0:
            raise TimeoutError
        return min(left, 1e6)

    return remaining
