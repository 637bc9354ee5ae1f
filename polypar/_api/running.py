"""What the long functions share: a team, a time limit, a checkpoint and progress."""

import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from typing import Any, NamedTuple, TypedDict, TypeVar

from .._engine.known import KnownRows
from .._engine.local import LocalTeam
from .._engine.master import Team
from .._engine.memory import memory_limit, parse_size
from .._engine.signals import STOP_SIGNALS, StopSignals
from .._errors import InputError, TimeLimitError
from .._plans.request import Request
from .._runs.conditions import Conditions, Watcher
from .._runs.starting import start
from .._runs.summary import Summary
from .._runs.target import Target
from .arguments import positive_number, whole_number

T = TypeVar("T")
Communicator = Any
Memory = int | str | None
Path = str | os.PathLike[str]
Progress = bool | Callable[[dict[str, Any]], object] | None


class RunOptions(TypedDict, total=False):
    """The keywords of `Runner`, for the overloads of a function that takes them."""

    workers: int | None
    comm: Communicator
    time_limit: float | None
    checkpoint: Path | None
    progress: Progress


class Runner(NamedTuple):
    """Arguments are checked only when it runs, which under MPI is on rank 0 alone."""

    workers: int | None = None
    comm: Communicator = None
    time_limit: float | None = None
    checkpoint: Path | None = None
    progress: Progress = None
    max_memory: Memory = None

    def compute(
        self, make_request: Callable[[], Request], present: Callable[[KnownRows, Summary], T]
    ) -> T:
        """Run the request's plan, and turn its result into what the function returns."""

        def lead(conditions: Conditions) -> T:
            path = None if self.checkpoint is None else _checked_path(self.checkpoint)
            outcome = start(make_request(), Target("rows"), conditions, path)
            if outcome.result is None:
                advice = f"the same call carries on from {path}" if path else "nothing was saved"
                error = TimeLimitError(f"stopped before the end; {advice}")
                error.summary = outcome.summary
                raise error
            return present(outcome.result, outcome.summary)

        return self.under_conditions(lead)

    def under_conditions(self, lead: Callable[[Conditions], T]) -> T:
        def lead_team(team: Team) -> T:
            conditions = self._conditions(team)
            memory = None if self.max_memory is None else parse_size(self.max_memory)
            with memory_limit(memory), closing(conditions.watcher), conditions.watched():
                if not conditions.has_checkpoint:
                    return lead(conditions)
                with _signals_put_off(conditions.signals):
                    return lead(conditions)

        return self.with_team(lead_team)

    def with_team(self, lead: Callable[[Team], T]) -> T:
        if self.comm is None:
            return lead(self._local_team())
        from .._engine.collective import call_collectively

        return call_collectively(self.comm, lead)

    def iterate_with_team(self, lead: Callable[[Team], Iterator[T]]) -> Iterator[T]:
        if self.comm is None:
            return lead(self._local_team())
        from .._engine.collective import iterate_collectively

        return iterate_collectively(self.comm, lead)

    def _local_team(self) -> Team:
        workers = self.workers
        return LocalTeam(None if workers is None else whole_number(workers, "workers", least=1))

    def _conditions(self, team: Team) -> Conditions:
        limit = None if self.time_limit is None else positive_number(self.time_limit, "time_limit")
        has_checkpoint = self.checkpoint is not None
        return Conditions(
            team, time_limit=limit, watcher=_watcher(self.progress), has_checkpoint=has_checkpoint
        )


def _watcher(progress: Progress) -> Watcher:
    if progress is None or progress is False:
        return Watcher()
    from .._runs.watchers import CallingWatcher, PrintingWatcher

    if progress is True:
        return PrintingWatcher()
    if not callable(progress):
        raise InputError(f"progress must be True, False or a function, not {progress!r}")
    return CallingWatcher(progress)


def _checked_path(path: object) -> str:
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise InputError(f"checkpoint must be a path, not {path!r}")
    return os.fsdecode(path)


@contextmanager
def _signals_put_off(signals: StopSignals) -> Iterator[None]:
    """A signal that would end the program first lets the run save, and then takes its course."""
    is_main = threading.current_thread() is threading.main_thread()
    handlers = {number: signal.getsignal(number) for number in STOP_SIGNALS if is_main}
    fatal = [
        n for n, each in handlers.items() if each in (signal.SIG_DFL, signal.default_int_handler)
    ]
    signals.install(fatal)
    try:
        yield
    finally:
        for number in fatal:
            signal.signal(number, handlers[number])
        if signals.received:
            try:
                signal.raise_signal(signals.received)
            except KeyboardInterrupt:
                raise KeyboardInterrupt from None
