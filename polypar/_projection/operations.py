"""Sums and intersections of two polyhedra."""

from .._description import Description
from .._engine.search import Search
from .._engine.stages import Stages
from .._enumeration.methods import converted
from .._enumeration.reduction import reduction_search
from .._errors import InputError
from .._kernel import Rows
from .._numbers import unit
from .methods import projection_search


def sum_search(first: Description, second: Description, method: str, stages: Stages) -> Search:
    """The shadow of the product under (x, y) -> x + y."""
    columns = _common_columns(first, second)
    if first.kind == second.kind == "V":
        identity = [unit(columns, k) for k in range(columns)]
        return projection_search(_pairwise_sums(first, second), identity, method, stages)
    blank = (0,) * (columns - 1)
    left, right = _inequalities(first, stages), _inequalities(second, stages)
    rows = [(*row, *blank) for row in left.rows] + [
        (row[0], *blank, *row[1:]) for row in right.rows
    ]
    product = Description("H", Rows(2 * columns - 1, rows), _joint_linearity(left, right))
    sums = [(*unit(columns, k), *unit(columns - 1, k - 1)) for k in range(1, columns)]
    return projection_search(product, [unit(2 * columns - 1, 0), *sums], method, stages)


def intersection_search(first: Description, second: Description, stages: Stages) -> Search:
    columns = _common_columns(first, second)
    left, right = _inequalities(first, stages), _inequalities(second, stages)
    both = Description("H", Rows(columns, [*left.rows, *right.rows]), _joint_linearity(left, right))
    return reduction_search(both, row_numbers=None)


def _common_columns(first: Description, second: Description) -> int:
    if first.columns != second.columns:
        raise InputError(
            f"the first polyhedron is in dimension {first.columns - 1}, "
            f"and the second in {second.columns - 1}"
        )
    return first.columns


def _inequalities(given: Description, stages: Stages) -> Description:
    return given if given.kind == "H" else converted(given, stages)


def _joint_linearity(first: Description, second: Description) -> frozenset[int]:
    return first.linearity | {len(first.rows) + index for index in second.linearity}


def _pairwise_sums(first: Description, second: Description) -> Description:
    if not len(first.rows) or not len(second.rows):
        return Description("V", Rows(first.columns))
    (left, left_lines), (right, right_lines) = first.with_apex().split(), second.with_apex().split()

    lines, rays = left_lines + right_lines, [row for row in left + right if not row[0]]
    sums = [
        (p[0] * q[0], *(x * q[0] + y * p[0] for x, y in zip(p[1:], q[1:])))
        for p in left
        for q in right
        if p[0] and q[0]
    ]
    return Description("V", Rows(first.columns, lines + rays + sums), frozenset(range(len(lines))))
