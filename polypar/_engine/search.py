"""What an algorithm gives the engine.

A search has a master's side, the `Ledger` of open jobs, and a worker's side, the `Explorer`.
The master commits a job's rows and its frontier together, so a job that was never committed
can simply be run again.

Searches are frozen dataclasses and jobs are plain data, so that both can be sent and stored.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, ClassVar, Protocol

from .._description import Description, Heading
from .._kernel import Rows

Job = Any


class Turn(Protocol):
    """One worker's time with one job. Do at least one step, and stop once `is_over`."""

    @property
    def steps_left(self) -> int: ...

    @property
    def seconds_left(self) -> float: ...

    @property
    def is_over(self) -> bool: ...

    @property
    def pieces(self) -> int:
        """How many jobs the master would like what is left to be split into."""

    def record(self, rows: Rows | None, steps: int) -> None:
        """Hand in rows that no other job will find, and count the steps that they took."""


Explorer = Callable[[Job, Turn], Any]
"""Works on a job and returns its frontier, in whatever form the search's ledger commits."""


class Ledger(ABC):
    @abstractmethod
    def __len__(self) -> int:
        """About how many jobs could be taken now. Zero only if none can."""

    @abstractmethod
    def take(self, worker: int) -> Job:
        """A worker runs its jobs in the order in which they were taken."""

    @abstractmethod
    def commit(self, job: Job, frontier: Any) -> Rows | None:
        """Close a job. Returns rows that only the master can tell to be new."""

    @abstractmethod
    def state(self, running: Sequence[Job]) -> Any:
        """A copy in plain data for `Search.ledger` to go on from, the running jobs open again."""

    def can_be_dropped(self) -> bool:
        """Whether it is sure that no row has come out, or will from the jobs taken so far."""
        return False


class Search(ABC):
    heading: Heading
    holds_gil: ClassVar[bool] = False
    """Whether its steps are mostly Python, so that local workers must be processes."""
    budget_share: ClassVar[float] = 1
    """Below 1 where workers lose by going long without the master's news."""

    @abstractmethod
    def ledger(self, state: Any = None) -> Ledger: ...

    @abstractmethod
    def explorer(self) -> Explorer:
        """Called once by each worker, which keeps what it returns to itself."""

    def facts(self, ledger: Any) -> dict[str, Any]:
        """What to add to the summary, given the search's own ledger."""
        return {}

    def answer(self, ledger: Any) -> bytes:
        """What a finished search writes, if its heading says that it has no rows."""
        return b""


class JobStack(Ledger):
    """The ledger of a search whose jobs never meet: a frontier is a list of new jobs."""

    def __init__(self, jobs: Iterable[Job]) -> None:
        self._jobs = list(jobs)

    def __len__(self) -> int:
        return len(self._jobs)

    def take(self, worker: int) -> Job:
        return self._jobs.pop()

    def commit(self, job: Job, frontier: Any) -> Rows | None:
        self._jobs += frontier
        return None

    def state(self, running: Sequence[Job]) -> Any:
        return [*self._jobs, *running]


class Collector(JobStack):
    """A frontier is a list of new jobs and a list of findings, which the master keeps."""

    def __init__(self, jobs: Sequence[Job], found: Iterable[Any] = ()) -> None:
        super().__init__(jobs)
        self.found = list(found)
        self.open_jobs = len(jobs)

    def commit(self, job: Job, frontier: Any) -> Rows | None:
        jobs, found = frontier
        self.found += found
        self.open_jobs += len(jobs) - 1
        return super().commit(job, jobs)

    def state(self, running: Sequence[Job]) -> Any:
        return super().state(running), list(self.found)


def explore_range(test: Callable[[int], Any]) -> Explorer:
    """For a Collector of ranges: applies `test` to each number, and keeps what is not None."""

    def explore(job: tuple[int, int], turn: Turn) -> tuple[list[tuple[int, int]], list[Any]]:
        (first, last), found = job, []
        while True:
            if first < last and (finding := test(first)) is not None:
                found.append(finding)
            first += 1
            turn.record(None, steps=1)
            if first >= last or turn.is_over:
                return split_range(first, last, turn.pieces), found

    return explore


class TreeSearch(Search):
    """A search whose jobs are stacks of subtrees: nodes as bytes, joined, the deepest last."""

    @abstractmethod
    def root(self) -> bytes: ...

    @abstractmethod
    def nodes(self, job: bytes) -> list[bytes]: ...

    def ledger(self, state: Any = None) -> Ledger:
        return JobStack([self.root()] if state is None else state)

    def deal(self, stack: bytes, pieces: int) -> list[bytes]:
        """Split a stack so that each job has its share of the shallow, larger subtrees."""
        nodes = self.nodes(stack)
        return [b"".join(nodes[first::pieces]) for first in range(min(pieces, len(nodes)))]


def split_range(first: int, last: int, pieces: int) -> list[tuple[int, int]]:
    """Jobs for a JobStack, so the first part comes last.

    >>> split_range(0, 10, 3)
    [(6, 10), (3, 6), (0, 3)]
    """
    ends = [first + (last - first) * piece // pieces for piece in range(pieces + 1)]
    return [(start, end) for start, end in pairwise(ends) if start < end][::-1]


@dataclass(frozen=True)
class KnownRows(Search):
    """A result that is already computed, and only has to be written, in order."""

    heading: Heading
    rows: Rows
    extra: dict[str, Any] = field(default_factory=dict)
    """For the summary."""
    text: bytes = b""

    @classmethod
    def of(cls, result: Description, source: Search, ledger: Ledger) -> "KnownRows":
        """What `source` found, to be written as if it were finding it."""
        found = result.rows.span(len(source.heading.first_rows()), len(result.rows))
        return cls(source.heading, found, source.facts(ledger))

    def ledger(self, state: Any = None) -> Ledger:
        return _Listing(self.rows, [None] if state is None else state)

    def explorer(self) -> Explorer:
        return lambda job, turn: []

    def facts(self, ledger: Any) -> dict[str, Any]:
        return self.extra

    def answer(self, ledger: Any) -> bytes:
        return self.text


class _Listing(JobStack):
    def __init__(self, rows: Rows, jobs: list[None]) -> None:
        super().__init__(jobs)
        self._rows = rows

    def commit(self, job: Job, frontier: Any) -> Rows:
        return self._rows
