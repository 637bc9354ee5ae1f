"""Tables of numbers, separated by commas or white space."""

from collections.abc import Iterable

from .._errors import InputError
from .._numbers import Ratio, parse_number
from .text import line_error


def read_table(lines: Iterable[str], name: str) -> list[list[Ratio]]:
    rows: list[list[Ratio]] = []
    for line, text in enumerate(lines, 1):
        try:
            row = [parse_number(word) for word in text.partition("#")[0].replace(",", " ").split()]
        except ValueError as error:
            raise line_error(name, line, error) from None
        if row and rows and len(row) != len(rows[0]):
            raise line_error(
                name, line, f"{len(row)} numbers, where earlier rows have {len(rows[0])}"
            )
        rows += [row] * bool(row)
    if not rows:
        raise InputError(f"{name} has no numbers")
    return rows
