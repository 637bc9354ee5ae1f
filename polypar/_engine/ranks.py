"""MPI ranks as a team of workers, seen from rank 0."""

import sys
import threading
from collections.abc import Callable
from time import monotonic
from typing import TYPE_CHECKING, Any

from .local import InlineCrew, WorkerThread
from .master import Crew
from .messages import Assignment, Failure, Report, RowHandling
from .messenger import LONGEST_NAP, Messenger
from .rank_messages import Begin, Dismissal, Halt, Heartbeat, Hurry, Sync
from .search import Search
from .shared import Shared
from .signals import StopSignals
from .worker import Worker

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

MOST_RANKS_FOR_A_SEARCHING_MASTER = 32  # beyond this, quick answers are worth more than its core
PATIENCE_SECONDS = 600.0  # twenty heartbeats, to outlast a file system that has stalled


class RankTeam:
    def __init__(self, comm: "Intracomm", signals: StopSignals | None = None) -> None:
        self.comm = comm
        self.messenger = Messenger(comm)
        self.signals = signals or StopSignals()
        self.worker_ranks = range(comm.size > MOST_RANKS_FOR_A_SEARCHING_MASTER, comm.size)
        self.size = len(self.worker_ranks)

    def crew(self, search: Search, handling: RowHandling) -> Crew:
        if self.size == 1:
            return InlineCrew(Worker(0, search, handling))
        return _RankCrew(self, search, handling)

    def dismiss(self, status: int = 0) -> None:
        for rank in range(1, self.comm.size):
            self.messenger.send(rank, Dismissal(status))
        self.messenger.flush()


class _RankCrew:
    depth, solo_seconds, is_inline = 2, 0.0, False

    def __init__(self, team: RankTeam, search: Search, handling: RowHandling) -> None:
        self.size = team.size
        self._team = team
        self._messenger = team.messenger
        self._ranks = team.worker_ranks
        self._own = WorkerThread(Worker(0, search, handling), team.messenger.local.put)
        self._task = Shared((search, handling))
        self._has_parts = handling.part_prefix is not None
        self._begun: set[int] = set()
        self._unsynced: set[int] = set()
        self._synced = threading.Event()
        self._error: BaseException | None = None
        self._unheard: set[int] = set()
        self._listened = 0.0

    def send(self, worker: int, assignment: Assignment) -> None:
        rank = self._ranks[worker]
        if rank == 0:
            self._own.assign(assignment)
            return
        if worker not in self._begun:
            self._begun.add(worker)
            self._messenger.send(rank, Begin(worker, self._task))
        self._messenger.send(rank, assignment)

    def hurry(self, worker: int) -> None:
        if self._ranks[worker]:
            self._messenger.send(self._ranks[worker], Hurry(worker))
        else:
            self._own.hurry()

    def receive(self, timeout: float) -> Report | None:
        message = self._listen(timeout)
        if self._error:
            raise self._error
        return message if isinstance(message, Report) else None

    def sync(self) -> Callable[[], None]:
        if not self._has_parts or not self._begun:
            return self._own.worker.sync
        self._unsynced = set(self._begun)
        self._synced.clear()
        for worker in self._begun:
            self._messenger.send(self._ranks[worker], Sync(worker))

        def wait() -> None:
            self._own.worker.sync()
            self._synced.wait()
            if self._error:
                raise self._error

        return wait

    def listen(self) -> None:
        while self._listen(0) is not None:
            pass
        if self._error:
            raise self._error

    def close(self) -> None:
        known_error = self._error
        self._own.dismiss()
        for worker in self._begun:
            self._messenger.send(self._ranks[worker], Halt(worker))
        while self._begun:
            self._listen(1)
        self._synced.set()
        self._own.join()
        while not self._messenger.local.empty():
            self._messenger.local.get()
        if self._error and not known_error:
            raise self._error

    def _listen(self, timeout: float) -> Any:
        start = monotonic()
        message = self._messenger.receive(timeout)
        if message is not None:
            self._unheard.discard(message.worker)
        if isinstance(message, Failure | Halt):
            self._error = self._error or message.error
        if isinstance(message, Halt):
            self._begun.remove(message.worker)
        elif isinstance(message, Heartbeat) and message.signal:
            self._team.signals.note(message.signal)
        elif isinstance(message, Sync):
            self._unsynced.discard(message.worker)
            if not self._unsynced:
                self._synced.set()
        # Only time spent listening counts: the master may be held up, or the whole job suspended.
        self._listened += min(monotonic() - start, max(timeout, LONGEST_NAP))
        if self._listened > PATIENCE_SECONDS:
            self._abort_if_a_rank_is_lost()
        return message

    def _abort_if_a_rank_is_lost(self) -> None:
        """Most launchers end the run when a rank dies, but not all, and not when one freezes."""
        if lost := self._unheard & self._begun:
            print(f"polypar: rank {self._ranks[min(lost)]} has stopped answering", file=sys.stderr)
            sys.stderr.flush()
            self._team.comm.Abort(1)
        self._unheard, self._listened = set(self._begun), 0.0
