"""A polyhedron as named arrays, the form in which JSON, .npz and .mat files are written."""

import math
from typing import Any

from .._description import Description
from .._errors import InputError
from .._numbers import format_ratio


def arrays_of(description: Description, floats: bool) -> dict[str, list[Any]]:
    """Nested lists of doubles, or of exact numbers as text."""
    table: list[list[Any]] = description.doubles() if floats else description.entries(format_ratio)
    if floats and any(math.inf in map(abs, row) for row in table):
        raise InputError("a number is too large for a double; write an exact format instead")
    if description.kind == "H":
        table = [[row[0], *map(_negative, row[1:])] for row in table]
    linear = [table[index] for index in sorted(description.linearity)]
    rows = [row for index, row in enumerate(table) if index not in description.linearity]
    if description.kind == "H":
        return {
            "A": [row[1:] for row in rows], "b": [row[0] for row in rows],
            "A_eq": [row[1:] for row in linear], "b_eq": [row[0] for row in linear],
        }  # fmt: skip
    return {
        "points": [row[1:] for row in rows if float(row[0])],
        "rays": [row[1:] for row in rows if not float(row[0])],
        "lines": [row[1:] for row in linear],
    }


def _negative(entry: float | str) -> float | str:
    if isinstance(entry, float):
        return 0 - entry
    return entry[1:] if entry[0] == "-" else entry if entry == "0" else "-" + entry
