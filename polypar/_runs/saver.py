"""Saves a run's checkpoints, in a thread, so that the search does not wait for the disk."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from time import monotonic

from .._engine.checkpoint import Checkpoint, CheckpointFile
from .._engine.master import Master
from .outputs import Output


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
            self._saving = self._thread.submit(self._prepare(master, seconds), master.crew.sync())

    def save_now(self, master: Master, seconds: float) -> None:
        """Workers' parts must already be synced."""
        self._wait()
        self._prepare(master, seconds)(lambda: None)

    def close(self) -> None:
        self._thread.shutdown()

    def _wait(self) -> None:
        saving, self._saving = self._saving, None
        if saving:
            saving.result()

    def _prepare(self, master: Master, seconds: float) -> Callable[[Callable[[], None]], None]:
        """Take the snapshot now. The rows reach the disk before the checkpoint that counts them."""
        now = replace(
            self._start, ledger=master.state(), tally=tuple(master.tally), seconds=seconds
        )
        mark = self._output.mark()

        def save(sync_parts: Callable[[], None]) -> None:
            sync_parts()
            self._file.save(replace(now, written=self._output.secure(mark)))

        return save
