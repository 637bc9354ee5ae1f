"""The exact signs of all products of two sets of rows, in floating point where that is safe."""

from collections.abc import Iterator

import numpy

from .._kernel import Rows
from .._numbers import dot
from .floats import Array, directions

_PRODUCTS_AT_A_TIME = 1 << 20


def sign_blocks(first: Rows, second: Rows) -> Iterator[tuple[int, Array]]:
    """Signs of first @ second.T, some rows at a time, each block with its first row's number."""
    left, right = directions(first), directions(second).T
    columns, exact = first.columns, second.tolist()
    is_exact = first.bits + second.bits + columns.bit_length() <= 53
    height = 1 + _PRODUCTS_AT_A_TIME // max(len(second), 1)
    for start in range(0, len(first), height):
        block = left[start : start + height]
        values = block @ right
        signs = numpy.sign(values).astype(numpy.int8)
        if not is_exact:
            errors = abs(block) @ abs(right) * ((columns + 4) * 2.0**-52) + 1e-300
            rows = first.span(start, start + height).tolist()
            for i, j in numpy.argwhere(abs(values) <= errors).tolist():
                value = dot(rows[i], exact[j])
                signs[i, j] = (value > 0) - (value < 0)
        yield start, signs
