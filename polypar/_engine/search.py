"""What an algorithm gives the engine.

A search has a master's side, the `Ledger` of open jobs, and a worker's side, the `Explorer`.
The master commits a job's rows and its frontier together, so a job that was never committed
can simply be run again.

Searches are frozen dataclasses and jobs are plain data, so that both can be sent and stored.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from .._description import Heading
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


class Ledger(Protocol):
    def __len__(self) -> int:
        """About how many jobs could be taken now. Zero only if none can."""

    def take(self) -> Job: ...

    def commit(self, job: Job, frontier: Any) -> Rows | None:
        """Close a job. Returns rows that only the master can tell to be new."""

    def state(self, running: Sequence[Job]) -> Any:
        """Plain data from which `Search.ledger` carries on, with the running jobs open again."""


class Search(ABC):
    heading: Heading

    @abstractmethod
    def ledger(self, state: Any = None) -> Ledger: ...

    @abstractmethod
    def explorer(self) -> Explorer:
        """Called once by each worker, which keeps what it returns to itself."""


class JobStack:
    """The ledger of a search whose jobs never meet: a frontier is a list of new jobs."""

    def __init__(self, jobs: Iterable[Job]) -> None:
        self._jobs = list(jobs)

    def __len__(self) -> int:
        return len(self._jobs)

    def take(self) -> Job:
        return self._jobs.pop()

    def commit(self, job: Job, frontier: list[Job]) -> None:
        self._jobs += frontier

    def state(self, running: Sequence[Job]) -> list[Job]:
        return [*self._jobs, *running]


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


@dataclass(frozen=True)
class KnownRows(Search):
    """A result that is already computed, and only has to be written."""

    heading: Heading
    rows: Rows

    def ledger(self, state: Any = None) -> Ledger:
        return JobStack([0] if state is None else state)

    def explorer(self) -> Explorer:
        def explore(job: int, turn: Turn) -> list[int]:
            turn.record(self.rows, steps=0)
            return []

        return explore
