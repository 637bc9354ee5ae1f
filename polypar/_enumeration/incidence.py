"""Which input rows are tight at each output row, and which output rows are neighbours."""

from array import array
from dataclasses import dataclass
from typing import Any

from .._description import Description, Heading
from .._engine.jobs import Collector, Span, split_range
from .._engine.search import Explorer, Ledger, Search, Turn
from .._engine.stages import Stages
from .._errors import InputError
from .._kernel import ConeBuilder, Rows
from .._linear.spaces import independent_rows
from .._numbers import unit

_PRODUCTS_IN_A_STEP = 1 << 20  # some milliseconds' worth, which repays converting `second` again


@dataclass(frozen=True)
class ZeroProducts(Search):
    """Attaches "zeros": for each row of `first`, the rows of `second` whose product with it is 0.

    A job is a range of `first`.
    """

    heading: Heading
    first: Rows
    second: Rows

    def ledger(self, state: Any = None) -> Ledger:
        return Collector(*(state or ([(0, len(self.first))],)))

    def explorer(self) -> Explorer:
        import numpy

        from .._linear.signs import sign_blocks

        height = 256 + _PRODUCTS_IN_A_STEP // max(len(self.second), 1)

        def explore(job: Span, turn: Turn) -> tuple[list[Span], list[bytes]]:
            (first, last), found = job, list[bytes]()
            while True:
                end = min(first + height, last)
                for start, signs in sign_blocks(self.first.span(first, end), self.second):
                    pairs = numpy.argwhere(signs == 0) + numpy.array([first + start, 0])
                    found.append(pairs.astype(numpy.int32).tobytes())
                turn.record(None, steps=1)
                if (first := end) == last or turn.is_over:
                    return split_range(first, last, turn.pieces), [b"".join(found)]

        return explore

    def attachments(self, ledger: Collector) -> dict[str, Any]:
        zeros: list[list[int]] = [[] for _ in range(len(self.first))]
        for i, j in _pairs(ledger.found):
            zeros[i].append(j)
        return {"zeros": zeros}


@dataclass(frozen=True)
class AdjacentRays(Search):
    """Attaches the "pairs" of a pointed cone's extreme rays that span a face of two dimensions.

    A job is a range of the rays, each of which looks for its neighbours among the later ones.
    """

    heading: Heading
    dimension: int
    rays: int
    incidence: bytes
    """As ConeBuilder takes it."""

    def ledger(self, state: Any = None) -> Ledger:
        return Collector(*(state or ([(0, self.rays)],)))

    def explorer(self) -> Explorer:
        blank = Rows.unpack(self.dimension, 1, bytes(8 * self.dimension * self.rays))
        cone = ConeBuilder(blank, self.incidence)

        def explore(job: Span, turn: Turn) -> tuple[list[Span], list[bytes]]:
            (first, last), found = job, list[bytes]()
            while first < last and not (found and turn.is_over):
                pairs, reached = cone.edges_from(first, last, turn.seconds_left)
                turn.record(None, steps=reached - first)
                found.append(pairs)
                first = reached
            return split_range(first, last, turn.pieces), found

        return explore

    def attachments(self, ledger: Collector) -> dict[str, Any]:
        return {"pairs": _pairs(ledger.found)}


def _pairs(packed: list[bytes]) -> list[tuple[int, int]]:
    flat = array("i", b"".join(packed))
    return list(zip(flat[::2], flat[1::2]))


def _heading(method: str) -> Heading:
    return Heading("V", Rows(1), method, has_rows=False)


def incidence(given: Description, result: Description, stages: Stages) -> list[list[int]]:
    _check_fit(given, result)
    return _zeros(result.rows, given.rows, stages)


def _check_fit(given: Description, result: Description) -> None:
    if given.kind == result.kind or given.columns != result.columns:
        raise InputError("incidence needs inequalities and points of one dimension")


def _zeros(first: Rows, second: Rows, stages: Stages) -> list[list[int]]:
    search = ZeroProducts(_heading("incidence"), first, second)
    zeros: list[list[int]] = stages.run("finding tight rows", lambda: search, search).attached[
        "zeros"
    ]
    return zeros


def adjacent_pairs(
    given: Description, result: Description, stages: Stages
) -> list[tuple[int, int]]:
    """Vertices joined by an edge, a vertex and a ray that leaves it, or facets with a common ridge.

    `result` must be whole and irredundant. Pairs that meet only at infinity are left out.
    """
    _check_fit(given, result)
    given, origin = given.with_apex(), unit(result.columns, 0)
    result, is_v = result.with_apex(), result.kind == "V"
    numbers = [index for index in range(len(result.rows)) if index not in result.linearity]
    if len(numbers) < 2:
        return []
    # As in a conversion, both are cones, and 1 >= 0 joins the inequalities.
    rays, labels = [result.rows[index] for index in numbers], given.rows.tolist()
    (labels if is_v else rays).append(origin)
    tight = _zeros(Rows(result.columns, rays), Rows(result.columns, labels), stages)
    lines = [result.rows[index] for index in result.linearity]
    dimension = len(independent_rows(lines + rays)) - len(independent_rows(lines))
    search = AdjacentRays(
        _heading("adjacency"), dimension, len(numbers), _packed(tight, len(numbers))
    )
    pairs = stages.run("finding neighbours", lambda: search, search).attached["pairs"]

    def is_finite(i: int, j: int) -> bool:
        if is_v:
            return bool(rays[i][0] or rays[j][0])
        return any(labels[label][0] for label in set(tight[i]).intersection(tight[j]))

    return sorted((numbers[i], numbers[j]) for i, j in pairs if is_finite(i, j))


def _packed(tight: list[list[int]], count: int) -> bytes:
    """The first `count` lists as ConeBuilder takes them, without the rows that all lists have."""
    always, flat = set(tight[0]).intersection(*tight), array("i")
    for each in tight[:count]:
        kept = [label for label in each if label not in always]
        flat.extend([len(kept), *kept])
    return flat.tobytes()


def neighbour_lists(pairs: list[tuple[int, int]], count: int) -> list[list[int]]:
    """In increasing order, if the pairs are sorted."""
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for i, j in pairs:
        neighbours[i].append(j)
        neighbours[j].append(i)
    return neighbours
