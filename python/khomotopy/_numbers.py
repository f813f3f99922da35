"""Python's numbers in the notation of a job."""

from decimal import Decimal

from .errors import JobError

# The one spelling of the imaginary unit that nobody takes for an unknown.
UNIT = "ii"


def decimal_text(value: float | Decimal | str) -> str:
    """A float is the shortest decimal that rounds to it. An exponent could be taken for an unknown `e`."""
    number = Decimal(repr(value) if isinstance(value, float) else value)
    if not number.is_finite():
        raise JobError(f"{value} is not a number that a job can hold")
    return format(number, "f")


def fraction_text(numerator: int, denominator: int) -> str:
    """Python's own conversion refuses long integers."""
    return f"{Decimal(numerator):f}" + (f"/{Decimal(denominator):f}" if denominator != 1 else "")


def complex_text(value: complex) -> str:
    return f"({decimal_text(value.real)}) + ({decimal_text(value.imag)})*{UNIT}"
