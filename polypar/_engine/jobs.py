"""Ledgers for searches whose jobs never meet, and ranges of numbers as jobs."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any

from .._kernel import Rows
from .search import Explorer, Job, Ledger, Turn

Span = tuple[int, int]
"""The numbers from the first up to, but not including, the second."""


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


def split_range(first: int, last: int, pieces: int) -> list[tuple[int, int]]:
    """Jobs for a JobStack, so the first part comes last.

    >>> split_range(0, 10, 3)
    [(6, 10), (3, 6), (0, 3)]
    """
    ends = [first + (last - first) * piece // pieces for piece in range(pieces + 1)]
    return [(start, end) for start, end in pairwise(ends) if start < end][::-1]
