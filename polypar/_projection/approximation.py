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
from .._numbers import Row, unit
from .gap import distance_bound
from .methods import empty_shadow, prepared
from .ray_shooting import NAME
from .refinement import Bounds, Refinement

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
        described = heading.describe([projection.inequalities(sorted(bounds.supporting))])
        reduce = partial(reduction_search, described, None, stages)
        outer = stages.run("dropping redundant rows", reduce, described).rows
        gap = distance_bound(
            *(converted(heading.describe([each]), stages) for each in (outer, inner))
        )
        if len(bounds.points) == most_points or (tolerance and gap <= tolerance):
            facts = {"gap": gap if gap < math.inf else None, "iterations": iterations}
            remark = f"not complete: an {{}} approximation, gap {gap:.6g}"
            return _result(heading, outer, inner, {**facts, "complete": False}, remark)
        most_excess = _next_excess(found["excess"])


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
