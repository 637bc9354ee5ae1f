"""Counts of how the work was done, such as by which solver, for a run's summary.

A worker collects them for each turn and reports them, and the master adds them to its own.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

_collected: ContextVar[Counter[str] | None] = ContextVar("counters", default=None)


def count(name: str, amount: int = 1) -> None:
    if (counts := _collected.get()) is not None:
        counts[name] += amount


def add_counts(counts: Mapping[str, int]) -> None:
    for name, amount in counts.items():
        count(name, amount)


def counts_so_far() -> dict[str, int]:
    return dict(_collected.get() or {})


@contextmanager
def collecting() -> Iterator[Counter[str]]:
    """What this thread counts inside goes here, and not to any outer collection."""
    token = _collected.set(counts := Counter[str]())
    try:
        yield counts
    finally:
        _collected.reset(token)
