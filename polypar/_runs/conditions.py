"""What may differ each time that a run is taken up, and when it has to stop."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from time import monotonic

from .._engine.budget import Pacing
from .._engine.master import Master, Team
from .._engine.signals import StopSignals

_SECONDS_TO_END_A_STEP = 0.5  # past the limit, since most steps end within this and are then kept
# With a checkpoint, even the shortest time limit should get somewhere. This is enough to load the
# libraries and make a first step on a busy machine.
_SECONDS_FOR_A_FIRST_STEP = 3.5
_WATCHDOG_SECONDS = 0.05  # a tenth of the time that a step has to end


class Watcher:
    """Is told how a run is going. By itself it shows nothing."""

    wants_ticks = False

    def begin_stage(self, name: str) -> None:
        """The name is empty for the last stage."""

    def update(self, master: Master) -> None:
        """Called after every job."""

    def tick(self) -> None:
        """Called from another thread, also while no job ends."""

    def close(self) -> None: ...


@dataclass
class Conditions:
    team: Team
    pacing: Pacing = field(default_factory=Pacing)
    time_limit: float | None = None
    signals: StopSignals = field(default_factory=StopSignals)
    watcher: Watcher = field(default_factory=Watcher)
    start: float = field(default_factory=monotonic)
    has_checkpoint: bool = False
    sample_size: int = 0
    """How many of the result's rows to keep for a look, whatever becomes of the rest."""
    has_advanced: bool = False
    """Whether any work has been done that a checkpoint would keep."""

    @property
    def seconds(self) -> float:
        return monotonic() - self.start

    @property
    def must_stop(self) -> bool:
        """Asked between jobs."""
        is_late = self.time_limit is not None and self.seconds >= self.time_limit
        return bool(self.signals.received) or (is_late and self.has_advanced) or self._is_overdue()

    @contextmanager
    def watched(self) -> Iterator[None]:
        """Inside, a thread abandons overdue work, and keeps the progress line alive."""
        if self.time_limit is None and not self.watcher.wants_ticks:
            yield
            return
        is_over = threading.Event()

        def watch() -> None:
            while not is_over.wait(_WATCHDOG_SECONDS):
                if self._is_overdue():
                    self.signals.interrupt()
                self.watcher.tick()

        (watchdog := threading.Thread(target=watch, name="polypar watchdog", daemon=True)).start()
        try:
            yield
        finally:
            is_over.set()
            watchdog.join()

    def _is_overdue(self) -> bool:
        limit = (self.time_limit or math.inf) + _SECONDS_TO_END_A_STEP
        if self.has_checkpoint and not self.has_advanced:
            limit = max(limit, _SECONDS_FOR_A_FIRST_STEP)
        return self.seconds > limit
