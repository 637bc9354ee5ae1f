"""Which input rows are tight at each output row, and which output rows are neighbours."""

from array import array

import numpy

from .._description import Description
from .._errors import InputError
from .._kernel import ConeBuilder, Rows
from .._linear.signs import sign_blocks
from .._linear.spaces import independent_rows
from .._numbers import unit


def incidence(given: Description, result: Description) -> list[list[int]]:
    _check_fit(given, result)
    return _zeros(result.rows, given.rows)


def _check_fit(given: Description, result: Description) -> None:
    if given.kind == result.kind or given.columns != result.columns:
        raise InputError("incidence needs inequalities and points of one dimension")


def _zeros(first: Rows, second: Rows) -> list[list[int]]:
    tight: list[list[int]] = [[] for _ in range(len(first))]
    for start, signs in sign_blocks(first, second):
        for i, j in numpy.argwhere(signs == 0).tolist():
            tight[start + i].append(j)
    return tight


def adjacent_pairs(given: Description, result: Description) -> list[tuple[int, int]]:
    """Vertices joined by an edge, a vertex and a ray that leaves it, or facets with a common ridge.

    `result` must be whole and irredundant. Pairs that meet only at infinity are left out.
    """
    _check_fit(given, result)
    given, origin = given.with_apex(), unit(result.columns, 0)
    result, is_v = result.with_apex(), result.kind == "V"
    numbers = [index for index in range(len(result.rows)) if index not in result.linearity]
    if len(numbers) < 2:
        return []
    # As in a conversion, both are cones, and 1 >= 0 joins the inequalities.
    rays = [result.rows[index] for index in numbers] + [origin] * (not is_v)
    labels = [*given.rows, *[origin] * is_v]
    tight = _zeros(Rows(result.columns, rays), Rows(result.columns, labels))
    always = set(tight[0]).intersection(*tight)
    flat = array("i")
    for each in tight[: len(numbers)]:
        kept = [label for label in each if label not in always]
        flat.extend([len(kept), *kept])
    lines = [result.rows[index] for index in result.linearity]
    dimension = len(independent_rows(lines + rays)) - len(independent_rows(lines))
    blank = Rows.unpack(dimension, 1, bytes(8 * dimension * len(numbers)))
    found = array("i", ConeBuilder(blank, flat.tobytes()).edges())

    def is_finite(i: int, j: int) -> bool:
        if is_v:
            return bool(rays[i][0] or rays[j][0])
        return any(labels[label][0] for label in set(tight[i]).intersection(tight[j]))

    return sorted(
        (numbers[i], numbers[j]) for i, j in zip(found[::2], found[1::2]) if is_finite(i, j)
    )


def neighbour_lists(pairs: list[tuple[int, int]], count: int) -> list[list[int]]:
    """In increasing order, if the pairs are sorted."""
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for i, j in pairs:
        neighbours[i].append(j)
        neighbours[j].append(i)
    return neighbours
