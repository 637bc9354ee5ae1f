"""From a description and a method's name to the search that converts it."""

import sys
from dataclasses import replace

from .._description import Description, Heading
from .._engine.fallback import Fallback
from .._engine.known import KnownRows
from .._engine.search import Search
from .._engine.stages import Stages
from .._errors import InputError
from .._kernel import Rows
from .._linear.simplex import Simplex
from . import double_description as dd
from . import reduction
from . import reverse_search as rs
from .conversion import Conversion, ResultRows, prepare
from .ordering import insertion_order
from .sizing import size_up

QHULL = "qhull"
_MOST_QHULL_COLUMNS = 9  # its proof takes 2^n products for each determinant
BASES_PER_ROW_WHEN_DEGENERATE = 3  # above this the double description won on every input tried
# A row's redundancy test takes about 0.3 ms. It may cost a fiftieth of the search it speeds up.
_SEARCH_SECONDS_TO_REPAY_A_TEST = 50 * 3e-4


def conversion_search(given: Description, method: str, stages: Stages) -> Search:
    if method == "edges":
        from .branches import branch_search

        return branch_search(given, stages)
    return search_for(prepare(given), method, stages)


def search_for(problem: Conversion, method: str, stages: Stages) -> Search:
    cone, simplex = problem.cone, problem.simplex
    if simplex is None or cone.dimension == 1:
        rays = Rows(cone.dimension, [simplex.ray]) if simplex else None
        return _known(problem, rays, rs.NAME if method == "auto" else method)
    if method == rs.NAME:
        return rs.reverse_search(problem, simplex)
    if method == dd.NAME or (method == QHULL and cone.dimension == 2):
        return dd.double_description(problem, insertion_order(cone.rows))
    if method == QHULL:
        if cone.dimension > _MOST_QHULL_COLUMNS:
            raise InputError(
                f"qhull is for up to {_MOST_QHULL_COLUMNS - 1} dimensions, not {cone.dimension - 1}"
            )
        return _by_qhull(problem, "")
    return _choose(problem, simplex, stages)


def conversion_stage(given: Description, stages: Stages) -> KnownRows:
    name = "finding the vertices" if given.kind == "H" else "finding the facets"
    return stages.run(name, lambda: conversion_search(given, "auto", stages), given)


def converted(given: Description, stages: Stages) -> Description:
    """The other description."""
    return conversion_stage(given, stages).description


def _known(problem: Conversion, rays: Rows | None, method: str, reason: str = "") -> KnownRows:
    rows = (
        ResultRows(problem.kind, problem.cone.embedding())(rays)
        if rays
        else Rows(problem.cone.columns)
    )
    return KnownRows(problem.heading(method, reason), rows)


def _by_qhull(problem: Conversion, reason: str) -> Search:
    from .qhull import extreme_rays

    rows = problem.cone.rows
    rays, likely = extreme_rays(rows)
    if rays:
        return _known(problem, rays, QHULL, reason)
    rest = sorted(set(range(len(rows))).difference(likely))
    ordered = [*sorted(rows[i] for i in likely), *(rows[i] for i in rest)]
    return dd.double_description(problem, ordered, "Qhull's hull could not be proven")


def _choose(problem: Conversion, simplex: Simplex, stages: Stages) -> Search:
    rows, columns = len(problem.cone.rows), problem.cone.dimension
    if _suits_qhull(rows, columns):
        return _by_qhull(problem, "there are many rows in low dimension")
    tree = rs.reverse_search(problem, simplex)
    size = size_up(tree)
    if size.rays is not None:
        return replace(_known(problem, size.rays, rs.NAME), known_facts={"steps": size.bases})
    if size.bases_per_row > BASES_PER_ROW_WHEN_DEGENERATE:
        rows_in_order = insertion_order(problem.cone.rows)
        first = dd.double_description(problem, rows_in_order, "vertices are degenerate")
        return Fallback(first.heading, first, tree)
    if size.seconds > _SEARCH_SECONDS_TO_REPAY_A_TEST * rows and rows > 4 * columns:
        problem, simplex = _without_redundancy(problem, simplex, stages)
        tree = rs.reverse_search(problem, simplex)
    return replace(tree, heading=problem.heading(rs.NAME, "vertices are nearly simple"))


def _suits_qhull(rows: int, columns: int) -> bool:
    """Importing scipy takes as long as the other methods on a few thousand rows."""
    is_loaded = "scipy.spatial" in sys.modules
    least = {3: 8000, 4: 5000, 5: 2500, 6: 1000}.get(columns)
    return least is not None and rows >= (least // 5 if is_loaded else least)


def _without_redundancy(
    problem: Conversion, simplex: Simplex, stages: Stages
) -> tuple[Conversion, Simplex]:
    """Every row costs time at every node of the tree."""
    cone = problem.cone
    rows, heading = (
        Rows(cone.dimension, cone.rows),
        Heading("V", Rows(cone.dimension), reduction.NAME),
    )
    found = stages.run(
        "dropping redundant rows",
        lambda: reduction.Reduction(
            heading, rows, simplex.interior_point(), rows, [*range(len(rows))]
        ),
        rows,
    )
    kept = found.known_facts["kept"]
    cone = replace(cone, rows=[cone.rows[i] for i in kept], sources=[cone.sources[i] for i in kept])
    simplex = Simplex.on_cone(cone.rows)
    simplex.reach_feasible()
    return replace(problem, cone=cone, simplex=simplex), simplex
