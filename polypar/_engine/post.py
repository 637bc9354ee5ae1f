"""Messages between ranks that never block, so that a waiting rank can sleep instead of spin."""

from collections import deque
from queue import Empty, Queue
from time import monotonic, sleep
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm, Request

_SHORTEST_NAP = 50e-6
LONGEST_NAP = 0.02
_MOST_RECEIVES = 8  # bounds the master's memory; further reports wait at their senders


class Post:
    """Only the thread that made it calls MPI. Other threads hand it messages through `local`."""

    def __init__(self, comm: "Intracomm") -> None:
        # Not a SimpleQueue: in some Pythons its get() waits for ever if the timeout is very short.
        self.local: Queue[Any] = Queue()
        self._comm = comm
        self._sends: deque[Request] = deque()
        self._receives: deque[Request] = deque()
        self._last_activity = self._last_message = monotonic()
        self._usual_gap = 0.0
        self._local_first = False

    def send(self, rank: int, message: object) -> None:
        self._sends.append(self._comm.isend(message, rank))
        self._last_activity = monotonic()

    def receive(self, timeout: float) -> Any:
        """The next message, in the order that each sender sent them; None if none comes."""
        deadline = monotonic() + timeout
        while True:
            # Taking turns keeps a quick local worker from starving the other ranks.
            self._local_first = not self._local_first
            message = None if self._local_first and not self.local.empty() else self._poll()
            now = monotonic()
            if message is None:
                try:
                    message = self.local.get(timeout=max(0, min(self._nap(now), deadline - now)))
                except Empty:
                    if now < deadline:
                        continue
                    return None
            gap = monotonic() - self._last_message
            self._last_activity = self._last_message = self._last_message + gap
            self._usual_gap += (min(gap, 2 * self._usual_gap + _SHORTEST_NAP) - self._usual_gap) / 4
            return message

    def flush(self) -> None:
        """Wait until everything sent has left."""
        while self._retire_sends():
            sleep(self._nap(monotonic()))

    def _nap(self, now: float) -> float:
        """A share of the usual time between messages, or of the present silence if that is longer.

        A long message moves only while both of its ends keep calling MPI, so they nap less.
        """
        silence = now - self._last_activity
        if self._receives:
            nap = silence / 8
        else:
            nap = max(self._usual_gap, 2 * silence) / (16 if self._sends else 4)
        return min(max(nap, _SHORTEST_NAP), LONGEST_NAP)

    def _retire_sends(self) -> int:
        while self._sends and self._sends[0].Test():
            self._sends.popleft()
        return len(self._sends)

    def _poll(self) -> Any:
        self._retire_sends()
        # A probe that finds nothing may itself have let a message in, so it takes two to be sure.
        while len(self._receives) < _MOST_RECEIVES and (
            found := self._comm.improbe() or (not self._receives and self._comm.improbe())
        ):
            self._receives.append(found.irecv())
            self._last_activity = monotonic()
        if self._receives:
            arrived, message = self._receives[0].test()
            if arrived:
                self._receives.popleft()
                return message
        return None
