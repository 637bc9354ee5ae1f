"""How far a run has got, worked out at a small cost to the master."""

from time import monotonic, perf_counter
from typing import TYPE_CHECKING, NamedTuple

from .._engine.master import Master
from .._engine.tree import TreeSearch

if TYPE_CHECKING:
    from .._engine.estimate import Prober

_PROBING_SHARE = 0.005  # of the master's time
_PROBE_BREADTH = 40  # narrow, since the results of many probes are averaged
_LONGEST_PROBE_SECONDS = 0.3  # Ctrl-C waits for it
_WEIGHT_OF_A_NEW_PROBE = 0.3  # so that the time left does not jump about


class Forecast(NamedTuple):
    fraction_done: float
    seconds_left: float


class StageProgress:
    """Follows one stage from the moment at which this run took it up."""

    def __init__(self, master: Master) -> None:
        self.master = master
        self._start = monotonic()
        self._first_tally = master.tally
        self._prober: Prober | None = None
        self._probing_seconds = 0.0
        self._total_steps = 0.0

    def rows_a_second(self) -> float:
        return (self.master.tally.rows - self._first_tally.rows) / max(self._seconds(), 1e-9)

    def forecast(self) -> Forecast | None:
        """Only a tree's size can be estimated."""
        self._update_total()
        steps, steps_before = self.master.tally.steps, self._first_tally.steps
        if not self._total_steps > steps > steps_before:
            return None
        pace = self._seconds() / (steps - steps_before)
        return Forecast(steps / self._total_steps, (self._total_steps - steps) * pace)

    def _seconds(self) -> float:
        return monotonic() - self._start

    def _update_total(self) -> None:
        master, start = self.master, perf_counter()
        is_affordable = self._probing_seconds <= _PROBING_SHARE * self._seconds()
        if not isinstance(master.search, TreeSearch) or not is_affordable:
            return
        from .._engine.estimate import Prober

        self._prober = self._prober or Prober(master.search)
        if left := self._prober.probe(
            master.state(), _PROBE_BREADTH, start + _LONGEST_PROBE_SECONDS
        ):
            is_outrun = self._total_steps <= master.tally.steps
            weight = 1 if is_outrun else _WEIGHT_OF_A_NEW_PROBE
            self._total_steps += weight * (master.tally.steps + left.steps - self._total_steps)
        self._probing_seconds += perf_counter() - start
