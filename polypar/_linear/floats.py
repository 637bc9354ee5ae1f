"""Integer rows as numpy arrays."""

from collections.abc import Sequence
from typing import Any

import numpy
from numpy.typing import NDArray

from .._kernel import Rows
from .._numbers import Row

Array = NDArray[Any]


def doubles(rows: Rows, points: bool = False) -> Array:
    return numpy.frombuffer(rows.doubles(points)).reshape(-1, rows.columns)


def directions(rows: Rows | Sequence[Row]) -> Array:
    """Each row, correctly rounded, times the power of two that brings it just under 1."""
    table = doubles(rows if isinstance(rows, Rows) else Rows(len(rows[0]), rows))
    scaled: Array = numpy.ldexp(
        table, -numpy.frexp(abs(table).max(axis=1, keepdims=True, initial=0))[1]
    )
    return scaled
