"""Numbers as users write them, turned into exact ratios and integer rows."""

import re
from collections.abc import Iterable, Sequence
from math import gcd, lcm
from operator import mul

Row = tuple[int, ...]
Ratio = tuple[int, int]
"""A numerator and a positive denominator, not always in lowest terms."""

MOST_EXPONENT = 100_000
_LONGEST_FOR_INT = 600  # Python may be set to refuse longer strings of digits
_NUMBER = re.compile(r"([-+]?)(?:(\d+)/([-+]?\d+)|(\d*)(?:\.(\d*))?(?:[eE]([-+]?\d+))?)", re.ASCII)


def parse_number(text: str) -> Ratio:
    """Read an integer, a fraction or a decimal exactly. Raises ValueError with the cause.

    >>> parse_number("-1.25e1"), parse_number("2/6")
    ((-125, 10), (2, 6))
    """
    match = _NUMBER.fullmatch(text)
    if not match or not any(match.group(2, 4, 5)):
        raise ValueError(f"{shortened(text)} is not a number")
    sign, above, below, whole, decimals, exponent = match.groups("")
    if above:
        numerator, denominator = _parse_integer(sign + above), _parse_integer(below)
        if not denominator:
            raise ValueError(f"{shortened(text)} has a zero denominator")
        return (numerator, denominator) if denominator > 0 else (-numerator, -denominator)
    power = _parse_integer(exponent) if exponent else 0
    if abs(power) > MOST_EXPONENT:
        raise ValueError(f"the exponent of {shortened(text)} is beyond {MOST_EXPONENT:,}")
    power -= len(decimals)
    digits = _parse_integer(sign + whole + decimals)
    return (digits * 10**power, 1) if power >= 0 else (digits, 10**-power)


def _parse_integer(text: str) -> int:
    if len(text) <= _LONGEST_FOR_INT:
        return int(text)
    import flint

    return int(flint.fmpz(text.lstrip("+")))


def format_ratio(numerator: int, denominator: int) -> str:
    """An integer, or a fraction in lowest terms."""
    if max(abs(numerator), denominator).bit_length() > 3 * _LONGEST_FOR_INT:
        import flint

        return str(flint.fmpq(numerator, denominator))
    common = gcd(numerator, denominator)
    if common == denominator:
        return str(numerator // common)
    return f"{numerator // common}/{denominator // common}"


def shortened(text: str) -> str:
    """A user's text, quoted for a one-line message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def over_one_denominator(ratios: Sequence[Ratio]) -> tuple[Row, int]:
    """Integers, and the denominator that they share."""
    scale = lcm(*[denominator for _, denominator in ratios])
    return tuple([numerator * (scale // denominator) for numerator, denominator in ratios]), scale


def coprime(row: Sequence[int]) -> Row:
    common = gcd(*row)
    return tuple([entry // common for entry in row]) if common > 1 else tuple(row)


def unit(length: int, index: int, value: int = 1) -> Row:
    return (0,) * index + (value,) + (0,) * (length - index - 1)


def negated(row: Sequence[int]) -> Row:
    return tuple([-entry for entry in row])


def dot(first: Sequence[int], second: Sequence[int]) -> int:
    total: int = sum(map(mul, first, second))
    return total


def bit_set(indices: Iterable[int]) -> int:
    """Distinct indices as the bits of one integer."""
    return sum([1 << index for index in indices])


def members(bits: int) -> list[int]:
    """
    >>> members(bit_set([5, 0, 2]))
    [0, 2, 5]
    """
    return [index for index, digit in enumerate(bin(bits)[:1:-1]) if digit == "1"]
