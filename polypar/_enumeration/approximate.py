"""Points whose hull Q satisfies P <= Q <= c + (1 + eps)(P - c), with both inclusions proved."""

from collections.abc import Sequence
from fractions import Fraction
from sys import float_info
from typing import Any

from .._description import Description, Heading
from .._engine.known import WithFacts
from .._engine.search import Search
from .._engine.stages import Stages
from .._errors import InputError
from .._kernel import Rows
from .._linear.faces import some_hidden_equations
from .._linear.simplex import Simplex
from .._linear.support import Support
from .._numbers import Row, format_ratio, negated, unit
from . import subset

LEAST_EPS = 1e-12  # some thousands of times the rounding error of a double


def approximation_search(given: Description, eps: float, method: str, stages: Stages) -> Search:
    """The methods 'inherited' (I) and 'evaluated' (J) are Löhne's two ways to keep index sets."""
    if eps < LEAST_EPS:
        raise _too_small(eps)
    extremes, rows, repairs = _extreme_points(given), given.rows.without_constants(), 0
    _check_range(extremes)
    if method in ("auto", subset.NAME):
        centre, method = subset.rounded_mean(extremes, rows), subset.NAME
        search = subset.subset_search(rows, centre, eps, stages)
    else:
        from .enclosure import checked_cuts

        try:
            search, centre, repairs = checked_cuts(rows, extremes, eps, method, stages)
        except ArithmeticError:
            raise _too_small(eps) from None
    exact_centre = [format_ratio(x, centre[0]) for x in centre[1:]]
    facts: dict[str, Any] = {
        "eps": eps,
        "centre": [x / centre[0] for x in centre[1:]],
        "exact_centre": exact_centre,
        "checked": True,
        "repairs": repairs,
    }
    remark = f"approximate: between P and P scaled by 1 + {eps} about {' '.join(exact_centre)}"
    return WithFacts(Heading("V", Rows(given.columns), method, remark=remark), search, facts)


def _too_small(eps: float) -> InputError:
    return InputError(f"eps {eps:g} is too small for doubles on this input; 'vertices' is exact")


def _check_range(extremes: Sequence[Row]) -> None:
    for k in range(1, len(extremes[0])):
        axis = [Fraction(point[k], point[0]) for point in extremes]
        if max(map(abs, axis)) > float_info.max or max(axis) - min(axis) < float_info.min:
            raise InputError("the coordinates are beyond the range of doubles; 'vertices' is exact")


def _extreme_points(given: Description) -> list[Row]:
    """Vertices that span P, among them the farthest along each axis. Refuses any other P."""
    columns, rows = given.columns, given.rows
    axes = [unit(columns, k) for k in range(columns)]
    if given.linearity or len(rows.without_constants()) < len(rows):
        others, equations = given.split()
        rows = Rows(columns, filter(any, (*others, *equations, *map(negated, equations))))
    simplex = Simplex(rows, axes[0])
    if not simplex.reach_feasible():
        raise InputError("the polyhedron is empty, so there is nothing to approximate")
    if columns == 1 or some_hidden_equations(simplex):
        raise InputError("the polyhedron is flat; approximation needs an interior point")
    support = Support(simplex, axes)
    if len(simplex.cobasis) == columns - 1:
        extremes = [support.lowest(form) for axis in axes[1:] for form in (axis, negated(axis))]
        if all(point[0] for point in extremes):
            return extremes + support.spanning_points()
    raise InputError("the polyhedron is unbounded; approximation needs a polytope")
