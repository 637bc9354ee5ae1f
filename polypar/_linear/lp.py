"""The one place that calls a floating-point LP solver: cvxopt's GLPK.

Its answer is only a place from which to pivot exactly, so a wrong one costs time and no more.
"""

from collections.abc import Sequence

from .._numbers import Row

_TIGHT = 1e-7


def propose_cobasis(rows: Sequence[Row], scale: Row, fixed: Sequence[Row], cost: Row) -> list[int]:
    """The rows that seem tight where `cost` is least on {rows >= 0, scale = 1, fixed = 0}.

    Those with the largest multipliers come first. Empty if the solver finds no optimum.
    """
    import numpy
    from cvxopt import glpk, matrix

    from .floats import directions

    table = directions([*rows, scale, *fixed, cost])
    normals, equations = table[: len(rows)], table[len(rows) : -1]
    options = {"msg_lev": "GLP_MSG_OFF", "it_lim": 20 * (len(rows) + len(scale))}
    try:
        status, point, multipliers, _ = glpk.lp(
            matrix(table[-1]),
            matrix(-normals),
            matrix(0.0, (len(rows), 1)),
            matrix(equations),
            matrix([1.0] + [0.0] * len(fixed)),
            options=options,
        )
    except (ArithmeticError, ValueError):
        return []
    if status != "optimal":
        return []
    x = numpy.nan_to_num(numpy.array(point).ravel(), posinf=0, neginf=0)
    slacks = abs(normals @ x)
    order = numpy.lexsort((slacks, -numpy.array(multipliers).ravel()))
    tight: list[int] = order[slacks[order] <= _TIGHT * (1 + abs(x).max())].tolist()
    return tight
