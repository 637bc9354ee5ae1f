"""How far an outer approximation reaches beyond an inner one."""

import math
from array import array
from itertools import chain

from .._description import Description
from .._kernel import greatest_distance
from .._numbers import Row, coprime

_LARGEST_COORDINATE = 1e307  # differences of larger ones could overflow
_ROUNDING = 1e-14  # of the largest coordinate: a few dozen roundings


def distance_bound(outer: Description, inner: Description) -> float:
    """From the outer's farthest vertex to a point of the inner, rounded up. Both are generators."""
    corners, table = [row for row in outer.doubles() if row[0]], inner.doubles()
    axes = list(zip(*corners))[1:]
    largest = max(map(abs, chain(*axes)))
    if _directions(outer) != _directions(inner) or largest > _LARGEST_COORDINATE:
        return math.inf
    table += [[-x for x in table[line]] for line in inner.linearity]
    size, origin = max(max(axis) - min(axis) for axis in axes) or 1.0, corners[0]

    def scaled(row: list[float]) -> list[float]:
        if row[0]:
            return [1, *((x - start) / size for x, start in zip(row[1:], origin[1:]))]
        length = max(map(abs, row))
        return [x / length for x in row]

    packed = (array("d", chain(*map(scaled, rows))).tobytes() for rows in (table, corners))
    gap = size * greatest_distance(next(packed), next(packed), inner.columns)
    return float(gap + _ROUNDING * largest + inner.columns * math.ulp(0))


def _directions(generators: Description) -> set[Row]:
    heights = generators.rows.signs()[:: generators.columns]
    return {coprime(generators.rows[index]) for index, sign in enumerate(heights) if not sign}
