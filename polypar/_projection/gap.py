"""How far an outer approximation reaches beyond an inner one."""

import math

from .._description import Description
from .._numbers import Row, coprime, unit

_LARGEST_COORDINATE = 1e307  # differences of larger ones could overflow


def distance_bound(outer: Description, inner: Description) -> float:
    """From the outer's farthest vertex to a point of the inner, rounded up. Both are generators."""
    import numpy
    from scipy.optimize import nnls

    from .._linear.floats import doubles

    def generators(found: Description) -> tuple[numpy.ndarray, set[Row]]:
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
