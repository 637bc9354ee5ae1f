"""Polyhedra as named arrays, the form that JSON, .npz and .mat files share."""

import math
from collections.abc import Mapping
from typing import Any

from .._description import Description, Kind
from .._errors import InputError
from .._numbers import format_ratio
from . import building
from .arrays import exact_matrix
from .document import Document
from .table import known_kind

_NAMES = {
    "A": "A", "b": "b", "A_eq": "A_eq", "Aeq": "A_eq", "Ae": "A_eq", "b_eq": "b_eq", "beq": "b_eq",
    "be": "b_eq", "points": "points", "vertices": "points", "V": "points", "rays": "rays",
    "R": "rays", "lines": "lines",
}  # fmt: skip


def document_of(
    arrays: Mapping[str, Any], name: str, kind: Kind | None, dimension: int | None = None
) -> Document:
    known = {_NAMES[key]: value for key, value in arrays.items() if key in _NAMES}
    others = [key for key in arrays if key not in _NAMES]
    is_h, is_v = (
        bool(known.keys() & {"A", "b", "A_eq", "b_eq"}),
        bool(known.keys() & {"points", "rays", "lines"}),
    )
    if len(arrays) == 1 and others:
        kind = known_kind(kind, name)
    elif is_h == is_v or len(known) + len(others) != len(arrays):
        found = ", ".join(map(repr, list(arrays)[:8])) or "no array"
        raise InputError(f"{name} has {found}; it needs either A and b, or points, each once")
    try:
        if not known:
            return Document(_from_one_table(arrays[others[0]], kind))
        # MATLAB's [] has no width; JSON's takes it from the dimension.
        given = {
            key: value for key, value in known.items() if getattr(value, "shape", None) != (0, 0)
        }
        if dimension is not None and not any(len(given.get(key, ())) for key in known):
            import numpy

            given["A" if is_h else "points"] = numpy.zeros((0, dimension))
        if is_h:
            description = building.inequalities(*map(given.get, ("A", "b", "A_eq", "b_eq")))
        else:
            description = building.generators(*map(given.get, ("points", "rays", "lines")))
    except (InputError, TypeError) as error:
        raise InputError(f"{name}: {error}") from None
    return Document(description, warnings=[f"{name}: ignoring {key!r}" for key in others])


def _from_one_table(table: Any, kind: Kind | None) -> Description:
    if kind == "V":
        return building.generators(table, None, None)
    if getattr(table, "ndim", 0) == 2 and table.shape[1]:
        return building.inequalities(table[:, :-1], table[:, -1], None, None)
    if not exact_matrix(table, "the table")[1]:
        raise InputError("the table has no numbers")
    return building.inequalities(
        [row[:-1] for row in table], [row[-1] for row in table], None, None
    )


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
