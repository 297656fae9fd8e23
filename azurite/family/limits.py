"""Bounds on input, far above real use, that keep a mistaken file from exhausting the machine."""

from azurite.family.errors import InputError

FILE_BYTES = 1_000_000
ENTRIES = 50_000
TOKENS = 200_000
STEPS = 200_000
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


def require(amount: int, limit: int, what: str) -> None:
    """Refuse an ``amount`` of ``what`` above its ``limit``."""
    if amount > limit:
        raise InputError(f"{what} is above the limit of {limit}")
