"""The walk behind ESP: every node once, with few jumps and little repeated work."""

from collections import deque
from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest

from polypar._engine.budget import Pacing
from polypar._engine.graph import GraphSearch
from polypar._engine.master import Master
from polypar._engine.messages import Assignment, Budget, RowHandling
from polypar._engine.worker import Worker


@pytest.fixture(scope="module")
def neighbours():
    """The facets of a zonotope in 4 dimensions. Each names the generators on its two sides."""
    generators, graph = np.random.default_rng(0).normal(size=(28, 4)), {}
    for pair in combinations(range(len(generators)), 2):
        seen_along_pair = generators @ np.linalg.svd(generators[list(pair)])[2][2:].T
        normals = np.delete(seen_along_pair, pair, axis=0) @ [[0, 1], [-1, 0]]
        normals = sorted([*normals, *-normals], key=lambda normal: np.arctan2(*normal))
        heights = np.array(normals) @ seen_along_pair.T
        sides = np.packbits(np.hstack([heights > 1e-11, heights < -1e-11]), axis=1)
        ring = [int.from_bytes(bits.tobytes(), "big") for bits in sides]
        for a, b in zip(ring, np.roll(np.array(ring, object), 1)):
            graph.setdefault(a, []).append(b)
            graph.setdefault(b, []).append(a)
    return graph


class CountingSearch(GraphSearch):
    heading = SimpleNamespace(columns=1, kind="H")

    def __init__(self, neighbours):
        self.neighbours, self.start, self.pivots = neighbours, min(neighbours), 0

    def expander(self):
        position = self.start

        def expand(node):
            nonlocal position
            self.pivots += (node ^ position).bit_count() // 2
            position = node
            return (node,), self.neighbours[node]

        return expand


def walk_a_leg(search, state, crew_size, rows_wanted):
    """In lockstep, the worst case for repeats. The jobs still held at the end are lost."""
    ledger, rows = search.ledger(state), []
    workers = [(Worker(n, search, RowHandling("count")), deque()) for n in range(crew_size)]
    while len(rows) < rows_wanted and (len(ledger) or any(held for _, held in workers)):
        for worker, held in workers * 2:
            if len(held) < 2 and len(ledger):
                held.append(ledger.take(worker.number))
        for worker, held in workers:
            if held:
                report = worker.work(Assignment(job := held.popleft(), Budget(1000, 10, 1)))
                rows += ledger.commit(job, report.frontier).tolist()
    return rows, ledger.state([job for _, held in workers for job in held])


@pytest.mark.parametrize(("crew_size", "legs", "most"), [(1, 1, 1.1), (2, 1, 1.2), (3, 7, 1.35)])
def test_pivots_for_each_node(neighbours, crew_size, legs, most):
    search, rows, state = CountingSearch(neighbours), [], None
    while state is None or state[1]:
        more, state = walk_a_leg(search, state, crew_size, len(neighbours) / legs)
        rows += more
    assert sorted(rows) == [(node,) for node in sorted(neighbours)]
    assert 1 <= search.pivots / len(neighbours) < most


def test_a_process_that_takes_over_as_worker_0_hears_of_all_that_is_done(neighbours):
    search, handling, sent = CountingSearch(neighbours), RowHandling("count"), []
    soloist = Worker(0, search, handling)
    crew = SimpleNamespace(size=2, depth=1, solo_seconds=1000, is_inline=False)
    crew.send = lambda worker, assignment: sent.append(assignment)
    crew.receive = lambda timeout: soloist.work(sent.pop()) if crew.solo_seconds else None
    master = Master(search, search.ledger(), crew, handling, print, Pacing(10, 1000))
    for seconds in 1000, 1000, 1000, 0:
        crew.solo_seconds = seconds
        master.advance()
    assert [len(assignment.job.done_since) for assignment in sent] == [30, 30]
