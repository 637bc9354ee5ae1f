"""Vertices from inequalities, and facets from points."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar

from .. import _methods
from .._engine.gather import stream
from .._engine.master import Team
from .._engine.search import Search
from .._enumeration.methods import conversion_search
from .._float_settings import iterated_with_default_floats, with_default_floats
from .._kernel import Rows
from .polyhedron import HPolyhedron, Polyhedron, VPolyhedron, array_places, unwrap, wrap
from .running import Communicator, Memory, checked_method, iterate_with_team, search_result

Kind = TypeVar("Kind", HPolyhedron, VPolyhedron)


@with_default_floats
def vertices(
    P: HPolyhedron,
    *,
    method: str = "auto",
    workers: int | None = None,
    comm: Communicator = None,
    max_memory: Memory = None,
) -> VPolyhedron:
    """The vertices, extreme rays and lines of P, each once and in no set order.

    `workers` is the number of cores, by default all. With `comm`, an mpi4py communicator, the
    call is collective: rank 0's arguments count, and every rank gets the result. `max_memory`,
    in bytes or as in "4G", bounds the double description's intermediate results.

    >>> V = vertices(HPolyhedron([[-1, 0], [0, -1], [2, 3]], [0, 0, 1]))
    >>> sorted(V.points.tolist())
    [[0.0, 0.0], [0.0, 0.3333333333333333], [0.5, 0.0]]
    """
    result: VPolyhedron = search_result(_Plan(P, HPolyhedron, method), workers, comm, max_memory)
    return result


@with_default_floats
def facets(
    V: VPolyhedron,
    *,
    method: str = "auto",
    workers: int | None = None,
    comm: Communicator = None,
    max_memory: Memory = None,
) -> HPolyhedron:
    """The facets and equations of V, as coprime integers. Options are as for `vertices`.

    The empty set is returned as the one inequality 0 <= -1.

    >>> facets(VPolyhedron([[0, 0], [1, 1]], rays=[[1, 1]]))
    <HPolyhedron in R^2: 1 inequality, 1 equation>
    """
    result: HPolyhedron = search_result(_Plan(V, VPolyhedron, method), workers, comm, max_memory)
    return result


@with_default_floats
def iter_vertices(
    P: HPolyhedron, *, method: str = "auto", workers: int | None = None, comm: Communicator = None
) -> Iterator[VPolyhedron]:
    """`vertices` in blocks; reverse search holds no others meanwhile. Lines come first.

    With `comm`, every rank runs the loop and rank 0 gets the blocks.
    """
    return iterated_with_default_floats(
        iterate_with_team(_Plan(P, HPolyhedron, method).blocks, workers, comm)
    )


@with_default_floats
def iter_facets(
    V: VPolyhedron, *, method: str = "auto", workers: int | None = None, comm: Communicator = None
) -> Iterator[HPolyhedron]:
    """`facets` in blocks, as `iter_vertices` gives vertices."""
    return iterated_with_default_floats(
        iterate_with_team(_Plan(V, VPolyhedron, method).blocks, workers, comm)
    )


@with_default_floats
def reduce(
    P: Kind, *, method: str = "auto", workers: int | None = None, comm: Communicator = None
) -> Kind:
    """A minimal description of the same kind, made of P's own rows in their order.

    Of equal rows the first stays, and hidden equations or lines become explicit. The result's
    `kept` gives the place in P of each row that stayed, equations or lines first. Places count
    A's rows and then A_eq's, or points, then rays, then lines.

    >>> reduce(HPolyhedron([[1], [2], [1], [-1]], [5, 2, 1, 0])).kept
    [1, 3]
    """
    from .._enumeration.reduction import reduction_search

    def plan(team: Team) -> Search:
        checked_method(method, ("auto",))
        given = unwrap(P, "reduce")
        return reduction_search(given, array_places(given))

    result: Kind = search_result(plan, workers, comm)
    return result


class _Plan:
    """Checks its arguments only when called, which under MPI is on rank 0 alone."""

    def __init__(self, polyhedron: object, wanted: type[Polyhedron], method: str) -> None:
        self._polyhedron = polyhedron
        self._wanted = wanted
        self._method = method

    def __call__(self, team: Team) -> Search:
        is_h = self._wanted is HPolyhedron
        name, methods = ("vertices", _methods.VERTICES) if is_h else ("facets", _methods.FACETS)
        given = unwrap(self._polyhedron, name, self._wanted)
        return conversion_search(given, checked_method(self._method, methods), team)

    def blocks(self, team: Team) -> Iterator[Any]:
        search = self(team)
        heading = search.heading
        if len(heading.first_rows()):
            yield wrap(heading.describe([]))
        heading = replace(heading, linearity=Rows(heading.columns), empty=False)
        for rows in stream(search, team):
            yield wrap(heading.describe([rows]))
