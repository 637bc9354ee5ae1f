"""Other vertex enumerations: arrangements, Voronoi diagrams and approximations."""

from time import perf_counter
from typing import Any

from .. import _methods
from .._engine.master import Team
from .._float_settings import with_default_floats
from .polyhedron import HPolyhedron, Polyhedron, VPolyhedron, array_order, unwrap
from .running import (
    Communicator,
    checked_method,
    positive_number,
    result_of,
    search_result,
    with_team,
)


@with_default_floats
def arrangement(
    P: HPolyhedron, *, method: str = "auto", workers: int | None = None, comm: Communicator = None
) -> VPolyhedron:
    """The points where the hyperplanes of P's rows meet, each once. Only its `points` have meaning.

    >>> len(arrangement(HPolyhedron([[1, 0], [0, 1], [1, 1], [1, 1]], [0, 0, 0, 1])).points)
    3
    """
    from .._enumeration.arrangement import NAME, arrangement_search

    def plan(team: Team) -> Any:
        checked_method(method, ("auto", NAME))
        return arrangement_search(unwrap(P, "arrangement", HPolyhedron))

    result: VPolyhedron = search_result(plan, workers, comm)
    result._source = "arrangement", P
    return result


@with_default_floats
def voronoi(
    sites: VPolyhedron | Any,
    *,
    method: str = "auto",
    workers: int | None = None,
    comm: Communicator = None,
) -> VPolyhedron:
    """The vertices of the sites' Voronoi diagram, and the directions of its unbounded edges.

    The result's `sites` lists the nearest sites for each point, and then for each ray and line.
    Those of the points are the Delaunay cells.

    >>> diagram = voronoi([[0, 0], [2, 0], [0, 2], [2, 2]])
    >>> diagram.points.tolist(), diagram.sites[0], len(diagram.rays)
    ([[1.0, 1.0]], [0, 1, 2, 3], 4)
    """
    from .._enumeration.voronoi import sites_of, voronoi_search

    def lead(team: Team) -> VPolyhedron:
        start, source = (
            perf_counter(),
            sites if isinstance(sites, Polyhedron) else VPolyhedron(sites),
        )
        given = unwrap(source, "voronoi", VPolyhedron)
        result: VPolyhedron = result_of(
            voronoi_search(given, checked_method(method, _methods.VERTICES)), team, start
        )
        nearest = sites_of(given, result._description)
        result.sites = [nearest[index] for index in array_order(result._description)]
        result._source = "voronoi", source
        return result

    return with_team(lead, workers, comm)


@with_default_floats
def approximate(
    P: HPolyhedron,
    eps: float,
    *,
    method: str = "auto",
    workers: int | None = None,
    comm: Communicator = None,
) -> VPolyhedron:
    """Few points whose hull lies between P and P scaled by 1 + eps about the result's `centre`.

    Both inclusions are checked before it returns. Raises InputError if P is empty, unbounded or
    flat, or if eps is too small for doubles.
    """
    from .._enumeration.approximate import approximation_search

    def plan(team: Team) -> Any:
        given = unwrap(P, "approximate", HPolyhedron)
        return approximation_search(
            given, positive_number(eps, "eps"), checked_method(method, _methods.APPROXIMATE)
        )

    result: VPolyhedron = search_result(plan, workers, comm)
    return result
