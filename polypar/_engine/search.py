"""What an algorithm gives the engine.

A search has a master's side, the `Ledger` of open jobs, and a worker's side, the `Explorer`.
The master commits a job's rows and its frontier together, so a job that was never committed
can simply be run again.

Searches are frozen dataclasses and jobs are plain data, so that both can be sent and stored.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, ClassVar, Protocol, TypeVar

from .._description import Heading
from .._kernel import Rows

Job = Any
S = TypeVar("S", bound="Search")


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
        """One explorer gets all the jobs taken for a `worker`, in that order."""

    @abstractmethod
    def commit(self, job: Job, frontier: Any) -> Rows | None:
        """Close a job. Returns rows that only the master can tell to be new."""

    @abstractmethod
    def state(self, running: Sequence[Job]) -> Any:
        """A copy in plain data for `Search.ledger` to go on from, the running jobs open again."""

    def expect(self, workers: int) -> None:  # noqa: B027
        """Hear how many workers there are, before any job is taken."""

    def status(self) -> str:
        """For the progress line."""
        return ""

    def can_be_dropped(self) -> bool:
        """Whether it is sure that no row has come out, or will from the jobs taken so far."""
        return False


class Search(ABC):
    heading: Heading
    holds_gil: ClassVar[bool] = False
    """Whether its steps are mostly Python, so that local workers must be processes."""
    budget_share: ClassVar[float] = 1
    """Below 1 where workers lose by going long without hearing from the master, and above where a
    job is dear to begin."""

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

    def attachments(self, ledger: Any) -> dict[str, Any]:
        """What a finished search has found besides its rows, by name."""
        return {}

    def with_heading(self: S, **changes: Any) -> S:
        return replace(self, heading=replace(self.heading, **changes))  # type: ignore[type-var]
