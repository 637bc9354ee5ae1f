"""What a reverse search will produce and cost, before running it."""

import math
from statistics import fmean, stdev
from time import perf_counter
from typing import Any

from .._engine.budget import Pacing
from .._engine.estimate import Prober, Size
from .._engine.local import InlineCrew
from .._engine.master import Master
from .._engine.messages import Block, RowHandling
from .._engine.search import Search
from .._engine.tree import TreeSearch
from .._engine.worker import Worker

_PROBES_WANTED = 6  # the fewest that give a usable spread; fewer can each be broader
_LEAST_PROBES, _LEAST_BREADTH = 3, 24
_WIDEST_FACTOR = 5  # probes that disagree by more have been a hundred times short of the truth
_MOST_OVERRUN = 20  # times the seconds allowed
_WALKING_SHARE = 0.15  # of the time, spent on timing a node
_TIMING_SPREAD = 1.3  # the machine's speed varies, and so does the cost of a node


def forecast(search: Search, workers: int, seconds: float, seed: int) -> dict[str, Any]:
    """Walks for a moment to time a node, then probes what is left."""
    deadline = (start := perf_counter()) + seconds
    walked, cpu_seconds, jobs = _walk(search, _WALKING_SHARE * seconds)
    probes = [Size(0, 0, 0)] * 2
    if jobs and isinstance(search, TreeSearch):
        probes = _probe(Prober(search, seed), jobs, deadline)
    bases, rows, size = (
        _interval(known, [probe[k] for probe in probes]) for k, known in enumerate(walked)
    )
    pace, spread = (
        cpu_seconds / max(walked.steps, 1) / workers,
        (1, 1 / _TIMING_SPREAD, _TIMING_SPREAD),
    )
    time = [
        None if count is None else round(count * pace * s, 3) for count, s in zip(bases, spread)
    ]
    return {
        "rows": _named(rows),
        "bases": _named(bases),
        "seconds": _named(time),
        "bytes": _named(size),
        "exact": not jobs,
        "reliable": all(
            c and high and c / 2 <= low and high <= 2 * c for c, low, high in (bases, rows)
        )
        or not jobs,
        "method": search.heading.method,
        "workers": workers,
        "probes": len(probes) if jobs else 0,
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


def _probe(prober: Prober, jobs: list[bytes], deadline: float) -> list[Size]:
    """A narrow probe shows how broad the real ones can afford to be.

    A few narrow ones can fall short ten thousandfold, so on a deep or dear tree it overruns the
    deadline, and then gives none rather than too few.
    """
    start, breadth = perf_counter(), 8
    latest = deadline + _MOST_OVERRUN * max(deadline - start, 0)
    if not prober.probe(jobs, breadth, latest):
        return []
    now = perf_counter()
    affordable = int(breadth * (deadline - now) / (now - start) / _PROBES_WANTED)
    probes: list[Size] = []
    while size := prober.probe(
        jobs, max(affordable, _LEAST_BREADTH), deadline if len(probes) >= _LEAST_PROBES else latest
    ):
        probes.append(size)
    return probes if len(probes) >= _LEAST_PROBES else []


def _interval(known: float, samples: list[float]) -> tuple[Any, Any, Any]:
    """The estimate and about 95% bounds, symmetric in logarithms since samples are skewed."""
    if not samples:
        return None, round(known), None
    mean = fmean(samples)
    student = 2 + 10.7 / (len(samples) - 1) ** 1.7
    factor = math.exp(student * stdev(samples) / math.sqrt(len(samples)) / mean) if mean else 1
    if known + mean * factor > _WIDEST_FACTOR * (known + mean):
        return None, round(known + mean / factor), None
    return round(known + mean), round(known + mean / factor), round(known + mean * factor)


def _named(values: Any) -> dict[str, Any]:
    return dict(zip(("estimate", "low", "high"), values))
