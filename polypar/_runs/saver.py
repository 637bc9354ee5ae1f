"""Saves a run's checkpoints, in a thread, so that the search does not wait for the disk."""

from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import replace
from time import monotonic

from .._counters import counts_so_far
from .._engine.known import KnownRows
from .._engine.master import Master
from .checkpoint import CheckpointFile, fingerprint
from .conditions import Conditions
from .outputs import Output
from .state import RunState, StageState

_LISTENING_SECONDS = 0.002  # about what a sync takes on a quick disk


class Saver:
    def __init__(self, file: CheckpointFile, state: RunState, conditions: Conditions) -> None:
        self.state = state
        """As of the last stage boundary or save."""
        self.rows = file.rows
        self._file = file
        self._conditions = conditions
        self._earlier_seconds = state.seconds
        self._is_new = not file.exists()
        self._thread = ThreadPoolExecutor(1, "polypar saver")
        self._saving: Future[None] | None = None
        self._due = monotonic() + state.every

    @staticmethod
    def key_of(name: str, inputs: tuple[object, ...]) -> str:
        return fingerprint(name, *inputs)

    def begin(self) -> None:
        if self._is_new:
            self.save_between_jobs()

    def forget_if_new(self) -> None:
        """A request that was refused must not stand in the way of the corrected one."""
        if self._is_new and self.state.request and self._file.exists():
            self._wait()
            self._file.remove()

    def begin_stage(self, stage: StageState) -> None:
        self.state = replace(self.state, stage=stage)
        if stage.key is None and self.state.request:
            # Saved before any output, so that whatever is written next has an owner.
            self.state = replace(self.state, request=None, finished={})
            self.save_between_jobs()

    def end_stage(self, key: str, result: KnownRows) -> None:
        self.state = replace(self.state, finished={**self.state.finished, key: result}, stage=None)
        if monotonic() >= self._due:
            self.save_between_jobs()

    def save_between_jobs(self) -> None:
        """While no worker is busy."""
        self._wait()
        self._file.save(self._stamped())

    def save_if_due(self, master: Master, output: Output) -> None:
        """Start a save in the background. Raises what the last one raised."""
        if self._saving and self._saving.done():
            self._wait()
        if not self._saving and monotonic() >= self._due:
            self._start_saving(master, output)

    def save_now(self, master: Master, output: Output) -> None:
        """Save what is committed. No report can be committed after this."""
        self._wait_while_listening(master)
        self._start_saving(master, output)
        self._wait_while_listening(master)

    def close(self) -> None:
        self._thread.shutdown()

    def _stamped(self) -> RunState:
        self._due = monotonic() + self.state.every
        seconds = self._earlier_seconds + self._conditions.seconds
        return replace(self.state, seconds=seconds, counts=counts_so_far())

    def _wait(self) -> None:
        saving, self._saving = self._saving, None
        if saving:
            saving.result()

    def _wait_while_listening(self, master: Master) -> None:
        """Ranks answer that their parts are synced, and only this thread can hear them."""
        while self._saving and not wait([self._saving], _LISTENING_SECONDS).done:
            master.crew.listen()
        self._wait()

    def _start_saving(self, master: Master, output: Output) -> None:
        """Take the snapshot now. The rows reach the disk before the checkpoint that counts them."""
        assert self.state.stage
        stage = replace(
            self.state.stage,
            ledger=master.state(),
            tally=tuple(master.tally),
            written=output.mark(),
        )
        self.state = replace(self.state, stage=stage)
        state, sync_parts = self._stamped(), master.crew.sync()

        def save() -> None:
            sync_parts()
            output.sync()
            self._file.save(state)

        self._saving = self._thread.submit(save)
