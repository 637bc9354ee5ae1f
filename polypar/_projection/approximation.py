"""A shadow caught between two polyhedra, by ray shooting that stops early."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from .._description import Description, Heading
from .._engine.known import KnownRows
from .._engine.stages import Stages
from .._enumeration.methods import converted
from .._enumeration.reduction import reduction_search
from .._kernel import Rows
from .._linear.inner_hull import InnerHull
from .._numbers import Row, unit
from .area import AreaRefinement
from .gap import distance_bound
from .methods import empty_shadow, prepared
from .ray_shooting import NAME
from .refinement import Bounds, Refinement
from .shadow import Projection

# The gap is never less than the excess, and is dear to measure. So while it is too large, the
# excess has to fall by this factor before it is measured again.
_FALL_BETWEEN_MEASUREMENTS = 0.7


def approximate_shadow(
    given: Description,
    transform: Sequence[Row],
    stages: Stages,
    tolerance: float | None,
    most_iterations: int | None,
) -> KnownRows:
    """The outer bound, with the "inner" one attached. An iteration adds one point."""
    projection = prepared(given, transform, stages)
    if projection is None:
        nothing = empty_shadow(transform, NAME)
        return replace(nothing, attached={"inner": nothing})
    heading, columns = projection.heading(NAME), len(projection.shadow.image)
    bounds = Bounds(projection.shadow.support().spanning_points(), [unit(columns, 0)], [])
    most_points = None if most_iterations is None else columns + most_iterations
    most_excess = tolerance
    while True:
        build = partial(Refinement, heading, projection, bounds, most_excess, most_points)
        found = stages.run("shooting rays", build, most_excess).attached
        bounds, inner = Bounds(*found["bounds"]), projection.inequalities(sorted(found["facets"]))
        iterations = len(bounds.points) - columns
        if found["excess"] is None:
            return _result(heading, inner, inner, {"gap": 0.0, "iterations": iterations}, "")
        outer, gap = _outer_bound(heading, projection, bounds.supporting, inner, stages)
        if len(bounds.points) == most_points or (tolerance and gap <= tolerance):
            return _incomplete(heading, outer, inner, gap, {"iterations": iterations})
        most_excess = _next_excess(found["excess"])


def polygon_to_an_area(
    given: Description,
    transform: Sequence[Row],
    stages: Stages,
    area: float,
    most_iterations: int | None,
) -> KnownRows:
    """Likewise, until the bounds' areas differ by at most `area`."""
    projection = prepared(given, transform, stages)
    if projection is None or len(projection.shadow.image) < len(transform):
        return approximate_shadow(given, transform, stages, None, None)  # it has two rows at most
    heading = projection.heading(NAME)
    build = partial(AreaRefinement, heading, projection, area, most_iterations)
    found = stages.run("shooting rays", build).attached
    lines, points = zip(*found["touches"])
    hull = InnerHull([*projection.shadow.support().spanning_points(), *points])
    inner = projection.inequalities(sorted(hull.facets()))
    facts = {"iterations": len(points) - 4, "area_gap": found["area"]}
    if not found["area"]:
        return _result(heading, inner, inner, {"gap": 0.0, **facts}, "")
    outer, gap = _outer_bound(heading, projection, lines, inner, stages)
    facts["area_gap"] = found["area"] if found["area"] < math.inf else None
    return _incomplete(heading, outer, inner, gap, facts)


def _outer_bound(
    heading: Heading, projection: Projection, valid: Sequence[Row], inner: Rows, stages: Stages
) -> tuple[Rows, float]:
    """Its facets, and its gap."""
    described = heading.describe([projection.inequalities(sorted(valid))])
    reduce = partial(reduction_search, described, None, stages)
    outer = stages.run("dropping redundant rows", reduce, described).rows
    corners = (converted(heading.describe([each]), stages) for each in (outer, inner))
    return outer, distance_bound(*corners)


def _incomplete(
    heading: Heading, outer: Rows, inner: Rows, gap: float, facts: dict[str, Any]
) -> KnownRows:
    facts = {"gap": gap if gap < math.inf else None, **facts, "complete": False}
    return _result(
        heading, outer, inner, facts, f"not complete: an {{}} approximation, gap {gap:.6g}"
    )


def _next_excess(excess: float) -> float | None:
    """An excess too small for a double cannot fall, so only the exact shadow is left."""
    lower = _FALL_BETWEEN_MEASUREMENTS * excess
    return lower if lower < excess else None


def _result(
    heading: Heading, outer: Rows, inner: Rows, facts: dict[str, Any], remark: str
) -> KnownRows:
    """`remark` has a place for the word outer or inner."""
    attached = {"inner": KnownRows(replace(heading, remark=remark.format("inner")), inner)}
    return KnownRows(replace(heading, remark=remark.format("outer")), outer, facts, b"", attached)
