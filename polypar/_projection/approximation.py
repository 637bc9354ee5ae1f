"""Ray shooting that stops early, with the shadow caught between two polyhedra."""

import math
from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from .._description import Description
from .._engine.local import LocalTeam
from .._enumeration.methods import converted
from .._kernel import Rows
from .._linear.hull import facet_groups
from .._linear.spaces import independent_columns
from .._linear.support import InnerHull
from .._numbers import Row, coprime, dot, unit
from .ray_shooting import NAME
from .shadow import Projection

_LARGEST_COORDINATE = 1e307  # differences of larger ones could overflow


class Sandwich(NamedTuple):
    inner: Rows
    outer: Rows
    gap: float
    """No point of the outer polyhedron is farther than this from the inner one."""
    iterations: int
    is_exact: bool


def approximate(
    projection: Projection, tolerance: float | None, most_iterations: int | None
) -> Sandwich:
    """An iteration adds the point that lies farthest beyond a facet of the inner polyhedron."""
    support = projection.shadow.support()
    hull = InnerHull(support.spanning_points())
    supporting = {unit(len(projection.shadow.image), 0)}
    queue: list[tuple[float, Row, Row, int]] = []
    added: list[Row] = []
    threshold = tolerance or 0.0

    def sandwich() -> Sandwich:
        inner = projection.inequalities(hull.facets())
        if not queue:
            return Sandwich(inner, inner, 0.0, len(added), is_exact=True)
        outer = projection.inequalities(_irredundant([*supporting]))
        heading = projection.heading(NAME)
        gap = _distance(heading.describe([outer]), heading.describe([inner]))
        return Sandwich(inner, outer, gap, len(added), is_exact=False)

    while True:
        while facet := hull.fresh_facet():
            point = support.lowest(facet)
            depth = dot(facet, point)
            if point[0] and any(facet[1:]):
                supporting.add(
                    coprime([facet[0] * point[0] - depth, *(x * point[0] for x in facet[1:])])
                )
            if depth < 0:
                heappush(queue, (-_excess(projection, facet, point), facet, point, len(added)))
        while queue and any(dot(queue[0][1], point) < 0 for point in added[queue[0][3] :]):
            heappop(queue)  # a later point has replaced this facet
        if not queue or len(added) == most_iterations:
            return sandwich()
        if tolerance and -queue[0][0] <= threshold:
            if (result := sandwich()).gap <= tolerance:
                return result
            threshold = -0.7 * queue[0][0]
        added.append(heappop(queue)[2])
        hull.add(added[-1])


def _excess(projection: Projection, facet: Row, point: Row) -> float:
    """How far the point lies beyond the facet."""
    length = math.isqrt(sum(dot(row, facet) ** 2 for row in projection.embedding[1:]) << 64)
    try:
        return (-dot(facet, point) << 32) / (point[0] * length)
    except (ZeroDivisionError, OverflowError):
        return math.inf


def _irredundant(forms: Sequence[Row]) -> list[Row]:
    """The outer cone may still hold lines, so the hull is taken in coordinates of its own."""
    columns = independent_columns(forms)
    groups = facet_groups([tuple([form[k] for k in columns]) for form in forms])
    return [forms[group[0]] for group in groups]


def _distance(outer: Description, inner: Description) -> float:
    """From the outer's farthest vertex to a point of the inner, rounded up."""
    import numpy
    from scipy.optimize import nnls

    from .._linear.floats import doubles

    def generators(given: Description) -> tuple[numpy.ndarray, set[Row]]:
        found = converted(given, LocalTeam(1))
        table = doubles(found.rows, points=True)
        lines = -table[sorted(found.linearity)]
        return numpy.vstack([table, lines]), {coprime(row) for row in found.rows if not row[0]}

    (corners, outer_rays), (table, inner_rays) = generators(outer), generators(inner)
    if outer_rays != inner_rays or abs(corners).max() > _LARGEST_COORDINATE:
        return math.inf
    is_point = table[:, 0] != 0
    corners, gap = corners[corners[:, 0] != 0, 1:], 0.0
    table[~is_point] /= abs(table[~is_point]).max(axis=1, keepdims=True)
    size = numpy.ptp(corners, axis=0).max() or 1.0
    for corner in corners:
        # Scaled to sum to 1 over the points, the weights of this cone's nearest point are optimal.
        shifted = numpy.c_[table[:, 0], (table[:, 1:] - numpy.outer(is_point, corner)) / size]
        weights, _ = nnls(shifted.T, unit(table.shape[1], 0), maxiter=100 * len(table))
        gap = max(gap, size * numpy.linalg.norm(weights @ shifted[:, 1:]) / weights[is_point].sum())
    underflow = table.shape[1] * math.ulp(0)
    return float(gap + 1e-14 * abs(corners).max() + underflow)
