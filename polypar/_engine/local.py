"""Workers inside this process. The kernel releases the GIL, so threads use every core."""

import os
import threading
from collections.abc import Callable
from queue import Empty, Queue, SimpleQueue

from .master import Crew
from .messages import Assignment, Failure, Outlet, Report
from .search import Search
from .worker import Worker


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class LocalTeam:
    def __init__(self, workers: int | None = None) -> None:
        self.size = workers or available_cores()

    def crew(self, search: Search, outlet: Outlet) -> Crew:
        if self.size == 1:
            return InlineCrew(Worker(0, search, outlet))
        return ThreadCrew([Worker(number, search, outlet) for number in range(self.size)])


class InlineCrew:
    """One worker that runs in the master's own thread."""

    size = depth = 1

    def __init__(self, worker: Worker) -> None:
        self._worker = worker
        self._waiting: list[Assignment] = []

    def send(self, worker: int, assignment: Assignment) -> None:
        self._waiting.append(assignment)

    def receive(self, timeout: float) -> Report | None:
        return self._worker.work(self._waiting.pop()) if self._waiting else None

    def hurry(self, worker: int) -> None:
        """No other worker can be waiting."""

    def sync(self) -> Callable[[], None]:
        return self._worker.sync

    def close(self) -> None:
        self._worker.sync()


class WorkerThread:
    """Starts with its first assignment."""

    def __init__(self, worker: Worker, deliver: Callable[[Report | Failure], None]) -> None:
        self.worker = worker
        self._deliver = deliver
        self._assigned = 0
        self._inbox: SimpleQueue[Assignment | None] = SimpleQueue()
        self._thread: threading.Thread | None = None

    def assign(self, assignment: Assignment) -> None:
        self._assigned += 1
        self._inbox.put(assignment)
        if self._thread is None:
            self._thread = threading.Thread(target=self._run, name="polypar worker", daemon=True)
            self._thread.start()

    def hurry(self) -> None:
        self.worker.hurry_until = self._assigned

    def dismiss(self) -> None:
        self.worker.dismissed = True
        self._inbox.put(None)

    def join(self) -> None:
        if self._thread is not None:
            self._thread.join()
        self.worker.sync()

    def _run(self) -> None:
        while (assignment := self._inbox.get()) and not self.worker.dismissed:
            try:
                self._deliver(self.worker.work(assignment))
            except BaseException as error:
                self._deliver(Failure(self.worker.number, error))
                return


class ThreadCrew:
    depth = 2

    def __init__(self, workers: list[Worker]) -> None:
        self.size = len(workers)
        self._reports: Queue[Report | Failure] = Queue()
        self._threads = [WorkerThread(worker, self._reports.put) for worker in workers]

    def send(self, worker: int, assignment: Assignment) -> None:
        self._threads[worker].assign(assignment)

    def receive(self, timeout: float) -> Report | None:
        try:
            report = self._reports.get(timeout=timeout)
        except Empty:
            return None
        if isinstance(report, Failure):
            raise report.error
        return report

    def hurry(self, worker: int) -> None:
        self._threads[worker].hurry()

    def sync(self) -> Callable[[], None]:
        def sync_all() -> None:
            for thread in self._threads:
                thread.worker.sync()

        return sync_all

    def close(self) -> None:
        for thread in self._threads:
            thread.dismiss()
        for thread in self._threads:
            thread.join()
