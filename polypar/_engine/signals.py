"""The signals that ask a run to stop."""

import signal
from collections.abc import Collection, Iterator
from contextlib import contextmanager

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1)


class Stopped(BaseException):
    """A stop signal came at a moment when it need not wait."""


class StopSignals:
    """Notes the first signal. Unless the signal is deferred, it also raises Stopped."""

    def __init__(self) -> None:
        self.received: int | None = None
        self._interrupts = 0
        self._deferred: Collection[int] = STOP_SIGNALS

    def install(self) -> None:
        for number in STOP_SIGNALS:
            signal.signal(number, self._handle)

    def note(self, number: int) -> None:
        self.received = self.received or number

    @contextmanager
    def deferring(self, numbers: Collection[int]) -> Iterator[None]:
        """Inside, exactly these signals wait for someone to look at `received`."""
        before, self._deferred = self._deferred, numbers
        try:
            if self.received and self.received not in numbers:
                raise Stopped
            yield
        finally:
            self._deferred = before

    def _handle(self, number: int, _: object) -> None:
        self.note(number)
        self._interrupts += number == signal.SIGINT
        insists = number == signal.SIGINT and self._interrupts == 2  # a second Ctrl-C
        if number not in self._deferred or insists:
            self._deferred = STOP_SIGNALS  # a second signal must not disturb the cleaning up
            raise Stopped
