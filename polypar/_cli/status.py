"""Exit statuses."""

import signal

FINISHED = 0
FAILED = 1
BAD_INPUT = 2
RESUMABLE = 75
INTERRUPTED = 130


def after_stop(received: int | None, resumable: bool) -> int:
    """`received` is the signal, or None for the time limit."""
    if received == signal.SIGINT:
        return INTERRUPTED
    return RESUMABLE if resumable else FAILED
