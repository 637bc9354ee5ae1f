"""Points whose hull Q satisfies P <= Q <= c + (1 + eps)(P - c), with both inclusions checked.

Löhne's proof covers three dimensions, and assumes a bound on rounding errors. So the result is
checked in every dimension, and points are added where the hull falls short of P.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from sys import float_info
from typing import Any

import numpy

from .._description import Description, Heading
from .._engine.known import KnownRows
from .._engine.search import Search
from .._errors import InputError
from .._kernel import LinearMap, Rows
from .._linear.floats import Array, doubles
from .._linear.hull import build_cone, labels_by_ray
from .._linear.signs import sign_blocks
from .._linear.simplex import Simplex
from .._linear.spaces import independent_rows
from .._linear.support import Support
from .._numbers import Row, coprime, dot, format_ratio, negated, over_one_denominator, unit
from .loehne import approximate_points

LEAST_EPS = 1e-12
_MOST_EPS = 1e6  # a larger one could overflow, and what is within this is within that too
_NEWTON_STEPS = 30
_GRID_SHARE = 1 / 64  # of eps, that rounding a point to the decimal grid may move a row's value


def approximation_search(given: Description, eps: float, method: str) -> Search:
    """`method` says how index sets are kept: 'inherited' (I) or 'evaluated' (J)."""
    if eps < LEAST_EPS:
        raise _too_small(eps)
    support, extremes = _extreme_points(given)
    _check_range(extremes)
    rows, method = given.rows.without_constants(), "inherited" if method == "auto" else method
    try:
        with numpy.errstate(over="raise", invalid="raise", divide="raise"):
            frame = _Frame(rows, extremes, min(eps, _MOST_EPS))
            reach = abs(frame.offsets(extremes)).max(axis=0)
            radius = 2 * (abs(numpy.linalg.inv(frame.axes)) @ reach).max()
            found, used = approximate_points(
                frame.A @ frame.axes, radius, frame.eps, method == "evaluated"
            )
            points = list(dict.fromkeys(frame.on_grid(offset) for offset in found @ frame.axes.T))
            points, repairs = _enclosing(points, [rows[i] for i in used], support, frame)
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


def _extreme_points(given: Description) -> tuple[Support, list[Row]]:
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
            return support, extremes + support.spanning_points()
    raise InputError("the polyhedron is unbounded; approximation needs a polytope")


class _Frame:
    """P as A (x - centre) <= 1, `axes` in which it is round, and a decimal grid fine enough."""

    def __init__(self, rows: Rows, inside: Sequence[Row], eps: float) -> None:
        """The mean of the points `inside` is interior."""
        self._rows, self.eps = rows, eps
        mean = [
            sum(Fraction(point[k], point[0]) for point in inside) / len(inside)
            for k in range(rows.columns)
        ]
        self._move_to(over_one_denominator([x.as_integer_ratio() for x in mean])[0])
        offset = _analytic_centre(self.A)
        steepest = (abs(self.A).sum(axis=1) / (1 - self.A @ offset)).max()
        self._grid = 10 ** max(0, math.ceil(math.log10(steepest / (_GRID_SHARE * min(eps, 1)))))
        self._move_to(self.on_grid(offset))
        self.axes = numpy.linalg.inv(numpy.linalg.qr(self.A, mode="r"))

    def _move_to(self, centre: Row) -> None:
        self.centre, columns = centre, len(centre)
        change = [centre, *(unit(columns, k, -centre[0]) for k in range(1, columns))]
        self.A = doubles(LinearMap(Rows(columns, change))(self._rows), points=True)[:, 1:]

    def on_grid(self, offset: Array) -> Row:
        grid, (scale, *centre) = self._grid, self.centre
        return (
            grid,
            *(x * grid // scale + round(y * grid) for x, y in zip(centre, offset.tolist())),
        )

    def offsets(self, points: Sequence[Row]) -> Array:
        """From the centre, correctly rounded."""
        scale, *centre = self.centre
        rows = [
            (p[0] * scale, *(x * scale - c * p[0] for x, c in zip(p[1:], centre))) for p in points
        ]
        return doubles(Rows(len(self.centre), rows), points=True)[:, 1:]

    def is_within_bounds(self, points: Sequence[Row]) -> bool:
        """The outer inclusion, proven with a bound on the rounding."""
        offsets = self.offsets(points)
        errors = (
            (len(self.centre) + 8)
            * 2.0**-52
            * (abs(offsets) @ abs(self.A).max(axis=0) + 1 + self.eps)
        )
        normals = self.A.T.copy()
        largest = [
            (block @ normals).max(axis=1)
            for block in numpy.array_split(offsets, 1 + len(points) // 8)
        ]
        return bool((numpy.concatenate(largest) + errors < 1 + self.eps).all())


def _analytic_centre(A: Array) -> Array:
    """Of A x <= 1, by Newton's method. A central point lets eps buy the most."""
    point: Array = numpy.zeros(A.shape[1])
    for _ in range(_NEWTON_STEPS):
        scaled = A / (1 - A @ point)[:, None]
        step = numpy.linalg.lstsq(scaled, -numpy.ones(len(A)), rcond=None)[0]
        changes = scaled @ step
        point = point + step / max(1, 2 * changes.max())
        if abs(changes).max() < 1e-7:
            break
    return point


def _enclosing(
    points: list[Row], used: list[Row], support: Support, frame: _Frame
) -> tuple[list[Row], int]:
    """The hull's corners once it is sure to contain P, and how many points that took.

    The rows `used` bound a polytope around P. Only a facet that cuts into that needs an LP.
    """
    columns = len(frame.centre)
    around = [unit(columns, 0), *used]
    if len(independent_rows(points)) < columns or len(independent_rows(around)) < columns:
        raise ArithmeticError
    hull, corners = build_cone(points), build_cone(around).rays()
    count, cleared = len(points), set[Row]()
    while facets := [facet for facet in hull.rays().tolist() if facet not in cleared]:
        cleared.update(facets)
        added = len(points)
        for start, signs in sign_blocks(Rows(columns, facets), corners):
            for index in numpy.flatnonzero((signs < 0).any(axis=1)):
                facet = facets[start + index]
                if any(dot(facet, point) < 0 for point in points[added:]):
                    continue
                if dot(facet, beyond := support.lowest(facet)) < 0:
                    points.append(frame.on_grid(frame.offsets([beyond])[0] * (1 + frame.eps / 2)))
                    if dot(facet, points[-1]) >= 0:
                        raise ArithmeticError
                    hull.cut(points[-1], len(points) - 1)
    on_hull = sorted({label for labels in labels_by_ray(hull) for label in labels})
    return [coprime(points[label]) for label in on_hull], len(points) - count
