"""A worker in a child process, for searches that hold the GIL.

The child is a fresh interpreter rather than a fork, so it is safe beside the caller's threads
and needs no `if __name__ == "__main__"` in the caller's script.
"""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress

from .._errors import PolyparError
from .messages import Assignment, Outlet, Report
from .search import Search
from .worker import ONE_BLAS_THREAD, Worker

# It ignores the signals that a batch system sends to every process, and ends with its input.
_PROGRAM = (
    "import signal, sys\n"
    "for stop in signal.SIGINT, signal.SIGTERM, signal.SIGUSR1:\n"
    "    signal.signal(stop, signal.SIG_IGN)\n"
    "sys.path[:] = sys.argv[1:]\n"
    f"from {__name__} import serve_parent\n"
    "serve_parent()\n"
)


class ChildWorker(Worker):
    """Its rows always go through the master."""

    def __init__(self, number: int, search: Search, outlet: Outlet) -> None:
        super().__init__(number, search, Outlet(outlet.encoding, sample_size=outlet.sample_size))
        self._child: subprocess.Popen[bytes] | None = None
        self._starting = threading.Lock()

    def work(self, assignment: Assignment) -> Report:
        messages: list[object] = [assignment]
        with self._starting:
            if self._child is None and not self.dismissed:
                messages.insert(0, (self.number, self.search, self.outlet))
                self._child = subprocess.Popen(
                    [sys.executable, "-c", _PROGRAM, *sys.path],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    env={**os.environ, **ONE_BLAS_THREAD},
                    start_new_session=True,
                )
        assert self._child and self._child.stdin and self._child.stdout
        try:
            for message in messages:
                pickle.dump(message, self._child.stdin)
            self._child.stdin.flush()
            answer: Report | Exception = pickle.load(self._child.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            raise PolyparError(
                f"worker {self.number} died with status {self._child.wait()}"
            ) from None
        if isinstance(answer, Exception):
            raise answer
        return answer

    def dismiss(self) -> None:
        with self._starting:
            super().dismiss()
            if self._child:
                self._child.kill()

    def close(self) -> None:
        if self._child:
            with suppress(OSError), self._child:
                pass


def serve_parent() -> None:
    source, sink = sys.stdin.buffer, sys.stdout.buffer
    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):
        worker = Worker(*pickle.load(source))
        while True:
            assignment = pickle.load(source)
            try:
                answer: Report | Exception = worker.work(assignment)
            except Exception as error:
                answer = error
            pickle.dump(answer, sink)
            sink.flush()
    os._exit(0)  # the parent is gone, so there is nowhere to flush to
