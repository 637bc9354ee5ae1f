"""Algorithm 3.1: from facet to facet across ridges.

The ridge list is the engine's list of open nodes: an open ridge is recorded as the equality set
of the facet beyond it, and is struck off when that facet is reported.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..._description import Heading
from ..._engine.graph import Expander, GraphLedger, GraphSearch
from ..._numbers import Row, bit_set, members
from ..shadow import Projection, Shadow
from .adjacency import adjacent
from .facet import Facet
from .ridges import ridges
from .shooting import shoot

NAME = "esp"


class Oracles:
    def __init__(self, shadow: Shadow) -> None:
        self._facet = Facet(shadow)
        self._seen_once: set[int] = set()

    def expand(self, equality_set: int) -> tuple[Row, list[int]]:
        """A facet's form, and its neighbours but for those that led here. Once for each facet."""
        facet = self._facet
        facet.move_to(equality_set)
        normal, neighbours = facet.normal(), []
        for ridge in ridges(facet, all_facets):
            key = equality_set | bit_set(ridge.rows)
            if key in self._seen_once:
                self._seen_once.remove(key)  # a ridge lies in exactly two facets
            else:
                self._seen_once.add(key)
                neighbours.append(adjacent(facet, normal, ridge))
        return normal, neighbours


def all_facets(shadow: Shadow) -> Iterator[tuple[int, Row]]:
    """The whole algorithm in one process, for the ridge oracle's recursion."""
    oracles, open_facets = Oracles(shadow), [shoot(shadow)]
    reached = set(open_facets)
    while open_facets:
        equality_set = open_facets.pop()
        normal, neighbours = oracles.expand(equality_set)
        yield equality_set, normal
        open_facets += [neighbour for neighbour in neighbours if neighbour not in reached]
        reached.update(neighbours)


@dataclass(frozen=True)
class EspSearch(GraphSearch):
    heading: Heading
    projection: Projection
    start: int
    row_numbers: list[int] | None
    """What to call each input inequality, if the summary is to have the equality sets."""

    holds_gil = True
    budget_share = 0.3

    def expander(self) -> Expander:
        oracles = Oracles(self.projection.shadow)

        def expand(equality_set: int) -> tuple[Row | None, list[int]]:
            normal, neighbours = oracles.expand(equality_set)
            return self.projection.inequality(normal), neighbours

        return expand

    def facts(self, ledger: GraphLedger) -> dict[str, Any]:
        if self.row_numbers is None:
            return {}
        groups, sets = self.projection.groups, []
        for equality_set in ledger.done:
            rows = sorted([row for index in (*members(equality_set), -1) for row in groups[index]])
            if -1 not in rows:  # which would make it the facet at infinity
                sets.append([self.row_numbers[row] for row in rows])
        return {"equality_sets": sets}
