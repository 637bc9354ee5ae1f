"""What lies behind a list of vertices: incidence, adjacency, edges and volume."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from math import inf
from typing import TYPE_CHECKING

from .. import _methods
from .._engine.known import KnownRows
from .._engine.local import LocalTeam
from .._engine.stages import Stages
from .._float_settings import with_default_floats
from .._numbers import as_fraction
from .._plans.structure import FindEdges, MeasureVolume
from .._runs.summary import Summary
from .arguments import checked_method
from .polyhedron import HPolyhedron, VPolyhedron, array_places, unwrap
from .results import Graph, VoronoiDiagram
from .running import Communicator, Path, Progress, Runner

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@with_default_floats
def incidence(given: HPolyhedron | VPolyhedron, result: HPolyhedron | VPolyhedron) -> "csr_array":
    """Which rows of one description are tight at which rows of the other.

    Parameters
    ----------
    given, result : HPolyhedron or VPolyhedron
        One of each kind. Rows count as in the arrays: A's and then A_eq's, or points, rays, lines.

    Returns
    -------
    scipy.sparse.csr_array
        Entry (i, j) says that row j of `given` is tight at row i of `result`.

    Examples
    --------
    >>> square = polypar.generate("cube", 2)
    >>> polypar.incidence(square, polypar.vertices(square)).sum(axis=1).tolist()
    [2, 2, 2, 2]
    """
    from .._enumeration.incidence import incidence as tight_rows

    first, second = unwrap(given, "incidence"), unwrap(result, "incidence")
    rows, columns = array_places(second), array_places(first)
    table = tight_rows(first, second, Stages(LocalTeam()))
    pairs = [(rows[i], columns[j]) for i, each in enumerate(table) for j in each]
    return _sparse(pairs, len(rows), len(columns))


@with_default_floats
def adjacency(given: HPolyhedron | VPolyhedron, result: HPolyhedron | VPolyhedron) -> "csr_array":
    """Which rows of a conversion are neighbours.

    Those are vertices on one edge, a vertex and a ray that leaves it, and facets on one ridge.

    Parameters
    ----------
    given : HPolyhedron or VPolyhedron
    result : VPolyhedron or HPolyhedron
        All the vertices or facets of `given`.

    Returns
    -------
    scipy.sparse.csr_array
        Symmetric, with a row and a column for each row of `result`.

    Examples
    --------
    >>> cube = polypar.generate("cube", 3)
    >>> int(polypar.adjacency(cube, polypar.vertices(cube)).sum())
    24
    """
    from .._enumeration.incidence import adjacent_pairs

    first, second = unwrap(given, "adjacency"), unwrap(result, "adjacency")
    places = array_places(second.with_apex())
    pairs = adjacent_pairs(first, second, Stages(LocalTeam()))
    return _symmetric([(places[i], places[j]) for i, j in pairs], len(places))


@with_default_floats
def edges(
    P: HPolyhedron | VPolyhedron,
    *,
    method: str = "auto",
    workers: int | None = None,
    comm: Communicator = None,
    time_limit: float | None = None,
    checkpoint: Path | None = None,
    progress: Progress = None,
) -> Graph:
    """The vertex graph of a polyhedron.

    Parameters
    ----------
    P : HPolyhedron or VPolyhedron
    method : {"auto"}
    workers, comm, time_limit, checkpoint, progress : optional
        How to run, as for `vertices`.

    Returns
    -------
    Graph
        For a VPolyhedron, its `vertices` are P's own rows. A point that is not a vertex, or that
        repeats an earlier one, then has no edge. For a VoronoiDiagram, they are the diagram's
        edges.

    Examples
    --------
    >>> polypar.edges(polypar.VPolyhedron([[0], [1], [2]])).edges.tolist()
    [[0, 2]]
    """

    if isinstance(P, VoronoiDiagram):
        return Graph(P, P.edges, _symmetric(P.edges.tolist(), P._description.count))

    def request() -> FindEdges:
        checked_method(method, ("auto",))
        return FindEdges(unwrap(P, "edges"))

    def present(result: KnownRows, summary: Summary) -> Graph:
        import numpy

        found = result.attached.get("vertices")
        generators = found.description if found else P._description
        places = array_places(generators)
        pairs = [(places[i], places[j]) for i, j in result.attached["pairs"]]
        table = numpy.array(sorted(map(sorted, pairs)), int).reshape(-1, 2)
        return Graph(VPolyhedron._of(generators), table, _symmetric(pairs, len(places)))

    return Runner(workers, comm, time_limit, checkpoint, progress).compute(request, present)


@with_default_floats
def volume(
    P: HPolyhedron | VPolyhedron,
    *,
    method: str = "auto",
    workers: int | None = None,
    comm: Communicator = None,
    time_limit: float | None = None,
    checkpoint: Path | None = None,
    progress: Progress = None,
) -> Fraction | float:
    """The exact volume of a polyhedron.

    Parameters
    ----------
    P : HPolyhedron or VPolyhedron
    method : {"auto", "triangulation", "lawrence"}
        A sum over pyramids, or Lawrence's sum over vertices.
    workers, comm, time_limit, checkpoint, progress : optional
        How to run, as for `vertices`.

    Returns
    -------
    fractions.Fraction or float
        0 for a flat or empty set, and otherwise ``inf`` for an unbounded one.

    Examples
    --------
    >>> polypar.volume(polypar.generate("cross", 3))
    Fraction(4, 3)
    """
    return Runner(workers, comm, time_limit, checkpoint, progress).compute(
        lambda: MeasureVolume(unwrap(P, "volume"), checked_method(method, _methods.VOLUME)),
        lambda result, summary: _number(summary["volume"]),
    )


def _number(text: str) -> Fraction | float:
    if text == "inf":
        return inf
    from flint import fmpq  # a volume may be longer than any number in an input

    return as_fraction(int((value := fmpq(text)).p), int(value.q))


def _symmetric(pairs: Sequence[tuple[int, int]], size: int) -> "csr_array":
    return _sparse([*pairs, *((j, i) for i, j in pairs)], size, size)


def _sparse(pairs: Sequence[tuple[int, int]], height: int, width: int) -> "csr_array":
    import numpy
    from scipy.sparse import csr_array

    rows, columns = numpy.fromiter(chain.from_iterable(pairs), int).reshape(-1, 2).T
    return csr_array((numpy.ones(len(pairs), bool), (rows, columns)), shape=(height, width))
