"""Saves a run's checkpoints, in a thread, so that the search does not wait for the disk."""

from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import replace
from time import monotonic

from .._engine.checkpoint import Checkpoint, CheckpointFile
from .._engine.master import Master
from .outputs import Output

_LISTENING_SECONDS = 0.002


class Saver:
    def __init__(self, file: CheckpointFile, start: Checkpoint, output: Output) -> None:
        self._file = file
        self._start = start
        self._output = output
        self._thread = ThreadPoolExecutor(1, "polypar saver")
        self._saving: Future[None] | None = None
        self._due = monotonic() + start.every

    def tick(self, master: Master, seconds: float) -> None:
        """Start a save if one is due. Raises what the last one raised."""
        if self._saving and self._saving.done():
            self._wait()
        if not self._saving and monotonic() >= self._due:
            self._due = monotonic() + self._start.every
            self._start_saving(master, seconds)

    def save_now(self, master: Master, seconds: float) -> None:
        """Save what is committed, for the last time. No report is committed after this."""
        self._wait_while_listening(master)
        self._start_saving(master, seconds)
        self._wait_while_listening(master)

    def close(self) -> None:
        self._thread.shutdown()

    def _wait(self) -> None:
        saving, self._saving = self._saving, None
        if saving:
            saving.result()

    def _wait_while_listening(self, master: Master) -> None:
        """Ranks answer that their parts are synced, and only this thread can hear them."""
        while self._saving and not wait([self._saving], _LISTENING_SECONDS).done:
            master.crew.listen()
        self._wait()

    def _start_saving(self, master: Master, seconds: float) -> None:
        """Take the snapshot now. The rows reach the disk before the checkpoint that counts them."""
        now = replace(
            self._start, ledger=master.state(), tally=tuple(master.tally), seconds=seconds
        )
        mark, sync_parts = self._output.mark(), master.crew.sync()

        def save() -> None:
            sync_parts()
            self._file.save(replace(now, written=self._output.secure(mark)))

        self._saving = self._thread.submit(save)
