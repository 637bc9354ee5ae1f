"""The vertex graph of a set of points, by Yang's quick test and then his LP, both exact."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import isqrt
from typing import Any

from .._description import Description, Heading
from .._engine.jobs import Collector, explore_range
from .._engine.search import Explorer, Ledger, Search
from .._engine.stages import Stages
from .._formats.number_lines import number_lines
from .._kernel import LinearMap, Rows
from .._linear.simplex import Simplex
from .._linear.spaces import in_basis, independent_columns, independent_rows, null_space, row_sum
from .._numbers import Row, coprime, dot, unit
from .reduction import reduction_search

NAME = "yang"
_CENTRE_BITS = 32  # the centre's precision, which only decides how often the quick test succeeds


@dataclass(frozen=True)
class YangEdges(Search):
    """A job is a range of pairs (i, j), i < j, numbered j (j - 1) / 2 + i."""

    heading: Heading
    generators: list[Row]
    """The extreme points and rays."""
    lines: list[Row]
    numbers: list[int]
    """What the answer calls each generator."""

    holds_gil = True

    def ledger(self, state: Any = None) -> Ledger:
        count = len(self.generators)
        return Collector(*(state or ([(0, count * (count - 1) // 2)],)))

    def explorer(self) -> Explorer:
        is_surely_edge = _quick_test(self.generators) if not self.lines else lambda i, j: False
        rays = in_own_space(self.generators, self.lines)[0]

        def test(number: int) -> tuple[int, int] | None:
            j = (1 + isqrt(1 + 8 * number)) // 2
            i = number - j * (j - 1) // 2
            return (
                (i, j) if len(rays) == 2 or is_surely_edge(i, j) or _is_edge(rays, i, j) else None
            )

        return explore_range(test)

    def pairs(self, ledger: Collector) -> list[tuple[int, int]]:
        """The edges in the answer's numbers. Two rays meet at infinity, and are left out."""
        finite = [(i, j) for i, j in ledger.found if self.generators[i][0] or self.generators[j][0]]
        named = [(self.numbers[i], self.numbers[j]) for i, j in finite]
        return sorted((min(pair), max(pair)) for pair in named if min(pair) >= 0)

    def facts(self, ledger: Collector) -> dict[str, Any]:
        return {
            "vertices": sum(bool(row[0]) for row in self.generators),
            "edges": len(self.pairs(ledger)),
        }

    def answer(self, ledger: Collector) -> bytes:
        return number_lines(self.pairs(ledger))

    def attachments(self, ledger: Collector) -> dict[str, Any]:
        return {"pairs": self.pairs(ledger), "generator_pairs": sorted(ledger.found)}


def edge_search(given: Description, stages: Stages) -> YangEdges:
    """Points that are not vertices are dropped first. An apex that rays imply has no number."""
    count, given = len(given.rows), given.with_apex()
    numbers = range(len(given.rows))
    reduced = stages.run(
        "dropping inner points", lambda: reduction_search(given, numbers, stages), given
    )
    minimal = reduced.description
    kept = reduced.known_facts["kept"][len(minimal.linearity) :]
    heading = replace(reduced.heading, method=NAME, has_rows=False)
    return YangEdges(
        heading, *minimal.split(), [number if number < count else -1 for number in kept]
    )


def in_own_space(generators: list[Row], lines: list[Row]) -> tuple[list[Row], list[Row]]:
    """The generators in coordinates of the space they span, modulo lines; and those as forms."""
    if not generators:
        return [], []
    forms = list(null_space(lines, len(generators[0])).values())
    values = in_basis(generators, forms)
    chosen = independent_columns(values)
    return [tuple([row[k] for k in chosen]) for row in values], [forms[k] for k in chosen]


def _quick_test(generators: list[Row]) -> Callable[[int, int], bool]:
    """Theorem 2.1: try the plane through both points that faces the centroid squarely."""
    points = [row for row in generators if row[0]]
    if not points:
        return lambda i, j: False
    # Any centre gives a valid test, so a rounded one will do, and keeps the integers short.
    scale = min(max(row[0] for row in points), 1 << 4 * _CENTRE_BITS) << _CENTRE_BITS
    centre = coprime(row_sum([[x * scale // row[0] for x in row] for row in points]))
    packed = Rows(len(centre), generators)

    def between(start: Row, end: Row) -> list[int]:
        return [y * start[0] - x * end[0] for x, y in zip(start[1:], end[1:])]

    def is_surely_edge(i: int, j: int) -> bool:
        point, other = generators[i], generators[j]
        if not point[0]:
            point, other = other, point
        along, inward = between(point, other), between(point, centre)
        length, overlap = dot(along, along), dot(inward, along)
        normal = [length * x - overlap * y for x, y in zip(inward, along)]
        form = (-dot(normal, point[1:]), *(point[0] * x for x in normal))
        return LinearMap(Rows(len(form), [form]))(packed).signs().count(1) == len(generators) - 2

    return is_surely_edge


def _is_edge(rays: list[Row], i: int, j: int) -> bool:
    """LP (16): can a plane through both have all the others strictly on one side?

    The paper's lengths and box only scale its f; rational stand-ins keep the sign.
    """
    others = [(*ray, -1) for k, ray in enumerate(rays) if k not in (i, j)]
    total = (*row_sum(rays), 0)
    if len(independent_rows([total, *(fixed := [(*rays[i], 0), (*rays[j], 0)])])) < 3:
        return False  # the pair's plane holds an interior point
    simplex = Simplex(others, total, fixed)
    simplex.reach_feasible()
    return simplex.can_be_positive(unit(len(total), len(total) - 1))
