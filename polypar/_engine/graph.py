"""Searches of a connected graph, where two workers can reach one node.

The master keeps the nodes that are done and those that are open, and writes a node's row only
the first time that it is reported. With each job it sends the worker the nodes done since its
last, so that the worker seldom repeats another's work.
"""

from abc import abstractmethod
from collections import OrderedDict
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from .._kernel import Rows
from .._numbers import Row
from .search import Explorer, Ledger, Search, Turn

Node = int
Expander = Callable[[Node], tuple[Row | None, Iterable[Node]]]
"""Gives a node's row, if it has one, and its neighbours."""


class _Job(NamedTuple):
    nodes: list[Node]
    news: list[Node]


class _Frontier(NamedTuple):
    done: list[tuple[Node, Row | None]]
    opened: list[Node]


class GraphSearch(Search):
    """A worker goes on from neighbour to neighbour, as a step is far cheaper than a jump, and
    turns to the node that it was given only when it runs out."""

    start: Node

    @abstractmethod
    def expander(self) -> Expander: ...

    def ledger(self, state: Any = None) -> "GraphLedger":
        return GraphLedger(self, *(state or ([], [self.start])))

    def explorer(self) -> Explorer:
        expand = self.expander()
        known: set[Node] = set()
        nearby: list[Node] = []

        def explore(job: _Job, turn: Turn) -> _Frontier:
            known.update(job.news)
            given, done, opened = job.nodes[::-1], [], set()
            while nearby or given:
                node = (nearby or given).pop()
                if node in known:
                    continue
                known.add(node)
                row, neighbours = expand(node)
                done.append((node, row))
                fresh = [neighbour for neighbour in neighbours if neighbour not in known]
                opened.update(fresh)
                nearby.extend(fresh)
                turn.record(None, steps=1)
                if turn.is_over:
                    break
            return _Frontier(done, [node for node in (*given, *opened) if node not in known])

        return explore


class GraphLedger(Ledger):
    def __init__(
        self, search: GraphSearch, done: Sequence[Node], open_nodes: Sequence[Node]
    ) -> None:
        self.done = list(done)
        """In the order of their rows."""
        self._search = search
        self._is_done = set(done)
        self._open = OrderedDict.fromkeys(node for node in open_nodes if node not in self._is_done)
        self._taken: set[Node] = set()
        self._told: dict[int, int] = {}

    def __len__(self) -> int:
        return len(self._open)

    def status(self) -> str:
        return f"{len(self._open):,} open"

    def take(self, worker: int) -> _Job:
        told, self._told[worker] = self._told.get(worker, 0), len(self.done)
        # The oldest open node is the farthest from where any worker is roaming.
        nodes = [self._open.popitem(last=False)[0]]
        self._taken.update(nodes)
        return _Job(nodes, self.done[told:])

    def commit(self, job: _Job, frontier: _Frontier) -> Rows:
        rows = []
        for node, row in frontier.done:
            if node not in self._is_done:
                self._is_done.add(node)
                self.done.append(node)
                self._open.pop(node, None)
                if row:
                    rows.append(row)
        self._taken.difference_update(job.nodes)
        for node in frontier.opened:
            if node not in self._is_done and node not in self._taken:
                self._open[node] = None
        return Rows(self._search.heading.columns, rows)

    def state(self, running: Sequence[_Job]) -> tuple[list[Node], list[Node]]:
        return list(self.done), [*self._open, *self._taken]
