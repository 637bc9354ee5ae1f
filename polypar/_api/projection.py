"""Projections, sums and intersections."""

import math
from collections.abc import Iterable
from time import perf_counter
from typing import Any

from .. import _methods
from .._description import Description
from .._engine.gather import gather
from .._engine.master import Team
from .._errors import InputError
from .._float_settings import with_default_floats
from .._formats.arrays import ArrayLike, exact_matrix, exact_vector
from .._numbers import Row
from .polyhedron import HPolyhedron, VPolyhedron, unwrap, wrap
from .running import (
    Communicator,
    checked_method,
    positive_number,
    result_of,
    search_result,
    whole_number,
    with_team,
)


@with_default_floats
def project(
    P: HPolyhedron | VPolyhedron,
    keep: Iterable[int] | None = None,
    *,
    eliminate: Iterable[int] | None = None,
    E: ArrayLike = None,
    f: ArrayLike = None,
    method: str = "auto",
    vertices: bool = False,
    tolerance: float | None = None,
    max_iterations: int | None = None,
    workers: int | None = None,
    comm: Communicator = None,
) -> Any:
    """The shadow {E x + f : x in P}, or that on chosen coordinates, as an irredundant HPolyhedron.

    Give one of `keep` (in the order wanted), `eliminate` and `E`. With `vertices`, the result is
    a VPolyhedron, in order if it is a polygon. After ESP on an HPolyhedron, `equality_sets` lists
    for each facet the rows of P.A that are tight on its whole preimage.

    With `tolerance` or `max_iterations`, ray shooting may stop early. The result is then an outer
    approximation with `complete` false, and has an `inner` one within distance `gap` of it.

    >>> triangle = HPolyhedron([[-1, 0], [0, -1], [1, 2]], [0, 0, 1])
    >>> sorted(project(triangle, keep=[1], vertices=True).points.tolist())
    [[0.0], [0.5]]
    """
    from .._projection.methods import projection_search
    from .._projection.request import approximation_search, vertices_search

    def lead(team: Team) -> Any:
        start, given = perf_counter(), unwrap(P, "project")
        transform, inner = transform_of(given, keep, eliminate, E, f), None
        checked_method(method, _methods.PROJECT)
        if tolerance is None and max_iterations is None:
            numbers = list(range(len(given.rows))) if given.kind == "H" else None
            search = projection_search(given, transform, method, team, numbers)
        else:
            limit = (
                None
                if max_iterations is None
                else whole_number(max_iterations, "max_iterations", 0)
            )
            gap = None if tolerance is None else positive_number(tolerance, "tolerance")
            search, inner = approximation_search(given, transform, method, team, gap, limit)
        if vertices and inner:
            inner = gather(vertices_search(inner, search, team), team)[0]
        if vertices:
            search = vertices_search(gather(search, team)[0], search, team)
        result = result_of(search, team, start)
        result.equality_sets = result.summary.pop("equality_sets", None)
        if inner and not result.complete:
            result._inner = wrap(inner, {"complete": False})
            result.gap = result.summary["gap"] or math.inf
        return result

    return with_team(lead, workers, comm)


@with_default_floats
def minkowski_sum(
    P: HPolyhedron | VPolyhedron,
    Q: HPolyhedron | VPolyhedron,
    *,
    method: str = "auto",
    workers: int | None = None,
    comm: Communicator = None,
) -> HPolyhedron:
    """{p + q : p in P, q in Q}, irredundant. `method` is one of `project`'s."""
    from .._projection.operations import sum_search

    result: HPolyhedron = search_result(
        lambda team: sum_search(
            unwrap(P, "minkowski_sum"),
            unwrap(Q, "minkowski_sum"),
            checked_method(method, _methods.PROJECT),
            team,
        ),
        workers,
        comm,
    )
    return result


@with_default_floats
def intersection(
    P: HPolyhedron | VPolyhedron,
    Q: HPolyhedron | VPolyhedron,
    *,
    method: str = "auto",
    workers: int | None = None,
    comm: Communicator = None,
) -> HPolyhedron:
    """The points in both, irredundant and with hidden equations made explicit."""
    from .._projection.operations import intersection_search

    def plan(team: Team) -> Any:
        checked_method(method, ("auto",))
        return intersection_search(unwrap(P, "intersection"), unwrap(Q, "intersection"), team)

    result: HPolyhedron = search_result(plan, workers, comm)
    return result


def transform_of(
    given: Description, keep: Any, eliminate: Any, E: ArrayLike, f: ArrayLike
) -> list[Row]:
    from .._projection.maps import affine_map, coordinate_map

    dimension = given.columns - 1
    if sum(choice is not None for choice in (keep, eliminate, E)) != 1 or (
        f is not None and E is None
    ):
        raise InputError("give exactly one of keep, eliminate and E; f goes with E")
    if E is None:
        name, chosen = ("keep", keep) if eliminate is None else ("eliminate", eliminate)
        if not isinstance(chosen, Iterable):
            raise InputError(f"{name} must be a list of variables")
        return coordinate_map(
            dimension, [whole_number(i, f"an entry of {name}") for i in chosen], name, 0
        )
    matrix, width = exact_matrix(E, "E")
    if not matrix or width != dimension:
        raise InputError(
            f"E is {len(matrix)} x {width or 0}, but needs rows of {dimension} entries"
        )
    offsets = [(0, 1)] * len(matrix) if f is None else exact_vector(f, "f")
    if len(offsets) != len(matrix):
        raise InputError(f"f has {len(offsets)} entries, but E has {len(matrix)} rows")
    if not all(denominator for row in (offsets, *matrix) for _, denominator in row):
        raise InputError("E and f must be finite")
    return affine_map(matrix, offsets)
