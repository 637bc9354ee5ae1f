"""What lies behind a list of vertices: incidence, adjacency, edges and volume."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple

from .. import _methods
from .._engine.gather import gather
from .._engine.master import Team
from .._enumeration.methods import converted
from .._float_settings import with_default_floats
from .polyhedron import HPolyhedron, VPolyhedron, array_places, unwrap, wrap
from .running import Communicator, checked_method, search_result, with_team

if TYPE_CHECKING:
    from scipy.sparse import csr_array

    from .._linear.floats import Array


class Graph(NamedTuple):
    vertices: VPolyhedron
    edges: "Array"
    """Pairs i < j of places in `vertices`: points, then rays."""
    adjacency: "csr_array"


@with_default_floats
def incidence(given: HPolyhedron | VPolyhedron, result: HPolyhedron | VPolyhedron) -> "csr_array":
    """A sparse matrix: entry (i, j) says that row j of `given` is tight at row i of `result`.

    Rows are in the arrays' order: A's and then A_eq's, or points, rays and lines.

    >>> square = polypar.generate("cube", 2)
    >>> incidence(square, polypar.vertices(square)).sum(axis=1).tolist()
    [2, 2, 2, 2]
    """
    from .._enumeration.incidence import incidence as tight_rows

    first, second = unwrap(given, "incidence"), unwrap(result, "incidence")
    rows, columns = array_places(second), array_places(first)
    pairs = [
        (rows[i], columns[j]) for i, each in enumerate(tight_rows(first, second)) for j in each
    ]
    return _sparse(pairs, len(rows), len(columns))


@with_default_floats
def adjacency(given: HPolyhedron | VPolyhedron, result: HPolyhedron | VPolyhedron) -> "csr_array":
    """A sparse matrix of which rows of `result`, the conversion of `given`, are neighbours.

    Those are vertices on one edge, a vertex and a ray that leaves it, and facets on one ridge.
    """
    from .._enumeration.incidence import adjacent_pairs

    first, second = unwrap(given, "adjacency"), unwrap(result, "adjacency")
    places = array_places(second.with_apex())
    return _symmetric(
        [(places[i], places[j]) for i, j in adjacent_pairs(first, second)], len(places)
    )


@with_default_floats
def edges(
    P: HPolyhedron | VPolyhedron,
    *,
    method: str = "auto",
    workers: int | None = None,
    comm: Communicator = None,
) -> Graph:
    """The vertex graph. For a VPolyhedron, `vertices` is P, and a point that is not a vertex, or
    that repeats an earlier one, has no edge.

    >>> edges(VPolyhedron([[0], [1], [2]])).edges.tolist()
    [[0, 2]]
    """
    from .._enumeration.edges import edge_search
    from .._enumeration.incidence import adjacent_pairs

    def lead(team: Team) -> Graph:
        import numpy

        checked_method(method, ("auto",))
        given = generators = unwrap(P, "edges")
        if given.kind == "H":
            pairs = adjacent_pairs(given, generators := converted(given, team))
        else:
            search = edge_search(given, team)
            pairs = search.pairs(gather(search, team)[1].ledger)  # type: ignore[arg-type]
        places = array_places(generators)
        pairs = [(places[i], places[j]) for i, j in pairs]
        table = numpy.array(sorted(map(sorted, pairs)), int).reshape(-1, 2)
        return Graph(wrap(generators), table, _symmetric(pairs, len(places)))

    return with_team(lead, workers, comm)


@with_default_floats
def volume(
    P: HPolyhedron | VPolyhedron,
    *,
    method: str = "auto",
    workers: int | None = None,
    comm: Communicator = None,
) -> Fraction | float:
    """The exact volume: 0 for a flat or empty set, and otherwise `inf` for an unbounded one.

    >>> volume(polypar.generate("cross", 3))
    Fraction(4, 3)
    """
    from .._enumeration.volume import volume_search

    def plan(team: Team) -> Any:
        return volume_search(unwrap(P, "volume"), checked_method(method, _methods.VOLUME), team)

    text = search_result(plan, workers, comm).summary["volume"]
    if text == "inf":
        return inf
    from flint import fmpq  # a volume may be longer than any number in an input

    return Fraction(int((value := fmpq(text)).p), int(value.q))


def _symmetric(pairs: Sequence[tuple[int, int]], size: int) -> "csr_array":
    return _sparse([*pairs, *((j, i) for i, j in pairs)], size, size)


def _sparse(pairs: Sequence[tuple[int, int]], height: int, width: int) -> "csr_array":
    import numpy
    from scipy.sparse import csr_array

    rows, columns = numpy.fromiter(chain.from_iterable(pairs), int).reshape(-1, 2).T
    return csr_array((numpy.ones(len(pairs), bool), (rows, columns)), shape=(height, width))
