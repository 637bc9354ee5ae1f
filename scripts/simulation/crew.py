"""Workers that exist only as events on a simulated clock."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import count

from polypar._engine.budget import Pacing, hurried
from polypar._engine.master import Master
from polypar._engine.messages import Assignment, Budget, Report, RowHandling, Tally
from polypar._engine.ranks import MOST_RANKS_FOR_A_SEARCHING_MASTER
from polypar._engine.worker import LONGEST_UNINTERRUPTED

from .costs import Costs
from .tree import RecordedTree


@dataclass
class _Worker:
    waiting: deque[Assignment] = field(default_factory=deque)
    job: bytes | None = None
    budget: Budget = field(default_factory=lambda: Budget(0, 0, 1))
    start: float = 0
    steps: int = 0
    turn: int = 0  # an event for an earlier turn is stale


class SimulatedCrew:
    depth, solo_seconds, is_inline = 2, 0.0, False

    def __init__(self, tree: RecordedTree, size: int, node_seconds: float, costs: Costs) -> None:
        self.size = size
        self.now = 0.0
        """The master's clock."""
        self.jobs = 0
        self.master_seconds = 0.0
        self._tree = tree
        self._node_seconds = node_seconds
        self._costs = costs
        self._workers = [_Worker() for _ in range(size)]
        self._events: list[tuple[float, int, Callable[..., None], tuple[object, ...]]] = []
        self._order = count()
        self._inbox: deque[tuple[float, Report]] = deque()

    def send(self, worker: int, assignment: Assignment) -> None:
        self._spend(self._costs.message)
        self._at(self.now + self._costs.latency, self._arrive, worker, assignment)

    def hurry(self, worker: int) -> None:
        self._spend(self._costs.message)
        self._at(self.now + self._costs.latency + LONGEST_UNINTERRUPTED / 2, self._cut, worker)

    def receive(self, timeout: float) -> Report:
        while not self._inbox or (self._events and self._events[0][0] <= self.now):
            time, _, action, arguments = heappop(self._events)
            action(time, *arguments)
        arrival, report = self._inbox.popleft()
        self.now = max(self.now, arrival)
        self._spend(self._costs.message + self._costs.master)
        self.jobs += 1
        return report

    def sync(self) -> Callable[[], None]:
        return lambda: None

    def listen(self) -> None:
        """No part is ever synced."""

    def close(self) -> None:
        self._events.clear()

    def _spend(self, seconds: float) -> None:
        self.now += seconds
        self.master_seconds += seconds

    def _at(self, time: float, action: Callable[..., None], *arguments: object) -> None:
        heappush(self._events, (time, next(self._order), action, arguments))

    def _arrive(self, time: float, number: int, assignment: Assignment) -> None:
        self._workers[number].waiting.append(assignment)
        self._begin(time, number)

    def _begin(self, time: float, number: int) -> None:
        worker = self._workers[number]
        if worker.job is None and worker.waiting:
            worker.job, worker.budget = job, budget = worker.waiting.popleft()
            worker.start, worker.steps = time + self._costs.turn, self._tree.work_in(job)
            self._end_within(number, budget.seconds)

    def _end_within(self, number: int, seconds: float) -> None:
        worker = self._workers[number]
        worker.steps = min(worker.steps, int(max(seconds, 0) / self._node_seconds) + 1)
        worker.turn += 1
        self._at(worker.start + worker.steps * self._node_seconds, self._end, number, worker.turn)

    def _cut(self, time: float, number: int) -> None:
        worker = self._workers[number]
        worker.waiting = deque(Assignment(job, hurried(budget)) for job, budget in worker.waiting)
        if worker.job is not None:
            worker.budget = hurried(worker.budget)
            self._end_within(number, max(time - worker.start, worker.budget.seconds))

    def _end(self, time: float, number: int, turn: int) -> None:
        worker = self._workers[number]
        if turn == worker.turn and worker.job is not None:
            left = self._tree.deal(self._tree.after(worker.job, worker.steps), worker.budget.pieces)
            report = Report(number, left, Tally(steps=worker.steps), [])
            self._inbox.append((time + self._costs.latency, report))
            worker.job = None
            self._begin(time, number)


def simulate(tree: RecordedTree, ranks: int, ideal_seconds: float, costs: Costs) -> SimulatedCrew:
    """Nodes cost what makes the run take `ideal_seconds` if every rank searched all the time."""
    workers = ranks - (ranks > MOST_RANKS_FOR_A_SEARCHING_MASTER)
    crew = SimulatedCrew(tree, workers, ideal_seconds * ranks / tree.total, costs)
    master = Master(
        tree, tree.ledger(), crew, RowHandling("count"), print, Pacing(), clock=lambda: crew.now
    )
    while not master.is_finished:
        master.advance()
    assert master.tally.steps == tree.total, "nodes were lost or repeated"
    return crew
