"""Workers on MPI ranks. Rank 0 leads; every other rank runs `serve` until it is dismissed.

Each rank searches in a second thread while its first keeps messages moving, so a report
travels while the next job runs.
"""

import pickle
import traceback
from typing import TYPE_CHECKING, NamedTuple

from .._errors import PolyparError
from .local import InlineCrew, WorkerThread
from .master import Crew
from .messages import Assignment, Failure, Outlet, Report
from .post import Post
from .search import Search
from .worker import Worker

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

_MOST_RANKS_FOR_A_SEARCHING_MASTER = 32


class _Begin(NamedTuple):
    worker: int
    pickled: bytes


class _Halt(NamedTuple):
    """Ends a search, and is echoed after a worker's last report."""

    worker: int


class _Dismissal(NamedTuple):
    status: int


class RankTeam:
    """Rank 0's view of the communicator."""

    def __init__(self, comm: "Intracomm") -> None:
        self._post = Post(comm)
        self._ranks = comm.size
        self._first = 0 if comm.size <= _MOST_RANKS_FOR_A_SEARCHING_MASTER else 1
        self.size = comm.size - self._first

    def crew(self, search: Search, outlet: Outlet) -> Crew:
        if self._ranks == 1:
            return InlineCrew(Worker(0, search, outlet))
        return _RankCrew(self._post, range(self._first, self._ranks), search, outlet)

    def dismiss(self, status: int = 0) -> None:
        for rank in range(1, self._ranks):
            self._post.send(rank, _Dismissal(status))
        self._post.flush()


class _RankCrew:
    depth = 2

    def __init__(self, post: Post, ranks: range, search: Search, outlet: Outlet) -> None:
        self.size = len(ranks)
        self._post = post
        self._ranks = ranks
        self._own = WorkerThread(Worker(0, search, outlet), post.local.put)
        self._pickled = pickle.dumps((search, outlet))
        self._begun: set[int] = set()

    def send(self, worker: int, assignment: Assignment) -> None:
        rank = self._ranks[worker]
        if rank == 0:
            self._own.assign(assignment)
            return
        if worker not in self._begun:
            self._begun.add(worker)
            self._post.send(rank, _Begin(worker, self._pickled))
        self._post.send(rank, assignment)

    def receive(self, timeout: float) -> Report | None:
        message: Report | Failure | None = self._post.receive(timeout)
        if isinstance(message, Failure):
            raise message.error
        return message

    def close(self) -> None:
        self._own.dismiss()
        for worker in self._begun:
            self._post.send(self._ranks[worker], _Halt(worker))
        self._own.join()
        while self._begun or not self._post.local.empty():
            if isinstance(message := self._post.receive(1), _Halt):
                self._begun.remove(message.worker)


def serve(comm: "Intracomm") -> int:
    """Work for rank 0 until it dismisses this rank. Returns the status that it gave."""
    try:
        return _serve(comm)
    except BaseException:
        # Rank 0 cannot be told, and would wait for ever.
        traceback.print_exc()
        comm.Abort(1)


def _serve(comm: "Intracomm") -> int:
    post = Post(comm)
    thread: WorkerThread | None = None
    while not isinstance(message := post.receive(1), _Dismissal):
        if isinstance(message, _Begin):
            try:
                worker = Worker(message.worker, *pickle.loads(message.pickled))
                thread = WorkerThread(worker, post.local.put)
            except Exception as error:
                post.local.put(Failure(message.worker, error))
        elif isinstance(message, Assignment) and thread:
            thread.assign(message)
        elif isinstance(message, Report):
            post.send(0, message)
        elif isinstance(message, Failure):
            post.send(0, message._replace(error=portable(message.error, comm.rank)))
        elif isinstance(message, _Halt):
            if thread:
                thread.dismiss()
                thread.join()
            thread = None
            while not post.local.empty():
                post.local.get()
            post.send(0, message)
    post.flush()
    return message.status


def portable(error: BaseException, rank: int) -> PolyparError:
    """An error that is sure to survive pickling."""
    if isinstance(error, PolyparError):
        return error
    return PolyparError(f"rank {rank} failed: {type(error).__name__}: {error}")
