"""What a reverse search will produce and cost, before running it."""

import math
from statistics import fmean, stdev
from time import perf_counter
from typing import Any, NamedTuple

from .._engine.budget import Pacing
from .._engine.estimate import Prober
from .._engine.local import InlineCrew
from .._engine.master import Master
from .._engine.messages import Block, RowHandling
from .._engine.search import Search
from .._engine.tree import LEAST_EFFORT, Count, Size, TreeSearch
from .._engine.worker import Worker

_PROBES_WANTED = 6  # the fewest that give a usable spread; fewer can each be broader
_LEAST_PROBES, _LEAST_BREADTH = 3, 24
_COUNTS_IN_A_CENSUS, _TRIAL_EFFORT = 6, 4
_RELIABLE_FACTOR, _WIDEST_FACTOR = 2, 5
_MOST_OVERRUN = 20  # times the seconds allowed
_WALKING_SHARE, _PROBING_SHARE = 0.15, 0.35  # of the time. The rest goes to a census.
_TIMING_SPREAD = 1.3  # the machine's speed varies, and so does the cost of a node


class _Guess(NamedTuple):
    size: Size
    factor: float
    """The truth is within this either way, about 19 times in 20."""
    samples: int

    def is_surely_above(self, other: "_Guess") -> bool:
        return self.size.steps / self.factor > other.size.steps * other.factor


def forecast(search: Search, workers: int, seconds: float, seed: int) -> dict[str, Any]:
    """Walks for a moment to time a node, then samples what is left."""
    start = perf_counter()
    walked, cpu_seconds, jobs = _walk(search, _WALKING_SHARE * seconds)
    step_seconds = cpu_seconds / max(walked.steps, 1)
    guess, is_checked = _Guess(walked, math.inf if jobs else 1, 0), not jobs
    if jobs and isinstance(search, TreeSearch):
        latest = start + _MOST_OVERRUN * seconds
        deadline = start + (_WALKING_SHARE + _PROBING_SHARE) * seconds
        guess = _probed(Prober(search, seed), jobs, walked, deadline, latest) or guess
        if count := search.census(seed):
            guess, is_checked = _checked(guess, count, step_seconds, start + seconds, latest)
    bases, rows, size = (
        _interval(known, each, guess.factor) for known, each in zip(walked, guess.size)
    )
    pace = step_seconds / workers
    spread = 1, 1 / _TIMING_SPREAD, _TIMING_SPREAD
    time = [None if each is None else round(each * pace * s, 3) for each, s in zip(bases, spread)]
    return {
        "rows": _named(rows),
        "bases": _named(bases),
        "seconds": _named(time),
        "bytes": _named(size),
        "exact": not jobs,
        "reliable": is_checked and guess.factor <= _RELIABLE_FACTOR and rows[0] is not None,
        "method": search.heading.method,
        "workers": workers,
        "probes": guess.samples,
        "probing_seconds": round(perf_counter() - start, 1),
    }


def _walk(search: Search, seconds: float) -> tuple[Size, float, list[bytes]]:
    handling, lengths = RowHandling("exact"), []

    def write(block: Block) -> None:
        lengths.append(len(block))

    crew = InlineCrew(Worker(0, search, handling))
    master = Master(search, search.ledger(), crew, handling, write, Pacing(seconds=seconds / 4))
    while not master.is_finished and master.tally.seconds < seconds:
        master.advance()
    tally = master.tally
    return Size(tally.steps, tally.rows, sum(lengths)), tally.seconds, master.state()


def _probed(
    prober: Prober, jobs: list[bytes], walked: Size, deadline: float, latest: float
) -> _Guess | None:
    """A narrow probe shows how broad the real ones can afford to be."""
    start, breadth = perf_counter(), 8
    if not prober.probe(jobs, breadth, latest):
        return None
    now = perf_counter()
    affordable = int(breadth * (deadline - now) / (now - start) / _PROBES_WANTED)
    probes: list[Size] = []
    while size := prober.probe(
        jobs, max(affordable, _LEAST_BREADTH), deadline if len(probes) >= _LEAST_PROBES else latest
    ):
        probes.append(Size(*(known + more for known, more in zip(walked, size))))
    if len(probes) < _LEAST_PROBES:
        return None
    mean = Size(*map(fmean, zip(*probes)))
    return _Guess(mean, _factor([probe.steps / mean.steps for probe in probes]), len(probes))


def _checked(
    probed: _Guess, count: Count, step_seconds: float, deadline: float, latest: float
) -> tuple[_Guess, bool]:
    """The better of the probes' guess and a census, and whether a census was finished.

    Probes can agree with each other and be a thousand times short. A census errs in that way only
    on long, thin polytopes, which suit probes. So where the two differ, the higher one holds.
    """
    start, best, is_checked = perf_counter(), probed, False
    if not count(_TRIAL_EFFORT, latest):
        return probed, False
    pace = (perf_counter() - start) / _TRIAL_EFFORT * _COUNTS_IN_A_CENSUS
    effort = max(int((deadline - perf_counter()) / pace), LEAST_EFFORT)
    while counted := _census(count, effort, latest):
        is_higher, is_lower = counted.is_surely_above(probed), probed.is_surely_above(counted)
        best = counted if is_higher or (counted.factor < probed.factor and not is_lower) else probed
        is_checked, affordable = True, int((latest - perf_counter()) / pace / _TIMING_SPREAD)
        is_dearer_than_the_run = 2 * effort * pace > best.size.steps * best.factor * step_seconds
        if counted.factor <= _RELIABLE_FACTOR or is_lower or is_dearer_than_the_run:
            break
        if affordable < 2 * effort:
            break
        effort = min(4 * effort, affordable)
    return best, is_checked


def _census(count: Count, effort: int, latest: float) -> _Guess | None:
    """A count is a product of many ratios, so counts are averaged in logarithms. It is their
    reciprocals that are unbiased, which puts that average too high by half its variance."""
    sizes: list[Size] = []
    while len(sizes) < _COUNTS_IN_A_CENSUS and (size := count(effort, latest)):
        sizes.append(size)
    if len(sizes) < _LEAST_PROBES:
        return None
    logarithms = [math.log(size.steps) for size in sizes]
    steps = math.exp(fmean(logarithms) - stdev(logarithms) ** 2 / 2)
    mean = Size(*(steps * fmean(size[k] / size.steps for size in sizes) for k in range(3)))
    return _Guess(mean, _factor(logarithms), len(sizes))


def _factor(deviations: list[float]) -> float:
    """Student's interval, for samples whose differences are relative."""
    student = 2 + 10.7 / (len(deviations) - 1) ** 1.7
    return math.exp(student * stdev(deviations) / math.sqrt(len(deviations)))


def _interval(known: float, guess: float, factor: float) -> tuple[Any, Any, Any]:
    """The estimate and its bounds; only the lower one if the samples say too little."""
    low = round(max(known, guess / factor))
    if factor > _WIDEST_FACTOR or (factor > 1 and not guess):
        return None, low, None
    return max(round(guess), low), low, max(round(guess * factor), low)


def _named(values: Any) -> dict[str, Any]:
    return dict(zip(("estimate", "low", "high"), values))
