"""From a description and a method's name to the search that converts it."""

import sys
from dataclasses import replace

from .._description import Description
from .._engine.fallback import Fallback
from .._engine.gather import gather
from .._engine.known import KnownRows
from .._engine.local import LocalTeam
from .._engine.master import Team
from .._engine.search import Search
from .._errors import InputError
from .._kernel import Rows
from .._linear.redundancy import Clarkson
from .._linear.simplex import Simplex
from . import double_description as dd
from . import reverse_search as rs
from .conversion import Conversion, ResultRows, prepare
from .ordering import insertion_order
from .sizing import size_up

QHULL = "qhull"
_MOST_QHULL_COLUMNS = 9
_BASES_PER_ROW_WHEN_DEGENERATE = 3
_SECONDS_TO_TEST_A_ROW = 3e-4


def conversion_search(given: Description, method: str, team: Team | None = None) -> Search:
    """Only the method that needs the vertex graph first has a use for the `team`."""
    if method == "edges":
        from .branches import branch_search

        return branch_search(given, team or LocalTeam(1))
    return search_for(prepare(given), method)


def search_for(problem: Conversion, method: str) -> Search:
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
    return _choose(problem, simplex)


def converted(given: Description, team: Team) -> Description:
    """The other description, in memory."""
    return gather(conversion_search(given, "auto"), team)[0]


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


def _choose(problem: Conversion, simplex: Simplex) -> Search:
    rows, columns = len(problem.cone.rows), problem.cone.dimension
    if _suits_qhull(rows, columns):
        return _by_qhull(problem, "there are many rows in low dimension")
    tree = rs.reverse_search(problem, simplex)
    size = size_up(tree)
    if size.rays is not None:
        return replace(_known(problem, size.rays, rs.NAME), extra={"steps": size.bases})
    if size.bases_per_row > _BASES_PER_ROW_WHEN_DEGENERATE:
        rows_in_order = insertion_order(problem.cone.rows)
        first = dd.double_description(problem, rows_in_order, "vertices are degenerate")
        return Fallback(first.heading, first, tree)
    if size.seconds > 50 * _SECONDS_TO_TEST_A_ROW * rows and rows > 4 * columns:
        problem, simplex = _without_redundancy(problem, simplex)
        tree = rs.reverse_search(problem, simplex)
    return replace(tree, heading=problem.heading(rs.NAME, "vertices are nearly simple"))


def _suits_qhull(rows: int, columns: int) -> bool:
    """Importing scipy takes as long as the other methods on a few thousand rows."""
    is_loaded = "scipy.spatial" in sys.modules
    least = {3: 8000, 4: 5000, 5: 2500, 6: 1000}.get(columns)
    return least is not None and rows >= (least // 5 if is_loaded else least)


def _without_redundancy(problem: Conversion, simplex: Simplex) -> tuple[Conversion, Simplex]:
    """Every row costs time at every node of the tree."""
    cone = problem.cone
    tester = Clarkson(cone.rows, simplex.interior_point())
    kept = [index for index in range(len(cone.rows)) if tester.is_facet(index)]
    cone = replace(cone, rows=[cone.rows[i] for i in kept], sources=[cone.sources[i] for i in kept])
    simplex = Simplex.on_cone(cone.rows)
    simplex.reach_feasible()
    return replace(problem, cone=cone, simplex=simplex), simplex
