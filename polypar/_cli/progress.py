"""A bar on a terminal, or a plain line now and then in a log."""

import os
import sys
from time import monotonic, perf_counter
from typing import TYPE_CHECKING

from .._engine.master import Master
from .._engine.tree import TreeSearch
from .messages import say

if TYPE_CHECKING:
    from .._engine.estimate import Prober

_BAR_SECONDS = 0.5
_SECONDS_BEFORE_NAMING_METHOD = 2  # so that `| head` stays quiet
LOG_SECONDS = 60.0
_PROBING_SHARE = 0.005  # of the master's time
_BAR_WIDTH = 20


class Progress:
    def __init__(self) -> None:
        self._is_terminal = sys.stderr.isatty()
        self._start = monotonic()
        self._due = self._start + (2 * _BAR_SECONDS if self._is_terminal else LOG_SECONDS)
        self._first: tuple[int, int] | None = None
        self._is_drawn = False
        self._method = ""
        self._prober: Prober | None = None
        self._probing = 0.0
        self._total_steps: float | None = None

    def __call__(self, master: Master) -> None:
        now, tally = monotonic(), master.tally
        if self._first is None:
            self._first, self._start = (tally.rows, tally.steps), now
        if not self._method and now > self._start + _SECONDS_BEFORE_NAMING_METHOD:
            self.name_method(master.search.heading.method, master.search.heading.reason)
        if now < self._due or now == self._start:
            return
        elapsed = now - self._start
        self._update_total(master, elapsed)
        facts = [
            f"{tally.rows:,} rows",
            f"{(tally.rows - self._first[0]) / elapsed:,.0f}/s",
            f"{max(master.busy_workers, 1)}/{master.crew.size} busy",
        ]
        total, done = self._total_steps, None
        if total and total > tally.steps > self._first[1]:
            done = tally.steps / total
            left = (total - tally.steps) * elapsed / (tally.steps - self._first[1])
            facts += [f"about {done:.0%}", f"{duration(left)} left"]
        else:
            facts += filter(None, [master.ledger.status(), "time left unknown"])
        if self._is_terminal:
            self._due = now + _BAR_SECONDS
            self._draw(done, ", ".join(facts))
        else:
            self._due = now + min(max(LOG_SECONDS, elapsed / 10), 15 * LOG_SECONDS)
            say(f"after {duration(elapsed)}: {', '.join(facts)}")

    def name_method(self, method: str, reason: str) -> None:
        """What `auto` chose: once, and again only if it changes."""
        if reason and method != self._method:
            self.close()
            say(f"using {method}: {reason}")
        self._method = method

    def close(self) -> None:
        if self._is_drawn:
            sys.stderr.write("\r\x1b[K")
            sys.stderr.flush()

    def _draw(self, done: float | None, text: str) -> None:
        columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        sys.stderr.write(f"\r{bar(done or 0, text, columns - 1)}\x1b[K")
        sys.stderr.flush()
        self._is_drawn = True

    def _update_total(self, master: Master, elapsed: float) -> None:
        if not isinstance(master.search, TreeSearch) or self._probing > _PROBING_SHARE * elapsed:
            return
        from .._engine.estimate import Prober

        start = perf_counter()
        self._prober = self._prober or Prober(master.search)
        if left := self._prober.probe(master.state(), breadth=40, deadline=start + 1):
            total = master.tally.steps + left.steps
            is_stale = self._total_steps is None or self._total_steps <= master.tally.steps
            self._total_steps = total if is_stale else 0.7 * (self._total_steps or 0) + 0.3 * total
        self._probing += perf_counter() - start


def bar(done: float, text: str, columns: int) -> str:
    """Where the line is short, the bar gives way to the text.

    >>> bar(0.5, "9 rows", 40), bar(0.5, "9 rows", 13), bar(0.5, "9 rows", 8)
    ('[##########----------] 9 rows', '[##--] 9 rows', '9 rows')
    """
    width = min(_BAR_WIDTH, columns - len(text) - len("[] "))
    filled = round(done * width)
    return f"[{'#' * filled}{'-' * (width - filled)}] {text}" if width > 0 else text[:columns]


def duration(seconds: float) -> str:
    """
    >>> duration(42), duration(7200)
    ('42 s', '2 h')
    """
    for unit, size in ("years", 365 * 86400), ("days", 86400), ("h", 3600), ("min", 60):
        if seconds >= 2 * size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds:.0f} s"
