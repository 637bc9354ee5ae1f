"""Points whose hull Q satisfies P <= Q <= c + (1 + eps)(P - c), with both inclusions checked.

Löhne's proof covers three dimensions, and assumes a bound on rounding errors. So the result is
checked in every dimension, and points are added where the hull falls short of P.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from sys import float_info
from typing import Any

import numpy

from .._description import Description, Heading
from .._engine.known import KnownRows
from .._engine.search import Search
from .._engine.stages import Stages
from .._errors import InputError
from .._kernel import Rows
from .._linear.simplex import Simplex
from .._linear.support import Support
from .._numbers import Row, format_ratio, negated, unit
from .enclosure import enclosing
from .frame import Frame
from .loehne import loehne_search

LEAST_EPS = 1e-12  # some thousands of times the rounding error of a double
_MOST_EPS = 1e6  # a larger one could overflow, and what is within this is within that too


def approximation_search(given: Description, eps: float, method: str, stages: Stages) -> Search:
    """`method` says how index sets are kept: 'inherited' (I) or 'evaluated' (J)."""
    if eps < LEAST_EPS:
        raise _too_small(eps)
    extremes = _extreme_points(given)
    _check_range(extremes)
    rows, method = given.rows.without_constants(), "inherited" if method == "auto" else method
    try:
        with numpy.errstate(over="raise", invalid="raise", divide="raise"):
            frame = Frame(rows, extremes, min(eps, _MOST_EPS))
            reach = abs(frame.offsets(extremes)).max(axis=0)
            radius = 2 * (abs(numpy.linalg.inv(frame.axes)) @ reach).max()
            build = partial(loehne_search, frame.A @ frame.axes, radius, frame.eps, method)
            cuts = stages.run("cutting", build).attached
            found = numpy.frombuffer(cuts["points"]).reshape(-1, given.columns - 1)
            points = list(dict.fromkeys(frame.on_grid(offset) for offset in found @ frame.axes.T))
            points, repairs = enclosing(points, rows, cuts["used"], frame, stages)
            if not frame.is_within_bounds(points):
                raise _too_small(eps)
    except (ArithmeticError, numpy.linalg.LinAlgError):
        raise _too_small(eps) from None
    centre = [format_ratio(x, frame.centre[0]) for x in frame.centre[1:]]
    facts: dict[str, Any] = {
        "eps": eps,
        "centre": [x / frame.centre[0] for x in frame.centre[1:]],
        "exact_centre": centre,
        "checked": True,
        "repairs": repairs,
    }
    remark = f"approximate: between P and P scaled by 1 + {eps} about {' '.join(centre)}"
    heading = Heading("V", Rows(given.columns), method, remark=remark)
    return KnownRows(heading, Rows(given.columns, points), facts)


def _too_small(eps: float) -> InputError:
    return InputError(f"eps {eps:g} is too small for doubles on this input; 'vertices' is exact")


def _check_range(extremes: Sequence[Row]) -> None:
    for k in range(1, len(extremes[0])):
        axis = [Fraction(point[k], point[0]) for point in extremes]
        if max(map(abs, axis)) > float_info.max or max(axis) - min(axis) < float_info.min:
            raise InputError("the coordinates are beyond the range of doubles; 'vertices' is exact")


def _extreme_points(given: Description) -> list[Row]:
    """Vertices that span P, among them the farthest along each axis. Refuses any other P."""
    columns, (rows, equations) = given.columns, given.split()
    axes = [unit(columns, k) for k in range(columns)]
    rows = [row for row in (*rows, *equations, *map(negated, equations)) if any(row)]
    simplex = Simplex(rows, axes[0])
    if not simplex.reach_feasible():
        raise InputError("the polyhedron is empty, so there is nothing to approximate")
    if columns == 1 or simplex.hidden_equations():
        raise InputError("the polyhedron is flat; approximation needs an interior point")
    support = Support(simplex, axes)
    if len(simplex.edges) == columns - 1:
        extremes = [support.lowest(form) for axis in axes[1:] for form in (axis, negated(axis))]
        if all(point[0] for point in extremes):
            return extremes + support.spanning_points()
    raise InputError("the polyhedron is unbounded; approximation needs a polytope")
