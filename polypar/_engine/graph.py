"""Searches of a connected graph, where two workers can reach one node.

The master keeps the nodes that are done and those that are open, and writes a node's row only
the first time that it is reported. With each job it sends the worker the nodes done since its
last, so that the worker seldom repeats another's work.
"""

from abc import abstractmethod
from collections import OrderedDict
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import Any, NamedTuple

from .._kernel import Rows
from .._numbers import Row
from .search import Explorer, Ledger, Search, Turn

Node = int
"""A bit set. The fewer bits two nodes differ in, the cheaper it is to go from one to the other."""
Expander = Callable[[Node], tuple[Row | None, Iterable[Node]]]
"""Gives a node's row, if it has one, and its neighbours."""

_MOST_NODES_IN_A_JOB = 256
_NODES_COMPARED_FOR_A_JUMP = 64


class _Job(NamedTuple):
    worker: int
    nodes: list[Node]
    """For the worker to take on once it has none of its own."""
    done_since: list[Node]
    """The nodes finished since this worker's last job."""
    open_nodes: list[Node]
    """With a worker's first job, all open nodes."""


class _Frontier(NamedTuple):
    done: list[tuple[Node, Row | None]]
    opened: list[Node]
    took_nodes_on: bool


class GraphSearch(Search):
    start: Node

    @abstractmethod
    def expander(self) -> Expander: ...

    def ledger(self, state: Any = None) -> "GraphLedger":
        return GraphLedger(self, *(state or ([], [self.start])))

    def explorer(self) -> Explorer:
        return _Walker(self.expander(), self.start).explore


class _Walker:
    """Goes from neighbour to neighbour, as a step is far cheaper than a jump.

    It prefers the neighbour that it has passed most often (Warnsdorff's rule). That leaves few
    pockets behind, so late nodes need hardly more jumps than early ones.
    """

    def __init__(self, expand: Expander, position: Node) -> None:
        self._expand = expand
        self._position = position
        self._done: set[Node] = set()
        self._passed: dict[Node, int] = {}
        self._own: OrderedDict[Node, None] = OrderedDict()
        """Open nodes, the latest last."""
        self._beside: list[Node] = []

    def explore(self, job: _Job, turn: Turn) -> _Frontier:
        self._passed.update(dict.fromkeys(job.open_nodes, 1))
        for node in job.done_since:
            self._strike_off(node)
        done, opened, took_nodes_on = [], dict[Node, None](), False
        while True:
            if not self._own and not took_nodes_on:
                opened.update(given := dict.fromkeys(self._not_done(job.nodes)))
                self._own.update(given)
                took_nodes_on = True
            if not self._own:
                break
            self._position = node = self._next_node(job.worker)
            self._strike_off(node)
            row, neighbours = self._expand(node)
            done.append((node, row))
            self._pass(neighbours)
            opened.update(dict.fromkeys(self._beside))
            turn.record(None, steps=1)
            if turn.is_over:
                break
        return _Frontier(done, self._not_done(opened), took_nodes_on)

    def _next_node(self, worker: int) -> Node:
        if beside := self._not_done(self._beside):
            # Each worker breaks ties its own way, or two that met would go on in step.
            return max(beside, key=lambda node: (self._passed[node], hash((worker, node))))
        latest = islice(reversed(self._own), _NODES_COMPARED_FOR_A_JUMP)
        return min(latest, key=lambda node: (node ^ self._position).bit_count())

    def _pass(self, neighbours: Iterable[Node]) -> None:
        self._beside = self._not_done(neighbours)
        for node in self._beside:
            self._passed[node] = self._passed.get(node, 0) + 1
            self._own[node] = None
            self._own.move_to_end(node)

    def _strike_off(self, node: Node) -> None:
        self._done.add(node)
        self._own.pop(node, None)
        self._passed.pop(node, None)

    def _not_done(self, nodes: Iterable[Node]) -> list[Node]:
        return [node for node in nodes if node not in self._done]


class GraphLedger(Ledger):
    def __init__(
        self, search: GraphSearch, done: Sequence[Node], open_nodes: Sequence[Node]
    ) -> None:
        self.done = list(done)
        """In the order of their rows."""
        self._search = search
        self._is_done = set(done)
        self._open = OrderedDict.fromkeys(node for node in open_nodes if node not in self._is_done)
        self._taken: dict[Node, None] = {}
        self._told: dict[int, int] = {}

    def __len__(self) -> int:
        return len(self._open)

    def status(self) -> str:
        return f"{len(self._open):,} open"

    def take(self, worker: int) -> _Job:
        open_nodes = [] if worker in self._told else self._unfinished()
        told, self._told[worker] = self._told.get(worker, 0), len(self.done)
        # The oldest open nodes lie together, and far from where any worker is roaming.
        count = min(1 + len(self._open) // (8 * len(self._told)), _MOST_NODES_IN_A_JOB)
        nodes = [self._open.popitem(last=False)[0] for _ in range(count)]
        self._taken.update(dict.fromkeys(nodes))
        return _Job(worker, nodes, self.done[told:], open_nodes)

    def commit(self, job: _Job, frontier: _Frontier) -> Rows:
        rows = []
        for node, row in frontier.done:
            if node not in self._is_done:
                self._is_done.add(node)
                self.done.append(node)
                self._open.pop(node, None)
                if row:
                    rows.append(row)
        for node in reversed(job.nodes):
            del self._taken[node]
            if node not in self._is_done and not frontier.took_nodes_on:
                self._open[node] = None
                self._open.move_to_end(node, last=False)
        for node in frontier.opened:
            if node not in self._is_done and node not in self._taken:
                self._open[node] = None
                self._open.move_to_end(node)
        return Rows(self._search.heading.columns, rows)

    def state(self, running: Sequence[_Job]) -> tuple[list[Node], list[Node]]:
        return list(self.done), self._unfinished()

    def _unfinished(self) -> list[Node]:
        return [*self._taken, *self._open]
